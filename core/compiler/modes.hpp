// Modes in which the motion stays on the surface where a switch changes: sliding between two sides that both drive
// it back (Filippov, "Differential equations with discontinuous righthand sides"), and contact with a limit at
// which the impacts have died away.
#pragma once

#include <compare>
#include <vector>

#include "core/compiler/flat_model.hpp"
#include "core/machine/tape.hpp"

namespace sensim {

struct System;

struct Mode {
  int owner;              ///< the switch; a staircase slides on the step below its held value
  int impact = no_index;  ///< in contact, the event that made the motion rebound
  bool inside = false;    ///< in contact, the value of the switch beyond the limit

  bool is_contact() const { return impact != no_index; }
  friend auto operator<=>(const Mode&, const Mode&) = default;
};

/// What the solver needs to enter, follow and leave one mode.
struct Surface {
  /// The first results of `program`. Then comes the change of each of `states` that raises `constraint` by one,
  /// and then the change that another impact would make to it.
  enum Result : std::uint8_t {
    distance,    ///< positive on the upper side of a sliding mode, and beyond the limit of a contact
    constraint,  ///< what the mode holds at zero: the distance when sliding, and its rate in contact
    /// The mode lasts while both margins are positive. When sliding, they are the rates at which the upper and the
    /// lower side approach the surface. In contact, the first is the acceleration into the limit, which may be
    /// zero, and the second is the rest of the impact's condition.
    first_margin,
    second_margin,
    fixed_results,
  };

  Mode mode;
  int first_switch = no_index;  ///< this switch and the next say whether the margins hold
  std::vector<int> states;
  std::vector<Expr> targets;  ///< of the program
  Program program;
};

/// Rewrites a system so that it follows the modes of `System::surfaces`, in their order. Everything must be in
/// terms of x and z. `equations` are f and then r, and `column_of` gives each variable's place among the unknowns.
/// The states stay as they are, and loops may be appended. Returns false if a mode cannot be followed.
bool impose_modes(System& system, std::vector<Expr>& equations, std::vector<int>& column_of);

}  // namespace sensim
