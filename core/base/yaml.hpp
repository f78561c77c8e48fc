// YAML as a tree of strings, each with its location in the source. Scalars are not typed: `on` and `1e3` are just
// text.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/diagnostic.hpp"

namespace sensim {

struct Yaml {
  enum class Kind : std::uint8_t { empty, scalar, list, map };

  Kind kind = Kind::empty;
  std::string text;
  Location where;
  std::vector<Yaml> keys;   ///< the keys of a map
  std::vector<Yaml> items;  ///< the items of a list, or the values of a map

  bool is_map() const { return kind == Kind::map; }
  bool is_list() const { return kind == Kind::list; }
  /// Returns the value under a key, or null.
  const Yaml* find(std::string_view key) const;

  // Each of these throws `InputError` for a node of another kind; an empty node counts as an empty list or map.
  // `at` also refuses a missing key, and `allow_keys` any key that is not listed.
  const Yaml& at(std::string_view key) const;
  const std::string& scalar() const;
  const std::vector<Yaml>& list() const;
  const Yaml& map() const;
  void allow_keys(const std::vector<std::string>& allowed) const;

  /// The value under a key of a map. If it is not there, it is added as an empty map.
  Yaml& entry(const Yaml& key);
  /// Removes a key of a map, if it is there.
  void erase(std::string_view key);
  /// Sets the value under a key of a map.
  void put(const std::string& key, Yaml value);

  /// The node on one line, as in `{a: [1, 2]}`.
  std::string flow_text() const;
  /// Returns the scalar under a key without trailing line breaks, or an empty string if the key is absent.
  std::string text_at(std::string_view key) const;
  /// Returns the items of a list. An empty node has none, and any other node counts as a list of one.
  std::vector<Yaml> one_or_more() const;
  /// Returns the location in the file of a range of bytes of `text`, even if the scalar is quoted or folded.
  Location part(std::size_t from, std::size_t count) const;
};

/// Does what `Yaml::part` does for many parts of one scalar, each in constant time.
class ScalarLocations {
 public:
  explicit ScalarLocations(const Yaml& scalar);
  Location part(std::size_t from, std::size_t count) const;

 private:
  Location where_;
  /// The file offset of each byte and of the end. It is empty if the file holds the text verbatim.
  std::vector<std::size_t> offsets_;
};

/// Replaces line breaks and runs of white space by single spaces, and trims both ends.
std::string on_one_line(const std::string& text);

/// Parses one document, expanding its aliases. Throws `InputError` for invalid YAML, duplicate keys, tags on
/// scalars, a second document, or a size beyond the limits.
Yaml parse_yaml(const std::shared_ptr<const SourceFile>& source);

/// Makes a scalar from the text at `where`, for input that is not YAML, such as a command-line argument.
Yaml yaml_scalar(const Location& where);

}  // namespace sensim
