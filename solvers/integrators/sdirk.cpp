// The L-stable, stiffly accurate method SDIRK4 (Hairer and Wanner, "Solving ordinary differential equations II",
// table IV.6.5). Each stage is solved for the states and the loops together, by `PathNewton`. That costs several
// times a step of the other methods, but it converges where diodes and valves open and shut within the step.
#include <array>
#include <cmath>

#include "solvers/evaluation/path_newton.hpp"
#include "solvers/integrators/integrator.hpp"

namespace sensim {
namespace {

namespace sdirk {

constexpr std::size_t stages = 5;
using Row = std::array<double, stages>;
constexpr double diagonal = 1.0 / 4;
constexpr Row nodes{1.0 / 4, 3.0 / 4, 11.0 / 20, 1.0 / 2, 1};
constexpr std::array<Row, stages> below_diagonal{{{},
                                                  {1.0 / 2},
                                                  {17.0 / 50, -1.0 / 25},
                                                  {371.0 / 1360, -137.0 / 2720, 15.0 / 544},
                                                  {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12}}};
constexpr Row error_weights{-3.0 / 16, -27.0 / 32, 25.0 / 32, 0, 1.0 / 4};         // order 4 less order 3
constexpr Row start_slope_weights{11.0 / 3, 11.0 / 2, -125.0 / 18, 0, -11.0 / 9};  // from the dense output

}  // namespace sdirk

// One implicit stage:  x = base + length f(t, x, z),  0 = r(t, x, z).
class ImplicitStage : public NonlinearEquations {
 public:
  explicit ImplicitStage(Evaluator& evaluator)
      : base(evaluator.states().size()), evaluator_(evaluator), matrix_(evaluator) {}

  std::vector<double> base;
  double time = 0;
  double length = 0;

  bool evaluate(std::span<const double> u, std::span<double> negated_residuals) override {
    evaluator_.set_point(time, u);
    if (!evaluator_.evaluate(evaluator_.system().residuals, negated_residuals)) return false;
    for (std::size_t i = 0; i < base.size(); ++i) negated_residuals[i] -= (u[i] - base[i]) / length;
    return true;
  }
  void rounding(std::span<double> errors) override {
    constexpr double rounding_share = 1e-15;  // of a residual's terms: a few machine epsilons
    std::ranges::copy(evaluator_.magnitudes(evaluator_.system().residuals), errors.begin());
    for (std::size_t i = 0; i < base.size(); ++i) errors[i] += std::abs(base[i]) / length;
    for (double& error : errors) error *= rounding_share;
  }
  bool factor() override {
    matrix_.update();
    return matrix_.factor(1 / length);
  }
  void solve(std::span<double> right_side) override { matrix_.solve(right_side); }

 private:
  Evaluator& evaluator_;
  IterationMatrix matrix_;
};

class Sdirk : public Integrator {
 public:
  Sdirk(Evaluator& evaluator, const Tolerances& tolerances)
      : evaluator_(evaluator),
        tolerances_(tolerances),
        states_(evaluator.states().size()),
        stage_(evaluator),
        newton_(evaluator.unknowns().size()),
        floors_(evaluator.unknowns().size()),
        errors_(states_),
        start_slope_(states_),
        end_slope_(states_) {
    slopes_.fill(errors_);
  }

  void restart(double step) override {
    end_time_ = evaluator_.time();
    end_.assign(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
    next_step_ = step > 0 ? step : unbounded;
    has_slope_ = false;
  }

  bool step(double stop, double longest) override {
    constexpr int most_attempts = 60;
    constexpr double safety = 0.85;
    constexpr double least_factor = 0.1;
    constexpr double most_factor = 6;
    constexpr double most_stretch = 1.05;  // so that no very short step is left before the stop
    start_time_ = end_time_;
    start_ = end_;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      const double wanted = std::min(next_step_, longest);
      end_time_ = start_time_ + most_stretch * wanted >= stop ? stop : start_time_ + wanted;
      const double length = end_time_ - start_time_;
      if (!(length > 0)) break;
      double error = solve_stages() ? estimate_error() : unbounded;
      if (error <= 1 && !keeps_its_roots()) error = unbounded;
      // A rejection mostly means a kink, across which the error falls only with the square of the step.
      const double factor = safety * std::pow(error, error > 1 ? -0.5 : -0.25);
      next_step_ = length * std::clamp(factor, least_factor, attempt == 0 ? most_factor : 1);
      if (error > 1) continue;
      if (end_time_ == stop && factor >= 1) next_step_ = std::max(next_step_, wanted);
      finish_step();
      return true;
    }
    return false;
  }

  // A cubic gives the states to their tolerance, but behind a shut valve so small an error in a flow is a huge one
  // in a pressure. So the cubic is projected onto the slow solution, by one more stage.
  void interpolate(double time) override {
    const double length = end_time_ - start_time_;
    const double s = (time - start_time_) / length;
    std::vector<double> u = s < 0.5 ? start_ : end_;
    stage_.length = sdirk::diagonal * length;
    stage_.time = time;
    for (std::size_t i = 0; i < states_; ++i) {
      const double secant = (end_[i] - start_[i]) / length;
      const double first = start_slope_[i] - secant;
      const double last = end_slope_[i] - secant;
      u[i] = start_[i] + length * s * (secant + (1 - s) * ((1 - s) * first - s * last));
      const double slope = secant + (1 - s) * (1 - 3 * s) * first - s * (2 - 3 * s) * last;
      stage_.base[i] = u[i] - stage_.length * slope;
    }
    std::vector<double> projected = u;
    evaluator_.set_point(time, solve_stage(projected) ? projected : u);
  }

  std::vector<double> errors() override { return errors_; }

 private:
  bool solve_stage(std::vector<double>& u) {
    constexpr double share_of_rtol = 1e-2;  // keeps the iteration's error out of the error estimate
    constexpr double finest = 1e-13;
    return newton_.solve(stage_, u, floors_, std::max(share_of_rtol * tolerances_.rtol(), finest));
  }

  double combine(const sdirk::Row& weights, std::size_t state, std::size_t count = sdirk::stages) const {
    double sum = 0;
    for (std::size_t k = 0; k < count; ++k) sum += weights[k] * slopes_[k][state];
    return sum;
  }

  bool solve_stages() {
    const double length = end_time_ - start_time_;
    stage_.length = sdirk::diagonal * length;
    end_ = start_;
    for (std::size_t k = 0; k < sdirk::stages; ++k) {
      stage_.time = k + 1 == sdirk::stages ? end_time_ : start_time_ + sdirk::nodes[k] * length;
      for (std::size_t i = 0; i < states_; ++i) {
        stage_.base[i] = start_[i] + length * combine(sdirk::below_diagonal[k], i, k);
      }
      if (!solve_stage(end_)) return false;
      for (std::size_t i = 0; i < states_; ++i) slopes_[k][i] = (end_[i] - stage_.base[i]) / stage_.length;
    }
    return true;
  }

  // Error control does not see a loop pass to another of its roots, but the loop's own solver refuses to.
  bool keeps_its_roots() {
    const System& system = evaluator_.system();
    if (std::ranges::none_of(system.loops, &Loop::many_roots)) return true;
    constexpr double same_root = 1e-3;  // relative to the unknown
    std::vector<double> rates(states_);
    evaluator_.set_point(end_time_, start_);
    evaluator_.set_point(end_time_, std::span(end_).first(states_));
    if (!evaluator_.evaluate(system.rates, rates)) return false;
    for (const Loop& loop : system.loops) {
      for (int i = loop.first; loop.many_roots && i < loop.first + loop.sparsity.size(); ++i) {
        if (std::abs(evaluator_.unknowns()[i] - end_[i]) >
            same_root * std::abs(end_[i]) + floors_[i] + tolerances_.rounding(i)) {
          return false;
        }
      }
    }
    return true;
  }

  // Returns the error relative to the tolerance. It is multiplied by the inverse of the iteration matrix, as that
  // damps the part which the method itself damps (Shampine and Baca, "Error estimators for stiff differential
  // equations").
  double estimate_error() {
    // The stiff part still counts at this share, since other variables follow the slopes of stiff states.
    constexpr double stiff_share = 0.05;
    std::vector<double> sizes(states_);
    std::vector<double> defects(states_);
    double worst = 0;
    for (std::size_t i = 0; i < states_; ++i) sizes[i] = std::max(std::abs(start_[i]), std::abs(end_[i]));
    weights_.resize(states_);
    tolerances_.weigh(sizes, weights_);
    for (std::size_t i = 0; i < states_; ++i) {
      errors_[i] = combine(sdirk::error_weights, i) / sdirk::diagonal;
      worst = std::max(worst, stiff_share * stage_.length * std::abs(errors_[i]) * weights_[i]);
      // No stage sees a kink in the first quarter of the step, but the slope at the start then disagrees.
      if (has_slope_) defects[i] = (end_slope_[i] - combine(sdirk::start_slope_weights, i)) / 2;
    }
    if (!stage_.factor()) return unbounded;
    stage_.solve(errors_);
    stage_.solve(defects);
    for (std::size_t i = 0; i < states_; ++i) {
      errors_[i] = std::abs(errors_[i]) + std::abs(defects[i]);
      if (!std::isfinite(errors_[i])) return unbounded;
      worst = std::max(worst, errors_[i] * weights_[i]);
    }
    return worst;
  }

  // The stages' slopes overshoot where a state has a kink within the step, and so would the pressure or voltage
  // that follows such a slope. The secant takes their place.
  void finish_step() {
    constexpr double rough_share = 0.01;  // of the spread of the slopes, above which the error shows a kink
    constexpr double floor_share = 1e-3;  // of its peak, below which an unknown is found to an absolute tolerance
    const double length = end_time_ - start_time_;
    bool any_rough = false;
    for (std::size_t i = 0; i < states_; ++i) {
      const auto [least, most] = std::ranges::minmax(slopes_, {}, [i](const auto& slope) { return slope[i]; });
      const double error = std::abs(combine(sdirk::error_weights, i));
      const bool is_rough =
          error > rough_share * (most[i] - least[i]) && error * length * weights_[i] > rough_share;
      const double secant = (end_[i] - start_[i]) / length;
      start_slope_[i] = is_rough ? secant : combine(sdirk::start_slope_weights, i);
      end_slope_[i] = is_rough ? secant : slopes_.back()[i];
      any_rough = any_rough || is_rough;
    }
    if (any_rough) {
      interpolate(end_time_);
      std::ranges::copy(evaluator_.unknowns(), end_.begin());
    }
    has_slope_ = true;
    for (std::size_t i = 0; i < end_.size(); ++i) {
      floors_[i] = std::max(floors_[i], floor_share * std::abs(end_[i]));
    }
    evaluator_.set_point(end_time_, end_);
  }

  Evaluator& evaluator_;
  const Tolerances& tolerances_;
  std::size_t states_;
  ImplicitStage stage_;
  PathNewton newton_;
  std::vector<double> floors_;

  double start_time_ = 0;
  double end_time_ = 0;
  double next_step_ = 0;
  std::vector<double> start_;  // all the unknowns, as is the next
  std::vector<double> end_;
  std::array<std::vector<double>, sdirk::stages> slopes_;
  std::vector<double> weights_;
  std::vector<double> errors_;
  std::vector<double> start_slope_;
  std::vector<double> end_slope_;
  bool has_slope_ = false;  // `end_slope_` is that of the last step
};

}  // namespace

std::unique_ptr<Integrator> make_sdirk(Evaluator& evaluator, const Tolerances& tolerances) {
  return std::make_unique<Sdirk>(evaluator, tolerances);
}

}  // namespace sensim
