// Translates syntax into expressions, and records which units must agree.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "core/base/pressure_reference.hpp"
#include "core/compiler/flatten/elaborator.hpp"

namespace sensim {
namespace {

using Kind = Syntax::Kind;

// The limit on a count or on the end of a `for`; see docs/limits.md.
constexpr int longest_repetition = 10'000'000;

Value truth_value(Expr expr) { return {.expr = expr, .bare = true, .truth = true}; }

bool follows(const Location& where, std::string_view text) {
  return where.file && std::string_view(where.file->text).substr(0, where.offset).ends_with(text);
}

}  // namespace

void Elaborator::statement(const std::function<void()>& body, Strictness at_least) {
  std::vector<UnitRule> outer_rules = std::exchange(rules_, {});
  const Strictness outer_strictness = std::exchange(strictness_, at_least);
  body();
  for (UnitRule& rule : rules_) units.add(std::move(rule), strictness_);
  rules_ = std::move(outer_rules);
  strictness_ = outer_strictness;
}

void Elaborator::for_each(const std::vector<RangeSyntax>& ranges, const Scope& scope,
                          const std::function<void(const Scope&)>& body, std::size_t from) {
  if (from == ranges.size()) return body(scope);
  const RangeSyntax& range = ranges[from];
  const int last = integer(range.last, scope);
  for (int i = integer(range.first, scope); i <= last; ++i) {
    budget.add_parts(1, scope.at(range.last.where));
    for_each(ranges, scope.with(range.name, i), body, from + 1);
  }
}

Value Elaborator::agree(const Value& a, const Value& b, Origin origin, UnitRule::Kind kind) {
  if (a.stated || b.stated) strictness_ = Strictness::stated;
  if (a.turn != b.turn && a.turn != Turn::unspecified && b.turn != Turn::unspecified) {
    model.refuse(origin, "one side counts cycles, as Hz does, and the other radians", "A cycle is 2*pi radians.");
  }
  const Value& other = a.bare ? b : a;
  Value result{.unit = other.unit, .bare = a.bare && b.bare, .stated = a.stated || b.stated};
  if (!a.bare && !b.bare) {
    const bool alike = a.unit.is_known() && b.unit.is_known() && a.unit.known == b.unit.known;
    if (!alike) rules_.push_back({kind, a.unit, b.unit, origin});
    if (b.unit.is_known()) result.unit = b.unit;
  } else if (result.bare) {
    if (a.unit.known.is_none()) result.unit = b.unit;
    if (b.unit.known.is_none()) result.unit = a.unit;
  } else if ((a.bare ? a : b).expr != Expr::zero) {
    rules_.push_back({UnitRule::Kind::bare, other.unit, {}, origin});
  }
  return result;
}

void Elaborator::require_plain(const Value& value, Origin origin) {
  if (!value.bare) rules_.push_back({UnitRule::Kind::argument, value.unit, {}, origin});
}

Expr Elaborator::hold(Expr live, const Scope& scope, const Location& where) {
  // An equality of continuous values is true only for an instant, so it gets no switch.
  if (scope.no_events || !graph.depends(live, reads::continuous) || graph[live].op == Op::equal) return live;
  const auto [entry, fresh] = held_.try_emplace(live);
  if (fresh) {
    entry->second = graph.leaf(Op::held, static_cast<int>(model.switches.size()));
    model.switches.push_back({live, scope.at(where)});
  }
  return entry->second;
}

Value Elaborator::translate(const Syntax& syntax, const Scope& scope) {
  const Budget::Term term(budget, scope.at(syntax.where));
  Value value;
  switch (syntax.kind) {
    case Kind::number: value = literal(syntax, scope); break;
    case Kind::name: value = name(syntax, scope); break;
    case Kind::member: value = value_of(*resolve(syntax, scope), scope.at(syntax.where)); break;
    case Kind::call: value = call(syntax, scope); break;
    case Kind::list:
    case Kind::series: value = list(syntax, scope); break;
    case Kind::binary: value = binary(syntax, scope); break;
    case Kind::conditional: value = conditional(syntax, scope); break;
    case Kind::unary:
      if (syntax.text == "not") {
        return truth_value(graph.make(Op::logical_not, condition(syntax.children[0], scope)));
      }
      value = number(syntax.children[0], scope);
      value.expr = graph.negate(value.expr);
      value.truth = value.celsius = false;
      break;
  }
  if (value.stated) strictness_ = Strictness::stated;
  return value;
}

Value Elaborator::number(const Syntax& syntax, const Scope& scope) {
  Value value = translate(syntax, scope);
  if (value.shape == Value::Shape::number && value.choice == nullptr) return value;
  const Origin origin = scope.at(syntax.where);
  if (value.shape == Value::Shape::list) {
    model.refuse(origin, "this is a list, where one number is needed",
                 "Pick an item, as in x(1), or use sum, min or max.");
  }
  if (value.choice != nullptr) model.refuse(origin, "this is a choice, not a number", "Compare it with '=='.");
  model.refuse(origin, fmt::format("'{}' has no value", syntax.where.text()),
               "Give it one, or test it with given(...).");
}

Expr Elaborator::condition(const Syntax& syntax, const Scope& scope) {
  const Value value = number(syntax, scope);
  if (value.truth) return value.expr;
  return graph.make(Op::logical_not, graph.make(Op::equal, value.expr, Expr::zero));
}

Value Elaborator::constant(const Syntax& syntax, const Scope& scope) {
  Value value = number(syntax, scope);
  if (graph.depends(value.expr, reads::changing)) {
    model.refuse(scope.at(syntax.where), "this changes with time, where a fixed value is needed",
                 "Make it from numbers and parameters.");
  }
  return value;
}

int Elaborator::integer(const Syntax& syntax, const Scope& scope) {
  double value = 0;
  statement([&] {
    const Value found = constant(syntax, scope);
    require_plain(found, scope.at(syntax.where));
    value = model.fix_value_of(found.expr);
  });
  // A computed count, such as 0.3/0.1, may miss a whole number by rounding error.
  constexpr double integer_tolerance = 1e-9;
  if (!(std::abs(value - std::round(value)) < integer_tolerance)) {
    model.refuse(scope.at(syntax.where), fmt::format("this is {}, where a whole number is needed", value));
  }
  if (std::abs(value) > longest_repetition) {
    model.refuse(scope.at(syntax.where),
                 fmt::format("this is {}, and the limit of a count is {}", value, longest_repetition));
  }
  return static_cast<int>(std::round(value));
}

Expr Elaborator::duration(const Syntax& syntax, const Scope& scope) {
  Value value;
  statement([&] {
    value = number(syntax, scope);
    if (!value.bare) {
      rules_.push_back({UnitRule::Kind::given, value.unit, {time_dimension}, scope.at(syntax.where)});
    }
  });
  return value.expr;
}

Value Elaborator::literal(const Syntax& syntax, const Scope& scope) {
  if (!syntax.unit) return Value::plain(graph.constant(syntax.value));
  const Unit& unit = *syntax.unit;
  for (const std::string& symbol : syntax.later_units) {
    const Member* named = definition(scope.instance).find(symbol);
    if (named == nullptr || named->kind == Member::Kind::block || named->kind == Member::Kind::port) continue;
    const std::size_t split = unit.text.find_first_of("*/");
    model.refuse(scope.at(syntax.where), fmt::format("'{}' is both a unit and a name here", symbol),
                 fmt::format("For the unit write {0:g} ({1}); for the name write {0:g} {2} {3} {4}.", syntax.value,
                             unit.text, unit.text.substr(0, split), unit.text[split], unit.text.substr(split + 1)));
  }
  return {.expr = graph.constant(unit.to_si(syntax.value)),
          .unit = {unit.dimension},
          .stated = true,
          .celsius = unit.offset != 0,
          .turn = unit.turn};
}

Value Elaborator::name(const Syntax& syntax, const Scope& scope) {
  const std::string& word = syntax.text;
  for (auto index = scope.indices.rbegin(); index != scope.indices.rend(); ++index) {
    if (index->first == word) return Value::plain(graph.constant(index->second));
  }
  if (const std::optional<Reference> found = resolve(syntax, scope)) {
    return value_of(*found, scope.at(syntax.where));
  }
  if (word == "t") return {.expr = graph.leaf(Op::time), .unit = {time_dimension}, .bare = true};
  if (word == "pi") return Value::plain(graph.constant(std::numbers::pi));
  if (word == "true" || word == "false") return truth_value(word == "true" ? Expr::one : Expr::zero);

  std::string advice = suggest(word, definition(scope.instance).member_names());
  const bool in_a_file = syntax.where.is_on_a_line();
  if (in_a_file && !advice.starts_with("Did")) advice = "Declare it under 'parameters' or 'variables'.";
  if (word == "time") advice = "Time is called t.";
  if (find_unit(word)) advice += fmt::format(" As a unit it follows a number: 2 {0}, 2 (1/{0}).", word);
  if (find_unit(word) && follows(syntax.where, "sqrt(")) {
    advice += fmt::format(" Under a root it is 2 (1/sqrt({})).", word);
  }
  if (follows(syntax.where, "/")) advice = pressure_reference_advice("1/" + word).value_or(advice);
  model.refuse(scope.at(syntax.where), fmt::format("unknown name '{}'", word), advice);
}

Value Elaborator::call(const Syntax& syntax, const Scope& scope) {
  const Origin origin = scope.at(syntax.where);
  if (const std::optional<Reference> element = resolve(syntax, scope)) return value_of(*element, origin);
  const Syntax& head = syntax.children[0];
  if (head.kind == Kind::name) {
    const Member* local = definition(scope.instance).find(head.text);
    const bool is_parameter = local != nullptr && local->kind == Member::Kind::parameter;
    if (!is_parameter || (is_function(head.text) && !is_list_parameter(scope.instance, *local))) {
      return function(syntax, scope);
    }
  }
  Value value = translate(head, scope);
  for (std::size_t i = 1; i < syntax.children.size(); ++i) {
    if (value.shape == Value::Shape::absent) number(head, scope);
    if (value.shape == Value::Shape::number) value = Value::list({value});
    const int item = integer(syntax.children[i], scope);
    if (item < 1 || item > static_cast<int>(value.items->size())) {
      model.refuse(
          origin, fmt::format("'{}' has no item {}", head.where.text(), item),
          fmt::format("It has {}, counted from 1. To multiply, write '*'.", count_of(value.items->size(), "item")));
    }
    value = Value((*value.items)[item - 1]);
  }
  return value;
}

Value Elaborator::list(const Syntax& syntax, const Scope& scope) {
  std::vector<Value> items;
  if (syntax.kind == Kind::series) {
    const int last = integer(syntax.children[2], scope);
    for (int i = integer(syntax.children[1], scope); i <= last; ++i) {
      budget.add_parts(1, scope.at(syntax.where));
      items.push_back(translate(syntax.children[0], scope.with(syntax.text, i)));
    }
    return Value::list(std::move(items));
  }
  budget.add_parts(syntax.children.size(), scope.at(syntax.where));
  for (const Syntax& child : syntax.children) {
    const Value value = translate(child, scope);
    if (child.kind == Kind::series) {
      items.insert(items.end(), value.items->begin(), value.items->end());
    } else {
      items.push_back(value);
    }
  }
  return Value::list(std::move(items));
}

void Elaborator::warn_of_scaled_celsius(const Value& a, const Value& b, Origin origin) {
  const Value& factor = a.celsius ? b : a;
  if (a.celsius == b.celsius || factor.truth || !graph.depends(factor.expr, reads::changing)) return;
  if (!factor.bare && !(factor.unit.is_known() && factor.unit.known.is_none())) return;
  model.warnings.push_back(model.blame(origin,
                                       fmt::format("degC is absolute, so what is multiplied here is {:.6g} K",
                                                   model.value_of((a.celsius ? a : b).expr)),
                                       "Write an amplitude or a difference in K."));
}

Value Elaborator::combine(Op op, const Value& a, const Value& b) {
  // A rate in cycles or radians stays so when it is multiplied by a whole number or by t. Any other factor may be a
  // conversion, such as 2*pi.
  const auto is_whole = [this](Expr x) { return std::fmod(graph.constant_of(x).value_or(0.5), 1) == 0; };
  const auto is_whole_or_time = [&](Expr x) {
    return is_whole(x) || (op == Op::multiply && graph[x].op == Op::time);
  };
  const auto keeps_turn = [&](const Value& x) {
    const Node& node = graph[x.expr];
    return x.bare && (is_whole_or_time(x.expr) ||
                      (node.op == Op::multiply && std::ranges::all_of(node.operands(), is_whole_or_time)));
  };
  const Turn turn = keeps_turn(b) ? a.turn : (keeps_turn(a) && op == Op::multiply ? b.turn : Turn::unspecified);
  return {.expr = graph.make(op, a.expr, b.expr),
          .unit = op == Op::multiply ? a.unit * b.unit : a.unit / b.unit,
          .bare = a.bare && b.bare,
          .stated = a.stated || b.stated,
          .turn = turn};
}

Value Elaborator::logic(const Syntax& syntax, const Scope& scope) {
  const bool both = syntax.text == "and";
  const Expr left = condition(syntax.children[0], scope);
  if (left == (both ? Expr::zero : Expr::one)) return truth_value(left);
  return truth_value(
      graph.make(both ? Op::logical_and : Op::logical_or, left, condition(syntax.children[1], scope)));
}

Value Elaborator::binary(const Syntax& syntax, const Scope& scope) {
  const std::string& sign = syntax.text;
  const Origin origin = scope.at(syntax.where);
  if (sign == "and" || sign == "or") return logic(syntax, scope);
  if (sign == "==" || sign == "!=") {
    const std::optional<Reference> left = resolve(syntax.children[0], scope);
    if (left && !left->member->choices.empty()) {
      const bool same =
          *parameter_value(*left->member, syntax.children[1], scope).choice == *value_of(*left, origin).choice;
      return truth_value(same == (sign == "==") ? Expr::one : Expr::zero);
    }
  }
  const Value a = number(syntax.children[0], scope);
  const Value b = number(syntax.children[1], scope);
  if (sign == "*") warn_of_scaled_celsius(a, b, origin);
  if (sign == "*" || sign == "/") return combine(sign == "*" ? Op::multiply : Op::divide, a, b);
  if (sign == "^") return power(a, b, syntax, scope);

  Value result = agree(a, b, origin);
  if (sign == "+" || sign == "-") {
    if (sign == "+" && a.celsius && b.celsius) {
      model.refuse(origin, "two temperatures are added, and degC is absolute", "Write a difference in K.");
    }
    result.expr = graph.make(sign == "+" ? Op::add : Op::subtract, a.expr, b.expr);
    return result;
  }
  const Op op = sign[0] == '=' || sign[0] == '!' ? Op::equal : (sign.size() == 1 ? Op::less : Op::less_equal);
  const Expr held =
      hold(sign[0] == '>' ? graph.make(op, b.expr, a.expr) : graph.make(op, a.expr, b.expr), scope, syntax.where);
  return truth_value(sign == "!=" ? graph.make(Op::logical_not, held) : held);
}

Value Elaborator::power(const Value& base, const Value& exponent, const Syntax& syntax, const Scope& scope) {
  require_plain(exponent, scope.at(syntax.children[1].where));
  Value result{.expr = graph.make(Op::power, base.expr, exponent.expr), .bare = base.bare, .stated = base.stated};
  const bool dimensioned = base.stated && base.unit.is_known() && !base.unit.known.is_none();
  if (graph.constant_of(exponent.expr) || (dimensioned && !graph.depends(exponent.expr, reads::changing))) {
    result.unit = base.unit.power(model.fix_value_of(exponent.expr));
  } else {
    require_plain(base, scope.at(syntax.children[0].where));
  }
  return result;
}

Value Elaborator::conditional(const Syntax& syntax, const Scope& scope) {
  const Expr test = condition(syntax.children[0], scope);
  // If the condition is constant, the other branch is not translated, so it may name things that do not exist.
  if (test == Expr::one || test == Expr::zero) return translate(syntax.children[test == Expr::one ? 1 : 2], scope);
  const Value a = number(syntax.children[1], scope);
  const Value b = number(syntax.children[2], scope);
  Value result = agree(a, b, scope.at(syntax.where));
  result.expr = graph.make(Op::select, test, a.expr, b.expr);
  result.truth = a.truth && b.truth;
  return result;
}

}  // namespace sensim
