// Examines zero crossings for chatter, for sliding, and for impacts, after which the motion must rebound.
#pragma once

#include <map>

#include "solvers/events/zero_crossing_locator.hpp"

namespace sensim {

class CrossingGuard {
 public:
  CrossingGuard(Evaluator& evaluator, const RunSettings& settings)
      : evaluator_(evaluator), span_(settings.stop - settings.start) {}

  /// Call at a crossing, before its event is handled. Throws `RunError` if the switch chatters.
  void arrive(const Crossing& crossing);
  /// Call after an event that has reset states. Returns whether it reversed the motion at the crossing.
  bool was_impact(const Crossing& crossing);
  /// Call after the event at a crossing. Returns the mode that may start here: sliding if the motion turns straight
  /// back, or contact if `impact` is the event that has reset states.
  std::optional<Mode> candidate_mode(const Crossing& crossing, int impact);

 private:
  struct Approach {
    double indicator = 0;
    double change = 0;  // of the indicator, over a short interval around the present time
    double held = 0;
  };
  struct Record {
    int flips = 0;
    double since = -unbounded;  // when the count of flips began
    double hardest_impact = 0;  // the largest `Approach::change` of an impact
  };

  Approach approach(std::size_t indicator);

  Evaluator& evaluator_;
  double span_;
  Approach before_;
  std::map<int, Record> records_;  // by switch
};

}  // namespace sensim
