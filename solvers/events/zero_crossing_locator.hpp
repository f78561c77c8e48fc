// Looks along each step for the first crossing, and records the inputs of delays on the way. It samples as finely
// as the watched signals bend, whatever the step, so that two crossings within one step are both found.
#pragma once

#include <optional>
#include <vector>

#include "solvers/events/delays.hpp"

namespace sensim {

struct Crossing {
  double time;
  std::size_t margin;
};

class ZeroCrossingLocator {
 public:
  ZeroCrossingLocator(Evaluator& evaluator, const RunSettings& settings, Delays& delays)
      : evaluator_(evaluator), settings_(settings), delays_(delays) {}

  /// Goes on from the evaluator's present values, after an instant.
  void restart();
  /// The first time in the last step at which a switch has changed.
  std::optional<Crossing> scan(Stepper& stepper);
  /// After an impact the motion must come back across the margin. Sinking further into it is an error.
  void expect_rebound(std::size_t margin) { rebound_ = {margin, margin_of(last_, margin), 20}; }

 private:
  struct Sample {
    double time = 0;
    std::vector<double> values;  // of the watched program
  };
  struct Rebound {
    std::size_t margin = 0;
    double depth = 0;
    int steps_left = 0;
  };

  std::size_t margins() const { return evaluator_.system().plan.margins.size(); }
  static double margin_of(const Sample& sample, std::size_t margin) { return sample.values[margin]; }
  void read(Sample& sample);
  void take(Stepper& stepper, double time, Sample& sample);
  void take_piece(Stepper& stepper, double end);
  bool has_changed(const Sample& sample, std::size_t margin);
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
  std::array<Sample, 3> piece_;  // its thirds
  Sample middle_;
  double length_ = 0;  // of the next piece
  Rebound rebound_;
};

}  // namespace sensim
