#include "core/compiler/flatten.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "core/compiler/flatten/elaborator.hpp"
#include "core/compiler/flatten/network.hpp"

namespace sensim {
namespace {

using Kind = Member::Kind;

// Returns the member that a setting for a whole block replaces: the output of a signal source, or the input of a
// physical one.
const Member* source_member(const Definition& type, std::string_view path, const Location& where) {
  const std::vector<const Member*> inputs = type.all(Kind::input);
  const std::vector<const Member*> outputs = type.all(Kind::output);
  if (inputs.empty() && outputs.size() == 1 && type.all(Kind::port).empty()) return outputs[0];
  if (inputs.size() == 1 && outputs.empty()) return inputs[0];
  refuse(where, fmt::format("'{}' is not a source block", path),
         fmt::format("Name one of its parameters or inputs, as in {}.NAME.", path));
}

bool names_index(const Syntax& syntax) {
  return syntax.text == "index" || std::ranges::any_of(syntax.children, names_index);
}

bool elements_are_alike(const Member& row) {
  return std::ranges::none_of(row.arguments, names_index, &Argument::value);
}

class Flattener {
 public:
  Flattener(FlatModel& model, const FlattenOptions& options)
      : model_(model), e_(model, options), options_(options) {}

  void run() {
    const InstanceId ambient = e_.environment(0);
    if (model_.diagram->environment || !options_.settings.empty()) declare(ambient);
    expand(0);
    Network outside(e_, 0);
    finish_interface(0, outside);
    add_outputs();
    if (options_.source) add_source_output(*options_.source);
    std::vector<Value> constants;
    for (const Syntax& syntax : options_.constants) {
      e_.statement([&] { constants.push_back(e_.constant(syntax, {})); });
    }
    e_.refuse_unused_settings();

    e_.units.solve();
    e_.infer_tunable_units();
    for (const Value& value : constants) {
      Unit unit = value.bare || value.bare_parameter ? Unit{} : si_unit(e_.units.dimension_of(value.unit));
      // A percentage or an angle is dimensionless, but must not be taken for a number written without a unit.
      if (unit.text.empty() && value.stated && !value.bare_parameter) unit.text = "1";
      unit.turn = value.turn;
      model_.constants.push_back({model_.fix_value_of(value.expr), unit});
    }
    for (const auto& [output, unit] : inferred_units_) {
      model_.outputs[output].unit = si_unit(e_.units.dimension_of(unit));
    }
    for (VariableId id = 0; id < static_cast<VariableId>(model_.variables.size()); ++id) {
      Variable& variable = model_.variables[id];
      variable.may_be_discrete = variable.assigned && variable.rate == no_index;
      if (variable.rate_of != no_index) {
        variable.dimension = model_.variables[variable.rate_of].dimension / time_dimension;
      } else if (variable.field == nullptr && !variable.member->unit) {
        variable.dimension = e_.units.dimension_of(e_.variable_value(id).unit);
      }
    }
    e_.choose_seeds();
  }

 private:
  struct Drive {
    const Location* where = nullptr;
    bool from_setting = false;
  };

  Drive& drive_of(VariableId variable) {
    drives_.resize(std::max(drives_.size(), model_.variables.size()));
    return drives_[variable];
  }

  // Units can reach any equation of a block through its wires, so those equations are checked even if they state no
  // unit.
  Strictness least_strictness(const Scope& scope) {
    if (scope.instance == 0) return Strictness::unstated;
    const bool is_built_in = e_.definition(scope.instance).yaml.where.file->built_in;
    return is_built_in || !e_.interface_of(scope.instance).inputs.empty() ? Strictness::wired
                                                                          : Strictness::unstated;
  }

  void declare(InstanceId instance) {
    for (const Member& member : e_.definition(instance).members) e_.elements(instance, member);
  }

  void expand(InstanceId instance) {
    const Definition& definition = e_.definition(instance);
    const Scope scope{instance};
    const auto each = [&](const auto& items, const auto& add) {
      for (const auto& repeated : items) {
        e_.for_each(repeated.ranges, scope, [&](const Scope& at) { add(repeated.item, at); });
      }
    };
    // Checks come first, because their messages explain a bad value better than the error that it would cause
    // later.
    each(definition.checks, [&](const CheckSyntax& check, const Scope& at) { add_check(check, at); });
    declare(instance);
    std::vector<InstanceId> blocks;
    for (const Member& member : definition.members) {
      if (member.kind == Kind::parameter || member.kind == Kind::port) continue;
      const std::vector<int> elements = e_.elements(instance, member);
      for (const int element : elements) {
        const Reference reference{instance, &member, element};
        const std::size_t parts_before = e_.budget.parts();
        if (member.kind != Kind::block) {
          add_variable(reference);
        } else if (expand_block(reference)) {
          blocks.push_back(e_.instance_of(reference));
        }
        // Project the row's size from its second element. The first may also have paid for what all of them share.
        if (element == 2 && elements_are_alike(member)) {
          e_.budget.require_room_for(elements.size() - 2, e_.budget.parts() - parts_before, scope.at(member.where));
        }
      }
    }

    Network network(e_, instance);
    each(definition.connections, [&](const WireSyntax& wire, const Scope& at) { add_wire(wire, at, network); });
    each(definition.equations,
         [&](const EquationSyntax& equation, const Scope& at) { add_equation(equation, at); });
    each(definition.events, [&](const EventSyntax& event, const Scope& at) { add_event(event, at); });
    for (const InstanceId block : blocks) finish_interface(block, network);
    network.write_equations();
  }

  // Returns false if a setting replaces the block, which is then not expanded.
  bool expand_block(const Reference& reference) {
    const InstanceId block = e_.instance_of(reference);
    const Definition& type = e_.definition(block);
    const Setting* setting = e_.setting_for(reference);
    if (setting == nullptr && type.name == "recording" && type.yaml.where.file->built_in) {
      const auto opened = std::make_shared<const Setting>(options_.open_recording(*reference.member));
      model_.keep_alive.push_back(opened);
      setting = opened.get();
    }
    if (setting != nullptr) {
      const Member* given = source_member(type, setting->path, setting->where);
      apply(*setting, {block, given});
      if (given->kind == Kind::output) {
        warn_of_idle_settings(block, *setting);
        return false;
      }
    }
    expand(block);
    return true;
  }

  void warn_of_idle_settings(InstanceId block, const Setting& replacing) {
    for (const Member* parameter : e_.definition(block).all(Kind::parameter)) {
      const Setting* idle = e_.setting_for({block, parameter});
      if (idle == nullptr) idle = e_.setting_for({block, parameter}, {}, true);
      if (idle == nullptr) continue;
      e_.parameter(block, *parameter);
      model_.warnings.push_back(
          {idle->where, fmt::format("'{}' has no effect here, as '{}' as a whole is given a value", idle->path,
                                    replacing.path)});
    }
  }

  void apply(const Setting& setting, const Reference& target) {
    const VariableId variable = e_.variable_of(target);
    e_.statement([&] {
      drive(variable,
            e_.tunable_if_free(target, {}, e_.setting_value(setting, target.member->unit), &setting.value),
            {&setting.where});
    });
    drive_of(variable).from_setting = true;
  }

  void drive(VariableId variable, const Value& source, Origin origin) {
    if (drive_of(variable).from_setting) return;
    if (const Location* first = drive_of(variable).where) {
      Diagnostic twice = model_.blame(origin, fmt::format("'{}' is driven twice", model_.name_of(variable)),
                                      "Remove one of the two, or add the signals with a 'sum' block.");
      twice.notes.push_back({*first, "it is also driven here"});
      throw InputError(twice);
    }
    drive_of(variable).where = origin.where;
    const Value target = e_.variable_value(variable);
    if (const std::optional<Unit>& unit = model_.variables[variable].member->unit) {
      require_same_turn(source.turn, *unit, 1, *origin.where);
    }
    e_.agree(source, target, origin, UnitRule::Kind::wire);
    model_.equations.push_back({e_.graph.subtract(target.expr, source.expr), origin});
  }

  // Drives a variable with an expression written for it: a `from`, a `default`, or an input given on its block.
  void drive_with(VariableId variable, const Syntax& syntax, const Scope& scope) {
    const Member& member = *model_.variables[variable].member;
    e_.statement(
        [&] {
          Value value = e_.number(syntax, scope);
          if (member.kind == Kind::input && member.unit) {
            value = e_.convert(value, *member.unit, scope.at(syntax.where));
          }
          const Variable& named = model_.variables[variable];
          if (member.kind == Kind::input && !drive_of(variable).from_setting) {
            value = e_.tunable_if_free({named.instance, &member, named.element}, {}, value, &syntax);
          }
          drive(variable, value, scope.at(syntax.where));
        },
        member.kind == Kind::input ? Strictness::wired : least_strictness(scope));
  }

  void add_variable(const Reference& reference) {
    const Member& member = *reference.member;
    const VariableId variable = e_.variable_of(reference);
    const Scope scope = Scope{reference.owner}.in_row(reference.element);
    if (member.kind == Kind::input) {
      if (const Setting* setting = e_.setting_for(reference)) apply(*setting, reference);
      return;
    }
    if (member.value) drive_with(variable, *member.value, scope);

    const auto read = [&](const Syntax* syntax, const Scope& at, std::string_view part) {
      Value value{.shape = Value::Shape::absent};
      if (syntax == nullptr) return Expr::none;
      e_.statement(
          [&] {
            if (e_.translate(*syntax, at.without_events()).shape == Value::Shape::absent) return;
            value = part == "initial" ? e_.number(*syntax, at.without_events()) : e_.constant(*syntax, at);
            if (member.unit) value = e_.convert(value, *member.unit, at.at(syntax->where));
            e_.agree(value, e_.variable_value(variable), at.at(syntax->where), UnitRule::Kind::given);
            if (part != "initial") return;
            value.unit = e_.variable_value(variable).unit;
            if (const Setting* setting = e_.setting_for(reference, part)) value = e_.tunable(*setting, value);
            value = e_.tunable_if_free(reference, part, value, syntax);
          },
          least_strictness(scope));
      return value.shape == Value::Shape::absent ? Expr::none : value.expr;
    };
    const auto written = [](const std::optional<Syntax>& syntax) { return syntax ? &*syntax : nullptr; };
    const Setting* setting = e_.setting_for(reference, "initial");
    const Syntax* start = setting != nullptr ? &setting->value : written(member.initial);
    // A start value that is to be estimated, but is stated nowhere, begins as a zero without a unit.
    if (const Setting* free = e_.setting_for(reference, "initial", true); free != nullptr && start == nullptr) {
      start = &free->value;
    }
    const Scope start_scope = setting != nullptr ? Scope{} : scope;
    if (const Expr initial = read(start, start_scope, "initial"); initial != Expr::none) {
      model_.start_values.push_back({e_.graph.variable(variable), initial, start_scope.at(start->where), variable});
    }
    const Expr guess = read(written(member.guess), scope, "guess");
    const Expr nominal = read(written(member.nominal), scope, "nominal");
    if (nominal != Expr::none && !(model_.value_of(nominal) > 0)) {
      model_.refuse(scope.at(member.nominal->where), "a nominal size must be above zero");
    }
    model_.variables[variable].guess = guess;
    model_.variables[variable].nominal = nominal;
  }

  // Gives the unwired inputs of a block their values, and sets the flows of its unconnected ports to zero.
  void finish_interface(InstanceId block, Network& network) {
    const Instance instance = model_.instances[block];
    for (std::size_t i = 0; block != 0 && i < instance.block->arguments.size(); ++i) {
      const Argument& argument = instance.block->arguments[i];
      if (e_.find_member(block, argument.name, false)) continue;
      model_.refuse({&argument.where, instance.parent},
                    fmt::format("'{}' has no input '{}'", instance.block->name, argument.name));
    }
    for (const Member& member : instance.definition->members) {
      if (member.kind == Kind::port) network.seal_if_open({block, &member});
      if (member.kind != Kind::input) continue;
      for (const int element : e_.elements(block, member)) {
        const VariableId input = e_.variable_of({block, &member, element});
        const Argument* argument =
            block == 0
                ? nullptr
                : e_.find_argument(*instance.block, member.name + (element == 0 ? "" : std::to_string(element)));
        if (argument != nullptr) {
          drive_with(input, argument->value, Scope{instance.parent}.in_row(instance.element));
        }
        if (drive_of(input).where != nullptr) continue;
        if (!member.value) refuse_unwired(block, member, element);
        drive_with(input, *member.value, Scope{block}.in_row(element));
      }
    }
  }

  [[noreturn]] void refuse_unwired(InstanceId block, const Member& input, int element) const {
    const std::string name = element == 0 ? input.name : input.name + std::to_string(element);
    if (block == 0) {
      refuse(input.where, fmt::format("nothing drives the input '{}'", name),
             {"Give it a 'default', or run with {} or {}.",
              {{.key = "inputs", .entry = name, .values = {"RECORDING"}},
               {.key = "set", .entry = name, .values = {"VALUE"}}}});
    }
    const Instance& instance = model_.instances[block];
    model_.refuse({&instance.block->where, instance.parent},
                  fmt::format("the input '{}.{}' is not wired", model_.path_of(block), name),
                  fmt::format("Add a connection such as 'source -> {}.{}'.", instance.block->name, name));
  }

  // The variable that a wire or an event sets.
  VariableId target_of(const Syntax& path, const Scope& scope) {
    const Origin origin = scope.at(path.where);
    std::optional<Reference> target = e_.resolve(path, scope);
    if (target) target = e_.only(Kind::input, *target, origin);
    // The value is not needed, but reading it refuses an unknown name or a whole port.
    e_.statement([&] { target ? e_.value_of(*target, origin) : e_.number(path, scope); });
    if (!target || target->member->kind == Kind::parameter || (target->member->count && target->element == 0)) {
      model_.refuse(origin, fmt::format("'{}' cannot be given a value", path.where.text()),
                    "Name one input or variable.");
    }
    return e_.variable_of(*target);
  }

  void add_wire(const WireSyntax& wire, const Scope& scope, Network& network) {
    for (std::size_t i = 0; i < wire.links.size(); ++i) {
      const Syntax& to = wire.ends[i + 1];
      if (wire.links[i].physical) {
        network.join(wire.ends[i], to, wire.links[i].where, scope);
        continue;
      }
      e_.statement(
          [&] {
            const Value source = e_.number(wire.ends[i], scope);
            const VariableId target = target_of(to, scope);
            const Variable& named = model_.variables[target];
            const bool own = named.instance == scope.instance;
            const bool inner = model_.instances[named.instance].parent == scope.instance;
            if (named.field != nullptr || (named.member->kind == Kind::input ? !inner : !own)) {
              model_.refuse(scope.at(to.where), fmt::format("a wire cannot end at '{}'", to.where.text()),
                            "It ends at an input of a block, or at an output or variable of this diagram.");
            }
            drive(target, source, scope.at(wire.links[i].where));
          },
          Strictness::wired);
    }
  }

  // An input that an equation or an event sets counts as driven, and needs no wire.
  void note_input_set(Expr target, const Location& where, const Scope& scope) {
    const Node& node = e_.graph[target];
    if (node.op != Op::variable) return;
    const Variable& variable = model_.variables[node.id()];
    if (variable.member->kind == Kind::input && variable.instance != scope.instance) {
      drive_of(node.id()).where = &where;
    }
  }

  void add_equation(const EquationSyntax& equation, const Scope& scope) {
    e_.statement(
        [&] {
          const Value left = e_.number(equation.left, scope);
          const Value right = e_.number(equation.right, scope);
          e_.agree(left, right, scope.at(equation.where));
          note_input_set(left.expr, equation.where, scope);
          model_.equations.push_back({e_.graph.subtract(left.expr, right.expr), scope.at(equation.where)});
        },
        least_strictness(scope));
  }

  void add_event(const EventSyntax& syntax, const Scope& scope) {
    Event event{.origin = scope.at(syntax.where), .stops = syntax.stops};
    if (syntax.when) {
      e_.statement([&] { event.condition = e_.condition(*syntax.when, scope); }, least_strictness(scope));
    }
    for (const auto& [written, value] :
         {std::pair{&syntax.every, &event.period}, {&syntax.offset, &event.offset}}) {
      if (!*written) continue;
      e_.statement([&, at = written] { e_.constant(**at, scope); });
      *value = e_.duration(**written, scope);
    }
    if (syntax.every) {
      const Expr sound = e_.graph.make(Op::logical_and, e_.graph.make(Op::less, Expr::zero, event.period),
                                       e_.graph.make(Op::less_equal, Expr::zero, event.offset));
      require(sound, "a clock's period must be above zero, and its offset not below", true, event.origin);
    }
    Scope action = scope.without_events();
    action.in_event = true;
    for (const Repeated<EquationSyntax>& repeated : syntax.assignments) {
      e_.for_each(repeated.ranges, action, [&](const Scope& at) {
        e_.statement(
            [&] {
              const EquationSyntax& assignment = repeated.item;
              const VariableId target = target_of(assignment.left, at);
              const Value value = e_.number(assignment.right, at);
              e_.agree(e_.variable_value(target), value, at.at(assignment.where));
              note_input_set(e_.graph.variable(target), assignment.where, at);
              model_.variables[target].assigned = true;
              event.assignments.push_back({target, value.expr, at.at(assignment.where)});
            },
            least_strictness(at));
      });
    }
    model_.events.push_back(std::move(event));
  }

  void require(Expr condition, const std::string& text, bool is_error, Origin origin) {
    if (is_error && condition == Expr::zero) model_.refuse(origin, text);
    if (condition != Expr::one) model_.checks.push_back({condition, text, is_error, origin});
  }

  void add_check(const CheckSyntax& check, const Scope& scope) {
    // The condition of an error raises events, so that no step can pass over a violation. That of a warning is not
    // worth the cost.
    e_.statement([&] {
      require(e_.condition(check.require, check.is_error ? scope : scope.without_events()), check.text,
              check.is_error, scope.at(check.require.where));
    });
  }

  void add_output(std::string name, const Value& value, const std::optional<Unit>& unit, Origin origin) {
    if (!unit) inferred_units_.emplace_back(model_.outputs.size(), value.unit);
    model_.outputs.push_back({std::move(name), value.expr, unit.value_or(Unit{}), origin});
  }

  void add_outputs() {
    std::vector<const Member*> members = model_.diagram->all(Kind::output);
    if (members.empty()) members = model_.diagram->all(Kind::variable);
    for (const Member* member : members) {
      for (const int element : e_.elements(0, *member)) {
        const VariableId variable = e_.variable_of({0, member, element});
        add_output(model_.name_of(variable), e_.variable_value(variable), member->unit, {&member->where});
      }
    }
    if (options_.logged.empty()) return;
    std::unordered_set<std::string> names;
    for (const Output& output : model_.outputs) names.insert(output.name);
    for (const Syntax& logged : options_.logged) {
      const std::string name(logged.where.text());
      if (!names.insert(name).second) continue;
      e_.statement(
          [&] { add_output(name, e_.number(logged, Scope{}.without_events()), std::nullopt, {&logged.where}); });
    }
  }

  void add_source_output(const Syntax& path) {
    std::optional<Reference> source = e_.resolve(path, {});
    // The value is not needed, but reading it refuses an unknown name.
    if (!source) e_.statement([&] { e_.number(path, {}); });
    const bool is_one = source && (!source->member->count || source->element != 0);
    if (is_one && source->member->kind == Kind::block) {
      const InstanceId block = e_.instance_of(*source);
      source = {block, source_member(e_.definition(block), path.where.text(), path.where)};
    } else if (!is_one || source->member->kind != Kind::input) {
      refuse(path.where, fmt::format("'{}' is neither an input nor a source block", path.where.text()),
             "Name one of those, such as the block that it feeds.");
    }
    add_output(std::string(path.where.text()), e_.variable_value(e_.variable_of(*source)), source->member->unit,
               {&path.where});
  }

  FlatModel& model_;
  Elaborator e_;
  const FlattenOptions& options_;
  std::vector<Drive> drives_;  // by variable
  std::vector<std::pair<std::size_t, UnitTerm>> inferred_units_;
};

}  // namespace

FlatModel flatten(const std::shared_ptr<const Definition>& diagram, const FlattenOptions& options) {
  const auto kept = std::make_shared<const FlattenOptions>(options);
  FlatModel model{diagram, {kept}, Graph(diagram->yaml.where)};
  Flattener(model, *kept).run();
  return model;
}

}  // namespace sensim
