#include "report/drawing/drawing.hpp"

#include <fmt/core.h>

#include <utility>

#include "core/compiler/system.hpp"
#include "report/instances.hpp"

namespace sensim {
namespace {

// The numbers of the algebraic loops through each block, by its path. Alias elimination leaves a gain or a sum with
// no equation of its own, so a block is matched to a loop by its variables.
std::map<std::string, std::vector<int>> loops_by_block(const System& system) {
  const FlatModel& model = system.model;
  std::vector<int> loop_of(model.variables.size());
  for (int loop = 0; loop < std::ssize(system.loops); ++loop) {
    const TornLoop& block = system.sorted.blocks[system.loops[loop].block];
    for (const VariableId variable : block.iterated) loop_of[variable] = loop + 1;
    for (const Solved& solved : block.inner) loop_of[solved.variable] = loop + 1;
  }
  std::map<std::string, std::vector<int>> loops;
  for (VariableId id = 0; id < std::ssize(model.variables); ++id) {
    VariableId kept = id;
    while (model.variables[kept].merged_into != no_index) kept = model.variables[kept].merged_into;
    if (loop_of[kept] == 0 || model.variables[id].member->kind == Member::Kind::input) continue;
    for (InstanceId at = model.variables[id].instance; at > 0; at = model.instances[at].parent) {
      std::vector<int>& through = loops[model.path_of(at)];
      if (std::ranges::count(through, loop_of[kept]) == 0) through.push_back(loop_of[kept]);
    }
  }
  return loops;
}

InstanceId find_subsystem(Elaborator& elaborator, const Location& path) {
  const Syntax syntax = parse_expression(yaml_scalar(path));
  const std::optional<Reference> found = elaborator.resolve(syntax, {});
  if (found && found->member->kind == Member::Kind::block) return elaborator.instance_of(*found);
  std::vector<std::string> known;
  for (const Member* block : elaborator.definition(0).all(Member::Kind::block)) known.push_back(block->name);
  refuse(path, fmt::format("the diagram has no block '{}'", path.text()), suggest(path.text(), known));
}

}  // namespace

Drawing draw(const std::shared_ptr<const Definition>& diagram, const Setup& setup, const DrawingOptions& options) {
  Instances instances(diagram, setup);
  drawing::SharedState shared{instances.elaborator, options.with_values};
  try {
    const std::shared_ptr<const System> system = compile(with_inputs_driven(*diagram, setup).flatten(diagram));
    if (options.marks_loops) shared.loops = loops_by_block(*system);
  } catch (const InputError& error) {
    const Location& where = error.diagnostic().where;
    const auto is_about = [&](const Setting& setting) {
      return where.file == setting.where.file || where.file == setting.value.where.file;
    };
    if (where.file && std::ranges::any_of(setup.settings, is_about)) throw;
    shared.faults.push_back(error.diagnostic());
  }

  const InstanceId level = options.subsystem.file ? find_subsystem(instances.elaborator, options.subsystem) : 0;
  Drawing drawing = draw_level(shared, level, options.depth);
  drawing.monochrome = options.monochrome;
  return drawing;
}

Drawing draw_level(drawing::SharedState& shared, InstanceId level, int depth) {
  const FlatModel& model = shared.elaborator.model;
  try {
    drawing::Schematic schematic = drawing::read_schematic(shared, level, depth);
    drawing::lay_out(schematic, shared.budget);
    return {level == 0 ? model.diagram->title : model.path_of(level), std::move(schematic),
            std::exchange(shared.faults, {})};
  } catch (const drawing::TooLarge& reason) {
    refuse(file_location(model.diagram->yaml.where.file->name), reason.what(),
           depth > 0 ? "Open fewer levels, or group blocks into subsystems." : "Group blocks into subsystems.");
  }
}

}  // namespace sensim
