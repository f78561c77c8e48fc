// Expressions, typeset as MathML Core.
#pragma once

#include "core/language/definition.hpp"
#include "report/page/html.hpp"

namespace sensim::page {

/// `scope` is the definition in which the expression is written. It decides whether `x(i)` is an element of a row
/// or list, which gets a subscript, or a function call.
Html math(const Syntax& expression, const Definition& scope);

/// An equation, with `relation` between its sides. It is split into several `<math>` elements, so that a line may
/// break between them.
Html math(const Repeated<EquationSyntax>& equation, const Definition& scope, const char* relation = "=");

/// A name as it looks in an equation.
Html math_name(const std::string& name);

/// The ranges of a `for`, as in ", for i = 1, …, n". It is empty if there are none.
Html math_ranges(const std::vector<RangeSyntax>& ranges, const Definition& scope);

}  // namespace sensim::page
