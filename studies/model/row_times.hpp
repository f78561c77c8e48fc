#pragma once

#include <span>
#include <vector>

namespace sensim {

/// The times of a run's rows: every interval from the start, the stop, and any edges between them.
class RowTimes {
 public:
  /// It may skip those before `first_needed`.
  RowTimes(double start, double stop, double interval, double first_needed);

  /// Adds a row for an end of a measure's window, unless one falls there. A value taken between two rows could
  /// straddle a jump.
  void add_edge(double time);
  std::span<const double> edges() const { return edges_; }

  /// Infinite after the last.
  double time() const;
  bool is_at_edge() const { return next_edge_ < edges_.size() && edges_[next_edge_] < regular_time(); }
  void advance();
  double left() const { return last_ + 1 - at_; }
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
