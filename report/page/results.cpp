#include "report/page/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/compiler/system.hpp"
#include "report/plot/plot.hpp"
#include "report/text.hpp"

namespace sensim::page {
namespace {

// The cell is empty for a measure that has no limits.
Html verdict(std::optional<bool> passes) {
  if (!passes) return {};
  return *passes ? element(R"(span class="pass")", "pass") : element(R"(span class="fail")", "FAIL");
}

Html solver_settings(const CompiledModel& compiled, const Outcome& outcome) {
  const RunSettings& settings = compiled.settings();
  const System& system = compiled.system();
  const Statistics& work = outcome.statistics;
  std::vector<std::string> steps;
  for (std::size_t i = 0; i < method_names.size(); ++i) {
    if (work.steps_by_method[i] > 0) {
      steps.push_back(fmt::format("{} {}", work.steps_by_method[i], method_names[i]));
    }
  }
  std::vector<std::vector<Html>> rows{
      {"Span", typeset(fmt::format("{:g} s to {:g} s, with a row every {:g} s", settings.start, settings.stop,
                                   compiled.interval()))},
      {"Start", settings.steady_start ? "from the steady state" : "from the initial values"},
      {"Method", method_names[static_cast<std::size_t>(settings.method)]},
      {"Relative tolerance", typeset(fmt::format("{:g}", settings.rtol))},
      {"System",
       list_of({count_of(system.model.equations.size(), "equation"), count_of(system.sorted.states.size(), "state"),
                count_of(system.loops.size(), "algebraic loop")})},
      {"Work", list_of({fmt::format("{} ({})", count_of(work.steps, "step"), joined(steps, ", ")),
                        count_of(work.evaluations, "evaluation"), count_of(work.events, "event")})},
  };
  if (settings.max_step > 0) rows.push_back({"Longest step", typeset(fmt::format("{:g} s", settings.max_step))});
  if (outcome.stopped_at) {
    rows.push_back({"End", fmt::format("stopped by an event at {:g} s", *outcome.stopped_at)});
  }
  return table({"setting", "value"}, rows);
}

Html meanings_of_outputs(const Definition& diagram) {
  std::vector<std::string> meanings;
  for (const Member* output : diagram.all(Member::Kind::output)) {
    if (!output->description.empty()) meanings.push_back(output->name + ": " + output->description);
  }
  return meanings.empty() ? Html{} : paragraph(element("small", joined(meanings, "; ")));
}

}  // namespace

Html quantity(double value, const Unit& unit) {
  return std::isnan(value) ? "none" : no_wrap(typeset(with_unit(value, unit)));
}

Html plot_figure(Plot plot, const Location& file) {
  plot.title.clear();
  return plot.panels.empty() ? Html{} : figure(plot_svg(std::move(plot), file));
}

Html failure_notice(const Diagnostic& failure) {
  return paragraph(element(R"(span class="fail")", "This did not finish.")) +
         element("pre", failure.render("error"));
}

Html run_sections(const CompiledModel& compiled, const Outcome& outcome, const Plot& waves,
                  const std::vector<Diagnostic>& warnings) {
  const Definition& diagram = *compiled.system().model.diagram;
  Html results = outcome.failure ? failure_notice(*outcome.failure) : Html{};
  if (!waves.panels.empty()) {
    results += plot_figure(waves, file_location(diagram.yaml.where.file->name)) + meanings_of_outputs(diagram);
  }
  results += measures(outcome.readings);
  for (const MeasureDetails& details : outcome.details) {
    if (!details.plot.panels.empty()) results += element("h3", details.name) + plot_figure(details.plot);
  }
  return section("Results", results) + section("Warnings", messages(warnings)) +
         section("Solver", solver_settings(compiled, outcome));
}

Html measures(const std::vector<Reading>& readings) {
  std::vector<std::vector<Html>> rows;
  for (const Reading& reading : readings) {
    const auto shown = [&](std::optional<double> si) {
      return si ? quantity(reading.unit.from_si(*si), reading.unit) : Html{};
    };
    rows.push_back({reading.name,
                    reading.words.empty() || std::isnan(reading.value) ? shown(reading.value) : reading.text(),
                    shown(reading.min), shown(reading.max), verdict(reading.passes())});
  }
  return table({"measure", "value", "at least", "at most", "verdict"}, rows);
}

Html messages(const std::vector<Diagnostic>& diagnostics) {
  Html items;
  for (const Diagnostic& each : diagnostics) {
    items +=
        element("li", Html(each.message + " ") + element("small", each.where.file ? each.where.position() : ""));
  }
  return items.empty() ? items : element("ul", items);
}

Html validation_cases(const std::vector<CaseResult>& cases) {
  using Verdict = CaseResult::Verdict;
  if (cases.empty()) return {};
  std::vector<std::vector<Html>> rows;
  for (const CaseResult& each : cases) {
    Html name = each.name;
    for (const std::string& note : {each.source, each.remark}) {
      if (!note.empty()) name += Html::trusted("<br>") + element("small", note);
    }
    for (const Finding& finding : each.findings) {
      const bool is_excused = !finding.met && each.verdict == Verdict::not_reproduced;
      const bool is_at_fault = !finding.met || std::ranges::all_of(each.findings, &Finding::met);
      rows.push_back({std::exchange(name, {}), no_wrap(finding.subject),
                      finding.word.empty() ? quantity(finding.value, finding.unit) : finding.word,
                      no_wrap(typeset(finding.expected)),
                      is_excused ? "not reproduced" : verdict(each.verdict != Verdict::failed || !is_at_fault)});
    }
  }
  return paragraph(tally_of(cases) + ".") + table({"case and source", "of", "value", "expected", "verdict"}, rows);
}

}  // namespace sensim::page
