// What a user asks of a diagram beyond what its file says.
#pragma once

#include <string>
#include <vector>

#include "core/compiler/flatten.hpp"

namespace sensim {

struct Setup {
  std::vector<Setting> settings;
  std::vector<Syntax> logged;
  Yaml simulation{Yaml::Kind::map};  ///< keys that replace those of the diagram
  Yaml measures{Yaml::Kind::map};    ///< likewise
  std::vector<std::string> recording_files;
  std::vector<std::string> warnings;

  struct Span {
    double start;
    double stop;
    Location where;
  };
  std::vector<Span> recorded_spans;

  /// `value` is an expression. That for an input or a source block may use `t`.
  void set(const Yaml& path, const Yaml& value);
  /// Drives an input, or replaces a source block, with `FILE[:CHANNEL][,KEY=VALUE...]`.
  void drive(const Yaml& path, const Location& recording, const std::string& folder = {});
  void set_simulation(const std::string& key, const Yaml& value);
  /// Takes the `set`, `inputs`, `simulation` and `measures` of a study or a validation case. What is here already
  /// wins.
  void add_from(const Yaml& section);
};

/// The two sides of `NAME=VALUE`.
std::pair<Yaml, Yaml> split_assignment(const Location& text);

/// The parts of a text between commas.
std::vector<Yaml> split_at_commas(const Location& text);

}  // namespace sensim
