// Runs a diagram over a grid of parameter values.
#pragma once

#include "studies/sweep/runner.hpp"

namespace sensim {

class Sweep : public Runner {
 public:
  /// Refuses what `Runner` and `Grid` refuse, and two columns of one name.
  Sweep(std::shared_ptr<const Definition> diagram, Setup setup, const std::vector<Axis>& axes);

  std::size_t size() const { return grid_.size(); }
  /// The whole grid, the last axis fastest. The sweep must outlive it.
  RunPlan plan() const;

 private:
  Grid grid_;
};

/// The main effect of each axis of a full grid on each measure, accumulated without keeping the rows.
class Effects {
 public:
  explicit Effects(const Sweep& sweep);

  void add(const SweepRow& row);
  /// For each measure and axis, `effect` is the mean at the axis's last value less that at its first, in the
  /// measure's unit, and `share` is the part of the measure's variance that the axis explains alone. A measure
  /// that lacks a value in any run has neither.
  ResultTable table() const;

 private:
  const Sweep& sweep_;
  std::vector<Reading> readings_;
  std::vector<double> origins_;  // by reading: its first value, which is subtracted to limit rounding error
  std::vector<double> squares_;
  std::vector<std::vector<std::vector<double>>> sums_;  // by reading, axis and value
};

}  // namespace sensim
