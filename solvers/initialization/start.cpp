#include "solvers/initialization/start.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "core/compiler/elimination.hpp"
#include "solvers/evaluation/explain.hpp"
#include "solvers/events/events.hpp"
#include "solvers/linear/iteration_matrix.hpp"

namespace sensim {
namespace {

// Start values that are not simply states: Newton's method moves the states that have none until they hold.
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
    if (!first_unmet(1e-12)) return;
    if (evaluator_.lanes() == 1) {
      find_free_slots();
      for (int iteration = 0; iteration < 60 && first_unmet(1e-12) && improve(); ++iteration) {
      }
    }
    if (const std::optional<std::size_t> unmet = first_unmet(as_written)) refuse(*unmet);
  }

 private:
  // Of a start value such as `initial: u`, whose variable is itself free to take it.
  std::optional<Slot> own_slot(std::size_t condition) const {
    const Slot slot = system_.start_values.results[2 * condition];
    const bool is_free =
        slot < system_.sorted.states.size() || (slot >= system_.layout.discrete && slot < system_.layout.held);
    return is_free ? std::optional(slot) : std::nullopt;
  }

  std::vector<double> gaps(int lane = 0) {
    const bool sound =
        settle_switches(evaluator_) == no_index && evaluator_.run(system_.start_values, Reach::anywhere);
    std::vector<double> all;
    all.reserve(conditions_.size());
    for (const std::size_t i : conditions_) {
      const double gap = evaluator_.result(system_.start_values, 2 * i, lane) -
                         evaluator_.result(system_.start_values, 2 * i + 1, lane);
      all.push_back(sound ? gap : not_a_number);
    }
    return all;
  }

  std::optional<std::size_t> first_unmet(double tolerance) {
    for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
      const std::vector<double> now = gaps(lane);
      const std::vector<double> terms = evaluator_.magnitudes(system_.start_values, lane);
      for (std::size_t k = 0; k < now.size(); ++k) {
        const std::size_t i = conditions_[k];
        const double size = std::max(std::abs(evaluator_.result(system_.start_values, 2 * i + 1, lane)),
                                     1e-2 * (terms[2 * i] + terms[2 * i + 1]));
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

  // The change in the gaps for a move of one slot, by a distance large enough to show.
  std::vector<double> response(Slot slot, const std::vector<double>& base, double& distance) {
    const auto kept = evaluator_.registers.values;
    distance = 1e-7 * (kept[slot] == 0 ? 1 : std::abs(kept[slot]));
    std::vector<double> change;
    for (int tries = 0; tries < 5; ++tries) {
      evaluator_.registers.at(slot) += distance;
      change = gaps();
      evaluator_.registers.values = kept;
      bool shows = false;
      for (std::size_t k = 0; k < base.size(); ++k) {
        shows = std::abs(change[k] -= base[k]) > 1e-11 * std::abs(base[k]) || shows;
      }
      const bool finite = std::ranges::all_of(change, [](double each) { return std::isfinite(each); });
      if (finite && shows) return change;
      distance *= finite ? 1e4 : -1e-3;
    }
    return std::vector<double>(base.size());
  }

  bool improve() {
    constexpr int right_side = -1;
    const std::vector<double> base = gaps();
    std::vector<SparseRow> rows(base.size());
    std::vector<double> distances(free_.size());
    for (std::size_t j = 0; j < free_.size(); ++j) {
      const std::vector<double> change = response(free_[j], base, distances[j]);
      for (std::size_t k = 0; k < rows.size(); ++k) {
        if (change[k] != 0) rows[k][static_cast<int>(j)] = change[k];
      }
    }
    // Each condition moves its own state, or else the one that it answers to most; one that follows from the others
    // moves none.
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
      if (own == row.end() && (pivot == row.end() || size_of(*pivot) < 1e-5 * scales[k])) continue;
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
    const auto kept = evaluator_.registers.values;
    for (int halvings = 0; halvings < 50 && !pivots.empty(); ++halvings) {
      for (std::size_t j = 0; j < free_.size(); ++j) {
        evaluator_.registers.at(free_[j]) += std::ldexp(moves[j] * distances[j], -halvings);
      }
      if (norm_of(gaps()) < norm_of(base)) return true;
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
    for (const DirectStart& direct : system_.direct_starts) {
      if (direct.target >= static_cast<Slot>(system_.states) || diagnostic.notes.size() >= 4) continue;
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

}  // namespace

void find_start(Evaluator& evaluator, const RunSettings& settings) {
  const System& system = evaluator.system();
  Registers& registers = evaluator.registers;
  evaluator.set_time(settings.start);
  for (std::size_t i = 0; i < system.size() + system.model.discrete.size(); ++i) {
    const std::size_t unknowns = system.size();
    const Slot slot = i < unknowns ? i : system.layout.discrete + (i - unknowns);
    std::ranges::copy(registers.range(system.hints.results[i]), registers.range(slot).begin());
  }
  // The guesses say on which side each switch starts, before any loop is solved.
  evaluator.update_held();
  registers.run(system.switches.code);
  for (std::size_t i = 0; i < system.model.switches.size(); ++i) {
    const double live = evaluator.result(system.switches, i);
    std::ranges::fill(registers.range(system.layout.held + i), std::isfinite(live) ? live : 0);
  }
  if (settings.steady_start) {
    find_steady_state(evaluator, settings.stop - settings.start);
  } else {
    StartSolver(evaluator).solve();
  }
  require_settled(evaluator);
}

std::vector<Diagnostic> doubts_about_start(Evaluator& evaluator, const RunSettings& settings, int lane) {
  const System& system = evaluator.system();
  const FlatModel& model = system.model;
  std::vector<Diagnostic> doubts;
  if (!settings.steady_start) {
    evaluator.run(system.unjumping);
    for (std::size_t i = 0; i < system.must_not_jump.size() && doubts.empty(); ++i) {
      if (!system.starts_arbitrarily[i] || evaluator.result(system.unjumping, i, lane) == 0) continue;
      const VariableId id = system.must_not_jump[i];
      const std::vector<double> terms = evaluator.magnitudes(system.unjumping, lane);
      if (std::abs(evaluator.result(system.unjumping, i, lane)) < 1e-9 * terms[i]) continue;
      doubts.push_back(model.blame(
          model.origin_of(id),
          fmt::format(
              "{} cannot start at zero together with the states that it is tied to, so it alone starts at {}",
              model.name_of(id),
              with_unit(evaluator.result(system.unjumping, i, lane), si_unit(model.variables[id].dimension))),
          "Say how they share the difference, with 'initial'."));
    }
    return doubts;
  }
  evaluator.run(system.start_values);
  for (std::size_t i = 0; i < model.start_values.size(); ++i) {
    const StartValue& start = model.start_values[i];
    const double stated = evaluator.result(system.start_values, 2 * i + 1, lane);
    if (start.origin.instance != 0 ||
        std::abs(evaluator.result(system.start_values, 2 * i, lane) - stated) <= 1e-6 * std::abs(stated)) {
      continue;
    }
    doubts.push_back(model.blame(
        start.origin, fmt::format("the steady start moves {} away from this", model.name_of(start.written)),
        "Make it a 'guess'."));
  }
  const auto clock =
      std::ranges::find_if(model.events, [](const Event& event) { return event.period != Expr::none; });
  if (clock != model.events.end() || !model.delays.empty()) {
    doubts.push_back(model.blame(clock != model.events.end() ? clock->origin : model.delays[0].origin,
                                 "a steady start leaves sampled values and delays at their own start values",
                                 "Give them the values of the steady state."));
  }
  return doubts;
}

void begin_run(Evaluator& evaluator, const RunSettings& settings, Checks& checks,
               std::vector<std::vector<Diagnostic>>& warnings) {
  evaluator.set_time(settings.start);
  checks.check(Checks::Scope::parameters, warnings);
  find_start(evaluator, settings);
  for (int lane = 0; lane < evaluator.lanes(); ++lane) {
    std::ranges::move(doubts_about_start(evaluator, settings, lane), std::back_inserter(warnings[lane]));
  }
}

// Ever longer backward Euler steps: the long ones are Newton's method, the short ones find their way where that
// fails, and all of them keep what the model conserves, such as the air in a closed system.
void find_steady_state(Evaluator& evaluator, double time_scale) {
  const System& system = evaluator.system();
  const std::span<double> x = evaluator.states();
  IterationMatrix matrix(evaluator);
  std::vector<double> rates(x.size());
  std::vector<double> peaks(x.size());
  std::size_t moving = 0;
  double step = 1e3 * time_scale;
  require_settled(evaluator);
  for (int round = 0; round < 400 && step < 1e15 * time_scale; ++round) {
    const std::vector<double> before(evaluator.unknowns().begin(), evaluator.unknowns().end());
    const std::vector<double> held(evaluator.held().begin(), evaluator.held().end());
    const bool stepped = backward_euler(evaluator, matrix, step, 1e-10) && evaluator.evaluate(system.rates, rates);
    const std::vector<double> unswitched = rates;
    const bool settled =
        stepped && settle_switches(evaluator) == no_index && evaluator.evaluate(system.rates, rates);
    const bool switched = !std::ranges::equal(held, evaluator.held()) && rates != unswitched;
    // A switch is passed with a short step, or a limit would be overshot by far.
    if (!settled || (switched && step > 1e-9 * time_scale)) {
      std::ranges::copy(before, evaluator.unknowns().begin());
      std::ranges::copy(held, evaluator.held().begin());
      evaluator.update_held();
      step /= 8;
      continue;
    }
    moving = x.size();
    for (int lane = 0; lane < evaluator.lanes(); ++lane) {
      const std::vector<double> terms = evaluator.magnitudes(system.rates, lane);
      for (std::size_t i = lane; i < x.size(); i += evaluator.lanes()) {
        peaks[i] = std::max({peaks[i], std::abs(x[i]), std::abs(before[i])});
        const bool still = step >= time_scale && std::abs(x[i] - before[i]) <= 1e-10 * peaks[i];
        if (!still && std::abs(rates[i]) > 1e-13 * terms[i / evaluator.lanes()]) moving = i;
      }
    }
    if (moving == x.size()) return;
    step *= 4;
  }
  const VariableId id = system.unknowns[std::min(moving, x.size() - 1) / evaluator.lanes()];
  throw_at(evaluator, system.model.origin_of(id),
           fmt::format("no steady state was found: {} does not come to rest", system.model.name_of(id)),
           "See whether the model has one; if so, give the states a 'guess' near it.");
}

}  // namespace sensim
