// One simulation.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "operations/detail/measure_details.hpp"
#include "report/page/results.hpp"
#include "report/plot/result_plots.hpp"

namespace sensim::operations {
namespace {

// Sorted, and each once.
std::vector<double> chosen_times(const CompiledModel& compiled, const std::vector<Yaml>& items) {
  std::vector<double> times;
  for (const Yaml& item : items) {
    const double time = value_in_si(parse_quantity(item.scalar(), item.where), si_unit(time_dimension), item.where);
    times.push_back(compiled.require_within(time, item.where));
  }
  std::ranges::sort(times);
  times.erase(std::ranges::unique(times).begin(), times.end());
  return times;
}

// The index of the measure whose table and plot are wanted in place of the waveforms.
std::optional<std::size_t> chosen_measure(const KeyReader& keys, const CompiledModel& compiled) {
  const Yaml* name = keys.find("measure");
  if (name == nullptr) return std::nullopt;
  std::vector<std::string> names;
  for (const DiagramMeasure& measure : compiled.measures()) names.push_back(measure.name());
  const auto chosen = std::ranges::find(names, name->scalar());
  if (chosen == names.end()) refuse(name->where, "the diagram has no such measure", suggest(name->text, names));
  if (keys.has("at")) {
    refuse(keys.where("at"), "times choose no rows of a measure's table", {"Leave out {}.", {{.key = "at"}}});
  }
  return chosen - names.begin();
}

void add_run_stats(Call& call, const Outcome& outcome, double seconds) {
  const Statistics& work = outcome.statistics;
  for (const auto& [name, count] : {std::pair{"steps", work.steps},
                                    {"stiff_steps", work.stiff_steps()},
                                    {"evaluations", work.evaluations},
                                    {"events", work.events},
                                    {"cycles", work.cycles},
                                    {"method_changes", work.method_changes},
                                    {"state_changes", work.state_changes}}) {
    call.add_stat(name, count);
  }
  for (std::size_t i = 0; i < method_names.size(); ++i) {
    if (work.steps_by_method[i] > 0) {
      call.result.fields.push_back({{"stats", "methods", method_names[i]}, work.steps_by_method[i]});
    }
  }
  // A program compares results, and can time them itself.
  if (call.is_for(Audience::json)) call.add_stat("seconds", seconds);
  if (outcome.stopped_at) call.add_stat("stopped_at", *outcome.stopped_at);
}

void run_model(Call& call) {
  const KeyReader& keys = call.keys;
  Setup setup = call.setup();
  for (const Yaml& path : keys.items("log")) setup.logged.push_back(parse_expression(path));
  const CompiledModel compiled(call.diagram, setup);
  call.warn(compiled.warnings());
  compiled.require_span();
  const std::optional<std::size_t> measure = chosen_measure(keys, compiled);

  RowSink sink{.wants_details = measure || call.is_for(Audience::program) || call.is_for(Audience::report)};
  if (keys.has("at")) sink.times = chosen_times(compiled, keys.items("at"));
  std::vector<Column> columns{{"t", "s"}};
  for (const Output& output : compiled.outputs()) columns.push_back({output.name, output.unit.text});
  const bool has_table =
      !measure && call.open_table(columns, (keys.has("at") || keys.has("log")) && !keys.has("plot"));
  const bool has_plot = !measure && call.wants_plot();
  sink.wants_lines = has_plot && !sink.times;
  // With nowhere to put rows and nothing to measure, the last row is the answer.
  const bool shows_last_row = !has_table && call.is_for(Audience::terminal) && compiled.measures().empty();
  std::vector<double> row;
  RunPlot plot(compiled);
  if (has_table || has_plot || shows_last_row || sink.times) {
    sink.take = [&](double time, std::span<const double> values) {
      row.assign(1, time);
      row.insert(row.end(), values.begin(), values.end());
      call.add_row(row);
      if (has_plot && !sink.wants_lines) plot.add_row(time, values);
    };
  }

  const auto begun = std::chrono::steady_clock::now();
  Outcome outcome = compiled.run(sink);
  add_run_stats(call, outcome, std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count());
  call.warn(outcome.warnings);
  if (sink.wants_lines) plot.set_lines(std::move(outcome.lines));
  if (outcome.stopped_at && sink.times && !sink.times->empty() && sink.times->back() > *outcome.stopped_at) {
    call.warn(
        {{{},
          fmt::format("an event stopped the run at {:.9g} s, so there are no later rows", *outcome.stopped_at)}});
  }

  Result& result = call.result;
  result.readings = outcome.readings;
  result.failure = outcome.failure;
  if (has_plot && !row.empty()) call.set_plot(plot.plot());
  if (call.is_for(Audience::report)) {
    result.section = page::run_sections(compiled, outcome, plot.plot(), result.warnings).markup();
  }
  if (outcome.failure) return;
  if (measure) present_measure(call, outcome, *measure);
  for (const MeasureDetails& details : outcome.details) {
    Detail& detail = result.details.emplace_back(Detail{details.table});
    detail.table.name = details.name;
    if (!details.plot.panels.empty()) detail.plot = std::make_shared<Plot>(details.plot);
  }
  result.text = text_of(outcome.readings);
  for (std::size_t i = 0; shows_last_row && i < row.size(); ++i) {
    result.text += columns[i].name + " = " + with_unit(row[i], {columns[i].unit}) + '\n';
  }
}

}  // namespace

Operation run_operation() {
  return {.name = "run",
          .help = "Simulate a diagram and take its measures",
          .perform = run_model,
          .own_keys = {
              table_key("the waveforms"),
              {"at", Key::Kind::list, "T1,T2", "Write rows at these times only"},
              log_key(),
              plot_key("the waveforms"),
              {"measure", Key::Kind::value, "NAME", "Write and plot what this measure found, not the waveforms"}}};
}

}  // namespace sensim::operations
