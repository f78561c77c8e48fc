// Follows a model's own trajectory while its time stands still, so that its sources are held. The method is the
// linearly implicit Euler step with extrapolation. The integrators of a run cannot serve, as they move the time.
#pragma once

#include <cstdint>
#include <functional>

#include "solvers/events/events.hpp"
#include "solvers/linear/iteration_matrix.hpp"

namespace sensim {

class Trajectory {
 public:
  /// Starts from the evaluator's values, which must be consistent. `time_scale` is typical of the model, in
  /// seconds. A state's error and motion are judged against its entry in `sizes`, if that exceeds the values that
  /// it takes. `events` may be null; otherwise they fire on the way, and may throw.
  Trajectory(Evaluator& evaluator, Events* events, double time_scale, std::vector<double> sizes);

  enum class End : std::uint8_t { at_rest, moving, lost };
  /// Goes on until the model rests, or for this many steps. It is `lost` if a state drifts or no step succeeds.
  End follow(int steps);
  /// Goes on for `duration` seconds while `change` alters the tunables. That is given the share of the duration
  /// which has passed. Returns false on failure.
  bool drive(double duration, const std::function<void(double share)>& change);

  /// The greatest size of each state so far.
  const std::vector<double>& sizes() const { return sizes_; }
  /// The states when `long_time` had just passed, or none if it has not.
  const std::vector<double>& late_states() const { return late_states_; }

  /// In units of the time scale. A model that keeps still through a step of this length is at rest.
  static constexpr double long_time = 1e3;

 private:
  bool advance(double longest);
  double extrapolate(double step);
  bool rates_at(double elapsed, std::vector<double>& rates);
  void measure_rounding();
  bool is_at_rest() const;

  Evaluator& evaluator_;
  Events* events_;
  IterationMatrix matrix_;
  double time_scale_;
  std::function<void(double elapsed)> change_;
  double elapsed_ = 0;
  double next_step_;
  double last_step_ = 0;
  double switch_within_ = HUGE_VAL;  // a switch is known to flip within this time
  // These are indexed by state, then by lane.
  std::vector<double> sizes_;
  std::vector<double> before_;  // the states at the start of the last step
  std::vector<double> rates_;   // at its end
  std::vector<double> terms_;   // the sizes of the terms in those
  std::vector<double> late_states_;
};

}  // namespace sensim
