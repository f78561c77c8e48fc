#include "signals/dsp/agreement.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "signals/dsp/spectrum.hpp"
#include "signals/dsp/statistics.hpp"
#include "signals/measures/measure.hpp"

namespace sensim {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

// Sums over the pairs (m, r) of model and recording.
struct Moments {
  double count = 0;
  double m = 0;
  double r = 0;
  double mm = 0;
  double rr = 0;
  double mr = 0;

  void add(double model, double recorded) {
    *this = {
        count + 1, m + model, r + recorded, mm + model * model, rr + recorded * recorded, mr + model * recorded};
  }

  // With `any_gain` this is Pearson's correlation. Otherwise the covariance is divided by the mean of the two
  // variances, so that a difference in scale lowers it. An offset affects neither.
  double correlation(bool any_gain) const {
    const double model = mm - m * m / count;
    const double recorded = rr - r * r / count;
    const double scale = any_gain ? std::sqrt(model) * std::sqrt(recorded) : (model + recorded) / 2;
    return scale > 0 ? (mr - m * r / count) / scale : -1;
  }
};

std::vector<double> centred(std::vector<double> values) {
  const double mean = mean_of(values);
  for (double& value : values) value -= mean;
  return values;
}

// Returns the lag of the best correlation, in whole samples.
std::ptrdiff_t coarse_lag(const std::vector<double>& model, const std::vector<double>& recorded, bool any_gain) {
  // Correlations this close count as equal, as they are at whole periods of a periodic wave.
  constexpr double tolerance = 0.02;
  const std::ptrdiff_t count = std::ssize(model);
  const std::ptrdiff_t reach = count / 3;
  const std::vector<double> products = cross_correlation(recorded, model);
  std::vector<Moments> running(1);
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    running.emplace_back(Moments(running.back())).add(model[i], recorded[i]);
  }
  std::vector<double> correlation;
  for (std::ptrdiff_t lag = -reach; lag <= reach; ++lag) {
    const std::ptrdiff_t length = count - std::abs(lag);
    const std::ptrdiff_t m = std::max<std::ptrdiff_t>(-lag, 0);
    const std::ptrdiff_t r = std::max<std::ptrdiff_t>(lag, 0);
    correlation.push_back(Moments{static_cast<double>(length), running[m + length].m - running[m].m,
                                  running[r + length].r - running[r].r, running[m + length].mm - running[m].mm,
                                  running[r + length].rr - running[r].rr, products[count - 1 + lag]}
                              .correlation(any_gain));
  }
  // Among the runs of lags that correlate nearly as well as the best, take the one nearest zero, and then its
  // maximum.
  const double best = std::ranges::max(correlation);
  const auto is_good = [&](double each) { return each >= best - tolerance; };
  auto nearest = correlation.begin() + reach;
  for (std::ptrdiff_t away = 1; !is_good(*nearest); ++away) {
    const auto later = correlation.begin() + reach + away;
    nearest = is_good(*later) ? later : later - 2 * away;
  }
  const auto first = std::find_if_not(std::make_reverse_iterator(nearest), correlation.rend(), is_good).base();
  return std::max_element(first, std::find_if_not(nearest, correlation.end(), is_good)) - correlation.begin() -
         reach;
}

}  // namespace

std::pair<Waveform, Waveform> at_same_times(const Waveform& wave, const Waveform& other) {
  const double from = std::max(wave.times.front(), other.times.front());
  const double to = std::min(wave.times.back(), other.times.back());
  if (!(from < to)) throw NoReading("the two waves have no time in common");
  std::pair<Waveform, Waveform> both{window_in_si(wave, from, to), {other.name, si_unit(other.unit.dimension)}};
  both.second.times = both.first.times;
  for (const double time : both.first.times) both.second.values.push_back(other.unit.to_si(other.at(time)));
  return both;
}

ErrorStatistics error_statistics(const std::vector<double>& model, const std::vector<double>& recorded) {
  std::vector<double> errors(model.size());
  std::ranges::transform(model, recorded, errors.begin(), std::minus{});
  const double mean = mean_of(errors);
  const double spread = standard_deviation(errors);
  const double own_spread = standard_deviation(recorded);
  const auto [least, most] = std::ranges::minmax(errors);
  return {std::hypot(mean, spread), std::max(-least, most), mean,
          is_flat(recorded) ? no_value : 1 - std::pow(spread / own_spread, 2)};
}

Calibration calibrate(const std::vector<double>& model, const std::vector<double>& recorded, bool gain,
                      bool offset) {
  const double model_mean = offset ? mean_of(model) : 0;
  const double recorded_mean = offset ? mean_of(recorded) : 0;
  Moments moments;
  for (std::size_t i = 0; i < model.size(); ++i) moments.add(model[i] - model_mean, recorded[i] - recorded_mean);
  const double slope = gain && moments.mm > 0 ? moments.mr / moments.mm : 1;
  return {slope, recorded_mean - slope * model_mean};
}

double lag_of(const Waveform& model, const Waveform& recorded, bool any_gain) {
  const std::vector<double>& times = recorded.times;
  const std::size_t count = std::min<std::size_t>(times.size(), 1U << 18U);
  if (count < 4 || times.front() == times.back() || is_flat(model.values) || is_flat(recorded.values)) {
    return no_value;
  }
  const double step = (times.back() - times.front()) / static_cast<double>(count - 1);
  const double coarse = step * static_cast<double>(coarse_lag(centred(resampled(model, count)),
                                                              centred(resampled(recorded, count)), any_gain));

  const double model_mean = mean_of(model.values);
  const double recorded_mean = mean_of(recorded.values);
  const auto correlation = [&](double lag) {
    Moments moments;
    for (std::size_t i = 0; i < times.size(); i += 1 + times.size() / (2 * count)) {
      // Use the same samples at every trial lag, so that the correlations are comparable.
      if (times[i] - coarse - step < times.front() || times[i] - coarse + step > times.back()) continue;
      moments.add(model.at(times[i] - lag) - model_mean, recorded.values[i] - recorded_mean);
    }
    return moments.correlation(any_gain);
  };
  // Refine to a fraction of a sample, by bisection on the sign of the correlation's slope.
  double low = coarse - step;
  double high = coarse + step;
  for (int round = 0; round < 20; ++round) {
    const double middle = (low + high) / 2;
    const double delta = (high - low) / 100;
    (correlation(middle - delta) > correlation(middle + delta) ? high : low) = middle;
  }
  return std::round((low + high) / (2e-5 * step)) * 1e-5 * step;
}

}  // namespace sensim
