// SUNDIALS as one would use it by hand: the stock vector, a dense or banded solver, and a difference Jacobian.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace by_hand {

struct Problem {
  std::vector<double> start;
  std::vector<double> sizes;  ///< the absolute tolerances over rtol
  std::function<void(double t, const double* x, double* rates)> rates;
  /// For IDA, where the equations are not written for the rates.
  std::function<void(double t, const double* x, const double* rates, double* residuals)> residuals;
  int band = 0;  ///< on each side of the diagonal; 0 for dense
};

using Take = std::function<void(double t, const double* x)>;

/// `method` is ida, cvode or erk. Rows fall evenly after zero, the last at `stop`. False if the solver fails.
bool solve(const Problem& problem, const std::string& method, double rtol, double stop, int rows, const Take& take);

/// The sensor: with `study` the criterion of each design in kPa, and with a path the waves of one as CSV.
std::vector<double> sensor_study(const std::string& method, std::size_t stride);
void sensor_waves(const std::string& path);

/// robertson, hires, van_der_pol or amplifier: the states at the end.
std::vector<double> stiff(const std::string& name, const std::string& method, double rtol);

/// ladder or hose: at each row, the far end of the ladder or the pressure half a metre along the hose.
std::vector<double> line(const std::string& name, int states, const std::string& method, double rtol);

}  // namespace by_hand
