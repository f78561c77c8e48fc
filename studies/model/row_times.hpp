#pragma once

#include <span>
#include <vector>

namespace sensim {

/// Iterates over the times of a run's rows, in seconds: every interval from the start, the stop, and any edges of
/// measures' windows between them.
class RowTimes {
 public:
  /// Rows before `first_needed` may be skipped.
  RowTimes(double start, double stop, double interval, double first_needed);

  /// Adds a row at an end of a measure's window, unless one falls there already. Interpolating between two rows
  /// instead could straddle a jump.
  void add_edge(double time);
  std::span<const double> edges() const { return edges_; }

  /// The time of the present row, or infinity after the last.
  double time() const;
  bool is_at_edge() const { return next_edge_ < edges_.size() && edges_[next_edge_] < regular_time(); }
  void advance();
  /// The number of rows that remain, without the edges.
  double left() const { return last_ + 1 - at_; }
  /// The times of all rows that remain, with the edges.
  std::vector<double> rest() const;

 private:
  double regular_time() const;

  double start_;
  double stop_;
  double interval_;
  double last_;
  double at_;
  std::vector<double> edges_;
  std::size_t next_edge_ = 0;
};

}  // namespace sensim
