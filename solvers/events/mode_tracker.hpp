// Decides when a run starts and stops sliding along a switch or resting on a limit, and changes the evaluator to
// the system that follows those modes. It serves one lane.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "solvers/evaluation/evaluator.hpp"

namespace sensim {

class ModeTracker {
 public:
  ModeTracker(Evaluator& evaluator, double rtol) : evaluator_(evaluator), rtol_(rtol) {}

  /// Call after the event at a crossing has been handled. Enters the mode and returns true if it holds.
  bool try_to_enter(const Mode& mode);

  /// Call before the events of an instant.
  void note_surfaces();
  struct Exit {
    Mode mode;
    bool lifts_off;  ///< a contact has ended while its limit still stands, so the motion must not pass that
  };
  /// Call after those events, until it returns nothing. It ends one mode whose margin is used up or whose surface
  /// has jumped. The switches must then be settled again.
  std::optional<Exit> leave_one();

  /// Call when the tunables have changed, as they decide which switches share a surface.
  void forget_systems() { trials_.clear(); }

 private:
  using Modes = std::vector<Mode>;

  Modes present_modes() const;
  Evaluator* trial_for(const Modes& modes);
  bool has_come_to_rest(Evaluator& trial);

  Evaluator& evaluator_;
  double rtol_;
  std::shared_ptr<const System> free_;  // the system without modes
  // By that system and the modes. An entry is null where the modes cannot be followed.
  std::map<std::pair<std::shared_ptr<const System>, Modes>, std::unique_ptr<Evaluator>> trials_;
  std::map<Mode, std::pair<double, double>> noted_;  // the distance and the constraint before the events
  std::map<Mode, double> fastest_rebound_;
};

}  // namespace sensim
