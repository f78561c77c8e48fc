// Runs a diagram over a grid of parameter values, here or shared out among other processes.
#include "studies/sweep/sweep.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "operations/detail/call.hpp"
#include "report/page/studies.hpp"
#include "report/plot/result_plots.hpp"
#include "signals/formats/output_file.hpp"
#include "studies/sweep/journal.hpp"
#include "studies/sweep/row_text.hpp"

namespace sensim::operations {
namespace {

Sweep sweep_of(Call& call) {
  const std::vector<Axis> axes = read_axes(call.keys.map().at("vary"), call.users_setup.settings);
  return {call.diagram, call.setup(), axes};
}

// The groups of rows that other processes have returned.
class ReturnedRuns : public RunRecord {
 public:
  ReturnedRuns(std::span<const std::string> groups, std::vector<Reading> blank)
      : groups_(groups), blank_(std::move(blank)) {}

  std::optional<std::vector<SweepRow>> recall() override {
    if (next_ == groups_.size()) return std::nullopt;
    return rows_of_text(groups_[next_++], blank_);
  }
  void note(const std::vector<SweepRow>& /*group*/) override {}

 private:
  std::span<const std::string> groups_;
  std::vector<Reading> blank_;
  std::size_t next_ = 0;
};

class SweepStudy {
 public:
  explicit SweepStudy(Call& call)
      : call_(call),
        sweep_(sweep_of(call)),
        plan_(sweep_.plan()),
        returned_(call.request.parts, sweep_.compiled().blank_readings()) {
    if (call.keys.has("shard")) choose_shard(*call.keys.find("shard"));
    if (call.keys.has("measure")) choose_plotted(*call.keys.find("measure"));
    if (sweep_.axes().empty()) call.refuse_plot(", as every axis is set to one value");
    if (sweep_.compiled().measures().empty()) call.refuse_plot(", as the diagram has no measures");
    const bool shows_effects =
        call.is_for(Audience::program) || (call.is_for(Audience::report) && sweep_.axes().size() > 1);
    if (call.keys.flag("effects") || (shows_effects && plan_.shards == 1)) effects_.emplace(sweep_);
  }

  void perform() {
    call_.warn(sweep_.compiled().warnings());
    if (sweep_.compiled().measures().empty()) {
      call_.warn(
          {{call_.diagram->yaml.where, "the diagram has no measures, so the rows say only which runs finish"}});
    }
    open_files();
    run();
    call_.close_table();
    if (journal_) journal_->remove();
    sum_up();
  }

 private:
  void choose_shard(const Yaml& shard) {
    const std::size_t slash = shard.scalar().find('/');
    if (slash == std::string::npos) refuse(shard.where, "a shard is written I/N", "The first of four is 1/4.");
    const int shards = parse_whole_number(yaml_scalar(shard.part(slash + 1, shard.text.size() - slash - 1)), 1);
    plan_.shard = parse_whole_number(yaml_scalar(shard.part(0, slash)), 1, shards) - 1;
    plan_.shards = shards;
    if (call_.keys.flag("effects")) {
      refuse(shard.where, "effects need the whole grid",
             {"Leave out {} or {}.", {{.key = "effects"}, {.key = "shard"}}});
    }
  }

  void choose_plotted(const Yaml& chosen) {
    bool is_known = false;
    bool is_number = false;
    for (const Reading& reading : sweep_.compiled().blank_readings()) {
      const bool is_chosen = (reading.name + ".").starts_with(chosen.scalar() + ".");
      if (!is_chosen) not_plotted_.push_back(reading.name);
      is_known = is_known || is_chosen;
      is_number = is_number || (is_chosen && reading.words.empty());
    }
    if (!is_known) refuse(chosen.where, "the diagram has no such measure", suggest(chosen.text, not_plotted_));
    if (!is_number) call_.refuse_plot(", as a class cannot be plotted");
  }

  void open_files() {
    const bool must_resume = call_.keys.flag("resume");
    if (!call_.request.parts.empty()) {
      if (must_resume || plan_.shards > 1) {
        refuse({}, "a sweep that is shared out can be neither resumed nor cut into shards");
      }
      plan_.record = &returned_;
    } else if (is_plain_file(call_.path())) {
      plan_.record = &journal_.emplace(call_.path(), fingerprint(*call_.diagram, call_.setup(), sweep_, plan_),
                                       sweep_.compiled().blank_readings(), must_resume);
      if (journal_->resumes()) call_.notify("going on from where this sweep was stopped");
    } else if (must_resume) {
      refuse({}, "there is no file of a sweep that was stopped, to resume from",
             {"Name it with {}.", {{.key = "path"}}});
    }
    std::vector<Column> columns = sweep_.columns();
    columns.insert(columns.end(), {{"pass"}, {"status"}});
    call_.open_table(columns, !call_.keys.flag("effects"), true);
  }

  void run() {
    const Workers workers = call_.workers();
    // Rows that scroll by on a terminal show the progress themselves.
    const bool reports = !call_.result.has_used_standard_output || isatty(STDOUT_FILENO) == 0;
    std::size_t finished = 0;
    const auto after_group = [&](std::size_t done, std::size_t total) {
      call_.flush_table();
      finished = done;
      if (reports) workers.report(done, total);
      call_.context.interruption.check();
    };
    try {
      sweep_.run(plan_, {workers.jobs, after_group}, [this](const SweepRow& row) { take(row); });
    } catch (const Interrupted&) {
      call_.flush_table();
      const std::string stopped = "stopped after " + count_of(std::max(finished, done_), "run");
      const Advice resumable(stopped + "; the same command with {} goes on from there", {{.key = "resume"}});
      call_.notify(journal_ ? resumable : stopped);
      throw;
    }
  }

  void take(const SweepRow& row) {
    call_.add_row(values_of(row), std::array<std::string, 2>{row.passes() ? "true" : "false", row.status()});
    if (call_.wants_plot()) rows_.push_back(row);
    if (effects_) effects_->add(row);
    ++done_;
    passed_ += row.passes() ? 1 : 0;
    failed_ += row.outcome.failure ? 1 : 0;
    work_.steps += row.outcome.statistics.steps;
    work_.evaluations += row.outcome.statistics.evaluations;
    tally_.add({{.warnings = row.outcome.warnings}}, [&] {
      return fmt::format("row {}{}", done_,
                         row.point.empty() ? "" : " (" + describe(sweep_.axes(), row.point) + ")");
    });
  }

  void sum_up() {
    call_.warn(tally_.warnings());
    if (failed_ > 0) {
      call_.warn(
          {{{}, fmt::format("{} of {} failed; the column 'status' says why", failed_, count_of(done_, "run"))}});
    }
    for (const auto& [name, count] : {std::pair{"runs", done_},
                                      {"passed", passed_},
                                      {"failed", failed_},
                                      {"steps", work_.steps},
                                      {"evaluations", work_.evaluations}}) {
      call_.add_stat(name, count);
    }
    Result& result = call_.result;
    result.has_failing_rows = passed_ < done_;
    if (!result.has_used_standard_output) {
      result.text = fmt::format("{} of {} pass\n", passed_, count_of(done_, "run"));
    }
    if (effects_) result.short_tables.push_back(effects_->table());
    if (call_.keys.flag("effects")) result.text += text_of(result.short_tables.back());
    if (!call_.wants_plot()) return;
    Plot plot = sweep_plot("", sweep_, rows_);
    std::erase_if(plot.panels,
                  [&](const Panel& panel) { return std::ranges::count(not_plotted_, panel.y.label) > 0; });
    if (call_.is_for(Audience::report)) {
      result.section =
          (page::sweep_section(sweep_, rows_, plot) + (effects_ ? page::table_of(effects_->table()) : page::Html{}))
              .markup();
    }
    call_.set_plot(std::move(plot));
  }

  Call& call_;
  Sweep sweep_;
  RunPlan plan_;
  ReturnedRuns returned_;
  std::optional<Journal> journal_;
  std::optional<Effects> effects_;
  std::vector<std::string> not_plotted_;
  std::vector<SweepRow> rows_;  // kept only for a plot
  Tally tally_;
  Statistics work_;
  std::size_t done_ = 0;  // the rows in the table
  std::size_t passed_ = 0;
  std::size_t failed_ = 0;
};

}  // namespace

Operation sweep_operation() {
  using enum Key::Kind;
  return {
      .name = "sweep",
      .help = "Run a diagram over a grid of parameter values",
      .perform = [](Call& call) { SweepStudy(call).perform(); },
      .product = Operation::Product::facts,
      .own_keys = {vary_key("An axis of the grid, the last fastest; a range is FROM..TO:POINTS"),
                   study_measures_key(),
                   only_in_requests({"effects", flag, "", "Show how much each axis moves each measure"}),
                   only_in_requests(
                       {"resume", flag, "", "Go on with a sweep that was stopped; refuse if anything has changed"}),
                   only_in_requests({"shard", value, "I/N", "Run only part I of N, counted from 1"}),
                   table_key("the table"), plot_key("the measures against the parameters"),
                   only_in_requests({"measure", value, "NAME", "Plot only this measure, or this result of one"}),
                   jobs_key()},
      .whole_study = {{"vary"}},
      .leading_keys = {"vary"}};
}

// A sweep on other processes has three steps before the sweep itself. Each takes the `parts` of the one before.

namespace {

Operation sweep_step(const std::string& name, void (*perform)(Call& call)) {
  Operation step = sweep_operation();
  step.name += "." + name;
  step.perform = perform;
  step.product = Operation::Product::internal;
  return step;
}

}  // namespace

// Gives the index of the first run of each batch.
Operation sweep_batches_operation() {
  return sweep_step("batches", [](Call& call) {
    const std::size_t runs = sweep_of(call).size();
    call.add_stat("runs", runs);
    for (std::size_t first = 0; first < runs; first += runs_in_a_batch) {
      call.result.parts.push_back(std::to_string(first));
    }
  });
}

// Gives, for some batches, the indices of each group of runs that share lanes.
Operation sweep_groups_operation() {
  return sweep_step("groups", [](Call& call) {
    const Sweep sweep = sweep_of(call);
    for (const std::string& batch : call.request.parts) {
      const std::vector<std::size_t> order =
          sweep.running_order(sweep.plan(), std::stoull(batch), call.workers().jobs);
      for (std::size_t i = 0; i < order.size(); ++i) {
        if (i % sweep.compiled().lanes() == 0) call.result.parts.emplace_back();
        call.result.parts.back() += std::to_string(order[i]) + " ";
      }
    }
  });
}

// Gives the rows of some groups.
Operation sweep_rows_operation() {
  return sweep_step("rows", [](Call& call) {
    const Sweep sweep = sweep_of(call);
    for (const std::string& group : call.request.parts) {
      std::vector<std::size_t> indices;
      std::istringstream words(group);
      for (std::string word; words >> word;) indices.push_back(std::stoull(word));
      call.result.parts.push_back(text_of_rows(sweep.run_group(sweep.plan(), indices)));
    }
  });
}

}  // namespace sensim::operations
