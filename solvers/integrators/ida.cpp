#include <ida/ida.h>

#include "solvers/integrators/newton.hpp"

namespace sensim {
namespace {

// The residual is [x' - f; -r], whose Jacobian is the `IterationMatrix`.
class Ida final : public SundialsIntegrator {
 public:
  Ida(Evaluator& model, const Tolerances& weights)
      : SundialsIntegrator(model, weights, model.unknowns().size(), backward_strictness),
        always_update_jacobian_(needs_fresh_jacobian(model.system())),
        matrix_(model),
        rates_(make_vector()),
        scratch_(make_vector()),
        token_(no_matrix()),
        solver_(make_linear_solver()),
        newton_(solution.get(), context.get(), weights),
        memory_(IDACreate(context.get()), [](void* owned) { IDAFree(&owned); }) {
    if (!memory_) throw std::bad_alloc();
    void* ida = memory_.get();
    SENSIM_SILENCE(IDASetErrFile, ida);
    require_success(IDAInit(ida, residual, 0, solution.get(), rates_.get()));
    require_success(IDASetUserData(ida, static_cast<SundialsIntegrator*>(this)));
    require_success(IDAWFtolerances(ida, weigh));
    require_success(IDASetNonlinearSolver(ida, newton_.get()));
    newton_.install_test();
    require_success(IDASetLinearSolver(ida, solver_.get(), token_.get()));
    require_success(IDASetLinearSolutionScaling(ida, always_update_jacobian_ ? SUNFALSE : SUNTRUE));
    require_success(IDASetJacFn(ida, prepare));
    // The iteration error in z counts as local error in the next step, and no shorter step reduces it. So the
    // iteration is converged further than by default.
    constexpr double convergence_coefficient = 0.05;
    require_success(IDASetNonlinConvCoef(ida, convergence_coefficient));
    require_success(IDASetMaxErrTestFails(ida, 60));
    require_success(IDASetMaxConvFails(ida, 60));
  }

  // The start is consistent, as the loops are solved. The rates of z start at zero, which a short first step
  // corrects.
  void restart(double step) override {
    N_VConst(0, rates_.get());
    evaluator.evaluate(evaluator.system().rates, view(rates_.get()));
    std::ranges::copy(evaluator.unknowns(), view(solution.get()).begin());
    require_success(IDAReInit(memory_.get(), evaluator.time(), solution.get(), rates_.get()));
    require_success(IDASetInitStep(memory_.get(), step));
  }

  bool step(double stop, double longest) override {
    void* ida = memory_.get();
    if (IDASetMaxStep(ida, longest) < 0 || IDASetStopTime(ida, stop) < 0) return false;
    double time = 0;
    if (!has_stepped(IDASolve(ida, stop, &time, solution.get(), rates_.get(), IDA_ONE_STEP))) return false;
    evaluator.set_point(time, view(solution.get()));
    return true;
  }

  void interpolate(double time) override {
    require_success(IDAGetDky(memory_.get(), time, 0, scratch_.get()));
    evaluator.set_point(time, view(scratch_.get()));
  }

  std::vector<double> errors() override {
    require_success(IDAGetEstLocalErrors(memory_.get(), scratch_.get()));
    return {view(scratch_.get()).begin(), view(scratch_.get()).end()};
  }

 private:
  static Ida& self_of(void* data) { return static_cast<Ida&>(*static_cast<SundialsIntegrator*>(data)); }

  static int residual(double time, N_Vector unknowns, N_Vector rates, N_Vector result, void* data) {
    Ida& self = self_of(data);
    self.evaluator.set_point(time, view(unknowns));
    const std::span<double> out = view(result);
    const int flag = self.flag_of([&] { return self.evaluator.evaluate(self.evaluator.system().residuals, out); });
    if (flag != 0) return flag;
    const std::size_t states = self.evaluator.states().size();
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = (i < states ? view(rates)[i] : 0) - out[i];
    return 0;
  }

  static int prepare(double time, double alpha, N_Vector unknowns, N_Vector /*rates*/, N_Vector /*residual*/,
                     SUNMatrix /*matrix*/, void* data, N_Vector /*work*/, N_Vector /*work*/, N_Vector /*work*/) {
    Ida& self = self_of(data);
    self.evaluator.set_point(time, view(unknowns));
    self.newton_.note_new_matrix();
    if (self.always_update_jacobian_) return 0;
    return self.flag_of([&] {
      self.matrix_.update();
      return self.matrix_.factor(alpha);
    });
  }

  bool solve_linear(N_Vector x, N_Vector b) override {
    double alpha = 0;
    IDAGetCurrentCj(memory_.get(), &alpha);
    if (always_update_jacobian_) {
      matrix_.update();
      if (!matrix_.factor(alpha)) return false;
    }
    newton_.note_residuals(view(b).first(evaluator.states().size()), 1 / alpha);
    N_VScale(1, b, x);
    matrix_.solve(view(x));
    return true;
  }

  bool always_update_jacobian_;
  IterationMatrix matrix_;
  Owned<N_Vector> rates_;
  Owned<N_Vector> scratch_;
  Owned<SUNMatrix> token_;
  Owned<SUNLinearSolver> solver_;
  Newton newton_;
  Owned<void*> memory_;
};

}  // namespace

std::unique_ptr<Integrator> make_ida(Evaluator& evaluator, const Tolerances& tolerances) {
  return std::make_unique<Ida>(evaluator, tolerances);
}

}  // namespace sensim
