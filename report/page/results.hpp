// The parts of the report that say what the model does.
#pragma once

#include "report/page/html.hpp"
#include "studies/trial.hpp"
#include "studies/validation.hpp"

namespace sensim::page {

Html solver_settings(const Experiment& experiment, const Outcome& outcome);
Html measures(const std::vector<Reading>& readings);
Html messages(const std::vector<Diagnostic>& diagnostics);
Html validation_cases(const std::vector<CaseResult>& cases);

/// Runs the study.
Html study(const std::shared_ptr<const Definition>& diagram, const TrialPlan& given, const Yaml& name,
           const Yaml& node, int jobs);

/// A number in `unit`, for a table.
Html quantity(double value, const Unit& unit);
/// Nothing where there is no limit to pass.
Html verdict(std::optional<bool> passes);

}  // namespace sensim::page
