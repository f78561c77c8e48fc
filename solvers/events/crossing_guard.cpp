#include "solvers/events/crossing_guard.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "solvers/evaluation/explain.hpp"

namespace sensim {

CrossingGuard::Approach CrossingGuard::approach(std::size_t indicator) {
  const System& system = evaluator_.system();
  const double now = evaluator_.time();
  const std::vector<double> kept(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
  std::vector<double> rates(evaluator_.states().size());
  evaluator_.evaluate(system.rates, rates);
  const auto indicator_after = [&](double offset) {
    std::ranges::copy(kept, evaluator_.unknowns().begin());
    for (std::size_t i = 0; i < rates.size(); ++i) evaluator_.states()[i] += offset * rates[i];
    evaluator_.set_time(now + offset);
    evaluator_.run(system.watched);
    return evaluator_.result(system.watched, indicator);
  };
  constexpr double difference_share = 1e-7;  // of the run: the half width of the central difference
  const double change = indicator_after(difference_share * span_) - indicator_after(-difference_share * span_);
  return {indicator_after(0), change, evaluator_.held()[system.plan.indicators[indicator].owner]};
}

void CrossingGuard::arrive(const Crossing& crossing) {
  constexpr int window = 1000;  // crossings of one switch between checks for chatter
  const System& system = evaluator_.system();
  if (!system.actions.empty()) before_ = approach(crossing.indicator);
  const int owner = system.plan.indicators[crossing.indicator].owner;
  Record& record = records_[owner];
  if (++record.flips < window) return;
  record.flips = 0;
  const double elapsed = crossing.time - std::exchange(record.since, crossing.time);
  constexpr double chatter_share = 1e-6;  // of the run: at that rate it would take 1e9 crossings
  if (elapsed > chatter_share * span_) return;
  const Origin origin = system.model.switches[owner].origin;
  throw_at(
      evaluator_, origin,
      fmt::format("'{}' chatters: it has switched {} times in {:.3g} s", origin.where->text(), window, elapsed),
      "Each side drives the model back to the other. Add a hysteresis or a rest mode, or smooth the jump with "
      "tanh. "
      "An ideal switch that would fix a state needs a small resistance or leak.");
}

std::optional<Mode> CrossingGuard::candidate_mode(const Crossing& crossing, int impact) {
  const System& system = evaluator_.system();
  if (system.constraints.varying) return std::nullopt;
  const int owner = system.plan.indicators[crossing.indicator].owner;
  if (impact != no_index) return Mode{owner, impact, before_.held == 0};
  // A comparison's indicator changes its sign with the switch. That of a staircase moves on to the next step.
  const Op kind = system.model.graph[system.model.switches[owner].live].op;
  const double sign = kind == Op::floor || kind == Op::segment ? -1 : 1;
  return sign * approach(crossing.indicator).change < 0 ? std::optional(Mode{owner}) : std::nullopt;
}

bool CrossingGuard::was_impact(const Crossing& crossing) {
  if (crossing.indicator >= evaluator_.system().plan.indicators.size()) return false;
  // The indicator has changed its sign with the switch, so it now grows as the motion penetrates the limit.
  const Approach after = approach(crossing.indicator);
  constexpr double slack = 1e-6;  // allows for an indicator that was exactly zero before the event
  const bool at_limit =
      std::abs(after.indicator) <= 2 * std::abs(before_.indicator) + slack * std::abs(before_.change);
  if (after.held == before_.held || !at_limit) return false;
  double& hardest = records_[evaluator_.system().plan.indicators[crossing.indicator].owner].hardest_impact;
  const bool turned = before_.change > 0 || (before_.change < 0 && after.change <= 0);
  if (turned) hardest = std::max(hardest, std::abs(before_.change));
  constexpr double least_bounce = 1e-4;  // relative to the hardest impact
  // The last bounces are too small to be recognised by their signs.
  return turned || std::abs(after.change) < least_bounce * hardest;
}

}  // namespace sensim
