#include "signals/trajectory.hpp"

#include <algorithm>
#include <cmath>

namespace sensim {
namespace {

// The rule of seven points on the interval from -1 to 1, which is exact up to degree 13.
constexpr std::array gauss_points{-0.9491079123427585, -0.7415311855993945, -0.4058451513773972, 0.0,
                                  0.4058451513773972,  0.7415311855993945,  0.9491079123427585};
constexpr std::array gauss_weights{0.1294849661688697, 0.2797053914892766, 0.3818300505051189, 0.4179591836734694,
                                   0.3818300505051189, 0.2797053914892766, 0.1294849661688697};

double place_in(const WavePiece& piece, double time) {
  return 2 * (time - piece.from) / (piece.to - piece.from) - 1;
}

double time_in(const WavePiece& piece, double place) {
  return std::min(piece.from + (place + 1) / 2 * (piece.to - piece.from), piece.to);
}

// The pieces from the first one that ends after `time`.
std::span<const WavePiece> pieces_after(std::span<const WavePiece> pieces, double time) {
  return {std::ranges::upper_bound(pieces, time, {}, &WavePiece::to), pieces.end()};
}

RunningMoments moments_of(const WavePiece& piece, double from, double to) {
  const auto* polynomial = std::get_if<Polynomial>(&piece.shape);
  if (polynomial == nullptr) {
    const auto& summary = std::get<WaveSummary>(piece.shape);
    return {to - from, summary.mean, summary.variance};
  }
  const double low = place_in(piece, from);
  const double high = place_in(piece, to);
  RunningMoments moments{to - from, polynomial->mean(low, high)};
  for (std::size_t i = 0; i < gauss_points.size(); ++i) {
    const double departure = polynomial->at((low + high + gauss_points[i] * (high - low)) / 2) - moments.mean;
    moments.variance += gauss_weights[i] / 2 * departure * departure;
  }
  return moments;
}

}  // namespace

void RunningMoments::add(const RunningMoments& part) {
  if (!(part.weight > 0)) return;
  weight += part.weight;
  const double share = part.weight / weight;
  const double change = part.mean - mean;
  mean += share * change;
  variance += share * (part.variance - variance + (1 - share) * change * change);
}

WavePiece WavePiece::summary_of(double from, double to, const Polynomial::Values& values,
                                WaveSummary::Cause cause) {
  constexpr Polynomial::Values clenshaw_curtis_weights{9, 80, 144, 164, 144, 80, 9};
  RunningMoments moments;
  for (std::size_t i = 0; i < values.size(); ++i) moments.add({clenshaw_curtis_weights[i], values[i]});
  const auto [least, greatest] = std::ranges::minmax(values);
  return {from, to, values.front(), values.back(),
          WaveSummary{moments.mean, moments.variance, least, greatest, cause}};
}

WavePiece WavePiece::merged(std::span<const WavePiece> pieces) {
  const RunningMoments moments = Trajectory{pieces}.moments();
  WaveSummary summary{moments.mean, moments.variance, HUGE_VAL, -HUGE_VAL,
                      std::max(Trajectory{pieces}.loss(), WaveSummary::Cause::merged)};
  const std::function<void(double, double)> widen = [&](double /*time*/, double value) {
    summary.least = std::min(summary.least, value);
    summary.greatest = std::max(summary.greatest, value);
  };
  for (const WavePiece& piece : pieces) piece.outline(widen);
  return {pieces.front().from, pieces.back().to, pieces.front().first, pieces.back().last, summary};
}

double WavePiece::at(double time) const {
  if (time <= from) return first;
  if (time >= to) return last;
  const auto* polynomial = std::get_if<Polynomial>(&shape);
  return polynomial != nullptr ? polynomial->at(place_in(*this, time)) : std::get<WaveSummary>(shape).mean;
}

void WavePiece::outline(const std::function<void(double, double)>& take, double deviation) const {
  take(from, first);
  if (const auto* summary = std::get_if<WaveSummary>(&shape)) {
    take(time_in(*this, -1.0 / 3), first < last ? summary->least : summary->greatest);
    take(time_in(*this, 1.0 / 3), first < last ? summary->greatest : summary->least);
    return take(to, last);
  }
  const auto& polynomial = std::get<Polynomial>(shape);
  constexpr double most_lines = 32;
  const double bend = polynomial.reach() - std::abs(polynomial.coefficients[1]);
  const int lines = deviation > 0 && bend > deviation
                        ? static_cast<int>(std::min(2 * std::sqrt(bend / deviation), most_lines))
                        : 1;
  int line = 1;
  const auto draw_up_to = [&](double end) {
    for (; line < lines && 2.0 * line / lines - 1 < end; ++line) {
      take(time_in(*this, 2.0 * line / lines - 1), polynomial.at(2.0 * line / lines - 1));
    }
  };
  Polynomial::Values places;
  for (const double place : polynomial.turning_points(places)) {
    // A wave that just reaches a limit must not pass it by the error of the interpolation. So a turn that is lost
    // in that error is left out, and any other is drawn in by the last Chebyshev term, which exceeds the real
    // error.
    const double value = polynomial.at(place);
    const double beyond_end = value - (place < 0 ? first : last);
    const double doubt = 1e-15 * std::abs(value) + 1e-12 * polynomial.reach();
    if (std::min(std::abs(value - first), std::abs(value - last)) <= 2 * polynomial.error + doubt) continue;
    constexpr double last_term_share = 1.0 / 32;  // of the leading coefficient
    const double margin = last_term_share * std::abs(polynomial.coefficients.back());
    draw_up_to(place);
    take(time_in(*this, place), value - std::copysign(margin, beyond_end));
  }
  draw_up_to(1);
  take(to, last);
}

WaveSummary::Cause Trajectory::loss() const {
  auto worst = WaveSummary::Cause::jump;
  for (const WavePiece& piece : pieces) {
    if (const auto* summary = std::get_if<WaveSummary>(&piece.shape)) worst = std::max(worst, summary->cause);
  }
  return worst;
}

double Trajectory::at(double time) const {
  const std::span<const WavePiece> rest = pieces_after(pieces, time);
  return rest.empty() ? final_value : rest.front().at(time);
}

double Trajectory::crossing(double level, double from, double to) const {
  const std::span<const WavePiece> rest = pieces_after(pieces, from);
  if (rest.empty()) return to;
  const bool starts_below = rest.front().at(from) < level;
  while (true) {
    const double middle = from + (to - from) / 2;
    if (middle <= from || middle >= to) return to;
    ((rest.front().at(middle) < level) == starts_below ? from : to) = middle;
  }
}

Waveform Trajectory::outline() const {
  Waveform wave;
  const std::function<void(double, double)> take = [&](double time, double value) {
    if (!wave.times.empty() && time == wave.times.back() && value == wave.values.back()) return;
    wave.times.push_back(time);
    wave.values.push_back(value);
  };
  for (const WavePiece& piece : pieces) piece.outline(take);
  take(end(), final_value);
  return wave;
}

Waveform Trajectory::averaged(std::size_t intervals) const {
  const double step = (end() - start()) / static_cast<double>(intervals);
  Waveform wave{.times = std::vector<double>(intervals + 1), .values = std::vector<double>(intervals + 1)};
  auto piece = pieces.begin();
  double from = start();
  for (std::size_t i = 0; i <= intervals; ++i) {
    wave.times[i] = i == intervals ? end() : start() + static_cast<double>(i) * step;
    const double to = std::min(wave.times[i] + step / 2, end());
    RunningMoments cell;
    for (; piece != pieces.end() && piece->from < to; ++piece) {
      const double low = std::max(from, piece->from);
      const double high = std::min(to, piece->to);
      const auto* polynomial = std::get_if<Polynomial>(&piece->shape);
      cell.add({high - low, polynomial != nullptr ? polynomial->mean(place_in(*piece, low), place_in(*piece, high))
                                                  : std::get<WaveSummary>(piece->shape).mean});
      if (piece->to > to) break;
    }
    wave.values[i] = cell.weight > 0 ? cell.mean : at(wave.times[i]);
    from = to;
  }
  return wave;
}

void Trajectory::integrate(double from, double to, double longest,
                           const std::function<void(double, double, double)>& take) const {
  for (const WavePiece& piece : pieces_after(pieces, from)) {
    if (piece.from >= to) break;
    const double low = std::max(from, piece.from);
    const double length = std::min(to, piece.to) - low;
    const auto parts = static_cast<std::size_t>(length / longest) + 1;
    const double half = length / static_cast<double>(2 * parts);
    for (std::size_t part = 0; part < parts; ++part) {
      for (std::size_t i = 0; i < gauss_points.size(); ++i) {
        const double time = low + (static_cast<double>(2 * part + 1) + gauss_points[i]) * half;
        take(time, piece.at(time), gauss_weights[i] * half);
      }
    }
  }
}

RunningMoments Trajectory::moments(double from, double to) const {
  RunningMoments all;
  for (const WavePiece& piece : pieces_after(pieces, from)) {
    if (piece.from >= to) break;
    all.add(moments_of(piece, std::max(from, piece.from), std::min(to, piece.to)));
  }
  return all.weight > 0 ? all : RunningMoments{0, at(from)};
}

std::vector<WavePiece> difference_of(const Trajectory& wave, const Trajectory& other) {
  std::vector<WavePiece> pieces;
  for (auto a = wave.pieces.begin(), b = other.pieces.begin(); a != wave.pieces.end() && b != other.pieces.end();
       ++(a->to < b->to ? a : b)) {
    WavePiece piece{std::max(a->from, b->from), std::min(a->to, b->to)};
    if (!(piece.from < piece.to)) continue;
    Polynomial::Values values;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double time = i == Polynomial::degree ? piece.to : time_in(piece, Polynomial::nodes[i]);
      values[i] = a->at(time) - b->at(time);
    }
    const bool has_shape = a->shape.index() == 0 && b->shape.index() == 0;
    pieces.push_back(
        has_shape ? WavePiece{piece.from, piece.to, values.front(), values.back(), Polynomial::through(values)}
                  : WavePiece::summary_of(piece.from, piece.to, values, WaveSummary::Cause::jump));
  }
  return pieces;
}

}  // namespace sensim
