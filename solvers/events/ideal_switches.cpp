#include "solvers/events/ideal_switches.hpp"

#include <cmath>

#include "solvers/evaluation/explain.hpp"
#include "solvers/evaluation/variable_values.hpp"

namespace sensim {

void IdealSwitches::note_values() {
  if (!is_possible()) return;
  noted_system_ = evaluator_.shared_system();
  noted_registers_ = evaluator_.registers;
}

// Computes every variable from the old switches and the present states, which an event may have assigned.
void IdealSwitches::recall_values() {
  std::ranges::copy(evaluator_.states(), noted_registers_.values.begin());
  std::swap(evaluator_.registers, noted_registers_);
  evaluator_.run(evaluator_.system().rates, Reach::anywhere);
  noted_variables_ = variable_values(evaluator_);
  std::swap(evaluator_.registers, noted_registers_);
}

// Returns nothing if the rates can be computed. Otherwise it returns the leaves that may be to blame.
std::optional<std::vector<Expr>> IdealSwitches::singular_leaves() {
  const System& system = evaluator_.system();
  std::vector<double> rates(system.states);
  if (evaluator_.run(system.rates, Reach::anywhere) && evaluator_.collect(system.rates, rates)) return std::nullopt;
  const int loop = evaluator_.fault->loop;
  const std::vector<double> values = variable_values(evaluator_);
  const auto is_undefined = [&](const Solved& solved) { return !std::isfinite(values[solved.variable]); };
  for (std::size_t block = 0; block < system.sorted.blocks.size(); ++block) {
    const bool has_failed = loop != no_index && system.loops[loop].block == block;
    if (!has_failed && std::ranges::none_of(system.sorted.blocks[block].inner, is_undefined)) continue;
    const auto [entry, is_new] = leaves_.try_emplace({evaluator_.shared_system(), block});
    if (is_new) entry->second = leaves_in_coefficients(system, block);
    if (!entry->second.empty()) return entry->second;
  }
  return std::vector<Expr>{};
}

void IdealSwitches::change_to(const std::shared_ptr<const System>& system) {
  evaluator_.change_system(system, renumbered(noted_variables_, *noted_system_, *system));
}

// Fixes more and more leaves, from none, until the rates can be computed.
bool IdealSwitches::find_structure() {
  constexpr std::size_t most_systems = 1024;  // bounds the memory if a coefficient takes ever new values
  if (systems_.size() > most_systems) {
    systems_.clear();
    leaves_.clear();
    impulses_.clear();
  }
  change_to(base_);
  Structure structure;
  while (const std::optional<std::vector<Expr>> leaves = singular_leaves()) {
    const std::size_t known = structure.size();
    const std::vector<double> values = interpret(evaluator_, *leaves, {});
    for (std::size_t i = 0; i < values.size(); ++i) {
      // A switch at a corner in time exists only in the compiled system, and cannot be fixed.
      const bool is_written = index((*leaves)[i]) < base_->index_reduced->model.graph.size();
      if (is_written && std::isfinite(values[i])) structure[(*leaves)[i]] = values[i];
    }
    const bool is_wider = structure.size() > known;
    if (is_wider && !systems_.contains(structure)) systems_[structure] = with_structure(*base_, structure);
    if (!is_wider || !systems_[structure]) {
      change_to(base_);
      return false;
    }
    change_to(systems_[structure]);
  }
  return true;
}

Impulse::Outcome IdealSwitches::carry_impulse() {
  if (evaluator_.system().dummies.empty()) return Impulse::Outcome::carried;
  Impulse& impulse =
      impulses_
          .try_emplace(evaluator_.shared_system(), evaluator_, settings_.rtol, settings_.stop - settings_.start)
          .first->second;
  return impulse.carry(evaluator_, renumbered(noted_variables_, *noted_system_, evaluator_.system()));
}

bool IdealSwitches::adapt(bool has_jumped) {
  if (!is_possible()) return false;
  bool needs_structure = !evaluator_.has_structure();
  if (!needs_structure) {
    const std::optional<std::vector<Expr>> leaves = singular_leaves();
    needs_structure = leaves && !leaves->empty();
  }
  if (!needs_structure && !has_jumped) return false;
  recall_values();
  constexpr int most_attempts = 20;  // each ideal diode that blocks the impulse takes one
  Impulse::Outcome outcome = Impulse::Outcome::blocked;
  for (int attempt = 0; attempt < most_attempts && outcome == Impulse::Outcome::blocked; ++attempt) {
    needs_structure = needs_structure || attempt > 0;
    if (needs_structure && !find_structure()) {
      // What is left is the system without a structure, whose fault the caller reports unless an event cures it.
      if (evaluator_.shared_system() != noted_system_) note_values();
      return false;
    }
    outcome = carry_impulse();
  }
  if (outcome == Impulse::Outcome::carried) note_values();
  if (outcome == Impulse::Outcome::carried || !needs_structure) return outcome == Impulse::Outcome::carried;
  const FlatModel& model = evaluator_.system().model;
  Origin origin{&model.diagram->yaml.where};
  for (const auto& [leaf, value] : evaluator_.system().index_reduced->structure) {
    if (model.graph[leaf].op == Op::held) origin = model.switches[model.graph[leaf].id()].origin;
  }
  throw_at(evaluator_, origin,
           "this ideal switch causes an impulse with no finite effect, as when it makes a position jump",
           "Give the switch a small resistance or some compliance.");
}

}  // namespace sensim
