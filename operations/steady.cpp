// The operating point, and static curves by continuation along the last axis.
#include <fmt/core.h>

#include "operations/detail/call.hpp"
#include "studies/model/operating_point_model.hpp"
#include "studies/sweep/columns.hpp"
#include "studies/sweep/ordered_work.hpp"
#include "studies/sweep/runner.hpp"

namespace sensim::operations {
namespace {

// A whole curve of these is held, so they have no readings with names and units.
struct Rest {
  std::vector<double> point;    // in the axes' units
  std::vector<double> outputs;  // in SI
  Outcome outcome;
};

class Curves {
 public:
  Curves(Call& call, const Grid& grid)
      : call_(call),
        grid_(grid),
        model_(call.diagram, setup_at(call.setup(), grid.axes(), typical_point(grid.axes()), true),
               OperatingPointModel::Last::curve_axis) {
    require_within_limits(call.diagram, call.setup(), grid.axes());
  }

  const CompiledModel& compiled() const { return model_.compiled(); }

  std::vector<Rest> follow(std::size_t first, std::size_t count) const {
    std::vector<Rest> rests(count);
    std::unique_ptr<Equilibrium> state;
    for (Rest& rest : rests) {
      call_.context.interruption.check();
      rest.point = grid_.point(first++);
      rest.outputs.assign(compiled().outputs().size(), NAN);
      try {
        move(state, rest.point);
        read(*state, rest);
      } catch (const RunError& error) {
        rest.outcome.failure = error.diagnostic();
        state.reset();
      }
    }
    return rests;
  }

 private:
  // A point that cannot be reached from the last may still be found afresh. So is each point of a closed
  // system whose axis is not a drive: with another volume or start value, it holds another amount.
  void move(std::unique_ptr<Equilibrium>& state, const std::vector<double>& point) const {
    try {
      const auto continues = [&] { return model_.axis_is_drive() || !state->depends_on_start(); };
      if (compiled().is_tunable() && state && continues()) {
        state->move_to(in_si(grid_.axes(), point));
        if (continues()) return;
      }
    } catch (const RunError&) {
      state.reset();
    }
    state = compiled().is_tunable()
                ? model_.at(in_si(grid_.axes(), point))
                : OperatingPointModel(call_.diagram, setup_at(call_.setup(), grid_.axes(), point, false)).at();
  }

  static void read(Equilibrium& state, Rest& rest) {
    const std::vector<double> values = state.outputs();
    for (std::size_t i = 0; i < rest.outputs.size(); ++i) rest.outputs[i] = values.at(i);
    rest.outcome.warnings = state.warnings();
    try {
      const double growth = growth_rate(poles(state.linearise(std::nullopt)));
      if (growth <= 0) return;
      rest.outcome.warnings.push_back(
          {{},
           fmt::format("the operating point is unstable, so a run would not settle there: a "
                       "disturbance grows at {:.3g} per second",
                       growth)});
    } catch (const RunError&) {
      return;  // a model without poles has its operating point all the same
    }
  }

  Call& call_;
  const Grid& grid_;
  OperatingPointModel model_;
};

Plot plot_of_curves(const std::vector<Axis>& axes, const ResultTable& table) {
  const std::size_t along = axes.size() - 1;
  Plot plot{.x = plot_axis(axes[along])};
  for (std::size_t column = axes.size(); column < table.columns.size(); ++column) {
    Panel panel{{table.columns[column].name, table.columns[column].unit}};
    bool repeats_axis = true;
    for (std::size_t i = 0; i < table.size(); ++i) {
      const std::vector<double> row = table.row(i);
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

void find_operating_points(Call& call) {
  const Yaml* vary = call.keys.find("vary");
  const Grid grid(vary != nullptr ? read_axes(*vary, call.users_setup.settings) : std::vector<Axis>{});
  if (grid.axes().empty()) {
    call.refuse_plot(
        "", {"Vary something with {}, or name a study that does with {}.", {{.key = "vary"}, {.key = "study"}}});
  }
  const Curves curves(call, grid);
  call.warn(curves.compiled().warnings());
  const std::span<const Output> outputs = curves.compiled().outputs();
  std::vector<Column> columns = columns_of(grid.axes());
  for (const Output& output : outputs) columns.push_back({output.name, output.unit.text});
  Result& result = call.result;
  result.table = {"points", columns};
  if (vary != nullptr) require_room(grid.size(), result.table.columns.size(), vary->where);

  const std::size_t length = grid.axes().empty() ? 1 : grid.axes().back().values.size();
  Tally tally;
  std::size_t failed = 0;
  work_in_order(
      grid.size() / length, call.workers().jobs,
      [&](std::size_t curve) { return curves.follow(curve * length, length); },
      [&](const std::vector<Rest>& rests) {
        for (const Rest& rest : rests) {
          std::vector<double> row = rest.point;
          for (std::size_t i = 0; i < outputs.size(); ++i) row.push_back(outputs[i].unit.from_si(rest.outputs[i]));
          result.table.add_row(row);
          if (grid.axes().empty()) {
            if (rest.outcome.failure) throw RunError(*rest.outcome.failure);
            for (std::size_t i = 0; i < outputs.size(); ++i) {
              result.readings.push_back(
                  {.name = outputs[i].name, .unit = outputs[i].unit, .value = rest.outputs[i]});
            }
            call.warn(rest.outcome.warnings);
            continue;
          }
          failed += rest.outcome.failure ? 1 : 0;
          tally.add(rest.outcome, [&] { return describe(grid.axes(), rest.point); });
        }
        call.workers().report(result.table.size(), grid.size());
      });
  call.warn(tally.warnings());
  if (failed > 0) {
    result.failure = {{},
                      fmt::format("no steady state was found at {} of {}", failed, count_of(grid.size(), "point"))};
  }
  if (!grid.axes().empty()) call.set_plot(plot_of_curves(grid.axes(), result.table));
  present_design_study(call, grid.size(), !grid.axes().empty());
}

}  // namespace

Operation steady_operation() {
  return {.name = "steady",
          .help = "Find the operating point, or static curves",
          .perform = find_operating_points,
          .own_keys = {vary_key("A parameter, an input or a source block; a range is FROM..TO:POINTS"),
                       table_key("the points"), plot_key("the curves"), jobs_key()},
          .whole_study = std::vector<std::string>{},
          .leading_keys = {"vary"}};
}

}  // namespace sensim::operations
