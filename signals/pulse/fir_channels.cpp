#include "signals/pulse/fir_channels.hpp"

#include <Eigen/Core>
#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr Index most_rows = 2000;
constexpr std::size_t highest_automatic_order = 127;

double sum_of(const std::vector<double>& values) { return std::reduce(values.begin(), values.end()); }

// The R factor of the QR decomposition of a data matrix, whose rows hold the last few samples of each wave,
// interleaved and with the column means removed. A leading block of R serves every smaller number of taps.
class LagMatrix {
 public:
  LagMatrix(std::span<const Samples> waves, Index taps) {
    const Index positions = std::ssize(waves[0].values) - taps + 1;
    rows_ = std::min(positions, std::max(most_rows, 8 * taps));
    MatrixXd lags(rows_, taps * std::ssize(waves));
    for (Index row = 0; row < rows_; ++row) {
      // The golden ratio spreads the rows over a long wave without keeping step with its beats.
      const double fraction = std::fmod(static_cast<double>(row) * std::numbers::phi, 1);
      const Index last =
          taps - 1 + (rows_ == positions ? row : static_cast<Index>(fraction * static_cast<double>(positions)));
      for (Index i = 0; i < lags.cols(); ++i) {
        lags(row, i) = waves[i % std::ssize(waves)].values[last - i / std::ssize(waves)];
      }
    }
    rounding_ = 1e-12 * lags.cwiseAbs().maxCoeff();
    means_ = lags.colwise().mean();
    lags = (lags.rowwise() - means_.transpose()) / std::sqrt(static_cast<double>(rows_));
    r_factor_ = Eigen::HouseholderQR<MatrixXd>(lags).matrixQR().topRows(lags.cols());
    for (double& pivot : r_factor_.diagonal()) pivot = std::copysign(std::max(std::abs(pivot), rounding_), pivot);
  }

  struct NullVector {
    VectorXd direction;
    double noise;
    double mean;
  };

  // Returns the least singular vector of the first columns, by inverse iteration. The noise estimate is corrected
  // for the least singular value of pure noise lying below its RMS (Marchenko and Pastur).
  NullVector null_vector(Index columns) const {
    const auto block = r_factor_.topLeftCorner(columns, columns).triangularView<Eigen::Upper>();
    VectorXd direction = VectorXd::LinSpaced(columns, 1, static_cast<double>(columns)).array().square().sin();
    for (int i = 0; i < 40; ++i) {
      direction = block.transpose().solve(direction).normalized();
      direction = block.solve(direction).normalized();
    }
    const double shortfall = 1 - std::sqrt(static_cast<double>(columns) / static_cast<double>(rows_));
    return {direction, std::max((block * direction).norm() / shortfall, rounding_),
            means_.head(columns).dot(direction)};
  }

 private:
  Index rows_;
  double rounding_;
  VectorXd means_;
  MatrixXd r_factor_;
};

FirChannels channels_from(const LagMatrix::NullVector& relation) {
  FirChannels channels{.misfit = relation.noise};
  for (Index i = 0; i < relation.direction.size(); i += 2) {
    channels.taps[0].push_back(-relation.direction[i + 1]);
    channels.taps[1].push_back(relation.direction[i]);
  }
  const double gain = sum_of(channels.taps[0]);
  for (std::vector<double>& taps : channels.taps) {
    for (double& tap : taps) tap /= gain;
  }
  channels.offset = -relation.mean / gain;
  return channels;
}

// Returns sum(|h|)/|sum(h)| for the worse filter. It is 1 if no taps cancel.
double cancelling_of(const FirChannels& channels) {
  double worst = 0;
  for (const std::vector<double>& taps : channels.taps) {
    double size = 0;
    for (const double tap : taps) size += std::abs(tap);
    if (!std::isfinite(size)) return HUGE_VAL;
    worst = std::max(worst, size / std::abs(sum_of(taps)));
  }
  return worst;
}

// Returns the number of samples after which a wave repeats exactly, or `longest` if it does not do so sooner.
std::size_t exact_period_of(const std::vector<double>& values, std::size_t longest) {
  const double rounding = 1e-9 * standard_deviation(values);
  for (std::size_t shift = 1; shift < std::min(longest, values.size() / 2); ++shift) {
    const auto later = std::span(values).subspan(shift);
    if (std::equal(later.begin(), later.end(), values.begin(),
                   [&](double a, double b) { return std::abs(a - b) < rounding; })) {
      return shift;
    }
  }
  return longest;
}

// The regularised normal equations for the input behind `count` samples of each wave, with a banded Cholesky
// factorisation. The unknowns start `order` samples before the waves.
class Deconvolution {
 public:
  Deconvolution(const FirChannels& channels, Index count, double smoothing)
      : channels_(channels),
        order_(static_cast<Index>(channels.order())),
        count_(count),
        band_(MatrixXd::Zero(std::max<Index>(order_, 1) + 1, count + order_)) {
    const Index size = band_.cols();
    for (const std::vector<double>& taps : channels.taps) {
      const VectorXd row = Eigen::Map<const VectorXd>(taps.data(), order_ + 1).reverse();
      for (Index n = 0; n < count; ++n) {
        for (Index k = 0; k <= order_; ++k) {
          band_.col(n + k).head(order_ + 1 - k) += row[k] * row.tail(order_ + 1 - k);
        }
      }
    }
    for (Index n = 0; n + 1 < size; ++n) {
      band_.row(0).segment(n, 2).array() += smoothing;
      band_(1, n) -= smoothing;
    }
    for (Index n = 0; n < size; ++n) {
      band_.col(n) /= std::sqrt(band_(0, n));
      for (Index k = 1; k < reach(n); ++k) {
        band_.col(n + k).head(reach(n) - k) -= band_(k, n) * band_.col(n).segment(k, reach(n) - k);
      }
    }
  }

  // Returns `count` samples of the input, from the index `first` on.
  VectorXd solve(const SamplePair& waves, Index first) const {
    const double level = waves[0].values[first];
    VectorXd x = VectorXd::Zero(band_.cols());
    for (std::size_t wave = 0; wave < 2; ++wave) {
      const std::vector<double>& taps = channels_.taps.at(wave);
      const VectorXd row = Eigen::Map<const VectorXd>(taps.data(), order_ + 1).reverse();
      const double rest = level * row.sum() + (wave == 1 ? channels_.offset : 0);
      for (Index n = 0; n < count_; ++n) {
        x.segment(n, order_ + 1) += (waves.at(wave).values[first + n] - rest) * row;
      }
    }
    for (Index n = 0; n < x.size(); ++n) {
      x[n] /= band_(0, n);
      x.segment(n + 1, reach(n) - 1) -= x[n] * band_.col(n).segment(1, reach(n) - 1);
    }
    for (Index n = x.size() - 1; n >= 0; --n) {
      x[n] = (x[n] - band_.col(n).segment(1, reach(n) - 1).dot(x.segment(n + 1, reach(n) - 1))) / band_(0, n);
    }
    return x.tail(count_).array() + level;
  }

 private:
  Index reach(Index column) const { return std::min(band_.rows(), band_.cols() - column); }

  const FirChannels& channels_;
  Index order_;
  Index count_;
  MatrixXd band_;  // each column from the diagonal down
};

}  // namespace

std::size_t highest_order(const SamplePair& waves) {
  return std::clamp<std::size_t>(waves[0].values.size() / 6, 1, 401) - 1;
}

std::optional<FirChannels> identify_fir(const SamplePair& waves, std::optional<std::size_t> order) {
  constexpr std::size_t ahead = 3;
  // These limits are empirical: looser ones accept filters that fit only noise, and tighter ones miss real filters.
  // The first two bound `cancelling_of`, and the others are ratios of misfits.
  constexpr double physiological_cancelling = 2;
  constexpr double most_cancelling = 50;
  constexpr double plateau = 2;      // a few more taps gain less than this
  constexpr double sudden_drop = 8;  // the last tap gained more than this
  constexpr double equal_fit = 1.5;  // misfits within this factor count as equal
  // The gain over one wave alone that makes a clean physiological fit certain, and that for any other.
  constexpr double clean_evidence = 4;
  constexpr double noisy_evidence = 30;
  const std::size_t last = order.value_or(std::min(highest_order(waves), highest_automatic_order));
  const auto most = static_cast<Index>(std::min(last + ahead, highest_order(waves))) + 1;
  const LagMatrix both(waves, most);
  const LagMatrix first({waves.data(), 1}, 2 * most);
  const LagMatrix second({&waves[1], 1}, 2 * most);
  const double clean = roundoff_fraction * standard_deviation(waves[0].values);
  std::vector<FirChannels> tried;
  for (Index taps = 1; taps <= most; ++taps) tried.push_back(channels_from(both.null_vector(2 * taps)));

  // The round-off error of an exactly periodic wave has few distinct values, which long filters can overfit.
  const std::size_t too_long = exact_period_of(waves[0].values, 4 * tried.size()) / 4;

  // Any order above the true one fits as well, with an arbitrary common factor in both filters.
  std::optional<FirChannels> likeliest;
  bool is_at_rounding = false;
  for (std::size_t i = 0; i <= last; ++i) {
    FirChannels& channels = tried[i];
    const double cancelling = cancelling_of(channels);
    channels.is_physiological = cancelling < physiological_cancelling;
    const bool suffices = channels.misfit < plateau * tried[std::min(i + ahead, tried.size() - 1)].misfit;
    const bool is_clean = channels.misfit < clean;
    const bool is_sudden = i > 0 && sudden_drop * channels.misfit < tried[i - 1].misfit;
    const bool is_short = i < too_long;
    const bool is_credible = channels.is_physiological
                                 ? is_short || (is_sudden && 2 * i < 3 * too_long)
                                 : is_short && is_sudden && cancelling < most_cancelling && !is_at_rounding;
    if (suffices && is_credible) {
      // A smooth wave also nearly predicts itself from as many of its own samples, which says nothing of the
      // channels. The cross relation must fit much better than that.
      const auto columns = 2 * static_cast<Index>(i + 1);
      const double evidence =
          std::min(first.null_vector(columns).noise, second.null_vector(columns).noise) / channels.misfit;
      channels.is_certain =
          evidence > (is_clean && channels.is_physiological && !is_at_rounding ? clean_evidence : noisy_evidence);
      if (channels.is_certain) {
        FirChannels lowest = *std::ranges::find_if(
            tried, [&](const FirChannels& each) { return each.misfit < equal_fit * channels.misfit; });
        lowest.is_certain = true;
        return lowest;
      }
    }
    if (channels.is_physiological && !is_at_rounding && is_short &&
        (!likeliest || equal_fit * channels.misfit < likeliest->misfit)) {
      likeliest = channels;
    }
    is_at_rounding = is_at_rounding || (is_clean && suffices);
  }
  const bool lower_will_do = likeliest && likeliest->misfit < clean && is_at_rounding;
  return order && !lower_will_do && std::isfinite(tried[last].offset) ? tried[last] : likeliest;
}

Samples input_of(const FirChannels& channels, const SamplePair& waves) {
  const std::vector<double>& given = waves[0].values;
  const Index size = std::ssize(given);
  // Regularisation: where both filters have almost no gain, the input is taken to change about as fast as the first
  // wave.
  double changes = 0;
  for (Index i = 1; i < size; ++i) changes += std::pow(given[i] - given[i - 1], 2) / static_cast<double>(size);
  const double smoothing = std::max(0.1 * channels.misfit * channels.misfit / changes, 1e-11);

  // Overlapping blocks share one factorisation, and keep the memory small.
  const Index count = std::min<Index>(size, 4096 + 16 * static_cast<Index>(channels.order()));
  const Deconvolution deconvolution(channels, count, smoothing);
  Samples input{waves[0].start, waves[0].step};
  while (std::ssize(input.values) < size) {
    const Index done = std::ssize(input.values);
    const Index first = std::clamp<Index>(done - count / 4, 0, size - count);
    const VectorXd block = deconvolution.solve(waves, first);
    input.values.insert(input.values.end(), block.begin() + (done - first),
                        block.end() - (first + count < size ? count / 4 : 0));
  }
  return input;
}

}  // namespace sensim
