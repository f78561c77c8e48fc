#include "report/drawing/read.hpp"

#include <fmt/core.h>

#include "report/drawing/blocks.hpp"
#include "report/text.hpp"
#include "report/values.hpp"

namespace sensim::drawing {
namespace {

using Role = Terminal::Role;
using Use = Blocks::Use;
using Node = Wiring::Node;

// These limit a box of equations, trading completeness for a compact drawing. The width is in pixels.
constexpr std::size_t most_equation_lines = 16;
constexpr double widest_equation = 380;

void add_lines(const std::string& formula, std::string indent, std::vector<std::string>& lines) {
  const std::string hanging = indent + "\u2003\u2003";
  for (const std::string& line : wrapped(formula, formula_font_size, widest_equation, most_equation_lines)) {
    lines.push_back(indent + line);
    indent = hanging;
  }
}

void cut_short(std::vector<std::string>& lines) {
  if (lines.size() > most_equation_lines) {
    lines[most_equation_lines - 1] = fmt::format("and {} more lines", lines.size() - most_equation_lines + 1);
    lines.resize(most_equation_lines);
  }
  for (std::string& line : lines) line = shortened(line, formula_font_size, 2 * widest_equation);
}

bool contains(const Location& outer, const Location& inner) {
  return outer.file && outer.file == inner.file && outer.offset <= inner.offset &&
         inner.offset < outer.offset + outer.length;
}

bool contains(const Yaml& node, const Location& where) {
  const auto holds = [&](const Yaml& child) { return contains(child, where); };
  return contains(node.where, where) || std::ranges::any_of(node.keys, holds) ||
         std::ranges::any_of(node.items, holds);
}

class Reader {
 public:
  Reader(SharedState& shared, InstanceId level, int depth, bool is_framed)
      : shared_(shared),
        e_(shared.elaborator),
        level_(level),
        definition_(e_.definition(level)),
        depth_(depth),
        is_framed_(is_framed),
        wiring_(shared.budget),
        blocks_(shared, level, wiring_) {}

  // If this level is an open subsystem, `outer` is the part that contains it.
  Schematic read(const Part* outer = nullptr) && {
    for (const Member& member : definition_.members) add_boundary(member);
    if (outer != nullptr) add_taps(*outer);
    for (const Repeated<WireSyntax>& wire : definition_.connections) {
      recording_faults([&] { e_.for_each(wire.ranges, {level_}, [&](const Scope& at) { add_wire(wire, at); }); });
    }
    for (const auto& [part, block] : std::map(blocks_.all())) add_arguments(part, block);
    for (const Member* output : definition_.all(Member::Kind::output)) add_source_of(*output);
    add_equations();
    mark_faults();
    for (const auto& [part, block] : blocks_.all()) {
      if (depth_ > 0 && can_open(block)) open(part, block);
    }
    for (Part& part : wiring_.parts) cut_short(part.text);
    Schematic schematic = std::move(wiring_).finish();
    schematic.is_framed = is_framed_;
    return schematic;
  }

 private:
  // Runs `action`, and records an `InputError` as a fault of the drawing so that reading can carry on.
  template <class Action>
  void recording_faults(const Action& action) {
    try {
      action();
    } catch (const InputError& error) {
      shared_.fault_number(error.diagnostic());
    }
  }

  std::vector<int> elements_of(const Member& member) {
    std::vector<int> elements;
    recording_faults([&] { elements = member.count ? e_.elements(level_, member) : std::vector{0}; });
    return elements;
  }

  static std::string signal_name(const Member& member, int element) {
    return element == 0 ? member.name : member.name + std::to_string(element);
  }

  Node add_boundary(const std::string& name, const std::string& unit, Role role) {
    const std::string title = is_framed_ ? "" : with_bracketed_unit(name, unit);
    const int part = wiring_.add_part({.name = name, .kind = Part::Kind::boundary, .title = title});
    return wiring_.terminal(part, {.role = role, .is_needed = true, .wire_label = is_framed_ ? name : ""});
  }

  void add_boundary(const Member& member) {
    if (member.kind == Member::Kind::port) {
      ports_[member.name] = add_boundary(member.name, "", Role::port);
      wiring_.set_domain(ports_[member.name], member.type);
    }
    if (member.kind != Member::Kind::input && member.kind != Member::Kind::output) return;
    for (const int element : elements_of(member)) {
      const std::string name = signal_name(member, element);
      const Node node = add_boundary(name, member.unit ? member.unit->text : "",
                                     member.kind == Member::Kind::input ? Role::output : Role::input);
      declared_[static_cast<int>(wiring_.parts.size()) - 1] = &member;
      // An output may have the name of the block or the variable that it shows.
      if (member.kind == Member::Kind::output && member.value) outputs_[name] = node;
      if (definition_.find(member.name) == &member || !member.value) wiring_.join(wiring_.named_signal(name), node);
    }
  }

  // An internal variable that is read from outside gets a boundary on the frame, as if it were an output.
  void add_taps(const Part& outer) {
    for (const Terminal& terminal : outer.terminals) {
      if (!terminal.is_tap) continue;
      const Node tap = add_boundary(terminal.name, "", Role::input);
      const Syntax path = parse_expression(yaml_scalar(argument_location(terminal.name, terminal.name)));
      recording_faults([&] { wiring_.join(source_of(path, {level_}), tap); });
    }
  }

  // Whether a path names something that a wire can carry, and is not a parameter or a function.
  bool is_signal(const Syntax& syntax, const Scope& scope) {
    const std::optional<Path> path = split_path(syntax);
    if (!path) return false;
    try {
      if (const std::optional<Reference> named = e_.resolve(syntax, scope)) {
        return named->member->kind != Member::Kind::parameter &&
               (named->owner != level_ || named->member->kind != Member::Kind::port);
      }
      return false;
    } catch (const InputError&) {
      const Member* head = definition_.find(path->head->text);
      return head != nullptr && head->kind == Member::Kind::block &&
             (path->element == nullptr || is_integer(*path->element, scope));
    }
  }

  bool is_integer(const Syntax& syntax, const Scope& scope) {
    try {
      e_.integer(syntax, scope);
      return true;
    } catch (const InputError&) {
      return false;
    }
  }

  // Whether a path starts with an undeclared name. This is only ever true of a diagram that has faults.
  bool is_unknown(const Syntax& syntax, const Scope& scope) const {
    const std::optional<Path> path = split_path(syntax);
    if (!path || (path->element != nullptr && path->within.empty())) return false;
    const std::string& name = path->head->text;
    return definition_.find(name) == nullptr && name != "t" && name != "pi" && name != "env" &&
           std::ranges::count(scope.indices, name, [](const auto& index) { return index.first; }) == 0 &&
           !shared_.faults.empty();
  }

  Node node_at(const Syntax& syntax, Use use, const Scope& scope) {
    const std::optional<Path> path = split_path(syntax);
    if (!path) refuse(syntax.where, fmt::format("a wire cannot end at '{}'", syntax.where.text()));
    const bool is_port = use == Use::entered || use == Use::left;
    if (is_port && ports_.contains(path->head->text)) return ports_.at(path->head->text);
    const std::optional<Reference> own = e_.resolve(*path->head, scope);
    if (!own || own->member->kind == Member::Kind::block) return blocks_.terminal_at(syntax, use, scope);
    if (is_port) refuse(syntax.where, fmt::format("'{}' is not a physical port", syntax.where.text()));
    return wiring_.named_signal(
        signal_name(*own->member, path->element != nullptr ? e_.integer(*path->element, scope) : own->element));
  }

  // The path as it is written, but with a loop index evaluated: `x(3)` for `x(i)`.
  std::string name_of(const Syntax& signal, const Scope& scope) {
    const Path path = *split_path(signal);
    if (path.element == nullptr || scope.indices.empty()) return std::string(signal.where.text());
    return fmt::format("{}({}){}{}", path.head->text, e_.integer(*path.element, scope),
                       path.within.empty() ? "" : ".", path.within);
  }

  // Calls `take` with the name and the node of each signal that an expression reads.
  template <class Take>
  void each_signal(const Syntax& syntax, const Scope& scope, const Take& take) {
    if (syntax.kind == Syntax::Kind::series) {
      const RangeSyntax range{syntax.text, syntax.children[1], syntax.children[2]};
      e_.for_each({range}, scope, [&](const Scope& at) { each_signal(syntax.children[0], at, take); });
    } else if (is_signal(syntax, scope)) {
      take(name_of(syntax, scope), node_at(syntax, Use::read, scope));
    } else if (syntax.kind != Syntax::Kind::member) {
      for (const Syntax& child : syntax.children) each_signal(child, scope, take);
    }
  }

  // Wires a signal to a new tap on a part, unless the part already taps it. Primes make the name unique.
  void feed(int part, std::string name, Node signal, Role role = Role::input) {
    const std::vector<End> ends = wiring_.ends_at(signal);
    if (std::ranges::any_of(ends, [&](End end) {
          return end.part == part && wiring_.parts[part].terminals[end.terminal].is_tap;
        })) {
      return;
    }
    while (wiring_.has_terminal(part, name)) name += "′";
    wiring_.join(signal, wiring_.terminal(part, {.name = name, .role = role, .is_tap = true}));
  }

  // The node that carries the value of an expression. An expression that is more than a path becomes a box.
  Node source_of(const Syntax& syntax, const Scope& scope) {
    if (is_signal(syntax, scope) || is_unknown(syntax, scope)) return node_at(syntax, Use::read, scope);
    const int box = wiring_.add_part({});
    add_lines(printed(syntax), "", wiring_.parts[box].text);
    each_signal(syntax, scope, [&](const std::string& name, Node signal) { feed(box, name, signal); });
    return wiring_.terminal(box, {.name = "y", .role = Role::output});
  }

  void add_wire(const Repeated<WireSyntax>& repeated, const Scope& scope) {
    const WireSyntax& wire = repeated.item;
    const std::optional<Path> first = split_path(wire.ends[0]);
    if (!repeated.ranges.empty() && first && blocks_.is_stacked(first->head->text)) return;
    for (std::size_t i = 0; i < wire.links.size(); ++i) {
      recording_faults([&] {
        const bool physical = wire.links[i].physical;
        const Node from = physical ? node_at(wire.ends[i], Use::left, scope) : source_of(wire.ends[i], scope);
        const Node to = node_at(wire.ends[i + 1], physical ? Use::entered : Use::written, scope);
        wiring_.join(from, to);
        for (const Location& where : {wire.links[i].where, wire.ends[i + 1].where}) {
          wire_ends_.emplace_back(where, to);
        }
        wire_ends_.emplace_back(wire.ends[i].where, from);
      });
    }
  }

  void add_arguments(int part, const Blocks::Block& block) {
    if (block.type == nullptr) return;
    const Scope scope = Scope{level_}.in_row(block.element);
    for (const Argument& argument : block.member->arguments) {
      recording_faults([&] {
        const std::optional<Reference> input = block.instance != no_index
                                                   ? e_.find_member(block.instance, argument.name, false)
                                                   : Reference{.member = block.type->find(argument.name)};
        if (!input || input->member == nullptr || input->member->kind != Member::Kind::input) return;
        // A constant is listed under the block, unless it is one of a row of inputs, whose pins are all drawn.
        bool has_wire = input->element != 0;
        each_signal(argument.value, scope, [&](const std::string& name, Node signal) {
          if (block.in_formula.contains(argument.name)) feed(part, name, signal);
          has_wire = true;
        });
        if (!has_wire || block.in_formula.contains(argument.name)) return;
        const Node driver = source_of(argument.value, scope);
        wiring_.join(driver, wiring_.terminal(part, {argument.name, Role::input}));
      });
    }
  }

  void add_source_of(const Member& output) {
    for (const int element : output.value ? elements_of(output) : std::vector<int>{}) {
      recording_faults([&] {
        wiring_.join(source_of(*output.value, Scope{level_}.in_row(element)),
                     outputs_.at(signal_name(output, element)));
      });
    }
  }

  // The level's own equations and events share one box. The signals that something else drives are its inputs, and
  // the rest are its outputs.
  void add_equations() {
    if (definition_.equations.empty() && definition_.events.empty()) return;
    const int box = equations_.emplace(wiring_.add_part({}));
    std::vector<std::string> lines;
    const auto connect = [&](const Syntax& syntax, const Scope& scope) {
      each_signal(syntax, scope, [&](const std::string& name, Node signal) {
        feed(box, name, signal, wiring_.is_driven(signal) ? Role::input : Role::output);
      });
    };
    const auto add = [&](const Repeated<EquationSyntax>& equation, const Scope& scope, const std::string& indent) {
      const std::string line = fmt::format("{} = {}", printed(equation.item.left), printed(equation.item.right));
      add_lines(line, indent, lines);
      recording_faults([&] {
        e_.for_each(equation.ranges, scope, [&](const Scope& at) {
          connect(equation.item.left, at);
          connect(equation.item.right, at);
        });
      });
    };
    for (const Repeated<EquationSyntax>& equation : definition_.equations) add(equation, {level_}, "");
    for (const Repeated<EventSyntax>& repeated : definition_.events) {
      const EventSyntax& event = repeated.item;
      const std::string trigger = event.when ? "when " + printed(*event.when) : "every " + printed(*event.every);
      add_lines(trigger + (event.stops ? ": stop" : ":"), "", lines);
      recording_faults([&] {
        e_.for_each(repeated.ranges, {level_}, [&](const Scope& at) {
          if (event.when) connect(*event.when, at);
          for (const Repeated<EquationSyntax>& assignment : event.assignments) add(assignment, at, "\u2003");
        });
      });
    }
    wiring_.parts[box].text = std::move(lines);
  }

  // The part on which to mark a fault at `where`, if there is one.
  std::optional<int> part_at(const Location& where) {
    for (const auto& [part, block] : blocks_.all()) {
      if (block.member == nullptr) continue;
      if (contains(block.member->where, where) || contains(*block.written, where)) return part;
    }
    for (const auto& [written, node] : wire_ends_) {
      const std::vector<End> ends = wiring_.ends_at(node);
      if (contains(written, where) && !ends.empty()) return wiring_.end_of(node).value_or(ends[0]).part;
    }
    for (const auto& [part, member] : declared_) {
      if (contains(member->where, where) || (member->value && contains(member->value->where, where))) return part;
    }
    for (const char* section : {"equations", "events", "variables"}) {
      const Yaml* node = definition_.yaml.find(section);
      if (node != nullptr && equations_ && contains(*node, where)) return equations_;
    }
    for (const auto& [part, block] : blocks_.all()) {
      if (block.type != nullptr && contains(block.type->yaml, where)) return part;
    }
    return std::nullopt;
  }

  // The compiler stops at its first fault, so this finds the other unwired inputs before it marks every fault.
  void mark_faults() {
    if (shared_.faults.empty()) return;
    for (const auto& [part, block] : blocks_.all()) {
      for (const Terminal& input : std::vector(wiring_.parts[part].terminals)) {
        if (input.role != Role::input || !input.is_needed ||
            wiring_.ends_at(wiring_.terminal(part, input)).size() > 1) {
          continue;
        }
        const std::string path = block.instance == no_index ? block.member->name : e_.model.path_of(block.instance);
        blocks_.mark(part, {block.member->where, fmt::format("the input '{}.{}' is not wired", path, input.name)});
      }
    }
    for (const Diagnostic& fault : std::vector(shared_.faults)) {
      if (const std::optional<int> part = part_at(fault.where)) blocks_.mark(*part, fault);
    }
  }

  // Library blocks are never drawn open, though some are made of other blocks.
  static bool can_open(const Blocks::Block& block) {
    return block.instance != no_index && block.stacked == 0 && !block.type->all(Member::Kind::block).empty() &&
           !block.type->yaml.where.file->built_in;
  }

  void open(int index, const Blocks::Block& block) {
    Part& part = wiring_.parts[index];
    if (std::ranges::any_of(part.terminals,
                            [](const Terminal& each) { return each.is_tap && each.role != Role::output; })) {
      return;
    }
    part.inside = std::make_shared<Schematic>(Reader(shared_, block.instance, depth_ - 1, true).read(&part));
    if (std::ranges::any_of(part.terminals,
                            [&](const Terminal& each) { return part.inside->boundary_for(each) == nullptr; })) {
      part.inside.reset();
    }
    if (part.inside) part.loops.clear();
  }

  SharedState& shared_;
  Elaborator& e_;
  InstanceId level_;
  const Definition& definition_;
  int depth_;
  bool is_framed_;
  Wiring wiring_;
  Blocks blocks_;
  std::map<std::string, Node> ports_;
  std::map<std::string, Node> outputs_;    // those that have a `from`
  std::map<int, const Member*> declared_;  // the inputs and outputs, by part
  std::vector<std::pair<Location, Node>> wire_ends_;
  std::optional<int> equations_;
};

}  // namespace

int SharedState::fault_number(const Diagnostic& fault) {
  const auto is_same = [&](const Diagnostic& known) {
    const bool both_unwired = known.message.ends_with("not wired") && fault.message.ends_with("not wired");
    return known.where.file == fault.where.file && known.where.offset == fault.where.offset &&
           (!both_unwired || known.message.ends_with(fault.message));
  };
  const auto index = std::ranges::find_if(faults, is_same) - faults.begin();
  if (index == std::ssize(faults)) faults.push_back(fault);
  return static_cast<int>(index) + 1;
}

Schematic read_schematic(SharedState& shared, InstanceId instance, int depth) {
  return Reader(shared, instance, depth, false).read();
}

}  // namespace sensim::drawing
