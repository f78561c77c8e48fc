#include <fmt/core.h>

#include <ostream>

#include "cli/shared.hpp"
#include "core/compiler/system.hpp"

namespace sensim {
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

Exit perform(const Invocation& invocation) {
  const Experiment experiment(open_diagram(invocation.text("DIAGRAM")), setup_of(invocation));
  const System& system = experiment.system();
  Warnings warnings(invocation);
  warnings.add(experiment.warnings());
  Json json;
  if (invocation.has("--json")) {
    json.set_count({"stats", "equations"}, system.model.equations.size());
    json.set_count({"stats", "states"}, system.sorted.states.size());
    json.set_count({"stats", "loops"}, system.loops.size());
    json.set_texts({"states"}, plain_names(system.model, system.sorted.states));
    json.set_texts({"loops"}, {});
    for (std::size_t i = 0; i < system.loops.size(); ++i) {
      json.set_texts({"loops", i},
                     plain_names(system.model, variables_of(system.sorted.blocks[system.loops[i].block])));
    }
  } else {
    print_summary(system, invocation.out);
    if (invocation.has("--equations")) print_equations(system, invocation.out);
  }
  warnings.finish(json);
  return Exit::done;
}

}  // namespace

Command check_command() {
  return {"check", "Compile a diagram and show its states and loops",
          with_setup_options({diagram_option(),
                              {"--equations", Option::Takes::nothing, "", "Show the sorted equations too"},
                              json_option()}),
          perform};
}

}  // namespace sensim
