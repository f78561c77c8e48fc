// Draws the solution of a run's outputs as lines that hold every peak, whatever the rows are. Its memory does not
// grow with the length of the run.
#pragma once

#include "signals/series.hpp"
#include "studies/model/output_tracer.hpp"

namespace sensim {

class PlottedWaves {
 public:
  /// Follows the first `count` outputs of a single run. `system` must outlive this.
  PlottedWaves(const System& system, const RunSettings& settings, std::size_t count);
  PlottedWaves(const PlottedWaves&) = delete;
  PlottedWaves& operator=(const PlottedWaves&) = delete;

  void follow(StepSolution& step) { tracer_.follow(step); }
  /// Ends the lines and hands them over, against seconds and in the outputs' units.
  std::vector<Series> finish();

 private:
  struct Line {
    Series series;
    std::size_t column_start = 0;  // the index of the first point that may yet be dropped
    double least = unbounded;
    double greatest = -unbounded;
  };

  void add_point(Line& line, double time, double value) const;

  const System& system_;
  double column_width_;
  std::vector<Line> lines_;
  OutputTracer tracer_;
};

}  // namespace sensim
