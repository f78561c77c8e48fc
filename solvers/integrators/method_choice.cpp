#include "solvers/integrators/method_choice.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/compiler/system.hpp"

namespace sensim {

// When to change between the explicit pair and a stiff method. The first two are a step times the fastest rate.
struct Thresholds {
  double stability_limit;
  double no_longer_stiff;

  // The stiff method is kept anyway while its steps grow by this factor from one estimate to the next.
  double promising_growth;
};

namespace {

// The explicit pair is stable up to a step of 3.3 time constants, but for waves only up to about half of that. One
// step of Radau costs as much as several explicit ones.
constexpr Thresholds for_cvode{2.5, 1.5, unbounded};
constexpr Thresholds for_radau{1, 0.5, 1.2};
constexpr int steps_between_stiffness_checks = 5;
constexpr int steps_between_rate_estimates = 60;
constexpr int steps_across_singularity = 30;  // taken by CVODE before `method: ida` resumes
constexpr int most_hold_off = 1'000'000;
constexpr int steps_between_progress_checks = 1000;
constexpr double collapse_ratio = 1e-5;      // of the step to the longest so far, below which it has collapsed
constexpr double slow_run_steps = 1e6;       // a run with more steps than this to go is slow
constexpr double work_of_explicit_step = 3;  // relative to an implicit step

}  // namespace

MethodChoice::MethodChoice(const System& system, const RunSettings& settings, Method stiff, int lanes)
    : settings_(settings),
      stiff_(stiff),
      candidates_{stiff, Method::explicit_pair, Method::ida},
      thresholds_(stiff == Method::radau ? &for_radau : &for_cvode),
      has_nonlinear_loops_(std::ranges::any_of(system.loops, [](const Loop& loop) { return !loop.linear; })),
      has_last_resort_(lanes == 1 && settings.method != Method::explicit_pair),
      method_(settings.method == Method::automatic ? Method::explicit_pair : settings.method),
      ida_restarted_at_(-unbounded) {
  records_.fill({-unbounded});
}

void MethodChoice::note_step(double length) {
  longest_step_ = std::max(longest_step_, length);
  for (Window* window : {&recent_, &long_, &crawl_}) {
    *window = {window->steps + 1, window->span + length, std::max(window->longest, length)};
  }
}

void MethodChoice::prefer_radau() {
  has_many_events_ = true;
  stiff_ = candidates_[0] = Method::radau;
  thresholds_ = &for_radau;
  if (settings_.method == Method::automatic && method_ == Method::cvode) change_to(stiff_);
}

void MethodChoice::update_efficiency() {
  if (long_.steps == 0) return;
  record(method_).efficiency =
      std::exchange(long_, {}).mean() / (method_ == Method::explicit_pair ? work_of_explicit_step : 1);
}

void MethodChoice::change_to(Method method) {
  if (method == method_) return;
  update_efficiency();
  method_ = method;
  recent_ = crawl_ = {};
  stiff_detections_ = 0;
  earlier_step_ = 1e-200;
}

// Stiffness that comes with a kink escapes every estimate, so a very slow run tries each method and keeps the best.
// The trials are repeated at doubling intervals.
Method MethodChoice::most_efficient() {
  const unsigned window = slow_windows_++;
  constexpr unsigned first_retrial = 8;
  if (window == 0 || (window >= first_retrial && std::has_single_bit(window))) {
    for (const Method each : candidates_) record(each).efficiency = each == method_ ? record(each).efficiency : 0;
  }
  return std::ranges::max(candidates_, {}, [this](Method each) {
    return record(each).efficiency == 0 ? unbounded : record(each).efficiency;
  });
}

// The other methods can also be caught at a kink without ever failing, in steps that are far too short.
bool MethodChoice::is_crawling(double left) {
  constexpr int steps_between_checks = 200;
  constexpr double endless_run_steps = 1e10;
  if (crawl_.steps < steps_between_checks) return false;
  const double step = std::exchange(crawl_, {}).mean();
  return method_ != Method::sdirk && has_nonlinear_loops_ && has_last_resort_ &&
         left > (step < collapse_ratio * longest_step_ ? slow_run_steps : endless_run_steps) * step;
}

// A model that needs it once mostly does so in every cycle, so each stay is longer.
void MethodChoice::take_last_resort() {
  constexpr int growth = 8;
  constexpr int longest_stay = 1'000'000;
  sdirk_stay_ = std::min(growth * sdirk_stay_, longest_stay);
  change_to(Method::sdirk);
}

Method MethodChoice::next(double time, const Estimate& stiffness, const Estimate& fastest_rate) {
  const double left = settings_.stop - time;
  if (method_ == Method::sdirk && settings_.method != Method::sdirk) {
    if (recent_.steps > sdirk_stay_) change_to(settings_.method == Method::automatic ? stiff_ : settings_.method);
  } else if (is_crawling(left)) {
    take_last_resort();
  } else if (settings_.method != Method::automatic) {
    if (recent_.steps > steps_across_singularity) change_to(settings_.method);
  } else if (long_.steps >= steps_between_progress_checks) {
    const bool slow = left > slow_run_steps * long_.mean();
    update_efficiency();
    if (slow) change_to(most_efficient());
  } else if (method_ == Method::explicit_pair) {
    if (recent_.steps < steps_between_stiffness_checks) return method_;
    const double step = std::exchange(recent_, {}).mean();
    const bool collapsed = step < collapse_ratio * longest_step_;
    stiff_detections_ = collapsed || stiffness() > thresholds_->stability_limit
                            ? stiff_detections_ + 1
                            : std::max(stiff_detections_ - 1, 0);
    // If the explicit pair could never finish and the stiff method is untried, one detection of stiffness is
    // enough.
    const bool is_urgent =
        !collapsed && stiff_detections_ > 0 && record(stiff_).efficiency == 0 && left > slow_run_steps * step;
    constexpr int fewest_steps_left = 100;  // so near the stop, a change of method does not pay
    if (!is_urgent && (stiff_detections_ < detections_needed_ || left < fewest_steps_left * step)) return method_;
    // Errors accumulate while the explicit pair chatters on a kink, so the return to it is put off.
    constexpr int hold_off_growth = 100;
    if (collapsed) hold_off_factor_ = std::min(hold_off_growth * hold_off_factor_, most_hold_off);
    change_to(stiff_);
  } else if (recent_.steps >= hold_off_factor_ * steps_between_rate_estimates) {
    // Every event may start a transient of short steps, which says nothing of the time between them.
    const Window window = std::exchange(recent_, {});
    const double step = has_many_events_ ? window.longest : window.mean();
    const bool is_promising = step > thresholds_->promising_growth * std::exchange(earlier_step_, step);
    if (is_promising || !(step * fastest_rate() < thresholds_->no_longer_stiff)) return method_;
    // Each return doubles the evidence needed to leave again, up to this, so that the methods do not alternate.
    constexpr int most_detections_needed = 256;
    detections_needed_ = std::min(2 * detections_needed_, most_detections_needed);
    // A diode that shuts makes the model stiff all at once, and the explicit pair then fails only at great cost.
    constexpr int growth_with_loops = 4;
    if (has_nonlinear_loops_) hold_off_factor_ = std::min(growth_with_loops * hold_off_factor_, most_hold_off);
    change_to(Method::explicit_pair);
  }
  return method_;
}

std::optional<Method> MethodChoice::after_failure(double time) {
  constexpr double same_place_share = 1e-6;  // of the time run so far: failures this close have one cause
  const double recent = time - same_place_share * (time - settings_.start);
  // A fresh start solves the loops exactly, which may be all that IDA needs.
  if (method_ == Method::ida && std::exchange(ida_restarted_at_, time) < recent) return method_;
  record(method_).failed_at = time;
  // IDA's error test cannot pass a point where an iterated variable has infinite slope, such as a flow that
  // reverses. Radau keeps its Jacobian through a step, and may fail at a kink. CVODE takes over for a few steps
  // there.
  static constexpr std::array fallback{Method::cvode};
  const bool has_fallback =
      settings_.method == Method::radau || (settings_.method == Method::ida && has_nonlinear_loops_);
  const std::span<const Method> others = settings_.method == Method::automatic
                                             ? std::span<const Method>(candidates_)
                                             : std::span(fallback).first(has_fallback ? 1 : 0);
  for (const Method other : others) {
    if (record(other).failed_at >= recent) continue;
    change_to(other);
    return other;
  }
  if (!has_last_resort_ || record(Method::sdirk).failed_at >= recent) return std::nullopt;
  take_last_resort();
  return method_;
}

}  // namespace sensim
