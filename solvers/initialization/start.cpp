#include "solvers/initialization/start.hpp"

#include <fmt/core.h>

#include <cmath>
#include <exception>
#include <set>

#include "core/compiler/elimination.hpp"
#include "solvers/evaluation/explain.hpp"
#include "solvers/events/events.hpp"
#include "solvers/initialization/steady_state.hpp"

namespace sensim {
namespace {

// Solves for start values that cannot simply be assigned to a state. Newton's method moves the states that have no
// start value until those conditions hold.
class StartSolver {
 public:
  explicit StartSolver(Evaluator& evaluator) : evaluator_(evaluator), system_(evaluator.system()) {
    std::vector<bool> direct(system_.model.start_values.size());
    for (const DirectStart& start : system_.direct_starts) direct[start.start_value] = true;
    for (std::size_t i = 0; i < direct.size(); ++i) {
      if (!direct[i]) conditions_.push_back(i);
    }
    std::ranges::stable_partition(conditions_, [this](std::size_t i) { return own_slot(i).has_value(); });
  }

  void solve() {
    if (conditions_.empty()) return;
    // Start values that are redundant may have been rounded in the writing.
    constexpr double as_written = 1e-6;
    constexpr double converged = 1e-12;  // close to rounding
    constexpr int most_newton_steps = 60;
    if (!first_unmet(converged)) return;
    if (evaluator_.lanes() == 1) {
      find_free_slots();
      for (int iteration = 0; iteration < most_newton_steps && first_unmet(converged) && newton_step();
           ++iteration) {
      }
    }
    if (const std::optional<std::size_t> unmet = first_unmet(as_written)) refuse(*unmet);
  }

 private:
  // The slot of the condition's variable if that is a state or a discrete variable, as for `initial: u`.
  std::optional<Slot> own_slot(std::size_t condition) const {
    const Slot slot = system_.start_values.results[2 * condition];
    const bool is_free =
        slot < system_.sorted.states.size() || (slot >= system_.layout.discrete && slot < system_.layout.held);
    return is_free ? std::optional(slot) : std::nullopt;
  }

  std::vector<double> residuals(int lane = 0) {
    const bool solved =
        settle_switches(evaluator_) == no_index && evaluator_.run(system_.start_values, Reach::anywhere);
    std::vector<double> all;
    all.reserve(conditions_.size());
    for (const std::size_t i : conditions_) {
      const double residual = evaluator_.result(system_.start_values, 2 * i, lane) -
                              evaluator_.result(system_.start_values, 2 * i + 1, lane);
      all.push_back(solved ? residual : not_a_number);
    }
    return all;
  }

  std::optional<std::size_t> first_unmet(double tolerance) {
    constexpr double share_of_terms = 1e-2;  // gives a size to a start value of zero
    for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
      const std::vector<double> now = residuals(lane);
      const std::vector<double> terms = evaluator_.magnitudes(system_.start_values, lane);
      for (std::size_t k = 0; k < now.size(); ++k) {
        const std::size_t i = conditions_[k];
        const double size = std::max(std::abs(evaluator_.result(system_.start_values, 2 * i + 1, lane)),
                                     share_of_terms * (terms[2 * i] + terms[2 * i + 1]));
        if (!(std::abs(now[k]) <= tolerance * size)) return i;
      }
    }
    return std::nullopt;
  }

  void find_free_slots() {
    const Program& program = system_.start_values;
    std::set<Slot> read(program.results.begin(), program.results.end());
    const auto note = [&](const Code& code) {
      for (const Instruction& in : code) {
        const std::array slots{in.a, in.b, in.c};
        read.insert(slots.begin(), slots.begin() + operand_count(in.op));
      }
    };
    note(program.code);
    for (const Program::Call call : program.calls) note(system_.loops[call.loop].iteration.code);
    std::erase_if(read, [this](Slot slot) { return slot >= static_cast<Slot>(system_.sorted.states.size()); });
    for (const std::size_t i : conditions_) {
      if (const std::optional<Slot> own = own_slot(i)) read.insert(*own);
    }
    for (const DirectStart& start : system_.direct_starts) read.erase(start.target);
    free_.assign(read.begin(), read.end());
  }

  // A finite difference: the change in the residuals when one slot moves by `distance`, which is adjusted until the
  // change is finite and above rounding.
  std::vector<double> response(Slot slot, const std::vector<double>& base, double& distance) {
    const auto kept = evaluator_.registers.values;
    constexpr double first_share = 1e-7;    // about the square root of the machine epsilon
    constexpr double least_change = 1e-11;  // of a residual; less may be rounding
    distance = first_share * (kept[slot] == 0 ? 1 : std::abs(kept[slot]));
    std::vector<double> change;
    for (int tries = 0; tries < 5; ++tries) {
      evaluator_.registers.at(slot) += distance;
      change = residuals();
      evaluator_.registers.values = kept;
      bool shows = false;
      for (std::size_t k = 0; k < base.size(); ++k) {
        shows = std::abs(change[k] -= base[k]) > least_change * std::abs(base[k]) || shows;
      }
      const bool finite = std::ranges::all_of(change, [](double each) { return std::isfinite(each); });
      if (finite && shows) return change;
      distance *= finite ? 1e4 : -1e-3;
    }
    return std::vector<double>(base.size());
  }

  bool newton_step() {
    constexpr int right_side = -1;
    const std::vector<double> base = residuals();
    std::vector<SparseRow> rows(base.size());
    std::vector<double> distances(free_.size());
    for (std::size_t j = 0; j < free_.size(); ++j) {
      const std::vector<double> change = response(free_[j], base, distances[j]);
      for (std::size_t k = 0; k < rows.size(); ++k) {
        if (change[k] != 0) rows[k][static_cast<int>(j)] = change[k];
      }
    }
    // Each condition moves its own state, or else the one to which it is most sensitive. A condition that follows
    // from the others moves none.
    constexpr double least_pivot = 1e-5;  // relative to its row; less may be the error of the differences
    Elimination elimination;
    std::vector<std::pair<int, SparseRow>> pivots;
    std::vector<double> scales(base.size());
    const auto size_of = [](const auto& entry) { return entry.first == right_side ? 0 : std::abs(entry.second); };
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (rows[k].empty()) continue;
      scales[k] = size_of(*std::ranges::max_element(rows[k], {}, size_of));
      rows[k][right_side] = -base[k];
      const SparseRow row = elimination.reduce(rows[k]);
      auto pivot = std::ranges::max_element(row, {}, size_of);
      const auto own =
          row.find(static_cast<int>(std::ranges::find(free_, own_slot(conditions_[k])) - free_.begin()));
      if (own != row.end()) pivot = own;
      if (own == row.end() && (pivot == row.end() || size_of(*pivot) < least_pivot * scales[k])) continue;
      elimination.add(row, pivot->first);
      pivots.emplace_back(pivot->first, row);
    }
    std::vector<double> moves(free_.size());
    for (auto each = pivots.rbegin(); each != pivots.rend(); ++each) {
      double rest = 0;
      for (const auto& [column, value] : each->second) {
        rest += column == right_side ? value : -value * moves[column];
      }
      moves[each->first] = rest / each->second[each->first];
    }

    const auto norm_of = [&](const std::vector<double>& all) {
      double sum = 0;
      for (std::size_t k = 0; k < all.size(); ++k) {
        sum += scales[k] == 0 ? 0 * all[k] : std::pow(all[k] / scales[k], 2);
      }
      return sum;
    };
    constexpr int most_halvings = 50;  // about the number of bits in a double
    const auto kept = evaluator_.registers.values;
    for (int halvings = 0; halvings < most_halvings && !pivots.empty(); ++halvings) {
      for (std::size_t j = 0; j < free_.size(); ++j) {
        evaluator_.registers.at(free_[j]) += std::ldexp(moves[j] * distances[j], -halvings);
      }
      if (norm_of(residuals()) < norm_of(base)) return true;
      evaluator_.registers.values = kept;
    }
    return false;
  }

  [[noreturn]] void refuse(std::size_t unmet) {
    if (!evaluator_.run(system_.start_values, Reach::anywhere)) throw_fault(evaluator_);
    const FlatModel& model = system_.model;
    const StartValue& start = model.start_values[unmet];
    Diagnostic diagnostic = model.blame(
        start.origin,
        fmt::format("the start values conflict: '{}' should start at {:.9g}, but the equations and the other start "
                    "values make it {:.9g} (in SI)",
                    model.name_of(start.written), evaluator_.result(system_.start_values, 2 * unmet + 1),
                    evaluator_.result(system_.start_values, 2 * unmet)),
        "Remove one 'initial', or make it a 'guess'.");
    Graph graph = model.graph;
    const std::vector<VariableId> beneath = graph.leaves(start.variable, Op::variable);
    constexpr std::size_t most_notes = 4;  // keeps the message short
    for (const DirectStart& direct : system_.direct_starts) {
      if (direct.target >= static_cast<Slot>(system_.states) || diagnostic.notes.size() >= most_notes) continue;
      if (std::ranges::count(beneath, system_.unknowns[direct.target]) == 0) continue;
      const StartValue& other = model.start_values[direct.start_value];
      diagnostic.notes.push_back(
          {model.blame(other.origin, {}).where,
           fmt::format("the start value of '{}' bears on it", model.name_of(other.written))});
    }
    throw InputError(diagnostic);
  }

  Evaluator& evaluator_;
  const System& system_;
  std::vector<std::size_t> conditions_;
  std::vector<Slot> free_;
};

// Whether the model has events, and they only set discrete variables to constants, as those of a relay do. Such
// events may fire on the way to a steady start. Counters, clocks and resets belong to the run.
bool has_only_latches(const System& system) {
  const auto is_latch = [&](const Event& event) {
    return event.period == Expr::none && !event.stops &&
           std::ranges::all_of(event.assignments, [&](const Assignment& assignment) {
             return !system.model.variables[assignment.target].unknown &&
                    !system.model.graph.depends(assignment.value, reads::changing);
           });
  };
  return !system.model.events.empty() && std::ranges::all_of(system.model.events, is_latch);
}

std::vector<Diagnostic> start_at_rest(Evaluator& evaluator, const RunSettings& settings) {
  // The start values say what a closed system holds. If the rest does not depend on them, they need not agree.
  const auto guessed = evaluator.registers.values;
  std::exception_ptr conflict;
  try {
    StartSolver(evaluator).solve();
  } catch (const Error&) {
    conflict = std::current_exception();
    evaluator.registers.values = guessed;
  }
  const double time_scale = settings.stop - settings.start;
  // Without a span, the events do not look ahead to a source that steps just after the start.
  RunSettings instant = settings;
  instant.stop = instant.start;
  std::optional<Events> latches;
  if (has_only_latches(evaluator.system())) {
    require_settled(evaluator);
    latches.emplace(evaluator, instant);
  }
  const auto stated = evaluator.registers.values;
  SteadyState rest;
  try {
    rest = find_steady_state(evaluator, time_scale, latches);
  } catch (const RunError& error) {
    if (!latches || evaluator.lanes() > 1) throw;
    // A relay oscillator has no rest, but it can start from that with its relay held.
    evaluator.registers.values = stated;
    latches.reset();
    rest = find_steady_state(evaluator, time_scale, latches);
    rest.warnings.push_back(
        {error.diagnostic().where,
         "the steady start leaves the events out, as the model does not come to rest with them"});
  }
  if (conflict && rest.depends_on_start) std::rethrow_exception(conflict);
  return std::move(rest.warnings);
}

}  // namespace

std::vector<Diagnostic> find_start(Evaluator& evaluator, const RunSettings& settings) {
  const System& system = evaluator.system();
  Registers& registers = evaluator.registers;
  evaluator.set_time(settings.start);
  for (std::size_t i = 0; i < system.size() + system.model.discrete.size(); ++i) {
    const std::size_t unknowns = system.size();
    const Slot slot = i < unknowns ? i : system.layout.discrete + (i - unknowns);
    std::ranges::copy(registers.range(system.guesses_and_nominals.results[i]), registers.range(slot).begin());
  }
  // The guesses say on which side each switch starts, before any loop is solved.
  evaluator.update_held();
  registers.run(system.switches.code);
  for (std::size_t i = 0; i < system.model.switches.size(); ++i) {
    const double live = evaluator.result(system.switches, i);
    std::ranges::fill(registers.range(system.layout.held + i), std::isfinite(live) ? live : 0);
  }
  std::vector<Diagnostic> warnings;
  if (settings.steady_start) {
    warnings = start_at_rest(evaluator, settings);
  } else {
    StartSolver(evaluator).solve();
  }
  require_settled(evaluator);
  return warnings;
}

std::vector<Diagnostic> start_warnings(Evaluator& evaluator, const RunSettings& settings, int lane) {
  const System& system = evaluator.system();
  const FlatModel& model = system.model;
  std::vector<Diagnostic> warnings;
  if (!settings.steady_start) {
    evaluator.run(system.continuous_values);
    constexpr double as_zero = 1e-9;  // relative to the terms; less is numerical error
    for (std::size_t i = 0; i < system.must_not_jump.size() && warnings.empty(); ++i) {
      if (!system.starts_arbitrarily[i] || evaluator.result(system.continuous_values, i, lane) == 0) continue;
      const VariableId id = system.must_not_jump[i];
      const std::vector<double> terms = evaluator.magnitudes(system.continuous_values, lane);
      if (std::abs(evaluator.result(system.continuous_values, i, lane)) < as_zero * terms[i]) continue;
      warnings.push_back(model.blame(
          model.origin_of(id),
          fmt::format(
              "{} cannot start at zero together with the states that it is tied to, so it alone starts at {}",
              model.name_of(id),
              with_unit(evaluator.result(system.continuous_values, i, lane),
                        si_unit(model.variables[id].dimension))),
          "Say how they share the difference, with 'initial'."));
    }
    return warnings;
  }
  evaluator.run(system.start_values);
  constexpr double as_written = 1e-6;  // a start value may have been rounded in the writing
  for (std::size_t i = 0; i < model.start_values.size(); ++i) {
    const StartValue& start = model.start_values[i];
    const double stated = evaluator.result(system.start_values, 2 * i + 1, lane);
    if (start.origin.instance != 0 ||
        std::abs(evaluator.result(system.start_values, 2 * i, lane) - stated) <= as_written * std::abs(stated)) {
      continue;
    }
    warnings.push_back(model.blame(
        start.origin, fmt::format("the steady start moves {} away from this", model.name_of(start.written)),
        "Make it a 'guess'."));
  }
  const auto clock =
      std::ranges::find_if(model.events, [](const Event& event) { return event.period != Expr::none; });
  if (clock != model.events.end() || !model.delays.empty()) {
    warnings.push_back(model.blame(clock != model.events.end() ? clock->origin : model.delays[0].origin,
                                   "a steady start leaves sampled values and delays at their own start values",
                                   "Give them the values of the steady state."));
  }
  return warnings;
}

void begin_run(Evaluator& evaluator, const RunSettings& settings, Checks& checks,
               std::vector<std::vector<Diagnostic>>& warnings) {
  evaluator.set_time(settings.start);
  checks.check(Checks::Scope::parameters, warnings);
  std::ranges::move(find_start(evaluator, settings), std::back_inserter(warnings[0]));
  for (int lane = 0; lane < evaluator.lanes(); ++lane) {
    std::ranges::move(start_warnings(evaluator, settings, lane), std::back_inserter(warnings[lane]));
  }
}

}  // namespace sensim
