// Radau IIA with three stages, after Hairer and Wanner, "Solving ordinary differential equations II", IV.8.
#include <array>
#include <cmath>
#include <utility>

#include "solvers/evaluation/vectorised.hpp"
#include "solvers/integrators/newton.hpp"
#include "solvers/linear/complex_matrix.hpp"

namespace sensim {
namespace {

using Three = std::array<double, 3>;
using Square = std::array<Three, 3>;
using Stages = std::array<std::vector<double>, 3>;

constexpr Three stage_times{0.1550510257216822, 0.6449489742783178, 1};
constexpr Three error_weights{-10.048809399827416, 1.382142733160749, -1.0 / 3};
// The inverse of the method's matrix has one real eigenvalue and a complex pair. In the basis of its eigenvectors,
// the Newton system splits into a real and a complex one.
constexpr double real_eigenvalue = 3.637834252744496;
constexpr double pair_real = 2.6810828736277523;
constexpr double pair_imaginary = 3.0504301992474105;
constexpr Square from_eigenbasis{{{0.09443876248897524, -0.1412552950209542, -0.030029194105147424},
                                  {0.2502131229653333, 0.20412935229379994, 0.3829421127572619},
                                  {1.0, 1.0, 0.0}}};
constexpr Square to_eigenbasis{{{4.178718591551905, 0.32768282076106237, 0.5233764454994495},
                                {-4.178718591551905, -0.32768282076106237, 0.47662355450055044},
                                {-0.5028726349457868, 2.571926949855605, -0.5960392048282249}}};

constexpr int most_iterations = 7;
constexpr int most_attempts = 60;
constexpr double most_residual = 100;         // in tolerances, where there are nonlinear loops
constexpr double iteration_tolerance = 0.03;  // as a fraction of the error that a step may make

double dot(const Three& a, const Three& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
Three at(const Stages& stages, std::size_t i) { return {stages[0][i], stages[1][i], stages[2][i]}; }

// The Lagrange weights of the stages in the collocation cubic, which starts at zero, at a fraction of the step.
Three cubic_weights(double share) {
  Three weights{};
  for (int k = 0; k < 3; ++k) {
    weights[k] = share / stage_times[k];
    for (const int other : {(k + 1) % 3, (k + 2) % 3}) {
      weights[k] *= (share - stage_times[other]) / (stage_times[k] - stage_times[other]);
    }
  }
  return weights;
}

// The derivative of one of those weights. `share` must not be zero or the time of a stage.
double cubic_slope(int stage, double share) {
  return cubic_weights(share)[stage] *
         (1 / share + 1 / (share - stage_times[(stage + 1) % 3]) + 1 / (share - stage_times[(stage + 2) % 3]));
}

// The term that gives the cubic the right slope at the start of the step, and so raises its order by one. It is
// multiplied by the error estimate.
double quartic_term(double s) { return real_eigenvalue * s * (1 + s * (-4.5 + s * (6 - 2.5 * s))); }
double quartic_slope(double s) { return real_eigenvalue * (1 + s * (-9 + s * (18 - 10 * s))); }

class Radau final : public Integrator {
 public:
  Radau(Evaluator& evaluator, const Tolerances& tolerances)
      : evaluator_(evaluator),
        tolerances_(tolerances),
        size_(evaluator.states().size()),
        real_(evaluator),
        complex_(evaluator.system()),
        start_(size_),
        end_(size_),
        first_rates_(size_),
        weights_(size_),
        errors_(size_),
        largest_(size_),
        pairs_(2 * size_) {
    for (Stages* stages : {&increments_, &last_increments_, &rates_}) stages->fill(start_);
  }

  void restart(double step) override {
    std::ranges::copy(evaluator_.states(), end_.begin());
    end_time_ = evaluator_.time();
    proposed_step_ = step;
    last_step_ = 0;
    needs_jacobian_ = true;
    ++restarts_;
    steps_since_restart_ = 0;
  }

  bool step(double stop, double longest) override {
    start_ = end_;
    start_time_ = end_time_;
    evaluator_.set_point(start_time_, start_);
    if (!evaluator_.evaluate(evaluator_.system().rates, first_rates_)) return false;
    tolerances_.weigh(start_, weights_);
    jacobian_is_fresh_ = false;
    constexpr double most_stretch = 1.01;  // of a step to reach the stop, so that no very short one is left over
    // The usual step-size control: a safety factor, and limits on the change in one step.
    constexpr double safety_factor = 0.9;
    constexpr double least_factor = 0.1;
    constexpr double most_factor = 8.0;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      const double allowed = std::min(proposed_step_, longest);
      const bool reaches_stop = start_time_ + most_stretch * allowed >= stop;
      const double step = reaches_stop ? stop - start_time_ : allowed;
      if (start_time_ + step == start_time_) return false;
      if (!prepare(step) || !iterate(step)) {
        if (jacobian_is_fresh_) proposed_step_ = step / 2;
        needs_jacobian_ = !jacobian_is_fresh_;
        continue;
      }
      double error = estimate_error(step, attempt > 0 || last_step_ == 0);
      quartic_.clear();
      if (follows_event()) {
        error /= transient_allowance();
        quartic_ = errors_;
      }
      if (error <= 1) error = std::max(error, interpolation_error(step));
      const double factor =
          std::clamp(safety_factor / std::sqrt(std::sqrt(error)), least_factor, attempt > 0 ? 1.0 : most_factor);
      if (error > 1) {
        proposed_step_ = step * factor;
        continue;
      }
      // A small increase is not worth factoring the matrices again.
      const double least_growth = follows_event() ? 1 : 1.25;
      if (step * factor < proposed_step_ ? !reaches_stop : step * factor > least_growth * proposed_step_) {
        proposed_step_ = step * factor;
      }
      accept(step, reaches_stop ? stop : start_time_ + step);
      return true;
    }
    return false;
  }

  void interpolate(double time) override {
    const Three weights = cubic_weights((time - start_time_) / last_step_);
    const std::span<double> x = evaluator_.states();
    for (std::size_t i = 0; i < size_; ++i) x[i] = start_[i] + dot(weights, at(last_increments_, i));
    const double term = quartic_.empty() ? 0 : quartic_term((time - start_time_) / last_step_);
    for (std::size_t i = 0; i < quartic_.size(); ++i) x[i] += term * quartic_[i];
    evaluator_.set_time(time);
  }

  std::vector<double> errors() override { return errors_; }

 private:
  // Whether the step lies in the transient after one of many events.
  bool follows_event() const {
    constexpr int fewest_restarts = 8;
    constexpr int transient_steps = 60;
    return restarts_ >= fewest_restarts && steps_since_restart_ < transient_steps;
  }

  // The estimate is of order 3 and the solution of order 5, so Hairer and Wanner's RADAU5 lets the estimate reach
  // 0.1 rtol^(2/3). We allow that only in the transients after events, which are too short for errors to add up.
  double transient_allowance() const { return std::max(0.1 / std::cbrt(tolerances_.rtol()), 1.0); }

  bool prepare(double step) {
    if (std::exchange(needs_jacobian_, false)) {
      evaluator_.set_point(start_time_, start_);
      evaluator_.run(evaluator_.system().rates);
      real_.update();
      jacobian_is_fresh_ = true;
      factored_for_ = 0;
    }
    if (factored_for_ == step) return true;
    const bool is_regular = real_.factor(real_eigenvalue / step) &&
                            complex_.factor(real_.jacobian(), pair_real / step, pair_imaginary / step);
    factored_for_ = is_regular ? step : 0;
    return is_regular;
  }

  // Extrapolates the last step's cubic to get start values for the stages.
  SENSIM_VECTORISED void predict(double step) {
    for (int k = 0; k < 3; ++k) {
      Three weights{};
      if (last_step_ > 0) {
        weights = cubic_weights(1 + stage_times[k] * step / last_step_);
        weights[2] -= 1;
      }
      for (std::size_t i = 0; i < size_; ++i) increments_[k][i] = dot(weights, at(last_increments_, i));
    }
  }

  bool iterate(double step) {
    predict(step);
    double before = 0;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      for (int k = 0; k < 3; ++k) {
        if (!evaluate(start_time_ + stage_times[k] * step, increments_[k], rates_[k])) return false;
      }
      if (iteration == 0) std::ranges::fill(largest_, 0);
      const double size = correct(step);
      if (!(size < unbounded)) return false;
      const double rate = size / std::exchange(before, size);
      const bool is_linear = evaluator_.system().linear;
      // The matrices are exact for a linear model, so one correction is enough. A very large one is still repeated,
      // as those of a long ladder are ill-conditioned.
      constexpr double most_single_correction = 1e3;  // in tolerances
      const bool is_near = iteration == 0 ? is_linear && size <= most_single_correction
                                          : rate < 1 && size * rate / (1 - rate) <= iteration_tolerance;
      if (is_at_rounding_ || (is_near && (is_linear || residuals_converge_))) {
        needs_jacobian_ = !is_linear && (iteration > 1 || needs_fresh_jacobian(evaluator_.system()));
        return true;
      }
      if (iteration > 0 && rate >= 1) return false;
    }
    return false;
  }

  bool evaluate(double time, const std::vector<double>& increment, std::vector<double>& rates) {
    const std::span<double> x = evaluator_.states();
    for (std::size_t i = 0; i < size_; ++i) x[i] = start_[i] + increment[i];
    evaluator_.set_time(time);
    return evaluator_.evaluate(evaluator_.system().rates, rates);
  }

  // Takes one Newton step. Returns its size relative to the tolerance, or NaN.
  SENSIM_VECTORISED double correct(double step) {
    std::vector<double>& single = errors_;
    const double per_step = 1 / step;
    for (std::size_t i = 0; i < size_; ++i) {
      const Three rates = at(rates_, i);
      const Three increments = at(increments_, i);
      const double re = dot(to_eigenbasis[1], increments) * per_step;
      const double im = dot(to_eigenbasis[2], increments) * per_step;
      single[i] = dot(to_eigenbasis[0], rates) - real_eigenvalue * per_step * dot(to_eigenbasis[0], increments);
      pairs_[2 * i] = dot(to_eigenbasis[1], rates) - (pair_real * re - pair_imaginary * im);
      pairs_[2 * i + 1] = dot(to_eigenbasis[2], rates) - (pair_imaginary * re + pair_real * im);
    }
    residuals_ = single;
    real_.solve(single);
    complex_.solve(pairs_);
    double worst = 0;
    double sum = 0;  // only serves to detect a NaN
    is_at_rounding_ = residuals_converge_ = true;
    for (std::size_t i = 0; i < size_; ++i) {
      const Three modes{single[i], pairs_[2 * i], pairs_[2 * i + 1]};
      const Three change{dot(from_eigenbasis[0], modes), dot(from_eigenbasis[1], modes),
                         dot(from_eigenbasis[2], modes)};
      for (int k = 0; k < 3; ++k) increments_[k][i] += change[k];
      const double size = greater(greater(size_of(change[0]), size_of(change[1])), size_of(change[2]));
      worst = greater(worst, weights_[i] * size);
      // The same test as in `Newton`: a Jacobian that is far too stiff makes a correction tiny, but leaves its
      // residual large.
      const double residual = size_of(residuals_[i]) * step / real_eigenvalue;
      // Behind a diode that has just begun to conduct, a correction far below rounding can hide a large residual.
      const bool is_frozen = has_nonlinear_loops_ && residual * weights_[i] > most_residual;
      const bool is_rounding = size <= tolerances_.rounding(i) && !is_frozen;
      is_at_rounding_ = is_at_rounding_ && is_rounding;
      residuals_converge_ = residuals_converge_ && !is_frozen &&
                            (is_rounding || residual <= largest_[i] / 4 || residual * weights_[i] <= 1);
      largest_[i] = greater(largest_[i], residual);
      sum += change[2];
    }
    return std::isfinite(sum) ? worst : not_a_number;
  }

  // The error of an embedded formula of third order, which is the cubic's order too. On the first step and after a
  // rejection, an estimate that fails is filtered a second time to damp its stiff components.
  double estimate_error(double step, bool may_refine) {
    const auto damped = [&](const std::vector<double>& rates) {
      for (std::size_t i = 0; i < size_; ++i) errors_[i] = rates[i] + dot(error_weights, at(increments_, i)) / step;
      real_.solve(errors_);
      double worst = 1e-10;
      for (std::size_t i = 0; i < size_; ++i) worst = greater(worst, size_of(errors_[i] * weights_[i]));
      return worst;
    };
    const double error = damped(first_rates_);
    return error > 1 && may_refine && evaluate(start_time_, errors_, rates_[0]) ? damped(rates_[0]) : error;
  }

  // A stiff state that follows a moving input is right at the stages however long the step, but the cubic between
  // them is not. Its defect, filtered like the error estimate, measures that error.
  double interpolation_error(double step) {
    constexpr double share = 0.86;  // where the cubic's error is largest
    constexpr double strictness = 2;
    const Three weights = cubic_weights(share);
    Three slopes{};
    for (int k = 0; k < 3; ++k) slopes[k] = cubic_slope(k, share) / step;
    std::vector<double>& increment = rates_[1];
    std::vector<double>& defect = rates_[0];
    for (std::size_t i = 0; i < size_; ++i) increment[i] = dot(weights, at(increments_, i));
    for (std::size_t i = 0; i < quartic_.size(); ++i) increment[i] += quartic_term(share) * quartic_[i];
    if (!evaluate(start_time_ + share * step, increment, defect)) return unbounded;
    for (std::size_t i = 0; i < size_; ++i) defect[i] -= dot(slopes, at(increments_, i));
    for (std::size_t i = 0; i < quartic_.size(); ++i) defect[i] -= quartic_slope(share) * quartic_[i] / step;
    real_.solve(defect);
    double worst = 0;
    for (std::size_t i = 0; i < size_; ++i) worst = greater(worst, size_of(defect[i] * weights_[i]));
    return strictness * worst;
  }

  void accept(double step, double time) {
    for (std::size_t i = 0; i < size_; ++i) end_[i] = start_[i] + increments_[2][i];
    std::swap(increments_, last_increments_);
    last_step_ = step;
    ++steps_since_restart_;
    evaluator_.set_point(end_time_ = time, end_);
  }

  Evaluator& evaluator_;
  const Tolerances& tolerances_;
  std::size_t size_;
  IterationMatrix real_;
  ComplexMatrix complex_;
  std::vector<double> start_;
  std::vector<double> end_;
  std::vector<double> first_rates_;
  std::vector<double> weights_;
  std::vector<double> errors_;
  std::vector<double> quartic_;  // the weight of `quartic_term` for each state, or empty to use the cubic
  std::vector<double> residuals_;
  std::vector<double> largest_;  // the largest residual of each state within this solve
  std::vector<double> pairs_;    // the real and the imaginary part of each state
  Stages increments_;            // the states at each stage, less those at the start of the step
  Stages last_increments_;
  Stages rates_;
  double start_time_ = 0;
  double end_time_ = 0;
  double proposed_step_ = 0;
  double last_step_ = 0;     // zero after a restart
  double factored_for_ = 0;  // the step for which the matrices are factored, or 0
  bool has_nonlinear_loops_ = !std::ranges::all_of(evaluator_.system().loops, &Loop::linear);
  long restarts_ = 0;
  long steps_since_restart_ = 0;
  bool needs_jacobian_ = true;
  bool jacobian_is_fresh_ = false;
  // These describe the last Newton correction.
  bool is_at_rounding_ = false;
  bool residuals_converge_ = false;
};

}  // namespace

bool suits_radau(const System& system, int lanes, bool has_many_events) {
  const auto is_smooth = [&](const StepLimit& limit) {
    return (has_many_events && limit.kind == StepLimit::Kind::corner) ||
           (limit.kind == StepLimit::Kind::phase && !system.model.graph.depends(limit.argument, reads::variables));
  };
  return lanes == 1 && std::ranges::all_of(system.loops, &Loop::linear) &&
         std::ranges::all_of(system.step_limits, is_smooth);
}

std::unique_ptr<Integrator> make_radau(Evaluator& evaluator, const Tolerances& tolerances) {
  return std::make_unique<Radau>(evaluator, tolerances);
}

}  // namespace sensim
