#include <fmt/core.h>

#include <algorithm>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/measures/pulse.hpp"
#include "signals/pulse/fir_channels.hpp"
#include "signals/pulse/tube_channels.hpp"

namespace sensim {
namespace {

enum class Channels : std::uint8_t { automatic, fir, tubes };

using WavePair = std::array<Waveform, 2>;

Waveform waveform_of(const Samples& samples) { return {"", {}, samples.times(), samples.values}; }

// Returns the longest stretch in which neither wave has a gap.
WavePair without_gaps(const Waveform& first, const Waveform& second, Measured& measured) {
  const double start = std::max(first.times.front(), second.times.front());
  const double end = std::min(first.times.back(), second.times.back());
  std::vector<std::pair<double, double>> gaps{{end, end}};
  for (const Waveform* wave : {&first, &second}) {
    const double step = median_step(*wave);
    const double longest = std::max(gap_threshold(step), 1.5 * step);
    for (std::size_t i = 1; i < wave->times.size(); ++i) {
      if (wave->times[i] - wave->times[i - 1] > longest) gaps.emplace_back(wave->times[i - 1], wave->times[i]);
    }
  }
  std::ranges::sort(gaps);
  std::pair best{start, start};
  double from = start;
  for (const auto& [opens, closes] : gaps) {
    if (std::min(opens, end) - from > best.second - best.first) best = {from, std::min(opens, end)};
    from = std::max(from, closes);
  }
  if (best.first == best.second) throw NoReading("the waves share no stretch of close samples");
  if (best != std::pair{start, end}) {
    measured.warnings.push_back(
        fmt::format("the waves have gaps, so only {:.6g} to {:.6g} s is used", best.first, best.second));
  }
  return {window_in_si(first, best.first, best.second), window_in_si(second, best.first, best.second)};
}

// Puts both waves on one uniform time grid. Samples that are already uniform and shared stay as they are, since
// interpolation would spoil an exact cross relation.
SamplePair at_even_times(const WavePair& waves) {
  constexpr double jitter = 0.01;  // of a step; times this close count as the same
  const std::vector<double>& times = waves[0].times;
  const double step = median_step(waves[0]);
  const auto is_uneven = [&](std::size_t i) { return std::abs(times[i] - times[i - 1] - step) > jitter * step; };
  // A window's own ends may lie between samples.
  const std::size_t first = is_uneven(1) ? 1 : 0;
  const std::size_t last = times.size() - (is_uneven(times.size() - 1) ? 2 : 1);
  bool is_even = last > first && times.size() == waves[1].times.size();
  for (std::size_t i = first + 1; is_even && i <= last; ++i) {
    is_even = !is_uneven(i) && std::abs(times[i] - waves[1].times[i]) < jitter * step;
  }
  // Samples that come in bursts must not ask for more than memory holds.
  const double finest =
      (times.back() - times.front()) / static_cast<double>(16 * std::max(times.size(), waves[1].times.size()));
  SamplePair pair;
  for (std::size_t i = 0; i < 2; ++i) {
    const std::vector<double>& values = waves.at(i).values;
    pair.at(i) = is_even ? Samples{times[first],
                                   (times[last] - times[first]) / static_cast<double>(last - first),
                                   {&values[first], &values[last] + 1}}
                         : sampled_smoothly(waves.at(i), std::max(std::min(step, median_step(waves[1])), finest));
  }
  if (pair[1].values.size() != pair[0].values.size()) {
    std::vector<double> values = pair[0].times();
    for (double& value : values) value = pair[1].at(value);
    pair[1] = {pair[0].start, pair[0].step, values};
  }
  return pair;
}

struct Estimate {
  Samples aortic;
  Channels channels;
  double order;
  double misfit;
  std::vector<std::string> warnings;
};

// Returns nothing if the recovered input is far larger than the waves, as when both filters share a factor with
// almost no gain.
std::optional<Estimate> by_fir(const FirChannels& fir, const SamplePair& pair) {
  Estimate estimate{input_of(fir, pair), Channels::fir, static_cast<double>(fir.order()), fir.misfit};
  const double larger = std::max(standard_deviation(pair[0].values), standard_deviation(pair[1].values));
  if (!(standard_deviation(estimate.aortic.values) < (fir.is_physiological ? 4 : 2) * larger)) return std::nullopt;
  if (!fir.is_certain) {
    estimate.warnings.push_back(
        fmt::format("the waves do not fix filters of order {}, for noise, too few harmonics or another order, so "
                    "the wave may be distorted",
                    fir.order()));
  }
  return estimate;
}

// A distal wave that rings can have a second rise as large as its upstroke, and then only the other wave's beats
// can be trusted. The delay is then taken to the steepest rise of the ringing wave, averaged over those beats.
Transits transits_for_tubes(const std::array<Beats, 2>& beats, const SamplePair& pair) {
  constexpr double same_period = 0.05;  // relative; within this, both waves' beats are trusted
  // In waves of one pulse, the rises at one lag add up to nearly the sum of each beat's steepest.
  constexpr double least_coherence = 0.8;
  const auto usual = [&](std::size_t wave) {
    std::vector<double> durations;
    for (const Beat& beat : beats.at(wave).accepted()) durations.push_back(beat.duration());
    return durations.empty() ? 0 : median(durations);
  };
  if (std::abs(usual(0) - usual(1)) < same_period * usual(0)) return transits_of(beats[0], beats[1], 0.5);

  const std::size_t lead = usual(0) > usual(1) ? 0 : 1;
  const Samples& other = pair.at(1 - lead);
  Transits transits{beats.at(lead).accepted(), {}, usual(lead)};
  const std::size_t count = other.steps_in(transits.period);
  const auto lag = [&](std::size_t i) { return static_cast<double>(i) * other.step - transits.period / 2; };
  std::vector<double> sums(count);
  double steepest = 0;
  for (const Beat& beat : transits.beats) {
    double most = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const double rise = other.at(beat.steepest + lag(i) + 0.02) - other.at(beat.steepest + lag(i) - 0.02);
      sums[i] += rise;
      most = std::max(most, rise);
    }
    steepest += most;
  }
  const auto best = std::ranges::max_element(sums);
  if (*best < least_coherence * steepest) {
    throw NoReading("the two waves do not keep step, so they are not of one pulse");
  }
  const double delay = lag(best - sums.begin());
  transits.times = {lead == 0 ? delay : -delay};
  return transits;
}

Estimate by_tubes(const WavePair& given) {
  // As fractions of the RMS pulse: the misfit that is refused, and the misfit or spread that gets a warning.
  constexpr double most_misfit = 0.6;
  constexpr double notable_error = 0.15;
  constexpr double notable_time_spread = 0.005;  // s
  const auto first = single_cycle_repeated(given[0]);
  const auto second = single_cycle_repeated(given[1]);
  const bool is_single = first && second;
  const WavePair waves = is_single ? WavePair{*first, *second} : given;
  const std::array beats{find_beats(waves[0], Upstroke::rising), find_beats(waves[1], Upstroke::rising)};
  if (beats[0].accepted().empty() && beats[1].accepted().empty()) {
    throw NoReading("neither wave has a pulse of two beats or more");
  }
  const double step = std::clamp(std::min(median_step(waves[0]), median_step(waves[1])), 0.001, beat_step);
  const SamplePair pair =
      at_even_times({waveform_of(sampled_smoothly(waves[0], step)), waveform_of(sampled_smoothly(waves[1], step))});
  const Transits transits = transits_for_tubes(beats, pair);
  const double period = transits.period;
  const TubeChannels tubes = identify_tubes(pair, transits.beats, period, median(transits.times));
  if (tubes.misfit > most_misfit * tubes.pulse) {
    throw NoReading("no two arteries give these waves; are they of one pulse, and on one scale?");
  }

  Estimate estimate{input_of(tubes, pair, period), Channels::tubes, 0, tubes.misfit};
  Samples& aortic = estimate.aortic;
  double transit = 0;
  for (const auto& [a, b] : tubes.draws) {
    transit += std::max(a.transit, b.transit) / static_cast<double>(tubes.draws.size());
  }
  // The ends of the estimate depend on samples beyond the record, which are known only for a periodic pulse.
  // Otherwise they are cut off.
  const std::size_t from = aortic.steps_in(is_single ? 2 * period : transit);
  const std::size_t to = is_single ? aortic.steps_in(3 * period) + 1 : aortic.values.size() - from;
  if (2 * from + 2 > aortic.values.size()) throw NoReading("the waves are too short for their transit times");
  aortic = {aortic.time(static_cast<double>(from)) - (is_single ? 2 * period : 0),
            aortic.step,
            {aortic.values.data() + from, aortic.values.data() + to}};

  if (is_single) estimate.warnings.emplace_back("the waves are taken as one cycle of a periodic pulse");
  if (tubes.misfit > notable_error * tubes.pulse) {
    estimate.warnings.push_back(fmt::format(
        "two tubes leave {:.0f} % of the pulse unexplained, so the wave is rough; are both waves on one scale?",
        100 * tubes.misfit / tubes.pulse));
  } else if (tubes.spread > notable_error * tubes.pulse) {
    estimate.warnings.push_back(fmt::format(
        "the waves fix the aortic one only within {:.0f} % of its pulse; sites that differ more would do better",
        100 * tubes.spread / tubes.pulse));
  }
  if (tubes.time_spread > notable_time_spread) {
    estimate.warnings.push_back(
        fmt::format("a delay that both waves share hardly shows in them, so the aortic wave may be early or late "
                    "by {:.0f} ms or more",
                    1e3 * tubes.time_spread));
  }
  if (!beats[0].flaws().empty() || !beats[1].flaws().empty()) {
    estimate.warnings.emplace_back("rejected beats were left out of the identification, but show in the wave");
  }
  return estimate;
}

// Returns the indices of the taps whose magnitude exceeds a fraction of the largest.
std::vector<double> places_above(const std::vector<double>& taps, double fraction) {
  const auto [least, most] = std::ranges::minmax(taps);
  std::vector<double> positions;
  for (std::size_t k = 0; k < taps.size(); ++k) {
    if (std::abs(taps[k]) > fraction * std::max(most, -least)) positions.push_back(static_cast<double>(k));
  }
  return positions;
}

// Tubes satisfy an FIR cross relation too, but deconvolving by it would give a wrong wave. With transits a and b,
// one filter has its taps near a and a + 2 b, and the other near b and b + 2 a. So both are sparse, and have the
// same centre.
bool may_be_tubes(const FirChannels& fir, double step, double pulse) {
  const auto order = static_cast<double>(fir.order());
  const bool rings = !fir.is_physiological && order * step > 0.1 && (fir.misfit > 1e-7 * pulse || order > 24);
  const auto are_sparse = [&](double fraction) {
    const std::vector<double> first = places_above(fir.taps[0], fraction);
    const std::vector<double> second = places_above(fir.taps[1], fraction);
    return static_cast<double>(first.size() + second.size()) < order &&
           std::abs(first.front() + first.back() - second.front() - second.back()) <= 1 + 0.05 * order;
  };
  return rings || std::ranges::any_of(std::array{0.15, 0.02, 0.002}, are_sparse);
}

Estimate estimate_of(const WavePair& waves, const MeasureInput& input) {
  constexpr std::size_t least_samples = 18;  // three taps, at six samples each
  constexpr double same_shape = 1e-6;        // of the pulse; the misfit of a mere gain and offset
  constexpr double close_fit = 0.02;         // of the pulse; tubes that fit this well are preferred to FIR filters
  auto channels = static_cast<Channels>(input.numbers.at("channels"));
  std::optional<std::size_t> order;
  if (input.numbers.contains("order")) {
    if (channels == Channels::tubes) refuse({}, "tubes have no 'order'", "Leave out one of the two keys.");
    channels = Channels::fir;
    order = static_cast<std::size_t>(input.numbers.at("order"));
  }
  const SamplePair pair = at_even_times(waves);
  if (std::min({waves[0].times.size(), waves[1].times.size(), pair[0].values.size()}) < least_samples) {
    throw NoReading("the waves have too few samples");
  }
  const double pulse = std::min(standard_deviation(pair[0].values), standard_deviation(pair[1].values));
  if (pulse <= 1e-12 * std::abs(pair[0].values[0])) throw NoReading("one of the waves is level");
  if (const auto scaled = identify_fir(pair, 0); scaled && scaled->misfit < same_shape * pulse) {
    throw NoReading("the two waves have the same shape, which tells nothing of their channels");
  }
  if (channels == Channels::tubes) return by_tubes(waves);
  if (order > highest_order(pair)) {
    throw NoReading(fmt::format("these waves allow an order of at most {}", highest_order(pair)));
  }
  const std::optional<FirChannels> fir = identify_fir(pair, order);
  const bool is_wanted =
      fir && (channels == Channels::fir || fir->is_certain || fir->misfit < roundoff_fraction * pulse);
  const std::optional<Estimate> filtered = is_wanted ? by_fir(*fir, pair) : std::nullopt;
  if (!filtered && channels == Channels::fir) throw NoReading("no FIR filters give a credible wave; tubes may");
  if (!filtered) return by_tubes(waves);
  if (channels == Channels::fir || !may_be_tubes(*fir, pair[0].step, pulse)) return *filtered;
  try {
    const Estimate tubes = by_tubes(waves);
    return tubes.misfit < close_fit * pulse ? tubes : *filtered;
  } catch (const NoReading&) {
    return *filtered;
  }
}

void compute_blind_identification(const MeasureInput& input, Measured& measured) {
  const WavePair given = without_gaps(input.waveforms.at("of"), input.waveforms.at("against"), measured);
  // Mean pressure only falls along an artery, so the wave with the higher mean sets the level.
  const bool swaps = time_mean(given[1]) > time_mean(given[0]);
  const Estimate estimate = estimate_of(swaps ? WavePair{given[1], given[0]} : given, input);
  measured.warnings.insert(measured.warnings.end(), estimate.warnings.begin(), estimate.warnings.end());
  const Waveform aortic = waveform_of(estimate.aortic);
  if (input.wants_details) {
    measured.table = {{{"t", "s"}, aortic.times}, {{"aortic", like_of}, aortic.values}};
    measured.panels = {{{"time", "s"},
                        {"", like_of},
                        {{"aortic", aortic.times, aortic.values},
                         {"of", given[0].times, given[0].values},
                         {"against", given[1].times, given[1].values}}}};
  }
  const std::vector<Beat> beats =
      find_beats(single_cycle_repeated(aortic).value_or(aortic), Upstroke::rising).accepted();
  if (beats.empty()) measured.warnings.emplace_back("the aortic wave has no beats to give its levels");
  const Levels levels = levels_of(beats);
  measured.values = {levels.systolic, levels.diastolic, levels.mean, estimate.channels == Channels::fir ? 0.0 : 1.0,
                     estimate.order,  estimate.misfit};
}

}  // namespace

MeasureType blind_identification_measure() {
  using Kind = MeasureKey::Kind;
  return {"blind_identification",
          "The aortic wave from two peripheral ones, whose arteries are not known.",
          {{"of", Kind::waveform, "one peripheral wave"},
           {"against", Kind::waveform_like_of, "another, taken at the same time and on the same scale"},
           {"channels", Kind::choice, "the model of the arteries", "", "auto", {"auto", "fir", "tubes"}},
           {"order", Kind::count, "the highest of the FIR filters, one less than their taps", "", optional_key}},
          {{"systolic", like_of},
           {"diastolic", like_of},
           {"mean", like_of},
           {"channels", "", {"fir", "tubes"}},
           {"order"},
           {"misfit", difference_like_of}},
          compute_blind_identification,
          true};
}

}  // namespace sensim
