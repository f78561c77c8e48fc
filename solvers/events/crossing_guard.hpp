// Tells when crossings have gone wrong: when they chatter, and when one is an impact that must rebound.
#pragma once

#include <map>

#include "solvers/events/zero_crossing_locator.hpp"

namespace sensim {

class CrossingGuard {
 public:
  CrossingGuard(Evaluator& evaluator, const RunSettings& settings)
      : evaluator_(evaluator), span_(settings.stop - settings.start) {}

  /// Call before the instant is dealt with. Throws if the switch chatters.
  void arrive(const Crossing& crossing);
  /// Call after an instant that has reset states: whether it turned the motion back at the margin.
  bool was_impact(const Crossing& crossing);

 private:
  struct Approach {
    double margin = 0;
    double change = 0;  // over a moment
    double held = 0;
  };
  struct Record {
    int flips = 0;
    double since = -unbounded;
    double hardest_impact = 0;  // as a change of the margin
  };

  Approach approach(std::size_t margin);

  Evaluator& evaluator_;
  double span_;
  Approach before_;
  std::map<int, Record> records_;  // by switch
};

}  // namespace sensim
