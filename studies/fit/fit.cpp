#include "studies/fit/fit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/exact_text.hpp"
#include "signals/dsp/agreement.hpp"
#include "signals/dsp/statistics.hpp"
#include "studies/fit/residuals.hpp"
#include "studies/fit/weighting.hpp"
#include "studies/sweep/ordered_work.hpp"

namespace sensim {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr int most_reweightings = 12;

// Turns a normal random number into a start value. That lies within the bounds if there are two, uniformly or
// log-uniformly; else within a factor of about ten of the parameter's value.
double other_start(const Tunable& parameter, double typical, double normal) {
  const double share = (1 + std::erf(normal / std::sqrt(2))) / 2;
  if (parameter.min > -unbounded && parameter.max < unbounded) {
    constexpr int wide_ratio = 100;  // bounds that span over two decades are sampled by their logarithm
    const bool wide = parameter.min > 0 && parameter.max > wide_ratio * parameter.min;
    return wide ? parameter.min * std::pow(parameter.max / parameter.min, share)
                : std::lerp(parameter.min, parameter.max, share);
  }
  return std::clamp(parameter.value == 0 ? typical * normal : parameter.value * std::exp(normal), parameter.min,
                    parameter.max);
}

class Fitter {
 public:
  Fitter(const std::shared_ptr<const Definition>& diagram, const FitPlan& plan, int jobs)
      : diagram_(diagram), plan_(plan), jobs_(jobs), residuals_(diagram, plan), weighting_(residuals_, plan) {}

  FitResult run() {
    for (const Experiment& experiment : residuals_.experiments()) add_warnings(experiment);
    // A fault in the test's recordings should not wait for the end of the fit.
    if (plan_.test) Experiment(diagram_, *plan_.test);
    Minimum best = best_of_starts();
    result_.iterations = best.iterations;
    for (int round = 0; round < most_reweightings && weighting_.adapt(residuals_.errors(best.x, jobs_)); ++round) {
      best = minimise(problem(jobs_), best.x).value();
      result_.iterations += best.iterations;
    }
    result_.converged = best.converged;
    estimate(best.x);
    score(best.x);
    return std::move(result_);
  }

 private:
  void warn(std::string message, Advice advice) {
    result_.warnings.push_back({{}, std::move(message), std::move(advice)});
  }

  void add_warnings(const Experiment& experiment) {
    result_.warnings.insert(result_.warnings.end(), experiment.warnings().begin(), experiment.warnings().end());
  }

  LeastSquares problem(int jobs) const {
    LeastSquares made{.typical = residuals_.typical(), .accuracy = residuals_.accuracy()};
    for (const Tunable& parameter : residuals_.parameters()) {
      made.lower.push_back(parameter.min);
      made.upper.push_back(parameter.max);
    }
    // Where the model fails there is no result, which makes the minimiser shorten its step.
    made.residuals = [this, jobs](const Numbers& x) -> std::optional<Numbers> {
      try {
        return weighting_.residuals(residuals_.errors(x, jobs));
      } catch (const Error&) {
        return std::nullopt;
      }
    };
    made.jacobian = [this, jobs](const Numbers& x) -> std::optional<Columns> {
      try {
        return weighting_.jacobian(residuals_.jacobian(x, jobs),
                                   weighting_.is_robust() ? residuals_.errors(x, jobs) : Numbers{});
      } catch (const Error&) {
        return std::nullopt;
      }
    };
    return made;
  }

  Numbers start_of(std::size_t number) const {
    Numbers x;
    for (const Tunable& parameter : residuals_.parameters()) {
      const double normal =
          normal_number(plan_.seed, static_cast<double>(number * residuals_.parameters().size() + x.size()));
      x.push_back(number == 0 ? parameter.value : other_start(parameter, residuals_.typical()[x.size()], normal));
    }
    return x;
  }

  Minimum best_of_starts() {
    const int starts = plan_.starts;
    const LeastSquares each = problem(std::max(jobs_ / starts, 1));
    constexpr double least_gain = 1e-9;  // of starts that reach the same minimum, the first is kept
    std::optional<Minimum> best;
    work_in_order(
        starts, jobs_, [&](std::size_t number) { return minimise(each, start_of(number)); },
        [&](const std::optional<Minimum>& found) {
          if (found && (!best || found->cost < best->cost * (1 - least_gain))) best = found;
        });
    if (best) return *best;
    residuals_.errors(start_of(0), jobs_);
    throw RunError({{}, "the model fails at the start values"});
  }

  void estimate(const Numbers& x) {
    const Numbers errors = residuals_.errors(x, jobs_);
    const Covariance covariance =
        covariance_of(weighting_.jacobian(residuals_.jacobian(x, jobs_), {}), residuals_.accuracy());
    result_.samples = errors.size();
    result_.sum_of_squares = weighting_.stated_sum_of_squares(errors);
    result_.shared = plan_.free.size();
    const std::size_t freedom = errors.size() - x.size();
    const double variance = freedom == 0 ? infinity : weighting_.variance(errors, freedom);
    const double t_quantile = freedom == 0 ? 1 : student_95(freedom);

    std::vector<bool> unidentifiable(x.size());
    for (const std::vector<std::size_t>& group : covariance.unidentifiable_groups) {
      std::vector<std::string> names;
      for (const std::size_t j : group) {
        unidentifiable[j] = true;
        names.push_back(residuals_.parameters()[j].path);
      }
      warn(group.size() == 1 ? fmt::format("the data do not fix {}: it has no effect on them here", names[0])
                             : fmt::format("the data fix only a combination of {}", list_of(names, names.size())),
           group.size() == 1 ? "Leave it out, or start it elsewhere."
                             : "Fix one of them, or add a recording that tells them apart.");
    }
    constexpr double most_correlation = 0.9999;  // above this, two parameters are barely told apart
    for (std::size_t j = 0; j < x.size(); ++j) {
      const Tunable& parameter = residuals_.parameters()[j];
      const Unit& unit = parameter.unit;
      const double error = unidentifiable[j] ? infinity : std::sqrt(variance * covariance.matrix[j][j]);
      const double low = parameter.min > -unbounded ? std::max(x[j] - t_quantile * error, parameter.min)
                                                    : x[j] - t_quantile * error;
      const double high = parameter.max < unbounded ? std::min(x[j] + t_quantile * error, parameter.max)
                                                    : x[j] + t_quantile * error;
      result_.estimates.push_back(
          {parameter.path, unit, unit.from_si(x[j]), error / unit.scale, unit.from_si(low), unit.from_si(high)});
      if (x[j] == parameter.min || x[j] == parameter.max) {
        warn(fmt::format("{} ended on its {} bound", parameter.path, x[j] == parameter.min ? "lower" : "upper"),
             "Its standard error is then only a guide.");
      }
      Numbers& row = result_.correlations.emplace_back();
      for (std::size_t k = 0; k < x.size(); ++k) {
        row.push_back(unidentifiable[j] || unidentifiable[k]
                          ? not_a_number
                          : covariance.matrix[j][k] / std::sqrt(covariance.matrix[j][j] * covariance.matrix[k][k]));
        if (k >= j || !(std::abs(row[k]) > most_correlation)) continue;
        warn(fmt::format("the data fix little more than a combination of {} and {}: their correlation is {:.6f}",
                         residuals_.parameters()[k].path, parameter.path, row[k]),
             {});
      }
    }
    for (const Residuals::Series& series : residuals_.series()) warn_if_autocorrelated(series, errors);
  }

  // The confidence intervals assume independent errors, so this warns if their lag-one autocorrelation is high.
  void warn_if_autocorrelated(const Residuals::Series& series, const Numbers& errors) {
    double neighbours = 0;
    double squares = 0;
    for (std::size_t i = series.first + 1; i < series.first + series.count; ++i) {
      neighbours += errors[i] * errors[i - 1];
      squares += errors[i] * errors[i];
    }
    const double spread = standard_deviation(series.observation->recorded.values);
    constexpr std::size_t fewest_samples = 30;  // fewer can correlate by chance
    constexpr double most_autocorrelation = 0.5;
    constexpr double exact_fit = 1e-12;  // of the recording's variance: such errors are only the solver's
    if (series.count < fewest_samples || !(neighbours > most_autocorrelation * squares) ||
        squares < exact_fit * spread * spread * static_cast<double>(series.count)) {
      return;
    }
    warn(fmt::format(
             "the errors in {} follow a pattern (neighbours correlate by {:.2f}), so the intervals are too narrow",
             series.name, neighbours / squares),
         {"Look at the residuals with {} for what the model lacks.", {{.key = "plot"}}});
  }

  void add_comparison(const std::string& name, Comparison part) {
    const std::string prefix = name.empty() ? "" : name + ":";
    for (Overlay& overlay : part.overlays) {
      result_.comparison.overlays.emplace_back(std::move(overlay)).recorded.name.insert(0, prefix);
    }
    for (Reading& reading : part.readings) {
      result_.comparison.readings.emplace_back(std::move(reading)).name.insert(0, prefix);
    }
    result_.warnings.insert(result_.warnings.end(), part.warnings.begin(), part.warnings.end());
  }

  void score(const Numbers& x) {
    for (std::size_t i = 0; i < plan_.experiments.size(); ++i) {
      add_comparison(plan_.experiments[i].name,
                     compare(residuals_.experiments()[i], residuals_.tunables_of(i, x), {}));
    }
    if (!plan_.test) return;
    ExperimentPlan plan = *plan_.test;
    for (std::size_t j = 0; j < plan_.free.size(); ++j) {
      plan.setup.settings.push_back(setting_of(residuals_.parameters()[j], x[j]));
    }
    const Experiment test(diagram_, plan);
    add_warnings(test);
    add_comparison("test", compare(test, {}, {}));
  }

  const std::shared_ptr<const Definition>& diagram_;
  const FitPlan& plan_;
  int jobs_;
  Residuals residuals_;
  Weighting weighting_;
  FitResult result_;
};

}  // namespace

FitResult fit(const std::shared_ptr<const Definition>& diagram, const FitPlan& plan, int jobs) {
  return Fitter(diagram, plan, jobs).run();
}

std::optional<Diagnostic> FitResult::failure() const {
  if (converged) return std::nullopt;
  return Diagnostic{{},
                    "the fit did not converge, so these are only the best values reached",
                    {"Start nearer with {}, bound the parameters, or try {}.",
                     {{.key = "set"}, {.key = "starts", .values = {"8"}}}}};
}

std::string saved_fit(const FitResult& result, const Definition& diagram) {
  std::string name = diagram.name;
  std::erase_if(name, [](unsigned char c) { return c == '\'' || c < ' '; });
  std::string text =
      fmt::format("format: 1\ndescription: 'A fit of {} to {}.'\nset:\n", name, count_of(result.samples, "sample"));
  for (std::size_t j = 0; j < result.estimates.size(); ++j) {
    const Estimate& estimate = result.estimates[j];
    text += fmt::format("  {}{}  # +- {:.3g}\n", j < result.shared ? "" : "# ",
                        saved_value(estimate.name, estimate.value, estimate.unit.text), estimate.error);
  }
  return text;
}

}  // namespace sensim
