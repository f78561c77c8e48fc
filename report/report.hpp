// Everything about a model on one self-contained HTML page.
#pragma once

#include "studies/trial.hpp"

namespace sensim {

struct ReportOptions {
  std::string made_by;  ///< the program and its version
  std::string command;
  std::vector<Against> against;  ///< for the comparisons and fits
  bool with_studies = true;      ///< and validation cases
  int jobs = 1;
};

struct Report {
  std::string html;
  std::vector<Diagnostic> warnings;
  std::optional<Diagnostic> failure;  ///< the first run or study that did not finish; the page says so too
};

/// Runs the diagram, its studies and its validation cases. Refuses a diagram that does not compile.
Report make_report(const std::shared_ptr<const Definition>& diagram, const Setup& setup,
                   const ReportOptions& options);

}  // namespace sensim
