// Estimates parameters from recordings.
#pragma once

#include "studies/fit/compare.hpp"
#include "studies/fit/fit_plan.hpp"

namespace sensim {

/// All in `unit`.
struct Estimate {
  std::string name;
  Unit unit;
  double value;
  double error;  ///< the standard error; infinite where the data do not fix the parameter
  double low;    ///< of the 95 % interval
  double high;
};

struct FitResult {
  std::vector<Estimate> estimates;
  std::size_t shared = 0;  ///< how many of them, from the first, hold in every experiment
  std::vector<std::vector<double>> correlations;
  /// On the recordings that were fitted, then on the test's, which are named `test:OUTPUT`.
  Comparison comparison;
  double sum_of_squares = 0;  ///< of the errors, each in its output's unit and times its stated weight
  std::size_t samples = 0;
  int iterations = 0;
  bool converged = false;
  std::vector<Diagnostic> warnings;

  /// Nothing if it converged.
  std::optional<Diagnostic> failure() const;
};

/// The result is the same for any number of jobs.
FitResult fit(const std::shared_ptr<const Definition>& diagram, const FitPlan& plan, int jobs);

/// The file that `Setup::load` reads.
std::string saved_fit(const FitResult& result, const Definition& diagram);

}  // namespace sensim
