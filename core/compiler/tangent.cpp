#include "core/compiler/tangent.hpp"

#include <algorithm>

#include "core/symbolic/calculus.hpp"

namespace sensim {

void Tangent::add_multiple(Form& to, Expr factor, const Form& from) {
  for (const auto& [column, value] : from) {
    const Expr sum = graph_.add(to[column], graph_.make(Op::chain, value, factor));
    if (sum == Expr::zero) {
      to.erase(column);
    } else {
      to[column] = sum;
    }
  }
}

Tangent::Form Tangent::form_of(Expr expr) {
  Form form;
  for (const auto [leaf, slope] : gradient(graph_, expr, reads::continuous)) {
    const Node node = graph_[leaf];
    if (node.op == Op::time) {
      add_multiple(form, slope, {{no_index, time_change_}});
    } else if (const auto open = forms_.find(node.id()); open != forms_.end()) {
      add_multiple(form, slope, open->second);
    } else if (const auto known = changes_.find(node.id()); known != changes_.end()) {
      add_multiple(form, slope, {{no_index, known->second}});
    }
  }
  return form;
}

Expr Tangent::value_of(const Form& form, const std::vector<Expr>& unknowns) {
  Expr sum = Expr::zero;
  for (const auto& [column, value] : form) {
    sum = graph_.add(sum, column == no_index ? value : graph_.multiply(value, unknowns[column]));
  }
  return sum;
}

Expr Tangent::change_of(Expr expr) { return value_of(form_of(expr), {}); }

// One step of Gaussian elimination. Which row has the larger pivot may change during a run, so the exchange of the
// rows is part of the expressions.
void Tangent::eliminate(Form& pivot, Form& other, int column) {
  const Expr exchange =
      graph_.make(Op::less, graph_.make(Op::abs, pivot[column]), graph_.make(Op::abs, other[column]));
  for (const auto& entry : other) pivot.try_emplace(entry.first, Expr::zero);
  for (auto& [place, value] : pivot) {
    const Expr below = other[place];
    other[place] = graph_.make(Op::select, exchange, value, below);
    value = graph_.make(Op::select, exchange, below, value);
  }
  const Expr ratio = graph_.make(Op::select, graph_.make(Op::equal, pivot[column], Expr::zero), Expr::zero,
                                 graph_.divide(other[column], pivot[column]));
  add_multiple(other, graph_.negate(ratio), pivot);
  other.erase(column);
}

void Tangent::solve(const TornLoop& block, EquationId offset) {
  const auto size = static_cast<int>(block.iterated.size());
  for (int column = 0; column < size; ++column) forms_[block.iterated[column]] = {{column, Expr::one}};
  const Form minus_one{{no_index, graph_.constant(-1)}};
  for (const Solved& solved : block.inner) {
    Form form = form_of(solved.value);
    if (solved.equation == offset) {
      const std::vector<Partial> partials = gradient(graph_, model_.equations[offset].residual, reads::variables);
      const auto own = std::ranges::find(partials, graph_.variable(solved.variable), &Partial::leaf);
      if (own != partials.end()) add_multiple(form, graph_.divide(Expr::one, own->derivative), minus_one);
    }
    forms_[solved.variable] = std::move(form);
  }
  std::vector<Form> rows;
  rows.reserve(size);
  for (const EquationId id : block.residuals) {
    rows.push_back(form_of(model_.equations[id].residual));
    if (id == offset) add_multiple(rows.back(), Expr::one, {{no_index, Expr::one}});
  }

  for (int column = 0; column < size; ++column) {
    for (int row = column + 1; row < size; ++row) {
      if (!rows[row].contains(column)) continue;
      if (rows[column].contains(column)) {
        eliminate(rows[column], rows[row], column);
      } else {
        std::swap(rows[column], rows[row]);
      }
    }
  }
  std::vector<Expr> unknowns(size, Expr::zero);
  for (int column = size; column-- > 0;) {
    unknowns[column] = graph_.negate(graph_.divide(value_of(rows[column], unknowns), rows[column][column]));
  }
  for (const auto& [variable, form] : forms_) changes_[variable] = value_of(form, unknowns);
  forms_ = {};
}

}  // namespace sensim
