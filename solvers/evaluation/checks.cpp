#include "solvers/evaluation/checks.hpp"

#include <fmt/core.h>

#include "solvers/evaluation/explain.hpp"

namespace sensim {

Checks::Checks(Evaluator& evaluator)
    : evaluator_(evaluator), warned_(evaluator.system().model.checks.size() * evaluator.lanes()) {
  const FlatModel& model = evaluator.system().model;
  for (std::size_t i = 0; i < model.checks.size(); ++i) {
    if (model.graph.depends(model.checks[i].condition, reads::changing)) changing_.push_back(i);
  }
}

bool Checks::all_hold() const {
  const int lanes = evaluator_.lanes();
  long broken = 0;
  for (const std::size_t i : changing_) {
    const double* holds = &evaluator_.registers.at(evaluator_.system().checks.results[i]);
    for (int lane = 0; lane < lanes; ++lane) broken += holds[lane] + warned_[i * lanes + lane] >= 1 ? 0 : 1;
  }
  return broken == 0;
}

void Checks::check(Scope scope, std::vector<std::vector<Diagnostic>>& warnings) {
  const System& system = evaluator_.system();
  const FlatModel& model = system.model;
  if (model.checks.empty()) return;
  const bool of_parameters = scope == Scope::parameters;
  if (!of_parameters) evaluator_.run(system.checks);
  if (!of_parameters && all_hold()) return;
  for (std::size_t i = 0; i < model.checks.size(); ++i) {
    const Check& each = model.checks[i];
    if (model.graph.depends(each.condition, reads::changing) == of_parameters) continue;
    for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
      if (evaluator_.result(system.checks, i, lane) == 1 || warned_[i * evaluator_.lanes() + lane] != 0) continue;
      if (each.is_error && of_parameters) model.refuse(each.origin, each.text);
      if (each.is_error) throw_at(evaluator_, each.origin, each.text);
      if (scope == Scope::errors_only) continue;
      mark_warned(i, lane);
      const std::string when =
          scope == Scope::run ? fmt::format(" (first at t = {:.6g} s)", evaluator_.time(lane)) : "";
      warnings[lane].push_back(model.blame(each.origin, each.text + when));
    }
  }
}

// The same check in all the elements of a repeated block gives only one warning.
void Checks::mark_warned(std::size_t check, int lane) {
  const FlatModel& model = evaluator_.system().model;
  const Origin own = model.checks[check].origin;
  const Member* block = model.instances[own.instance].block;
  for (std::size_t other = 0; other < model.checks.size(); ++other) {
    const Origin origin = model.checks[other].origin;
    const bool in_row = block != nullptr && block->count && model.instances[origin.instance].block == block;
    if (other == check || (in_row && origin.where == own.where)) warned_[other * evaluator_.lanes() + lane] = 1;
  }
}

}  // namespace sensim
