#include "solvers/evaluation/explain.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numeric>
#include <set>

namespace sensim {
namespace {

// Evaluates the sorted equations one by one, as they were written, to find the first whose value is not finite.
class FaultTracer {
 public:
  explicit FaultTracer(const Evaluator& evaluator)
      : evaluator_(evaluator),
        system_(evaluator.system()),
        model_(system_.model),
        graph_(model_.graph),
        values_(model_.variables.size()) {
    for (int i = 0; i < system_.size(); ++i) {
      if (system_.unknowns[i] != no_index) values_[system_.unknowns[i]] = evaluator.registers.at(i);
    }
  }

  /// Throws `RunError` at the first such equation in the blocks up to and including `last_block`.
  void examine(std::size_t last_block) {
    for (std::size_t i = 0; i <= last_block && i < system_.sorted.blocks.size(); ++i) {
      const TornLoop& block = system_.sorted.blocks[i];
      for (const Solved& solved : block.inner) {
        values_[solved.variable] =
            require_value(solved.value, model_.equations[solved.equation].origin, model_.name_of(solved.variable));
      }
      for (const EquationId id : block.residuals) {
        require_value(model_.equations[id].residual, model_.equations[id].origin,
                      list_of(model_.names_of(block.iterated)));
      }
    }
  }

  double require_value(Expr expr, Origin origin, const std::string& name) {
    const double value = value_of(expr);
    if (std::isfinite(value)) return value;
    std::set<Expr> switches_seen;
    for (bool deeper = true; deeper;) {
      const Node node = graph_[expr];
      std::vector<Expr> operands(node.operands().begin(), node.operands().end());
      if (node.op == Op::select) operands.erase(operands.begin() + (value_of(node.slots[0]) == 0 ? 1 : 2));
      if (node.op == Op::held) {
        operands = {model_.switches[node.id()].live};
        origin = model_.switches[node.id()].origin;
        if (!switches_seen.insert(expr).second) {
          throw_at(
              evaluator_, origin,
              fmt::format("with '{}' switched, the equations no longer determine {}", origin.where->text(), name),
              "An ideal switch that would fix a state needs a small resistance or leak.");
        }
      }
      const auto bad =
          std::ranges::find_if(operands, [this](Expr operand) { return !std::isfinite(value_of(operand)); });
      deeper = bad != operands.end();
      if (deeper) expr = *bad;
    }
    std::vector<std::string> causes;
    const Node node = graph_[expr];
    for (const Expr operand : node.operands()) {
      if (!graph_.constant_of(operand)) {
        causes.push_back(fmt::format("{} is {:.6g}", brief(operand), value_of(operand)));
      }
    }
    const std::string cause =
        node.op == Op::constant
            ? "a constant in its equation is undefined, as after a division by zero"
            : fmt::format("{} is {}{}{}", brief(expr), std::isnan(value_of(expr)) ? "undefined" : "infinite",
                          causes.empty() ? "" : " when ", list_of(causes));
    throw_at(evaluator_, origin, fmt::format("{} has no value: {}", name, cause),
             "Keep the expression within its range, as in sqrt(max(x, 0)), or find out why it leaves it.");
  }

 private:
  // Shortens the text of an expression, which can fill a screen once other equations are substituted into it.
  std::string brief(Expr expr) const {
    constexpr std::size_t longest = 100;
    const std::string text = model_.text_of(expr);
    const std::size_t cut = text.find_first_of(" *(/", longest);
    return cut == std::string::npos ? text : text.substr(0, cut) + " ...";
  }

  double value_of(Expr expr) {
    const Registers& registers = evaluator_.registers;
    const Layout& layout = system_.layout;
    return evaluate(graph_, expr, [&](const Node& leaf, double a, double b) {
      switch (leaf.op) {
        case Op::time: return registers.at(layout.time);
        case Op::time_resolution: return registers.at(layout.time_resolution);
        case Op::parameter: return registers.at(layout.parameters + leaf.id());
        case Op::discrete: return registers.at(layout.discrete + leaf.id());
        case Op::held: return registers.at(layout.held + leaf.id());
        case Op::previous: return registers.at(layout.previous + leaf.id());
        case Op::variable: return values_[leaf.id()];
        default:
          return result_of({leaf.op, leaf.order, Sharing::none, 0, 0, 1, static_cast<Slot>(leaf.id())},
                           std::array{a, b}.data(), 1, registers.curves);
      }
    });
  }

  const Evaluator& evaluator_;
  const System& system_;
  const FlatModel& model_;
  Graph graph_;  // a copy, as walking a graph marks it and the system is shared
  std::vector<double> values_;
};

[[noreturn]] void throw_unsolved(const Evaluator& evaluator, const Fault& fault) {
  const System& system = evaluator.system();
  const Loop& loop = system.loops[fault.loop];
  const TornLoop& block = system.sorted.blocks[loop.block];
  std::vector<VariableId> variables = block.iterated;
  for (const Solved& solved : block.inner) variables.push_back(solved.variable);
  const std::string names = list_of(system.model.names_of(variables), 12);
  const Origin origin = system.model.equations[block.residuals[0]].origin;
  if (loop.linear) {
    throw_at(evaluator, origin,
             fmt::format("the equations for {} are singular: they have no solution, or many", names),
             "Look for a loop whose gain is exactly one, a part with no reference, or an ideal switch that cuts "
             "one off.");
  }
  const VariableId first = block.iterated[0];
  throw_at(
      evaluator, origin, fmt::format("no solution was found for the algebraic loop in {}", names),
      fmt::format(
          "It was sought from {} = {}. See whether the equations have a root here; if so, give a 'guess' near it.",
          system.model.name_of(first),
          with_unit(evaluator.registers.at(loop.first), si_unit(system.model.variables[first].dimension))));
}

}  // namespace

void throw_at(const Evaluator& evaluator, Origin origin, const std::string& message, Advice advice) {
  throw RunError(evaluator.system().model.blame(
      origin, fmt::format("at t = {:.9g} s, {}", evaluator.time(), message), std::move(advice)));
}

void throw_fault(Evaluator& evaluator) {
  const System& system = evaluator.system();
  const Fault fault = evaluator.fault.value();
  evaluator.set_point(fault.time, fault.unknowns);
  FaultTracer tracer(evaluator);
  tracer.examine(fault.loop == no_index ? system.sorted.blocks.size() : system.loops[fault.loop].block);
  if (fault.loop != no_index) throw_unsolved(evaluator, fault);
  for (const Output& output : system.model.outputs) tracer.require_value(output.value, output.origin, output.name);
  throw_at(evaluator, {&system.model.diagram->yaml.where}, "a value is no longer finite");
}

void throw_stalled(Evaluator& evaluator, std::span<const double> errors, Method method) {
  const System& system = evaluator.system();
  std::vector<std::size_t> order(errors.size());
  std::iota(order.begin(), order.end(), 0);
  const auto error_of = [&](std::size_t i) { return std::isnan(errors[i]) ? unbounded : errors[i]; };
  std::ranges::stable_sort(order, std::greater{}, error_of);
  std::vector<std::string> culprits;
  Origin origin{&system.model.diagram->yaml.where};
  constexpr std::size_t most_named = 4;          // keeps the message short
  constexpr double least_share_of_worst = 0.01;  // an unknown with a smaller error is not to blame
  for (const std::size_t i : order) {
    const VariableId id = system.unknowns[i / evaluator.lanes()];
    if (id == no_index) continue;
    if (culprits.size() == most_named ||
        (!culprits.empty() && error_of(i) < least_share_of_worst * error_of(order[0]))) {
      break;
    }
    if (culprits.empty()) origin = system.model.origin_of(id);
    culprits.push_back(
        fmt::format("{} = {}", system.model.names_of({id}).back(),
                    with_unit(evaluator.unknowns()[i], si_unit(system.model.variables[id].dimension))));
  }
  Advice advice =
      "Look for a value that grows without bound, a jump hidden in noevent(), or an rtol that is too fine.";
  if (method == Method::explicit_pair) {
    advice = {"If the model is stiff, use {}. Otherwise look for a value that grows without bound.",
              {{.key = "method", .values = {"auto"}}}};
  }
  throw_at(evaluator, origin,
           fmt::format("the solver can get no further; its step is held down by {}", list_of(culprits)), advice);
}

}  // namespace sensim
