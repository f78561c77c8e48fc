// The parts of the report that show studies.
#pragma once

#include "report/page/html.hpp"
#include "studies/fit/fit.hpp"
#include "studies/sweep/sweep.hpp"

namespace sensim::page {

/// A longer table is cut short.
inline constexpr std::size_t most_rows_listed = 24;

Html table_of(const ResultTable& result);
/// What a study asks, as the diagram writes it.
Html question_of(const Yaml& study);
Html parameter_values(const std::vector<Reading>& parameters);

/// The axes, how many runs pass, the plot, and the extremes of each measure.
Html sweep_section(const Sweep& sweep, const std::vector<SweepRow>& runs, const Plot& plot);
Html comparison_section(const Comparison& comparison);
Html fit_section(const FitResult& result);

}  // namespace sensim::page
