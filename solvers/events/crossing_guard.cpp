#include "solvers/events/crossing_guard.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "solvers/evaluation/explain.hpp"

namespace sensim {

CrossingGuard::Approach CrossingGuard::approach(std::size_t margin) {
  const System& system = evaluator_.system();
  const double now = evaluator_.time();
  const std::vector<double> kept(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
  std::vector<double> rates(evaluator_.states().size());
  evaluator_.evaluate(system.rates, rates);
  const auto margin_after = [&](double moment) {
    std::ranges::copy(kept, evaluator_.unknowns().begin());
    for (std::size_t i = 0; i < rates.size(); ++i) evaluator_.states()[i] += moment * rates[i];
    evaluator_.set_time(now + moment);
    evaluator_.run(system.watched);
    return evaluator_.result(system.watched, margin);
  };
  const double change = margin_after(1e-7 * span_) - margin_after(-1e-7 * span_);
  return {margin_after(0), change, evaluator_.held()[system.plan.margins[margin].owner]};
}

void CrossingGuard::arrive(const Crossing& crossing) {
  constexpr int window = 1000;
  const System& system = evaluator_.system();
  if (!system.actions.empty()) before_ = approach(crossing.margin);
  const int owner = system.plan.margins[crossing.margin].owner;
  Record& record = records_[owner];
  if (++record.flips < window) return;
  record.flips = 0;
  const double elapsed = crossing.time - std::exchange(record.since, crossing.time);
  if (elapsed > 1e-6 * span_) return;
  const Origin origin = system.model.switches[owner].origin;
  throw_at(
      evaluator_, origin,
      fmt::format("'{}' chatters: it has switched {} times in {:.3g} s", origin.where->text(), window, elapsed),
      "Each side drives the model back to the other. Add a hysteresis or a rest mode, or smooth the jump with "
      "tanh. "
      "An ideal switch that would fix a state needs a small resistance or leak.");
}

bool CrossingGuard::was_impact(const Crossing& crossing) {
  if (crossing.margin >= evaluator_.system().plan.margins.size()) return false;
  // The margin has changed its sign with the switch, so it now grows as the motion sinks in.
  const Approach after = approach(crossing.margin);
  const bool at_limit = std::abs(after.margin) <= 2 * std::abs(before_.margin) + 1e-6 * std::abs(before_.change);
  if (after.held == before_.held || !at_limit) return false;
  double& hardest = records_[evaluator_.system().plan.margins[crossing.margin].owner].hardest_impact;
  const bool turned = before_.change > 0 || (before_.change < 0 && after.change <= 0);
  if (turned) hardest = std::max(hardest, std::abs(before_.change));
  // The last bounces are too small to tell by their signs.
  return turned || std::abs(after.change) < 1e-4 * hardest;
}

}  // namespace sensim
