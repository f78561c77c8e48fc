// Other forms of a compiled model, which a run asks for when it meets an ideal switch or an impulse. Each function
// requires `System::index_reduced`.
#pragma once

#include "core/compiler/system.hpp"

namespace sensim {

/// Returns the switches and discrete variables that the coefficients of one block of equations depend on, and which
/// may therefore have made it singular.
std::vector<Expr> leaves_in_coefficients(const System& system, std::size_t block);

/// Compiles the model again with some of those leaves fixed, from index reduction on. A closed ideal switch then
/// ties two storages together, so that the system has one state less. Returns null if the model is singular even
/// so. `base` must have no structure of its own.
std::shared_ptr<const System> with_structure(const System& base, const Structure& structure);

/// A system in which the constraints can be moved. Each has two more tunables, after the model's own: an offset,
/// which its residual must equal, and the rate at which that offset falls.
struct Homotopy {
  std::shared_ptr<const System> system;
  std::vector<Expr> residuals;  ///< of the constraints, in the variables of the model
};

/// The result has the same states as `system`. Constraints on positions, whose second derivative is needed, cannot
/// be moved.
Homotopy with_offsets(const System& system);

}  // namespace sensim
