// The differences between a model and its recordings, as a function of the free parameters.
#pragma once

#include "studies/fit/fit_plan.hpp"
#include "studies/fit/least_squares.hpp"

namespace sensim {

class Residuals {
 public:
  /// Compiles each experiment of the plan. Refuses a plan with no free parameter, or with fewer samples than
  /// parameters.
  Residuals(const std::shared_ptr<const Definition>& diagram, const FitPlan& plan);

  /// The part of the errors that comes from one recording.
  struct Series {
    std::string name;
    const Observation* observation;
    std::size_t first;
    std::size_t count;
  };

  /// The free parameters, with the bounds of the fit. Those of one experiment alone are named `EXPERIMENT:PATH`,
  /// and come last. Each `x` below holds their values in SI.
  const std::vector<Tunable>& parameters() const { return parameters_; }
  /// A size above zero for each parameter, in SI.
  const Numbers& typical() const { return typical_; }
  const std::vector<Series>& series() const { return series_; }
  const std::deque<Experiment>& experiments() const { return experiments_; }
  Numbers tunables_of(std::size_t experiment, const Numbers& x) const;

  /// The model less the recordings, each in its own unit. This and `jacobian` throw the `Error` of a run that
  /// fails.
  Numbers errors(const Numbers& x, int jobs) const;
  /// The Jacobian of the errors, by finite differences of second order. Where the runs share their steps, it holds
  /// none of the solver's noise.
  Columns jacobian(const Numbers& x, int jobs) const;
  /// The relative accuracy of the Jacobian's columns.
  double accuracy() const;

 private:
  void add_experiment(const std::shared_ptr<const Definition>& diagram, const FitPlan& plan,
                      const FitPlan::Part& part);
  void add_parameter(Tunable tunable, const FreeParameter& free);
  Columns jacobian_of(std::size_t experiment, const Numbers& x, std::span<const std::size_t> which) const;

  std::deque<Experiment> experiments_;
  std::vector<Experiment::Times> times_;
  std::vector<std::vector<std::size_t>> indices_;  // by experiment: the parameter behind each of its tunables
  std::vector<std::size_t> firsts_;                // by experiment: the index of its first error
  std::vector<Tunable> parameters_;
  Numbers typical_;
  std::vector<Series> series_;
};

}  // namespace sensim
