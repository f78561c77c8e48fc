// The first pass, which turns a definition into parts and nets. It marks faults and carries on.
#pragma once

#include <map>

#include "core/compiler/flatten/elaborator.hpp"
#include "report/drawing/schematic.hpp"

namespace sensim::drawing {

/// What all the levels of one drawing share.
struct SharedState {
  Elaborator& elaborator;
  bool with_values = true;
  /// The numbers of the algebraic loops through a block, by its path.
  std::map<std::string, std::vector<int>> loops;
  std::vector<Diagnostic> faults;  ///< those that the compiler found, and then the reader's own
  Budget budget;

  /// Records a fault, unless it is already recorded, and returns its number, from 1.
  int fault_number(const Diagnostic& fault);
};

/// Reads the inside of `instance`, and opens its subsystems `depth` levels down. Nothing has a position yet. Throws
/// `TooLarge` if there are too many parts or pins.
Schematic read_schematic(SharedState& shared, InstanceId instance, int depth);

}  // namespace sensim::drawing
