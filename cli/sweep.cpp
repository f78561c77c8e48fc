#include "studies/sweep.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <iostream>

#include "cli/shared.hpp"
#include "report/result_plots.hpp"
#include "signals/table_writer.hpp"

namespace sensim {
namespace {

// One line that is rewritten, on a terminal only.
class Progress {
 public:
  Progress(std::size_t total, bool shown) : total_(total), shown_(shown) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (shown_) std::cerr << "\r\033[K";
  }

  void show(std::size_t done) {
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - begun_).count();
    if (!shown_ || seconds < next_) return;
    next_ = seconds + 0.1;
    std::cerr << fmt::format("\r{} of {} runs, about {:.0f} s left\033[K", done, total_,
                             seconds * static_cast<double>(total_ - done) / static_cast<double>(done));
  }

 private:
  std::size_t total_;
  bool shown_;
  std::chrono::steady_clock::time_point begun_ = std::chrono::steady_clock::now();
  double next_ = 0;
};

// A warning that many runs give is shown once, with their number.
class Tally {
 public:
  void add(const std::vector<Diagnostic>& warnings, std::size_t row) {
    for (const Diagnostic& warning : warnings) {
      const std::string subject = warning.message.substr(0, warning.message.find_first_of("0123456789"));
      ++seen_.try_emplace(std::pair{warning.where.offset, subject}, Entry{warning, row}).first->second.runs;
    }
  }

  std::vector<Diagnostic> warnings() const {
    std::vector<Diagnostic> all;
    for (const auto& [key, entry] : seen_) {
      all.emplace_back(entry.warning).message +=
          fmt::format(", in {} from row {} on", count_of(entry.runs, "run"), entry.first_row);
    }
    return all;
  }

 private:
  struct Entry {
    Diagnostic warning;
    std::size_t first_row;
    std::size_t runs = 0;
  };
  std::map<std::pair<std::size_t, std::string>, Entry> seen_;
};

std::vector<Axis> axes_of(const Invocation& invocation, const Definition& diagram, Setup& setup) {
  std::vector<Axis> axes;
  if (invocation.has("--study") || !invocation.has("--vary")) {
    axes = read_sweep(find_study(diagram, "sweep", invocation.one("--study")), setup);
  }
  const std::size_t from_study = axes.size();
  for (const Location& text : invocation.all("--vary")) {
    const auto [path, values] = split_assignment(text);
    Axis axis = parse_axis(path, {Yaml::Kind::list, {}, values.where, {}, split_at_commas(values.where)});
    const auto same = std::ranges::find(axes, path.text, [](const Axis& each) { return each.path.text; });
    (static_cast<std::size_t>(same - axes.begin()) < from_study ? *same : axes.emplace_back()) = std::move(axis);
  }
  return axes;
}

// The results that --measure leaves out of the plot.
std::vector<std::string> not_plotted(const Invocation& invocation, const Sweep& sweep) {
  if (!invocation.has("--measure")) return {};
  std::vector<std::string> names;
  for (const Reading& reading : sweep.experiment().blank_readings()) names.push_back(reading.name);
  const std::string chosen = invocation.text("--measure");
  if (std::erase_if(names, [&](const std::string& name) { return (name + ".").starts_with(chosen + "."); }) == 0) {
    refuse(invocation.one("--measure"), "the diagram has no such measure", suggest(chosen, names));
  }
  return names;
}

Exit perform(const Invocation& invocation) {
  const auto diagram = open_diagram(invocation.text("DIAGRAM"));
  Setup setup = setup_of(invocation);
  std::vector<Axis> axes = axes_of(invocation, *diagram, setup);
  const Sweep sweep(diagram, setup, std::move(axes));
  Warnings warnings(invocation);
  warnings.add(sweep.experiment().warnings());

  std::vector<Column> columns;
  for (const Axis& axis : sweep.axes()) columns.push_back({axis.path.text, axis.unit.text});
  for (const Reading& reading : sweep.experiment().blank_readings()) columns.push_back(reading.column());
  if (columns.size() == sweep.axes().size()) {
    warnings.add({{diagram->yaml.where, "the diagram has no measures, so the rows say only which runs finish"}});
  }
  columns.insert(columns.end(), {{"pass", ""}, {"status", ""}});
  const std::string path = output_path(invocation, *diagram, setup);
  const std::string picture = plot_path(invocation, *diagram, setup);
  const std::vector<std::string> hidden = not_plotted(invocation, sweep);
  std::vector<SweepRow> plotted;
  std::optional<TableWriter> table;
  if (!path.empty() || !invocation.has("--json")) table.emplace(path, columns);

  std::size_t done = 0;
  std::size_t passed = 0;
  std::size_t failed = 0;
  std::size_t steps = 0;
  std::size_t evaluations = 0;
  Tally tally;
  {
    const bool rows_on_terminal = table && (path.empty() || path == "-") && isatty(STDOUT_FILENO) != 0;
    Progress progress(sweep.size(), isatty(STDERR_FILENO) != 0 && !rows_on_terminal);
    sweep.run(
        jobs_of(invocation),
        [&](const SweepRow& row) {
          std::vector<double> values = row.point;
          for (const Reading& reading : row.outcome.readings) values.push_back(reading.shown());
          const std::string status = row.outcome.failure ? "failed: " + row.outcome.failure->message : "ok";
          if (table) table->add_row(values, std::vector<std::string>{row.passes() ? "true" : "false", status});
          steps += row.outcome.statistics.steps;
          evaluations += row.outcome.statistics.evaluations;
          if (!picture.empty()) plotted.push_back(row);
          passed += row.passes() ? 1 : 0;
          failed += row.outcome.failure ? 1 : 0;
          tally.add(row.outcome.warnings, ++done);
        },
        [&](std::size_t finished) { progress.show(finished); });
  }
  if (table) table->finish();
  if (!picture.empty()) {
    Plot plot = sweep_plot(diagram->title, sweep, plotted);
    std::erase_if(plot.panels, [&](const Panel& panel) { return std::ranges::count(hidden, panel.y.label) > 0; });
    if (plot.panels.empty() && !hidden.empty()) refuse(invocation.one("--measure"), "a class cannot be plotted");
    write_plot(plot, picture);
  }

  warnings.add(tally.warnings());
  if (failed > 0) {
    warnings.add(
        {{{}, fmt::format("{} of {} failed; the column 'status' says why", failed, count_of(done, "run"))}});
  }
  Json json;
  json.set_count({"stats", "runs"}, done);
  json.set_count({"stats", "passed"}, passed);
  json.set_count({"stats", "failed"}, failed);
  json.set_count({"stats", "steps"}, steps);
  json.set_count({"stats", "evaluations"}, evaluations);
  warnings.finish(json);
  if (!invocation.has("--json") && !path.empty() && path != "-") {
    invocation.out << fmt::format("{} of {} pass\n", passed, count_of(done, "run"));
  }
  return Exit::done;
}

}  // namespace

Command sweep_command() {
  return {"sweep", "Run a diagram over a grid of parameter values",
          with_setup_options(
              {diagram_option(),
               {"--study", Option::Takes::one, "NAME", "One of the diagram's sweeps (default: the first)"},
               {"--vary", Option::Takes::many, "NAME=V1,V2", "An axis of the grid"},
               output_option("Write the table as .csv or .mat (default: standard output)"),
               plot_option("the measures against the parameters"),
               {"--measure", Option::Takes::one, "NAME", "Plot only this measure, or this result of one"},
               jobs_option(),
               json_option()}),
          perform};
}

}  // namespace sensim
