// The plots of runs and studies.
#pragma once

#include "report/plot/plot.hpp"
#include "studies/sweep/sweep.hpp"

namespace sensim {

/// The plot of a run, from its lines or from rows, however many, in bounded memory. `compiled` must outlive it.
class RunPlot {
 public:
  explicit RunPlot(const CompiledModel& compiled);

  /// `time` is in seconds, and `values` has one entry for each output of the model, in that output's unit.
  void add_row(double time, std::span<const double> values);
  /// Takes `Outcome::lines` in place of rows.
  void set_lines(std::vector<Series> lines) { series_ = std::move(lines); }
  Plot plot() const;

 private:
  const CompiledModel& compiled_;
  std::vector<Series> series_;
};

/// Plots each numeric measure against the parameter with the most values, with a curve for each setting of the
/// others. If that would be too many curves, there is a column of panels for each parameter and a point for each
/// run. A sweep with no axes gives a plot with no panels.
Plot sweep_plot(const std::string& title, const Sweep& sweep, const std::vector<SweepRow>& rows);

}  // namespace sensim
