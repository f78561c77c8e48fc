#include "solvers/events/zero_crossing_locator.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <limits>

#include "solvers/evaluation/explain.hpp"

namespace sensim {
namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();

// Samples cannot hide a crossing if they bend little against their distance from zero, or against their slope.
bool is_plain(const History::Samples& v, double rounding) {
  const std::array rise{v[1] - v[0], v[2] - v[1], v[3] - v[2]};
  const double bend = std::max(std::abs(rise[1] - rise[0]), std::abs(rise[2] - rise[1]));
  const double distance = std::ranges::min(v);
  const double slope = std::min({std::abs(rise[0]), std::abs(rise[1]), std::abs(rise[2])});
  const bool may_hide = bend > rounding && bend > 0.2 * distance && bend > 0.3 * slope;  // not where one is NaN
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
  if (length_ == 0) length_ = 1e-7 * (settings_.stop - settings_.start);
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

bool ZeroCrossingLocator::has_changed(const Sample& sample, std::size_t margin) {
  const double live = sample.values[margins() + margin];
  const double held = evaluator_.held()[evaluator_.system().plan.margins[margin].owner];
  return live != held && !(std::isnan(live) && std::isnan(held));
}

std::optional<std::size_t> ZeroCrossingLocator::first_changed(const Sample& sample) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < margins(); ++i) {
    // Of the two margins of a staircase, the one that is used up.
    if (has_changed(sample, i) && (!found || margin_of(sample, *found) > std::max(margin_of(sample, i), 0.0))) {
      found = i;
    }
  }
  return found;
}

History::Samples ZeroCrossingLocator::along_piece(std::size_t value) const {
  return {last_.values[value], piece_[0].values[value], piece_[1].values[value], piece_[2].values[value]};
}

bool ZeroCrossingLocator::is_resolved(Stepper& stepper, bool allow_for_rounding) {
  std::vector<double> terms;
  if (allow_for_rounding) terms = evaluator_.magnitudes(evaluator_.system().watched);
  const auto rounding = [&](std::size_t i) { return allow_for_rounding ? 300 * epsilon * terms[i] : 0; };
  for (std::size_t i = 0; i < margins(); ++i) {
    if (!is_plain(along_piece(i), rounding(i))) return false;
  }
  // A history that is delayed again has seams of the size of the tolerance, which no piece is short enough for.
  if (delays_.empty() || piece_[2].time - last_.time < (stepper.end_time() - stepper.start_time()) / 100) {
    return true;
  }
  // Off the middle, which a signal with the period of the samples would meet as well.
  constexpr double share = 0.15;
  take(stepper, last_.time + share * (piece_[2].time - last_.time), middle_);
  for (std::size_t i = 2 * margins(); i < last_.values.size(); ++i) {
    const std::size_t delay = i - 2 * margins();
    delays_.note_size(delay, piece_[2].values[i]);
    const double error = std::abs(History::cubic(along_piece(i), share) - middle_.values[i]);
    if (error > std::max(0.3 * delays_.tolerance(delay), rounding(i))) return false;
  }
  return true;
}

void ZeroCrossingLocator::record() {
  for (std::size_t i = 2 * margins(); i < last_.values.size(); ++i) {
    delays_.history(i - 2 * margins()).add_piece(last_.time, piece_[2].time, along_piece(i));
  }
}

std::optional<Crossing> ZeroCrossingLocator::scan(Stepper& stepper) {
  if (last_.values.empty()) return std::nullopt;
  const double end = stepper.end_time();
  const double step = end - stepper.start_time();
  const double shortest = std::max(1e-8 * step, settings_.instant(end));
  while (last_.time < end) {
    settings_.interruption.check();
    length_ = std::max(length_, shortest);
    const bool is_last = last_.time + 1.2 * length_ >= end;
    take_piece(stepper, is_last ? end : last_.time + length_);
    const double length = piece_[2].time - last_.time;
    if (length > 2 * shortest && !is_resolved(stepper, length < step / 20)) {
      length_ = length / 2.7;
      continue;
    }
    length_ = std::max(length_, 1.6 * length);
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

// False position in the Illinois manner, halving where that makes no headway. It ends on the far side, so that the
// switch has truly changed and the same crossing is not found again.
Crossing ZeroCrossingLocator::locate(Stepper& stepper, Sample before, Sample after) {
  const double resolution =
      4 * epsilon * std::max({std::abs(before.time), std::abs(after.time), after.time - before.time});
  Sample trial;
  double weight = 1;  // of the near side's margin against the far side's
  int last_side = 0;
  for (int round = 0; after.time - before.time > 2 * resolution; ++round) {
    const std::size_t margin = *first_changed(after);
    const double near = weight * margin_of(before, margin);
    const double share = near / (near - margin_of(after, margin));
    const bool halve = std::isnan(share) || share < 0 || share > 1 || (round > 8 && round % 2 == 1);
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
  if (rebound_.steps_left <= 0 || !(margin_of(sample, rebound_.margin) > 2 * rebound_.depth)) return;
  const System& system = evaluator_.system();
  if (margin_of(sample, rebound_.margin) <=
      300 * epsilon * evaluator_.magnitudes(system.watched)[rebound_.margin]) {
    return;
  }
  const Origin origin = system.model.switches[system.plan.margins[rebound_.margin].owner].origin;
  evaluator_.set_time(last_.time);
  throw_at(evaluator_, origin,
           fmt::format("the impacts at '{}' have died away, and the motion would now pass through the limit",
                       origin.where->text()),
           "Model the rest at the limit: switch the motion off below some speed, or use a stiff, damped stop.");
}

}  // namespace sensim
