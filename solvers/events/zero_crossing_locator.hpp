// Finds the first zero crossing of an event indicator in each step, and records the inputs of delays on the way. It
// samples as finely as the indicators' curvature requires, whatever the step, so that two crossings within one step
// are both found. It serves one lane.
#pragma once

#include <optional>
#include <vector>

#include "solvers/events/delays.hpp"

namespace sensim {

struct Crossing {
  double time;            ///< in seconds, just past the zero
  std::size_t indicator;  ///< its index among the system's event indicators
};

class ZeroCrossingLocator {
 public:
  ZeroCrossingLocator(Evaluator& evaluator, const RunSettings& settings, Delays& delays)
      : evaluator_(evaluator), settings_(settings), delays_(delays) {}

  /// Starts again from the evaluator's present values. Call it at the start and after each event.
  void restart();
  /// Returns the first crossing in the stepper's last step, if any. Moves the evaluator to times within that step.
  std::optional<Crossing> scan(Stepper& stepper);
  /// After an impact the motion must return across the limit of this switch, if that still has an event indicator.
  /// `scan` throws `RunError` if instead it penetrates further within the next steps.
  void expect_rebound(int owner);

 private:
  static constexpr int rebound_steps = 20;  // for how long after an impact the rebound is checked

  struct Sample {
    double time = 0;
    std::vector<double> values;  // the results of `System::watched`
  };
  struct Rebound {
    std::size_t indicator = 0;
    double depth = 0;
    int steps_left = 0;
  };

  std::size_t indicator_count() const { return evaluator_.system().plan.indicators.size(); }
  static double indicator_of(const Sample& sample, std::size_t indicator) { return sample.values[indicator]; }
  void read(Sample& sample);
  void take(Stepper& stepper, double time, Sample& sample);
  void take_piece(Stepper& stepper, double end);
  bool has_changed(const Sample& sample, std::size_t indicator);
  std::optional<std::size_t> first_changed(const Sample& sample);
  History::Samples along_piece(std::size_t value) const;
  bool is_resolved(Stepper& stepper, bool allow_for_rounding);
  Crossing locate(Stepper& stepper, Sample before, Sample after);
  void require_rebound(const Sample& sample);
  void record();

  Evaluator& evaluator_;
  const RunSettings& settings_;
  Delays& delays_;
  Sample last_;                  // the start of the piece
  std::array<Sample, 3> piece_;  // the samples at 1/3, 2/3 and the end of the piece
  Sample middle_;
  double length_ = 0;  // of the next piece
  Rebound rebound_;
};

}  // namespace sensim
