// The sections of the report that show studies. Those with a plot throw as `plot_svg` does.
#pragma once

#include "report/page/html.hpp"
#include "studies/fit/fit.hpp"
#include "studies/sweep/sweep.hpp"

namespace sensim::page {

/// `table_of` lists this many rows, and only counts the rest.
inline constexpr std::size_t most_rows_listed = 24;

Html table_of(const ResultTable& result);
/// A table of a study's keys as the diagram writes them, apart from `type` and `description`.
Html study_keys_table(const Yaml& study);
Html parameter_values(const std::vector<Reading>& parameters);

/// The axes, how many runs pass, the plot, and the extremes of each measure. A sweep that has axes must have at
/// least one run.
Html sweep_section(const Sweep& sweep, const std::vector<SweepRow>& runs, const Plot& plot);
/// The model plotted over each recording, and the measures of their difference.
Html comparison_section(const Comparison& comparison);
/// The estimates with their uncertainties, and the comparison at the fitted values.
Html fit_section(const FitResult& result);

}  // namespace sensim::page
