// The declaration of a key of a simulation, a study, a recording or an operation. The parser, the command line's
// options, the arguments in Python and C++, the JSON Schema and the reference are all made from these.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/yaml.hpp"

namespace sensim {

struct Key {
  /// What a key holds. The comments show it as a file has it, and then as an option does where that differs.
  enum class Kind : std::uint8_t {
    value,          ///< a quantity, a name or a path
    whole_number,   ///< from `least` to `most`
    choice,         ///< one of `choices`
    flag,           ///< true or false; the option takes no value
    list,           ///< `[a, b]` or `a,b`; of `choices` if there are any, or of maps with the keys `parts`
    texts,          ///< `[a, b]`; the option is repeated, as its texts may hold commas
    range,          ///< `[1, 2]` or `{from, to, points}`; `1,2` or `1..2:5`
    settings,       ///< `{NAME: EXPRESSION}`; `NAME=EXPRESSION`
    recordings,     ///< `{NAME: RECORDING}`; `NAME=RECORDING`
    quantities,     ///< `{A: 1, B: 2}`; `A=1,B=2`
    axes,           ///< `{NAME: RANGE}`; `NAME=RANGE`
    distributions,  ///< `{NAME: {normal: 2 %}}`; `NAME=normal:2%`
    free,           ///< `[A, B]` or `{A: {min, max}}`; `A,B=MIN..MAX`
    measures,       ///< named measures; there is no option
    section,        ///< a map with the keys `parts`; there is no option
    sections,       ///< named maps with those keys; there is no option
    output,         ///< the name of a file to write, with one of the endings `choices`; without any, a table
  };
  /// Where it may be given.
  enum class Scope : std::uint8_t { anywhere, file, request };

  std::string name;
  Kind kind = Kind::value;
  std::string placeholder;  ///< shows its form in help, such as `TIME` or `NAME=VALUE`
  std::string help;         ///< one line, without a full stop
  std::string fallback;     ///< the default: a value where the kind is parsed here, or else a few words
  std::vector<std::string> choices;
  int least = 0;
  int most = 1'000'000;
  std::vector<Key> parts;
  Scope scope = Scope::anywhere;
  /// The command line's spelling where it is not `--NAME`, such as `-o,--output`; capitals for an argument by
  /// place.
  std::string option;
  bool required = false;

  /// `help`, with the choices and the default.
  std::string description() const;
};

using Keys = std::vector<Key>;

Keys operator+(Keys first, const Keys& second);

/// Returns null if there is none of this name.
const Key* find_key(const Keys& keys, std::string_view name);

/// Reads the values of declared keys from a map, and supplies their defaults. Each function refuses a value of
/// another kind at its place in the file. The declarations and the map must outlive the reader.
class KeyReader {
 public:
  KeyReader(const Keys& keys, const Yaml& map) : keys_(keys), map_(map) {}

  /// Refuses a key that is not declared, or that a file may not have.
  void refuse_others() const;

  const Yaml& map() const { return map_; }
  const Yaml* find(std::string_view name) const { return map_.find(name); }
  bool has(std::string_view name) const { return find(name) != nullptr; }
  /// Empty if it is not given.
  std::vector<Yaml> items(std::string_view name) const;
  /// Nowhere if it is not given.
  Location where(std::string_view name) const;
  int whole_number(std::string_view name) const;
  /// The place of its word among the choices.
  std::size_t choice(std::string_view name) const;
  bool flag(std::string_view name) const;

 private:
  Yaml given_or_default(const Key& key) const;

  const Keys& keys_;
  const Yaml& map_;
};

/// Refuses anything but a whole number from `least` to `most`.
int parse_whole_number(const Yaml& node, int least, int most = 1'000'000);

/// The place of the node's text among the words. `noun` says in the refusal what was expected.
std::size_t parse_choice(const Yaml& node, const std::vector<std::string>& words, const std::string& noun);

/// The two sides of `NAME=VALUE`.
std::pair<Yaml, Yaml> split_assignment(const Location& text);

/// The parts of a text between commas.
std::vector<Yaml> split_at_commas(const Location& text);

}  // namespace sensim
