#include "operations/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/compiler/system.hpp"
#include "operations/detail/call.hpp"
#include "studies/fit/free_parameter.hpp"
#include "studies/model/compiled_model.hpp"

namespace sensim::operations {
namespace {

// Whether an expression reads neither the time nor anything of the diagram but its parameters.
bool is_fixed_value(const Syntax& syntax, const Definition& diagram) {
  if (syntax.kind == Syntax::Kind::name) {
    const Member* named = diagram.find(syntax.text);
    return named != nullptr ? named->kind == Member::Kind::parameter : syntax.text != "t";
  }
  return std::ranges::all_of(syntax.children, [&](const Syntax& child) { return is_fixed_value(child, diagram); });
}

// The tunables are those that the request names, and the inputs that have fixed values.
Setup stepping_setup(Call& call) {
  Setup setup = call.setup();
  for (const Yaml& path : call.keys.items("log")) setup.logged.push_back(parse_expression(path));
  std::vector<FreeParameter> tunable;
  for (const Yaml& path : call.keys.items("tunable")) {
    tunable.push_back({yaml_scalar(path.part(0, path.scalar().size()))});
  }
  for (const Member* input : call.diagram->all(Member::Kind::input)) {
    const Syntax* value = input->value ? &*input->value : nullptr;
    for (const Setting& setting : setup.settings) {
      if (setting.path == input->name) value = setting.recording ? nullptr : &setting.value;
    }
    const bool is_named =
        std::ranges::any_of(tunable, [&](const FreeParameter& each) { return each.path.text == input->name; });
    if (!is_named && !input->count && value != nullptr && is_fixed_value(*value, *call.diagram)) {
      tunable.push_back({{Yaml::Kind::scalar, input->name, input->where}});
    }
  }
  add_free(tunable, setup);
  setup.tunables_may_change = true;
  return setup;
}

// Ticks are counted from the start, and a delay forgets what lies further back than it reaches.
void require_tunable_in_flight(const FlatModel& model, const Location& where) {
  for (const Tunable& tunable : model.tunables) {
    if (tunable.is_structural) {
      refuse(where, fmt::format("'{}' sets the model's structure, so it cannot change during a run", tunable.path));
    }
  }
  const auto is_tuned = [&](Expr expr) {
    return expr != Expr::none && model.graph.depends(expr, reads::parameters) &&
           !model.graph.depends(expr, reads::changing);
  };
  for (const Event& event : model.events) {
    if (is_tuned(event.period) || is_tuned(event.offset)) {
      model.refuse(event.origin, "this clock depends on a tunable, but cannot change during a run",
                   {"Leave that parameter out of {}.", {{.key = "tunable"}}});
    }
  }
  for (const Delay& delay : model.delays) {
    if (is_tuned(delay.time)) {
      model.refuse(delay.origin, "this delay depends on a tunable, but cannot change during a run",
                   {"Leave that parameter out of {}.", {{.key = "tunable"}}});
    }
  }
}

}  // namespace

class Simulation::State {
 public:
  explicit State(Call& call) : compiled(call.diagram, stepping_setup(call)), tunables(compiled.tunable_values()) {
    compiled.require_span();
    require_tunable_in_flight(compiled.system().model, call.keys.where("tunable"));
    simulator.emplace(compiled.shared_system(), compiled.settings(), tunables, 1, no_rows, log);
  }

  // The solver cannot go on from the middle of a failed step.
  template <class Work>
  auto unless_failed(const Work& work) {
    if (failure_) throw RunError(*failure_);
    try {
      return work();
    } catch (const RunError& error) {
      failure_ = error.diagnostic();
      throw;
    } catch (const Interrupted&) {
      failure_ = {{}, "the run was interrupted in the middle of a step, so it cannot go on", "Start another."};
      throw;
    }
  }

  std::optional<std::size_t> find_tunable(const std::string& name) const {
    const auto found = std::ranges::find(compiled.tunables(), name, &Tunable::path);
    return found == compiled.tunables().end() ? std::nullopt
                                              : std::optional<std::size_t>(found - compiled.tunables().begin());
  }

  std::optional<VariableId> find_stored(const std::string& name) const {
    for (const VariableId id : simulator->stored_variables()) {
      if (simulator->system().model.name_of(id) == name) return id;
    }
    return std::nullopt;
  }

  Unit unit_of(VariableId id) const {
    const Variable& variable = simulator->system().model.variables[id];
    const bool is_declared = variable.member->unit && variable.field == nullptr && variable.rate_of == no_index;
    return is_declared ? *variable.member->unit : si_unit(variable.dimension);
  }

  std::vector<std::string> settable_names() const {
    std::vector<std::string> names;
    for (const Tunable& tunable : compiled.tunables()) names.push_back(tunable.path);
    for (const VariableId id : simulator->stored_variables()) {
      names.push_back(simulator->system().model.name_of(id));
    }
    return names;
  }

  CompiledModel compiled;
  std::vector<double> tunables;  // in SI
  RunLog log;
  Rows no_rows{[] { return HUGE_VAL; }, [](double /*time*/, std::span<const double> /*values*/) {}};
  std::optional<Simulator> simulator;

 private:
  std::optional<Diagnostic> failure_;
};

const Operation& Simulation::operation() {
  static const Operation stepping{
      .name = "start",
      .help = "Begin a simulation that is advanced, read and set from one time to the next",
      .product = Operation::Product::internal,
      .own_keys = {{"tunable", Key::Kind::list, "A,B",
                    "The parameters that may be set during the run, besides the inputs"},
                   log_key()},
      .leading_keys = {"tunable"}};
  return stepping;
}

Simulation::Simulation(const Request& request, Context& context) {
  Call call(operation(), request, context);
  state_ = std::make_unique<State>(call);
}

Simulation::~Simulation() = default;

double Simulation::time() const { return state_->simulator->time(); }

bool Simulation::is_finished() const {
  const RunSettings& settings = state_->compiled.settings();
  return state_->log.stopped_at || time() >= settings.stop - settings.instant(settings.stop);
}

void Simulation::advance_to(const Yaml& target) {
  const RunSettings& settings = state_->compiled.settings();
  const double wanted =
      value_in_si(parse_quantity(target.scalar(), target.where), si_unit(time_dimension), target.where);
  // A time that the caller has summed up from many steps carries their rounding.
  const double rounding = 1e-9 * (settings.stop - settings.start);
  if (wanted < time() - rounding) {
    refuse(target.where, fmt::format("{:.9g} s lies in the past, as the run is at {:.9g} s", wanted, time()),
           "Give the time to reach, not the length of a step.");
  }
  const double end = std::abs(wanted - settings.stop) <= rounding
                         ? settings.stop
                         : state_->compiled.require_within(std::max(wanted, time()), target.where);
  state_->unless_failed([&] { state_->simulator->advance_to(end); });
}

std::vector<std::string> Simulation::names() const {
  std::vector<std::string> all;
  for (const Output& output : state_->compiled.outputs()) all.push_back(output.name);
  for (const std::string& name : state_->settable_names()) {
    if (std::ranges::count(all, name) == 0) all.push_back(name);
  }
  return all;
}

Reading Simulation::read(const Yaml& name) {
  State& state = *state_;
  return state.unless_failed([&]() -> Reading {
    const std::span<const Output> outputs = state.compiled.outputs();
    if (const auto output = std::ranges::find(outputs, name.scalar(), &Output::name); output != outputs.end()) {
      return {
          .name = name.text, .unit = output->unit, .value = state.simulator->outputs()[output - outputs.begin()]};
    }
    if (const auto tunable = state.find_tunable(name.text)) {
      return {
          .name = name.text, .unit = state.compiled.tunables()[*tunable].unit, .value = state.tunables[*tunable]};
    }
    if (const auto stored = state.find_stored(name.text)) {
      return {.name = name.text, .unit = state.unit_of(*stored), .value = state.simulator->stored_value(*stored)};
    }
    refuse(name.where, fmt::format("'{}' is no output, tunable or state", name.text),
           {suggest(name.text, names()) + " Anything else can be read if it is named with {} at the start.",
            {{.key = "log"}}});
  });
}

void Simulation::set(const Yaml& values) {
  State& state = *state_;
  std::vector<double> tunables = state.tunables;
  std::vector<std::pair<VariableId, double>> stored;
  for (std::size_t i = 0; i < values.map().keys.size(); ++i) {
    const Yaml& name = values.keys[i];
    const Yaml& given = values.items[i];
    const Quantity quantity = parse_quantity(given.scalar(), given.where);
    if (const auto index = state.find_tunable(name.text)) {
      const Tunable& tunable = state.compiled.tunables()[*index];
      const double value = tunables[*index] = value_in_si(quantity, tunable.unit, given.where);
      if (value >= tunable.min && value <= tunable.max) continue;
      const double limit = value < tunable.min ? tunable.min : tunable.max;
      refuse(given.where, fmt::format("'{}' must be at {} {}", name.text, value < tunable.min ? "least" : "most",
                                      with_unit(tunable.unit.from_si(limit), tunable.unit)));
    } else if (const auto id = state.find_stored(name.text)) {
      stored.emplace_back(*id, value_in_si(quantity, state.unit_of(*id), given.where));
    } else {
      refuse(name.where, fmt::format("'{}' cannot be set during the run", name.text),
             {suggest(name.text, state.settable_names()) +
                  " A parameter can be set if it is named with {} at the start.",
              {{.key = "tunable"}}});
    }
  }
  if (state.log.stopped_at) {
    refuse(values.where, fmt::format("an event stopped the run at {:.9g} s", *state.log.stopped_at));
  }
  state.unless_failed([&] { state.simulator->set(tunables, stored); });
  state.tunables = std::move(tunables);
}

std::vector<Diagnostic> Simulation::warnings() const {
  std::vector<Diagnostic> all = state_->compiled.warnings();
  all.insert(all.end(), state_->log.warnings[0].begin(), state_->log.warnings[0].end());
  return all;
}

}  // namespace sensim::operations
