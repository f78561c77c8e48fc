// Follows outputs along the solver's steps, and approximates them by polynomials to a tolerance. It chooses its own
// pieces within each step, because error control bounds only the states: an output that is a function of time may
// turn any number of times in one step. It never changes the steps. Times are in seconds, and values in SI.
#pragma once

#include "core/compiler/system.hpp"
#include "signals/trajectory.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

/// The indices of those of `System::output_limits` on which these outputs depend, and which can hide a peak.
std::vector<std::size_t> limits_of_outputs(const System& system, std::span<const std::size_t> outputs);

class OutputTracer {
 public:
  struct Plan {
    std::vector<std::size_t> outputs;
    std::vector<std::size_t> limits;  ///< from `limits_of_outputs`
    /// Sorted. Tracing goes from the first to the last, and no piece reaches across any.
    std::vector<double> edges;
    double tolerance;  ///< as a share of each output's range since the last edge
    /// How many pieces may be tried beyond a few for each step. After that the pieces are only summaries, and a run
    /// in lanes fails with `RunError`.
    double most_work;
    /// A sketch is only drawn. It takes straight lines over short steps where the waves are smooth, and leaves a
    /// gap where an output is undefined, which otherwise throws `RunError`.
    bool is_sketch = false;
  };
  /// Receives the pieces of each wave in order. `wave` is an index into the plan's outputs. A piece without length
  /// holds the value after an event; whatever piece follows it starts with that value too.
  using Take = std::function<void(std::size_t wave, int lane, const WavePiece& piece)>;

  /// Only the first `used` lanes are traced. `system` must outlive the tracer.
  OutputTracer(const System& system, const RunSettings& settings, Plan plan, int used, Take take);

  void follow(StepSolution& step);

 private:
  // The progress of the lanes that have one time.
  struct Front {
    int first_lane;
    int end_lane;
    double time = -unbounded;   // up to which they are traced
    double end = 0;             // of the piece being tried
    double length = unbounded;  // of the next piece, as error control proposes it
    double corner = unbounded;  // where the next piece must end at the latest
    double work = 0;
    std::size_t next_edge = 0;
    int noise_age = -1;      // in pieces, or -1 if the noise is not known
    int lines = 0;           // the steps of a sketch since its last polynomial
    bool has_first = false;  // whether the first node is known from the piece before
    bool is_active = false;
  };
  // One output, or the argument of one limit, in one lane.
  struct Channel {
    Polynomial::Values values{};
    Polynomial polynomial;
    double least = unbounded;
    double greatest = -unbounded;
    double noise = 0;
    int undefined = 0;  // among the values
  };

  Channel& channel(std::size_t index, int lane) { return channels_[lane * channel_count_ + index]; }
  void read(Evaluator& evaluator, int node);
  void take_instant(StepSolution& step);
  bool take_line(StepSolution& step);
  bool propose(Front& front, double to, double resolution);
  double shortest_piece(const Front& front, double resolution) const;
  void judge(Front& front, StepSolution& step);
  double error_ratio(const Front& front, double resolution);
  void measure_noise(Front& front, Evaluator& evaluator);
  bool passes_limits(Front& front, double shortest);
  void accept(Front& front, bool is_resolved, StepSolution& step);

  const System& system_;
  Plan plan_;
  double span_;
  double rtol_;
  Interruption interruption_;
  int used_;
  Take take_;
  std::size_t channel_count_;
  std::size_t limit_count_ = 0;    // those in use: none while other states are chosen than the system's
  std::vector<Channel> channels_;  // by lane, then the outputs and the limits
  std::vector<Front> fronts_;
  std::vector<double> times_;
};

}  // namespace sensim
