// The pneumatic sensor. Its study on IDA is the baseline.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdio>
#include <numbers>

#include "solver.hpp"

namespace by_hand {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double gas = 287.05 * 293.15;  // R T
constexpr double viscosity = 1.81e-5;
constexpr double ambient = 101325;
constexpr double bore = 0.22e-3;
constexpr double lag = 0.23e-3;
constexpr double damping = 0.2;
constexpr double rtol = 1e-6;
constexpr int rows = 2000;

struct Design {
  double pz, l, d3, d2, x0;
};

double artery(double t) {
  constexpr std::array amplitudes{1.0, 0.516, 0.254, 0.088, 0.094, 0.075};
  constexpr std::array phases{-1.84, -2.82, 2.50, 2.10, 2.08, 1.22};
  double shape = 0;
  for (int k = 0; k < 6; ++k) shape += amplitudes[k] * std::cos(4 * pi * (k + 1) * t + phases[k]);
  return 11e3 + 9e3 * (shape + 1.031736) / (1.535221 + 1.031736);
}

std::array<double, 3> rates(const Design& design, double t, const double* state) {
  const double p = state[0];
  const double supply = design.pz + ambient;
  const double hose = p + ambient;
  const double area = pi / 4 * bore * bore;
  const double drive = area * area * (supply * supply - hose * hose) / gas;
  const double viscous = 16 * pi * viscosity * design.l;
  const double inflow =
      2 * drive / (viscous + std::sqrt(viscous * viscous + 4 * (1.6 + 2 * std::log(supply / hose)) * drive));

  const double gap = design.x0 - state[1];
  double outflow = 0;
  if (gap > 0 && p > 0) {
    const double r = gap / design.d2;
    const double ideal = (1.75 * r + 0.044) * 2 * gap / viscosity * std::sqrt(2 * hose * p / gas);
    outflow = pi / 2 * design.d2 * viscosity * std::pow(ideal, 1 / (0.62 + 1.66 * r));
  }
  const double load = artery(t) - p;
  const double travel = load > 0 ? 55e-6 * std::log10(1 + load / 100) : -11e-6 * std::log10(1 - 0.06 * load);
  return {(inflow - outflow) * gas / (pi / 4 * design.d3 * design.d3 * 0.6), state[2],
          (travel - state[1] - 2 * damping * lag * state[2]) / (lag * lag)};
}

bool simulate(const Design& design, const std::string& method, const Take& take) {
  const Problem problem{{0, 0, 0}, {1e3, 10e-6, 10e-6 / lag}, [&](double t, const double* x, double* result) {
                          std::ranges::copy(rates(design, t, x), result);
                        }};
  return solve(problem, method, rtol, 1, rows, take);
}

double criterion(const Design& design, const std::string& method) {
  std::array<std::complex<double>, 6> input{};
  std::array<std::complex<double>, 6> output{};
  const bool solved = simulate(design, method, [&](double t, const double* x) {
    if (t < 0.5 || t == 1) return;
    const double p1 = artery(t);
    const std::complex<double> turn = std::polar(1.0, -4 * pi * t);
    std::complex<double> term = 4.0 / rows;
    for (int k = 0; k < 6; ++k) {
      term *= turn;
      input[k] += p1 * term;
      output[k] += x[0] * term;
    }
  });
  double worst = 0;
  for (int k = 0; k < 6; ++k) worst = std::max(worst, std::abs(std::abs(input[k]) - std::abs(output[k])));
  return solved ? worst : std::nan("");
}

}  // namespace

std::vector<double> sensor_study(const std::string& method, std::size_t stride) {
  constexpr std::array pz{25e3, 30e3, 40e3, 50e3};
  constexpr std::array l{5e-3, 10e-3, 15e-3, 20e-3};
  constexpr std::array d3{1e-3, 1.5e-3, 2e-3, 2.5e-3};
  constexpr std::array d2{0.5e-3, 0.7e-3, 0.9e-3};
  constexpr std::array x0{0.05e-3, 0.01e-3};
  std::vector<double> criteria;
  for (std::size_t i = 0; i < 384; i += stride) {
    criteria.push_back(criterion({pz[i / 96], l[i / 24 % 4], d3[i / 6 % 4], d2[i / 2 % 3], x0[i % 2]}, method) /
                       1e3);
  }
  return criteria;
}

void sensor_waves(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "w");
  if (file == nullptr) return;
  const auto write = [&](double t, const double* x) {
    std::fprintf(file, "%.15g,%.15g,%.15g\n", t, artery(t) / 1e3, x[0] / 1e3);
  };
  std::fputs("t [s],p1 [kPa],p2 [kPa]\n", file);
  write(0, std::array{0.0}.data());
  simulate({40e3, 15e-3, 2e-3, 0.7e-3, 0.05e-3}, "ida", write);
  std::fclose(file);
}

}  // namespace by_hand
