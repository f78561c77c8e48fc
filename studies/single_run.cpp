#include "studies/single_run.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim {

std::vector<double> chosen_times(const Experiment& experiment, const std::vector<Yaml>& items) {
  std::vector<double> times;
  for (const Yaml& item : items) {
    const double time = value_in_si(parse_quantity(item.scalar(), item.where), si_unit(time_dimension), item.where);
    times.push_back(experiment.require_within(time, item.where));
  }
  std::ranges::sort(times);
  times.erase(std::ranges::unique(times).begin(), times.end());
  return times;
}

std::vector<Diagnostic> missed_rows(const Outcome& outcome, const RowTaker& taker) {
  if (!outcome.stopped_at || !taker.times || taker.times->empty() || taker.times->back() <= *outcome.stopped_at) {
    return {};
  }
  return {
      {{}, fmt::format("an event stopped the run at {:.9g} s, so there are no later rows", *outcome.stopped_at)}};
}

std::vector<std::pair<std::string, std::size_t>> counts_of(const Statistics& statistics) {
  return {{"steps", statistics.steps},
          {"stiff_steps", statistics.stiff_steps},
          {"evaluations", statistics.evaluations},
          {"events", statistics.events},
          {"cycles", statistics.cycles},
          {"method_changes", statistics.method_changes},
          {"state_changes", statistics.state_changes}};
}

}  // namespace sensim
