// Instantiates a diagram, expands its connections and checks its units.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/base/interruption.hpp"
#include "core/compiler/flat_model.hpp"

namespace sensim {

/// A value from outside for a parameter, an input or a source block.
struct Setting {
  std::string path;
  Location where;
  Syntax value;
  bool tunable = false;
  std::shared_ptr<const Table> recording;  ///< SI values against time, in place of `value`
  Unit recording_unit;
  bool keeps_value = false;  ///< it only makes tunable what the file or another setting gives
};

struct FlattenOptions {
  std::vector<Setting> settings;  ///< of two with one path the later holds
  std::vector<Syntax> logged;     ///< further outputs
  std::vector<Syntax> constants;  ///< expressions of the diagram's parameters whose values are wanted
  /// Reads the file of a `recording` block.
  std::function<Setting(const Member& block)> open_recording;
  std::optional<Syntax> source;  ///< an input or a source block, whose value is the last output
  Interruption interruption;
};

/// The result has a tunable for each tunable setting and a constant for each one asked for, in the same order.
FlatModel flatten(const std::shared_ptr<const Definition>& diagram, const FlattenOptions& options);

}  // namespace sensim
