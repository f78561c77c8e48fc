#include <algorithm>
#include <array>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/measures.hpp"
#include "signals/measures/pulse.hpp"

namespace sensim {
namespace {

constexpr double contour_step = 0.001;    // s
constexpr double lead = 0.1;              // the fraction of a beat that is shown before its foot
constexpr double broadest_bend = 0.055;   // s, at half prominence; a broader peak of curvature is doubtful
constexpr double earliest_return = 0.06;  // s; a reflection is unlikely to return sooner

// The ensemble-averaged beat. Time is zero at the foot, and the pulse points up.
struct Average {
  Samples beat;
  Samples noise;  // half the difference between the averages of the odd and the even beats
  double period;
  double count;
};

// Beats are aligned at their feet and not stretched, since the length of systole hardly follows the interval. Those
// of unusual length are left out. The average extends beyond what is shown, to keep the filters' edge effects out
// of view.
Average average_of(const Waveform& wave, const Beats& found) {
  constexpr double period_tolerance = 0.15;
  std::vector<Beat> beats;
  // The average starts before the foot, so the previous beat must be free of artefacts too.
  for (std::size_t i = 0; i < found.all.size(); ++i) {
    if (found.all[i].accepted() && (i == 0 || found.all[i - 1].accepted())) beats.push_back(found.all[i]);
  }
  if (beats.empty()) beats = found.accepted();
  std::ranges::sort(beats, {}, &Beat::duration);
  const double period = beats[beats.size() / 2].duration();
  std::erase_if(beats, [&](const Beat& beat) { return std::abs(beat.duration() / period - 1) > period_tolerance; });
  std::ranges::sort(beats, {}, &Beat::start);

  const double margin = std::round(2 * lead * period / contour_step) * contour_step;
  const auto size = static_cast<std::size_t>((period + margin) / contour_step) + 1;
  std::array<std::vector<double>, 2> sums{std::vector<double>(size), std::vector<double>(size)};
  for (std::size_t k = 0; k < beats.size(); ++k) {
    const Beat& beat = beats[k];
    const auto first = std::ranges::lower_bound(wave.times, beat.start - margin - 0.1) - wave.times.begin();
    const auto end = std::ranges::upper_bound(wave.times, beat.start + period + 0.1) - wave.times.begin();
    const Samples part = sampled_smoothly({"",
                                           {},
                                           {wave.times.begin() + first, wave.times.begin() + end},
                                           {wave.values.begin() + first, wave.values.begin() + end}},
                                          contour_step);
    // A short beat is padded with its last level, or its next upstroke would enter the average.
    for (std::size_t i = 0; i < size; ++i) {
      sums.at(k % 2)[i] += part.at(std::min(beat.start - margin + static_cast<double>(i) * contour_step, beat.end));
    }
  }
  const auto count = static_cast<double>(beats.size());
  const double odd = std::floor(count / 2);
  Average average{{-margin, contour_step}, {-margin, contour_step}, period, count};
  for (std::size_t i = 0; i < size; ++i) {
    average.beat.values.push_back((found.falling ? -1 : 1) * (sums[0][i] + sums[1][i]) / count);
    average.noise.values.push_back(odd > 0 ? (sums[0][i] / (count - odd) - sums[1][i] / odd) / 2 : 0);
  }
  return average;
}

std::vector<double> curvature_of(const std::vector<double>& y) {
  std::vector<double> curvature(y.size());
  for (std::size_t i = 1; i + 1 < y.size(); ++i) curvature[i] = y[i - 1] - 2 * y[i] + y[i + 1];
  return curvature;
}

// The averaged beat, smoothed until its second derivative stands clear of the noise.
struct Contour {
  Samples beat;
  std::vector<double> curvature;
  double least_bend = 0;  // the prominence that a peak of curvature needs to stand out from the noise
};

Contour contour_of(const Average& average, double corner) {
  // As fractions of the greatest curvature: the least prominence that ever counts, and the noise at which smoothing
  // stops. More smoothing would blur the features.
  constexpr double least_prominence = 0.03;
  constexpr double tolerable_noise = 0.08;
  const double lowest = std::max(8 / average.period, 8.0);
  for (corner = std::max(corner, lowest);; corner *= 0.85) {
    Contour contour{low_passed(average.beat, corner)};
    contour.curvature = curvature_of(contour.beat.values);
    const std::vector<double> noise = curvature_of(low_passed(average.noise, corner).values);
    const auto systole = std::span(noise).first(contour.beat.nearest(0.7 * average.period));
    const double sharpest = *std::ranges::max_element(std::span(contour.curvature).first(systole.size()));
    const double noise_floor = 4 * robust_deviation({systole.begin(), systole.end()});
    contour.least_bend = std::max(noise_floor, least_prominence * sharpest);
    if (noise_floor < tolerable_noise * sharpest || corner * 0.85 < lowest) return contour;
  }
}

// A peak of the second derivative. Its prominence is its height above the higher of the valleys beside it.
struct CurvaturePeak {
  std::size_t position;
  double prominence;
};

std::vector<CurvaturePeak> curvature_peaks_of(const Contour& contour, std::size_t from, std::size_t to) {
  const std::vector<double>& c = contour.curvature;
  std::vector<CurvaturePeak> bends;
  for (std::size_t i = std::max<std::size_t>(from, 1); i < to; ++i) {
    if (c[i] <= c[i - 1] || c[i] < c[i + 1]) continue;
    double left = c[i];
    double right = c[i];
    for (std::size_t j = i; j > 0 && c[j] <= c[i]; --j) left = std::min(left, c[j]);
    for (std::size_t j = i; j < c.size() && c[j] <= c[i]; ++j) right = std::min(right, c[j]);
    const double prominence = c[i] - std::max(left, right);
    if (prominence > contour.least_bend) bends.push_back({i, prominence});
  }
  return bends;
}

std::size_t highest_in(const std::vector<double>& y, std::size_t from, std::size_t to) {
  return std::max_element(&y[from], &y[to] + 1) - y.data();
}

// The dicrotic notch is the greatest peak of curvature in the time when ejection can end, or the local minimum of
// the wave if there is one at that peak.
std::optional<std::size_t> notch_of(const Contour& contour, std::size_t peak, double period) {
  const std::vector<double>& y = contour.beat.values;
  const std::vector<double>& c = contour.curvature;
  const std::vector<CurvaturePeak> bends =
      curvature_peaks_of(contour, std::max(peak, contour.beat.nearest(std::min(0.22, 0.28 * period))),
                         contour.beat.nearest(std::clamp(0.5, 0.5 * period, 0.7 * period)));
  if (bends.empty()) return std::nullopt;
  const std::size_t bend =
      std::ranges::max(bends, {}, [&](const CurvaturePeak& each) { return c[each.position]; }).position;
  if (c[bend] <= 0) return std::nullopt;
  std::size_t low = bend;
  while (low + 2 < y.size() && c[low] > 0 && y[low + 1] < y[low]) ++low;
  while (c[low] > 0 && y[low - 1] < y[low]) --low;
  // A wave that merely levels out has no notch.
  const std::size_t end = contour.beat.nearest(0.85 * period);
  if (low >= end || *std::min_element(&c[bend], &c[end]) > -contour.least_bend / 4) return std::nullopt;
  return c[low] > 0 ? low : bend;
}

// Returns true if a peak of curvature is positive, is narrow, and has no rival.
bool is_distinct(const Contour& contour, const CurvaturePeak& bend, const std::vector<CurvaturePeak>& all) {
  // A rival has these fractions of the peak's prominence. An earlier one needs less, as a first reflection may be
  // weaker than a second.
  constexpr double earlier_rival = 0.4;
  constexpr double later_rival = 0.7;
  const std::vector<double>& c = contour.curvature;
  const auto is_bent = [&](std::size_t i) { return c[i] > c[bend.position] - bend.prominence / 2; };
  std::size_t left = bend.position;
  std::size_t right = bend.position;
  while (left > 0 && is_bent(left)) --left;
  while (right + 1 < c.size() && is_bent(right)) ++right;
  const auto is_rival = [&](const CurvaturePeak& other) {
    return other.position != bend.position &&
           other.prominence > (other.position < bend.position ? earlier_rival : later_rival) * bend.prominence;
  };
  return c[bend.position] > 0 && right - left <= contour.beat.steps_in(broadest_bend) &&
         std::ranges::none_of(all, is_rival);
}

struct Reflection {
  std::size_t bend;
  std::size_t first;  // the two systolic shoulders or peaks
  std::size_t second;
  bool is_doubtful;  // the peak of curvature is not distinct, or lies where no reflection is likely
};

// The reflected wave bends the contour upwards during systole. Smoothing widens that bend, but leaves its
// middle in place. `sharp` is the beat with less smoothing.
std::optional<Reflection> reflection_of(const Contour& contour, const std::vector<double>& sharp, std::size_t peak,
                                        std::size_t notch) {
  // As fractions of the time to the notch: where the search ends, and after which a result is doubtful.
  constexpr double search_end = 0.85;
  constexpr double late_return = 0.7;
  const std::vector<double>& y = contour.beat.values;
  const std::vector<double>& c = contour.curvature;
  std::size_t end = notch;
  std::size_t from = contour.beat.nearest(0);
  const double lowest = std::lerp(y[from], y[peak], 0.1);
  while (from < peak && (c[from] > 0 || y[from] < lowest)) ++from;
  while (end > peak && c[end] > 0) --end;
  // The end of ejection also bends the contour, so the search stops short of the notch.
  const auto part_of_systole = [&](double fraction) {
    return contour.beat.nearest(fraction * contour.beat.time(static_cast<double>(notch)));
  };
  const std::vector<CurvaturePeak> bends =
      curvature_peaks_of(contour, from, std::min(end, std::max(peak, part_of_systole(search_end))));
  if (bends.empty()) return std::nullopt;
  const CurvaturePeak chosen = std::ranges::max(bends, {}, &CurvaturePeak::prominence);
  const std::size_t bend = chosen.position;
  const bool is_doubtful = !is_distinct(contour, chosen, bends) || bend < contour.beat.nearest(earliest_return) ||
                           (bend > peak && bend > part_of_systole(late_return));
  if (bend < peak) {
    // The first shoulder is where the wave rises least on its way into the bend, unless it peaks before that.
    std::size_t flattest = bend;
    const auto slope = [&](std::size_t i) { return sharp[i + 1] - sharp[i - 1]; };
    for (std::size_t i = bend; i > from && c[i] > 0; --i) {
      if (slope(i) < slope(flattest)) flattest = i;
    }
    return Reflection{bend, highest_in(sharp, from, flattest), peak, is_doubtful};
  }
  std::size_t shoulder = bend;
  while (shoulder < end && c[shoulder] > 0) ++shoulder;
  return Reflection{bend, peak, highest_in(y, shoulder, end), is_doubtful};
}

void compute_pulse_contour(const MeasureInput& input, Measured& measured) {
  const auto cycles = single_cycle_repeated(input.waveforms.at("of"));
  if (cycles) measured.warnings.emplace_back("the wave is taken as one cycle of a periodic pulse");
  const Waveform& wave = cycles ? *cycles : input.waveforms.at("of");
  const Beats found = beats_of(wave, input, measured);
  if (input.wants_details) measured.panels = {beats_panel(wave, found, {"pulse", like_of})};
  require_a_pulse(found, "of");

  const Average average = average_of(wave, found);
  const double period = average.period;
  const Contour contour =
      contour_of(average, std::min({std::max(30.0, 25 / period), 0.3 / median_step(wave), 2 * found.corner}));
  const Samples& smooth = contour.beat;
  const Samples shown = low_passed(average.beat, found.corner * std::sqrt(average.count));
  const std::vector<double>& y = shown.values;
  const std::size_t first = shown.nearest(-lead * period);
  const std::size_t last = shown.nearest((1 - lead) * period);
  const std::size_t foot = shown.nearest(0);
  const std::size_t peak = highest_in(y, foot, last);
  const double trough = *std::min_element(y.data(), &y[foot] + 1);
  const std::size_t smooth_peak = highest_in(smooth.values, foot, last);
  const auto notch = notch_of(contour, smooth_peak, period);
  const auto reflection = reflection_of(
      contour, y, smooth_peak, notch.value_or(std::max(smooth_peak, smooth.nearest(std::min(0.3, 0.4 * period)))));

  const double sign = found.falling ? -1 : 1;
  const auto time = [&](std::size_t position) { return shown.time(static_cast<double>(position)); };
  measured.values = {sign * y[peak],
                     sign * trough,
                     time(peak),
                     notch ? sign * y[*notch] : NAN,
                     notch ? time(*notch) : NAN,
                     reflection ? (y[reflection->second] - y[reflection->first]) / (y[peak] - trough) : NAN,
                     reflection ? time(reflection->bend) : NAN,
                     cycles ? 1 : average.count};
  if (!notch) measured.warnings.emplace_back("the averaged beat has no dicrotic notch");
  if (!reflection) {
    measured.warnings.emplace_back(
        "the averaged beat has no shoulder in systole, so no reflected wave can be told from the first");
  }
  if (reflection && reflection->is_doubtful) {
    measured.warnings.emplace_back(
        "the shoulder in systole is faint, broad, very early or late, or one of several, so the augmentation index "
        "and return time are doubtful");
  }
  if (!input.wants_details) return;

  Series curve{"averaged beat"};
  for (std::size_t i = first; i <= last; ++i) curve.add(time(i), sign * y[i]);
  measured.table = {{{"t", "s"}, curve.x}, {{"beat", like_of}, curve.y}};
  MeasurePanel panel{{"time from the foot", "s"}, {"pulse", like_of}, {curve}};
  const auto mark = [&](const char* name, std::size_t position, double level) {
    panel.series.push_back({name, {time(position)}, {sign * level}, Series::Style::points});
  };
  mark("foot", foot, trough);
  if (reflection) mark("return", reflection->bend, y[reflection->bend]);
  mark("peak", peak, y[peak]);
  if (notch) mark("notch", *notch, y[*notch]);
  measured.panels = {panel};
}

}  // namespace

MeasureType pulse_contour_measure() {
  return {"pulse_contour",
          "The averaged beat, with its peak, its notch and the return of the reflected wave, timed from its foot.",
          {{"of", MeasureKey::Kind::waveform, "a pulse wave"}, upstroke_key()},
          {{"systolic", like_of},
           {"diastolic", like_of},
           {"peak_time", "ms"},
           {"notch", like_of},
           {"notch_time", "ms"},
           {"augmentation_index", "%"},
           {"return_time", "ms"},
           {"count"}},
          compute_pulse_contour,
          true};
}

}  // namespace sensim
