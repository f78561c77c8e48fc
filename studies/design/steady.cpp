// The operating point, and static curves by continuation along the last axis.
#include <fmt/core.h>

#include "core/job.hpp"
#include "studies/design/design.hpp"
#include "studies/ordered_work.hpp"
#include "studies/resting_model.hpp"
#include "studies/runner.hpp"

namespace sensim {
namespace {

class Curves {
 public:
  Curves(const StudyInput& input, const Grid& grid)
      : input_(input),
        grid_(grid),
        model_(input.diagram, setup_at(input.setup, grid.axes(), typical_point(grid.axes()), true)) {
    require_within_limits(input.diagram, input.setup, grid.axes());
  }

  const Experiment& experiment() const { return model_.experiment(); }

  std::vector<SweepRow> follow(std::size_t first, std::size_t count) const {
    std::vector<SweepRow> rows;
    std::unique_ptr<Equilibrium> state;
    for (std::size_t index = first; index < first + count; ++index) {
      stop_if_interrupted();
      SweepRow& row = rows.emplace_back(SweepRow{index, grid_.point(index)});
      for (const Output& output : experiment().outputs()) {
        row.outcome.readings.push_back({output.name, output.unit});
      }
      try {
        move(state, row.point);
        read(*state, row.outcome);
      } catch (const RunError& error) {
        row.outcome.failure = error.diagnostic();
        state.reset();
      }
    }
    return rows;
  }

 private:
  // A point that cannot be reached from the last may still be found afresh.
  void move(std::unique_ptr<Equilibrium>& state, const std::vector<double>& point) const {
    try {
      if (experiment().is_tunable() && state) return state->move_to(in_si(grid_.axes(), point));
    } catch (const RunError&) {
      state.reset();
    }
    state = experiment().is_tunable()
                ? model_.at(in_si(grid_.axes(), point))
                : RestingModel(input_.diagram, setup_at(input_.setup, grid_.axes(), point, false)).at();
  }

  static void read(Equilibrium& state, Outcome& outcome) {
    const std::vector<double> values = state.outputs();
    for (std::size_t i = 0; i < outcome.readings.size(); ++i) outcome.readings[i].value = values.at(i);
    outcome.warnings = state.warnings();
    try {
      const double growth = growth_rate(poles(state.linearise(std::nullopt)));
      if (growth <= 0) return;
      outcome.warnings.push_back({{},
                                  fmt::format("the operating point is unstable, so a run would not settle there: a "
                                              "disturbance grows at {:.3g} per second",
                                              growth)});
    } catch (const RunError&) {
      return;  // a model without poles has its operating point all the same
    }
  }

  const StudyInput& input_;
  const Grid& grid_;
  RestingModel model_;
};

Plot plot_of(const std::vector<Axis>& axes, const Sheet& table) {
  const std::size_t along = axes.size() - 1;
  Plot plot{.x = plot_axis(axes[along])};
  for (std::size_t column = axes.size(); column < table.columns.size(); ++column) {
    Panel panel{{table.columns[column].name, table.columns[column].unit}};
    bool repeats_axis = true;
    for (std::size_t i = 0; i < table.rows.size(); ++i) {
      const std::vector<double>& row = table.rows[i];
      if (i % axes[along].values.size() == 0) {
        panel.series.push_back(
            {describe({axes.begin(), axes.end() - 1}, row),
             {},
             {},
             axes[along].values.size() > 40 ? Series::Style::line : Series::Style::line_and_points});
      }
      panel.series.back().x.push_back(row[along]);
      panel.series.back().y.push_back(row[column]);
      repeats_axis = repeats_axis && std::abs(row[column] - row[along]) <= 1e-12 * std::abs(row[along]);
    }
    if (!repeats_axis) plot.panels.push_back(std::move(panel));
  }
  return plot;
}

}  // namespace

StudyResult steady_study(const StudyInput& input) {
  const Yaml* vary = input.node.find("vary");
  const Grid grid(vary != nullptr ? read_axes(*vary, input.users) : std::vector<Axis>{});
  const Curves curves(input, grid);
  StudyResult result{.table = {"points", columns_of(grid.axes())},
                     .table_is_answer = !grid.axes().empty(),
                     .runs = grid.size(),
                     .warnings = curves.experiment().warnings()};
  for (const Output& output : curves.experiment().outputs()) {
    result.table.columns.push_back({output.name, output.unit.text});
  }

  const std::size_t length = grid.axes().empty() ? 1 : grid.axes().back().values.size();
  Tally tally;
  std::size_t failed = 0;
  work_in_order(
      grid.size() / length, input.workers.jobs,
      [&](std::size_t curve) { return curves.follow(curve * length, length); },
      [&](const std::vector<SweepRow>& rows) {
        for (const SweepRow& row : rows) {
          result.table.rows.push_back(values_of(row));
          if (grid.axes().empty()) {
            if (row.outcome.failure) throw RunError(*row.outcome.failure);
            result.readings = row.outcome.readings;
            std::ranges::copy(row.outcome.warnings, std::back_inserter(result.warnings));
            continue;
          }
          failed += row.outcome.failure ? 1 : 0;
          tally.add(row.outcome, [&] { return describe(grid.axes(), row.point); });
        }
        input.workers.report(result.table.rows.size(), grid.size());
      });
  std::ranges::move(tally.warnings(), std::back_inserter(result.warnings));
  if (failed > 0) {
    result.failure = {{},
                      fmt::format("no steady state was found at {} of {}", failed, count_of(grid.size(), "point"))};
  }
  if (!grid.axes().empty()) result.plot = plot_of(grid.axes(), result.table);
  return result;
}

}  // namespace sensim
