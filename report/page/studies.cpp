#include "report/page/studies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/page/results.hpp"
#include "report/plot/overlay_plot.hpp"
#include "report/text.hpp"

namespace sensim::page {
namespace {

// An axis with more values is summarised by their count and its ends, to keep the table short.
constexpr std::size_t most_values_listed = 8;

Html axes_of(const Sweep& sweep) {
  std::vector<std::vector<Html>> rows;
  for (const Axis& axis : sweep.axes()) {
    std::string values;
    for (const double value : axis.values) values += (values.empty() ? "" : ", ") + with_unit(value, {});
    if (axis.values.size() > most_values_listed) {
      values =
          fmt::format("{} values from {:g} to {:g}", axis.values.size(), axis.values.front(), axis.values.back());
    }
    rows.push_back({axis.path.text, typeset(values + " " + axis.unit.text)});
  }
  return table({"varied", "values"}, rows);
}

Html extremes_of(const Sweep& sweep, const std::vector<SweepRow>& runs) {
  std::vector<Html> headings{"measure", "", "value"};
  for (const Axis& axis : sweep.axes()) headings.emplace_back(axis.path.text);
  std::vector<std::vector<Html>> rows;
  for (std::size_t measure = 0; measure < sweep.compiled().blank_readings().size(); ++measure) {
    if (!runs[0].outcome.readings[measure].words.empty()) continue;
    for (const int sign : {1, -1}) {
      const SweepRow& run = *std::ranges::min_element(runs, {}, [&](const SweepRow& each) {
        return std::fmin(sign * each.outcome.readings[measure].value, HUGE_VAL);
      });
      const Reading& reading = run.outcome.readings[measure];
      rows.push_back({reading.name, sign > 0 ? "least" : "greatest", quantity(reading.shown(), reading.unit)});
      for (std::size_t i = 0; i < run.point.size(); ++i) {
        rows.back().push_back(quantity(run.point[i], sweep.axes()[i].unit));
      }
    }
  }
  return table(headings, rows, "extremes");
}

Html estimates_of(const FitResult& result) {
  std::vector<Html> headings{"parameter", "estimate", "standard error", "95 % interval", "most correlated with"};
  std::vector<std::vector<Html>> rows;
  for (std::size_t i = 0; i < result.estimates.size(); ++i) {
    const Estimate& each = result.estimates[i];
    Html partner;
    double strongest = 0;
    for (std::size_t other = 0; other < result.estimates.size(); ++other) {
      const double correlation = result.correlations[i][other];
      if (other == i || std::isnan(correlation) || std::abs(correlation) <= strongest) continue;
      strongest = std::abs(correlation);
      partner = result.estimates[other].name + typeset(fmt::format(" ({:.2f})", correlation));
    }
    const bool is_determined = std::isfinite(each.error);
    rows.push_back({each.name, quantity(each.value, each.unit),
                    is_determined ? no_wrap(typeset(fmt::format("{:.2g}", each.error))) : "not determined",
                    is_determined ? no_wrap(typeset(fmt::format("{:.5g} to {:.5g}", each.low, each.high))) : Html{},
                    partner});
  }
  return table(headings, rows);
}

}  // namespace

Html table_of(const ResultTable& result) {
  std::vector<Html> headings;
  headings.reserve(result.columns.size());
  for (const Column& column : result.columns) headings.emplace_back(with_bracketed_unit(column.name, column.unit));
  std::vector<std::vector<Html>> rows(std::min(result.size(), most_rows_listed));
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t i = 0; i < result.columns.size(); ++i) {
      const Column& column = result.columns[i];
      rows[row].push_back(column.words.empty() ? quantity(result.at(row, i), {}) : column.word(result.at(row, i)));
    }
  }
  const std::size_t more = result.size() - rows.size();
  return table(headings, rows, result.name) +
         paragraph(more == 0 ? "" : fmt::format("And {}.", count_of(more, "more row")));
}

Html study_keys_table(const Yaml& study) {
  std::vector<std::vector<Html>> rows;
  for (std::size_t i = 0; i < study.keys.size(); ++i) {
    const std::string& key = study.keys[i].text;
    if (key != "type" && key != "description") rows.push_back({key, element("code", study.items[i].flow_text())});
  }
  return table({"key", "value"}, rows);
}

Html parameter_values(const std::vector<Reading>& parameters) {
  std::vector<std::vector<Html>> rows;
  rows.reserve(parameters.size());
  for (const Reading& each : parameters) rows.push_back({each.name, quantity(each.shown(), each.unit)});
  return table({"parameter", "value"}, rows);
}

Html sweep_section(const Sweep& sweep, const std::vector<SweepRow>& runs, const Plot& plot) {
  if (sweep.axes().empty()) return paragraph("Every parameter that it varies is set.");
  const auto failed =
      std::ranges::count_if(runs, [](const SweepRow& run) { return run.outcome.failure.has_value(); });
  const auto warned =
      std::ranges::count_if(runs, [](const SweepRow& run) { return !run.outcome.warnings.empty(); });
  const bool has_limits = std::ranges::any_of(sweep.compiled().blank_readings(),
                                              [](const Reading& each) { return each.min || each.max; });
  std::string summary = count_of(runs.size(), "run");
  summary = has_limits ? fmt::format("{} of {} pass.", std::ranges::count_if(runs, &SweepRow::passes), summary)
                       : summary + ".";
  if (failed > 0) summary += fmt::format(" The solver failed in {}.", failed);
  if (warned > 0) summary += fmt::format(" {} gave warnings.", warned);
  return axes_of(sweep) + paragraph(summary) + plot_figure(plot) + extremes_of(sweep, runs);
}

Html comparison_section(const Comparison& comparison) {
  return plot_figure(overlay_plot("", comparison.overlays)) + measures(comparison.readings);
}

Html fit_section(const FitResult& result) {
  return paragraph(fmt::format("Fitted to {} in {}.", count_of(result.samples, "sample"),
                               count_of(result.iterations, "iteration"))) +
         estimates_of(result) + comparison_section(result.comparison);
}

}  // namespace sensim::page
