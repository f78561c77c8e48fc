// Problems of the Test Set for IVP Solvers (Mazzia and Magherini).
#include <cmath>
#include <map>
#include <numbers>

#include "solver.hpp"

namespace by_hand {
namespace {

void robertson(double /*t*/, const double* y, double* f) {
  f[0] = 1e4 * y[1] * y[2] - 0.04 * y[0];
  f[2] = 3e7 * y[1] * y[1];
  f[1] = -f[0] - f[2];
}

void hires(double /*t*/, const double* y, double* f) {
  f[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
  f[1] = 1.71 * y[0] - 8.75 * y[1];
  f[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
  f[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
  f[4] = -1.745 * y[4] + 0.43 * (y[5] + y[6]);
  f[5] = -280 * y[5] * y[7] + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
  f[6] = 280 * y[5] * y[7] - 1.81 * y[6];
  f[7] = -f[6];
}

void van_der_pol(double /*t*/, const double* y, double* f) {
  f[0] = y[1];
  f[1] = 1000 * (1 - y[0] * y[0]) * y[1] - y[0];
}

constexpr double omega = 200 * std::numbers::pi;
constexpr double r = 9000;

double diode(double v) { return 1e-6 * (std::exp(v / 0.026) - 1); }

void amplifier(double t, const double* y, const double* d, double* f) {
  const double i1 = diode(y[1] - y[2]);
  const double i2 = diode(y[4] - y[5]);
  f[0] = 1e-6 * (d[1] - d[0]) - (y[0] - 0.1 * std::sin(omega * t)) / 1000;
  f[1] = 1e-6 * (d[0] - d[1]) - (2 * y[1] - 6) / r - 0.01 * i1;
  f[2] = 2e-6 * d[2] - i1 + y[2] / r;
  f[3] = 3e-6 * (d[4] - d[3]) - (y[3] - 6) / r - 0.99 * i1;
  f[4] = 3e-6 * (d[3] - d[4]) - (2 * y[4] - 6) / r - 0.01 * i2;
  f[5] = 4e-6 * d[5] - i2 + y[5] / r;
  f[6] = 5e-6 * (d[7] - d[6]) - (y[6] - 6) / r - 0.99 * i2;
  f[7] = 5e-6 * (d[6] - d[7]) - y[7] / r;
}

// The same with its three constraints differentiated.
void amplifier_rates(double t, const double* y, double* f) {
  const double i1 = diode(y[1] - y[2]);
  const double i2 = diode(y[4] - y[5]);
  const double g1 = (i1 + 1e-6) / 0.026;
  const double g2 = (i2 + 1e-6) / 0.026;
  const double across1 = ((2 * y[1] - 6) / r + 0.01 * i1) / 1e-6;
  const double across2 = ((2 * y[4] - 6) / r + 0.01 * i2) / 3e-6;
  const double across3 = y[7] / r / 5e-6;
  f[2] = (i1 - y[2] / r) / 2e-6;
  f[5] = (i2 - y[5] / r) / 4e-6;
  f[1] = ((0.1 * omega * std::cos(omega * t) - across1) / 1000 + 0.01 * g1 * f[2]) / (1e-3 + 2 / r + 0.01 * g1);
  f[4] = (0.01 * g2 * f[5] - across2 / r - 0.99 * g1 * (f[1] - f[2])) / (3 / r + 0.01 * g2);
  f[7] = -(across3 + 0.99 * r * g2 * (f[4] - f[5])) / 2;
  f[0] = f[1] + across1;
  f[3] = f[4] + across2;
  f[6] = f[7] + across3;
}

}  // namespace

std::vector<double> stiff(const std::string& name, const std::string& method, double rtol) {
  static const std::map<std::string, std::pair<Problem, double>> problems{
      {"robertson", {{{1, 0, 0}, {1e-8, 1e-13, 1}, robertson}, 1e11}},
      {"hires", {{{1, 0, 0, 0, 0, 0, 0, 0.0057}, std::vector(8, 1e-4), hires}, 321.8122}},
      {"van_der_pol", {{{2, 0}, {1, 1e-3}, van_der_pol}, 2000}},
      {"amplifier", {{{0, 3, 3, 6, 3, 3, 6, 0}, std::vector(8, 1.0), amplifier_rates, amplifier}, 0.2}}};
  const Problem& problem = problems.at(name).first;
  std::vector<double> end(problem.start.size(), NAN);
  solve(problem, method, rtol, problems.at(name).second, 1,
        [&](double /*t*/, const double* x) { end.assign(x, x + end.size()); });
  return end;
}

}  // namespace by_hand
