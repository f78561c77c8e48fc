// The functions of the expression language.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/compiler/flatten/elaborator.hpp"
#include "core/symbolic/calculus.hpp"

namespace sensim {

class FunctionCall {
 public:
  FunctionCall(Elaborator& elaborator, const Syntax& syntax, const Scope& scope)
      : e_(elaborator), g_(elaborator.graph), model_(elaborator.model), syntax_(syntax), scope_(scope) {}

  struct Function {
    std::string_view name;
    std::string_view usage;
    std::size_t least;
    std::size_t most;
    Value (FunctionCall::*make)();
    Op op = Op::constant;
  };

  static std::span<const Function> all() {
    constexpr std::size_t any = 100'000;
    using F = FunctionCall;
    static constexpr auto functions = std::to_array<Function>({
        {"sqrt", "x", 1, 1, &F::root},
        {"exp", "x", 1, 1, &F::plain, Op::exp},
        {"log", "x", 1, 1, &F::plain, Op::log},
        {"log10", "x", 1, 1, &F::log10, Op::log},
        {"sin", "x", 1, 1, &F::plain, Op::sin},
        {"cos", "x", 1, 1, &F::plain, Op::cos},
        {"tan", "x", 1, 1, &F::plain, Op::tan},
        {"asin", "x", 1, 1, &F::plain, Op::asin},
        {"acos", "x", 1, 1, &F::plain, Op::acos},
        {"atan", "x", 1, 1, &F::plain, Op::atan},
        {"sinh", "x", 1, 1, &F::plain, Op::sinh},
        {"cosh", "x", 1, 1, &F::plain, Op::cosh},
        {"tanh", "x", 1, 1, &F::plain, Op::tanh},
        {"erf", "x", 1, 1, &F::plain, Op::erf},
        {"random", "seed, n", 2, 2, &F::plain, Op::random},
        {"atan2", "y, x", 2, 2, &F::atan2},
        {"abs", "x", 1, 1, &F::abs},
        {"sign", "x", 1, 1, &F::sign},
        {"floor", "x", 1, 1, &F::floor},
        {"ceil", "x", 1, 1, &F::ceil},
        {"round", "x", 1, 1, &F::round},
        {"mod", "x, period", 2, 2, &F::mod},
        {"min", "a, b, ...", 1, any, &F::fold, Op::min},
        {"max", "a, b, ...", 1, any, &F::fold, Op::max},
        {"sum", "list", 1, any, &F::fold, Op::add},
        {"product", "list", 1, any, &F::fold, Op::multiply},
        {"clamp", "x, low, high", 3, 3, &F::clamp},
        {"signed_sqrt", "x, width", 2, 2, &F::signed_sqrt},
        {"lookup", "xs, ys, x", 3, 3, &F::lookup},
        {"stairs", "xs, ys, x", 3, 3, &F::stairs},
        {"polynomial", "roots", 1, 1, &F::polynomial},
        {"size", "list", 1, 1, &F::size},
        {"given", "parameter", 1, 1, &F::given},
        {"unit_of", "x", 1, 1, &F::unit_of},
        {"si", "x", 1, 1, &F::si},
        {"der", "x", 1, 1, &F::der},
        {"pre", "x", 1, 1, &F::pre},
        {"delay", "u, time, before", 2, 3, &F::delay},
        {"noevent", "x", 1, 1, &F::noevent},
    });
    return functions;
  }

  Value result() {
    const std::span<const Function> functions = all();
    const Syntax& head = syntax_.children[0];
    const auto found = std::ranges::find(functions, head.text, &Function::name);
    if (found == functions.end()) {
      std::vector<std::string> known;
      known.reserve(functions.size());
      for (const Function& function : functions) known.emplace_back(function.name);
      if (e_.resolve(head, scope_)) {
        fail(fmt::format("'{}' is no list or function", head.text), "To multiply, write '*'.");
      }
      model_.refuse(scope_.at(head.where), fmt::format("unknown function '{}'", head.text),
                    head.text == "ln" ? "The natural logarithm is log." : suggest(head.text, known));
    }
    if (count() < found->least || count() > found->most) {
      fail(fmt::format("'{}' cannot take {}", head.text, count_of(count(), "argument")),
           fmt::format("Write {}({}).", found->name, found->usage));
    }
    op_ = found->op;
    return (this->*found->make)();
  }

 private:
  std::size_t count() const { return syntax_.children.size() - 1; }
  const Syntax& argument(std::size_t i) const { return syntax_.children[i + 1]; }
  Origin origin() const { return scope_.at(syntax_.where); }
  Value number(std::size_t i) { return e_.number(argument(i), scope_); }
  Expr hold(Expr live) { return e_.hold(live, scope_, syntax_.where); }
  Expr whole_part(Expr x) { return hold(g_.make(Op::floor, x)); }
  [[noreturn]] void fail(std::string message, std::string advice = {}) const {
    model_.refuse(origin(), std::move(message), std::move(advice));
  }

  static Value like(const Value& model, Expr expr) {
    return {.expr = expr, .unit = model.unit, .bare = model.bare, .stated = model.stated};
  }

  Expr plain_number(std::size_t i) {
    const Value value = number(i);
    e_.require_plain(value, scope_.at(argument(i).where));
    if (value.turn == Turn::cycles && (op_ == Op::sin || op_ == Op::cos || op_ == Op::tan)) {
      model_.warnings.push_back(model_.blame(scope_.at(argument(i).where),
                                             "this counts cycles, as Hz does, but is taken as radians",
                                             "Multiply it by 2*pi."));
    }
    return value.expr;
  }

  std::vector<Value> items(std::size_t i) {
    const Value value = e_.translate(argument(i), scope_);
    if (value.shape == Value::Shape::absent || value.choice != nullptr) number(i);
    if (value.shape != Value::Shape::list) return {value};
    e_.budget.add_work(value.items->size(), origin());
    return *value.items;
  }

  std::vector<Value> numbers(std::size_t i) {
    std::vector<Value> found = items(i);
    if (std::ranges::any_of(found, [](const Value& item) { return item.shape != Value::Shape::number; })) {
      model_.refuse(scope_.at(argument(i).where), "a list of numbers is needed here, not of lists");
    }
    return found;
  }

  Value plain() {
    const Expr first = plain_number(0);
    return Value::plain(g_.make(op_, first, count() == 2 ? plain_number(1) : Expr::zero));
  }
  Value log10() { return Value::plain(g_.divide(plain().expr, g_.constant(std::numbers::ln10))); }
  Value floor() { return Value::plain(whole_part(plain_number(0))); }
  Value ceil() { return Value::plain(g_.negate(whole_part(g_.negate(plain_number(0))))); }
  Value round() { return Value::plain(whole_part(g_.add(plain_number(0), g_.constant(0.5)))); }
  Value size() { return Value::plain(g_.constant(static_cast<double>(items(0).size()))); }
  Value noevent() { return e_.translate(argument(0), scope_.without_events()); }

  Value root() {
    const Value x = number(0);
    Value result = like(x, g_.make(Op::sqrt, x.expr));
    result.unit = x.unit.power(0.5);
    return result;
  }

  Value abs() {
    const Value x = number(0);
    return like(x, g_.make(Op::abs, x.expr));
  }

  Value sign() {
    const Expr x = number(0).expr;
    const Expr above = hold(g_.make(Op::less, Expr::zero, x));
    return Value::plain(g_.subtract(above, hold(g_.make(Op::less, x, Expr::zero))));
  }

  Value atan2() {
    const Value y = number(0);
    const Value x = number(1);
    e_.agree(y, x, origin());
    return Value::plain(g_.make(Op::atan2, y.expr, x.expr));
  }

  Value mod() {
    const Value x = number(0);
    const Value period = number(1);
    return like(e_.agree(x, period, origin()),
                g_.subtract(x.expr, g_.multiply(period.expr, whole_part(g_.divide(x.expr, period.expr)))));
  }

  Value join(Op op, const Value& a, const Value& b) {
    if (op == Op::multiply) return e_.combine(op, a, b);
    return like(e_.agree(a, b, origin()), g_.make(op, a.expr, b.expr));
  }

  Value fold() {
    std::optional<Value> total;
    for (std::size_t i = 0; i < count(); ++i) {
      for (const Value& item : numbers(i)) total = total ? join(op_, *total, item) : item;
    }
    if (!total && (op_ == Op::min || op_ == Op::max)) fail("an empty list has no least or greatest item");
    return total.value_or(Value::plain(op_ == Op::add ? Expr::zero : Expr::one));
  }

  Value clamp() {
    const Value x = number(0);
    const Value above = join(Op::max, x, number(1));
    return join(Op::min, above, number(2));
  }

  // Computes x/(x^2 + width^2)^(1/4): a signed square root, smoothed to a finite slope within `width` of zero.
  Value signed_sqrt() {
    const Value x = number(0);
    const Value width = number(1);
    const Expr squares = g_.add(g_.multiply(x.expr, x.expr), g_.multiply(width.expr, width.expr));
    Value result = e_.agree(x, width, origin());
    result.expr = g_.make(Op::chain, x.expr, g_.divide(Expr::one, g_.make(Op::sqrt, g_.make(Op::sqrt, squares))));
    result.unit = result.unit.power(0.5);
    return result;
  }

  Value lookup() { return table(false); }
  Value stairs() { return table(true); }

  Value table(bool holds) {
    const std::vector<Value> xs = numbers(0);
    const std::vector<Value> ys = numbers(1);
    const Value x = number(2);
    if (xs.empty() || xs.size() != ys.size()) {
      fail(fmt::format("the table has {} and {}", count_of(xs.size(), "point"), count_of(ys.size(), "value")),
           "Give one value for each point.");
    }
    Value result = ys[0];
    std::vector<double> points;
    std::vector<double> values;
    for (std::size_t i = 0; i < xs.size(); ++i) {
      e_.agree(x, xs[i], origin());
      result = like(e_.agree(result, ys[i], origin()), result.expr == Expr::zero ? ys[i].expr : result.expr);
      if (g_.depends(xs[i].expr, reads::changing)) fail("the points of a table cannot change with time");
      points.push_back(model_.fix_value_of(xs[i].expr));
      if (const std::optional<double> value = g_.constant_of(ys[i].expr)) values.push_back(*value);
    }
    if (!std::ranges::is_sorted(points)) {
      fail("the points of the table do not rise", "Sort them; repeat one for a jump.");
    }
    if (!g_.constant_of(x.expr) && !g_.depends(x.expr, reads::changing)) {
      return like(result, inline_table(points, ys, x.expr, holds, 0, points.size()));
    }
    if (values.size() == ys.size()) {
      return like(result, read_table(std::make_shared<Table>(points, values, holds), x.expr));
    }

    // If the values are not constant, each multiplies a basis table that is one at its own point and zero at the
    // others.
    Expr total = Expr::zero;
    for (std::size_t i = 0; i < ys.size(); ++i) {
      e_.budget.add_parts(ys.size(), origin());
      values.assign(ys.size(), 0);
      values[i] = 1;
      total = g_.add(total,
                     g_.multiply(ys[i].expr, read_table(std::make_shared<Table>(points, values, holds), x.expr)));
    }
    return like(result, total);
  }

  // Writes a table as a binary search of selects over the segments `first` to `last`, where segment n comes after n
  // points. This is for a table read at a tunable: a curve lookup would count as changing with time.
  Expr inline_table(const std::vector<double>& points, const std::vector<Value>& ys, Expr x, bool holds,
                    std::size_t first, std::size_t last) {
    if (first < last) {
      const std::size_t middle = (first + last) / 2;
      const Expr below = inline_table(points, ys, x, holds, first, middle);
      const Expr above = inline_table(points, ys, x, holds, middle + 1, last);
      return g_.make(Op::select, g_.make(Op::less, x, g_.constant(points[middle])), below, above);
    }
    const Expr start = ys[std::max<std::size_t>(first, 1) - 1].expr;
    if (holds || first == 0 || first == points.size() || points[first] == points[first - 1]) return start;
    const Expr slope =
        g_.divide(g_.subtract(ys[first].expr, start), g_.constant(points[first] - points[first - 1]));
    return g_.add(start, g_.multiply(slope, g_.subtract(x, g_.constant(points[first - 1]))));
  }

  Expr read_table(const std::shared_ptr<const Table>& table, Expr x) {
    if (const std::optional<double> at = g_.constant_of(x)) {
      return g_.constant(table->value(table->segment(*at), *at, 0));
    }
    const int curve = static_cast<int>(model_.tables.size());
    model_.tables.push_back(table);
    const Expr segment = g_.read_curve(Op::segment, curve, x);
    return g_.read_curve(Op::curve_value, curve, table->jumps() ? hold(segment) : segment, x);
  }

  // Returns the coefficients of the monic polynomial with the given roots, highest power first. A root [re, im]
  // stands for itself and its conjugate.
  Value polynomial() {
    std::vector<Expr> product{Expr::one};
    for (const Value& root : items(0)) {
      std::vector<Expr> factor{Expr::one, g_.negate(root.expr)};
      if (root.shape == Value::Shape::list) {
        if (root.items->size() != 2) fail("a complex root is written [real part, imaginary part]");
        const Expr real = (*root.items)[0].expr;
        const Expr imaginary = (*root.items)[1].expr;
        factor = {Expr::one, g_.multiply(g_.constant(-2), real),
                  g_.add(g_.multiply(real, real), g_.multiply(imaginary, imaginary))};
      }
      e_.budget.add_work(product.size(), origin());
      std::vector<Expr> next(product.size() + factor.size() - 1, Expr::zero);
      for (std::size_t i = 0; i < product.size(); ++i) {
        for (std::size_t j = 0; j < factor.size(); ++j) {
          next[i + j] = g_.add(next[i + j], g_.multiply(product[i], factor[j]));
        }
      }
      product = std::move(next);
    }
    std::vector<Value> coefficients(product.size());
    std::ranges::transform(product, coefficients.begin(), Value::plain);
    return Value::list(std::move(coefficients));
  }

  Value given() {
    const bool present = e_.translate(argument(0), scope_).shape != Value::Shape::absent;
    return {.expr = present ? Expr::one : Expr::zero, .bare = true, .truth = true};
  }

  Value unit_of() { return like(number(0), Expr::one); }

  Value si() { return Value::plain(number(0).expr); }

  Value der() {
    const Value x = number(0);
    Value result =
        like(x, time_derivative(g_, x.expr, [&](int variable) { return g_.variable(model_.rate_of(variable)); }));
    result.unit = x.unit / UnitTerm{time_dimension};
    return result;
  }

  Value pre() {
    // The library may also use it in equations; see latest_event.hpp.
    if (!scope_.in_event && !e_.definition(scope_.instance).yaml.where.file->built_in) {
      fail("'pre' has a meaning only in the assignments of an event",
           "Keep the old value in a variable that an event assigns.");
    }
    const Value x = number(0);
    const auto [entry, fresh] = e_.previous_.try_emplace(x.expr, static_cast<int>(model_.previous.size()));
    if (fresh) model_.previous.push_back(x.expr);
    Value result = like(x, g_.leaf(Op::previous, entry->second));
    result.truth = x.truth && !scope_.in_event;
    return result;
  }

  Value delay() {
    const Scope continuous{scope_.instance, scope_.indices};
    const Value input = e_.number(argument(0), continuous);
    const Expr time = e_.duration(argument(1), continuous);
    const Value before = count() == 3 ? number(2) : Value::plain(Expr::zero);
    const Value result = e_.agree(input, before, origin());
    if (!g_.depends(time, reads::changing)) {
      if (model_.value_of(time) < 0) fail("a delay cannot be negative");
      if (model_.value_of(time) == 0 && model_.fix_value_of(time) == 0) return like(result, input.expr);
    }
    const int curve = static_cast<int>(model_.tables.size());
    model_.tables.emplace_back();
    model_.delays.push_back({input.expr, time, curve, origin()});
    const Expr then = g_.subtract(g_.leaf(Op::time), time);
    const Expr segment = e_.hold(g_.read_curve(Op::segment, curve, then), continuous, syntax_.where);
    return like(result,
                g_.make(Op::select, segment, g_.read_curve(Op::curve_value, curve, segment, then), before.expr));
  }

  Elaborator& e_;
  Graph& g_;
  FlatModel& model_;
  const Syntax& syntax_;
  const Scope& scope_;
  Op op_ = Op::constant;
};

bool Elaborator::is_function(std::string_view name) {
  return std::ranges::count(FunctionCall::all(), name, &FunctionCall::Function::name) > 0;
}

Value Elaborator::function(const Syntax& syntax, const Scope& scope) {
  return FunctionCall(*this, syntax, scope).result();
}

}  // namespace sensim
