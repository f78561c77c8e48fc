#include "spelling.hpp"

#include <algorithm>

#include "operations/operations.hpp"

namespace sensim::python {
namespace {

// Placeholders for values and whole numbers stand bare, and anything else is a string.
std::string literal(const std::string& value) {
  if (value == "RECORDING") return "WAVE";
  const bool is_bare = value == "VALUE" || value == "MIN" || value == "MAX" ||
                       value.find_first_not_of("0123456789.") == std::string::npos;
  return is_bare ? value : '"' + value + '"';
}

std::string value_of(const Mention& mention) {
  std::vector<std::string> values(mention.values.size());
  std::ranges::transform(mention.values, values.begin(), literal);
  switch (mention.form) {
    case Mention::Form::list: return "[" + joined(values, ", ") + "]";
    case Mention::Form::bounds: return "(" + joined(values, ", ") + ")";
    case Mention::Form::tagged: return "{" + joined(values, ": ") + "}";
    case Mention::Form::unit:
      return "sensim.Wave(t, values, " + values.at(0) + ") or " + literal(spelt_as_yaml(mention));
    default: return joined(values, "");
  }
}

}  // namespace

std::string argument_name(const std::string& key) {
  return key == "from" ? "input" : (key == "to" ? "output" : key);
}

std::string spelt_in_python(const Mention& mention) {
  if (mention.key == "help") return "help(sensim.Model." + mention.operation + ")";
  const std::string value =
      mention.entry.empty() ? value_of(mention) : "{\"" + mention.entry + "\": " + value_of(mention) + "}";
  std::string argument = mention.key.empty() ? value : argument_name(mention.key) + "=" + value;
  if (mention.operation.empty()) return argument;
  const bool is_function =
      operations::find_operation(mention.operation).subject == operations::Operation::Subject::nothing;
  return (is_function ? "sensim." : "") + mention.operation + "(" + argument + ")";
}

}  // namespace sensim::python
