#include <arkode/arkode_erkstep.h>

#include <array>
#include <cmath>

#include "solvers/integrators/dormand_prince.hpp"
#include "solvers/integrators/sundials.hpp"

namespace sensim {
namespace {

using dormand_prince::PerStage;
using dormand_prince::stage_count;

// ARKODE interpolates with a cubic, which is less accurate than the steps, or else evaluates the model again. The
// pair has dense output of its own in its stages, so they are recorded as ARKODE evaluates them.
class ExplicitPair final : public SundialsIntegrator {
 public:
  ExplicitPair(Evaluator& model, const Tolerances& weights)
      : SundialsIntegrator(model, weights, model.states().size(), 1),
        memory_(ERKStepCreate(rates, 0, solution.get(), context.get()),
                [](void* owned) {
                  SENSIM_ARKODE(Free)
                  (&owned);
                }),
        first_rates_(make_vector()) {
    if (!memory_) throw std::bad_alloc();
    void* erk = memory_.get();
    SENSIM_SILENCE(ERKStepSetErrFile, erk);
    require_success(SENSIM_ARKODE(SetMaxHnilWarns)(erk, -1));
    require_success(SENSIM_ARKODE(SetUserData)(erk, static_cast<SundialsIntegrator*>(this)));
    require_success(SENSIM_ARKODE(WFtolerances)(erk, weigh));
    require_success(ERKStepSetTableNum(erk, ARKODE_DORMAND_PRINCE_7_4_5));
    require_success(SENSIM_ARKODE(SetInterpolantDegree)(erk, 1));
    require_success(SENSIM_ARKODE(SetMaxErrTestFails)(erk, 60));
    require_success(SENSIM_ARKODE(SetMaxFirstGrowth)(erk, 20));
    require_success(SENSIM_ARKODE(SetFixedStepBounds)(erk, 1, 1));
    for (Stage& stage : recent_) stage.rates.resize(model.states().size());
    start_.resize(model.states().size());
    quartic_.resize(model.states().size());
  }

  void restart(double step) override {
    std::ranges::copy(evaluator.states(), view(solution.get()).begin());
    end_time_ = evaluator.time();
    keep_iterated();
    evaluate_rates(end_time_, solution.get(), first_rates_.get());
    stepped_ = false;
    require_success(SENSIM_ARKODE(Reset)(memory_.get(), end_time_, solution.get()));
    require_success(SENSIM_ARKODE(SetInitStep)(memory_.get(), step));
  }

  bool step(double stop, double longest) override {
    if (stepped_) std::ranges::copy(stage(stage_count - 1), view(first_rates_.get()).begin());
    std::ranges::copy(view(solution.get()), start_.begin());
    start_time_ = end_time_;
    void* erk = memory_.get();
    if (SENSIM_ARKODE(SetMaxStep)(erk, longest) < 0 || SENSIM_ARKODE(SetStopTime)(erk, stop) < 0) return false;
    if (!has_stepped(SENSIM_ARKODE(Evolve)(erk, stop, solution.get(), &end_time_, ARK_ONE_STEP))) return false;
    // Two stages lie at the end of the step. A third evaluation there is the start of the next.
    last_stage_ = evaluations_ - 1;
    const auto noted = [this](std::size_t back) { return recent_[(last_stage_ - back) % recent_.size()].time; };
    if (noted(2) == noted(0) && noted(3) != noted(0)) --last_stage_;
    stepped_ = true;
    has_quartic_ = false;
    evaluator.set_point(end_time_, view(solution.get()));
    keep_iterated();
    return true;
  }

  void interpolate(double time) override {
    const double h = end_time_ - start_time_;
    if (!has_quartic_) combine(dormand_prince::dense_output_weights, h, quartic_);
    has_quartic_ = true;
    const double s = (time - start_time_) / h;
    const double* end = view(solution.get()).data();
    const double* first = stage(0).data();
    const double* last = stage(stage_count - 1).data();
    const std::span<double> x = evaluator.states();
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] = dormand_prince::interpolated(s, start_[i], end[i], h * first[i], h * last[i], quartic_[i]);
    }
    evaluator.set_time(time);
  }

  std::vector<double> errors() override {
    const Owned<N_Vector> estimate = make_vector();
    require_success(SENSIM_ARKODE(GetEstLocalErrors)(memory_.get(), estimate.get()));
    return {view(estimate.get()).begin(), view(estimate.get()).end()};
  }

  double stiffness() override {
    std::vector<double> offset(start_.size());
    std::vector<double> weights(start_.size());
    combine(dormand_prince::last_stage_offset, 1, offset);
    tolerances.weigh(start_, weights);
    double rate_change = 0;
    double state_change = 0;
    for (std::size_t i = 0; i < offset.size(); ++i) {
      rate_change += std::pow(weights[i] * (stage(stage_count - 1)[i] - stage(stage_count - 2)[i]), 2);
      state_change += std::pow(weights[i] * offset[i], 2);
    }
    return state_change > 0 ? std::sqrt(rate_change / state_change) : 0;
  }

 private:
  struct Stage {
    double time = not_a_number;
    std::vector<double> rates;
  };

  // ARKODE cannot recover from a failed evaluation, but it does from an error that is too large.
  static int rates(double time, N_Vector states, N_Vector result, void* data) {
    auto& self = static_cast<ExplicitPair&>(*static_cast<SundialsIntegrator*>(data));
    const int flag =
        self.flag_of([&] { return std::isfinite(view(states)[0]) && self.evaluate_rates(time, states, result); });
    if (flag != 0) std::ranges::fill(view(result), not_a_number);
    Stage& noted = self.recent_[self.evaluations_++ % self.recent_.size()];
    noted.time = time;
    std::ranges::copy(view(result), noted.rates.begin());
    return std::min(flag, 0);
  }

  std::span<const double> stage(int i) const {
    if (i == 0) return view(first_rates_.get());
    return recent_[(last_stage_ - (stage_count - 1 - i)) % recent_.size()].rates;
  }

  void combine(const PerStage& weights, double factor, std::vector<double>& into) const {
    std::ranges::fill(into, 0);
    for (int k = 0; k < stage_count; ++k) {
      const double* values = stage(k).data();
      const double weight = factor * weights[k];
      for (std::size_t i = 0; i < into.size(); ++i) into[i] += weight * values[i];
    }
  }

  Owned<void*> memory_;
  Owned<N_Vector> first_rates_;
  std::array<Stage, 8> recent_;
  std::size_t evaluations_ = 0;
  std::size_t last_stage_ = 0;
  std::vector<double> start_;
  std::vector<double> quartic_;
  double start_time_ = 0;
  double end_time_ = 0;
  bool stepped_ = false;
  bool has_quartic_ = false;
};

}  // namespace

std::unique_ptr<Integrator> make_explicit_pair(Evaluator& evaluator, const Tolerances& tolerances) {
  return std::make_unique<ExplicitPair>(evaluator, tolerances);
}

}  // namespace sensim
