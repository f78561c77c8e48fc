#include "core/compiler/modes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "core/compiler/system.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

class ModeBuilder {
 public:
  ModeBuilder(System& system, std::vector<Expr>& equations, std::vector<int>& column_of)
      : s_(system), model_(system.model), graph_(model_.graph), equations_(equations), column_of_(column_of) {}

  bool run() {
    for (Surface& surface : s_.surfaces) {
      if (!(surface.mode.is_contact() ? impose_contact(surface) : impose_sliding(surface))) return false;
    }
    for (Surface& surface : s_.surfaces) {
      const Origin origin = model_.switches[surface.mode.owner].origin;
      const Op holds = surface.mode.is_contact() ? Op::less_equal : Op::less;
      surface.first_switch = static_cast<int>(model_.switches.size());
      model_.switches.push_back({graph_.make(holds, Expr::zero, surface.targets[Surface::first_margin]), origin});
      model_.switches.push_back(
          {graph_.make(Op::less, Expr::zero, surface.targets[Surface::second_margin]), origin});
    }
    return true;
  }

 private:
  using Replacements = std::map<Expr, Expr>;  // by leaf

  Expr held(int owner) { return graph_.leaf(Op::held, owner); }
  std::span<Expr> residuals_of(std::size_t loop) {
    return std::span(equations_)
        .subspan(s_.loops[loop].first, s_.sorted.blocks[s_.loops[loop].block].iterated.size());
  }
  Expr replaced(Expr root, const Replacements& by) {
    return replace_leaves(graph_, root, reads::changing,
                          [&](Expr leaf) { return by.contains(leaf) ? by.at(leaf) : leaf; });
  }
  bool reads_any(Expr root, const std::set<Expr>& leaves) {
    return std::ranges::any_of(graph_.cone(root, reads::changing),
                               [&](Expr each) { return leaves.contains(each); });
  }
  bool reads_loops(Expr root) {
    return std::ranges::any_of(graph_.leaves(root, Op::variable),
                               [this](VariableId id) { return column_of_[id] >= s_.states; });
  }

  // Returns what is positive where a comparison holds, or nothing for another kind of switch.
  std::optional<Expr> distance_of(int owner) {
    const Node node = graph_[model_.switches[owner].live];
    if (node.op != Op::less && node.op != Op::less_equal) return std::nullopt;
    return graph_.subtract(node.slots[1], node.slots[0]);
  }

  double sample(Expr root, int seed) {
    return evaluate(graph_, root, [&](const Node& leaf, double a, double b) {
      if (leaf.op == Op::parameter) return model_.tunables[leaf.id()].value;
      return 1 + 0.2 * normal_number(seed + 10 * static_cast<double>(leaf.op), leaf.id()) + std::sin(a + b) / 4;
    });
  }

  // Finds the comparisons that change on the same surface, as the two of `sign(v)` do, by sampling. Returns the
  // value of each where `distance` is positive.
  Replacements switches_on(Expr distance) {
    constexpr double as_equal = 1e-12;  // allows for rounding
    const std::array own{sample(distance, 0), sample(distance, 1), sample(distance, 2)};
    Replacements found;
    for (int id = 0; id < static_cast<int>(model_.switches.size()); ++id) {
      const std::optional<Expr> other = distance_of(id);
      if (!other) continue;
      const double ratio = sample(*other, 0) / own[0];
      const auto agrees = [&](int seed) {
        return std::abs(sample(*other, seed) / own[seed] - ratio) < as_equal * std::abs(ratio);
      };
      if (*other == distance || (agrees(1) && agrees(2))) found[held(id)] = ratio < 0 ? Expr::zero : Expr::one;
    }
    return found;
  }

  // Appends a loop like another, with unknowns of its own and no residuals yet. Returns its index.
  std::size_t add_loop_like(std::size_t loop, bool is_copy) {
    TornLoop block = s_.sorted.blocks[s_.loops[loop].block];
    s_.loops.push_back({s_.sorted.blocks.size(), s_.size()});
    for (VariableId& id : block.iterated) {
      Variable variable = model_.variables[id];
      variable.rate = no_index;
      if (!is_copy) variable.guess = variable.nominal = Expr::none;
      s_.starts_like.push_back(is_copy ? column_of_[id] : no_index);
      id = static_cast<VariableId>(model_.variables.size());
      model_.variables.push_back(variable);
      column_of_.push_back(s_.size());
      s_.solutions.push_back(graph_.variable(id));
      s_.unknowns.push_back(id);
      equations_.push_back(Expr::zero);
    }
    s_.sorted.blocks.push_back(std::move(block));
    return s_.loops.size() - 1;
  }

  // The rate of a loop's unknown comes from one more loop, which is linear: the derivative of the first.
  Expr rate_of(Expr root, std::map<std::size_t, std::size_t>& derivatives) {
    return time_derivative(graph_, root, [&](VariableId id) {
      const int column = column_of_[id];
      if (column < s_.states) return equations_[column];
      const auto loop = static_cast<std::size_t>(std::ranges::upper_bound(s_.loops, column, {}, &Loop::first) -
                                                 s_.loops.begin() - 1);
      if (!derivatives.contains(loop)) differentiate_loop(loop, derivatives);
      return graph_.variable(s_.unknowns[s_.loops[derivatives[loop]].first + column - s_.loops[loop].first]);
    });
  }

  void differentiate_loop(std::size_t loop, std::map<std::size_t, std::size_t>& derivatives) {
    const std::vector<Expr> residuals(residuals_of(loop).begin(), residuals_of(loop).end());
    // The loops that this one reads must come before it.
    for (const Expr residual : residuals) {
      for (const VariableId id : graph_.leaves(residual, Op::variable)) {
        if (column_of_[id] < s_.loops[loop].first) rate_of(graph_.variable(id), derivatives);
      }
    }
    const std::size_t added = derivatives[loop] = add_loop_like(loop, false);
    for (std::size_t i = 0; i < residuals.size(); ++i) residuals_of(added)[i] = rate_of(residuals[i], derivatives);
  }

  Expr rate_of(Expr root) {
    std::map<std::size_t, std::size_t> derivatives;
    return rate_of(root, derivatives);
  }

  // Adds the switches and the loops' unknowns that depend on these leaves, and returns those loops.
  std::set<std::size_t> spread(std::set<Expr>& leaves) {
    std::set<std::size_t> loops;
    for (std::size_t known = 0; std::exchange(known, leaves.size()) != leaves.size();) {
      for (int id = 0; id < static_cast<int>(model_.switches.size()); ++id) {
        if (reads_any(model_.switches[id].live, leaves)) leaves.insert(held(id));
      }
      for (std::size_t loop = 0; loop < s_.loops.size(); ++loop) {
        if (std::ranges::none_of(residuals_of(loop), [&](Expr each) { return reads_any(each, leaves); })) continue;
        loops.insert(loop);
        for (const VariableId id : s_.sorted.blocks[s_.loops[loop].block].iterated) {
          leaves.insert(graph_.variable(id));
        }
      }
    }
    return loops;
  }

  // Gives each switch that follows the sliding one its value on one side. Returns false if they depend on each
  // other in a circle.
  bool follow_switches(const std::set<Expr>& affected, Replacements& side) {
    std::set<Expr> open;
    for (const Expr leaf : affected) {
      if (graph_[leaf].op == Op::held && !side.contains(leaf)) open.insert(leaf);
    }
    while (!open.empty()) {
      const auto live = [this](Expr leaf) { return model_.switches[graph_[leaf].id()].live; };
      const auto ready = std::ranges::find_if(open, [&](Expr leaf) { return !reads_any(live(leaf), open); });
      if (ready == open.end()) return false;
      side[*ready] = replaced(live(*ready), side);
      open.erase(ready);
    }
    return true;
  }

  void freeze(Expr leaf) {
    if (graph_[leaf].op == Op::held) model_.switches[graph_[leaf].id()].live = leaf;
  }

  // Returns the distance from the surface, and gives the switches on it their values above and below.
  std::optional<Expr> sides_of(int owner, Replacements& upper, Replacements& lower) {
    if (const std::optional<Expr> distance = distance_of(owner)) {
      upper = switches_on(*distance);
      for (const auto& [leaf, value] : upper) lower[leaf] = graph_.subtract(Expr::one, value);
      return distance;
    }
    const Node stairs = graph_[model_.switches[owner].live];
    if (stairs.op != Op::floor && stairs.op != Op::segment) return std::nullopt;
    upper[held(owner)] = held(owner);
    lower[held(owner)] = graph_.subtract(held(owner), Expr::one);
    return graph_.subtract(stairs.slots[0], stairs.op == Op::floor
                                                ? held(owner)
                                                : graph_.read_curve(Op::knot, stairs.id(), held(owner)));
  }

  // Everything becomes the mean of its values on the two sides, weighted by the time that ever faster switching
  // would spend on each. Whatever lies between the switch and the states is therefore computed for both sides.
  bool impose_sliding(Surface& surface) {
    Replacements upper;
    Replacements lower;
    const std::optional<Expr> distance = sides_of(surface.mode.owner, upper, lower);
    if (!distance) return false;
    const Expr rate = rate_of(*distance);
    std::set<Expr> affected;
    for (const auto& [leaf, value] : upper) affected.insert(leaf);
    const std::set<std::size_t> loops = spread(affected);
    const auto is_affected = [&](Expr expr) { return expr != Expr::none && reads_any(expr, affected); };
    const auto moves = [&](const Surface& other) {
      return !other.targets.empty() && is_affected(other.targets[Surface::constraint]);
    };
    if (is_affected(model_.switches[surface.mode.owner].live) ||
        std::ranges::any_of(model_.events, is_affected, &Event::condition) ||
        std::ranges::any_of(s_.surfaces, moves)) {
      return false;
    }

    std::vector<std::pair<std::size_t, std::size_t>> copies;
    for (const std::size_t loop : loops) {
      const std::size_t copy = copies.emplace_back(loop, add_loop_like(loop, true)).second;
      for (std::size_t i = 0; i < residuals_of(loop).size(); ++i) {
        lower[graph_.variable(s_.unknowns[s_.loops[loop].first + i])] =
            graph_.variable(s_.unknowns[s_.loops[copy].first + i]);
      }
    }
    if (!follow_switches(affected, upper) || !follow_switches(affected, lower)) return false;
    const auto rewriter = [this](const Replacements& side) {
      return Rewriter(graph_, reads::changing,
                      [&side](Expr expr) { return side.contains(expr) ? side.at(expr) : expr; });
    };
    Rewriter above = rewriter(upper);
    Rewriter below = rewriter(lower);
    for (const auto& [loop, copy] : copies) {
      std::ranges::transform(residuals_of(loop), residuals_of(copy).begin(), std::ref(below));
      std::ranges::transform(residuals_of(loop), residuals_of(loop).begin(), std::ref(above));
    }
    for (const Expr leaf : affected) freeze(leaf);
    blend_sides(surface, *distance, rate, above, below);
    return true;
  }

  void blend_sides(Surface& surface, Expr distance, Expr rate, Rewriter& above, Rewriter& below) {
    const Expr falls = graph_.negate(above(rate));
    const Expr rises = below(rate);
    const Expr total = graph_.add(falls, rises);
    const auto blend = [&](Expr& expr) {
      if (above(expr) == below(expr)) {
        expr = above(expr);
        return;
      }
      expr = graph_.divide(graph_.add(graph_.multiply(rises, above(expr)), graph_.multiply(falls, below(expr))),
                           total);
    };
    for (Surface& earlier : s_.surfaces) std::ranges::for_each(earlier.targets, blend);
    surface.targets = {distance, distance, falls, rises};
    for (int i = 0; i < s_.states; ++i) {
      if (above(equations_[i]) != below(equations_[i])) {
        surface.states.push_back(i);
        surface.targets.push_back(
            graph_.divide(graph_.subtract(below(equations_[i]), above(equations_[i])), total));
      }
      blend(equations_[i]);
    }
    surface.targets.resize(surface.targets.size() + surface.states.size(), Expr::zero);
    std::ranges::for_each(model_.outputs, blend, &Output::value);
    std::ranges::for_each(model_.delays, blend, &Delay::input);
    std::ranges::for_each(model_.previous, blend);
    for (Event& event : model_.events) std::ranges::for_each(event.assignments, blend, &Assignment::value);
    for (Check& check : model_.checks) {
      check.condition = graph_.make(Op::logical_and, above(check.condition), below(check.condition));
    }
  }

  // The derivative of an expression along a direction, which is given by state.
  Expr along(Expr root, const std::map<int, Expr>& direction) {
    Expr sum = Expr::zero;
    for (const auto [leaf, slope] : gradient(graph_, root, reads::variables)) {
      const auto step = direction.find(column_of_[graph_[leaf].id()]);
      if (step != direction.end()) sum = graph_.add(sum, graph_.multiply(slope, step->second));
    }
    return sum;
  }

  // Returns the change that an impact makes to each state that it assigns.
  std::map<int, Expr> changes_of(const Event& impact) {
    std::map<int, Expr> changes;
    for (const Assignment& assignment : impact.assignments) {
      const int column = column_of_[assignment.target];
      if (column == no_index || column >= s_.states) continue;
      const Expr value = replace_leaves(graph_, assignment.value, reads::events, [this](Expr leaf) {
        return graph_[leaf].op == Op::previous ? model_.previous[graph_[leaf].id()] : leaf;
      });
      changes[column] = graph_.subtract(value, graph_.variable(assignment.target));
    }
    return changes;
  }

  // Countless small impacts amount to a force, which acts in the direction in which an impact changes the states.
  bool impose_contact(Surface& surface) {
    const std::optional<Expr> positive = distance_of(surface.mode.owner);
    if (!positive || reads_loops(*positive)) return false;
    const Expr depth = surface.mode.inside ? *positive : graph_.negate(*positive);
    const Expr speed = rate_of(depth);
    const Event& impact = model_.events[surface.mode.impact];
    std::map<int, Expr> changes = changes_of(impact);
    // An impact may also put the position back on the limit, which takes no force.
    for (const VariableId id : graph_.leaves(depth, Op::variable)) changes.erase(column_of_[id]);
    if (impact.condition == Expr::none || reads_loops(speed)) return false;

    std::map<int, Expr> approach;
    for (const auto [leaf, slope] : gradient(graph_, speed, reads::variables)) {
      if (changes.contains(column_of_[graph_[leaf].id()])) approach[column_of_[graph_[leaf].id()]] = slope;
    }
    std::map<int, Expr> direction;
    for (const auto& [state, change] : changes) direction[state] = along(change, approach);
    const Expr effect = along(speed, direction);
    const auto is_disturbed = [&](const Surface& other) {
      return !other.targets.empty() && (reads_loops(other.targets[Surface::constraint]) ||
                                        along(other.targets[Surface::constraint], direction) != Expr::zero);
    };
    if (effect == Expr::zero || std::ranges::any_of(s_.surfaces, is_disturbed)) return false;

    const Expr pressing = rate_of(speed);
    Replacements touching = switches_on(depth);
    for (const auto& [leaf, value] : touching) freeze(leaf);
    touching.merge(switches_on(speed));
    surface.targets = {depth, speed, pressing, replaced(impact.condition, touching)};
    for (const auto& [state, step] : direction) {
      surface.states.push_back(state);
      surface.targets.push_back(graph_.divide(step, effect));
      equations_[state] = graph_.subtract(equations_[state], graph_.multiply(surface.targets.back(), pressing));
    }
    for (const auto& [state, change] : changes) surface.targets.push_back(change);
    return true;
  }

  System& s_;
  FlatModel& model_;
  Graph& graph_;
  std::vector<Expr>& equations_;
  std::vector<int>& column_of_;
};

}  // namespace

bool impose_modes(System& system, std::vector<Expr>& equations, std::vector<int>& column_of) {
  return ModeBuilder(system, equations, column_of).run();
}

}  // namespace sensim
