#include "signals/pulse/tube_channels.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <bit>
#include <complex>
#include <numbers>
#include <random>

#include "signals/dsp/spectrum.hpp"
#include "signals/dsp/statistics.hpp"

namespace sensim {
namespace {

using Complex = std::complex<double>;
using Tubes = std::array<Tube, 2>;
using std::numbers::pi;

constexpr std::size_t harmonics = 12;
using Residuals = Eigen::Matrix<double, 2 * harmonics, 1>;
// With errors of unknown variance in n harmonics, the likelihood is the sum of squares to the power -n. The model's
// error for a real artery lies in a few low harmonics, so only those count as independent. A misfit below 1 % of
// the pulse is noise, which lies in all of them.
constexpr double effective_harmonics = 4;
constexpr double noise_fraction = 0.01;

// Returns the inverse transfer function, from the distal wave to the proximal one. `advance` is exp(j omega
// transit).
Complex inverse_of(const Tube& tube, double omega, Complex advance) {
  const Complex load(1, omega * tube.time_constant);
  const Complex reflected(tube.reflection, tube.high_frequency_reflection * load.imag());
  const Complex below = load + reflected;
  return (load * advance + reflected * std::conj(advance)) * std::conj(below) / std::norm(below);
}

// Returns the inverse-variance weight of each wave in the input, taking a tube's error as proportional to its
// length.
std::array<double, 2> weights_of(const Tubes& tubes) {
  const double first = std::pow(tubes[0].transit, 2) + 1e-9;
  const double second = std::pow(tubes[1].transit, 2) + 1e-9;
  return {second / (first + second), first / (first + second)};
}

double transit_of(const Tubes& tubes) {
  const std::array weights = weights_of(tubes);
  return weights[0] * tubes[0].transit + weights[1] * tubes[1].transit;
}

// Returns the frequency responses from each wave to the input. All draws are shifted to the common `transit`, or
// their mean would be smeared in time.
std::array<Complex, 2> filters_of(const Tubes& tubes, double omega, double transit) {
  const std::array weights = weights_of(tubes);
  const double own = transit_of(tubes);
  std::array<Complex, 2> filters;
  for (std::size_t i = 0; i < 2; ++i) {
    filters.at(i) = std::polar(weights.at(i), omega * (transit - own)) *
                    inverse_of(tubes.at(i), omega, std::polar(1.0, omega * tubes.at(i).transit));
  }
  return filters;
}

double mean_transit(const std::vector<Tubes>& draws) {
  double sum = 0;
  for (const Tubes& tubes : draws) sum += transit_of(tubes);
  return sum / static_cast<double>(draws.size());
}

// The harmonics of both waves' averaged beats, scaled so that their squares sum to the variance.
struct Cycle {
  double omega = 0;
  std::array<std::array<Complex, 2>, harmonics> lines{};

  Residuals residuals(const Tubes& tubes) const {
    const std::array turns{std::polar(1.0, omega * tubes[0].transit), std::polar(1.0, omega * tubes[1].transit)};
    std::array advances = turns;
    Residuals all;
    Eigen::Index row = 0;
    double frequency = omega;
    for (const auto& [first, second] : lines) {
      const Complex a = inverse_of(tubes[0], frequency, advances[0]);
      const Complex b = inverse_of(tubes[1], frequency, advances[1]);
      const Complex residual = (a * first - b * second) / std::sqrt(std::norm(a) + std::norm(b));
      all[row++] = residual.real();
      all[row++] = residual.imag();
      advances = {advances[0] * turns[0], advances[1] * turns[1]};
      frequency += omega;
    }
    return all;
  }
};

// Returns the feet that have `reach` consecutive accepted beats on each side, and start a beat of about the usual
// length.
std::vector<double> feet_amid(const std::vector<Beat>& beats, std::size_t reach, double period) {
  constexpr double period_tolerance = 0.15;
  std::vector<double> feet;
  for (std::size_t i = 0, row = 1; i + 1 < beats.size(); ++i) {
    row = beats[i].end == beats[i + 1].start ? row + 1 : 1;
    if (row < 2 * reach) continue;
    const Beat& beat = beats[i + 2 - reach];
    if (std::abs(beat.duration() / period - 1) < period_tolerance) feet.push_back(beat.start);
  }
  return feet;
}

// Averaging both waves about the same instants preserves their cross relation, whatever the rhythm. A Hann window
// of several beats nearly preserves it, whereas cutting out one beat would separate it from its reflections.
Cycle cycle_of(const std::array<Samples, 2>& waves, const std::vector<Beat>& beats, double period, double delay) {
  std::size_t reach = 3;
  while (reach > 1 && feet_amid(beats, reach, period).size() < std::max<std::size_t>(beats.size() / 8, 1)) --reach;
  std::vector<double> feet = feet_amid(beats, reach, period);
  if (feet.empty()) feet = {beats[0].end};
  const double half = static_cast<double>(reach) * period;
  const std::size_t points = waves[0].steps_in(2 * half);
  const double scale = 2 * std::numbers::sqrt2 / static_cast<double>(points * feet.size());
  Cycle cycle{2 * pi / period};
  for (std::size_t wave = 0; wave < 2; ++wave) {
    for (std::size_t i = 0; i < points; ++i) {
      const double fraction = static_cast<double>(i) / static_cast<double>(points);
      const double time = (2 * fraction - 1) * half + (wave == 0 ? 0 : delay);
      double sum = 0;
      for (const double foot : feet) sum += waves.at(wave).at(foot + time);
      const Complex turn = std::polar(1.0, -cycle.omega * time);
      Complex term = scale * std::pow(std::sin(pi * fraction), 2) * sum;
      for (auto& line : cycle.lines) line.at(wave) += term *= turn;
    }
  }
  return cycle;
}

// The parameters as a point in the unit cube, over which the prior is uniform.
constexpr int unknowns = 8;
using Point = std::array<double, unknowns>;

// The prior. The nearer site is up to 0.15 s from the heart. Reflection moves a foot, so the difference of the
// transits may be 40 ms off the delay between the feet. Time constants reach 0.3 s, log-uniformly above 3 ms. A
// third of the loads are matched at high frequency; in the rest the two tubes reflect up to 0.6 there on average,
// and mostly alike.
Tubes tubes_at(const Point& point, double delay) {
  const double nearer = 0.15 * point[0];
  const double farther = std::abs(nearer + std::abs(delay) + 0.04 * (2 * point[1] - 1));
  const auto time_constant = [](double fraction) { return 0.003 * (std::pow(101, fraction) - 1); };
  Tubes tubes{
      {{nearer, 0.95 * point[2], time_constant(point[3])}, {farther, 0.95 * point[4], time_constant(point[5])}}};
  const double sharp = 0.6 * std::max(1.5 * point[6] - 0.5, 0.0);
  const double unevenness = std::pow(2 * point[7] - 1, 3);
  tubes[0].high_frequency_reflection = std::min(tubes[0].reflection, sharp * (1 + unevenness));
  tubes[1].high_frequency_reflection = std::min(tubes[1].reflection, sharp * (1 - unevenness));
  if (delay < 0) std::swap(tubes[0], tubes[1]);
  return tubes;
}

struct Particle {
  Point point;
  double log_misfit;
};

double least_log_misfit(const std::vector<Particle>& particles) {
  return std::ranges::min(particles, {}, &Particle::log_misfit).log_misfit;
}

// Sequential Monte Carlo with a tempered likelihood. Each stage resamples the particles and moves them by
// differential-evolution Metropolis steps. The seed is fixed, so a result repeats.
template <class LogMisfit>
std::vector<Particle> sampled_posterior(const LogMisfit& log_misfit) {
  constexpr std::size_t count = 512;
  constexpr int stages = 40;  // to temper up to `effective_harmonics`, and as many again up to all
  std::mt19937 generator(1);  // NOLINT(bugprone-random-generator-seed)
  const auto uniform = [&] { return (static_cast<double>(generator()) + 0.5) / 0x1p32; };
  std::vector<Particle> particles(count);
  for (Particle& particle : particles) {
    std::ranges::generate(particle.point, uniform);
    particle.log_misfit = log_misfit(particle.point);
  }
  double power = 0;
  for (int stage = 1; stage <= 2 * stages; ++stage) {
    if (stage == stages + 1 && least_log_misfit(particles) > 2 * std::log(noise_fraction)) break;
    const double rise = (stage <= stages ? effective_harmonics : harmonics - effective_harmonics) / stages;
    power += rise;
    std::vector<double> sums;
    double sum = 0;
    sums.reserve(count);
    for (const Particle& particle : particles) sums.push_back(sum += std::exp(-rise * particle.log_misfit));
    const std::vector<Particle> old = particles;
    const double offset = uniform();
    for (std::size_t i = 0; i < count; ++i) {
      particles[i] =
          old[std::ranges::lower_bound(sums, (static_cast<double>(i) + offset) / count * sum) - sums.begin()];
    }
    for (std::size_t move = 0; move < (stage == stages ? 40 : 6) * count; ++move) {
      Particle& particle = particles[move % count];
      const Point& from = particles[generator() % count].point;
      const Point& to = particles[generator() % count].point;
      const double stride = std::pow(0.05, uniform());
      Point point = particle.point;
      for (std::size_t i = 0; i < point.size(); ++i) {
        point.at(i) = 1 - std::abs(1 - std::abs(point.at(i) + stride * (to.at(i) - from.at(i))));
      }
      const double tried = log_misfit(point);
      if (std::log(uniform()) < power * (particle.log_misfit - tried)) particle = {point, tried};
    }
  }
  return particles;
}

// Returns the local minimum of the misfit near a point, by the Levenberg-Marquardt method within the cube.
Point local_minimum(Point point, const Cycle& cycle, double delay) {
  constexpr double perturbation = 1e-6;  // for the forward differences
  Residuals residuals = cycle.residuals(tubes_at(point, delay));
  double damping = 0.1;
  for (int step = 0; step < 80; ++step) {
    Eigen::Matrix<double, 2 * harmonics, unknowns> jacobian;
    for (int i = 0; i < unknowns; ++i) {
      Point perturbed = point;
      perturbed.at(i) += perturbation;
      jacobian.col(i) = (cycle.residuals(tubes_at(perturbed, delay)) - residuals) / perturbation;
    }
    Eigen::Matrix<double, unknowns, unknowns> normal = jacobian.transpose().lazyProduct(jacobian);
    normal.diagonal().array() += damping * normal.trace() / unknowns;
    const Eigen::Matrix<double, unknowns, 1> change =
        normal.llt().solve(jacobian.transpose().lazyProduct(residuals));
    Point next = point;
    for (int i = 0; i < unknowns; ++i) next.at(i) = std::clamp(point.at(i) - change[i], 0.0, 1.0);
    const Residuals tried = cycle.residuals(tubes_at(next, delay));
    const bool is_better = tried.squaredNorm() < residuals.squaredNorm();
    damping *= is_better ? 0.25 : 8;
    if (!is_better) continue;
    point = next;
    residuals = tried;
  }
  return point;
}

// An almost exact fit is a mode so narrow that the particles can miss it. If a multistart local search finds one,
// the points that converge to it replace the particles.
template <class LogMisfit>
std::vector<Particle> or_exact_fits(std::vector<Particle> particles, const LogMisfit& log_misfit,
                                    const Cycle& cycle, double delay) {
  // An exact fit has an RMS misfit this many times below both the noise level and the median particle's.
  constexpr double clearly_better = 3;
  constexpr double equal_fit = 1.5;  // RMS misfits within this factor count as equal
  std::mt19937 generator(1);         // NOLINT(bugprone-random-generator-seed)
  std::vector<Particle> ends(256);
  for (Particle& end : ends) {
    std::ranges::generate(end.point, [&] { return static_cast<double>(generator()) / 0x1p32; });
    end.point = local_minimum(end.point, cycle, delay);
    end.log_misfit = log_misfit(end.point);
  }
  const double best = least_log_misfit(ends);
  std::ranges::sort(particles, {}, &Particle::log_misfit);
  if (best > 2 * std::log(noise_fraction / clearly_better) ||
      best > particles[particles.size() / 2].log_misfit - 2 * std::log(clearly_better)) {
    return particles;
  }
  std::erase_if(ends, [&](const Particle& end) { return end.log_misfit > best + 2 * std::log(equal_fit); });
  return ends;
}

// Returns a sample of the wave, extended beyond its ends by repeating its first or last period.
double extended(const Samples& samples, std::ptrdiff_t position, double period) {
  const std::ptrdiff_t last = std::ssize(samples.values) - 1;
  if (position >= 0 && position <= last) return samples.values[position];
  const double end = samples.time(position < 0 ? 0 : static_cast<double>(last));
  const double inwards = position < 0 ? period : -period;
  return samples.at(end + inwards + std::fmod(samples.time(static_cast<double>(position)) - end, period)) +
         samples.at(end) - samples.at(end + inwards);
}

}  // namespace

TubeChannels identify_tubes(const std::array<Samples, 2>& waves, const std::vector<Beat>& beats, double period,
                            double delay) {
  const Cycle cycle = cycle_of(waves, beats, period, delay);
  double variance = 0;
  for (const auto& line : cycle.lines) variance += std::norm(line[0]);
  const auto log_misfit = [&](const Point& point) {
    return std::log(cycle.residuals(tubes_at(point, delay)).squaredNorm() / variance + 1e-14);
  };
  const std::vector<Particle> particles = or_exact_fits(sampled_posterior(log_misfit), log_misfit, cycle, delay);
  TubeChannels channels;
  for (std::size_t i = 0; i < particles.size(); i += 4) {
    channels.draws.push_back(tubes_at(particles[i].point, delay));
  }
  channels.misfit = std::sqrt(variance * std::exp(least_log_misfit(particles)));

  const double transit = mean_transit(channels.draws);
  const auto count = static_cast<double>(channels.draws.size());
  double omega = 0;
  double squares = 0;
  double steady = 0;
  for (const auto& [first, second] : cycle.lines) {
    omega += cycle.omega;
    Complex mean;
    for (const Tubes& tubes : channels.draws) {
      const std::array filters = filters_of(tubes, omega, transit);
      const Complex input = filters[0] * first + filters[1] * second;
      mean += input / count;
      squares += std::norm(input) / count;
    }
    steady += std::norm(mean);
  }
  std::vector<double> transits;
  transits.reserve(channels.draws.size());
  for (const Tubes& tubes : channels.draws) transits.push_back(transit_of(tubes));
  channels.time_spread = standard_deviation(transits);
  channels.pulse = std::sqrt(steady);
  channels.spread = std::sqrt(std::max(squares - steady, 0.0));
  return channels;
}

Samples input_of(const TubeChannels& channels, const std::array<Samples, 2>& waves, double period) {
  // Filter by overlap-save, keeping the middle half of each block. The impulse responses die away within the rest.
  const std::size_t size = std::bit_ceil(waves[0].steps_in(8));
  const double transit = mean_transit(channels.draws);
  std::vector<std::array<Complex, 2>> filters(size / 2 + 1);
  for (std::size_t k = 0; k < filters.size(); ++k) {
    // A delay between samples would ring unless the gain falls to zero at half the sampling rate.
    const double fraction = static_cast<double>(2 * k) / static_cast<double>(size);
    const double gain = std::pow(std::sin(pi / 2 * std::min(10 * (1 - fraction), 1.0)), 2) /
                        static_cast<double>(channels.draws.size());
    for (const Tubes& tubes : channels.draws) {
      const std::array each = filters_of(tubes, pi * fraction / waves[0].step, transit);
      filters[k] = {filters[k][0] + gain * each[0], filters[k][1] + gain * each[1]};
    }
  }
  Samples input{waves[0].start, waves[0].step};
  const std::size_t count = waves[0].values.size();
  const auto quarter = static_cast<std::ptrdiff_t>(size / 4);
  while (input.values.size() < count) {
    Dft sum(size);
    for (std::size_t wave = 0; wave < 2; ++wave) {
      std::vector<double> block(size);
      for (std::ptrdiff_t i = 0; i < std::ssize(block); ++i) {
        block[i] = extended(waves.at(wave), std::ssize(input.values) - quarter + i, period);
      }
      const Dft lines = fft(block, size);
      for (std::size_t k = 0; k < filters.size(); ++k) sum[k] += filters[k].at(wave) * lines[k];
    }
    const std::vector<double> block = inverse_fft(sum);
    input.values.insert(input.values.end(), block.begin() + quarter, block.end() - quarter);
  }
  input.values.resize(count);

  // The means are taken over whole periods, since the waves are out of phase.
  const double periods = std::max(std::floor(static_cast<double>(count) * input.step / period), 1.0);
  const std::size_t whole = std::min(input.steps_in(periods * period), count);
  const double lift = filters[0][1].real() * (mean_of(std::span(waves[0].values).first(whole)) -
                                              mean_of(std::span(waves[1].values).first(whole)));
  for (double& value : input.values) value += lift;
  return input;
}

}  // namespace sensim
