#include "core/base/advice.hpp"

#include "core/base/diagnostic.hpp"

namespace sensim {

std::string spelt_as_yaml(const Mention& mention) {
  const auto& [operation, key, entry, values, form] = mention;
  std::string value = joined(values, form == Mention::Form::tagged ? ": " : ", ");
  switch (form) {
    case Mention::Form::value: break;
    case Mention::Form::list: value = "[" + value + "]"; break;
    case Mention::Form::bounds: value = "{min: " + values.at(0) + ", max: " + values.at(1) + "}"; break;
    case Mention::Form::tagged: value = "{" + value + "}"; break;
    case Mention::Form::unit: return "FILE,unit=" + value;
  }
  if (!entry.empty()) value = "{" + entry + ": " + value + "}";
  if (key.empty() && operation.empty()) return value;
  const std::string given = "'" + key + (value.empty() ? "" : ": " + value) + "'";
  return operation.empty() ? given : "'" + operation + "'" + (key.empty() ? "" : " with " + given);
}

Advice::Advice(std::string text, std::vector<Mention> mentions)
    : text_(std::move(text)), mentions_(std::move(mentions)) {}

std::string Advice::spelt(const Spelling& spelling) const {
  std::string text;
  std::size_t from = 0;
  for (const Mention& mention : mentions_) {
    const std::size_t place = text_.find("{}", from);
    text += text_.substr(from, place - from) + spelling(mention);
    from = place + 2;
  }
  return text + text_.substr(from);
}

}  // namespace sensim
