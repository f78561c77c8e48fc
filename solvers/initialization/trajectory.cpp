#include "solvers/initialization/trajectory.hpp"

#include <cmath>

namespace sensim {
namespace {

constexpr int extrapolated_order = 6;
constexpr double trajectory_tolerance = 1e-8;  // for each step; well below any usual rtol
constexpr double rate_rounding = 1e-15;        // of its terms, below which a rate is zero

// Adds the result of `table.size() + 1` substeps to the last row of the Aitken-Neville table. The first entry is
// then the best estimate, and the second the next best.
void extend_table(std::vector<std::vector<double>>& table, std::vector<double> newest) {
  table.push_back(std::move(newest));
  const auto substeps = static_cast<double>(table.size());
  for (std::size_t row = table.size() - 1; row > 0; --row) {
    const double weight = 1 / (substeps / static_cast<double>(row) - 1);
    for (std::size_t i = 0; i < table[row].size(); ++i) {
      table[row - 1][i] = table[row][i] + weight * (table[row][i] - table[row - 1][i]);
    }
  }
}

}  // namespace

Trajectory::Trajectory(Evaluator& evaluator, Events* events, double time_scale, std::vector<double> sizes)
    : evaluator_(evaluator),
      events_(events),
      matrix_(evaluator),
      time_scale_(time_scale),
      sizes_(std::move(sizes)),
      rates_(sizes_.size()),
      terms_(sizes_.size()) {
  constexpr double first_share = 1e-9;  // short, as states that leave zero in it have no size to judge them by
  next_step_ = first_share * time_scale;
}

Trajectory::End Trajectory::follow(int steps) {
  constexpr double longest_time = 1e15;  // in units of the time scale; a state that still moves then is drifting
  constexpr double shortest_step = 1e-30;
  for (int count = 0; count < steps; ++count) {
    if (elapsed_ > longest_time * time_scale_ || next_step_ < shortest_step * time_scale_) return End::lost;
    if (!advance(HUGE_VAL)) continue;
    if (late_states_.empty() && elapsed_ > long_time * time_scale_) late_states_ = before_;
    if (is_at_rest()) return End::at_rest;
  }
  return End::moving;
}

bool Trajectory::drive(double duration, const std::function<void(double)>& change) {
  constexpr int most_steps = 5000;  // only bounds the work of a failure
  change_ = [&, from = elapsed_](double elapsed) { change(std::min((elapsed - from) / duration, 1.0)); };
  const double end = elapsed_ + duration;
  for (int count = 0; count < most_steps && elapsed_ < end; ++count) advance(end - elapsed_);
  change_ = {};
  return elapsed_ >= end;
}

bool Trajectory::is_at_rest() const {
  constexpr double still_share = 1e-10;  // of a state's size
  const std::span<double> x = evaluator_.states();
  // A motion that dies away slowly shows only in a step that is as long as its past.
  const bool is_long = last_step_ >= std::max(long_time * time_scale_, elapsed_ / 8);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const bool still = is_long && std::abs(x[i] - before_[i]) <= still_share * sizes_[i];
    if (!still && std::abs(rates_[i]) > rate_rounding * terms_[i]) return false;
  }
  return true;
}

bool Trajectory::rates_at(double elapsed, std::vector<double>& rates) {
  if (change_) change_(elapsed);
  return evaluator_.evaluate(evaluator_.system().rates, rates);
}

void Trajectory::measure_rounding() {
  const std::size_t lanes = evaluator_.lanes();
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    const std::vector<double> terms = evaluator_.magnitudes(evaluator_.system().rates, static_cast<int>(lane));
    for (std::size_t i = 0; i < terms.size(); ++i) terms_[i * lanes + lane] = terms[i];
  }
}

// Tries one step, and returns false if it is rejected. A switch that changes the motion is located by bisection.
bool Trajectory::advance(double longest) {
  constexpr double safety = 0.8;
  constexpr double most_shrinkage = 0.1;
  constexpr double most_growth = 10;
  constexpr double switch_precision = 1e-9;  // relative to the time that has passed
  const double located = switch_precision * std::max(elapsed_, switch_precision * time_scale_);
  const double step = std::min({next_step_, longest, std::max(switch_within_ / 2, located)});
  const auto kept = evaluator_.registers.values;
  const std::vector<double> held(evaluator_.held().begin(), evaluator_.held().end());
  const double error = extrapolate(step);
  if (step == next_step_ || error > 1) {
    next_step_ =
        step * std::clamp(safety * std::pow(error, -1.0 / extrapolated_order), most_shrinkage, most_growth);
  }
  if (error > 1) {
    evaluator_.registers.values = kept;
    return false;
  }
  const System& system = evaluator_.system();
  if (!system.plan.indicators.empty() || change_) {
    const std::vector<double> unswitched = rates_;
    const bool settled = settle_switches(evaluator_) == no_index && rates_at(elapsed_ + step, rates_);
    const bool flipped = !std::ranges::equal(held, evaluator_.held());
    const bool may_fire = flipped && events_ != nullptr && !system.model.events.empty();
    if (!settled || may_fire || (flipped && rates_ != unswitched)) {
      if (!settled || step > located) {
        evaluator_.registers.values = kept;
        (step > located ? switch_within_ : next_step_) = step > located ? step : step / 2;
        return false;
      }
      if (may_fire) events_->handle();
      rates_at(elapsed_ + step, rates_);
      switch_within_ = HUGE_VAL;
    }
  }
  elapsed_ = step == longest ? std::nextafter(elapsed_ + step, HUGE_VAL) : elapsed_ + step;
  last_step_ = step;
  switch_within_ = switch_within_ > step ? switch_within_ - step : HUGE_VAL;
  measure_rounding();
  for (std::size_t i = 0; i < sizes_.size(); ++i) sizes_[i] = std::max(sizes_[i], std::abs(evaluator_.states()[i]));
  return true;
}

// Moves the states through a step with the switches held. Returns its error over what is allowed.
double Trajectory::extrapolate(double step) {
  const std::span<double> x = evaluator_.states();
  const std::vector<double> start(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
  before_.assign(x.begin(), x.end());
  std::vector<double> first_rates(x.size());
  if (!rates_at(elapsed_, first_rates)) return HUGE_VAL;
  if (elapsed_ == 0) measure_rounding();
  matrix_.update();
  std::vector<std::vector<double>> moves;
  std::vector<std::vector<double>> end_rates;
  std::vector<double> rounding(x.size());
  for (int substeps = 1; substeps <= extrapolated_order; ++substeps) {
    const double substep = step / substeps;
    if (!matrix_.factor(1 / substep)) return HUGE_VAL;
    if (substeps == 1) {
      constexpr double amplification = 10;  // of rounding error, by the extrapolation
      // Uneven shares keep the errors of a symmetric model from cancelling.
      for (std::size_t i = 0; i < x.size(); ++i) {
        rounding[i] = amplification * rate_rounding * terms_[i] *
                      (1 + static_cast<double>(i / evaluator_.lanes() * 3 % 7) / 3);
      }
      matrix_.solve(rounding);
    }
    std::ranges::copy(start, evaluator_.unknowns().begin());
    std::vector<double> move(x.size());
    std::vector<double> increment = first_rates;
    for (int done = 0; done < substeps; ++done) {
      if (done > 0 && !rates_at(elapsed_ + done * substep, increment)) return HUGE_VAL;
      matrix_.solve(increment);
      for (std::size_t i = 0; i < x.size(); ++i) x[i] = start[i] + (move[i] += increment[i]);
    }
    for (double& each : increment) each /= substep;
    extend_table(moves, std::move(move));
    extend_table(end_rates, std::move(increment));
  }
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = start[i] + moves[0][i];
  if (!rates_at(elapsed_ + step, rates_)) return HUGE_VAL;
  // No substep has seen the end of the step. A kink there shows in that the rates are not those expected.
  std::vector<double> defect(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) defect[i] = rates_[i] - end_rates[0][i];
  matrix_.solve(defect);
  double worst = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double size = std::max(sizes_[i], std::abs(start[i]));
    if (size == 0) continue;
    const double allowed = trajectory_tolerance * std::max(size, std::abs(x[i])) + std::abs(rounding[i]);
    const double error = std::max(std::abs(moves[0][i] - moves[1][i]), std::abs(defect[i])) / allowed;
    worst = std::isnan(error) ? HUGE_VAL : std::max(worst, error);
  }
  return worst;
}

}  // namespace sensim
