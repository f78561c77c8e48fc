// Checks whether rows at a stated interval represent the waves that measures read. Tracing the solution would cost
// as much as finding it, so this takes two cheap kinds of sample between the rows. Probes, at irregular times, show
// a wave that is aliased. The ends of short steps and both sides of events show a transient that the rows pass
// over. Times are in seconds, and values in SI.
#pragma once

#include <optional>

#include "signals/waveform.hpp"
#include "solvers/simulation.hpp"

namespace sensim {

class RowCheck {
 public:
  /// `outputs` is sorted, and is checked from `after` to `before`. A sweep, which has tunables, takes fewer
  /// samples.
  RowCheck(const System& system, const RunSettings& settings, double interval, std::vector<std::size_t> outputs,
           double after, double before, int lanes);

  /// Takes the probes too, unless the lanes each have their own time.
  void follow(StepSolution& step);
  /// For lanes that each have their own time: the times of the probes that are still to come, and how to give the
  /// next of them, as a row of all outputs.
  std::span<const double> probes_left() const { return std::span(probe_times_).subspan(probes_.times.size()); }
  void add_probe(std::span<const double> row);

  struct Finding {
    /// How the rows misrepresent the wave for any purpose, as "it reaches 2 V between them", or empty.
    std::string fault;
    /// The rows together with the other samples, if that was asked for and differs from the rows' own line.
    std::optional<Waveform> finer;
  };
  /// `rows` are those of this output and lane within a measure's window. Levels are quoted in `unit`.
  Finding examine(std::size_t output, int lane, const Waveform& rows, const Unit& unit, bool wants_finer) const;

 private:
  // The times are by sample and, where each has its own, by lane. The values are by sample, output and lane.
  struct Samples {
    std::vector<double> times;
    std::vector<double> values;
    std::size_t times_in_a_sample = 1;
  };

  void add(Samples& samples, Evaluator& evaluator, std::span<const double> times, double sooner);
  template <class Take>
  void for_each(const Samples& samples, std::size_t wave, int lane, const Waveform& rows, const Take& take) const;

  double interval_;
  double rtol_;
  std::vector<std::size_t> outputs_;
  double after_;
  double before_;
  std::size_t lanes_;
  std::size_t stride_;  // only one in this many short steps is sampled
  std::size_t steps_ = 0;
  std::vector<double> probe_times_;
  Samples probes_;
  Samples step_ends_;
  std::vector<double> rounding_;  // by output
};

}  // namespace sensim
