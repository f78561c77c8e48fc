// What a user asks of a diagram beyond what its file says.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/compiler/flatten.hpp"
#include "signals/formats/recording.hpp"

namespace sensim {

struct Setup {
  std::reference_wrapper<Context>
      context;  ///< through which files are read; it must outlive all that is made from this
  std::vector<Setting> settings;
  std::vector<Syntax> logged;
  std::optional<Syntax> source;      ///< an input or a source block, as the last output
  Yaml simulation{Yaml::Kind::map};  ///< keys that replace those of the diagram
  Yaml measures{Yaml::Kind::map};    ///< likewise
  std::vector<std::string> warnings;

  struct Span {
    double start;
    double stop;
    Location where;
    bool sets_span;  ///< even where the diagram states one
  };
  std::vector<Span> recorded_spans;
  std::optional<Span> observed;  ///< by the recordings that outputs are compared with

  /// `value` is an expression. That for an input or a source block may use `t`.
  void set(const Yaml& path, const Yaml& value);
  /// Drives an input, or replaces a source block, with `FILE[:CHANNEL][,KEY=VALUE...]`.
  void drive(const Yaml& path, const Location& recording);
  /// Reads the files of any `recording` blocks.
  FlatModel flatten(const std::shared_ptr<const Definition>& diagram, const std::vector<Syntax>& constants = {});
  /// Reads the file of a `recording` block.
  Setting open_recording(const Member& block);
  /// Takes the values of a saved fit. What is set already wins.
  void load(const std::string& path);
  void set_simulation(const std::string& key, const Yaml& value);
  /// Takes the `set`, `inputs`, `simulation` and `measures` of a study or a validation case. What is here already
  /// wins.
  void add_from(const Yaml& section);
};

/// A path in a file is relative to that file.
std::string path_at(const Location& where, std::string_view path);

/// `FILE[:CHANNEL][,KEY=VALUE...]`, with the file found relative to where that is written.
RecordingSpec recording_at(const Location& text);

}  // namespace sensim
