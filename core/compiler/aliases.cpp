#include "core/compiler/aliases.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>

#include "core/symbolic/calculus.hpp"

namespace sensim {
namespace {

// Merging can reveal further aliases, as when the flow of a sealed port becomes zero, so it is repeated. Any that
// remain after a few rounds are harmless: they stay ordinary equations.
constexpr int most_rounds = 4;

// One round of alias elimination: a union-find over the variables, in which each link carries a sign.
class AliasMerger {
 public:
  explicit AliasMerger(FlatModel& model) : model_(model), graph_(model.graph), links_(model.variables.size()) {
    for (std::size_t i = 0; i < links_.size(); ++i) links_[i].parent = static_cast<VariableId>(i);
  }

  bool run() {
    const auto is_absorbed = [this](const Equation& equation) {
      origin_ = equation.origin;
      return absorb(equation.residual);
    };
    if (std::erase_if(model_.equations, is_absorbed) == 0) return false;
    for (VariableId id = 0; id < static_cast<VariableId>(links_.size()); ++id) retire(id);
    Rewriter rewriter(graph_, reads::variables, [this](Expr expr) {
      return graph_[expr].op == Op::variable ? replacement(graph_[expr].id()) : expr;
    });
    model_.rewrite(std::ref(rewriter));
    return true;
  }

 private:
  struct Link {
    VariableId parent;
    bool negated = false;
    Expr value = Expr::none;  // set on a root whose value is constant
  };

  struct Signed {
    VariableId id;
    bool negated;
  };

  Signed find(VariableId id) {
    bool negated = false;
    while (links_[id].parent != id) {
      Link& link = links_[id];
      link.negated = link.negated != links_[link.parent].negated;
      link.parent = links_[link.parent].parent;
      negated = negated != link.negated;
      id = link.parent;
    }
    return {id, negated};
  }

  Expr with_sign(Expr expr, bool negated) { return negated ? graph_.negate(expr) : expr; }

  // If `expr` is a variable or its negative, and not a derivative, returns the root of its alias set.
  std::optional<Signed> lone_variable(Expr expr) {
    const bool negated = graph_[expr].op == Op::negate;
    const Node& node = graph_[negated ? graph_[expr].slots[0] : expr];
    if (node.op != Op::variable || model_.variables[node.id()].rate_of != no_index) return std::nullopt;
    const Signed root = find(node.id());
    return Signed{root.id, root.negated != negated};
  }

  bool absorb(Expr residual) {
    if (graph_[residual].op == Op::negate) residual = graph_[residual].slots[0];
    const Node node = graph_[residual];
    const bool two_terms = node.op == Op::add || node.op == Op::subtract;
    const Expr left = two_terms ? node.slots[0] : residual;
    const Expr right = two_terms ? node.slots[1] : Expr::zero;
    const bool opposite = node.op == Op::add;
    const std::optional<Signed> a = lone_variable(left);
    const std::optional<Signed> b = lone_variable(right);
    if (a && b) return unite(a->id, b->id, (a->negated != b->negated) != opposite);
    if (a) return fix(a->id, right, a->negated != opposite);
    return b && fix(b->id, left, b->negated != opposite);
  }

  bool fix(VariableId root, Expr value, bool negated) {
    if (graph_.depends(value, reads::changing | (model_.tunables_may_change ? reads::parameters : 0))) return false;
    if (links_[root].value != Expr::none) refuse_fixed_twice(root, root);
    if (is_taken(root)) return false;
    links_[root].value = with_sign(value, negated);
    fixed_by_[root] = origin_;
    return true;
  }

  // This is reported here because the equations involved are about to be removed, and no later pass could name
  // them.
  [[noreturn]] void refuse_fixed_twice(VariableId a, VariableId b) const {
    const std::vector<VariableId> fixed = a == b ? std::vector{a} : std::vector{a, b};
    Diagnostic diagnostic =
        model_.blame(origin_, "1 equation too many: others already fix " + list_of(model_.names_of(fixed)),
                     "Remove one. Two ideal sources cannot hold one node.");
    for (const VariableId id : fixed) {
      diagnostic.notes.push_back({model_.blame(fixed_by_.at(id), {}).where, model_.name_of(id) + " is fixed here"});
    }
    throw InputError(diagnostic);
  }

  bool is_taken(VariableId root) const {
    return links_[root].value != Expr::none || model_.variables[root].assigned;
  }

  int depth_of(VariableId id) const {
    int depth = 0;
    for (InstanceId at = model_.variables[id].instance; at != 0; at = model_.instances[at].parent) ++depth;
    return depth;
  }

  // The variable of lowest rank represents its alias set, and is the one that messages will name.
  auto rank(VariableId id) const {
    const Variable& variable = model_.variables[id];
    const Member::Kind kind = variable.member->kind;
    const bool shown_only = kind == Member::Kind::output && variable.member->value;
    return std::tuple{!is_taken(id),
                      variable.rate == no_index,
                      shown_only,
                      kind == Member::Kind::port,
                      kind == Member::Kind::input,
                      depth_of(id),
                      id};
  }

  bool unite(VariableId a, VariableId b, bool negated) {
    if (links_[a].value != Expr::none && links_[b].value != Expr::none) refuse_fixed_twice(a, b);
    if (a == b || (is_taken(a) && is_taken(b))) return false;
    if (rank(b) < rank(a)) std::swap(a, b);
    links_[b] = {a, negated};
    Variable& kept = model_.variables[a];
    const Variable& gone = model_.variables[b];
    // A value from higher in the hierarchy, where the user wrote it, overrides one from inside a block.
    const bool outranks = depth_of(b) < depth_of(a);
    if (gone.guess != Expr::none && (kept.guess == Expr::none || outranks)) {
      kept.guess = with_sign(gone.guess, negated);
    }
    if (gone.nominal != Expr::none && (kept.nominal == Expr::none || outranks)) kept.nominal = gone.nominal;
    return true;
  }

  void retire(VariableId id) {
    const VariableId base = model_.base_of(id);
    const VariableId root = find(base).id;
    Variable& variable = model_.variables[id];
    if (root != base || links_[root].value != Expr::none) variable.unknown = false;
    if (variable.merged_into != no_index) variable.merged_into = find(variable.merged_into).id;
    if (root != base && id == base) variable.merged_into = root;
  }

  Expr replacement(VariableId id) {
    const VariableId base = model_.base_of(id);
    auto [root, negated] = find(base);
    if (links_[root].value != Expr::none) return id == base ? with_sign(links_[root].value, negated) : Expr::zero;
    for (; id != base; id = model_.variables[id].rate_of) root = model_.rate_of(root);
    return with_sign(graph_.variable(root), negated);
  }

  FlatModel& model_;
  Graph& graph_;
  std::vector<Link> links_;
  std::unordered_map<VariableId, Origin> fixed_by_;
  Origin origin_;  // of the equation at hand
};

// Carries guesses across linear equations in two variables. In y = 2*x + 1 a guess for y implies one for x, which
// may become the iteration variable.
void propagate_guesses(FlatModel& model) {
  Graph& graph = model.graph;
  const auto guess = [&](VariableId id) -> Expr& { return model.variables[id].guess; };
  if (std::ranges::all_of(model.variables, [](const Variable& each) { return each.guess == Expr::none; })) return;
  for (int round = 0; round < most_rounds; ++round) {
    bool spread = false;
    for (const Equation& equation : model.equations) {
      std::vector<VariableId> ids = graph.leaves(equation.residual, Op::variable);
      if (ids.size() != 2 || graph.depends(equation.residual, reads::events | reads::time)) continue;
      if (guess(ids[0]) == Expr::none) std::swap(ids[0], ids[1]);
      if (guess(ids[0]) == Expr::none || guess(ids[1]) != Expr::none) continue;
      const Variable& target = model.variables[ids[1]];
      if (target.rate != no_index || target.rate_of != no_index || target.assigned) continue;
      if (!is_affine(graph, equation.residual, [](const Node&) { return true; })) continue;
      const Affine by_target = *affine_in(graph, equation.residual, graph.variable(ids[1]));
      const Affine rest = *affine_in(graph, by_target.rest, graph.variable(ids[0]));
      if (by_target.slope == Expr::zero) continue;
      guess(ids[1]) = graph.negate(
          graph.divide(graph.add(graph.multiply(rest.slope, guess(ids[0])), rest.rest), by_target.slope));
      spread = true;
    }
    if (!spread) return;
  }
}

}  // namespace

void merge_aliases(FlatModel& model) {
  for (int round = 0; round < most_rounds && AliasMerger(model).run(); ++round) {
  }
  propagate_guesses(model);
}

}  // namespace sensim
