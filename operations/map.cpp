// Where the measures pass over two parameters, for each value of any others.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "operations/detail/call.hpp"
#include "studies/design/contours.hpp"
#include "studies/sweep/columns.hpp"
#include "studies/sweep/runner.hpp"

namespace sensim::operations {
namespace {

// The part of an edge that still holds the boundary.
struct Bracket {
  std::vector<double> failing;
  std::vector<double> passing;
};

struct BoundaryEdge {
  std::size_t layer;
  std::size_t limit;
  GridEdge edge;

  friend auto operator<=>(const BoundaryEdge&, const BoundaryEdge&) = default;
};

std::vector<Axis> map_axes(Call& call) {
  std::vector<Axis> axes = read_axes(call.keys.map().at("vary"), call.users_setup.settings);
  for (Axis& axis : std::span(axes).first(std::min<std::size_t>(axes.size(), 2))) {
    std::ranges::sort(axis.values);
    axis.values.erase(std::unique(axis.values.begin(), axis.values.end()), axis.values.end());
  }
  if (axes.size() < 2 || axes[0].values.size() < 2 || axes[1].values.size() < 2) {
    refuse(call.keys.map().at("vary").where, "a map needs two parameters, each with two values or more",
           "The first runs across, the second up, and any further one gives a curve for each value.");
  }
  return axes;
}

class DesignMap {
 public:
  explicit DesignMap(Call& call)
      : call_(call),
        result_(call.result),
        grid_(map_axes(call)),
        runner_(call.diagram, call.setup(), grid_.axes()),
        size_{static_cast<int>(grid_.axes()[0].values.size()), static_cast<int>(grid_.axes()[1].values.size())},
        layers_(grid_.size() / size_[0] / size_[1]),
        readings_(runner_.compiled().blank_readings()) {
    for (std::size_t i = 0; i < readings_.size(); ++i) {
      if (readings_[i].passes().has_value()) limits_.push_back(i);
    }
    if (limits_.empty()) {
      refuse(call.keys.map().where, "no measure has a limit, so there is nothing to map",
             "Give one a 'min' or a 'max'.");
    }
    std::vector<Column> columns = columns_of(grid_.axes());
    Column measure{"measure"};
    for (const std::size_t limit : limits_) measure.words.push_back(readings_[limit].name);
    columns.insert(columns.end(), {measure, {"passing_side", "", {"left", "right", "below", "above"}}});
    result_.table = {"boundary", columns};
    require_distinct(columns, call.keys.map().at("vary").where);
    require_room(grid_.size(), limits_.size(), call.keys.map().at("vary").where);
  }

  void perform() {
    call_.warn(runner_.compiled().warnings());
    const int rounds = call_.keys.whole_number("refine");
    std::size_t passed = 0;
    runner_.run({grid_.size(), [this](std::size_t index) { return grid_.point(index); }}, call_.workers(),
                [&](const SweepRow& row) {
                  note(row);
                  passed += row.passes() ? 1 : 0;
                  for (const std::size_t limit : limits_) fails_.push_back(!*row.outcome.readings[limit].passes());
                });
    find_crossings();
    for (int round = 0; round < rounds; ++round) bisect();
    add_rows();
    add_plot();
    result_.remarks.push_back(fmt::format("{} of {} of the grid pass.", passed, count_of(grid_.size(), "point")));
    call_.warn(tally_.warnings());
    call_.set_plot(std::move(plot_));
    present_design_study(call_, runs_, true);
  }

 private:
  void note(const SweepRow& row) {
    ++runs_;
    tally_.add(row.outcome, [&] { return describe(grid_.axes(), row.point); });
  }

  std::size_t index_of(GridPlace place, std::size_t layer) const {
    return (static_cast<std::size_t>(place[0]) * size_[1] + place[1]) * layers_ + layer;
  }
  bool is_inside(GridPlace place) const {
    return place[0] >= 0 && place[1] >= 0 && place[0] < size_[0] && place[1] < size_[1];
  }

  std::vector<std::vector<GridEdge>> outlines_of(std::size_t layer, std::size_t limit) const {
    return outlines(
        size_, [&](GridPlace place) -> bool { return fails_[index_of(place, layer) * limits_.size() + limit]; });
  }

  void find_crossings() {
    for (std::size_t layer = 0; layer < layers_; ++layer) {
      for (std::size_t limit = 0; limit < limits_.size(); ++limit) {
        for (const std::vector<GridEdge>& outline : outlines_of(layer, limit)) {
          for (const GridEdge& edge : outline) {
            if (is_inside(edge.passing)) {
              brackets_[{layer, limit, edge}] = {grid_.point(index_of(edge.failing, layer)),
                                                 grid_.point(index_of(edge.passing, layer))};
            }
          }
        }
      }
    }
  }

  static std::vector<double> middle_of(const Bracket& bracket) {
    std::vector<double> point = bracket.failing;
    for (const int i : {0, 1}) point[i] = std::midpoint(point[i], bracket.passing[i]);
    return point;
  }

  // All edges at once, so that the runs fill lanes.
  void bisect() {
    std::vector<std::vector<double>> points;
    points.reserve(brackets_.size());
    for (const auto& entry : brackets_) points.push_back(middle_of(entry.second));
    auto bracket = brackets_.begin();
    const RunPlan plan{points.size(), [&](std::size_t index) { return points[index]; }};
    runner_.run(plan, call_.workers(), [&](const SweepRow& row) {
      note(row);
      (*row.outcome.readings[limits_[bracket->first.limit]].passes() ? bracket->second.passing
                                                                     : bracket->second.failing) = row.point;
      ++bracket;
    });
  }

  std::vector<double> point_on(const GridEdge& edge, std::size_t layer, std::size_t limit) const {
    return is_inside(edge.passing) ? middle_of(brackets_.at({layer, limit, edge}))
                                   : grid_.point(index_of(edge.failing, layer));
  }

  void add_rows() {
    for (const auto& [crossing, bracket] : brackets_) {
      const auto [failing, passing] = crossing.edge;
      const int side = failing[0] != passing[0] ? static_cast<int>(passing[0] > failing[0])
                                                : 2 + static_cast<int>(passing[1] > failing[1]);
      std::vector<double> row = middle_of(bracket);
      row.insert(row.end(), {static_cast<double>(crossing.limit), static_cast<double>(side)});
      result_.table.add_row(row);
    }
  }

  void add_plot() {
    const std::vector<Axis>& axes = grid_.axes();
    plot_.x = plot_axis(axes[0]);
    plot_.x.ticks.clear();
    // Each limit has its own panel, as the band where all hold may be too thin for the grid to see.
    const std::size_t panels = limits_.size();
    plot_.columns = panels == 4 ? 2 : std::min<std::size_t>(panels, 3);
    for (std::size_t limit = 0; limit < panels; ++limit) {
      Panel& panel = plot_.panels.emplace_back(Panel{plot_axis(axes[1])});
      panel.y.ticks.clear();
      panel.title = "shaded: " + readings_[limits_[limit]].name + " fails";
      for (std::size_t layer = 0; layer < layers_; ++layer) add_layer(panel, layer, limit);
      // The corners of the grid set the range, whatever is drawn within it.
      panel.regions.push_back(
          {"", {axes[0].values.front(), axes[0].values.back()}, {axes[1].values.front(), axes[1].values.back()}});
    }
  }

  void add_layer(Panel& panel, std::size_t layer, std::size_t limit) const {
    const std::vector<double> others = grid_.point(layer);
    Series& curve = panel.series.emplace_back(
        Series{describe({grid_.axes().begin() + 2, grid_.axes().end()}, std::span(others).subspan(2))});
    Series& region = panel.regions.emplace_back();
    const auto add = [](Series& series, double x, double y) {
      series.x.push_back(x);
      series.y.push_back(y);
    };
    for (std::vector<GridEdge> outline : outlines_of(layer, limit)) {
      outline.push_back(outline.front());
      for (const GridEdge& edge : outline) {
        const std::vector<double> point = point_on(edge, layer, limit);
        add(region, point[0], point[1]);
        add(curve, point[0], is_inside(edge.passing) ? point[1] : NAN);
      }
      // The outlines are one polygon, joined by lines that enclose nothing.
      add(region, region.x[0], region.y[0]);
      add(curve, curve.x[0], NAN);
    }
  }

  Call& call_;
  Result& result_;
  Grid grid_;
  Runner runner_;
  GridPlace size_;
  std::size_t layers_;
  std::vector<Reading> readings_;
  std::vector<std::size_t> limits_;  // the readings that have any
  std::vector<bool> fails_;          // by point of the grid and limit
  std::map<BoundaryEdge, Bracket> brackets_;
  Tally tally_;
  std::size_t runs_ = 0;
  Plot plot_;
};

}  // namespace

Operation map_operation() {
  constexpr int most_bisections = 40;  // which leave a millionth of a millionth of an edge
  return {.name = "map",
          .help = "Map where the measures pass over two parameters",
          .perform = [](Call& call) { DesignMap(call).perform(); },
          .own_keys = {vary_key("The axis across, then the one up, then a curve for each value of any other"),
                       study_measures_key(),
                       {"refine",
                        Key::Kind::whole_number,
                        "N",
                        "How often the boundary is bisected",
                        "7",
                        {},
                        0,
                        most_bisections},
                       table_key("the boundary"),
                       plot_key("the map"),
                       jobs_key()},
          .whole_study = {{"vary"}},
          .leading_keys = {"vary"}};
}

}  // namespace sensim::operations
