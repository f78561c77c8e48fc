#include "core/compiler/index_reduction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "core/compiler/elimination.hpp"
#include "core/compiler/matching.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

// Pantelides' algorithm does not terminate on a structurally singular system, so it is stopped here.
constexpr int most_differentiations = 12;

class Pantelides {
 public:
  explicit Pantelides(FlatModel& model) : model_(model), matching_(pattern_, 0) {
    for (const Equation& equation : model.equations) pattern_.push_back(highest_in(equation.residual));
    matching_.resize(model.variables.size());
    matching_.pair_forced();
  }

  /// Returns, for each equation, the equation that is its derivative, or `no_index`.
  std::vector<EquationId> run() {
    const auto written = static_cast<EquationId>(model_.equations.size());
    derivatives_.assign(written, no_index);
    for (EquationId first = 0; first < written; ++first) {
      for (EquationId id = first;; id = derivatives_[id]) {
        if (derivatives_[id] != no_index) continue;
        if (matching_.augment(id)) break;
        differentiate(std::vector(matching_.tried_rows()));
      }
    }
    return derivatives_;
  }

 private:
  std::vector<int> highest_in(Expr residual) {
    std::vector<int> ids = model_.graph.leaves(residual, Op::variable);
    std::erase_if(ids, [this](VariableId id) { return model_.variables[id].rate != no_index; });
    return ids;
  }

  void differentiate(const std::vector<EquationId>& competing) {
    if (rows_of_.empty()) rows_of_ = transpose(pattern_, model_.variables.size());
    for (const EquationId id : competing) {
      const VariableId claimed = matching_.column_of(id);
      if (claimed == Matching::free) continue;
      model_.rate_of(claimed);
      for (const EquationId other : rows_of_[claimed]) std::erase(pattern_[other], claimed);
    }
    rows_of_.resize(model_.variables.size());
    for (const EquationId id : competing) {
      Equation equation = model_.equations[id];
      if (++equation.differentiated > most_differentiations) {
        model_.refuse(equation.origin,
                      "this equation cannot be solved for any unknown, however often it is differentiated",
                      "See whether its unknown stands only in a condition or a function that jumps.");
      }
      const auto rate = [this](VariableId of) { return model_.graph.variable(model_.rate_of(of)); };
      equation.residual = time_derivative(model_.graph, equation.residual, rate);
      derivatives_[id] = static_cast<EquationId>(model_.equations.size());
      derivatives_.push_back(no_index);
      model_.equations.push_back(equation);
      pattern_.push_back(highest_in(equation.residual));
      for (const VariableId column : pattern_.back()) rows_of_[column].push_back(derivatives_[id]);
    }
    matching_.resize(model_.variables.size());
    for (const EquationId id : competing) {
      const VariableId claimed = matching_.column_of(id);
      if (claimed != Matching::free) matching_.pair(derivatives_[id], model_.variables[claimed].rate);
    }
  }

  FlatModel& model_;
  Pattern pattern_;
  Pattern rows_of_;
  Matching matching_;
  std::vector<EquationId> derivatives_;
};

// Chooses dummy derivatives by Gaussian elimination, one level of differentiation at a time. Each differentiated
// equation takes the derivative with the largest weighted pivot. If an equation has no pivot, `singular` is set to
// it and the result is empty.
Dummies choose_dummies(const FlatModel& model, const Constraints& constraints, std::span<const double> slopes,
                       const std::function<double(VariableId)>& weight, EquationId& singular) {
  Dummies dummies;
  std::unordered_map<VariableId, VariableId> candidates;  // from a column to its derivative at this level
  for (const VariableId column : constraints.columns) candidates[column] = column;
  // A variable with constant coefficients is solved for without iteration, which is worth a pivot this much
  // smaller.
  constexpr double linear_preference = 300;
  std::unordered_set<VariableId> nonlinear;
  for (std::size_t entry = 0; entry < slopes.size(); ++entry) {
    if (model.graph.depends(constraints.slopes[entry], reads::continuous)) {
      nonlinear.insert(constraints.columns[entry]);
    }
  }
  for (int level = 1; !candidates.empty(); ++level) {
    Elimination elimination;
    std::unordered_map<VariableId, VariableId> chosen;
    for (std::size_t i = 0; i < constraints.rows.size(); ++i) {
      if (model.equations[constraints.rows[i].equation].differentiated < level) continue;
      const std::size_t end = i + 1 < constraints.rows.size() ? constraints.rows[i + 1].first : slopes.size();
      SparseRow row;
      for (std::size_t entry = constraints.rows[i].first; entry < end; ++entry) {
        const VariableId column = constraints.columns[entry];
        if (candidates.contains(column) && std::abs(slopes[entry]) > 0) row[column] = slopes[entry];
      }
      row = elimination.reduce(std::move(row));
      if (row.empty()) {
        singular = constraints.rows[i].equation;
        return {};
      }
      const auto score = [&](const auto& entry) {
        return std::abs(entry.second) * weight(candidates[entry.first]) /
               (nonlinear.contains(entry.first) ? linear_preference : 1);
      };
      const VariableId pivot = std::ranges::max_element(row, {}, score)->first;
      elimination.add(std::move(row), pivot);
      dummies.push_back(candidates[pivot]);
      const VariableId lower = model.variables[dummies.back()].rate_of;
      if (model.variables[lower].rate_of != no_index) chosen[pivot] = lower;
    }
    candidates = std::move(chosen);
  }
  std::ranges::sort(dummies);
  return dummies;
}

// An event can reset only a state, so the derivative of an assigned variable becomes a dummy only as a last resort.
double reset_weight(const FlatModel& model, VariableId derivative) {
  constexpr double last_resort = 1e-60;
  return model.variables[model.variables[derivative].rate_of].assigned ? last_resort : 1;
}

}  // namespace

Constraints reduce_index(FlatModel& model) {
  Constraints constraints{.first_added = static_cast<VariableId>(model.variables.size())};
  const std::vector<EquationId>& derivatives = constraints.derivatives = Pantelides(model).run();
  for (EquationId id = 0; id < static_cast<EquationId>(derivatives.size()); ++id) {
    if (derivatives[id] != no_index || model.equations[id].differentiated == 0) continue;
    constraints.rows.push_back({id, constraints.slopes.size()});
    for (const auto [leaf, slope] : gradient(model.graph, model.equations[id].residual, reads::variables)) {
      const Variable& variable = model.variables[model.graph[leaf].id()];
      if (variable.rate != no_index || variable.rate_of == no_index) continue;
      constraints.columns.push_back(model.graph[leaf].id());
      constraints.slopes.push_back(slope);
    }
  }
  // With as many candidates as equations there is nothing to choose.
  const std::unordered_set<VariableId> candidates(constraints.columns.begin(), constraints.columns.end());
  constraints.varying =
      candidates.size() > constraints.rows.size() && std::ranges::any_of(constraints.slopes, [&](Expr slope) {
        return model.graph.depends(slope, reads::changing);
      });
  return constraints;
}

Dummies first_dummies(FlatModel& model, const Constraints& constraints) {
  if (constraints.rows.empty()) return {};
  Graph& graph = model.graph;
  std::unordered_map<VariableId, double> started;
  for (const StartValue& start : model.start_values) {
    const bool negated = graph[start.variable].op == Op::negate;
    const Node& node = graph[negated ? graph[start.variable].slots[0] : start.variable];
    if (node.op != Op::variable || graph.depends(start.value, reads::changing)) continue;
    started[node.id()] = (negated ? -1 : 1) * model.value_of(start.value);
  }
  // Prefer as states the variables with a start value, and then those whose derivatives the model itself uses. If
  // the Jacobian varies, the preference is moderate, so that poor conditioning can override it.
  const double state_preference = constraints.varying ? 1e3 : 1e20;
  const auto weight = [&](VariableId derivative) {
    return reset_weight(model, derivative) * (derivative >= constraints.first_added ? state_preference : 1) /
           (started.contains(model.variables[derivative].rate_of) ? state_preference * state_preference : 1);
  };

  // Unknown values are replaced by pseudo-random ones, so that no Jacobian entry vanishes by accident. If the
  // Jacobian is singular at the start values and guesses, a second attempt ignores them; the solver checks the
  // choice again.
  EquationId singular = no_index;
  for (const bool trust_start : {true, false}) {
    const auto value_of_leaf = [&](const Node& leaf, double, double) {
      if (leaf.op == Op::parameter) return model.tunables[leaf.id()].value;
      if (leaf.op == Op::variable && trust_start && started.contains(leaf.id())) return started[leaf.id()];
      return 0.5 + 0.05 * normal_number(static_cast<double>(leaf.op), leaf.id());
    };
    std::vector<double> guesses(model.variables.size(), not_a_number);
    for (std::size_t id = 0; id < guesses.size() && trust_start; ++id) {
      if (model.variables[id].guess != Expr::none && !started.contains(static_cast<int>(id))) {
        guesses[id] = model.value_of(model.variables[id].guess);
      }
    }
    std::vector<double> slopes;
    for (const Expr slope : constraints.slopes) {
      const double value = evaluate(graph, slope, [&](const Node& leaf, double a, double b) {
        return leaf.op == Op::variable && !std::isnan(guesses[leaf.id()]) ? guesses[leaf.id()]
                                                                          : value_of_leaf(leaf, a, b);
      });
      const bool doubtful =
          !std::isfinite(value) || (!trust_start && value == 0 && graph.depends(slope, reads::changing));
      slopes.push_back(doubtful ? 1 : value);
    }
    singular = no_index;
    Dummies dummies = choose_dummies(model, constraints, slopes, weight, singular);
    if (singular == no_index) return dummies;
  }
  model.refuse(model.equations[singular].origin, "this constraint repeats or contradicts others",
               "Remove one of them.");
}

Dummies better_dummies(const FlatModel& model, const Constraints& constraints, std::span<const double> slopes,
                       const Dummies& present) {
  // Another pivot must be this much larger to displace the present one, so that the choice does not chatter.
  constexpr double hysteresis = 2;
  const auto weight = [&](VariableId derivative) {
    return reset_weight(model, derivative) * (std::ranges::binary_search(present, derivative) ? hysteresis : 1);
  };
  EquationId singular = no_index;
  const Dummies dummies = choose_dummies(model, constraints, slopes, weight, singular);
  return singular == no_index ? dummies : present;
}

}  // namespace sensim
