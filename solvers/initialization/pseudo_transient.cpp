#include "solvers/initialization/pseudo_transient.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solvers/evaluation/explain.hpp"
#include "solvers/events/events.hpp"

namespace sensim {
namespace {

class PseudoTransient {
 public:
  PseudoTransient(Evaluator& evaluator, const PseudoSteps& steps, std::span<const double> sizes)
      : evaluator_(evaluator),
        system_(evaluator.system()),
        steps_(steps),
        matrix_(evaluator),
        rates_(sizes.size()),
        peaks_(sizes.begin(), sizes.end()) {}

  std::vector<Edge> search() {
    require_settled(evaluator_);
    const auto start = evaluator_.registers.values;
    if (comes_to_rest(steps_.first, [this](double step) { return step_between_switches(step); })) return {};
    const VariableId id = system_.unknowns[std::min(moving_, rates_.size() - 1) / evaluator_.lanes()];
    if (has_switched_ && evaluator_.lanes() == 1) {
      evaluator_.registers.values = start;
      SwitchedStep switched(evaluator_, matrix_);
      const auto take = [&](double step) {
        if (!switched.take(step, tolerance, peaks_)) return false;
        rates_ = switched.rates();
        return evaluator_.run(system_.rates);
      };
      // In a longer step, one step of a quantiser would carry an integrator far out of range.
      if (comes_to_rest(std::min(steps_.first, 1.0), take)) return switched.edges();
    }
    throw_at(evaluator_, system_.model.origin_of(id),
             fmt::format("no steady state was found: {} does not come to rest", system_.model.name_of(id)),
             "See whether the model has one; if so, give the states a 'guess' near it.");
  }

 private:
  static constexpr double tolerance = 1e-10;  // relative to each state, and well below any usual rtol

  bool comes_to_rest(double first, const std::function<bool(double)>& take) {
    constexpr double longest = 1e15;  // in units of the time scale; a state that still moves then is drifting
    constexpr int most_rounds = 400;
    constexpr double rounding_share = 1e-13;  // of its terms, below which a rate is zero
    const std::span<double> x = evaluator_.states();
    double step = first;
    for (int round = 0; round < most_rounds && step < longest; ++round) {
      const std::vector<double> before(x.begin(), x.end());
      if (!take(step * steps_.time_scale)) {
        step /= 8;
        continue;
      }
      moving_ = x.size();
      for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
        const std::vector<double> terms = evaluator_.magnitudes(system_.rates, lane);
        for (std::size_t i = lane; i < x.size(); i += evaluator_.lanes()) {
          peaks_[i] = std::max({peaks_[i], std::abs(x[i]), std::abs(before[i])});
          const bool still = step >= 1 && std::abs(x[i] - before[i]) <= tolerance * peaks_[i];
          if (!still && std::abs(rates_[i]) > rounding_share * terms[i / evaluator_.lanes()]) moving_ = i;
        }
      }
      if (moving_ == x.size()) return true;
      step *= steps_.growth;
    }
    return false;
  }

  // A switch is passed with a short step, or a limit would be overshot by far.
  bool step_between_switches(double step) {
    constexpr double switching_step = 1e-9;  // in units of the time scale
    const std::vector<double> before(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
    const std::vector<double> held(evaluator_.held().begin(), evaluator_.held().end());
    const bool stepped =
        backward_euler(evaluator_, matrix_, step, tolerance) && evaluator_.evaluate(system_.rates, rates_);
    const std::vector<double> unswitched = rates_;
    const bool settled =
        stepped && settle_switches(evaluator_) == no_index && evaluator_.evaluate(system_.rates, rates_);
    const bool switched = !std::ranges::equal(held, evaluator_.held()) && rates_ != unswitched;
    has_switched_ = has_switched_ || switched;
    if (settled && (!switched || step <= switching_step * steps_.time_scale)) return true;
    std::ranges::copy(before, evaluator_.unknowns().begin());
    std::ranges::copy(held, evaluator_.held().begin());
    evaluator_.update_held();
    return false;
  }

  Evaluator& evaluator_;
  const System& system_;
  PseudoSteps steps_;
  IterationMatrix matrix_;
  std::vector<double> rates_;
  std::vector<double> peaks_;
  std::size_t moving_ = 0;
  bool has_switched_ = false;
};

}  // namespace

std::vector<Edge> pseudo_transient(Evaluator& evaluator, const PseudoSteps& steps, std::span<const double> sizes) {
  return PseudoTransient(evaluator, steps, sizes).search();
}

}  // namespace sensim
