// Runs a diagram over a grid of parameter values.
#pragma once

#include "studies/experiment.hpp"
#include "studies/grid.hpp"
#include "studies/study.hpp"

namespace sensim {

/// The axes of a study of type `sweep`, whose own settings are added to `setup`.
std::vector<Axis> read_sweep(const Yaml& study, Setup& setup);

struct SweepRow {
  std::vector<double> point;  ///< in the axes' units
  Outcome outcome;

  bool passes() const;
};

class Sweep {
 public:
  Sweep(std::shared_ptr<const Definition> diagram, Setup setup, std::vector<Axis> axes);

  const std::vector<Axis>& axes() const { return grid_.axes(); }
  const Experiment& experiment() const { return *experiment_; }
  std::size_t size() const { return grid_.size(); }

  /// Hands over the rows in grid order, the last axis fastest. They are the same for any number of jobs.
  void run(int jobs, const std::function<void(const SweepRow&)>& take,
           const std::function<void(std::size_t finished)>& progress = {}) const;

 private:
  std::vector<double> in_si(const std::vector<double>& point) const;
  std::vector<std::size_t> running_order(std::size_t first, std::size_t count, int jobs) const;
  std::vector<SweepRow> run_group(std::span<const std::size_t> indices) const;
  Outcome run_singly(const std::vector<double>& point) const;

  std::shared_ptr<const Definition> diagram_;
  Setup setup_;
  Grid grid_;
  std::optional<Experiment> experiment_;
};

}  // namespace sensim
