#include "report/drawing/appearance.hpp"

#include <fmt/core.h>

#include "report/text.hpp"
#include "report/values.hpp"

namespace sensim::drawing {
namespace {

using Kind = Syntax::Kind;

constexpr std::string_view minus = "−";
// These limits trade detail for a compact drawing. The widths are in pixels.
constexpr std::size_t most_lines = 6;  // of values under a block
constexpr double widest_value = 165;
constexpr double widest_gain = 52;  // for the text inside a triangle
constexpr double widest_formula = 220;

std::string power_of(char variable, int exponent) {
  return exponent == 0 ? "" : exponent == 1 ? std::string(1, variable) : variable + superscript(exponent);
}

// In s, the first coefficient is that of the highest power. In z, it is that of the present sample, z⁰.
std::string polynomial(const std::vector<Syntax>& coefficients, char variable) {
  std::string sum;
  for (int i = 0; i < std::ssize(coefficients); ++i) {
    const Syntax& coefficient = coefficients[i];
    if (coefficient.kind == Kind::number && coefficient.value == 0) continue;
    const std::string power =
        power_of(variable, variable == 'z' ? -i : static_cast<int>(coefficients.size()) - 1 - i);
    std::string factor = printed(coefficient);
    const bool is_sum = coefficient.kind == Kind::binary && (coefficient.text == "+" || coefficient.text == "-");
    const bool negative = !is_sum && factor.starts_with(minus);
    if (negative) factor.erase(0, minus.size());
    if (is_sum || (coefficient.unit && !power.empty())) factor = fmt::format("({})", factor);
    if (!power.empty()) factor = factor == "1" ? "" : fmt::format("{} ", factor);
    sum += fmt::format("{}{}{}", sum.empty() ? (negative ? "−" : "") : negative ? " − " : " + ", factor, power);
  }
  return sum.empty() ? "0" : sum;
}

class AppearanceReader {
 public:
  AppearanceReader(Elaborator& elaborator, InstanceId block, bool with_values)
      : e_(elaborator),
        block_(block),
        instance_(elaborator.model.instances[block]),
        type_(*instance_.definition),
        with_values_(with_values) {}

  std::set<std::string> set_appearance(Part& part) {
    if (const Yaml* shape = key("shape")) part.shape = &find_shape(*shape);
    widest_ = part.shape->kind == Shape::Kind::triangle ? widest_gain : widest_formula;
    if (const Yaml* text = key("text")) {
      for (const Yaml& line : text->one_or_more()) part.text.push_back(substituted(line));
    }
    if (const Yaml* over = key("over")) part.over = substituted(*over);
    const bool is_blank = part.shape == &plain_box() && part.text.empty();
    if (is_blank) part.text = {part.over.empty() ? shortened(type_.name, formula_font_size, widest_formula) : "1"};
    if (part.shape->kind == Shape::Kind::sum || part.shape->kind == Shape::Kind::product) add_signs(part);
    if (with_values_) add_values(part);
    return in_formula_;
  }

 private:
  // Looks up a key in the block's `draw`, and then in its type's `symbol`.
  const Yaml* key(const std::string& name) const {
    for (const Yaml* symbol : {&instance_.block->draw, type_.yaml.find("symbol")}) {
      if (symbol == nullptr || symbol->kind == Yaml::Kind::empty) continue;
      if (symbol->kind == Yaml::Kind::scalar) {
        if (name == "shape") return symbol;
        continue;
      }
      if (const Yaml* found = symbol->find(name)) return found;
      // A block that has its own `shape` or `over` inherits only `show` from its type.
      if (name != "show" && (symbol->find("shape") != nullptr || symbol->find("over") != nullptr)) break;
    }
    return nullptr;
  }

  const Shape& find_shape(const Yaml& node) {
    std::string name = node.scalar();
    if (name.starts_with('$')) {
      const WrittenValue choice = written_value(e_, block_, member_named(name.substr(1), node));
      in_formula_.insert(name.substr(1));
      if (choice.value != nullptr) name = choice.value->text;
    }
    std::vector<std::string> known;
    for (const Shape& shape : shapes()) {
      if (shape.name == name) return shape;
      known.emplace_back(shape.name);
    }
    refuse(node.where, fmt::format("unknown symbol '{}'", name), suggest(name, known));
  }

  const Member& member_named(const std::string& name, const Yaml& user) const {
    const Member* member = type_.find(name);
    if (member != nullptr && (member->kind == Member::Kind::parameter || member->kind == Member::Kind::input)) {
      return *member;
    }
    refuse(user.where, fmt::format("'{}' has no parameter '{}'", type_.name, name),
           suggest(name, type_.member_names()));
  }

  // Substitutes a value for `$gain`, a polynomial for `$numerator(s)`, and a dollar sign for `$$`.
  std::string substituted(const Yaml& node) {
    std::string_view rest = node.scalar();
    std::string text;
    for (std::size_t mark = 0; (mark = rest.find('$')) != std::string_view::npos;) {
      text += rest.substr(0, mark);
      rest.remove_prefix(mark + 1);
      if (rest.starts_with('$')) {
        text += '$';
        rest.remove_prefix(1);
        continue;
      }
      const auto is_letter = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter > 127;
      };
      const std::string name(rest.begin(), std::ranges::find_if_not(rest, is_letter));
      rest.remove_prefix(name.size());
      const char variable = rest.starts_with("(s)") || rest.starts_with("(z)") ? rest[1] : '\0';
      if (variable != '\0') rest.remove_prefix(3);
      text +=
          name.empty() ? "$" : substitute_for(member_named(name, node), variable, !text.empty() || !rest.empty());
    }
    return shortened(text.append(rest), formula_font_size, 1.5 * widest_formula);
  }

  // The text for one `$name`. If the value is missing, hidden or too wide, it is the member's name, or K in a
  // triangle. `is_factor` says that other text adjoins it, so that it may need brackets.
  std::string substitute_for(const Member& member, char variable, bool is_factor) {
    const WrittenValue given = written_value(e_, block_, member);
    const bool is_expression = member.kind == Member::Kind::input || !member.choices.empty();
    std::string text = typeset(given.via);
    if (given.value != nullptr && variable != '\0') {
      text =
          polynomial(given.value->kind == Kind::list ? given.value->children : std::vector{*given.value}, variable);
    } else if (given.value != nullptr && (text.empty() || text_width(text, formula_font_size) > widest_)) {
      const bool needs_brackets = is_factor && (given.value->unit || given.value->kind == Kind::binary);
      text = needs_brackets ? "(" + printed(*given.value) + ")" : printed(*given.value);
    }
    const bool fits = is_expression || text_width(text, formula_font_size) <= widest_;
    if (text.empty() || !fits || !(with_values_ || is_expression || text == typeset(given.via))) {
      if (variable != '\0') return fmt::format("{}({})", member.name, variable);
      return widest_ == widest_gain ? "K" : member.name;
    }
    in_formula_.insert(member.name);
    if (given.value != nullptr) note_names(given, variable != '\0');
    return text;
  }

  // Lists the values of the parameters that a formula names, to be shown beneath the block.
  void note_names(const WrittenValue& given, bool is_polynomial) {
    if (!given.via.empty() && !is_polynomial) {
      named_values_.push_back(typeset(given.via) + " = " + printed(*given.value));
    }
    if (!is_polynomial) return;
    const auto visit = [&](const auto& self, const Syntax& syntax) -> void {
      for (const Syntax& child : syntax.children) self(self, child);
      const Member* named = syntax.kind == Kind::name ? e_.definition(instance_.parent).find(syntax.text) : nullptr;
      if (named == nullptr || named->kind != Member::Kind::parameter) return;
      const Syntax* value = written_value(e_, instance_.parent, *named).value;
      const std::string line = value == nullptr ? "" : typeset(named->name) + " = " + printed(*value);
      if (!line.empty() && std::ranges::count(named_values_, line) == 0) named_values_.push_back(line);
    };
    visit(visit, *given.value);
  }

  // The signs of a sum's or a product's inputs come from the block's first parameter.
  void add_signs(Part& part) {
    const std::vector<const Member*> parameters = type_.all(Member::Kind::parameter);
    const std::vector<int> inputs = part.with_role(Terminal::Role::input);
    if (parameters.empty()) return;
    const Value signs = e_.parameter(block_, *parameters[0]);
    if (signs.shape != Value::Shape::list || signs.items->size() != inputs.size()) return;
    const bool is_sum = part.shape->kind == Shape::Kind::sum;
    bool are_plain = true;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      const double sign = e_.model.value_of((*signs.items)[i].expr);
      part.terminals[inputs[i]].sign = is_sum ? (sign < 0 ? "−" : "+") : (sign < 0 ? "÷" : "×");
      are_plain = are_plain && std::abs(sign) == 1;
    }
    if (are_plain) in_formula_.insert(parameters[0]->name);
  }

  // Only constants are listed under a block, since an input that is given a signal is shown by its wire.
  bool is_constant(const Syntax& syntax) const {
    const Member* named = syntax.kind == Kind::name ? e_.definition(instance_.parent).find(syntax.text) : nullptr;
    if (named != nullptr && named->kind != Member::Kind::parameter) return false;
    return std::ranges::all_of(syntax.children, [&](const Syntax& child) { return is_constant(child); });
  }

  std::vector<const Member*> shown_members() const {
    std::vector<const Member*> members;
    if (const Yaml* show = key("show")) {
      for (const Yaml& name : show->one_or_more()) members.push_back(&member_named(name.scalar(), name));
      return members;
    }
    for (const Member& member : type_.members) {
      if (instance_.block->find_argument(member.name) != nullptr || e_.setting_for({block_, &member}) != nullptr) {
        members.push_back(&member);
      }
    }
    return members;
  }

  void add_values(Part& part) const {
    std::vector<std::string> values = named_values_;
    for (const Member* member : shown_members()) {
      const WrittenValue given = written_value(e_, block_, *member);
      if (given.value == nullptr || in_formula_.contains(member->name) || !is_constant(*given.value)) continue;
      std::string words = typeset(member->name);
      std::ranges::replace(words, '_', ' ');
      if (!given.via.empty() && given.via != member->name) words += " = " + typeset(given.via);
      values.push_back(words + " = " + printed(*given.value));
    }
    for (const std::string& value : values) {
      const std::vector<std::string> lines = wrapped(value, small_font_size, widest_value, 2);
      part.values.insert(part.values.end(), lines.begin(), lines.end());
    }
    if (part.values.size() > most_lines) {
      part.values.resize(most_lines);
      part.values.back() = "…";
    }
  }

  Elaborator& e_;
  InstanceId block_;
  Instance instance_;
  const Definition& type_;
  bool with_values_;
  double widest_ = widest_formula;
  std::set<std::string> in_formula_;
  std::vector<std::string> named_values_;
};

}  // namespace

std::set<std::string> set_appearance(Part& part, Elaborator& elaborator, InstanceId block, bool with_values) {
  return AppearanceReader(elaborator, block, with_values).set_appearance(part);
}

}  // namespace sensim::drawing
