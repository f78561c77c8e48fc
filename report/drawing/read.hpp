// The first pass: from a definition to parts and nets. It reads on past faults, and marks them.
#pragma once

#include <map>

#include "core/compiler/flatten/elaborator.hpp"
#include "report/drawing/schematic.hpp"

namespace sensim::drawing {

/// What all the levels of one drawing share.
struct Source {
  Elaborator& elaborator;
  bool with_values = true;
  /// The numbers of the algebraic loops through a block, by its path.
  std::map<std::string, std::vector<int>> loops;
  std::vector<Diagnostic> faults;  ///< those that the compiler found, and then the reader's own
  Budget budget;

  /// The number of a fault, from 1. One that is there already is not added again.
  int number(const Diagnostic& fault);
};

/// Subsystems are opened `depth` levels down.
Schematic read_schematic(Source& source, InstanceId instance, int depth);

}  // namespace sensim::drawing
