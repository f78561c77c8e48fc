// Yield under scatter of the parameters, and which of them matter.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/compiler/setting_paths.hpp"
#include "operations/detail/call.hpp"
#include "signals/dsp/statistics.hpp"
#include "studies/design/distribution.hpp"
#include "studies/design/sampling.hpp"
#include "studies/fit/free_parameter.hpp"
#include "studies/fit/least_squares.hpp"
#include "studies/sweep/columns.hpp"
#include "studies/sweep/runner.hpp"

namespace sensim::operations {
namespace {

constexpr std::size_t most_plotted_runs = 600;
constexpr std::size_t most_plotted_parameters = 4;

double dot(const Numbers& a, const Numbers& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void add_multiple(Numbers& to, double factor, const Numbers& from) {
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

// The first three powers of the values, made orthonormal and without their means.
std::vector<Numbers> cubics_of(const Numbers& values) {
  std::vector<Numbers> basis{Numbers(values.size(), 1 / std::sqrt(static_cast<double>(values.size())))};
  const double mean = mean_of(values);
  while (basis.size() <= 3) {
    Numbers next = basis.back();
    for (std::size_t i = 0; i < next.size(); ++i) next[i] *= values[i] - mean;
    for (const Numbers& earlier : basis) add_multiple(next, -dot(next, earlier), earlier);
    const double length = std::sqrt(dot(next, next));
    for (double& value : next) value /= length;
    basis.push_back(std::move(next));
  }
  return {basis.begin() + 1, basis.end()};
}

struct Influence {
  double share;        ///< of the variance
  double correlation;  ///< with the other parameters' parts taken out
};

// Fits a sum of one cubic in each parameter, by turns. That estimates Sobol's first-order indices from the runs
// that give the yield, and sees an effect that is not monotonic.
std::vector<Influence> influences(const std::vector<Numbers>& parameters, Numbers rest) {
  const double mean = mean_of(rest);
  for (double& value : rest) value -= mean;
  const double all = dot(rest, rest);
  std::vector<std::vector<Numbers>> bases(parameters.size());
  std::ranges::transform(parameters, bases.begin(), cubics_of);
  std::vector<Numbers> weights(parameters.size(), Numbers(3));
  for (int round = 0; round < 30; ++round) {
    for (std::size_t j = 0; j < bases.size(); ++j) {
      for (std::size_t k = 0; k < 3; ++k) {
        const double more = dot(rest, bases[j][k]);
        weights[j][k] += more;
        add_multiple(rest, -more, bases[j][k]);
      }
    }
  }
  double explained = 0;
  for (const Numbers& own : weights) explained += dot(own, own);
  // The parameters of a sample are slightly correlated by chance, so the parts are scaled to what they explain.
  const double scale = explained > 0 ? (all - dot(rest, rest)) / (all * explained) : 0;
  std::vector<Influence> found;
  found.reserve(weights.size());
  for (const Numbers& own : weights) found.push_back({dot(own, own) * scale, own[0] * std::sqrt(scale)});
  return found;
}

// The indices below `count`, that with the greatest weight first.
std::vector<std::size_t> by_falling(std::size_t count, const std::function<double(std::size_t)>& weight) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, weight);
  return order;
}

struct ScatteredPart {
  Yaml path;
  const Yaml* distribution;
  std::size_t named_together;  ///< how many parts its key names
};

// A key that names a parameter of a row stands for that of each element. If two keys name one part, the key that
// names fewer parts holds.
std::vector<ScatteredPart> scattered_parts(const Yaml& vary, const FlatModel& model) {
  std::vector<ScatteredPart> parts;
  std::map<std::string, std::size_t> places;
  for (std::size_t i = 0; i < vary.keys.size(); ++i) {
    std::vector<std::string> paths = paths_matching(model, vary.keys[i].text);
    if (paths.size() < 2) paths = {vary.keys[i].text};
    for (const std::string& path : paths) {
      ScatteredPart part{vary.keys[i], &vary.items[i], paths.size()};
      part.path.text = path;
      const auto [place, fresh] = places.try_emplace(path, parts.size());
      if (fresh) {
        parts.push_back(std::move(part));
      } else if (part.named_together < parts[place->second].named_together) {
        parts[place->second] = std::move(part);
      }
    }
  }
  return parts;
}

class ToleranceStudy {
 public:
  explicit ToleranceStudy(Call& call) : call_(call), result_(call.result) { draw(); }

  void perform() {
    const Runner runner(call_.diagram, call_.setup(), axes_);
    readings_ = runner.compiled().blank_readings();
    if (readings_.empty()) {
      refuse(call_.keys.map().where, "the diagram has no measures, so there is nothing to judge", "Add one.");
    }
    call_.warn(runner.compiled().warnings());
    result_.table = table_of_runs(runner);
    require_distinct(result_.table.columns, call_.keys.map().at("vary").where);
    require_room(points_.size(), result_.table.columns.size(), runs_where());
    failures_.resize(readings_.size());
    Tally tally;
    runner.run({points_.size(), [this](std::size_t index) { return points_[index]; }}, call_.workers(),
               [&](const SweepRow& row) {
                 add_run(result_.table, row);
                 result_.has_failing_rows = result_.has_failing_rows || !row.passes();
                 for (std::size_t i = 0; i < readings_.size(); ++i) {
                   failures_[i] += row.outcome.readings[i].passes().value_or(true) ? 0 : 1;
                 }
                 tally.add(row.outcome, [&] { return fmt::format("run {}", row.index + 1); });
               });
    call_.warn(tally.warnings());
    if (std::ranges::any_of(readings_, [](const Reading& each) { return each.passes().has_value(); })) add_yield();
    describe_measures();
    call_.set_plot(std::move(plot_));
    present_design_study(call_, points_.size(), false);
  }

 private:
  const Location& runs_where() const {
    return call_.keys.map().at(call_.keys.find("runs") != nullptr ? "runs" : "vary").where;
  }

  void draw() {
    const Yaml& vary = call_.keys.map().at("vary").map();
    const std::vector<ScatteredPart> parts = scattered_parts(vary, Setup(call_.setup()).flatten(call_.diagram));
    if (parts.empty() || parts.size() > most_sampled_dimensions) {
      refuse(vary.where, fmt::format("from 1 to {} parameters can scatter", most_sampled_dimensions),
             parts.size() > vary.keys.size()
                 ? fmt::format("These are {}, as each element of a row counts. To move a row as one, give it a "
                               "parameter of the diagram, and vary that.",
                               parts.size())
                 : "");
    }
    std::vector<FreeParameter> free;
    free.reserve(parts.size());
    for (const ScatteredPart& part : parts) free.push_back({part.path});
    const std::vector<Tunable> parameters = tunables_of(call_.diagram, call_.setup(), free);
    const auto sampling = static_cast<Sampling>(call_.keys.choice("sampling"));
    const int runs = call_.keys.whole_number("runs");
    require_room(runs, free.size(), runs_where());
    points_ = sample_cube(sampling, runs, free.size(), call_.keys.whole_number("seed"));
    for (std::size_t j = 0; j < free.size(); ++j) {
      const Yaml& written = *parts[j].distribution;
      const Distribution distribution(written, parameters[j]);
      if (distribution.truncated_share() > 1e-3) {
        call_.warn({{written.where, fmt::format("the limits of '{}' cut off {:.3g} % of this distribution",
                                                free[j].path.text, 100 * distribution.truncated_share())}});
      }
      Axis& axis = axes_.emplace_back(Axis{free[j].path, parameters[j].unit, {}, written.where});
      for (Numbers& point : points_) {
        axis.values.push_back(point[j] = axis.unit.from_si(distribution.quantile(point[j])));
      }
      const auto [least, most] = std::ranges::minmax(axis.values);
      if (least == most) {
        refuse(axis.where, fmt::format("every run would have the same '{}'", axis.path.text),
               "Give it a spread that suits its value and its limits.");
      }
      axis.values = {least, most};
      result_.parameters.push_back({.name = axis.path.text, .unit = axis.unit, .value = parameters[j].value});
    }
  }

  // Wilson's interval for 95 %. It is made for independent runs, so it is wider than Sobol and Latin samples need.
  void add_yield() {
    const auto runs = static_cast<double>(points_.size());
    const double yield = mean_of(result_.table.column(result_.table.columns.size() - 1));
    const double extra = std::pow(normal_quantile(0.975), 2) / runs;
    const double middle = (yield + extra / 2) / (1 + extra);
    const double half = std::sqrt(extra * (yield * (1 - yield) + extra / 4)) / (1 + extra);
    for (const auto& [name, value] : {std::pair{"yield", yield},
                                      {"yield.low", std::max(middle - half, 0.0)},
                                      {"yield.high", std::min(middle + half, 1.0)}}) {
      result_.readings.push_back({.name = name, .unit = *find_unit("%"), .value = value});
    }
  }

  void describe_measures() {
    ResultTable spread{"spread",
                       {{"measure"}, {"mean"}, {"standard_deviation"}, {"minimum"}, {"maximum"}, {"failing", "%"}}};
    ResultTable influence{"influence", {{"measure"}, {"parameter"}, {"share", "%"}, {"correlation"}}};
    for (const Axis& axis : axes_) influence.columns[1].words.push_back(axis.path.text);
    std::vector<double> strongest(axes_.size());
    for (std::size_t i = 0; i < readings_.size(); ++i) {
      spread.columns[0].words.push_back(readings_[i].column().heading());
      influence.columns[0].words.push_back(readings_[i].name);
      Numbers values;
      std::vector<Numbers> parameters(axes_.size());
      for (std::size_t run = 0; run < points_.size(); ++run) {
        const Numbers row = result_.table.row(run);
        if (std::isnan(row[axes_.size() + i])) continue;
        values.push_back(row[axes_.size() + i]);
        for (std::size_t j = 0; j < axes_.size(); ++j) parameters[j].push_back(row[j]);
      }
      if (values.empty() || !readings_[i].words.empty()) continue;
      const auto [least, most] = std::ranges::minmax(values);
      spread.add_row({static_cast<double>(i), mean_of(values), standard_deviation(values), least, most,
                      100 * failures_[i] / static_cast<double>(points_.size())});
      plotted_.push_back(i);
      // With fewer runs the cubics would fit mere chance.
      if (values.size() < 15 * axes_.size() || least == most) continue;
      const std::vector<Influence> found = influences(parameters, values);
      for (const std::size_t j : by_falling(found.size(), [&](std::size_t k) { return found[k].share; })) {
        influence.add_row(
            {static_cast<double>(i), static_cast<double>(j), 100 * found[j].share, found[j].correlation});
        strongest[j] = std::max(strongest[j], found[j].share);
      }
    }
    result_.short_tables = {spread, influence};
    add_plot(strongest);
  }

  // A row for each measure: against the parameters that matter most, and then its distribution.
  void add_plot(const Numbers& strongest) {
    std::vector<std::size_t> shown = by_falling(axes_.size(), [&](std::size_t j) { return strongest[j]; });
    shown.resize(std::min(shown.size(), most_plotted_parameters));
    plot_.columns = shown.size() + 1;
    for (const std::size_t i : plotted_) {
      const PlotAxis y{readings_[i].name, readings_[i].unit.text};
      for (const std::size_t j : shown) {
        Panel panel{y,
                    {{"pass", {}, {}, Series::Style::points}, {"fail", {}, {}, Series::Style::points}},
                    1,
                    PlotAxis{axes_[j].path.text, axes_[j].unit.text}};
        for (std::size_t run = 0; run < std::min(points_.size(), most_plotted_runs); ++run) {
          const Numbers row = result_.table.row(run);
          panel.series[row.back() == 1 ? 0 : 1].x.push_back(row[j]);
          panel.series[row.back() == 1 ? 0 : 1].y.push_back(row[axes_.size() + i]);
        }
        std::ranges::move(limit_lines(readings_[i], axes_[j].values[0], axes_[j].values[1]),
                          std::back_inserter(panel.series));
        plot_.panels.push_back(std::move(panel));
      }
      Series sorted{"", {}, result_.table.column(axes_.size() + i)};
      std::erase_if(sorted.y, [](double value) { return std::isnan(value); });
      std::ranges::sort(sorted.y);
      for (std::size_t k = 0; k < sorted.y.size(); ++k) {
        sorted.x.push_back(100 * (static_cast<double>(k) + 0.5) / static_cast<double>(points_.size()));
      }
      plot_.panels.push_back({y, limit_lines(readings_[i], 0, 100), 1, PlotAxis{"runs below", "%"}});
      plot_.panels.back().series.push_back(std::move(sorted));
    }
  }

  Call& call_;
  Result& result_;
  std::vector<Axis> axes_;
  std::vector<Numbers> points_;
  std::vector<Reading> readings_;
  Numbers failures_;  // by reading
  std::vector<std::size_t> plotted_;
  Plot plot_;
};

}  // namespace

Operation tolerance_operation() {
  using enum Key::Kind;
  return {.name = "tolerance",
          .help = "Find the yield when parameters scatter, and which of them matter",
          .perform = [](Call& call) { ToleranceStudy(call).perform(); },
          .own_keys = {{"vary", distributions, "NAME=SHAPE:SPREAD",
                        "How a parameter scatters: normal, uniform, triangular or lognormal, and by how much"},
                       study_measures_key(),
                       {"runs", whole_number, "N", "How many designs are drawn", "1024", {}, 2},
                       {"sampling", choice, "NAME", "How they are drawn", "sobol", {"sobol", "latin", "random"}},
                       seed_key("Chooses the draw", "1"),
                       table_key("the runs"),
                       plot_key("the scatter of each measure"),
                       jobs_key()},
          .whole_study = {{"vary"}},
          .leading_keys = {"vary"}};
}

}  // namespace sensim::operations
