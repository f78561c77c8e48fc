// YAML as an immutable tree of texts with their places. Nothing is typed here: `on` and `1e3` are just words.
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
  std::vector<Yaml> keys;   ///< of a map
  std::vector<Yaml> items;  ///< of a list, or the values of a map

  bool is_map() const { return kind == Kind::map; }
  bool is_list() const { return kind == Kind::list; }
  const Yaml* find(std::string_view key) const;

  // Each of these refuses a node of another shape.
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
  /// The text under a key, or nothing.
  std::string text_at(std::string_view key) const;
  /// The items of a list; anything else is a list of one.
  std::vector<Yaml> one_or_more() const;
  /// Where bytes of `text` stand in the file, even if the scalar is quoted or folded.
  Location part(std::size_t from, std::size_t count) const;
};

/// `Yaml::part` for many parts of one scalar, each found in constant time.
class ScalarPlaces {
 public:
  explicit ScalarPlaces(const Yaml& scalar);
  Location part(std::size_t from, std::size_t count) const;

 private:
  Location where_;
  std::vector<std::size_t>
      offsets_;  ///< in the file, of each byte and of the end; empty if the text stands as it is
};

/// With single spaces in place of line breaks and runs of spaces, as a folded text is shown.
std::string on_one_line(const std::string& text);

Yaml parse_yaml(const std::shared_ptr<const SourceFile>& source);

/// A scalar for a text that comes from elsewhere, such as the command line.
Yaml yaml_scalar(const Location& where);

}  // namespace sensim
