// Keeps a run on the system that fits its ideal switches, and carries its states through impulses. It serves one
// lane.
#pragma once

#include <map>

#include "solvers/events/impulse.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

class IdealSwitches {
 public:
  IdealSwitches(Evaluator& evaluator, const RunSettings& settings)
      : evaluator_(evaluator), settings_(settings), base_(evaluator.shared_system()) {}

  /// Call before the events of an instant.
  void note_values();
  /// Call when the switches have settled. If they call for other states, it changes the evaluator's system. If
  /// they do, or if `has_jumped` says that a constraint has, it carries the states through the impulse. Returns
  /// true if it has done so, and the switches must then settle again. Throws `RunError` if an ideal switch causes
  /// an impulse that has no limit.
  bool adapt(bool has_jumped);

 private:
  bool is_possible() const { return evaluator_.lanes() == 1 && base_->index_reduced; }
  std::optional<std::vector<Expr>> singular_leaves();
  void recall_values();
  void change_to(const std::shared_ptr<const System>& system);
  bool find_structure();
  Impulse::Outcome carry_impulse();

  Evaluator& evaluator_;
  const RunSettings& settings_;
  std::shared_ptr<const System> base_;
  std::map<Structure, std::shared_ptr<const System>> systems_;
  std::map<std::pair<std::shared_ptr<const System>, std::size_t>, std::vector<Expr>> leaves_;  // by block
  std::map<std::shared_ptr<const System>, Impulse> impulses_;

  // These are from before the instant.
  std::shared_ptr<const System> noted_system_;
  Registers noted_registers_;
  std::vector<double> noted_variables_;
};

}  // namespace sensim
