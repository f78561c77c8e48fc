#include <cvode/cvode.h>

#include "solvers/integrators/newton.hpp"

namespace sensim {
namespace {

class Cvode final : public SundialsIntegrator {
 public:
  Cvode(Evaluator& model, const Tolerances& weights)
      : SundialsIntegrator(model, weights, model.states().size(), backward_strictness),
        always_update_jacobian_(needs_fresh_jacobian(model.system())),
        matrix_(model),
        scratch_(make_vector()),
        token_(no_matrix()),
        solver_(make_linear_solver()),
        newton_(solution.get(), context.get(), weights),
        memory_(CVodeCreate(CV_BDF, context.get()), [](void* owned) { CVodeFree(&owned); }) {
    if (!memory_) throw std::bad_alloc();
    void* cvode = memory_.get();
    SENSIM_SILENCE(CVodeSetErrFile, cvode);
    require_success(CVodeSetMaxHnilWarns(cvode, -1));
    require_success(CVodeInit(cvode, rates, 0, solution.get()));
    require_success(CVodeSetUserData(cvode, static_cast<SundialsIntegrator*>(this)));
    require_success(CVodeWFtolerances(cvode, weigh));
    require_success(CVodeSetNonlinearSolver(cvode, newton_.get()));
    newton_.install_test();
    require_success(CVodeSetLinearSolver(cvode, solver_.get(), token_.get()));
    require_success(CVodeSetLinearSolutionScaling(cvode, always_update_jacobian_ ? SUNFALSE : SUNTRUE));
    require_success(CVodeSetLinSysFn(cvode, prepare));
    // Far more failures are allowed than by default, as the step may have to shrink by many orders at a kink.
    require_success(CVodeSetMaxErrTestFails(cvode, 40));
    require_success(CVodeSetMaxConvFails(cvode, 60));
  }

  void restart(double step) override {
    std::ranges::copy(evaluator.states(), view(solution.get()).begin());
    keep_iterated();
    require_success(CVodeReInit(memory_.get(), evaluator.time(), solution.get()));
    require_success(CVodeSetInitStep(memory_.get(), step));
  }

  bool step(double stop, double longest) override {
    void* cvode = memory_.get();
    if (CVodeSetMaxStep(cvode, longest) < 0 || CVodeSetStopTime(cvode, stop) < 0) return false;
    double time = 0;
    if (!has_stepped(CVode(cvode, stop, solution.get(), &time, CV_ONE_STEP))) return false;
    evaluator.set_point(time, view(solution.get()));
    keep_iterated();
    return true;
  }

  void interpolate(double time) override {
    require_success(CVodeGetDky(memory_.get(), time, 0, scratch_.get()));
    evaluator.set_point(time, view(scratch_.get()));
  }

  std::vector<double> errors() override {
    require_success(CVodeGetEstLocalErrors(memory_.get(), scratch_.get()));
    return {view(scratch_.get()).begin(), view(scratch_.get()).end()};
  }

 private:
  static Cvode& self_of(void* data) { return static_cast<Cvode&>(*static_cast<SundialsIntegrator*>(data)); }

  static int rates(double time, N_Vector states, N_Vector result, void* data) {
    Cvode& self = self_of(data);
    return self.flag_of([&] { return self.evaluate_rates(time, states, result); });
  }

  // CVODE has just evaluated the rates here, so the loops are solved.
  static int prepare(double time, N_Vector states, N_Vector /*rates*/, SUNMatrix /*matrix*/, sunbooleantype reuse,
                     sunbooleantype* fresh, double gamma, void* data, N_Vector /*work*/, N_Vector /*work*/,
                     N_Vector /*work*/) {
    Cvode& self = self_of(data);
    self.newton_.note_new_matrix();
    *fresh = reuse == SUNFALSE || self.always_update_jacobian_ ? SUNTRUE : SUNFALSE;
    if (self.always_update_jacobian_) return 0;
    return self.flag_of([&] {
      if (reuse == SUNFALSE) {
        self.evaluator.set_point(time, view(states));
        self.matrix_.update();
      }
      self.alpha_ = 1 / gamma;
      return self.matrix_.factor(self.alpha_);
    });
  }

  // (I - gamma J) x = b  is  (alpha I - J) x = alpha b.
  bool solve_linear(N_Vector x, N_Vector b) override {
    if (always_update_jacobian_) {
      double gamma = 0;
      CVodeGetCurrentGamma(memory_.get(), &gamma);
      alpha_ = 1 / gamma;
      matrix_.update();
      if (!matrix_.factor(alpha_)) return false;
    }
    // The Jacobian of a linear model cannot go stale.
    if (!evaluator.system().linear) newton_.note_residuals(view(b), 1);
    N_VScale(alpha_, b, x);
    matrix_.solve(view(x));
    return true;
  }

  bool always_update_jacobian_;
  IterationMatrix matrix_;
  double alpha_ = 0;
  Owned<N_Vector> scratch_;
  Owned<SUNMatrix> token_;
  Owned<SUNLinearSolver> solver_;
  Newton newton_;
  Owned<void*> memory_;
};

}  // namespace

std::unique_ptr<Integrator> make_cvode(Evaluator& evaluator, const Tolerances& tolerances) {
  return std::make_unique<Cvode>(evaluator, tolerances);
}

}  // namespace sensim
