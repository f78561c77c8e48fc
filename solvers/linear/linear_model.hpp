// A model linearised at an operating point. It is as sparse as its diagram, and its delays are exact.
#pragma once

#include <complex>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace sensim {

/// The columns are the states, the other unknowns, for each delay its output less its input, and last the input.
/// The rows are the states' rates, the residuals, the input of each delay, and last the output.
struct LinearModel {
  /// `value` times the Laplace variable to `power`, which is above zero only where the model takes a derivative.
  struct Term {
    int row;
    int column;
    int power;
    double value;
  };

  std::vector<std::string> states;
  int unknowns = 0;            ///< their number, including the states
  std::vector<double> delays;  ///< in seconds
  std::vector<Term> terms;
  bool may_conserve = false;  ///< the operating point is one of a continuum, so a pole near zero is at zero

  /// The index of the input's column and of the output's row.
  int size() const { return unknowns + static_cast<int>(delays.size()); }
};

/// A value of the transfer function: the output over the input, in SI. It is NaN at a pole.
struct Transfer {
  std::complex<double> value;
  double error;  ///< about the most that rounding adds to it, which is everything where large terms cancel
};

/// Returns the transfer function, of a frequency in Hz. The model must outlive it.
std::function<Transfer(double)> frequency_response(const LinearModel& model);

/// x' = A x + B u, y = C x + D u. Each delay is a Padé approximant of `pade_order`, with states of its own.
struct StateSpace {
  std::vector<std::string> states;
  std::vector<std::vector<double>> a;
  std::vector<double> b;
  std::vector<double> c;
  double d = 0;
};

inline constexpr int pade_order = 6;
inline constexpr std::size_t most_dense_unknowns = 1000;

/// This and `poles` throw `RunError` with the reason if the model has no such form, or has more than
/// `most_dense_unknowns`.
StateSpace state_space(const LinearModel& model);
/// The poles in 1/s, the slowest first. Of a complex pair, only the one above the real axis is given.
std::vector<std::complex<double>> poles(const LinearModel& model);

}  // namespace sensim
