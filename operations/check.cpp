// Compiles a diagram, and says what it came to.
#include <fmt/core.h>

#include <sstream>

#include "core/compiler/system.hpp"
#include "operations/detail/call.hpp"
#include "studies/model/compiled_model.hpp"

namespace sensim::operations {
namespace {

std::vector<std::string> plain_names(const FlatModel& model, const std::vector<VariableId>& ids) {
  std::vector<std::string> names;
  names.reserve(ids.size());
  for (const VariableId id : ids) names.push_back(model.name_of(id));
  return names;
}

std::vector<VariableId> variables_of(const TornLoop& block) {
  std::vector<VariableId> all = block.iterated;
  for (const Solved& solved : block.inner) all.push_back(solved.variable);
  return all;
}

void print_equations(const System& system, std::ostream& out) {
  const FlatModel& model = system.model;
  out << "\nThe equations in the order in which they are solved, in SI. [c] is a condition that switches at "
         "events.\n";
  for (const TornLoop& block : system.sorted.blocks) {
    const char* indent = block.iterated.empty() ? "  " : "    ";
    if (!block.iterated.empty()) {
      out << "  iterate on " << list_of(plain_names(model, block.iterated), 100) << ":\n";
    }
    for (const Solved& solved : block.inner) {
      out << indent << model.name_of(solved.variable) << " = " << model.text_of(solved.value) << '\n';
    }
    for (const EquationId id : block.residuals) {
      out << indent << "0 = " << model.text_of(model.equations[id].residual) << '\n';
    }
  }
}

void print_summary(const System& system, std::ostream& out) {
  const FlatModel& model = system.model;
  const auto line = [&](std::string_view noun, const std::vector<VariableId>& ids) {
    out << count_of(ids.size(), noun) << (ids.empty() ? "" : ": ") << list_of(plain_names(model, ids), 20) << '\n';
  };
  if (!model.diagram->title.empty()) out << model.diagram->title << '\n';
  out << count_of(model.equations.size(), "equation") << " after aliases are merged\n";
  line("state", system.sorted.states);
  if (!model.discrete.empty()) line("discrete variable", model.discrete);
  if (!system.dummies.empty()) {
    out << count_of(system.dummies.size(), "equation") << " added by differentiating constraints"
        << (system.constraints.varying ? "; the states are chosen again as the model moves\n" : "\n");
  }
  out << count_of(system.loops.size(), "algebraic loop") << '\n';
  for (const Loop& loop : system.loops) {
    const TornLoop& block = system.sorted.blocks[loop.block];
    out << fmt::format("  {} in {}, solved for {}\n", loop.linear ? "linear" : "nonlinear",
                       list_of(plain_names(model, variables_of(block))),
                       list_of(plain_names(model, block.iterated)));
  }
  if (!model.events.empty() || !model.switches.empty()) {
    out << count_of(model.events.size(), "event") << " and "
        << count_of(model.switches.size(), "switching condition") << '\n';
  }
}

void check_model(Call& call) {
  const CompiledModel compiled(call.diagram, call.setup());
  const System& system = compiled.system();
  call.warn(compiled.warnings());
  call.add_stat("equations", system.model.equations.size());
  call.add_stat("states", system.sorted.states.size());
  call.add_stat("loops", system.loops.size());

  Result& result = call.result;
  const std::vector<std::string> states = plain_names(system.model, system.sorted.states);
  result.table = {"states", {{"state"}}};
  for (const std::string& state : states) result.table.add_row({}, std::array{state});
  result.fields.push_back({{"states"}, states});
  result.fields.push_back({{"loops"}, std::vector<std::string>{}});
  ResultTable loops("loops", {{"loop"}, {"variable"}});
  for (std::size_t i = 0; i < system.loops.size(); ++i) {
    const std::vector<std::string> names =
        plain_names(system.model, variables_of(system.sorted.blocks[system.loops[i].block]));
    result.fields.push_back({{"loops", i}, names});
    for (const std::string& name : names) loops.add_row(std::array{static_cast<double>(i + 1)}, std::array{name});
  }
  result.details.push_back({std::move(loops)});

  std::ostringstream text;
  print_summary(system, text);
  if (call.keys.flag("equations")) print_equations(system, text);
  result.text = text.str();
}

}  // namespace

Operation check_operation() {
  return {.name = "check",
          .help = "Compile a diagram and show its states and loops",
          .perform = check_model,
          .product = Operation::Product::facts,
          .own_keys = {{"equations", Key::Kind::flag, "", "Show the sorted equations too"}}};
}

}  // namespace sensim::operations
