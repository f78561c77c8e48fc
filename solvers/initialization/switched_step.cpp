#include "solvers/initialization/switched_step.hpp"

#include <cmath>

namespace sensim {
namespace {

// Solves in place, and returns false if the matrix is singular.
bool solve_by_columns(const std::vector<std::vector<double>>& columns, std::vector<double>& right_side) {
  Sparsity full;
  std::vector<double> entries;
  for (const std::vector<double>& column : columns) {
    for (int row = 0; row < std::ssize(column); ++row) {
      full.rows.push_back(row);
      entries.push_back(column[row]);
    }
    full.starts.push_back(static_cast<int>(full.rows.size()));
  }
  LinearSystem factors(full);
  if (!factors.factor(entries)) return false;
  factors.solve(right_side);
  return std::ranges::all_of(right_side, [](double each) { return std::isfinite(each); });
}

void add_multiple(std::vector<double>& sum, double factor, const std::vector<double>& term) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

constexpr double switch_resolution = 1e-7;  // a smaller change in the value of a switch counts as none

}  // namespace

// The argument at which the switch rises to `upper_value`.
double SwitchedStep::Stair::threshold(double upper_value) const {
  if (!is_relation) return upper_value;
  return upper_value == 1 ? 0 : std::copysign(HUGE_VAL, upper_value - 1);
}

bool SwitchedStep::take(double step, double tolerance, std::span<const double> sizes) {
  const auto registers = evaluator_.registers.values;
  for (bool admitted = true; admitted;) {
    const std::vector<Stair> before = stairs_;
    const bool solved = solve(step, tolerance, sizes) && admit_flipped(admitted);
    if (solved && !admitted) break;
    evaluator_.registers.values = registers;
    std::ranges::copy(before, stairs_.begin());
    if (!solved) return false;
    for (std::size_t k = before.size(); k < stairs_.size(); ++k) {
      stairs_[k].value = stairs_[k].level = evaluator_.held()[stairs_[k].owner];
    }
  }
  return true;
}

std::vector<Edge> SwitchedStep::edges() const {
  std::vector<Edge> all;
  for (const Stair& stair : stairs_) {
    const double share = stair.value - (stair.level - 1);
    const bool is_whole = std::abs(share - std::round(share)) < switch_resolution;
    if (stair.on_riser) all.push_back({stair.owner, stair.level - 1, is_whole ? std::round(share) : share});
  }
  return all;
}

// Makes an unknown of each comparison and rounding that the step has flipped. Any other switch just takes its
// value.
bool SwitchedStep::admit_flipped(bool& admitted) {
  constexpr std::size_t most_stairs = 64;  // the work grows with the fourth power of their number
  const System& system = evaluator_.system();
  if (!evaluator_.run(system.switches)) return false;
  admitted = false;
  std::vector<std::pair<int, double>> others;
  for (int id = 0; id < std::ssize(system.model.switches); ++id) {
    const double live = evaluator_.result(system.switches, id);
    if (live == evaluator_.held()[id] || std::ranges::count(stairs_, id, &Stair::owner) > 0) continue;
    const auto& indicators = system.plan.indicators;
    const auto indicator = std::ranges::find(indicators, id, &SwitchPlan::EventIndicator::owner);
    const Op op = system.model.graph[system.model.switches[id].live].op;
    if (indicator == indicators.end() || (op != Op::floor && op != Op::less && op != Op::less_equal)) {
      others.emplace_back(id, live);
      continue;
    }
    if (stairs_.size() == most_stairs) return false;
    stairs_.push_back(
        {id, static_cast<std::size_t>(indicator - indicators.begin()), op != Op::floor, evaluator_.held()[id]});
    admitted = true;
  }
  for (const auto& [id, live] : others) evaluator_.held()[id] = live;
  evaluator_.update_held();
  return true;
}

// The argument of a comparison is above zero where it holds. That of a rounding is what is rounded down.
bool SwitchedStep::evaluate(std::vector<double>& rates, std::vector<double>& arguments) {
  const System& system = evaluator_.system();
  evaluator_.update_held();
  if (!evaluator_.run(system.watched)) return false;
  arguments.clear();
  for (const Stair& stair : stairs_) {
    const double indicator = evaluator_.result(system.watched, stair.indicator);
    const double held = evaluator_.held()[stair.owner];
    arguments.push_back(stair.is_relation ? (2 * held - 1) * indicator : held + indicator);
  }
  rates.resize(evaluator_.states().size());
  return evaluator_.evaluate(system.rates, rates);
}

// The change in the arguments, which are `base` at present, for a move of the states. It is a finite difference.
bool SwitchedStep::response_of_arguments(const std::vector<double>& move, const std::vector<double>& base,
                                         std::vector<double>& change) {
  constexpr double probed_share = 1e-6;  // of each state
  constexpr double least_share = 1e-8;   // of the move, for states near zero
  const std::span<double> x = evaluator_.states();
  double share = HUGE_VAL;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (move[i] != 0) share = std::min(share, std::max(probed_share * std::abs(x[i] / move[i]), least_share));
  }
  change.assign(base.size(), 0);
  if (!std::isfinite(share)) return true;
  const std::vector<double> kept(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
  for (std::size_t i = 0; i < x.size(); ++i) x[i] += share * move[i];
  std::vector<double> rates;
  const bool evaluated = evaluate(rates, change);
  std::ranges::copy(kept, evaluator_.unknowns().begin());
  for (std::size_t k = 0; evaluated && k < base.size(); ++k) change[k] = (change[k] - base[k]) / share;
  return evaluated;
}

// Newton's method. The states are eliminated, which leaves the arguments as linear functions of the switches.
bool SwitchedStep::solve(double step, double tolerance, std::span<const double> sizes) {
  constexpr int most_newton_steps = 25;     // only bounds the work of a failure, after which the step is shortened
  constexpr double rounding_share = 1e-12;  // of its terms, below which a residual is zero
  const std::span<double> x = evaluator_.states();
  const std::span<double> held = evaluator_.held();
  const std::vector<double> start(x.begin(), x.end());
  const std::size_t count = stairs_.size();
  bool converged = false;
  for (int iteration = 0; iteration <= most_newton_steps; ++iteration) {
    for (const Stair& stair : stairs_) held[stair.owner] = std::round(stair.value);
    // For each switch, the effect of raising it by one on the rates and directly on the arguments.
    Columns moves(count);
    Columns slopes(count);
    std::vector<double> directions(count);
    for (std::size_t k = 0; k < count; ++k) {
      const Stair& stair = stairs_[k];
      directions[k] = stair.value < held[stair.owner] || (stair.is_relation && held[stair.owner] == 1) ? -1 : 1;
      held[stair.owner] += directions[k];
      if (!evaluate(moves[k], slopes[k])) return false;
      held[stair.owner] -= directions[k];
    }
    std::vector<double> base_rates;
    std::vector<double> base_arguments;
    if (!evaluate(base_rates, base_arguments)) return false;
    const std::vector<double> terms = evaluator_.magnitudes(evaluator_.system().rates);
    rates_ = base_rates;
    std::vector<double> arguments = base_arguments;
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t i = 0; i < x.size(); ++i) moves[k][i] = directions[k] * (moves[k][i] - base_rates[i]);
      for (std::size_t j = 0; j < count; ++j) slopes[k][j] = directions[k] * (slopes[k][j] - base_arguments[j]);
      add_multiple(rates_, stairs_[k].value - held[stairs_[k].owner], moves[k]);
      add_multiple(arguments, stairs_[k].value - held[stairs_[k].owner], slopes[k]);
    }
    if (converged) return true;

    matrix_.update();
    if (!matrix_.factor(1 / step)) return false;
    std::vector<double> residuals(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) residuals[i] = rates_[i] - (x[i] - start[i]) / step;
    std::vector<double> newton = residuals;
    matrix_.solve(newton);
    std::vector<double> change;
    if (!response_of_arguments(newton, base_arguments, change)) return false;
    add_multiple(arguments, 1, change);
    for (std::size_t k = 0; k < count; ++k) {
      matrix_.solve(moves[k]);
      if (!response_of_arguments(moves[k], base_arguments, change)) return false;
      add_multiple(slopes[k], 1, change);
    }
    const std::vector<Stair> before = stairs_;
    if (count > 0 && !climb(arguments, slopes)) return false;
    converged = true;
    for (std::size_t k = 0; k < count; ++k) {
      add_multiple(newton, stairs_[k].value - before[k].value, moves[k]);
      converged = converged && std::abs(stairs_[k].value - before[k].value) < switch_resolution;
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] += newton[i];
      converged = converged && (std::abs(newton[i]) <= tolerance * std::max(sizes[i], std::abs(x[i])) ||
                                std::abs(residuals[i]) <= rounding_share * terms[i]);
    }
  }
  return false;
}

// A fine quantiser has far too many steps to climb one by one, so each rounding is first taken for a straight line.
bool SwitchedStep::start_from_smooth_solution(std::vector<double>& arguments, const Columns& slopes) {
  Columns columns = slopes;
  std::vector<double> changes(stairs_.size());
  for (std::size_t j = 0; j < stairs_.size(); ++j) {
    for (std::size_t k = 0; k < stairs_.size(); ++k) {
      columns[k][j] = (j == k ? 1 : 0) - (stairs_[j].is_relation ? 0 : slopes[k][j]);
    }
    changes[j] = stairs_[j].is_relation ? 0 : arguments[j] - 0.5 - stairs_[j].value;
  }
  if (!solve_by_columns(columns, changes)) return false;
  for (std::size_t k = 0; k < stairs_.size(); ++k) {
    Stair& stair = stairs_[k];
    if (stair.is_relation) continue;
    stair.value += changes[k];
    stair.on_riser = true;
    stair.level = std::ceil(stair.value);
    add_multiple(arguments, changes[k], slopes[k]);
  }
  return true;
}

// Puts every switch on its staircase, where the model makes the `arguments` move by `slopes[k]` for each unit of
// switch k. The mismatch is reduced along a straight line, with a new direction at each corner (Katzenelson's
// method for piecewise-linear networks).
bool SwitchedStep::climb(std::vector<double> arguments, const Columns& slopes) {
  constexpr int most_corners = 2000;
  constexpr double far_steps = 3;
  constexpr double riser_lean = 1e-9;  // keeps the matrix regular where a switch does not act on its own argument
  const std::size_t count = stairs_.size();
  bool is_far = false;
  for (std::size_t k = 0; k < count; ++k) {
    is_far = is_far || (!stairs_[k].is_relation && std::abs(arguments[k] - stairs_[k].value) > far_steps);
  }
  if (is_far && !start_from_smooth_solution(arguments, slopes)) return false;
  std::vector<double> places(count);  // the arguments on the staircases
  std::vector<double> leans(count, riser_lean);
  std::vector<double> mismatch(count);
  for (std::size_t k = 0; k < count; ++k) {
    const Stair& stair = stairs_[k];
    const double low = stair.threshold(stair.level);
    places[k] = stair.on_riser ? low : std::clamp(arguments[k], low, stair.threshold(stair.level + 1));
    mismatch[k] = arguments[k] - places[k];
    double size = std::abs(arguments[k]);
    for (const std::vector<double>& column : slopes) size = std::max(size, std::abs(column[k]));
    if (stair.is_relation && size > 0) leans[k] *= size;
  }
  for (int corner = 0; corner < most_corners; ++corner) {
    Columns columns(count, std::vector<double>(count));
    for (std::size_t k = 0; k < count; ++k) {
      columns[k][k] = stairs_[k].on_riser ? leans[k] : 1;
      if (stairs_[k].on_riser) add_multiple(columns[k], -1, slopes[k]);
    }
    std::vector<double> way = mismatch;
    if (!solve_by_columns(columns, way)) return false;
    double share = 1;
    std::size_t first = count;
    for (std::size_t k = 0; k < count; ++k) {
      const Stair& stair = stairs_[k];
      const double up = way[k] > 0 ? 1 : 0;
      const double room =
          stair.on_riser ? stair.level - 1 + up - stair.value : stair.threshold(stair.level + up) - places[k];
      if (way[k] == 0 || room / way[k] >= share) continue;
      share = std::max(room / way[k], 0.0);
      first = k;
    }
    for (std::size_t k = 0; k < count; ++k) {
      (stairs_[k].on_riser ? stairs_[k].value : places[k]) += share * way[k];
      mismatch[k] *= 1 - share;
    }
    if (first == count) return true;
    Stair& turning = stairs_[first];
    if (turning.on_riser) {
      turning.value = turning.level -= way[first] > 0 ? 0 : 1;
    } else {
      turning.level += way[first] > 0 ? 1 : 0;
    }
    turning.on_riser = !turning.on_riser;
  }
  return false;
}

}  // namespace sensim
