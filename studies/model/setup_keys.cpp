#include "studies/model/setup_keys.hpp"

#include "solvers/simulation.hpp"

namespace sensim {

const Keys& simulation_keys() {
  using enum Key::Kind;
  static const Keys keys{
      {"start", value, "TIME", "When the run starts", "0"},
      {"stop", value, "TIME", "When it stops"},
      {"interval", value, "TIME", "The time between rows", "a thousandth of the run"},
      {"period", value, "TIME", "First run until a cycle of this length repeats"},
      {"rtol", value, "NUMBER", "The relative tolerance", "1e-6"},
      {"method", choice, "NAME", "The integrator", "auto", {method_names.begin(), method_names.end()}},
      {"max_step", value, "TIME", "The longest step of the solver", "a fiftieth of the run"},
      {"initial",
       choice,
       "NAME",
       "Start from the stated values, or where nothing changes",
       "stated",
       {"stated", "steady"}},
  };
  return keys;
}

const Keys& value_keys() {
  static const Keys keys{
      {"set", Key::Kind::settings, "NAME=VALUE", "Set a parameter, a start value, an input or a source block"},
      {.name = "inputs",
       .kind = Key::Kind::recordings,
       .placeholder = "NAME=RECORDING",
       .help = "Drive an input, or replace a source block, with a recording",
       .option = "--input"}};
  return keys;
}

const Keys& setup_keys() {
  static const Keys keys = value_keys() + Keys{{.name = "simulation",
                                                .kind = Key::Kind::section,
                                                .help = "Replaces keys of the diagram's simulation",
                                                .parts = simulation_keys()}};
  return keys;
}

Key description_key() { return {.name = "description", .help = "What it is for", .scope = Key::Scope::file}; }

Key measures_key() {
  return {"measures", Key::Kind::measures, "", "Add to the diagram's measures or replace them; 'none' drops one"};
}

Key vary_key(std::string help) { return {"vary", Key::Kind::axes, "NAME=V1,V2", std::move(help)}; }

}  // namespace sensim
