#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/page/results.hpp"
#include "report/result_plots.hpp"
#include "report/text.hpp"

namespace sensim::page {
namespace {

constexpr std::size_t most_values_listed = 8;

Html axes_of(const Sweep& sweep) {
  std::vector<std::vector<Html>> rows;
  for (const Axis& axis : sweep.axes()) {
    std::string values;
    for (const double value : axis.values) values += (values.empty() ? "" : ", ") + with_unit(value, {});
    if (axis.values.size() > most_values_listed)
      values =
          fmt::format("{} values from {:g} to {:g}", axis.values.size(), axis.values.front(), axis.values.back());
    rows.push_back({axis.path.text, typeset(values + " " + axis.unit.text)});
  }
  return table({"Varied", "Values"}, rows);
}

Html extremes_of(const Sweep& sweep, const std::vector<SweepRow>& runs) {
  std::vector<Html> headings{"Measure", "", "Value"};
  for (const Axis& axis : sweep.axes()) headings.emplace_back(axis.path.text);
  std::vector<std::vector<Html>> rows;
  for (std::size_t measure = 0; measure < sweep.experiment().blank_readings().size(); ++measure) {
    for (const auto& [word, sign] : {std::pair{"least", 1}, {"greatest", -1}}) {
      const SweepRow& run = *std::ranges::min_element(runs, {}, [&, sign = sign](const SweepRow& each) {
        return std::fmin(sign * each.outcome.readings[measure].value, HUGE_VAL);
      });
      const Reading& reading = run.outcome.readings[measure];
      rows.push_back({reading.name, word, quantity(reading.unit.from_si(reading.value), reading.unit)});
      for (std::size_t i = 0; i < run.point.size(); ++i)
        rows.back().push_back(quantity(run.point[i], sweep.axes()[i].unit));
    }
  }
  return table(headings, rows);
}

Html sweep_study(const std::shared_ptr<const Definition>& diagram, Setup setup, const Yaml& node, int jobs) {
  std::vector<Axis> axes = read_sweep(node, setup);
  if (axes.empty()) return paragraph("Every parameter that it varies is set.");
  const Sweep sweep(diagram, setup, std::move(axes));
  std::vector<SweepRow> runs;
  sweep.run(jobs, [&](const SweepRow& run) { runs.push_back(run); });
  const auto failed =
      std::ranges::count_if(runs, [](const SweepRow& run) { return run.outcome.failure.has_value(); });
  const auto warned =
      std::ranges::count_if(runs, [](const SweepRow& run) { return !run.outcome.warnings.empty(); });
  std::string summary =
      fmt::format("{} of {} pass.", std::ranges::count_if(runs, &SweepRow::passes), count_of(runs.size(), "run"));
  if (failed > 0) summary += fmt::format(" The solver failed in {}.", failed);
  if (warned > 0) summary += fmt::format(" {} gave warnings.", warned);
  const Plot plot = sweep_plot("", sweep, runs);
  return axes_of(sweep) + paragraph(summary) + (plot.panels.empty() ? Html{} : figure(plot_svg(plot))) +
         extremes_of(sweep, runs);
}

}  // namespace

Html study(const std::shared_ptr<const Definition>& diagram, const Setup& setup, const Yaml& name, const Yaml& node,
           int jobs) {
  const std::string type = node.at("type").scalar();
  find_study(*diagram, type, argument_location("", name.text));
  return sweep_study(diagram, setup, node, jobs);
}

}  // namespace sensim::page
