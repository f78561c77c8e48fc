#pragma once

#include <vector>

#include "solvers/evaluator.hpp"

namespace sensim {

/// Keeps steps so short that the argument of no `Gate` can open it and close it again between two of them. It
/// judges by how the arguments have bent so far, and lets the step no more than double, so that no period is
/// stepped over.
class GateWatch {
 public:
  GateWatch(Evaluator& evaluator, double span) : evaluator_(evaluator), longest_(1e-7 * span) {}

  double longest_step() const { return evaluator_.system().gates.empty() ? far_away : longest_ - unsampled_; }
  /// When an argument is next expected at its corner. A step that ends there is smooth, and so is the next.
  double next_corner() const { return next_corner_; }
  /// Call with the evaluator at the end of each step.
  void note_step();
  /// Call after anything has jumped.
  void restart();

 private:
  struct Track {
    double value = 0;
    double slope = 0;
    double bend = 0;
    double lowest = far_away;
    double highest = -far_away;
  };

  void sample();
  static double safe_step(Gate::Kind kind, const Track& track, double longest);

  Evaluator& evaluator_;
  double longest_;
  std::vector<Track> tracks_;  // by gate and lane
  int samples_ = 0;            // since the last jump
  double next_corner_ = far_away;
  double time_ = 0;
  double unsampled_ = 0;  // from then to the end of the last step
  double interval_ = 0;   // between the last two samples
};

}  // namespace sensim
