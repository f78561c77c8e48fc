// What the front ends share when they show one run.
#pragma once

#include "studies/experiment.hpp"

namespace sensim {

/// Sorted, and each once. Refuses a time outside the run.
std::vector<double> chosen_times(const Experiment& experiment, const std::vector<Yaml>& items);

/// A warning if an event stopped the run before a chosen time.
std::vector<Diagnostic> missed_rows(const Outcome& outcome, const RowTaker& taker);

/// By the names under which they are shown.
std::vector<std::pair<std::string, std::size_t>> counts_of(const Statistics& statistics);

}  // namespace sensim
