#include "solvers/events/zero_crossing_locator.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <limits>

#include "solvers/evaluation/explain.hpp"

namespace sensim {
namespace {

constexpr int indicator_noise = 300;  // in machine epsilons, relative to an indicator's terms
constexpr double epsilon = std::numeric_limits<double>::epsilon();

// Four samples of an event indicator cannot hide a crossing if their second differences are small against their
// distance from zero, or against their first differences.
bool rules_out_hidden_crossing(const History::Samples& v, double rounding) {
  const std::array rise{v[1] - v[0], v[2] - v[1], v[3] - v[2]};
  const double curvature = std::max(std::abs(rise[1] - rise[0]), std::abs(rise[2] - rise[1]));
  const double distance = std::ranges::min(v);
  const double slope = std::min({std::abs(rise[0]), std::abs(rise[1]), std::abs(rise[2])});
  // These are empirical: smaller shares cost more samples, and larger ones risk a missed crossing.
  constexpr double share_of_distance = 0.2;
  constexpr double share_of_slope = 0.3;
  const bool may_hide = curvature > rounding && curvature > share_of_distance * distance &&
                        curvature > share_of_slope * slope;  // false for NaN
  return !may_hide;
}

}  // namespace

void ZeroCrossingLocator::read(Sample& sample) {
  const Program& watched = evaluator_.system().watched;
  evaluator_.run(watched);
  sample.time = evaluator_.time();
  sample.values.resize(watched.results.size());
  for (std::size_t i = 0; i < sample.values.size(); ++i) sample.values[i] = evaluator_.result(watched, i);
}

void ZeroCrossingLocator::restart() {
  read(last_);
  rebound_.steps_left = 0;
  constexpr double first_piece_share = 1e-7;  // of the run; short is safe, and pieces grow geometrically
  if (length_ == 0) length_ = first_piece_share * (settings_.stop - settings_.start);
}

void ZeroCrossingLocator::expect_rebound(int owner) {
  const auto& indicators = evaluator_.system().plan.indicators;
  for (std::size_t i = 0; i < indicators.size(); ++i) {
    const bool is_nearer = rebound_.steps_left <= 0 || indicator_of(last_, i) < rebound_.depth;
    if (indicators[i].owner == owner && is_nearer) rebound_ = {i, indicator_of(last_, i), rebound_steps};
  }
}

void ZeroCrossingLocator::take(Stepper& stepper, double time, Sample& sample) {
  stepper.move_to(time);
  read(sample);
}

void ZeroCrossingLocator::take_piece(Stepper& stepper, double end) {
  take(stepper, last_.time + (end - last_.time) / 3, piece_[0]);
  take(stepper, end - (end - last_.time) / 3, piece_[1]);
  take(stepper, end, piece_[2]);
}

bool ZeroCrossingLocator::has_changed(const Sample& sample, std::size_t indicator) {
  const double live = sample.values[indicator_count() + indicator];
  const double held = evaluator_.held()[evaluator_.system().plan.indicators[indicator].owner];
  return live != held && !(std::isnan(live) && std::isnan(held));
}

std::optional<std::size_t> ZeroCrossingLocator::first_changed(const Sample& sample) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < indicator_count(); ++i) {
    // A staircase has two indicators. This picks the one that has reached zero.
    if (has_changed(sample, i) &&
        (!found || indicator_of(sample, *found) > std::max(indicator_of(sample, i), 0.0))) {
      found = i;
    }
  }
  return found;
}

History::Samples ZeroCrossingLocator::along_piece(std::size_t value) const {
  return {last_.values[value], piece_[0].values[value], piece_[1].values[value], piece_[2].values[value]};
}

// Whether the piece is short enough to show every crossing, and to record the delays' inputs to their tolerance.
bool ZeroCrossingLocator::is_resolved(Stepper& stepper, bool allow_for_rounding) {
  std::vector<double> terms;
  if (allow_for_rounding) terms = evaluator_.magnitudes(evaluator_.system().watched);
  const auto rounding = [&](std::size_t i) {
    return allow_for_rounding ? indicator_noise * epsilon * terms[i] : 0;
  };
  for (std::size_t i = 0; i < indicator_count(); ++i) {
    if (!rules_out_hidden_crossing(along_piece(i), rounding(i))) return false;
  }
  // A signal that has already been delayed has jumps of the size of the tolerance, which no piece can resolve. So
  // the pieces of a step are limited in number.
  constexpr int most_pieces = 100;
  if (delays_.empty() || piece_[2].time - last_.time < (stepper.end_time() - stepper.start_time()) / most_pieces) {
    return true;
  }
  // The cubic is tested away from the middle, where a signal with the period of the samples would agree too.
  constexpr double share = 0.15;
  constexpr double share_of_tolerance = 0.3;  // leaves room for larger errors elsewhere in the piece
  take(stepper, last_.time + share * (piece_[2].time - last_.time), middle_);
  for (std::size_t i = 2 * indicator_count(); i < last_.values.size(); ++i) {
    const std::size_t delay = i - 2 * indicator_count();
    delays_.note_size(delay, piece_[2].values[i]);
    const double error = std::abs(History::cubic(along_piece(i), share) - middle_.values[i]);
    if (error > std::max(share_of_tolerance * delays_.tolerance(delay), rounding(i))) return false;
  }
  return true;
}

void ZeroCrossingLocator::record() {
  for (std::size_t i = 2 * indicator_count(); i < last_.values.size(); ++i) {
    delays_.history(i - 2 * indicator_count()).add_piece(last_.time, piece_[2].time, along_piece(i));
  }
}

std::optional<Crossing> ZeroCrossingLocator::scan(Stepper& stepper) {
  if (last_.values.empty()) return std::nullopt;
  const double end = stepper.end_time();
  const double step = end - stepper.start_time();
  constexpr double least_piece_share = 1e-8;  // of the step: ends the refinement at a kink or a jump
  const double shortest = std::max(least_piece_share * step, settings_.instant(end));
  constexpr double most_stretch = 1.2;        // of the last piece, so that no very short one is left over
  constexpr int pieces_before_rounding = 20;  // rounding is costly to estimate, so only shorter pieces do
  // These are empirical: they trade pieces that are rejected against pieces that are needlessly short.
  constexpr double shrink = 2.7;
  constexpr double growth = 1.6;
  while (last_.time < end) {
    settings_.interruption.check();
    length_ = std::max(length_, shortest);
    const bool is_last = last_.time + most_stretch * length_ >= end;
    take_piece(stepper, is_last ? end : last_.time + length_);
    const double length = piece_[2].time - last_.time;
    if (length > 2 * shortest && !is_resolved(stepper, length < step / pieces_before_rounding)) {
      length_ = length / shrink;
      continue;
    }
    length_ = std::max(length_, growth * length);
    for (std::size_t k = 0; k < piece_.size(); ++k) {
      if (!first_changed(piece_[k])) {
        require_rebound(piece_[k]);
        continue;
      }
      const Crossing crossing = locate(stepper, k == 0 ? last_ : piece_[k - 1], piece_[k]);
      if (!delays_.empty()) take_piece(stepper, crossing.time);
      record();
      return crossing;
    }
    record();
    std::swap(last_, piece_[2]);
  }
  --rebound_.steps_left;
  return std::nullopt;
}

// The Illinois variant of regula falsi, with bisection where that is slow. It returns a time just past the
// crossing, so that the switch has really changed and the same crossing is not found again.
Crossing ZeroCrossingLocator::locate(Stepper& stepper, Sample before, Sample after) {
  const double resolution =
      4 * epsilon * std::max({std::abs(before.time), std::abs(after.time), after.time - before.time});
  Sample trial;
  double weight = 1;  // the Illinois factor on the indicator before the crossing
  int last_side = 0;
  constexpr int rounds_before_bisection = 8;  // after these, every other round bisects, which ensures convergence
  for (int round = 0; after.time - before.time > 2 * resolution; ++round) {
    const std::size_t indicator = *first_changed(after);
    const double near = weight * indicator_of(before, indicator);
    const double share = near / (near - indicator_of(after, indicator));
    const bool halve =
        std::isnan(share) || share < 0 || share > 1 || (round > rounds_before_bisection && round % 2 == 1);
    const double time = before.time + (halve ? 0.5 : share) * (after.time - before.time);
    take(stepper, std::clamp(time, before.time + resolution, after.time - resolution), trial);
    const int side = first_changed(trial) ? 1 : -1;
    weight = side != last_side ? 1 : (side > 0 ? weight / 2 : weight * 2);
    last_side = side;
    std::swap(side > 0 ? after : before, trial);
  }
  return {after.time, *first_changed(after)};
}

void ZeroCrossingLocator::require_rebound(const Sample& sample) {
  if (rebound_.steps_left <= 0 || !(indicator_of(sample, rebound_.indicator) > 2 * rebound_.depth)) return;
  const System& system = evaluator_.system();
  if (indicator_of(sample, rebound_.indicator) <=
      indicator_noise * epsilon * evaluator_.magnitudes(system.watched)[rebound_.indicator]) {
    return;
  }
  const Origin origin = system.model.switches[system.plan.indicators[rebound_.indicator].owner].origin;
  evaluator_.set_time(last_.time);
  throw_at(evaluator_, origin,
           fmt::format("the impacts at '{}' have died away, and the motion would now pass through the limit",
                       origin.where->text()),
           "Model the rest at the limit: switch the motion off below some speed, or use a stiff, damped stop.");
}

}  // namespace sensim
