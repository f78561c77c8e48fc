#include "core/compiler/system.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "core/compiler/aliases.hpp"
#include "core/compiler/assumed_leaks.hpp"
#include "core/compiler/balance.hpp"
#include "core/compiler/continuous_kinks.hpp"
#include "core/compiler/dependence.hpp"
#include "core/compiler/fixed_switches.hpp"
#include "core/compiler/impulses.hpp"
#include "core/compiler/latest_event.hpp"
#include "core/compiler/positive_feedback.hpp"
#include "core/compiler/shared_angles.hpp"
#include "core/compiler/strength_reduction.hpp"
#include "core/compiler/watched_rates.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

struct Entry {
  int column;
  int row;
  Expr value;
};

// Sorts entries by column, completes the diagonal, and appends their values to `values`.
Sparsity compress(std::vector<Entry> entries, int size, std::vector<Expr>& values) {
  for (int i = 0; i < size; ++i) entries.push_back({i, i, Expr::zero});
  const auto place = [](const Entry& entry) { return std::pair{entry.column, entry.row}; };
  std::ranges::stable_sort(entries, {}, place);
  entries.erase(std::ranges::unique(entries, {}, place).begin(), entries.end());
  Sparsity sparsity{std::vector<int>(size + 1)};
  for (const Entry& entry : entries) {
    sparsity.rows.push_back(entry.row);
    sparsity.starts[entry.column + 1] = static_cast<int>(sparsity.rows.size());
    values.push_back(entry.value);
  }
  return sparsity;
}

template <class Items, class... Fields>
std::vector<Expr> gather(const Items& items, Fields... fields) {
  std::vector<Expr> all;
  all.reserve(items.size() * sizeof...(fields));
  for (const auto& item : items) (all.push_back(item.*fields == Expr::none ? Expr::zero : item.*fields), ...);
  return all;
}

std::vector<Expr> operator+(std::vector<Expr> a, const std::vector<Expr>& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

bool may_have_many_roots(Graph& graph, std::span<const Expr> residuals, const LeafTest& is_unknown) {
  bool periodic = false;
  bool polynomial = true;
  std::vector<bool> varies;
  for (const Expr expr : graph.cone(residuals, [&](Expr each) { return graph.depends(each, reads::variables); })) {
    const Node& node = graph[expr];
    const auto operand_varies = [&](Expr operand) {
      return graph.place(operand) >= 0 && varies[graph.place(operand)];
    };
    varies.push_back(is_unknown(node) || std::ranges::any_of(node.operands(), operand_varies));
    if (!varies.back() || node.op == Op::variable) continue;
    periodic = periodic || node.op == Op::sin || node.op == Op::cos || node.op == Op::tan;
    polynomial = polynomial && (node.op == Op::negate || (node.op >= Op::add && node.op <= Op::divide));
  }
  return periodic || polynomial;
}

class Builder {
 public:
  explicit Builder(System& system) : s_(system), model_(system.model), graph_(system.model.graph) {}

  // Returns false if a mode cannot be followed.
  bool run() {
    s_.sorted = sort_equations(model_, s_.dummies);
    if (release_continuous_kinks(model_, s_.sorted, s_.constraints)) s_.sorted = sort_equations(model_, s_.dummies);
    resolve_watched_rates(model_, s_.sorted);
    complete_feedback_checks(model_, s_.sorted);
    substitute_solutions();
    if (!impose_modes(s_, equations_, column_of_)) return false;
    schedule_corners(
        model_,
        [this](Rewriter& rewriter) {
          for (Expr& expr : s_.solutions) expr = expr == Expr::none ? expr : rewriter(expr);
          for (Expr& expr : equations_) expr = rewriter(expr);
          for (Expr& expr : s_.constraints.slopes) expr = rewriter(expr);
          model_.rewrite(std::ref(rewriter), false);
        },
        s_.plan);
    plan_switches(model_, s_.plan);
    const std::vector<Expr> watched =
        gather(s_.plan.indicators, &SwitchPlan::EventIndicator::value) + gather(model_.delays, &Delay::input);
    s_.step_limits =
        find_step_limits(graph_, (s_.sorted.states.empty() ? std::vector<Expr>{} : equations_) + watched);
    std::set<std::pair<int, Expr>> timed;
    for (const SwitchPlan::TimedTable& table : s_.plan.timed_tables) timed.emplace(table.curve, table.argument);
    for (StepLimit& step_limit : s_.step_limits) {
      if (step_limit.curve != no_index &&
          (!model_.tables[step_limit.curve] || timed.contains({step_limit.curve, step_limit.argument}))) {
        step_limit.curve = no_index;
      }
    }
    optimise_expressions();
    differentiate();
    if (model_.first_perturbation != no_index) differentiate_for_small_signals();
    order_actions();
    s_.suits_lanes = events_are_shared();
    s_.output_limits = find_step_limits(graph_, gather(model_.outputs, &Output::value));
    std::erase_if(s_.output_limits, [](const StepLimit& limit) { return limit.kind == StepLimit::Kind::phase; });
    lower();
    return true;
  }

 private:
  // Rewrites everything in terms of x and z. Equal subexpressions are one node, so nothing is computed twice.
  void substitute_solutions() {
    s_.solutions.assign(model_.variables.size(), Expr::none);
    column_of_.assign(model_.variables.size(), no_index);
    discrete_of_.assign(model_.variables.size(), no_index);
    for (std::size_t i = 0; i < model_.discrete.size(); ++i) discrete_of_[model_.discrete[i]] = static_cast<int>(i);
    const auto add_unknown = [this](VariableId id) {
      column_of_[id] = s_.size();
      s_.solutions[id] = graph_.variable(id);
      s_.unknowns.push_back(id);
    };
    std::ranges::for_each(s_.sorted.states, add_unknown);
    if (s_.unknowns.empty()) s_.unknowns.push_back(no_index);
    s_.states = s_.size();
    equations_.assign(s_.states, Expr::zero);

    Rewriter substitute(graph_, reads::variables, [this](Expr expr) {
      return graph_[expr].op == Op::variable ? s_.solutions[graph_[expr].id()] : expr;
    });
    for (std::size_t i = 0; i < s_.sorted.blocks.size(); ++i) {
      const TornLoop& block = s_.sorted.blocks[i];
      if (!block.iterated.empty()) s_.loops.push_back({i, s_.size()});
      std::ranges::for_each(block.iterated, add_unknown);
      for (const Solved& solved : block.inner) s_.solutions[solved.variable] = substitute(solved.value);
      for (const EquationId id : block.residuals) equations_.push_back(substitute(model_.equations[id].residual));
    }
    for (const VariableId state : s_.sorted.states) {
      equations_[column_of_[state]] = s_.solutions[model_.variables[state].rate];
    }
    for (Expr& slope : s_.constraints.slopes) slope = substitute(slope);
    for (const StartValue& start : model_.start_values) started_.push_back(start.variable);
    model_.rewrite(std::ref(substitute), false);
  }

  // The expressions are rewritten together, so that they keep their common subexpressions.
  void optimise_expressions() {
    std::vector<Expr> all =
        equations_ + gather(s_.step_limits, &StepLimit::argument) + gather(model_.outputs, &Output::value);
    share_angles(graph_, all);
    reduce_strength(graph_, std::span(all).first(equations_.size() + s_.step_limits.size()));
    auto next = all.begin();
    for (Expr& equation : equations_) equation = *next++;
    for (StepLimit& step_limit : s_.step_limits) step_limit.argument = *next++;
    for (Output& output : model_.outputs) output.value = *next++;
  }

  void differentiate() {
    std::vector<Entry> entries;
    std::vector<std::size_t> firsts;
    for (int row = 0; row < s_.size(); ++row) {
      firsts.push_back(entries.size());
      for (const auto [leaf, slope] : gradient(graph_, equations_[row], reads::variables)) {
        entries.push_back({column_of_[graph_[leaf].id()], row, slope});
      }
    }
    firsts.push_back(entries.size());

    for (Loop& loop : s_.loops) {
      const std::vector<VariableId>& iterated = s_.sorted.blocks[loop.block].iterated;
      const int size = static_cast<int>(iterated.size());
      Lowering::LoopExpressions& expressions = loop_expressions_.emplace_back();
      for (const VariableId id : iterated) expressions.unknowns.push_back(s_.solutions[id]);
      expressions.targets.assign(equations_.begin() + loop.first, equations_.begin() + loop.first + size);
      const LeafTest is_own = [&](const Node& leaf) {
        return leaf.op == Op::variable && column_of_[leaf.id()] >= loop.first;
      };
      loop.linear = std::ranges::all_of(expressions.targets,
                                        [&](Expr residual) { return is_affine(graph_, residual, is_own); });
      loop.many_roots = !loop.linear && may_have_many_roots(graph_, expressions.targets, is_own);
      std::vector<Entry> own;
      for (std::size_t i = firsts[loop.first]; i < firsts[loop.first + size]; ++i) {
        const Entry& entry = entries[i];
        if (entry.column >= loop.first) {
          own.push_back({entry.column - loop.first, entry.row - loop.first, entry.value});
        }
      }
      loop.sparsity = compress(std::move(own), size, expressions.targets);
    }
    s_.sparsity = compress(std::move(entries), s_.size(), jacobian_);
    s_.linear =
        std::ranges::none_of(jacobian_, [this](Expr slope) { return graph_.depends(slope, reads::continuous); });
  }

  void differentiate_for_small_signals() {
    std::vector<int> clock_of(model_.variables.size(), no_index);
    for (std::size_t i = 0; i < model_.events.size(); ++i) {
      for (const Assignment& assignment : model_.events[i].assignments) {
        if (model_.events[i].period != Expr::none) clock_of[assignment.target] = static_cast<int>(i);
      }
    }
    const bool has_clocks = std::ranges::any_of(clock_of, [](int event) { return event != no_index; });
    for (const Expr expr : equations_ + gather(model_.outputs, &Output::value)) {
      const auto row = static_cast<int>(s_.sampled_by.size());
      int clock = row < s_.states && s_.unknowns[row] != no_index ? clock_of[s_.unknowns[row]] : no_index;
      for (const VariableId id : has_clocks ? assigned_dependencies(expr) : std::vector<VariableId>{}) {
        clock = std::max(clock, clock_of[id]);
      }
      s_.sampled_by.push_back(clock);
      for (const auto [leaf, slope] : gradient(graph_, expr, reads::variables | reads::parameters)) {
        const Node node = graph_[leaf];
        if (node.op == Op::parameter && node.id() < model_.first_perturbation) continue;
        s_.small_signal_places.emplace_back(row, node.op == Op::variable
                                                     ? column_of_[node.id()]
                                                     : s_.size() + node.id() - model_.first_perturbation);
        small_signal_.push_back(slope);
      }
    }
  }

  // Returns the variables assigned by events that an expression depends on, directly or through switches and loops.
  std::vector<VariableId> assigned_dependencies(Expr root) {
    std::vector<VariableId> found;
    std::unordered_map<Expr, bool> seen;
    const auto is_new = [&](Expr expr) {
      return graph_.depends(expr, reads::variables | reads::events) && !seen[expr] &&
             !is_continuous_at_events(model_, graph_[expr]);
    };
    for (std::vector<Expr> roots{root}; !roots.empty();) {
      for (const Expr expr : graph_.cone(std::exchange(roots, {}), is_new)) {
        seen[expr] = true;
        const Node& node = graph_[expr];
        if (node.op == Op::held) roots.push_back(model_.switches[node.id()].live);
        if (node.op == Op::discrete) found.push_back(model_.discrete[node.id()]);
        if (node.op != Op::variable) continue;
        if (model_.variables[node.id()].assigned) found.push_back(node.id());
        if (column_of_[node.id()] < s_.states) continue;
        const Loop& loop = *std::prev(std::ranges::upper_bound(s_.loops, column_of_[node.id()], {}, &Loop::first));
        roots.insert(roots.end(), equations_.begin() + loop.first,
                     equations_.begin() + loop.first + loop.sparsity.size());
      }
    }
    return found;
  }

  void order_actions() {
    for (std::size_t event = 0; event < model_.events.size(); ++event) {
      for (const Assignment& assignment : model_.events[event].assignments) {
        s_.actions.push_back({static_cast<int>(event), &assignment});
        std::erase(action_reads_.emplace_back(assigned_dependencies(assignment.value)), assignment.target);
      }
    }
  }

  // Whether events fall at the same times in all runs, whatever their tunables and states.
  bool events_are_shared() {
    const auto shared = [this](Expr expr) {
      return !graph_.depends(expr, reads::parameters | reads::variables) &&
             graph_.leaves(expr, Op::discrete).empty();
    };
    return model_.delays.empty() && !s_.constraints.varying && s_.plan.indicators.empty() &&
           std::ranges::all_of(gather(model_.switches, &Switch::live) +
                                   gather(model_.events, &Event::condition, &Event::period, &Event::offset) +
                                   gather(s_.plan.timed_tables, &SwitchPlan::TimedTable::argument),
                               shared);
  }

  // Returns the targets of `System::guesses_and_nominals`. A constant start value takes precedence over a guess.
  // Start values of states and discrete variables need no solving, and are listed in `direct`.
  std::vector<Expr> guesses_and_nominals(std::vector<std::pair<VariableId, std::size_t>>& direct) {
    std::unordered_map<VariableId, Expr> started;
    for (std::size_t i = 0; i < started_.size(); ++i) {
      const bool negated = graph_[started_[i]].op == Op::negate;
      const Node node = graph_[negated ? graph_[started_[i]].slots[0] : started_[i]];
      const Expr value = model_.start_values[i].value;
      if ((node.op != Op::variable && node.op != Op::discrete) || graph_.depends(value, reads::changing)) continue;
      const VariableId id = node.op == Op::variable ? node.id() : model_.discrete[node.id()];
      const bool is_free = node.op == Op::discrete || (column_of_[id] != no_index && column_of_[id] < s_.states);
      if (started.emplace(id, negated ? graph_.negate(value) : value).second && is_free) direct.emplace_back(id, i);
    }
    std::vector<Expr> all;
    for (const std::vector<VariableId>* ids : {&s_.unknowns, &model_.discrete}) {
      for (const VariableId id : *ids) {
        all.push_back(id == no_index ? Expr::none
                                     : (started.contains(id) ? started[id] : model_.variables[id].guess));
      }
    }
    for (const VariableId id : s_.unknowns) {
      all.push_back(id == no_index ? Expr::one : model_.variables[id].nominal);
    }
    std::ranges::replace(all, Expr::none, Expr::zero);
    return all;
  }

  Expr value_of(VariableId id) {
    if (s_.solutions[id] != Expr::none) return s_.solutions[id];
    return graph_.leaf(Op::discrete, discrete_of_[id]);
  }

  // Fills `must_not_jump` and `starts_arbitrarily`, and returns the values of those variables.
  std::vector<Expr> list_must_not_jump() {
    const bool has_structure = s_.index_reduced && !s_.index_reduced->structure.empty();
    if (!s_.dummies.empty()) s_.must_not_jump = variables_that_must_not_jump(model_, s_.sorted, has_structure);
    std::ranges::copy_if(model_.discrete, std::back_inserter(s_.must_not_jump),
                         [this](VariableId id) { return model_.variables[id].rate != no_index; });
    std::vector<bool> stated(model_.variables.size());
    for (const Expr variable : started_) {
      for (const VariableId id : graph_.leaves(variable, Op::variable)) stated[id] = true;
    }
    const auto is_left_open = [&](VariableId id) {
      return !stated[id] && model_.variables[id].guess == Expr::none;
    };
    std::vector<Expr> values;
    for (const VariableId id : s_.must_not_jump) {
      const std::vector<VariableId> tied = graph_.leaves(values.emplace_back(value_of(id)), Op::variable);
      const bool stores = model_.variables[id].rate < s_.constraints.first_added;
      const auto is_open_state = [&](VariableId other) {
        return column_of_[other] < s_.states && is_left_open(other);
      };
      s_.starts_arbitrarily.push_back(stores && is_left_open(id) && std::ranges::any_of(tied, is_open_state));
    }
    return values;
  }

  void lower() {
    std::vector<std::pair<VariableId, std::size_t>> direct;
    const std::vector<Expr> first_guesses = guesses_and_nominals(direct);
    std::vector<Expr> unknowns;
    unknowns.reserve(s_.unknowns.size());
    for (const VariableId id : s_.unknowns) unknowns.push_back(id == no_index ? Expr::none : s_.solutions[id]);
    std::vector<Expr> watched_switches;
    watched_switches.reserve(s_.plan.indicators.size());
    for (const SwitchPlan::EventIndicator& indicator : s_.plan.indicators) {
      watched_switches.push_back(model_.switches[indicator.owner].live);
    }
    std::vector<Expr> action_values;
    action_values.reserve(2 * s_.actions.size());
    for (const Action& action : s_.actions) action_values.push_back(action.assignment->value);

    for (const Action& action : s_.actions) action_values.push_back(value_of(action.assignment->target));
    const std::vector<Expr> continuous_values = list_must_not_jump();

    using Loops = Lowering::Loops;
    using TimedTable = SwitchPlan::TimedTable;
    Lowering lowering(
        graph_, unknowns,
        {model_.tunables.size(), model_.discrete.size(), model_.switches.size(), model_.previous.size()},
        std::move(loop_expressions_));
    s_.rates = lowering.program(std::span(equations_).first(s_.states), Loops::all);
    s_.residuals = lowering.program(equations_, Loops::given);
    s_.jacobian = lowering.program(jacobian_, Loops::given);
    s_.small_signal = lowering.program(small_signal_, Loops::given);
    for (std::size_t i = 0; i < s_.loops.size(); ++i) {
      s_.loops[i].iteration = lowering.iteration(static_cast<int>(i));
    }
    s_.outputs = lowering.program(gather(model_.outputs, &Output::value));
    s_.switches = lowering.program(gather(model_.switches, &Switch::live));
    s_.watched = lowering.program(gather(s_.plan.indicators, &SwitchPlan::EventIndicator::value) +
                                  watched_switches + gather(model_.delays, &Delay::input));
    s_.schedule =
        lowering.program(s_.plan.waits + gather(s_.plan.timed_tables, &TimedTable::argument, &TimedTable::slope));
    s_.triggers = lowering.program(gather(model_.events, &Event::condition, &Event::period, &Event::offset));
    s_.action_values = lowering.program(action_values);
    s_.step_limit_arguments = lowering.program(gather(s_.step_limits, &StepLimit::argument), Loops::given);
    if (s_.suits_lanes && !model_.tunables.empty() && model_.switches.size() == leak_seals(model_).size() &&
        model_.events.empty() && s_.plan.timed_tables.empty() && std::ranges::all_of(s_.loops, &Loop::linear)) {
      s_.end_of_step = lowering.program(std::vector(equations_.begin(), equations_.begin() + s_.states) +
                                            gather(s_.step_limits, &StepLimit::argument) +
                                            gather(model_.checks, &Check::condition),
                                        Loops::all);
    }
    s_.continuous_values = lowering.program(continuous_values);
    for (Surface& surface : s_.surfaces) surface.program = lowering.program(surface.targets);
    s_.previous = lowering.program(model_.previous);
    s_.checks = lowering.program(gather(model_.checks, &Check::condition));
    s_.delay_times = lowering.program(gather(model_.delays, &Delay::time));
    s_.start_values = lowering.program(gather(model_.start_values, &StartValue::variable, &StartValue::value));
    s_.guesses_and_nominals = lowering.program(first_guesses);
    if (s_.constraints.varying) {
      std::vector<Expr> solutions = s_.solutions;
      std::ranges::replace(solutions, Expr::none, Expr::zero);
      s_.slopes = lowering.program(s_.constraints.slopes);
      s_.variables = lowering.program(solutions);
    }
    s_.output_limit_arguments = lowering.program(gather(s_.output_limits, &StepLimit::argument), Loops::given);
    s_.layout = lowering.finish();

    std::vector<int> slots = column_of_;
    for (std::size_t i = 0; i < model_.discrete.size(); ++i) {
      slots[model_.discrete[i]] = static_cast<int>(s_.layout.discrete + i);
    }
    for (const auto& [id, start_value] : direct) {
      s_.direct_starts.push_back({static_cast<Slot>(slots[id]), start_value});
    }
    for (std::size_t i = 0; i < s_.actions.size(); ++i) {
      Action& action = s_.actions[i];
      const VariableId target = action.assignment->target;
      if (!model_.variables[target].unknown || (slots[target] != no_index && slots[target] < s_.states)) {
        action.target = slots[target];
      }
      for (const VariableId id : action_reads_[i]) action.reads.push_back(slots[id]);
      std::ranges::sort(action.reads);
    }
  }

  System& s_;
  FlatModel& model_;
  Graph& graph_;
  std::vector<int> column_of_;    // by variable: its place among the unknowns
  std::vector<int> discrete_of_;  // by variable: its place among the discrete ones
  std::vector<Expr> equations_;   // f, then r
  std::vector<Expr> jacobian_;
  std::vector<Expr> small_signal_;
  std::vector<Expr> started_;  // the variable of each start value, as written
  std::vector<Lowering::LoopExpressions> loop_expressions_;
  std::vector<std::vector<VariableId>> action_reads_;
};

}  // namespace

std::shared_ptr<const System> compile(FlatModel model) {
  add_feedback_checks(model);
  merge_aliases(model);
  fold_fixed_switches(model);
  detach_watched_rates(model);
  check_balance(model);
  drop_unread_derivatives(model);
  if (expose_dependence(model)) check_balance(model);

  auto system = std::make_shared<System>();
  system->constraints = reduce_index(model);
  system->dummies = first_dummies(model, system->constraints);
  if (system->constraints.varying || !model.switches.empty() || !model.discrete.empty() ||
      model.tunables_may_change) {
    system->index_reduced = std::make_shared<IndexReduced>(IndexReduced{model, system->constraints});
  }
  system->model = std::move(model);
  Builder(*system).run();
  return system;
}

std::shared_ptr<const System> with_dummies(const std::shared_ptr<const IndexReduced>& reduced,
                                           const Dummies& dummies) {
  auto other = std::make_shared<System>(System{reduced->model, reduced->constraints, dummies, reduced});
  Builder(*other).run();
  return other;
}

std::shared_ptr<const System> with_modes(const System& system, const std::vector<Mode>& modes,
                                         std::span<const double> tunables) {
  auto other = std::make_shared<System>(
      System{system.index_reduced->model, system.index_reduced->constraints, system.dummies, system.index_reduced});
  for (std::size_t i = 0; i < tunables.size(); ++i) other->model.tunables[i].value = tunables[i];
  for (const Mode& mode : modes) other->surfaces.push_back({mode});
  return Builder(*other).run() ? other : nullptr;
}

}  // namespace sensim
