#include "studies/sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "studies/ordered_work.hpp"

namespace sensim {
namespace {

// Fewer runs than this are quicker one by one than in a group that is mostly empty.
constexpr std::size_t fewest_together = 4;
constexpr std::size_t runs_in_a_batch = 4096;
constexpr double least_effort_worth_sorting = 100;

// Runs an action whose refusal concerns one run and not the sweep.
template <class Action>
Outcome or_failure(const Experiment& experiment, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    return {{experiment.blank_readings()}, error.diagnostic()};
  }
}

}  // namespace

std::vector<Axis> read_sweep(const Yaml& study, Setup& setup) {
  study.allow_keys({"type", "description", "vary", "set", "inputs", "simulation", "measures"});
  std::vector<Axis> axes = read_axes(study.at("vary"), setup);
  setup.add_from(study);
  return axes;
}

bool SweepRow::passes() const {
  return !outcome.failure &&
         std::ranges::all_of(outcome.readings, [](const Reading& each) { return each.passes().value_or(true); });
}

Sweep::Sweep(std::shared_ptr<const Definition> diagram, Setup setup, std::vector<Axis> axes)
    : diagram_(std::move(diagram)), setup_(std::move(setup)), grid_(std::move(axes)) {
  // Zero may be written bare and may drop terms, so the model is compiled away from it where it can be.
  std::vector<double> typical;
  for (const Axis& axis : grid_.axes()) {
    const auto found = std::ranges::find_if(axis.values, [](double value) { return value != 0; });
    typical.push_back(found == axis.values.end() ? 0 : *found);
  }
  experiment_.emplace(diagram_, setup_at(setup_, grid_.axes(), typical, true));
  experiment_->require_span();
  for (std::size_t i = 0; i < grid_.axes().size(); ++i) {
    const auto [least, most] = std::ranges::minmax(grid_.axes()[i].values);
    for (const double extreme : {least, most}) {
      std::vector<double> point = typical;
      point[i] = extreme;
      if (extreme == typical[i]) continue;
      // Flattening refuses a value outside its limits.
      Setup probe = setup_at(setup_, grid_.axes(), point, true);
      flatten(diagram_, {.settings = probe.settings,
                         .open_recording = [&](const Member& block) { return probe.open_recording(block); }});
    }
  }
}

std::vector<double> Sweep::in_si(const std::vector<double>& point) const {
  std::vector<double> values(point.size());
  for (std::size_t i = 0; i < point.size(); ++i) values[i] = grid_.axes()[i].unit.to_si(point[i]);
  return values;
}

Outcome Sweep::run_singly(const std::vector<double>& point) const {
  const auto compiled_anew = [&] {
    return Experiment(diagram_, setup_at(setup_, grid_.axes(), point, false)).run();
  };
  if (!experiment_->is_tunable()) return or_failure(*experiment_, compiled_anew);
  const Outcome outcome = or_failure(*experiment_, [&] { return experiment_->run(in_si(point)); });
  // A time constant of zero, say, makes a different model.
  return outcome.failure && std::ranges::count(point, 0.0) > 0 ? or_failure(*experiment_, compiled_anew) : outcome;
}

// Lanes go at the pace of the slowest, so long runs are grouped with those that take about as many steps.
std::vector<std::size_t> Sweep::running_order(std::size_t first, std::size_t count, int jobs) const {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), first);
  const std::size_t width = experiment_->lanes();
  const std::size_t groups = (count + width - 1) / width;
  if (width == 1 || groups <= 2) return order;
  const auto efforts_of = [&](std::size_t group) {
    std::vector<std::vector<double>> values;
    for (std::size_t i = group * width; i < std::min((group + 1) * width, count); ++i) {
      values.push_back(in_si(grid_.point(first + i)));
    }
    return experiment_->efforts(values);
  };
  if (std::max(std::ranges::max(efforts_of(0)), std::ranges::max(efforts_of(groups - 1))) <
      least_effort_worth_sorting) {
    return order;
  }
  std::vector<double> efforts;
  work_in_order(groups, jobs, efforts_of,
                [&](const std::vector<double>& part) { efforts.insert(efforts.end(), part.begin(), part.end()); });
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t index) { return efforts[index - first]; });
  return order;
}

std::vector<SweepRow> Sweep::run_group(std::span<const std::size_t> indices) const {
  const std::size_t count = indices.size();
  std::vector<SweepRow> rows(count);
  std::vector<std::vector<double>> values(count);
  for (std::size_t i = 0; i < count; ++i) values[i] = in_si(rows[i].point = grid_.point(indices[i]));
  std::vector<Outcome> together;
  try {
    if (count >= fewest_together) together = experiment_->run_together(values);
  } catch (const InputError&) {
    together.clear();  // the single runs will say which is at fault
  }
  for (std::size_t i = 0; i < count; ++i) {
    rows[i].outcome = together.empty() || together[i].failure ? run_singly(rows[i].point) : std::move(together[i]);
  }
  return rows;
}

void Sweep::run(int jobs, const std::function<void(const SweepRow&)>& take,
                const std::function<void(std::size_t)>& progress) const {
  const std::size_t width = experiment_->lanes();
  for (std::size_t first = 0; first < size(); first += runs_in_a_batch) {
    const std::vector<std::size_t> order = running_order(first, std::min(runs_in_a_batch, size() - first), jobs);
    std::vector<std::optional<SweepRow>> rows(order.size());
    std::size_t finished = 0;
    std::size_t taken = 0;
    work_in_order(
        (order.size() + width - 1) / width, jobs,
        [&](std::size_t group) {
          return run_group(std::span(order).subspan(group * width, std::min(width, order.size() - group * width)));
        },
        [&](const std::vector<SweepRow>& group) {
          for (const SweepRow& row : group) rows[order[finished++] - first] = row;
          for (; taken < rows.size() && rows[taken]; ++taken) take(*rows[taken]);
          if (progress) progress(first + finished);
        });
  }
}

}  // namespace sensim
