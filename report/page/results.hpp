// The parts of the report that say what the model does.
#pragma once

#include "report/page/html.hpp"
#include "studies/validation/validation.hpp"

namespace sensim::page {

/// The sections on one run: its waves and measures, its warnings, and the solver's settings and work.
Html run_sections(const CompiledModel& compiled, const Outcome& outcome, const Plot& waves,
                  const std::vector<Diagnostic>& warnings);
Html validation_cases(const std::vector<CaseResult>& cases);

/// Without its title. Nothing if it has no panels.
Html plot_figure(Plot plot, const Location& file = {});
Html measures(const std::vector<Reading>& readings);
Html messages(const std::vector<Diagnostic>& diagnostics);
/// Says that a run or a study did not finish, and why.
Html unfinished(const Diagnostic& failure);
/// A number in `unit`, for a table.
Html quantity(double value, const Unit& unit);

}  // namespace sensim::page
