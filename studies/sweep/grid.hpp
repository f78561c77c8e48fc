// The values that a study gives to parameters.
#pragma once

#include <span>

#include "core/base/result_table.hpp"
#include "signals/plot.hpp"
#include "studies/model/setup.hpp"

namespace sensim {

/// One varied parameter and its values.
struct Axis {
  Yaml path;
  Unit unit;                   ///< that of its first value
  std::vector<double> values;  ///< in `unit`
  Location where;
};

/// `values` is a list of quantities, `{from, to, points}` with an optional `spacing: log`, or the same as the text
/// `FROM..TO:POINTS` with an optional `:log`.
Axis parse_axis(const Yaml& path, const Yaml& values);

/// Reads the axes under a `vary`. An axis from a file is left out if the user's `settings` give it a value. Refuses
/// a name that the user both sets and varies.
std::vector<Axis> read_axes(const Yaml& vary, const std::vector<Setting>& settings);

/// Returns `setup` with each axis set to its value in `point`, which is in the axes' units.
Setup setup_at(Setup setup, const std::vector<Axis>& axes, std::span<const double> point, bool tunable);

/// A point at which the model can be compiled once for all the axes' values: each axis's first value other than
/// zero.
std::vector<double> typical_point(const std::vector<Axis>& axes);
/// Refuses an axis that goes beyond its parameter's limits.
void require_within_limits(const std::shared_ptr<const Definition>& diagram, const Setup& setup,
                           const std::vector<Axis>& axes);

std::vector<double> in_si(const std::vector<Axis>& axes, std::vector<double> point);
std::vector<Column> columns_of(const std::vector<Axis>& axes);
PlotAxis plot_axis(const Axis& axis);
/// Describes a point, as in "l = 5 mm, d3 = 2 mm".
std::string describe(const std::vector<Axis>& axes, std::span<const double> point);

/// Every combination of the axes' values, the last axis fastest.
class Grid {
 public:
  /// Refuses a parameter that is varied twice, and a grid of more than 1e8 points.
  explicit Grid(std::vector<Axis> axes);

  const std::vector<Axis>& axes() const { return axes_; }
  std::size_t size() const { return size_; }
  std::vector<double> point(std::size_t index) const;

 private:
  std::vector<Axis> axes_;
  std::size_t size_ = 1;
};

}  // namespace sensim
