#include "core/language/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/base/pressure_reference.hpp"
#include "core/base/typography.hpp"

namespace sensim {
namespace {

using Kind = Syntax::Kind;

// These two bound the recursion of the parser and of the passes that walk its tree; see docs/limits.md.
constexpr int deepest_expression = 200;
constexpr int deepest_tree = 2000;
constexpr std::size_t longest_number = 100;  // how far a number is searched for the `..` of a range
constexpr std::string_view typographic_minus = "\u2212";
constexpr std::string_view root_sign = "√";
// Within a unit, `sqrt` takes only this. In `2 m*sqrt(h)` it is the function, and `h` is a name.
constexpr std::string_view root_hertz = "sqrt(Hz)";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_keyword(std::string_view word) {
  constexpr std::array<std::string_view, 7> keywords{"if", "then", "else", "and", "or", "not", "for"};
  return std::ranges::find(keywords, word) != keywords.end();
}

// Returns the length in bytes of the name that starts the text. Letters of any script are allowed.
std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  for (; length < text.size(); ++length) {
    const auto c = static_cast<unsigned char>(text[length]);
    const std::string_view rest = text.substr(length);
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    if (c < 0x80 ? !is_letter && (length == 0 || !is_digit(text[length]))
                 : space_length(rest) + sign_length(rest) > 0) {
      break;
    }
  }
  return length;
}

class Parser {
 public:
  explicit Parser(const Yaml& node) : locations_(node), text_(node.scalar()) {}

  Syntax expression() {
    if (++nesting_ > deepest_expression) too_deep(deepest_expression);
    Syntax result = chain({"or"}, &Parser::conjunction);
    --nesting_;
    return result;
  }

  EquationSyntax equation() {
    Syntax left = expression();
    if (!take("=")) fail("'=' is expected here", "An equation is written left = right.");
    return {std::move(left), expression(), locations_.part(0, text_.size())};
  }

  WireSyntax wire() {
    WireSyntax wire{{path()}, {}};
    do {
      const std::size_t start = next();
      const bool physical = take("--");
      if (!physical && !take("->")) {
        fail("'->' or '--' is expected here", "'->' carries a signal, and '--' joins physical ports.");
      }
      wire.links.push_back({physical, since(start)});
      wire.ends.push_back(path());
    } while (next() < text_.size());
    return wire;
  }

  RangeSyntax range() {
    const std::string advice = "A repetition is written for i in 1..n.";
    if (!take("for")) fail("'for' is expected here", advice + " A text that holds ': ' needs quotes.");
    std::string name = word();
    if (!take("in")) fail("'in' is expected here", advice);
    Syntax first = sum();
    if (!take("..")) fail("'..' is expected here", advice);
    return {std::move(name), std::move(first), sum()};
  }

  template <class Result>
  Result whole(Result (Parser::*rule)()) {
    Result result = (this->*rule)();
    if (next() == text_.size()) return result;
    if (text_[at_] == ',' && at_ > 0 && is_digit(text_[at_ - 1])) {
      fail("a comma is not expected here", decimal_advice);
    }
    if (text_[at_] == '=') fail("'=' is not expected here", "To compare two values, write '=='.");
    fail(fmt::format("'{}' is not expected here", text_.substr(at_, std::max<std::size_t>(word_length(rest()), 1))),
         "Look for a missing operator, such as '*', or a bracket too many.");
  }

 private:
  static constexpr const char* decimal_advice = "Write decimals with a point.";

  std::string_view rest() const { return text_.substr(at_); }

  std::size_t next() {
    while (const std::size_t length = space_length(rest())) at_ += length;
    return at_;
  }

  bool take(std::string_view token) {
    const std::size_t before = at_;
    next();
    if (token == "-" && rest().starts_with(typographic_minus)) token = typographic_minus;
    if (rest().starts_with(token) && (word_length(token) == 0 || word_length(rest()) == token.size())) {
      at_ += token.size();
      return true;
    }
    at_ = before;
    return false;
  }

  void expect(std::string_view token, const std::string& advice) {
    if (!take(token)) fail(fmt::format("'{}' is expected here", token), advice);
  }

  Location since(std::size_t start) const { return locations_.part(start, at_ - start); }

  [[noreturn]] void fail(std::string message, std::string advice) {
    next();
    if (const std::size_t sign = sign_length(rest())) {
      refuse(locations_.part(at_, sign), fmt::format("'{}' is not expected here", rest().substr(0, sign)),
             sign_advice(rest()));
    }
    refuse(locations_.part(at_, 1), std::move(message), std::move(advice));
  }

  [[noreturn]] void too_deep(int limit) {
    fail(fmt::format("the expression is more than {} levels deep, which is the limit", limit),
         "Give parts of it names of their own.");
  }

  template <class... Children>
  Syntax make(Kind kind, std::size_t start, std::string_view text, Children&&... children) {
    Syntax made{kind, since(start), std::string(text)};
    (adopt(made, std::forward<Children>(children)), ...);
    return made;
  }

  void adopt(Syntax& parent, Syntax child) {
    parent.depth = std::max(parent.depth, child.depth + 1);
    if (parent.depth > deepest_tree) too_deep(deepest_tree);
    parent.children.push_back(std::move(child));
  }

  std::string word() {
    next();
    const std::string_view found = rest().substr(0, word_length(rest()));
    if (found.empty() || is_keyword(found)) {
      fail(at_ == text_.size() ? "the text ends too early" : "a name or a number is expected here",
           at_ == text_.size() ? "Within [...] or {...}, a text that holds a comma needs quotes." : "");
    }
    at_ += found.size();
    return std::string(found);
  }

  const std::string_view* take_any(std::initializer_list<std::string_view> tokens) {
    const auto* found = std::ranges::find_if(tokens, [&](std::string_view token) { return take(token); });
    return found == tokens.end() ? nullptr : found;
  }

  Syntax chain(std::initializer_list<std::string_view> operators, Syntax (Parser::*operand)()) {
    const std::size_t start = next();
    Syntax left = (this->*operand)();
    while (const std::string_view* found = take_any(operators)) {
      Syntax right = (this->*operand)();
      left = make(Kind::binary, start, *found, std::move(left), std::move(right));
    }
    return left;
  }

  Syntax prefixed(std::size_t start, std::string_view sign, Syntax (Parser::*operand)()) {
    if (++nesting_ > deepest_expression) too_deep(deepest_expression);
    Syntax inner = (this->*operand)();
    --nesting_;
    if (sign.empty()) return inner;
    if (sign != "-" || inner.kind != Kind::number) return make(Kind::unary, start, sign, std::move(inner));
    // The sign belongs to the number, so that -5 degC is 268.15 K.
    inner.value = -inner.value;
    inner.where = since(start);
    return inner;
  }

  Syntax conjunction() { return chain({"and"}, &Parser::negation); }

  Syntax negation() {
    const std::size_t start = next();
    return take("not") ? prefixed(start, "not", &Parser::negation) : comparison();
  }

  Syntax comparison() {
    const std::initializer_list<std::string_view> relations{"<=", ">=", "==", "!=", "<", ">"};
    const std::size_t start = next();
    Syntax left = sum();
    const std::string_view* relation = take_any(relations);
    if (relation == nullptr) return left;
    Syntax right = sum();
    if (take_any(relations) != nullptr) refuse(since(start), "comparisons do not chain", "Write a < b and b < c.");
    return make(Kind::binary, start, *relation, std::move(left), std::move(right));
  }

  Syntax sum() { return chain({"+", "-"}, &Parser::product); }
  Syntax product() { return chain({"*", "/"}, &Parser::signed_power); }

  Syntax signed_power() {
    const std::size_t start = next();
    if (take("-")) return prefixed(start, "-", &Parser::signed_power);
    if (take("+")) return prefixed(start, "", &Parser::signed_power);
    Syntax base = primary();
    if (take("**")) refuse(since(at_ - 2), "'**' is not an operator", "Write a power as x^2.");
    if (!take("^")) return base;
    Syntax exponent = prefixed(start, "", &Parser::signed_power);
    return make(Kind::binary, start, "^", std::move(base), std::move(exponent));
  }

  Syntax primary() {
    const std::size_t start = next();
    if (take("(")) {
      Syntax inner = expression();
      close(")");
      return inner;
    }
    if (take("[")) return items(make(Kind::list, start, ""), start, "]");
    if (take("if")) {
      const std::string advice = "A choice is written if c then a else b.";
      Syntax condition = expression();
      expect("then", advice);
      Syntax chosen = expression();
      expect("else", advice);
      Syntax other = expression();
      return make(Kind::conditional, start, "", std::move(condition), std::move(chosen), std::move(other));
    }
    const std::string_view ahead = rest().substr(rest().starts_with('.') ? 1 : 0);
    return !ahead.empty() && is_digit(ahead[0]) ? number() : path();
  }

  void close(std::string_view bracket) {
    expect(bracket, next() == text_.size()
                        ? "Close the bracket. Within [...], a text that holds a comma needs quotes."
                        : "Look for a missing operator, such as '*'.");
  }

  Syntax items(Syntax parent, std::size_t start, std::string_view bracket) {
    if (!take(bracket)) {
      do {
        const std::size_t from = next();
        Syntax item = expression();
        if (next(); rest().substr(0, word_length(rest())) == "for") {
          RangeSyntax over = range();
          item = make(Kind::series, from, over.name, std::move(item), std::move(over.first), std::move(over.last));
        }
        adopt(parent, std::move(item));
      } while (take(","));
      close(bracket);
    }
    parent.where = since(start);
    return parent;
  }

  Syntax path() {
    const std::size_t start = next();
    const std::string first = word();
    Syntax result = make(Kind::name, start, first);
    while (true) {
      if (take("(")) {
        result = items(make(Kind::call, start, "", std::move(result)), start, ")");
      } else if (rest().starts_with('.') && !rest().starts_with("..")) {
        ++at_;
        const std::string name = word();
        result = make(Kind::member, start, name, std::move(result));
      } else {
        return result;
      }
    }
  }

  Syntax number() {
    const std::size_t start = at_;
    Syntax made{Kind::number};
    const std::string_view written = rest().substr(0, rest().substr(0, longest_number).find(".."));
    const std::size_t minus = written.find(typographic_minus);  // it may stand in the exponent
    const std::string digits = with_plain_minus(written);
    const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), made.value);
    if (fault != std::errc{}) fail("this number is too large or too small", "Numbers reach from 1e-308 to 1e308.");
    const std::size_t length = end - digits.data();
    at_ += length + (minus < length ? typographic_minus.size() - 1 : 0);
    unit(made);
    made.where = since(start);
    return made;
  }

  // The length of a bracket in a unit, or zero if it is not one. It holds no further brackets but those of roots.
  static std::size_t bracket_length(std::string_view text) {
    for (std::size_t at = 1; at < text.size() && text[at] != '('; ++at) {
      if (text[at] == ')') return at + 1;
      if (text.substr(at).starts_with(root_hertz)) at += root_hertz.size() - 1;
      if (text.substr(at).starts_with("√(")) at = std::min(text.find(')', at), text.size());
    }
    return 0;
  }

  // The length of one factor of a unit, such as `s^2`, `√Hz` or `(m*s)`, at the start of `text`.
  static std::size_t factor_length(std::string_view text) {
    const std::size_t root = text.starts_with(root_sign) ? root_sign.size() : 0;
    std::size_t length = root + word_length(text.substr(root));
    if (text.starts_with('%')) length = 1;
    if (text.starts_with(root_hertz)) length = root_hertz.size();
    if (text.substr(root).starts_with('(')) length = root + bracket_length(text.substr(root));
    if (length == 0 || !text.substr(length).starts_with('^')) return length;
    const std::size_t sign = text.substr(length + 1).starts_with('-') ? 1 : 0;
    const std::size_t end = std::min(text.find_first_not_of("0123456789.", length + 1 + sign), text.size());
    return end > length + 1 + sign ? end : length;
  }

  void unit(Syntax& number) {
    const std::size_t before = at_;
    const std::size_t start = next();
    if (rest().starts_with('(')) {
      int open = 0;
      do {
        open += text_[at_] == '(' ? 1 : (text_[at_] == ')' ? -1 : 0);
      } while (++at_ < text_.size() && open > 0);
      if (!find_unit(text_.substr(start, at_ - start))) {
        refuse(since(start), "a bracket straight after a number holds its unit, and this is none",
               pressure_reference_advice(text_.substr(start, at_ - start))
                   .value_or("To multiply, write '*' before the bracket."));
      }
    } else {
      std::size_t length = factor_length(rest());
      for (const std::string_view spaced : {"mm Hg", "cm H2O", "mm H2O"}) {
        if (rest().starts_with(spaced)) length = spaced.size();
      }
      if (rest().starts_with("1/") && start > before) length = 1;
      if (length == 0 || is_keyword(rest().substr(0, length))) {
        at_ = before;
        return;
      }
      at_ += length;
      if (!find_unit(text_.substr(start, length))) refuse_unit(start);
      later_factors(number);
      if (text_.substr(start, at_ - start) == "1") refuse_unit(start);
      refuse_pressure_reference(start);
    }
    number.unit = std::make_shared<Unit>(parse_unit(text_.substr(start, at_ - start), since(start)));
  }

  [[noreturn]] void refuse_unit(std::size_t start) {
    const std::string_view word = text_.substr(start, at_ - start);
    refuse(since(start), fmt::format("'{}' is not a unit", word),
           pressure_reference_advice(word).value_or(suggest_unit(word) +
                                                    " To multiply by a name, write '*' before it."));
  }

  // Refuses a mark that stands apart from the unit before it, as in `bar(g)` or `psi abs`.
  void refuse_pressure_reference(std::size_t start) {
    const std::size_t end = at_;
    next();
    const std::size_t mark = rest().starts_with('(') ? bracket_length(rest()) : word_length(rest());
    at_ += mark;
    if (mark > 0 && pressure_reference_advice(text_.substr(start, at_ - start))) refuse_unit(start);
    at_ = end;
  }

  void later_factors(Syntax& number) {
    while (rest().starts_with('*') || rest().starts_with('/')) {
      const std::string_view factor = rest().substr(1, factor_length(rest().substr(1)));
      const bool called =
          rest().substr(1 + factor.size()).starts_with('(') || rest().substr(1 + factor.size()).starts_with('.');
      if (factor.empty() || called || factor.find(' ') != std::string_view::npos || !find_unit(factor)) return;
      for (std::size_t i = 0; i < factor.size(); ++i) {
        const std::size_t length = word_length(factor.substr(i));
        if (length > 0) number.later_units.emplace_back(factor.substr(i, length));
        i += factor.substr(i).starts_with(root_sign) ? root_sign.size() - 1 : length;
      }
      at_ += 1 + factor.size();
    }
  }

  ScalarLocations locations_;
  std::string_view text_;
  std::size_t at_ = 0;
  int nesting_ = 0;
};

// In `[1,5, 2]` the writer may have meant one and a half.
void refuse_decimal_commas(const Yaml& list) {
  const Yaml* tight = nullptr;
  bool spaced = false;
  for (std::size_t i = 1; i < list.items.size(); ++i) {
    const Yaml& before = list.items[i - 1];
    const Yaml& item = list.items[i];
    if (before.text.empty() || item.text.empty()) continue;
    if (item.where.offset != before.where.offset + before.text.size() + 1) {
      spaced = true;
    } else if (is_digit(item.text[0]) && before.text.find_first_not_of("+-0123456789") == std::string::npos) {
      tight = &item;
    }
  }
  if (tight != nullptr && spaced) {
    refuse(tight->where, "the comma before this could be a decimal comma",
           "Write decimals with a point, and a space after every comma of the list.");
  }
}

}  // namespace

Syntax parse_expression(const Yaml& node) {
  Syntax list{Kind::list, node.where};
  if (node.is_list()) {
    refuse_decimal_commas(node);
    for (const Yaml& item : node.items) list.children.push_back(parse_expression(item));
    return list;
  }
  if (node.scalar().empty() || node.text.find_first_not_of("+-") != std::string::npos) {
    return Parser(node).whole(&Parser::expression);
  }
  for (const char sign : node.text) {
    list.children.push_back({Kind::number, node.where, {}, {}, sign == '+' ? 1.0 : -1.0});
  }
  return list;
}

EquationSyntax parse_equation(const Yaml& node) { return Parser(node).whole(&Parser::equation); }
WireSyntax parse_wire(const Yaml& node) { return Parser(node).whole(&Parser::wire); }
RangeSyntax parse_range(const Yaml& node) { return Parser(node).whole(&Parser::range); }

void require_name(const Yaml& key) {
  if (is_keyword(key.text)) {
    refuse(key.where, fmt::format("'{}' is a word of the language", key.text), "Choose another name.");
  }
  if (key.text.empty() || word_length(key.text) != key.text.size()) {
    refuse(key.where, fmt::format("'{}' cannot be a name", key.text),
           "A name starts with a letter and goes on with letters, digits and '_'.");
  }
}

}  // namespace sensim
