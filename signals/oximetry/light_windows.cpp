#include "signals/oximetry/light_windows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "signals/measures/measure.hpp"

namespace sensim {
namespace {

constexpr double window_length = 8;   // seconds
constexpr double finest_step = 0.01;  // seconds; faster samples are averaged down to this

// Calls `take` with the ends of each gap.
template <class Take>
void for_gaps(const Waveform& wave, const Take& take) {
  const double longest = std::max(0.1, 2.5 * median_step(wave));
  for (std::size_t i = 1; i < wave.times.size(); ++i) {
    if (wave.times[i] - wave.times[i - 1] > longest) take(wave.times[i - 1], wave.times[i]);
  }
}

// Calls `take` with the ends of each clipped stretch, as where a converter is at the end of its range.
template <class Take>
void for_clipped(const Waveform& wave, const Take& take) {
  // An extreme value is clipped if it occurs over this many times as often as the value next to it.
  constexpr long clipped_ratio = 4;
  const auto [lowest, highest] = std::ranges::minmax(wave.values);
  for (const auto& [limit, other] : {std::pair{lowest, highest}, std::pair{highest, lowest}}) {
    double next = other;
    for (const double value : wave.values) {
      if (value != limit && std::abs(value - limit) < std::abs(next - limit)) next = value;
    }
    if (std::ranges::count(wave.values, limit) <= clipped_ratio * std::ranges::count(wave.values, next)) continue;
    for (std::size_t i = 1; i < wave.times.size(); ++i) {
      if (wave.values[i] == limit && wave.values[i - 1] == limit) take(wave.times[i - 1], wave.times[i]);
    }
  }
}

// Returns the samples between two times, and one more on each side.
Waveform part_of(const Waveform& wave, double start, double end) {
  const auto first = std::max(std::ranges::upper_bound(wave.times, start) - wave.times.begin() - 1, 0L);
  const auto last =
      std::min(std::ranges::lower_bound(wave.times, end) - wave.times.begin() + 1, std::ssize(wave.times));
  return {.times = {wave.times.begin() + first, wave.times.begin() + last},
          .values = {wave.values.begin() + first, wave.values.begin() + last}};
}

LightPair sampled_between(const Waveform& red, const Waveform& infrared, double start, double end) {
  LightPair light{sampled_evenly(window_in_si(red, start, end), finest_step)};
  const std::size_t count = light.red.values.size();
  const Samples other = sampled_evenly(window_in_si(infrared, start, end), finest_step);
  light.infrared = light.red;
  for (std::size_t i = 0; i < count; ++i) {
    light.infrared.values[i] = other.at(light.red.time(static_cast<double>(i)));
  }

  light.unusable.resize(count);
  const auto mark = [&](double from, double to) {
    const auto position = [&](double time, double margin) {
      return std::lround(std::clamp((time - start) / light.red.step + margin, 0.0, static_cast<double>(count)));
    };
    std::fill(light.unusable.begin() + position(from, 0), light.unusable.begin() + position(to, 1), true);
  };
  for (const Waveform* wave : {&red, &infrared}) {
    for_gaps(*wave, mark);
    for_clipped(*wave, mark);
  }
  return light;
}

void require_resolution(const Waveform& wave, const char* colour) {
  constexpr std::size_t least_levels = 6;  // fewer quantisation levels cannot resolve a pulse
  std::set<double> levels;
  for (std::size_t i = 0; i < wave.values.size() && levels.size() < least_levels; ++i) {
    levels.insert(wave.values[i]);
  }
  if (levels.size() == 1) throw NoReading(fmt::format("the {} wave is level", colour));
  if (levels.size() < least_levels) {
    throw NoReading(fmt::format("the {} wave spans too few steps of its converter", colour));
  }
}

LightPair light_between(const Waveform& red, const Waveform& infrared, double start, double end) {
  constexpr std::size_t least_samples = 12;  // 1.5 s at the lowest sampling rate
  const Waveform red_part = part_of(red, start, end);
  const Waveform infrared_part = part_of(infrared, start, end);
  if (std::min(red_part.times.size(), infrared_part.times.size()) < least_samples) {
    throw NoReading("samples are missing");
  }
  require_resolution(red_part, "red");
  require_resolution(infrared_part, "infrared");
  return without_disturbances(sampled_between(red_part, infrared_part, start, end));
}

void draw(const LightPair& light, double from, double to, LightWindows& windows) {
  for (const auto& [wave, series] :
       {std::pair{&light.red, &windows.red}, std::pair{&light.infrared, &windows.infrared}}) {
    const Samples pulse = in_pulse_band(*wave);
    for (std::size_t i = 0; i < pulse.values.size(); ++i) {
      const double time = pulse.time(static_cast<double>(i));
      if (time >= from && time < to) series->add(time, light.unusable[i] ? std::nan("") : pulse.values[i]);
    }
  }
}

// A short record has only one window, and a movement may spoil just one end of it. So try its first and its last
// two thirds.
void try_either_end(const Waveform& red, const Waveform& infrared, double start, double end,
                    LightWindows& windows) {
  const double third = (end - start) / 3;
  for (const double from : {start, start + third}) {
    try {
      const double to = std::min(from + 2 * third, end);
      windows.read = {{from, to, pulse_in(light_between(red, infrared, from, to))}};
      windows.read[0].pulse.is_confident = false;
      windows.refusals.clear();
      return;
    } catch (const NoReading&) {
      continue;
    }
  }
}

}  // namespace

std::vector<double> LightWindows::all(double LightPulse::*field) const {
  std::vector<double> values(read.size());
  std::ranges::transform(read, values.begin(), field, &LightWindow::pulse);
  return values;
}

const std::string& LightWindows::commonest_refusal() const {
  return std::ranges::max_element(refusals, {}, [](const auto& entry) { return entry.second; })->first;
}

LightWindows read_windows(const Waveform& red, const Waveform& infrared, double start, double end,
                          bool wants_plot) {
  constexpr double longest_step = 0.13;  // s: eight samples a second, with a margin
  if (std::max(median_step(red), median_step(infrared)) > longest_step) {
    throw NoReading("it needs eight samples a second that show light");
  }
  const double length = end - start < 1.25 * window_length ? end - start : window_length;
  const double hops = std::ceil(2 * (end - start - length) / length);
  if (hops > static_cast<double>(red.times.size())) throw NoReading("the record is almost all gaps");
  const double hop = hops > 0 ? (end - start - length) / hops : 0;
  LightWindows windows{static_cast<std::size_t>(hops) + 1};
  for (std::size_t i = 0; i < windows.count; ++i) {
    const double from = start + static_cast<double>(i) * hop;
    const double to = std::min(from + length, end);
    try {
      const LightPair light = light_between(red, infrared, from, to);
      const double shared = (length - hop) / 2;
      if (wants_plot) {
        draw(light, i == 0 ? from : from + shared, i + 1 == windows.count ? to : to - shared, windows);
      }
      windows.read.push_back({from, to, pulse_in(light)});
    } catch (const NoReading& reason) {
      ++windows.refusals[reason.what()];
    }
  }
  const auto is_doubtful = [](const LightWindow& window) { return !window.pulse.is_confident; };
  const auto doubtful = std::ranges::count_if(windows.read, is_doubtful);
  if (doubtful > 0 && 2 * doubtful <= std::ssize(windows.read)) {
    windows.refusals["the pulse is disturbed"] = std::erase_if(windows.read, is_doubtful);
  }
  if (windows.count == 1 && windows.read.empty()) try_either_end(red, infrared, start, end, windows);
  return windows;
}

}  // namespace sensim
