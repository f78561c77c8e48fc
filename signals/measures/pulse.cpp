#include "signals/measures/pulse.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "signals/dsp/statistics.hpp"

namespace sensim {

MeasureKey upstroke_key() {
  return {"upstroke", MeasureKey::Kind::choice,     "which way the wave goes as a beat starts", "",
          "auto",     {"auto", "rising", "falling"}};
}

Beats beats_of(const Waveform& wave, const MeasureInput& input, Measured& measured, double corner) {
  if (const double step = median_step(wave); step > longest_beat_step) {
    throw NoReading(fmt::format(
        "the samples are {:.3g} s apart, and a pulse needs 15 a second; is the time axis right?", step));
  }
  const auto upstroke = static_cast<Upstroke>(input.numbers.at("upstroke"));
  Beats beats = find_beats(wave, upstroke, corner);
  if (std::ranges::none_of(beats.all, &Beat::accepted)) return beats;
  if (beats.falling && upstroke == Upstroke::automatic) {
    beats.warnings.emplace_back(
        "the wave falls faster than it rises, as light through tissue does, so systole is taken to be its low "
        "point; 'upstroke' says otherwise");
  }
  for (const std::string& text : beats.warnings) {
    if (std::ranges::count(measured.warnings, text) == 0) measured.warnings.push_back(text);
  }
  return beats;
}

void require_a_pulse(const Beats& beats, const std::string& key) {
  if (std::ranges::any_of(beats.all, &Beat::accepted)) return;
  if (beats.all.size() < 2) {
    throw NoReading(fmt::format("the wave under '{}' has no pulse, or fewer than two whole beats", key));
  }
  throw NoReading(
      fmt::format("the wave under '{}' has no pulse that can be read; its stretches are: {}", key, beats.flaws()));
}

Transits transits_of(const Beats& first, const Beats& second, double lead) {
  // Waves of one pulse agree in transit time and beat length to within this fraction of a period.
  constexpr double most_jitter = 0.06;
  const std::vector<Beat> beats = first.accepted();
  const std::vector<Beat> others = second.accepted();
  std::vector<double> durations(beats.size());
  std::ranges::transform(beats, durations.begin(), &Beat::duration);
  Transits transits{.period = median(durations)};
  std::vector<double> mismatches;
  for (const Beat& beat : beats) {
    const double early = lead * std::min(transits.period, beat.duration());
    const auto partner = std::ranges::lower_bound(others, beat.start - early, {}, &Beat::start);
    if (partner == others.end() || partner->start >= beat.end - early) continue;
    transits.beats.push_back(beat);
    transits.times.push_back(partner->start - beat.start);
    transits.low_foot_times.push_back(partner->low_foot - beat.low_foot);
    mismatches.push_back(std::abs(partner->duration() - beat.duration()));
  }
  if (transits.beats.empty()) throw NoReading("no beat is accepted in both waves");
  if (std::max(robust_deviation(transits.times), median(mismatches)) > most_jitter * transits.period) {
    throw NoReading("the feet of the two waves do not keep step, so they are not of one pulse");
  }
  return transits;
}

MeasurePanel beats_panel(const Waveform& wave, const Beats& beats, const MeasureResult& axis) {
  Series accepted{"accepted"};
  Series rejected{"rejected, or no whole beat"};
  const Series* last = nullptr;
  auto beat = beats.all.begin();
  for (std::size_t i = 0; i < wave.times.size(); ++i) {
    const double time = wave.times[i];
    while (beat != beats.all.end() && beat->end <= time) ++beat;
    const bool is_good = beat != beats.all.end() && beat->start <= time && beat->accepted();
    Series& series = is_good ? accepted : rejected;
    if (last != nullptr && last != &series) {
      Series& other = is_good ? rejected : accepted;
      other.add(time, wave.values[i]);
      other.add(time, NAN);
    }
    if (last == &series && time - wave.times[i - 1] > gap_threshold(HUGE_VAL)) series.add(time, NAN);
    series.add(time, wave.values[i]);
    last = &series;
  }
  return {{"time", "s"}, axis, {std::move(accepted), std::move(rejected)}};
}

std::optional<Waveform> single_cycle_repeated(const Waveform& wave) {
  constexpr double longest_period = 2.4;  // s: 25 bpm
  constexpr std::size_t least_samples = 16;
  constexpr double most_drift = 0.05;        // from end to end, as a fraction of the range
  constexpr double period_tolerance = 0.02;  // the detected beat must be the whole wave
  const double period = wave.times.back() - wave.times.front();
  const auto [low, high] = std::ranges::minmax(wave.values);
  const double drift = wave.values.back() - wave.values.front();
  if (period > longest_period || wave.times.size() < least_samples ||
      !(std::abs(drift) < most_drift * (high - low))) {
    return std::nullopt;
  }
  Waveform repeated{wave.name, wave.unit};
  for (int cycle = 0; cycle < 6; ++cycle) {
    for (std::size_t i = 0; i + 1 < wave.times.size(); ++i) {
      repeated.times.push_back(wave.times[i] + cycle * period);
      repeated.values.push_back(wave.values[i] - drift * ((wave.times[i] - wave.times[0]) / period - 0.5));
    }
  }
  const std::vector<Beat> beats = find_beats(repeated).accepted();
  if (beats.empty() || std::abs(beats[beats.size() / 2].duration() / period - 1) > period_tolerance) {
    return std::nullopt;
  }
  return repeated;
}

}  // namespace sensim
