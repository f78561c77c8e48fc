// The least or greatest of one measure while all keep their limits: a scan of the bounds, then searches from its
// best points and from DIRECT's.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/exact_text.hpp"
#include "operations/detail/call.hpp"
#include "signals/dsp/statistics.hpp"
#include "studies/design/sampling.hpp"
#include "studies/design/search.hpp"
#include "studies/fit/free_parameter.hpp"
#include "studies/fit/least_squares.hpp"
#include "studies/sweep/columns.hpp"
#include "studies/sweep/ordered_work.hpp"
#include "studies/sweep/runner.hpp"

namespace sensim::operations {
namespace {

constexpr std::size_t most_free = 100;
constexpr int most_scanned = 100'000;
constexpr std::size_t local_starts = 3;
// The searches aim this far inside each limit, on its scale, so that rounding the answer does not cross it.
constexpr double margin = 2e-5;

struct Tried {
  Numbers place;  ///< in the unit cube
  SweepRow row;
};

struct Searched {
  std::vector<Tried> tried;
  bool converged = true;
};

std::vector<Axis> optimize_axes(Call& call, Numbers& present) {
  const std::vector<FreeParameter> free = read_free(&call.keys.map().at("free"));
  if (free.empty()) refuse(call.keys.map().at("free").where, "nothing is free", "Name the parameters to choose.");
  if (free.size() > most_free) {
    refuse(free[most_free].path.where, fmt::format("a search can choose at most {} parameters", most_free));
  }
  std::vector<Axis> axes;
  for (const Tunable& tunable : tunables_of(call.diagram, call.setup(), free)) {
    const Yaml& path = free[axes.size()].path;
    if (tunable.min == -unbounded || tunable.max == unbounded) {
      refuse(path.where, fmt::format("'{}' needs both bounds", path.text),
             {"Write {}, or give the parameter a 'min' and a 'max'.",
              {{.key = "free", .entry = path.text, .values = {"MIN", "MAX"}, .form = Mention::Form::bounds}}});
    }
    if (tunable.is_structural && tunable.unit.text.empty() && tunable.value == std::round(tunable.value)) {
      refuse(path.where, fmt::format("'{}' sets the model's structure, so it cannot move smoothly", path.text),
             "Sweep it instead.");
    }
    axes.push_back(
        {path, tunable.unit, {tunable.unit.from_si(tunable.min), tunable.unit.from_si(tunable.max)}, path.where});
    present.push_back(tunable.unit.from_si(tunable.value));
  }
  return axes;
}

bool spans_decade(const Axis& axis) { return axis.values[0] > 0 && axis.values[1] >= 10 * axis.values[0]; }

class Optimiser {
 public:
  explicit Optimiser(Call& call)
      : call_(call),
        result_(call.result),
        runner_(call.diagram, call.setup(), optimize_axes(call, present_)),
        readings_(runner_.compiled().blank_readings()) {
    const Yaml* least = call.keys.find("minimize");
    const Yaml* most = call.keys.find("maximize");
    if ((least == nullptr) == (most == nullptr)) {
      refuse(call.keys.map().where, "one measure must be named, under 'minimize' or 'maximize'");
    }
    std::vector<std::string> names(readings_.size());
    std::ranges::transform(readings_, names.begin(), &Reading::name);
    aim_ = parse_choice(least != nullptr ? *least : *most, names, "measure");
    sign_ = least != nullptr ? 1 : -1;
    const Yaml* runs = call.keys.find("runs");
    scan_runs_ = runs != nullptr ? call.keys.whole_number("runs") : 64 * static_cast<int>(present_.size());
    result_.table = table_of_runs(runner_);
    const Location& free = call.keys.map().at("free").where;
    require_distinct(result_.table.columns, free);
    require_room(scan_runs_, result_.table.columns.size(), runs != nullptr ? runs->where : free, most_scanned);
  }

  void perform() {
    call_.warn(runner_.compiled().warnings());
    scan();
    const std::vector<Numbers> starts = best_apart();
    std::size_t searches = 0;
    work_in_order(
        starts.size() + 1, call_.workers().jobs,
        [&](std::size_t i) { return search(i == 0 ? Numbers{} : starts[i - 1], 0.1); },
        [&](Searched found) {
          std::ranges::move(found.tried, std::back_inserter(tried_));
          call_.workers().report(++searches, starts.size() + 2);
        });
    // COBYLA's simplex can collapse short of the optimum, and may end just over a limit.
    Searched last = search(best().place, 0.003);
    std::ranges::move(last.tried, std::back_inserter(tried_));
    if (!last.converged) {
      call_.warn({{{}, "the last search ran out of runs, so a slightly better design may lie nearby"}});
    }
    report();
    call_.set_plot(std::move(plot_));
    present_design_study(call_, tried_.size(), false);
    result_.fields.push_back({{"listing"}, result_.saved_values});
  }

 private:
  Numbers point_at(const Numbers& place) const {
    Numbers point;
    for (const Axis& axis : runner_.axes()) {
      const double share = std::clamp(place[point.size()], 0.0, 1.0);
      const auto [low, high] = std::pair{axis.values[0], axis.values[1]};
      point.push_back(spans_decade(axis) && share < 1 ? low * std::pow(high / low, share)
                                                      : std::lerp(low, high, share));
    }
    return point;
  }

  void scan() {
    std::vector<Numbers> places =
        sample_cube(Sampling::sobol, scan_runs_, present_.size(), call_.keys.whole_number("seed"));
    for (std::size_t j = 0; j < present_.size(); ++j) {
      const Numbers& bounds = runner_.axes()[j].values;
      places[0][j] = spans_decade(runner_.axes()[j])
                         ? std::log(present_[j] / bounds[0]) / std::log(bounds[1] / bounds[0])
                         : (present_[j] - bounds[0]) / (bounds[1] - bounds[0]);
    }
    std::vector<Numbers> points(places.size());
    std::ranges::transform(places, points.begin(), [this](const Numbers& place) { return point_at(place); });
    for (SweepRow& row : runner_.run(points, call_.workers())) {
      tried_.push_back({places[row.index], std::move(row)});
    }
    // Each measure is scaled by how much it varies, which a few wild runs must not decide.
    for (std::size_t i = 0; i < readings_.size(); ++i) {
      Numbers values;
      for (const Tried& each : tried_) {
        if (std::isfinite(each.row.outcome.readings[i].value)) values.push_back(each.row.outcome.readings[i].value);
      }
      if (i == aim_ && values.empty()) {
        const Outcome& first = tried_[0].row.outcome;
        throw RunError(
            {{},
             fmt::format("'{}' has a value in none of the {} runs of the scan", readings_[i].name, tried_.size()),
             first.failure ? first.failure->message
                           : (first.warnings.empty() ? "" : first.warnings.back().message)});
      }
      const double scale = robust_deviation(values) > 0 ? robust_deviation(values) : standard_deviation(values);
      scales_.push_back(scale > 0 ? scale : 1);
      if (i == aim_) origin_ = quantile(values, sign_ > 0 ? 0 : 1);
    }
  }

  // asinh keeps the order and the zeros, and stops one wild value from wrecking a linear model of the rest.
  Merit merit_of(const Outcome& outcome) const {
    constexpr double without_value = 30;
    const auto tamed = [&](double value, std::size_t i) {
      return std::isfinite(value) ? std::asinh(value / scales_[i]) : without_value;
    };
    Merit merit{tamed(sign_ * (outcome.readings[aim_].value - origin_), aim_)};
    for (std::size_t i = 0; i < readings_.size(); ++i) {
      const Reading& reading = outcome.readings[i];
      if (readings_[i].min) {
        merit.violations.push_back(tamed(reading.min.value_or(NAN) - reading.value, i) + margin);
      }
      if (readings_[i].max) {
        merit.violations.push_back(tamed(reading.value - reading.max.value_or(NAN), i) + margin);
      }
    }
    return merit;
  }

  // Lower is better: first those that are safely within the limits, then those only just, then the rest.
  std::pair<int, double> rank_of(const Tried& tried) const {
    const Merit merit = merit_of(tried.row.outcome);
    if (!tried.row.passes() || std::isnan(tried.row.outcome.readings[aim_].value)) {
      return {2, merit.worst_violation() + 1e-6 * merit.cost};
    }
    return {0, merit.cost + (merit.worst_violation() > margin / 2 ? 1e-3 : 0)};
  }

  const Tried& best() const {
    return *std::ranges::min_element(tried_, {}, [this](const Tried& each) { return rank_of(each); });
  }

  std::vector<Numbers> best_apart() const {
    std::vector<const Tried*> order;
    order.reserve(tried_.size());
    for (const Tried& each : tried_) order.push_back(&each);
    std::ranges::stable_sort(order, {}, [this](const Tried* each) { return rank_of(*each); });
    std::vector<Numbers> starts;
    for (const Tried* each : order) {
      const auto is_near = [&](const Numbers& other) {
        return std::ranges::equal(other, each->place, [](double a, double b) { return std::abs(a - b) < 0.2; });
      };
      if (starts.size() < local_starts && std::ranges::none_of(starts, is_near)) starts.push_back(each->place);
    }
    return starts;
  }

  // Without a start, from where the global search leads.
  Searched search(Numbers start, double reach) const {
    Searched searched;
    const Objective objective = [&](const Numbers& place) {
      const Numbers point = point_at(place);
      return merit_of(searched.tried.emplace_back(Tried{place, {0, point, runner_.run_singly(point)}}).row.outcome);
    };
    if (start.empty()) start = search_globally(objective, present_.size(), scan_runs_ / 2);
    searched.converged = search_locally(objective, start, reach, 100 * static_cast<int>(start.size() + 1));
    return searched;
  }

  void report() {
    const Tried& found = best();
    for (const Tried& each : tried_) add_run(result_.table, each.row);
    result_.readings = found.row.outcome.readings;
    call_.warn(found.row.outcome.warnings);
    std::vector<std::string> held_by;
    result_.saved_values = fmt::format("format: 1\ndescription: The design with the {} {}.\nset:\n",
                                       sign_ > 0 ? "least" : "greatest", readings_[aim_].name);
    for (std::size_t j = 0; j < present_.size(); ++j) {
      const Axis& axis = runner_.axes()[j];
      result_.parameters.push_back(
          {.name = axis.path.text, .unit = axis.unit, .value = axis.unit.to_si(found.row.point[j])});
      result_.saved_values += "  " + saved_value(axis.path.text, found.row.point[j], axis.unit.text) + "\n";
      if (std::abs(found.place[j] - 0.5) > 0.5 - 1e-4) {
        held_by.push_back(
            fmt::format("the {} bound of {}", found.place[j] < 0.5 ? "lower" : "upper", axis.path.text));
      }
    }
    for (std::size_t i = 0; i < readings_.size(); ++i) {
      const Reading& reading = result_.readings[i];
      const auto is_at = [&](std::optional<double> limit) {
        return limit && std::abs(reading.value - *limit) < 50 * margin * scales_[i];
      };
      if (is_at(reading.min) || is_at(reading.max)) held_by.push_back("the limit of " + reading.name);
    }
    if (rank_of(found).first != 0) {
      result_.failure = {{},
                         "no design was found that keeps every limit, so this is only the nearest",
                         "Widen the bounds, ease a limit, or scan with more runs."};
    } else if (!held_by.empty()) {
      result_.remarks.push_back(fmt::format("The design is held by {}.", list_of(held_by)));
    }
    add_plot(found);
  }

  void add_plot(const Tried& found) {
    using Style = Series::Style;
    plot_.columns = std::min<std::size_t>(present_.size(), 5);
    for (std::size_t j = 0; j < plot_.columns; ++j) {
      const Axis& axis = runner_.axes()[j];
      Panel panel{{readings_[aim_].name, readings_[aim_].unit.text},
                  {{"pass", {}, {}, Style::points}, {"fail", {}, {}, Style::points}},
                  1,
                  PlotAxis{axis.path.text, axis.unit.text, spans_decade(axis)}};
      for (const Tried& each : std::span(tried_).first(std::min(scan_runs_, 1000))) {
        panel.series[each.row.passes() ? 0 : 1].x.push_back(each.row.point[j]);
        panel.series[each.row.passes() ? 0 : 1].y.push_back(each.row.outcome.readings[aim_].shown());
      }
      panel.series.push_back(
          {"best", {found.row.point[j]}, {found.row.outcome.readings[aim_].shown()}, Style::points});
      plot_.panels.push_back(std::move(panel));
    }
  }

  Call& call_;
  Result& result_;
  Numbers present_;  // the parameters' values, in their units
  Runner runner_;
  std::vector<Reading> readings_;
  std::size_t aim_ = 0;
  double sign_ = 1;
  int scan_runs_ = 0;
  Numbers scales_;
  double origin_ = 0;
  std::vector<Tried> tried_;
  Plot plot_;
};

}  // namespace

Operation optimize_operation() {
  return {.name = "optimize",
          .help = "Find the best design that keeps the limits of the measures",
          .perform = [](Call& call) { Optimiser(call).perform(); },
          .own_keys = {free_key("The parameters to choose"),
                       study_measures_key(),
                       {"minimize", Key::Kind::value, "MEASURE", "The measure to make least"},
                       {"maximize", Key::Kind::value, "MEASURE", "The measure to make greatest"},
                       {"runs",
                        Key::Kind::whole_number,
                        "N",
                        "The runs of the first scan",
                        "64 for each parameter",
                        {},
                        4,
                        most_scanned},
                       seed_key("Chooses the points of the scan", "1"),
                       save_key("the design"),
                       table_key("every run"),
                       plot_key("the scan"),
                       jobs_key()},
          .whole_study = {{"free"}},
          .leading_keys = {"free"}};
}

}  // namespace sensim::operations
