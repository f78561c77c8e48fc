#include "solvers/integrators/method_choice.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/compiler/system.hpp"

namespace sensim {

// The first two are a step times the fastest rate.
struct Thresholds {
  double held_by_stability;
  double no_longer_stiff;

  double promising_growth;  // of the steps from one estimate to the next, at which the stiff method is kept anyway
};

namespace {

// The explicit pair is stable up to a step of 3.3 time constants, but for waves only up to about half of that. A
// step of Radau's costs several of its own.
constexpr Thresholds for_cvode{2.5, 1.5, unbounded};
constexpr Thresholds for_radau{1, 0.5, 1.2};
constexpr int steps_between_stiffness_checks = 5;
constexpr int steps_between_rate_estimates = 60;
constexpr int steps_across_singularity = 30;
constexpr int steps_between_pace_checks = 1000;
constexpr double collapse = 1e-5;
constexpr double too_many_steps = 1e6;
constexpr double work_of_explicit_step = 3;

}  // namespace

MethodChoice::MethodChoice(const System& system, const RunSettings& settings, Method stiff)
    : settings_(settings),
      stiff_(stiff),
      candidates_{stiff, Method::explicit_pair, Method::ida},
      thresholds_(stiff == Method::radau ? for_radau : for_cvode),
      has_curved_loops_(std::ranges::any_of(system.loops, [](const Loop& loop) { return !loop.linear; })),
      method_(settings.method == Method::automatic ? Method::explicit_pair : settings.method),
      ida_restarted_at_(-unbounded) {
  records_.fill({-unbounded});
}

void MethodChoice::note_step(double length) {
  longest_step_ = std::max(longest_step_, length);
  for (Window* window : {&recent_, &long_}) *window = {window->steps + 1, window->span + length};
}

void MethodChoice::note_pace() {
  if (long_.steps == 0) return;
  record(method_).pace =
      std::exchange(long_, {}).mean() / (method_ == Method::explicit_pair ? work_of_explicit_step : 1);
}

void MethodChoice::change_to(Method method) {
  if (method == method_) return;
  note_pace();
  method_ = method;
  recent_ = {};
  stiff_signs_ = 0;
  earlier_step_ = 1e-200;
}

// Stiffness that comes with a kink escapes every estimate, so a run that is very slow gives each method a trial.
Method MethodChoice::quickest() {
  const unsigned window = slow_windows_++;
  if (window == 0 || (window >= 8 && std::has_single_bit(window))) {
    for (const Method each : candidates_) record(each).pace = each == method_ ? record(each).pace : 0;
  }
  return std::ranges::max(candidates_, {},
                          [this](Method each) { return record(each).pace == 0 ? unbounded : record(each).pace; });
}

Method MethodChoice::next(double time, const Estimate& stiffness, const Estimate& fastest_rate) {
  const double left = settings_.stop - time;
  if (settings_.method != Method::automatic) {
    if (recent_.steps > steps_across_singularity) change_to(settings_.method);
  } else if (long_.steps >= steps_between_pace_checks) {
    const bool slow = left > too_many_steps * long_.mean();
    note_pace();
    if (slow) change_to(quickest());
  } else if (method_ == Method::explicit_pair) {
    if (recent_.steps < steps_between_stiffness_checks) return method_;
    const double step = std::exchange(recent_, {}).mean();
    const bool collapsed = step < collapse * longest_step_;
    stiff_signs_ =
        collapsed || stiffness() > thresholds_.held_by_stability ? stiff_signs_ + 1 : std::max(stiff_signs_ - 1, 0);
    // The first time, there is no point in waiting where the explicit pair could never finish.
    const bool is_plain =
        !collapsed && stiff_signs_ > 0 && record(stiff_).pace == 0 && left > too_many_steps * step;
    if (!is_plain && (stiff_signs_ < patience_ || left < 100 * step)) return method_;
    // Errors pile up while the explicit pair chatters on a kink, so it is not soon trusted again.
    if (collapsed) distrust_ = std::min(100 * distrust_, 1'000'000);
    change_to(stiff_);
  } else if (recent_.steps >= distrust_ * steps_between_rate_estimates) {
    const double step = std::exchange(recent_, {}).mean();
    const bool is_promising = step > thresholds_.promising_growth * std::exchange(earlier_step_, step);
    if (is_promising || !(step * fastest_rate() < thresholds_.no_longer_stiff)) return method_;
    patience_ = std::min(2 * patience_, 256);
    change_to(Method::explicit_pair);
  }
  return method_;
}

std::optional<Method> MethodChoice::after_failure(double time) {
  const double recent = time - 1e-6 * (time - settings_.start);
  // A fresh start solves the loops exactly, which may be all that IDA needs.
  if (method_ == Method::ida && std::exchange(ida_restarted_at_, time) < recent) return method_;
  record(method_).failed_at = time;
  // IDA's error test cannot pass a point where an iterated variable has infinite slope, as a flow has that
  // reverses.
  static constexpr std::array bridging{Method::cvode};
  const bool bridges = settings_.method == Method::ida && has_curved_loops_;
  const std::span<const Method> others = settings_.method == Method::automatic
                                             ? std::span<const Method>(candidates_)
                                             : std::span(bridging).first(bridges ? 1 : 0);
  for (const Method other : others) {
    if (record(other).failed_at >= recent) continue;
    change_to(other);
    return other;
  }
  return std::nullopt;
}

}  // namespace sensim
