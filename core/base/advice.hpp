// Advice that names keys and operations as data, so that each front end can spell them in its own way.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace sensim {

/// Something that a user could write. Parts that do not apply are empty, and a word in capitals is a placeholder.
struct Mention {
  enum class Form : std::uint8_t {
    value,   ///< one value, or none
    list,    ///< several values
    bounds,  ///< the least and the greatest
    tagged,  ///< a word and its value, as a distribution has its shape and its spread
    unit,    ///< the unit that a recording is given
  };

  std::string operation;  ///< with the key `help`, that operation's help
  std::string key;
  std::string entry;  ///< a name under the key, such as a parameter under `set`
  std::vector<std::string> values;
  Form form = Form::value;
};

using Spelling = std::function<std::string(const Mention& mention)>;

/// The spelling of a diagram's file, such as `set: {l: 10 mm}`. It is used where no front end gives another.
std::string spelt_as_yaml(const Mention& mention);

class Advice {
 public:
  Advice() = default;
  Advice(std::string text) : text_(std::move(text)) {}
  Advice(const char* text) : text_(text) {}
  /// Each `{}` in the text stands for the next mention.
  Advice(std::string text, std::vector<Mention> mentions);

  bool empty() const { return text_.empty(); }
  std::string spelt(const Spelling& spelling = spelt_as_yaml) const;

 private:
  std::string text_;
  std::vector<Mention> mentions_;
};

}  // namespace sensim
