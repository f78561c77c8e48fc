#include "studies/model/row_check.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "core/compiler/system.hpp"
#include "signals/dsp/statistics.hpp"
#include "solvers/evaluation/evaluator.hpp"

namespace sensim {
namespace {

constexpr std::size_t most_numbers_checked = 1U << 21U;  // bounds the memory; later steps and events go unchecked

// The least and the greatest value. Two chains of comparisons run side by side, as sweeps spend time here.
std::pair<double, double> range_of_rows(const std::vector<double>& values) {
  std::array least{values.back(), values.back()};
  std::array greatest = least;
  for (std::size_t i = 0; i + 1 < values.size(); i += 2) {
    for (std::size_t k = 0; k < 2; ++k) {
      least[k] = std::min(least[k], values[i + k]);
      greatest[k] = std::max(greatest[k], values[i + k]);
    }
  }
  return {std::min(least[0], least[1]), std::max(greatest[0], greatest[1])};
}

}  // namespace

RowCheck::RowCheck(const System& system, const RunSettings& settings, double interval,
                   std::vector<std::size_t> outputs, double after, double before, int lanes)
    : interval_(interval),
      rtol_(settings.rtol),
      outputs_(std::move(outputs)),
      after_(std::max(after, settings.start)),
      before_(std::min(before, settings.stop)),
      lanes_(lanes),
      stride_(system.model.tunables.empty() ? 1 : 5) {
  // These keep the cost of the probes to about a hundredth of that of the rows in a sweep, and to well under a
  // millisecond in a single run.
  constexpr double fewest_probes = 16;
  constexpr double most_probes = 2048;
  constexpr double rows_per_probe_in_a_sweep = 100;
  if (!(after_ < before_)) return;
  const double rows = (before_ - after_) / interval;
  const auto count = static_cast<std::size_t>(
      stride_ == 1 ? most_probes : std::clamp(rows / rows_per_probe_in_a_sweep, fewest_probes, most_probes));
  probe_times_.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    // The square of the index makes the offsets irregular, so that no period is in step with them.
    const double offset = std::fmod(static_cast<double>((i + 1) * (i + 1)) * std::numbers::phi, 1);
    probe_times_.push_back(
        std::lerp(after_, before_, (static_cast<double>(i) + offset) / static_cast<double>(count)));
  }
}

void RowCheck::add(Samples& samples, Evaluator& evaluator, std::span<const double> times, double sooner) {
  const Program& program = evaluator.system().outputs;
  const bool is_solved = evaluator.run(program);
  samples.times_in_a_sample = times.size();
  for (const double time : times) samples.times.push_back(is_solved ? time - sooner : not_a_number);
  for (const std::size_t output : outputs_) {
    const std::span<const double> values = evaluator.registers.range(program.results[output]);
    samples.values.insert(samples.values.end(), values.begin(), values.end());
  }
  if (!rounding_.empty()) return;
  constexpr double epsilons = 1e4;  // generous, as the terms are measured at only one time and in one lane
  const std::vector<double> terms = evaluator.magnitudes(program);
  for (const std::size_t output : outputs_) {
    rounding_.push_back(epsilons * std::numeric_limits<double>::epsilon() * terms[output]);
  }
}

void RowCheck::add_probe(std::span<const double> row) {
  probes_.times.push_back(probes_left().front());
  for (const std::size_t output : outputs_) {
    probes_.values.insert(probes_.values.end(), &row[output * lanes_], &row[output * lanes_] + lanes_);
  }
}

void RowCheck::follow(StepSolution& step) {
  using Kind = StepSolution::Kind;
  const bool shares_time = step.to.size() == 1;
  while (shares_time && step.kind != Kind::instant && !probes_left().empty() && probes_left()[0] < step.to[0]) {
    const std::span<const double> time = probes_left().first(1);
    step.move_to(time);
    add(probes_, step.evaluator, time, 0);
  }
  if (step_ends_.values.size() > most_numbers_checked) return;
  if (step.kind == Kind::step && ++steps_ % stride_ != 0) return;
  // A wave takes some 25 steps in a period, so where they are longer than this it has a dozen rows or more.
  const double short_step = step.kind == Kind::step && !rounding_.empty() ? interval_ / 2 : unbounded;
  bool is_wanted = false;
  for (std::size_t i = 0; i < step.to.size() && !is_wanted; ++i) {
    const double length = step.to[i] - step.from[i];
    is_wanted =
        step.to[i] > after_ && step.from[i] <= before_ && length < short_step && (shares_time || length > 0);
  }
  if (!is_wanted) return;
  step.move_to_end();
  // A row at the time of an event has the value after it, so both sides of the event are put just before the row.
  constexpr double instants_sooner = 4;
  add(step_ends_, step.evaluator, step.to, instants_sooner * step.resolution);
  for (std::size_t i = 0; i < step.to.size() && !shares_time; ++i) {
    if (step.to[i] == step.from[i]) step_ends_.times[step_ends_.times.size() - lanes_ + i] = not_a_number;
  }
}

// Calls `take` with the time and the value of each sample that is defined and lies among the rows.
template <class Take>
void RowCheck::for_each(const Samples& samples, std::size_t wave, int lane, const Waveform& rows,
                        const Take& take) const {
  const double from = rows.times.front();
  const double to = rows.times.back();
  std::size_t place = wave * lanes_ + lane;
  for (std::size_t i = samples.times_in_a_sample == 1 ? 0 : lane; i < samples.times.size();
       i += samples.times_in_a_sample, place += outputs_.size() * lanes_) {
    const double time = samples.times[i];
    if (time > from && time < to && std::isfinite(samples.values[place])) take(time, samples.values[place]);
  }
}

RowCheck::Finding RowCheck::examine(std::size_t output, int lane, const Waveform& rows, const Unit& unit,
                                    bool wants_finer) const {
  // A sine passes each of these limits at about four rows in a period.
  constexpr double most_excess_share = 0.15;  // of the rows' range, for the highest peak that they miss
  constexpr double most_stray_share = 0.2;    // of the standard deviation, for the RMS of the probes' excursions
  constexpr double least_departure_share = 0.005;  // of the range; no reading moves much for less
  constexpr double solver_noise = 10;              // as a multiple of its tolerance
  const std::size_t wave = std::ranges::lower_bound(outputs_, output) - outputs_.begin();
  const auto [least, greatest] = range_of_rows(rows.values);
  const double noise =
      solver_noise * rtol_ * std::max(-least, greatest) + (rounding_.empty() ? 0 : rounding_[wave]);
  double lowest = least;
  double highest = greatest;
  const auto widen = [&](double /*time*/, double value) {
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  };

  // A probe strays by as much as it lies outside the two rows beside it, so that a jump or a staircase does not.
  double stray_squares = 0;
  double probes = 0;
  for_each(probes_, wave, lane, rows, [&](double time, double value) {
    const std::size_t next = std::ranges::upper_bound(rows.times, time) - rows.times.begin();
    const auto [low, high] = std::minmax(rows.values[next - 1], rows.values[next]);
    const double stray = value - std::clamp(value, low, high);
    stray_squares += stray * stray;
    ++probes;
    widen(time, value);
  });
  for_each(step_ends_, wave, lane, rows, widen);

  Finding finding;
  const double stray = probes > 0 ? std::sqrt(stray_squares / probes) : 0;
  const double range = greatest - least;
  if (std::max(highest - greatest, least - lowest) > most_excess_share * range + noise) {
    const double peak = highest - greatest >= least - lowest ? highest : lowest;
    finding.fault = "it reaches " + with_unit(unit.from_si(peak), unit) + " between them";
  } else if (stray > least_departure_share * range + noise &&
             stray > most_stray_share * standard_deviation(rows.values)) {
    finding.fault = "it turns faster than they can follow";
  }
  if (!wants_finer || !finding.fault.empty()) return finding;

  const double least_departure = least_departure_share * range + noise;
  bool departs = false;
  std::size_t next = 1;
  const auto compare = [&](double time, double value) {
    while (rows.times[next] < time) ++next;
    const double width = rows.times[next] - rows.times[next - 1];
    const double rise = (rows.values[next] - rows.values[next - 1]) * (time - rows.times[next - 1]);
    departs = departs || std::abs((value - rows.values[next - 1]) * width - rise) > least_departure * width;
  };
  for_each(step_ends_, wave, lane, rows, compare);
  next = 1;
  for_each(probes_, wave, lane, rows, compare);
  if (!departs) return finding;

  using Point = std::pair<double, double>;
  std::vector<Point> points;
  const auto append = [&](double time, double value) { points.emplace_back(time, value); };
  const auto merge_from = [&](std::ptrdiff_t middle) {
    std::ranges::inplace_merge(points, points.begin() + middle, {}, &Point::first);
    return std::ssize(points);
  };
  for_each(step_ends_, wave, lane, rows, append);
  std::ptrdiff_t sorted = std::ssize(points);
  for_each(probes_, wave, lane, rows, append);
  sorted = merge_from(sorted);
  for (std::size_t i = 0; i < rows.times.size(); ++i) append(rows.times[i], rows.values[i]);
  merge_from(sorted);
  Waveform& finer = finding.finer.emplace(Waveform{rows.name, rows.unit});
  for (const auto& [time, value] : points) {
    finer.times.push_back(time);
    finer.values.push_back(value);
  }
  return finding;
}

}  // namespace sensim
