#include "report/page/mathml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "report/text.hpp"

namespace sensim::page {
namespace {

using Kind = Syntax::Kind;

// Operator precedence, from the loosest to the tightest.
enum class Precedence : std::uint8_t {
  choice,
  either,
  both,
  negation,
  relation,
  sum,
  product,
  fraction,
  power,
  atom
};

// A typeset expression with the precedence of its outermost operator. Brackets stretch only around one that is
// tall.
struct Formula {
  Html html;
  Precedence precedence = Precedence::atom;
  bool is_tall = false;
};

struct Operator {
  const char* sign;
  Precedence precedence;
};

const std::map<std::string, Operator> operators{
    {"or", {"∨", Precedence::either}},   {"and", {"∧", Precedence::both}},    {"<", {"<", Precedence::relation}},
    {"<=", {"≤", Precedence::relation}}, {">", {">", Precedence::relation}},  {">=", {"≥", Precedence::relation}},
    {"==", {"=", Precedence::relation}}, {"!=", {"≠", Precedence::relation}}, {"+", {"+", Precedence::sum}},
    {"-", {"−", Precedence::sum}},       {"*", {"·", Precedence::product}},
};

Html row(const Html& content) { return element("mrow", content); }
Html sign(const char* text) { return element("mo", text); }
Html upright(const std::string& text) { return element(R"(mi mathvariant="normal")", text); }
Html words(const std::string& text) { return element("mtext", text); }
Html thin_space() { return element(R"(mspace width="0.2em")", {}); }

Formula fenced(const Formula& inner, const char* open = "(", const char* close = ")") {
  const char* tag = inner.is_tall ? R"(mo lspace="0" rspace="0")" : R"(mo lspace="0" rspace="0" stretchy="false")";
  return {row(element(tag, open) + inner.html + element(tag, close)), Precedence::atom, inner.is_tall};
}

// Brackets a formula whose precedence is lower than the one given.
Formula at_least(Precedence precedence, const Formula& formula) {
  return formula.precedence < precedence ? fenced(formula) : formula;
}
Precedence tighter(Precedence precedence) { return static_cast<Precedence>(static_cast<int>(precedence) + 1); }

// Trailing digits become a subscript, as in `p1`. A name of several letters is in italics like a single letter,
// which sets it apart from functions and units.
Html identifier(const std::string& name) {
  const std::size_t stem = name.find_last_not_of("0123456789") + 1;
  if (stem > 0 && stem < name.size()) {
    return element("msub", identifier(name.substr(0, stem)) + element("mn", name.substr(stem)));
  }
  if (name.size() == 1 || typeset(name) != name) return element("mi", typeset(name));
  return element(R"(mi style="font-style:italic")", name);
}

bool is_binary(const Syntax& syntax, std::string_view sign) {
  return syntax.kind == Kind::binary && syntax.text == sign;
}
bool is_sum(const Syntax& syntax) { return is_binary(syntax, "+") || is_binary(syntax, "-"); }

class Typesetter {
 public:
  explicit Typesetter(const Definition& scope) : scope_(scope) {}

  Formula set(const Syntax& syntax) const {
    const std::vector<Syntax>& children = syntax.children;
    switch (syntax.kind) {
      case Kind::number: return number(syntax);
      case Kind::name: return {identifier(syntax.text)};
      case Kind::member: return {element("msub", identifier(syntax.text) + set(children[0]).html)};
      case Kind::call: return call(syntax);
      case Kind::list: return fenced(listed(children, 0), "[", "]");
      case Kind::unary: return unary(syntax);
      case Kind::binary: return binary(syntax);
      case Kind::conditional: return cases(syntax);
      case Kind::series: break;
    }
    const Formula item = set(children[0]);
    return {row(item.html + sign(":") + range({syntax.text, children[1], children[2]})), Precedence::choice,
            item.is_tall};
  }

  Html range(const RangeSyntax& over) const {
    return identifier(over.name) + sign("=") + set(over.first).html + sign(",") + element("mi", "…") + sign(",") +
           set(over.last).html;
  }

  // One side of an equation, in pieces between which a line may break.
  std::vector<Html> pieces_of(const Syntax& side) const {
    constexpr std::size_t longest_numerator = 90;  // in bytes as written; a fraction cannot break across lines
    std::vector<Html> pieces;
    if (is_sum(side) || is_binary(side, "*")) {
      split(side, is_sum(side) ? Precedence::sum : Precedence::product, pieces);
    } else if (is_binary(side, "/") && is_sum(side.children[0]) &&
               side.children[0].where.length > longest_numerator) {
      const char* bracket = R"(mo stretchy="false")";
      split(side.children[0], Precedence::sum, pieces);
      pieces.front() = element(bracket, "(") + pieces.front();
      pieces.back() += element(bracket, ")");
      pieces.push_back(element(R"(mo form="infix")", "/") +
                       at_least(Precedence::power, set(side.children[1])).html);
    } else {
      const Formula whole = set(side);
      pieces.push_back((whole.precedence > Precedence::choice ? at_least(Precedence::sum, whole) : whole).html);
    }
    return pieces;
  }

 private:
  // Appends the terms of a sum or the factors of a product, each with the operator before it.
  void split(const Syntax& syntax, Precedence level, std::vector<Html>& pieces) const {
    const auto found = syntax.kind == Kind::binary ? operators.find(syntax.text) : operators.end();
    if (found == operators.end() || found->second.precedence != level) {
      pieces.push_back(at_least(level, set(syntax)).html);
      return;
    }
    split(syntax.children[0], level, pieces);
    pieces.push_back(element(R"(mo form="infix")", found->second.sign) + right_operand(syntax, level).html);
  }

  static Formula number(const Syntax& syntax) {
    const std::string digits = fmt::format("{:.12g}", std::abs(syntax.value));
    const std::size_t mark = digits.find('e');
    Formula formula{element("mn", digits.substr(0, mark))};
    if (mark != std::string::npos) {
      const Html power = element(
          "msup", element("mn", "10") + element("mn", typeset(std::to_string(std::stoi(digits.substr(mark + 1))))));
      formula = {digits.starts_with("1e") ? power : formula.html + sign("×") + power, Precedence::product};
    }
    if (syntax.unit) {
      formula = {formula.html + thin_space() + upright(typeset_unit(syntax.unit->text)), Precedence::product};
    }
    if (syntax.value < 0) formula = {sign("−") + formula.html, Precedence::sum};
    return {row(formula.html), formula.precedence};
  }

  Formula listed(const std::vector<Syntax>& items, std::size_t first) const {
    Formula all;
    for (std::size_t i = first; i < items.size(); ++i) {
      const Formula item = set(items[i]);
      all.html += i == first ? item.html : sign(",") + item.html;
      all.is_tall = all.is_tall || item.is_tall;
    }
    return {row(all.html), Precedence::choice, all.is_tall};
  }

  Formula unary(const Syntax& syntax) const {
    const bool negates = syntax.text == "-";
    const Formula operand = at_least(negates ? Precedence::product : Precedence::power, set(syntax.children[0]));
    return {row(sign(negates ? "−" : "¬") + operand.html), negates ? Precedence::sum : Precedence::negation,
            operand.is_tall};
  }

  Formula right_operand(const Syntax& syntax, Precedence level) const {
    return at_least(syntax.text == "*" ? level : tighter(level), set(syntax.children[1]));
  }

  // `a/b/c` is set as one fraction, with b·c as its denominator.
  Formula fraction(const Syntax& syntax) const {
    const Syntax* above = syntax.children.data();
    Formula below = set(syntax.children[1]);
    for (; is_binary(*above, "/"); above = above->children.data()) {
      const Html factor = at_least(Precedence::product, set(above->children[1])).html;
      below = {row(factor + sign("·") + at_least(Precedence::product, below).html), Precedence::product};
    }
    return {element("mfrac", set(*above).html + below.html), Precedence::fraction, true};
  }

  Formula binary(const Syntax& syntax) const {
    if (syntax.text == "/") return fraction(syntax);
    const Formula left = set(syntax.children[0]);
    if (syntax.text == "^") {
      const Formula base = at_least(Precedence::atom, left);
      return {element("msup", base.html + set(syntax.children[1]).html), Precedence::power, base.is_tall};
    }
    const Operator& with = operators.at(syntax.text);
    const Formula right = right_operand(syntax, with.precedence);
    const Precedence level = with.precedence == Precedence::relation ? Precedence::sum : with.precedence;
    return {row(at_least(level, left).html + sign(with.sign) + right.html), with.precedence,
            left.is_tall || right.is_tall};
  }

  Formula cases(const Syntax& syntax) const {
    const auto line = [](const Html& value, const Html& condition) {
      return element("mtr", element("mtd", value) + element("mtd", condition));
    };
    Html lines;
    const Syntax* rest = &syntax;
    for (; rest->kind == Kind::conditional; rest = &rest->children[2]) {
      lines += line(set(rest->children[1]).html, words("if\u00A0") + set(rest->children[0]).html);
    }
    lines += line(set(*rest).html, words("otherwise"));
    return {row(sign("{") + element("mtable", lines)), Precedence::choice, true};
  }

  static bool is_call_of(const Syntax& syntax, std::string_view name) {
    return syntax.kind == Kind::call && syntax.children.size() == 2 && syntax.children[0].kind == Kind::name &&
           syntax.children[0].text == name;
  }

  Formula derivative(const Syntax& syntax) const {
    int order = 0;
    const Syntax* of = &syntax;
    for (; is_call_of(*of, "der"); of = &of->children[1]) ++order;
    const auto raised = [&](const Html& base) {
      return order == 1 ? base : element("msup", base + element("mn", std::to_string(order)));
    };
    const Html above = raised(upright("d")) + thin_space() + at_least(Precedence::atom, set(*of)).html;
    return {element("mfrac", row(above) + row(upright("d") + raised(identifier("t")))), Precedence::fraction, true};
  }

  Formula series(const char* symbol, const Syntax& over) const {
    const Html from = row(identifier(over.text) + sign("=") + set(over.children[1]).html);
    const Html limits = element("munderover", sign(symbol) + from + set(over.children[2]).html);
    return {row(limits + at_least(Precedence::product, set(over.children[0])).html), Precedence::sum, true};
  }

  Formula call(const Syntax& syntax) const {
    const Syntax& head = syntax.children[0];
    // The arguments are typeset only on demand and once, or nested calls would take exponential time.
    const auto arguments = [&] { return listed(syntax.children, 1); };
    const Member* member = head.kind == Kind::name ? scope_.find(head.text) : nullptr;
    const bool is_list =
        member != nullptr && member->kind == Member::Kind::parameter && syntax.children.size() == 2;
    if (head.kind != Kind::name || is_list || (member != nullptr && member->count)) {
      return {element("msub", set(head).html + arguments().html)};
    }
    if (is_call_of(syntax, "der")) return derivative(syntax);
    // `noevent` only affects event location, and is not part of the mathematics.
    if (is_call_of(syntax, "noevent")) return set(syntax.children[1]);
    if (is_call_of(syntax, "sqrt")) return {element("msqrt", arguments().html), Precedence::power, true};
    if (is_call_of(syntax, "abs")) return fenced(arguments(), "|", "|");
    if (is_call_of(syntax, "floor")) return fenced(arguments(), "⌊", "⌋");
    if (is_call_of(syntax, "ceil")) return fenced(arguments(), "⌈", "⌉");
    if ((is_call_of(syntax, "sum") || is_call_of(syntax, "product")) && syntax.children[1].kind == Kind::series) {
      return series(head.text == "sum" ? "∑" : "∏", syntax.children[1]);
    }
    const Html name = head.text == "log10" ? element("msub", upright("log") + element("mn", "10"))
                                           : upright(head.text == "log" ? "ln" : head.text);
    const Formula bracketed = fenced(arguments());
    return {row(name + bracketed.html), Precedence::power, bracketed.is_tall};
  }

  const Definition& scope_;
};

Html in_line(const Html& content) { return element("math", content); }

}  // namespace

Html math(const Syntax& expression, const Definition& scope) {
  return in_line(Typesetter(scope).set(expression).html);
}

Html math(const Repeated<EquationSyntax>& equation, const Definition& scope, const char* relation) {
  const Typesetter typesetter(scope);
  std::vector<Html> pieces = typesetter.pieces_of(equation.item.left);
  const std::vector<Html> right = typesetter.pieces_of(equation.item.right);
  pieces.back() += element(R"(mo form="infix")", relation) + right[0];
  pieces.insert(pieces.end(), right.begin() + 1, right.end());
  Html all;
  for (const Html& piece : pieces) all += in_line(piece) + Html::trusted("<wbr>");
  return all + math_ranges(equation.ranges, scope);
}

Html math_name(const std::string& name) { return in_line(identifier(name)); }

Html math_ranges(const std::vector<RangeSyntax>& ranges, const Definition& scope) {
  Html all;
  for (const RangeSyntax& over : ranges) all += Html(",\u2003for ") + in_line(Typesetter(scope).range(over));
  return all;
}

}  // namespace sensim::page
