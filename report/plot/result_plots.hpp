// The plots of runs and studies.
#pragma once

#include "report/plot/plot.hpp"
#include "studies/sweep/sweep.hpp"

namespace sensim {

/// Gathers the rows of a run, however many, in bounded memory.
class RunPlot {
 public:
  explicit RunPlot(const CompiledModel& compiled);

  void add_row(double time, std::span<const double> values);
  Plot plot() const;

 private:
  const CompiledModel& compiled_;
  std::vector<Series> series_;
};

/// Each measure against the varied parameters: as curves if those are few, or else with a column of panels for each
/// parameter and a point for each run.
Plot sweep_plot(const std::string& title, const Sweep& sweep, const std::vector<SweepRow>& rows);

}  // namespace sensim
