// The sections of the report that show the results of runs and validation cases.
#pragma once

#include "report/page/html.hpp"
#include "studies/validation/validation.hpp"

namespace sensim::page {

/// The sections on one run: its waveforms and measures, its warnings, and the solver's settings and statistics.
Html run_sections(const CompiledModel& compiled, const Outcome& outcome, const Plot& waves,
                  const std::vector<Diagnostic>& warnings);
/// A tally, and a table with a row for each finding. It is empty if there are no cases.
Html validation_cases(const std::vector<CaseResult>& cases);

/// A plot without its title, or empty markup if it has no panels. Throws as `plot_svg` does.
Html plot_figure(Plot plot, const Location& file = {});
/// A table of measures with their limits and verdicts.
Html measures(const std::vector<Reading>& readings);
/// A list of diagnostics with their positions.
Html messages(const std::vector<Diagnostic>& diagnostics);
/// Says that a run or a study did not finish, and why.
Html failure_notice(const Diagnostic& failure);
/// A table entry for `value`, which is already in `unit` rather than in SI. NaN is shown as "none".
Html quantity(double value, const Unit& unit);

}  // namespace sensim::page
