// Finished runs as a line of text, to be kept on disk or sent between processes. No digit is lost.
#pragma once

#include "studies/sweep/runner.hpp"

namespace sensim {

std::string text_of_rows(const std::vector<SweepRow>& rows);

/// The inverse of `text_of_rows`, given the model's `blank` readings. The rows lack their points, and their
/// warnings and failures lack their locations.
std::vector<SweepRow> rows_of_text(const std::string& text, const std::vector<Reading>& blank);

}  // namespace sensim
