#include "studies/fit/residuals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "studies/sweep/ordered_work.hpp"

namespace sensim {
namespace {

Numbers joined(const Experiment::Prediction& prediction) {
  Numbers all;
  for (const Numbers& values : prediction) all.insert(all.end(), values.begin(), values.end());
  return all;
}

bool states_rtol(const Definition& diagram, const Setup& setup) {
  const Yaml* own = diagram.yaml.find("simulation");
  return setup.simulation.find("rtol") != nullptr || (own != nullptr && own->find("rtol") != nullptr);
}

}  // namespace

Residuals::Residuals(const std::shared_ptr<const Definition>& diagram, const FitPlan& plan) {
  for (const FitPlan::Part& part : plan.experiments) add_experiment(diagram, plan, part);
  if (parameters_.empty()) {
    refuse({}, "no parameter is free",
           {"Name them with {}.", {{.key = "free", .values = {"A", "B"}, .form = Mention::Form::list}}});
  }
  const std::size_t samples = series_.back().first + series_.back().count;
  if (samples < parameters_.size()) {
    refuse(series_[0].observation->where,
           fmt::format("{} cannot fix {}", count_of(samples, "sample"), count_of(parameters_.size(), "parameter")));
  }
}

void Residuals::add_experiment(const std::shared_ptr<const Definition>& diagram, const FitPlan& plan,
                               const FitPlan::Part& part) {
  std::vector<FreeParameter> free = plan.free;
  free.insert(free.end(), part.free.begin(), part.free.end());
  ExperimentPlan own = part.experiment;
  add_free(free, own.setup);
  // The last digits of a fit need a sum of squares that is smooth.
  if (!states_rtol(*diagram, own.setup)) {
    own.setup.set_simulation("rtol", yaml_scalar(argument_location("rtol", "1e-8")));
  }
  const Experiment& experiment = experiments_.emplace_back(diagram, std::move(own));
  times_.push_back(experiment.recorded_times());

  const std::string prefix = part.name.empty() ? "" : part.name + ":";
  std::vector<std::size_t>& indices = indices_.emplace_back();
  for (std::size_t i = 0; i < free.size(); ++i) {
    const bool shared = i < plan.free.size();
    indices.push_back(shared ? i : parameters_.size());
    Tunable tunable = experiment.compiled().tunables()[i];
    if (!shared) tunable.path = prefix + tunable.path;
    if (indices.back() == parameters_.size()) add_parameter(std::move(tunable), free[i]);
  }
  firsts_.push_back(series_.empty() ? 0 : series_.back().first + series_.back().count);
  std::size_t first = firsts_.back();
  for (const Observation& observation : experiment.observations()) {
    series_.push_back({prefix + observation.recorded.name, &observation, first, observation.recorded.times.size()});
    first += series_.back().count;
  }
}

void Residuals::add_parameter(Tunable tunable, const FreeParameter& free) {
  free.bound(tunable);
  const double range = tunable.max - tunable.min;
  typical_.push_back(tunable.value != 0 ? std::abs(tunable.value)
                                        : (range < unbounded / 2 ? range : tunable.unit.scale));
  parameters_.push_back(std::move(tunable));
}

Numbers Residuals::tunables_of(std::size_t experiment, const Numbers& x) const {
  Numbers values;
  for (const std::size_t index : indices_[experiment]) values.push_back(x[index]);
  return values;
}

Numbers Residuals::errors(const Numbers& x, int jobs) const {
  Numbers all;
  work_in_order(
      experiments_.size(), jobs,
      [&](std::size_t i) { return joined(experiments_[i].predict({tunables_of(i, x)}, times_[i])[0]); },
      [&](const Numbers& part) { all.insert(all.end(), part.begin(), part.end()); });
  for (const Series& each : series_) {
    for (std::size_t i = 0; i < each.count; ++i) all[each.first + i] -= each.observation->recorded.values[i];
  }
  return all;
}

double Residuals::accuracy() const {
  // Differences between lanes hold none of the solver's noise. Between separate runs that noise is about rtol, and
  // the step is its cube root, which leaves rtol^(2/3).
  constexpr double lanes_accuracy = 1e-7;
  double worst = lanes_accuracy;
  for (const Experiment& experiment : experiments_) {
    if (experiment.compiled().lanes() == 1) {
      worst = std::max(worst, 10 * std::pow(experiment.compiled().settings().rtol, 2.0 / 3));
    }
  }
  return worst;
}

Columns Residuals::jacobian(const Numbers& x, int jobs) const {
  struct Task {
    std::size_t experiment;
    std::span<const std::size_t> which;
  };
  std::vector<Task> tasks;
  for (std::size_t experiment = 0; experiment < experiments_.size(); ++experiment) {
    const std::span<const std::size_t> all = indices_[experiment];
    const std::size_t together = std::max((experiments_[experiment].compiled().lanes() - 1) / 2, 1);
    for (std::size_t from = 0; from < all.size(); from += together) {
      tasks.push_back({experiment, all.subspan(from, std::min(together, all.size() - from))});
    }
  }
  Columns columns(x.size(), Numbers(series_.back().first + series_.back().count));
  auto task = tasks.begin();
  work_in_order(
      tasks.size(), jobs, [&](std::size_t i) { return jacobian_of(tasks[i].experiment, x, tasks[i].which); },
      [&](const Columns& part) {
        for (std::size_t k = 0; k < part.size(); ++k) {
          std::ranges::copy(part[k], &columns[task->which[k]][firsts_[task->experiment]]);
        }
        ++task;
      });
  return columns;
}

Columns Residuals::jacobian_of(std::size_t experiment, const Numbers& x, std::span<const std::size_t> which) const {
  const CompiledModel& compiled = experiments_[experiment].compiled();
  const bool together = compiled.lanes() > 1;
  // The best step of a central difference is about the cube root of the noise, which is the machine epsilon between
  // lanes and rtol between separate runs.
  constexpr double lanes_share = 1e-5;
  const double share = together ? lanes_share : std::cbrt(compiled.settings().rtol) / 4;
  // Near zero, the step is relative to this share of the parameter's typical size.
  constexpr double least_share_if_noisy = 5e-2;
  constexpr double least_share = 1e-3;
  // Two points for each parameter: on both sides, or beside a bound both on the inner side.
  std::vector<Numbers> points;
  std::vector<std::pair<double, bool>> steps;
  for (const std::size_t j : which) {
    const Tunable& bounds = parameters_[j];
    const double size = std::max(
        std::abs(x[j]), (bounds.value == 0 || !together ? least_share_if_noisy : least_share) * typical_[j]);
    double step = std::min(share * size, (bounds.max - bounds.min) / 4);
    const bool central = x[j] - step >= bounds.min && x[j] + step <= bounds.max;
    if (!central && x[j] + 2 * step > bounds.max) step = -step;
    steps.emplace_back(step, central);
    for (const double move : {step, central ? -step : 2 * step}) {
      Numbers moved = x;
      moved[j] += move;
      points.push_back(tunables_of(experiment, moved));
    }
  }
  if (!std::ranges::all_of(steps, [](const auto& step) { return step.second; })) {
    points.push_back(tunables_of(experiment, x));
  }

  std::vector<Numbers> values;
  for (std::size_t from = 0; from < points.size(); from = values.size()) {
    for (const Experiment::Prediction& each :
         experiments_[experiment].predict(together ? points : Columns{points[from]}, times_[experiment])) {
      values.push_back(joined(each));
    }
  }
  Columns columns;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const auto [step, central] = steps[k];
    Numbers& column = columns.emplace_back(values[0].size());
    double largest_change = 0;
    double largest_value = 0;
    for (std::size_t i = 0; i < column.size(); ++i) {
      const double near = values[2 * k][i];
      const double far = values[2 * k + 1][i];
      const double change = central ? near - far : 4 * (near - values.back()[i]) - (far - values.back()[i]);
      column[i] = change / (2 * step);
      largest_change = std::max(largest_change, std::abs(change));
      largest_value = std::max(largest_value, std::abs(near));
    }
    // A change that is only rounding error must not be taken for an effect.
    constexpr double rounding_share = 1e-14;
    if (largest_change < rounding_share * largest_value) std::ranges::fill(column, 0);
  }
  return columns;
}

}  // namespace sensim
