// A diagram with its settings. Values are written as on the command line: "1.5 mm", "2*l".
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sensim/answer.hpp"
#include "sensim/error.hpp"
#include "sensim/result.hpp"
#include "sensim/simulation.hpp"

namespace sensim {

/// A copy is cheap and independent. Several threads may run the same one at once.
class Model {
 public:
  /// A file, or the name of a shipped diagram. Its imports and recordings are read now.
  static Model load(const std::string& diagram);
  /// From YAML. Messages call it `name`, and its paths are relative to that.
  static Model parse(const std::string& text, const std::string& name = "<text>");

  /// A parameter, a start value (`x.initial`), or an input or source block, whose value may use `t`.
  Model& set(const std::string& path, const std::string& value);
  Model& set(const std::string& path, double value, const std::string& unit = {});
  /// Drives an input, or replaces a source block, with `FILE[:CHANNEL][,KEY=VALUE...]`.
  Model& input(const std::string& path, const std::string& recording);
  /// The same with samples, at times in seconds.
  Model& input(const std::string& path, std::vector<double> times, std::vector<double> values,
               const std::string& unit = {});
  /// Replaces a key of the diagram's `simulation`, such as `stop` or `rtol`.
  Model& simulation(const std::string& key, const std::string& value);
  /// Adds an output, such as `nozzle.gap`.
  Model& log(const std::string& path);

  /// Throws `InputError` for a fault in the diagram or its settings, and `RunError` if the solver fails.
  Result run() const;
  /// Does what the command of this name does, such as `sweep`, `fit` or `draw`, with the settings above. It throws
  /// as `run` does; a `RunError` is an `IncompleteError` where something was found all the same.
  Answer perform(const std::string& operation, const Options& options = {}, const Control& control = {}) const;
  /// Begins a run that is advanced by hand. Its inputs can be set as it goes, and so can the parameters named here.
  Simulation start(const std::vector<std::string>& tunable = {}) const;

 private:
  struct State;
  explicit Model(std::shared_ptr<const State> state);
  static Model open(const std::string& name, const std::string* text);
  template <class Change>
  Model& changed(const Change& change);

  std::shared_ptr<const State> state_;
};

/// Of the library that is linked, such as "1.2.0".
std::string version();

}  // namespace sensim
