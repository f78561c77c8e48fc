#include "signals/polynomial.hpp"

#include <algorithm>
#include <cmath>

namespace sensim {
namespace {

// The Illinois variant of regula falsi.
double polynomial_root(const Polynomial& polynomial, double level, double from, double to, double close_enough) {
  constexpr int most_rounds = 60;
  double at_from = polynomial.at(from) - level;
  double at_to = polynomial.at(to) - level;
  for (int round = 0; round < most_rounds && at_to != 0 && at_to != at_from; ++round) {
    const double next = to - at_to * (to - from) / (at_to - at_from);
    if (std::abs(next - to) < close_enough) return next;
    const double at_next = polynomial.at(next) - level;
    if ((at_next > 0) == (at_to > 0)) {
      at_from /= 2;
    } else {
      from = to;
      at_from = at_to;
    }
    to = next;
    at_to = at_next;
  }
  return to;
}

// Whether the values turn twice or more.
bool zigzags(const Polynomial::Values& values) {
  int turns = 0;
  for (std::size_t i = 2; i < values.size(); ++i) {
    turns += (values[i] - values[i - 1]) * (values[i - 1] - values[i - 2]) < 0 ? 1 : 0;
  }
  return turns >= 2;
}

}  // namespace

Polynomial Polynomial::through(const Values& values) {
  // The discrete cosine transform, split into its even and odd parts, of the departures from the middle value.
  const double middle = values[3];
  std::array<double, 3> even{};
  std::array<double, 3> odd{};
  for (int i = 0; i < 3; ++i) {
    even[i] = ((values[degree - i] - middle) + (values[i] - middle)) * (1.0 / 3);
    odd[i] = (values[degree - i] - values[i]) * (1.0 / 3);
  }
  const double a1 = odd[0] / 2 + nodes[5] * odd[1] + odd[2] / 2;
  const double a2 = (even[0] + even[1] - even[2]) / 2;
  const double a3 = odd[0] / 2 - odd[2];
  const double a4 = (even[0] - even[1] - even[2]) / 2;
  const double a5 = odd[0] / 2 - nodes[5] * odd[1] + odd[2] / 2;
  const double a6 = (even[0] / 2 - even[1] + even[2]) / 2;
  // Samples of a wave that is far too fast can have small last terms by chance. So where they zigzag, the error is
  // also extrapolated from how the earlier terms fall off.
  constexpr double extrapolated_share = 0.1;
  double error = std::abs(a5) + std::abs(a6);
  const double late = std::abs(a3) + std::abs(a4);
  const double all = std::abs(a1) + std::abs(a2) + late;
  if (extrapolated_share * late * late > error * all && zigzags(values)) {
    error = extrapolated_share * late * late / all;
  }
  return {{middle, a1 - 3 * a3 + 5 * a5, 2 * a2 - 8 * a4 + 18 * a6, 4 * a3 - 20 * a5, 8 * a4 - 48 * a6, 16 * a5,
           32 * a6},
          error};
}

double Polynomial::at(double x) const {
  double value = coefficients[degree];
  for (int k = degree - 1; k >= 0; --k) value = value * x + coefficients[k];
  return value;
}

double Polynomial::mean(double from, double to) const {
  // The divided difference of the integral, by Horner's rule, which does not cancel on a short interval.
  constexpr Values integral_factors{1, 1.0 / 2, 1.0 / 3, 1.0 / 4, 1.0 / 5, 1.0 / 6, 1.0 / 7};
  double partial = 0;
  double difference = 0;
  for (int k = degree; k >= 0; --k) {
    partial = partial * from + coefficients[k] * integral_factors[k];
    difference = difference * to + partial;
  }
  return difference;
}

double Polynomial::reach() const {
  double sum = 0;
  for (int k = 1; k <= degree; ++k) sum += std::abs(coefficients[k]);
  return sum;
}

std::span<const double> Polynomial::turning_points(Values& places) const {
  Polynomial slope;
  for (int k = 1; k <= degree; ++k) slope.coefficients[k - 1] = k * coefficients[k];
  if (std::abs(slope.coefficients[0]) >= slope.reach()) return {};
  constexpr int cells = 16;              // a maximum and a minimum within one of these differ too little to matter
  constexpr double close_enough = 1e-5;  // the value at a turn is wrong by only the square of this
  std::size_t count = 0;
  bool rose = slope.at(-1) > 0;
  for (int cell = 1; cell <= cells && count < places.size(); ++cell) {
    const double end = -1 + cell * (2.0 / cells);
    const bool rises = slope.at(end) > 0;
    if (rises != std::exchange(rose, rises)) {
      places[count++] = polynomial_root(slope, 0, end - 2.0 / cells, end, close_enough);
    }
  }
  return std::span(places).first(count);
}

double Polynomial::crossing(double level, double from, double to) const {
  return polynomial_root(*this, level, from, to, 1e-14);
}

}  // namespace sensim
