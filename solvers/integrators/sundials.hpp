// What the three SUNDIALS integrators share: RAII handles, and the callbacks that evaluate a model.
#pragma once

#include <nvector/nvector_serial.h>
#include <sundials/sundials_linearsolver.h>

#include <exception>
#include <memory>
#include <span>

#include "solvers/integrators/integrator.hpp"

namespace sensim {

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, void (*)(Handle)>;

inline std::span<double> view(N_Vector vector) {
  return {NV_DATA_S(vector), static_cast<std::size_t>(NV_LENGTH_S(vector))};
}

/// Throws `std::runtime_error` if a SUNDIALS call has failed, which only a bug or a lack of memory can cause.
void require_success(int flag);

// SUNDIALS 7 reports errors through the context, and version 6 through each solver. Failures are worded by us.
// Version 7 would still warn of a vanishing step on standard output, so `SetMaxHnilWarns` forbids that too.
#if SUNDIALS_VERSION_MAJOR >= 7
#define SENSIM_SILENCE(set_file, memory)
#else
#define SENSIM_SILENCE(set_file, memory) require_success(set_file(memory, nullptr))
#endif

// From 7.1 on, most of ERKStep's functions belong to ARKODE as a whole.
#if SUNDIALS_VERSION_MAJOR * 100 + SUNDIALS_VERSION_MINOR >= 701
#define SENSIM_ARKODE(function) ARKode##function
#else
#define SENSIM_ARKODE(function) ERKStep##function
#endif

/// At the same local tolerance, the BDF methods accumulate about this many times the error of the explicit pair.
/// Their tolerance is therefore tightened by this factor.
inline constexpr double backward_strictness = 10;

class SundialsIntegrator : public Integrator {
 protected:
  SundialsIntegrator(Evaluator& evaluator, const Tolerances& tolerances, std::size_t size, double strictness);

  /// A vector with our own operations, which are optimised, and whose norm is that of the worst unknown and lane.
  Owned<N_Vector> make_vector() const;
  /// A linear solver that only calls `solve_linear`. The integrator forms and factors the matrix itself, so
  /// SUNDIALS is given the placeholder `no_matrix`.
  Owned<SUNLinearSolver> make_linear_solver();
  Owned<SUNMatrix> no_matrix() const;
  static int weigh(N_Vector values, N_Vector weights, void* self);

  /// Solves for a Newton correction. False if the matrix is singular, which a shorter step may mend.
  virtual bool solve_linear(N_Vector /*correction*/, N_Vector /*residual*/) { return false; }

  /// The flag for a callback whose `work` says whether it succeeded. An exception must not pass through C, so it
  /// ends the step and is kept for `has_stepped`.
  template <class Work>
  int flag_of(const Work& work) noexcept {
    try {
      return work() ? 0 : 1;
    } catch (...) {
      thrown_ = std::current_exception();
      return -1;
    }
  }
  /// Whether the flag of a step says that it was taken. Throws what a callback threw.
  bool has_stepped(int flag);

  /// Evaluates the rates of the states, with the loops solved. After a rejected step, the loops start again from
  /// the values that `keep_iterated` saved.
  bool evaluate_rates(double time, N_Vector states, N_Vector rates);
  /// Call with the evaluator at the point from which the next step starts.
  void keep_iterated();

  Evaluator& evaluator;
  const Tolerances& tolerances;
  Owned<SUNContext> context;
  Owned<N_Vector> solution;

 private:
  std::size_t size_;
  double strictness_;
  std::vector<double> iterated_;
  double latest_time_ = 0;
  std::exception_ptr thrown_;
};

}  // namespace sensim
