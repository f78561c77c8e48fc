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
// The inverse of the method's matrix has one real eigenvalue and a complex pair. These change to and from their
// basis.
constexpr double real_root = 3.637834252744496;
constexpr double pair_real = 2.6810828736277523;
constexpr double pair_imaginary = 3.0504301992474105;
constexpr Square from_modes{{{0.09443876248897524, -0.1412552950209542, -0.030029194105147424},
                             {0.2502131229653333, 0.20412935229379994, 0.3829421127572619},
                             {1.0, 1.0, 0.0}}};
constexpr Square to_modes{{{4.178718591551905, 0.32768282076106237, 0.5233764454994495},
                           {-4.178718591551905, -0.32768282076106237, 0.47662355450055044},
                           {-0.5028726349457868, 2.571926949855605, -0.5960392048282249}}};

constexpr int most_iterations = 7;
constexpr int most_attempts = 60;
constexpr double iteration_tolerance = 0.03;  // of the error that a step may make

double dot(const Three& a, const Three& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
Three at(const Stages& stages, std::size_t i) { return {stages[0][i], stages[1][i], stages[2][i]}; }

// The weights of the stages in the cubic through them and zero, at a share of the step.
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

// The slope of one of those weights, away from the stages.
double cubic_slope(int stage, double share) {
  return cubic_weights(share)[stage] *
         (1 / share + 1 / (share - stage_times[(stage + 1) % 3]) + 1 / (share - stage_times[(stage + 2) % 3]));
}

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
    for (Stages* stages : {&rises_, &last_rises_, &rates_}) stages->fill(start_);
  }

  void restart(double step) override {
    std::ranges::copy(evaluator_.states(), end_.begin());
    end_time_ = evaluator_.time();
    wanted_ = step;
    last_step_ = 0;
    needs_jacobian_ = true;
  }

  bool step(double stop, double longest) override {
    start_ = end_;
    start_time_ = end_time_;
    evaluator_.set_point(start_time_, start_);
    if (!evaluator_.evaluate(evaluator_.system().rates, first_rates_)) return false;
    tolerances_.weigh(start_, weights_);
    jacobian_is_fresh_ = false;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      const double allowed = std::min(wanted_, longest);
      const bool reaches_stop = start_time_ + 1.01 * allowed >= stop;
      const double step = reaches_stop ? stop - start_time_ : allowed;
      if (start_time_ + step == start_time_) return false;
      if (!prepare(step) || !iterate(step)) {
        if (jacobian_is_fresh_) wanted_ = step / 2;
        needs_jacobian_ = !jacobian_is_fresh_;
        continue;
      }
      double error = estimate_error(step, attempt > 0 || last_step_ == 0);
      if (error <= 1) error = std::max(error, error_within(step));
      const double factor = std::clamp(0.9 / std::sqrt(std::sqrt(error)), 0.1, attempt > 0 ? 1.0 : 8.0);
      if (error > 1) {
        wanted_ = step * factor;
        continue;
      }
      // A step that stays as it is needs no new factors.
      if (step * factor < wanted_ ? !reaches_stop : step * factor > 1.25 * wanted_) wanted_ = step * factor;
      accept(step, reaches_stop ? stop : start_time_ + step);
      return true;
    }
    return false;
  }

  void interpolate(double time) override {
    const Three weights = cubic_weights((time - start_time_) / last_step_);
    const std::span<double> x = evaluator_.states();
    for (std::size_t i = 0; i < size_; ++i) x[i] = start_[i] + dot(weights, at(last_rises_, i));
    evaluator_.set_time(time);
  }

  std::vector<double> errors() override { return errors_; }

 private:
  bool prepare(double step) {
    if (std::exchange(needs_jacobian_, false)) {
      evaluator_.set_point(start_time_, start_);
      evaluator_.run(evaluator_.system().rates);
      real_.update();
      jacobian_is_fresh_ = true;
      factored_for_ = 0;
    }
    if (factored_for_ == step) return true;
    const bool is_regular = real_.factor(real_root / step) &&
                            complex_.factor(real_.jacobian(), pair_real / step, pair_imaginary / step);
    factored_for_ = is_regular ? step : 0;
    return is_regular;
  }

  // From the last step's cubic, continued.
  SENSIM_VECTORISED void predict(double step) {
    for (int k = 0; k < 3; ++k) {
      Three weights{};
      if (last_step_ > 0) {
        weights = cubic_weights(1 + stage_times[k] * step / last_step_);
        weights[2] -= 1;
      }
      for (std::size_t i = 0; i < size_; ++i) rises_[k][i] = dot(weights, at(last_rises_, i));
    }
  }

  bool iterate(double step) {
    predict(step);
    double before = 0;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      for (int k = 0; k < 3; ++k) {
        if (!evaluate(start_time_ + stage_times[k] * step, rises_[k], rates_[k])) return false;
      }
      if (iteration == 0) std::ranges::fill(largest_, 0);
      const double size = correct(step);
      if (!(size < unbounded)) return false;
      const double rate = size / std::exchange(before, size);
      const bool is_linear = evaluator_.system().linear;
      // The matrices are exact for a linear model, but those of a long ladder are also ill-conditioned.
      const bool is_near =
          iteration == 0 ? is_linear && size <= 1e3 : rate < 1 && size * rate / (1 - rate) <= iteration_tolerance;
      if (is_at_rounding_ || (is_near && (is_linear || all_follow_))) {
        needs_jacobian_ = !is_linear && (iteration > 1 || needs_true_jacobian(evaluator_.system()));
        return true;
      }
      if (iteration > 0 && rate >= 1) return false;
    }
    return false;
  }

  bool evaluate(double time, const std::vector<double>& rise, std::vector<double>& rates) {
    const std::span<double> x = evaluator_.states();
    for (std::size_t i = 0; i < size_; ++i) x[i] = start_[i] + rise[i];
    evaluator_.set_time(time);
    return evaluator_.evaluate(evaluator_.system().rates, rates);
  }

  // One Newton step. Returns its size against the tolerance.
  SENSIM_VECTORISED double correct(double step) {
    std::vector<double>& single = errors_;
    const double per_step = 1 / step;
    for (std::size_t i = 0; i < size_; ++i) {
      const Three rates = at(rates_, i);
      const Three rises = at(rises_, i);
      const double re = dot(to_modes[1], rises) * per_step;
      const double im = dot(to_modes[2], rises) * per_step;
      single[i] = dot(to_modes[0], rates) - real_root * per_step * dot(to_modes[0], rises);
      pairs_[2 * i] = dot(to_modes[1], rates) - (pair_real * re - pair_imaginary * im);
      pairs_[2 * i + 1] = dot(to_modes[2], rates) - (pair_imaginary * re + pair_real * im);
    }
    residuals_ = single;
    real_.solve(single);
    complex_.solve(pairs_);
    double worst = 0;
    double sum = 0;  // which a NaN spoils
    is_at_rounding_ = all_follow_ = true;
    for (std::size_t i = 0; i < size_; ++i) {
      const Three modes{single[i], pairs_[2 * i], pairs_[2 * i + 1]};
      const Three change{dot(from_modes[0], modes), dot(from_modes[1], modes), dot(from_modes[2], modes)};
      for (int k = 0; k < 3; ++k) rises_[k][i] += change[k];
      const double size = greater(greater(size_of(change[0]), size_of(change[1])), size_of(change[2]));
      worst = greater(worst, weights_[i] * size);
      // As in `Newton`: a Jacobian that is far too stiff makes a correction tiny, but leaves its residual.
      const double residual = size_of(residuals_[i]) * step / real_root;
      const bool is_rounding = size <= tolerances_.rounding(i);
      is_at_rounding_ = is_at_rounding_ && is_rounding;
      all_follow_ = all_follow_ && (is_rounding || residual <= largest_[i] / 4 || residual * weights_[i] <= 1);
      largest_[i] = greater(largest_[i], residual);
      sum += change[2];
    }
    return std::isfinite(sum) ? worst : not_a_number;
  }

  // That of an embedded formula of third order, as is the cubic's. Where a step has just failed, the stiff parts
  // are damped a second time.
  double estimate_error(double step, bool is_doubtful) {
    const auto damped = [&](const std::vector<double>& rates) {
      for (std::size_t i = 0; i < size_; ++i) errors_[i] = rates[i] + dot(error_weights, at(rises_, i)) / step;
      real_.solve(errors_);
      double worst = 1e-10;
      for (std::size_t i = 0; i < size_; ++i) worst = greater(worst, size_of(errors_[i] * weights_[i]));
      return worst;
    };
    const double error = damped(first_rates_);
    return error > 1 && is_doubtful && evaluate(start_time_, errors_, rates_[0]) ? damped(rates_[0]) : error;
  }

  // A stiff state that follows a moving input is right at the stages however long the step, but the cubic between
  // them is not. Its defect, damped alike, is how far it lies off.
  double error_within(double step) {
    constexpr double share = 0.86;  // where the cubic strays most
    constexpr double strictness = 2;
    const Three weights = cubic_weights(share);
    Three slopes{};
    for (int k = 0; k < 3; ++k) slopes[k] = cubic_slope(k, share) / step;
    std::vector<double>& rise = rates_[1];
    std::vector<double>& defect = rates_[0];
    for (std::size_t i = 0; i < size_; ++i) rise[i] = dot(weights, at(rises_, i));
    if (!evaluate(start_time_ + share * step, rise, defect)) return unbounded;
    for (std::size_t i = 0; i < size_; ++i) defect[i] -= dot(slopes, at(rises_, i));
    real_.solve(defect);
    double worst = 0;
    for (std::size_t i = 0; i < size_; ++i) worst = greater(worst, size_of(defect[i] * weights_[i]));
    return strictness * worst;
  }

  void accept(double step, double time) {
    for (std::size_t i = 0; i < size_; ++i) end_[i] = start_[i] + rises_[2][i];
    std::swap(rises_, last_rises_);
    last_step_ = step;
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
  std::vector<double> residuals_;
  std::vector<double> largest_;  // residuals within this solve
  std::vector<double> pairs_;    // the real and the imaginary part of each state
  Stages rises_;                 // of the states from the start of the step
  Stages last_rises_;
  Stages rates_;
  double start_time_ = 0;
  double end_time_ = 0;
  double wanted_ = 0;
  double last_step_ = 0;  // zero after a restart
  double factored_for_ = 0;
  bool needs_jacobian_ = true;
  bool jacobian_is_fresh_ = false;
  // Of the last correction.
  bool is_at_rounding_ = false;
  bool all_follow_ = false;
};

}  // namespace

bool suits_radau(const System& system, int lanes) {
  const auto is_smooth = [&](const Gate& gate) {
    return gate.kind == Gate::Kind::phase && !system.model.graph.depends(gate.argument, reads::variables);
  };
  return lanes == 1 && std::ranges::all_of(system.loops, &Loop::linear) &&
         std::ranges::all_of(system.gates, is_smooth);
}

std::unique_ptr<Integrator> make_radau(Evaluator& evaluator, const Tolerances& tolerances) {
  return std::make_unique<Radau>(evaluator, tolerances);
}

}  // namespace sensim
