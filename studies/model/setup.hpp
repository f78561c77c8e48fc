// The set-up of a run: the values, inputs and settings that a user gives beyond what the diagram's file says.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/compiler/flatten.hpp"
#include "signals/formats/recording.hpp"

namespace sensim {

struct Setup {
  /// Files are read through this. It must outlive all that is made from the set-up.
  std::reference_wrapper<Context> context;
  std::vector<Setting> settings;
  std::vector<Syntax> logged;        ///< further outputs
  std::optional<Syntax> source;      ///< an input or a source block to add as the last output
  Yaml simulation{Yaml::Kind::map};  ///< keys that replace those of the diagram
  Yaml measures{Yaml::Kind::map};    ///< measures that replace or add to the diagram's
  std::vector<std::string> warnings;
  bool tunables_may_change = false;  ///< during a run

  /// The times that a recording covers, in seconds.
  struct Span {
    double start;
    double stop;
    Location where;
    bool sets_span;  ///< whether it sets the start and the stop even if the diagram states them
  };
  std::vector<Span> recorded_spans;
  std::optional<Span> observed;  ///< the span of the recordings with which outputs are compared

  /// `value` is an expression. That for an input or a source block may use `t`.
  void set(const Yaml& path, const Yaml& value);
  /// Drives an input, or replaces a source block, with `FILE[:CHANNEL][,KEY=VALUE...]`.
  void drive(const Yaml& path, const Location& recording);
  /// Flattens the diagram under this set-up, and reads the files of any `recording` blocks.
  FlatModel flatten(const std::shared_ptr<const Definition>& diagram, const std::vector<Syntax>& constants = {});
  /// Reads the file of a `recording` block.
  Setting open_recording(const Member& block);
  /// Adds the values of a saved fit. Values that are set already take precedence.
  void load(const std::string& path);
  void set_simulation(const std::string& key, const Yaml& value);
  /// Adds the `set`, `inputs`, `simulation` and `measures` of a study or a validation case. Values that are here
  /// already take precedence.
  void add_from(const Yaml& section);
};

/// Resolves a path that is written at `where`. One in a file is relative to that file.
std::string path_at(const Location& where, std::string_view path);

/// `FILE[:CHANNEL][,KEY=VALUE...]`, with the file found relative to where that is written.
RecordingSpec recording_at(const Location& text);

}  // namespace sensim
