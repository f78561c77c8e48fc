// Works out how the change of each switch will be found: scheduled where the time is known, watched where not.
#pragma once

#include <functional>
#include <vector>

#include "core/compiler/flat_model.hpp"

namespace sensim {

struct SwitchPlan {
  /// For a watched switch: not negative while its held value stands. A switch with two bounds has two.
  struct Margin {
    int owner;
    Expr value;
  };
  /// A table read at an argument that moves steadily with time. Steps end at its corners.
  struct TimedTable {
    int curve;
    Expr argument;
    Expr slope;
  };

  std::vector<Margin> margins;
  std::vector<Expr> waits;  ///< the time until each scheduled switch next changes
  std::vector<TimedTable> timed_tables;
};

/// Turns the corners of abs, min and max that fall at known times into switches, so that no step passes over them.
void schedule_corners(FlatModel& model, const std::function<void(Rewriter&)>& rewrite_all, SwitchPlan& plan);

/// The model's expressions must already be in terms of states and iterated variables alone.
void plan_switches(FlatModel& model, SwitchPlan& plan);

}  // namespace sensim
