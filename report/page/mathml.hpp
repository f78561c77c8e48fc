// Expressions, typeset as MathML Core.
#pragma once

#include "core/language/definition.hpp"
#include "report/page/html.hpp"

namespace sensim::page {

/// `scope` tells the elements of a row, which are subscripts, from functions.
Html math(const Syntax& expression, const Definition& scope);

/// A long one is in several pieces, between which a line may break.
Html math(const Repeated<EquationSyntax>& equation, const Definition& scope, const char* relation = "=");

/// A name as it looks in an equation.
Html math_name(const std::string& name);

/// ", for i = 1, …, n", or nothing.
Html math_ranges(const std::vector<RangeSyntax>& ranges, const Definition& scope);

}  // namespace sensim::page
