#include "studies/sweep/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "studies/sweep/ordered_work.hpp"

namespace sensim {
namespace {

// Fewer runs than this are quicker one by one than in a group that is mostly empty.
constexpr std::size_t fewest_together = 4;
constexpr double fewest_steps_worth_sorting = 100;  // in the trial; shorter runs do not repay it

// Runs an action, and turns its error into the failure of that one run, so that the sweep goes on.
template <class Action>
Outcome or_failure(const CompiledModel& compiled, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    return {{compiled.blank_readings()}, error.diagnostic()};
  }
}

// Takes rows in the running order, and passes them on in the order of their indices.
class Reorderer {
 public:
  Reorderer(std::size_t first, std::size_t end, const std::function<void(const SweepRow&)>& take)
      : place_(first), end_(end), next_(first % runs_in_a_batch == 0 ? first : end), take_(take) {}

  std::size_t place() const { return place_; }

  void add(std::vector<SweepRow> rows) {
    place_ += rows.size();
    for (SweepRow& row : rows) waiting_.emplace(row.index, std::move(row));
    const bool ends_batch = place_ == end_ || place_ % runs_in_a_batch == 0;
    for (; !waiting_.empty() && (ends_batch || waiting_.begin()->first == next_); ++next_) {
      take_(waiting_.extract(waiting_.begin()).mapped());
    }
    if (ends_batch) next_ = place_;
  }

 private:
  std::size_t place_;
  std::size_t end_;
  std::size_t next_;
  const std::function<void(const SweepRow&)>& take_;
  std::map<std::size_t, SweepRow> waiting_;
};

}  // namespace

bool SweepRow::passes() const {
  return !outcome.failure &&
         std::ranges::all_of(outcome.readings, [](const Reading& each) { return each.passes().value_or(true); });
}

Runner::Runner(std::shared_ptr<const Definition> diagram, Setup setup, std::vector<Axis> axes)
    : diagram_(std::move(diagram)), setup_(std::move(setup)), axes_(std::move(axes)) {
  compiled_.emplace(diagram_, setup_at(setup_, axes_, typical_point(axes_), true));
  if (compiled_->needs_run()) compiled_->require_span();
  require_within_limits(diagram_, setup_, axes_);
}

std::vector<Column> Runner::columns() const {
  std::vector<Column> all = columns_of(axes_);
  for (const Reading& reading : compiled_->blank_readings()) all.push_back(reading.column());
  return all;
}

Outcome Runner::run_singly(const std::vector<double>& point) const {
  const auto compiled_anew = [&] { return CompiledModel(diagram_, setup_at(setup_, axes_, point, false)).run(); };
  if (!compiled_->is_tunable()) return or_failure(*compiled_, compiled_anew);
  const Outcome outcome = or_failure(*compiled_, [&] { return compiled_->run(in_si(axes_, point)); });
  // A time constant of zero, say, makes a different model.
  return outcome.failure && std::ranges::count(point, 0.0) > 0 ? or_failure(*compiled_, compiled_anew) : outcome;
}

// Lanes go at the pace of the slowest, so long runs are grouped with those that take about as many steps.
std::vector<std::size_t> Runner::running_order(const RunPlan& plan, std::size_t first, int jobs) const {
  const std::size_t count = std::min(runs_in_a_batch, plan.count - first);
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), first);
  const std::size_t width = compiled_->lanes();
  const std::size_t groups = (count + width - 1) / width;
  if (width == 1 || groups <= 2) return order;
  const auto estimates_of = [&](std::size_t group) {
    std::vector<std::vector<double>> values;
    for (std::size_t i = group * width; i < std::min((group + 1) * width, count); ++i) {
      values.push_back(in_si(axes_, plan.point(first + i)));
    }
    return compiled_->estimated_steps(values);
  };
  std::vector<double> estimated_steps = estimates_of(0);
  const std::vector<double> last = estimates_of(groups - 1);
  if (std::max(std::ranges::max(estimated_steps), std::ranges::max(last)) < fewest_steps_worth_sorting) {
    return order;
  }
  const auto append = [&](const std::vector<double>& part) {
    estimated_steps.insert(estimated_steps.end(), part.begin(), part.end());
  };
  work_in_order(
      groups - 2, jobs, [&](std::size_t group) { return estimates_of(group + 1); }, append);
  append(last);
  std::ranges::stable_sort(order, std::greater{},
                           [&](std::size_t index) { return estimated_steps[index - first]; });
  return order;
}

std::vector<SweepRow> Runner::run_group(const RunPlan& plan, std::span<const std::size_t> indices) const {
  std::vector<SweepRow> rows;
  std::vector<std::vector<double>> values;
  for (const std::size_t index : indices) {
    values.push_back(in_si(axes_, rows.emplace_back(SweepRow{index, plan.point(index)}).point));
  }
  std::vector<Outcome> together;
  try {
    if (rows.size() >= fewest_together) together = compiled_->run_together(values);
  } catch (const InputError&) {
    together.clear();  // the single runs will say which is at fault
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i].outcome = together.empty() || together[i].failure ? run_singly(rows[i].point) : std::move(together[i]);
  }
  return rows;
}

void Runner::run(const RunPlan& plan, const Workers& workers,
                 const std::function<void(const SweepRow&)>& take) const {
  // A shard is a stretch of the running order. A group that its boundary cuts is run whole, so that its steps are
  // the same as without shards.
  const std::size_t begin = plan.count * plan.shard / plan.shards;
  const std::size_t end = plan.count * (plan.shard + 1) / plan.shards;
  const std::size_t width = compiled_->lanes();
  Reorderer out(begin, end, take);
  while (plan.record != nullptr && out.place() < end) {
    std::optional<std::vector<SweepRow>> group = plan.record->recall();
    if (!group) break;
    for (SweepRow& row : *group) row.point = plan.point(row.index);
    out.add(std::move(*group));
  }
  while (out.place() < end) {
    const std::size_t from = out.place();
    const std::size_t first = from - from % runs_in_a_batch;
    std::vector<std::size_t> order;
    for (int batch = 0; batch < workers.jobs && first + order.size() < end; ++batch) {
      std::ranges::copy(running_order(plan, first + order.size(), workers.jobs), std::back_inserter(order));
    }
    const std::size_t to = std::min(first + order.size(), end);
    work_in_order(
        (to - 1) / width - from / width + 1, workers.jobs,
        [&](std::size_t group) {
          const std::size_t place = (from / width + group) * width;
          std::vector<SweepRow> rows =
              run_group(plan, std::span(order).subspan(place - first, std::min(width, plan.count - place)));
          rows.resize(std::min(rows.size(), to - place));
          rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(std::max(from, place) - place));
          return rows;
        },
        [&](std::vector<SweepRow> rows) {
          if (plan.record != nullptr) plan.record->note(rows);
          out.add(std::move(rows));
          workers.report(out.place() - begin, end - begin);
        });
  }
}

std::vector<SweepRow> Runner::run(const std::vector<std::vector<double>>& points, const Workers& workers) const {
  std::vector<SweepRow> rows;
  run({points.size(), [&](std::size_t index) { return points[index]; }}, workers,
      [&](const SweepRow& row) { rows.push_back(row); });
  return rows;
}

std::vector<double> values_of(const SweepRow& row) {
  std::vector<double> values = row.point;
  for (const Reading& reading : row.outcome.readings) values.push_back(reading.shown());
  return values;
}

ResultTable table_of_runs(const Runner& runner) {
  std::vector<Column> columns = runner.columns();
  columns.push_back({"pass", "", {"false", "true"}});
  return {"runs", columns};
}

void add_run(ResultTable& table, const SweepRow& row) {
  std::vector<double> values = values_of(row);
  values.push_back(row.passes() ? 1 : 0);
  table.add_row(values);
}

void Tally::add(const Outcome& outcome, const std::function<std::string()>& which) {
  const auto count = [&](Diagnostic warning, const std::string& preface) {
    warning.message.insert(0, preface);
    const std::string kind = fmt::format("{:9} {}", warning.where.offset,
                                         warning.message.substr(0, warning.message.find_first_of("0123456789")));
    Entry& entry = seen_[kind];
    if (entry.runs++ == 0) entry = {std::move(warning), which(), 1};
  };
  for (const Diagnostic& warning : outcome.warnings) count(warning, "");
  if (outcome.failure) count(*outcome.failure, "failed: ");
}

std::vector<Diagnostic> Tally::warnings() const {
  std::vector<Diagnostic> all;
  for (const auto& [kind, entry] : seen_) {
    all.emplace_back(entry.warning).message +=
        entry.runs == 1 ? fmt::format(", at {}", entry.first)
                        : fmt::format(", in {} runs from {} on", entry.runs, entry.first);
  }
  return all;
}

}  // namespace sensim
