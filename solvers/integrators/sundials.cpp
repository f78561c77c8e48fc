#include "solvers/integrators/sundials.hpp"

#include <bit>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "solvers/evaluation/vectorised.hpp"

namespace sensim {
namespace {

// Some distributions build SUNDIALS without optimisation, and its vector operations are most of a step.

SENSIM_VECTORISED void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector z) {
  const double* first = NV_DATA_S(x);
  const double* second = NV_DATA_S(y);
  const std::span<double> out = view(z);
  for (std::size_t i = 0; i < out.size(); ++i) out[i] = a * first[i] + b * second[i];
}

SENSIM_VECTORISED void scale(double factor, N_Vector x, N_Vector z) {
  const double* in = NV_DATA_S(x);
  const std::span<double> out = view(z);
  for (std::size_t i = 0; i < out.size(); ++i) out[i] = factor * in[i];
}

void fill(double value, N_Vector z) { std::ranges::fill(view(z), value); }

// Works in blocks that stay in the processor's registers while every term is added.
SENSIM_VECTORISED int linear_combination(int count, double* factors, N_Vector* vectors, N_Vector z) {
  const std::span<double> out = view(z);
  std::size_t i = 0;
  for (; i + 8 <= out.size(); i += 8) {
    Quad low{};
    Quad high{};
    for (int k = 0; k < count; ++k) {
      low += factors[k] * load(NV_DATA_S(vectors[k]) + i);
      high += factors[k] * load(NV_DATA_S(vectors[k]) + i + 4);
    }
    store(low, &out[i]);
    store(high, &out[i + 4]);
  }
  for (; i < out.size(); ++i) {
    double sum = 0;
    for (int k = 0; k < count; ++k) sum += factors[k] * NV_DATA_S(vectors[k])[i];
    out[i] = sum;
  }
  return 0;
}

int scale_add_multi(int count, double* factors, N_Vector x, N_Vector* ys, N_Vector* zs) {
  for (int k = 0; k < count; ++k) linear_sum(factors[k], x, 1, ys[k], zs[k]);
  return 0;
}

// The largest weighted error rather than the mean: each lane and each state of a large model meets the tolerance.
// NaN counts as a very large error, which makes the method shorten its step.
SENSIM_VECTORISED double worst_error(N_Vector x, N_Vector weights) {
  constexpr double error_cap = 1e100;
  const double* weight = NV_DATA_S(weights);
  const std::span<const double> values = view(x);
  // Doubles that are not negative sort as their bit patterns do, and a maximum of integers can be vectorised.
  std::int64_t worst = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    worst = std::max(worst, std::bit_cast<std::int64_t>(std::abs(values[i] * weight[i])));
  }
  return std::bit_cast<double>(std::min(worst, std::bit_cast<std::int64_t>(error_cap)));
}

Owned<SUNContext> make_context() {
  SUNContext context = nullptr;
#if SUNDIALS_VERSION_MAJOR >= 7
  require_success(SUNContext_Create(SUN_COMM_NULL, &context));
  require_success(SUNContext_ClearErrHandlers(context));
#else
  require_success(SUNContext_Create(nullptr, &context));
#endif
  return {context, [](SUNContext owned) { SUNContext_Free(&owned); }};
}

template <class Handle>
Handle allocated(Handle handle) {
  if (handle == nullptr) throw std::bad_alloc();
  return handle;
}

}  // namespace

void require_success(int flag) {
  if (flag < 0) throw std::runtime_error("SUNDIALS refused a call with the flag " + std::to_string(flag));
}

SundialsIntegrator::SundialsIntegrator(Evaluator& model, const Tolerances& weights, std::size_t size,
                                       double strictness)
    : evaluator(model),
      tolerances(weights),
      context(make_context()),
      solution(nullptr, N_VDestroy),
      size_(size),
      strictness_(strictness) {
  solution = make_vector();
}

Owned<N_Vector> SundialsIntegrator::make_vector() const {
  N_Vector vector = allocated(N_VNew_Serial(static_cast<sunindextype>(size_), context.get()));
  vector->ops->nvlinearsum = linear_sum;
  vector->ops->nvscale = scale;
  vector->ops->nvconst = fill;
  vector->ops->nvlinearcombination = linear_combination;
  vector->ops->nvscaleaddmulti = scale_add_multi;
  vector->ops->nvwrmsnorm = worst_error;
  fill(0, vector);
  return {vector, N_VDestroy};
}

Owned<SUNLinearSolver> SundialsIntegrator::make_linear_solver() {
  SUNLinearSolver solver = allocated(SUNLinSolNewEmpty(context.get()));
  solver->content = this;
  solver->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_DIRECT; };
  solver->ops->solve = [](SUNLinearSolver own, SUNMatrix, N_Vector correction, N_Vector residual, double) {
    auto& self = *static_cast<SundialsIntegrator*>(own->content);
    const int flag = self.flag_of([&] { return self.solve_linear(correction, residual); });
    // CVODE and IDA take a flag that they do not know for success. Versions 6 and 7 both know these.
    return flag == 0 ? 0 : flag > 0 ? SUNLS_LUFACT_FAIL : SUNLS_QRSOL_FAIL;
  };
  return {solver, SUNLinSolFreeEmpty};
}

Owned<SUNMatrix> SundialsIntegrator::no_matrix() const {
  SUNMatrix matrix = allocated(SUNMatNewEmpty(context.get()));
  matrix->ops->getid = [](SUNMatrix) { return SUNMATRIX_CUSTOM; };
  matrix->ops->zero = [](SUNMatrix) { return 0; };
  return {matrix, SUNMatFreeEmpty};
}

int SundialsIntegrator::weigh(N_Vector values, N_Vector weights, void* self) {
  const auto& integrator = *static_cast<SundialsIntegrator*>(self);
  integrator.tolerances.weigh(view(values), view(weights), integrator.strictness_);
  return 0;
}

bool SundialsIntegrator::has_stepped(int flag) {
  if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
  return flag >= 0;
}

bool SundialsIntegrator::evaluate_rates(double time, N_Vector states, N_Vector rates) {
  if (time < latest_time_) std::ranges::copy(iterated_, evaluator.iterated().begin());
  latest_time_ = time;
  evaluator.set_point(time, view(states));
  return evaluator.evaluate(evaluator.system().rates, view(rates));
}

void SundialsIntegrator::keep_iterated() {
  iterated_.assign(evaluator.iterated().begin(), evaluator.iterated().end());
  latest_time_ = evaluator.time();
}

}  // namespace sensim
