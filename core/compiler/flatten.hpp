// Instantiates a diagram, expands its connections and checks its units.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/base/interruption.hpp"
#include "core/compiler/flat_model.hpp"

namespace sensim {

/// A value given from outside the file, as with `--set`, for a parameter, an input or a source block.
struct Setting {
  std::string path;
  Location where;
  Syntax value;
  bool tunable = false;                    ///< it stays a run-time parameter, and is not folded into the equations
  std::shared_ptr<const Table> recording;  ///< SI values against time, in place of `value`
  Unit recording_unit;
  bool keeps_value = false;  ///< it gives no value, but makes tunable that of the file or of another setting
};

struct FlattenOptions {
  std::vector<Setting> settings;  ///< if two have the same path, the later wins
  std::vector<Syntax> logged;     ///< expressions to add as outputs
  std::vector<Syntax> constants;  ///< expressions of the diagram's parameters whose values are wanted
  /// Reads the file of a `recording` block.
  std::function<Setting(const Member& block)> open_recording;
  std::optional<Syntax> source;  ///< an input or a source block, whose value is the last output
  Interruption interruption;
};

/// The result has a tunable for each tunable setting and a constant for each one asked for, in the same order.
/// Throws `InputError` for a fault in the diagram or the settings, such as an unknown name, units that do not agree
/// or a size beyond the limits of `Budget`.
FlatModel flatten(const std::shared_ptr<const Definition>& diagram, const FlattenOptions& options);

}  // namespace sensim
