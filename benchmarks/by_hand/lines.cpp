// The RC ladder and the hose of ../diagrams.
#include <cmath>
#include <numbers>

#include "solver.hpp"

namespace by_hand {
namespace {

constexpr double pi = std::numbers::pi;

Problem ladder(int n) {
  const auto rates = [n](double t, const double* v, double* f) {
    const double k = static_cast<double>(n) * n;
    f[0] = k * (std::sin(2 * pi * t) - 2 * v[0] + v[1]);
    for (int i = 1; i < n - 1; ++i) f[i] = k * (v[i - 1] - 2 * v[i] + v[i + 1]);
    f[n - 1] = k * (v[n - 2] - v[n - 1]);
  };
  return {std::vector(n, 0.0), std::vector(n, 0.1), rates, {}, 1};
}

// Flows and pressures take turns.
Problem hose(int n) {
  const auto rates = [n](double t, const double* x, double* f) {
    constexpr double gas = 287.05 * 293.15;
    const double section = pi / 4 * 1e-6 / 0.01;  // over the length of a segment
    for (int i = 0; i < n; i += 2) {
      const double before = i == 0 ? 500 * (1 - std::cos(40 * pi * t)) : x[i - 1];
      f[i] = section * (before - x[i + 1]) - 32 * 1.81e-5 / 1e-6 * gas / (101325 + (before + x[i + 1]) / 2) * x[i];
      f[i + 1] = gas / 0.01 / (pi / 4 * 1e-6) * (i + 2 < n ? x[i] - x[i + 2] : 2 * x[i]);
    }
  };
  Problem problem{std::vector(n, 0.0), std::vector(n, 100.0), rates, {}, 1};
  for (int i = 0; i < n; i += 2) problem.sizes[i] = 1e-7;
  return problem;
}

}  // namespace

std::vector<double> line(const std::string& name, int states, const std::string& method, double rtol) {
  std::vector<double> ends;
  solve(name == "hose" ? hose(states) : ladder(states), method, rtol, name == "hose" ? 0.05 : 1, 100,
        [&](double /*t*/, const double* x) { ends.push_back(x[name == "hose" ? 99 : states - 1]); });
  ends.resize(100, NAN);
  return ends;
}

}  // namespace by_hand
