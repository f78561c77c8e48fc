// Keeps the solution of the outputs that measures read, in bounded memory. Times are in seconds.
#pragma once

#include <optional>

#include "studies/model/output_tracer.hpp"

namespace sensim {

class TracedWaves {
 public:
  /// `outputs` is sorted, and `limits` is from `limits_of_outputs`. `edges` are the ends of all windows, which may
  /// lie outside the run. `system` and `settings` must outlive this.
  TracedWaves(const System& system, const RunSettings& settings, const std::vector<std::size_t>& outputs,
              const std::vector<std::size_t>& limits, const std::vector<double>& edges, int used);
  TracedWaves(const TracedWaves&) = delete;
  TracedWaves& operator=(const TracedWaves&) = delete;

  /// Beyond the bound on memory a single run merges its pieces into summaries, and one in lanes throws `RunError`.
  void follow(StepSolution& step) { tracer_.follow(step); }

  /// The output between two of the edges, or nothing if the run spent no time there. It refers to this object.
  std::optional<Trajectory> window(std::size_t output, int lane, double after, double before) const;

 private:
  void add(std::vector<WavePiece>& pieces, const WavePiece& piece) const;
  void merge(std::vector<WavePiece>& pieces) const;
  double nearness(double time) const;

  const RunSettings& settings_;
  std::vector<std::size_t> outputs_;
  std::vector<double> edges_;
  int used_;
  std::vector<std::vector<WavePiece>> pieces_;  // by lane and wave
  std::size_t most_pieces_;                     // of each
  OutputTracer tracer_;
};

}  // namespace sensim
