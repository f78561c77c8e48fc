// Estimates parameters from recordings.
#pragma once

#include "studies/fit/compare.hpp"
#include "studies/fit/fit_plan.hpp"

namespace sensim {

/// One fitted parameter. All its numbers are in `unit`.
struct Estimate {
  std::string name;
  Unit unit;
  double value;
  double error;  ///< the standard error; infinite where the data do not fix the parameter
  double low;    ///< the ends of the 95 % confidence interval
  double high;
};

struct FitResult {
  std::vector<Estimate> estimates;
  std::size_t shared = 0;  ///< how many of the estimates, from the first, apply to every experiment
  std::vector<std::vector<double>> correlations;
  /// The scores on the fitted recordings, then on those of the test, which are named `test:OUTPUT`.
  Comparison comparison;
  double sum_of_squares = 0;  ///< of the errors, each in its output's unit and times its stated weight
  std::size_t samples = 0;
  int iterations = 0;
  bool converged = false;
  std::vector<Diagnostic> warnings;

  /// The error to report if the fit did not converge.
  std::optional<Diagnostic> failure() const;
};

/// Fits by bounded least squares on `jobs` threads; the result is the same for any number of them. Throws
/// `InputError` for a faulty plan, and the `Error` of the run if the model fails at every start. A fit that does
/// not converge is still returned.
FitResult fit(const std::shared_ptr<const Definition>& diagram, const FitPlan& plan, int jobs);

/// The text of a file of the fitted values, which `Setup::load` reads.
std::string saved_fit(const FitResult& result, const Definition& diagram);

}  // namespace sensim
