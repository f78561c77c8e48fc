#include "sensim/model.hpp"

#include <algorithm>

#include "blocks/built_in.hpp"
#include "core/language/parse.hpp"
#include "signals/carried_waveform.hpp"
#include "studies/experiment.hpp"
#include "studies/packing.hpp"
#include "studies/written_value.hpp"

namespace sensim {

struct Model::State {
  std::shared_ptr<const Definition> diagram;
  Luggage luggage;
  Setup setup;
};

namespace {

Yaml argument(const char* function, const std::string& text) {
  return yaml_scalar(argument_location(function, text));
}

Luggage luggage_of(const Definition& diagram) {
  Job job{Luggage{}};
  const WorkingFor working(job);
  carry_recordings(diagram);
  return job.luggage();
}

// What is given anew takes the place of what was.
void forget(Setup& setup, const std::string& path) {
  for (const Setting& each : setup.settings) {
    if (each.path != path || !each.recording) continue;
    std::erase_if(setup.recorded_spans, [&](const Setup::Span& span) { return span.where.file->name == path; });
  }
  std::erase_if(setup.settings, [&](const Setting& each) { return each.path == path; });
}

}  // namespace

Model::Model(std::shared_ptr<const State> state) : state_(std::move(state)) {}

template <class Change>
Model& Model::changed(const Change& change) {
  auto state = std::make_shared<State>(*state_);
  change(state->setup);
  state_ = std::move(state);
  return *this;
}

Model Model::load(const std::string& diagram) {
  const auto opened = open_diagram(diagram);
  return Model(std::make_shared<State>(State{opened, luggage_of(*opened)}));
}

Model Model::parse(const std::string& text, const std::string& name) {
  const auto parsed = parse_diagram(std::make_shared<SourceFile>(SourceFile{name, text}), built_in_library());
  return Model(std::make_shared<State>(State{parsed, luggage_of(*parsed)}));
}

Model& Model::set(const std::string& path, const std::string& value) {
  return changed([&](Setup& setup) {
    forget(setup, path);
    setup.set(argument("set", path), argument("set", value));
  });
}

Model& Model::set(const std::string& path, double value, const std::string& unit) {
  return set(path, written_value(value, unit));
}

Model& Model::input(const std::string& path, const std::string& recording) {
  return changed([&](Setup& setup) {
    forget(setup, path);
    setup.drive(argument("input", path), argument_location(path, recording));
  });
}

Model& Model::input(const std::string& path, std::vector<double> times, std::vector<double> values,
                    const std::string& unit) {
  Luggage luggage;
  const Location where = carry_samples(
      luggage, path,
      {path, parse_unit(unit, argument_location("input", unit)), std::move(times), std::move(values)}, false);
  Job job(luggage);
  const WorkingFor working(job);
  return input(path, std::string(where.text()));
}

Model& Model::simulation(const std::string& key, const std::string& value) {
  return changed([&](Setup& setup) { setup.set_simulation(key, argument("simulation", value)); });
}

Model& Model::log(const std::string& path) {
  return changed([&](Setup& setup) { setup.logged.push_back(parse_expression(argument("log", path))); });
}

Result Model::run() const {
  Job job(state_->luggage);
  const WorkingFor working(job);
  const Experiment experiment(state_->diagram, state_->setup);
  Result result;
  for (const Output& output : experiment.outputs()) result.outputs.push_back({output.name, output.unit.text});
  const Outcome outcome = experiment.run({.take = [&](double time, std::span<const double> values) {
    result.t.push_back(time);
    for (std::size_t i = 0; i < values.size(); ++i) result.outputs[i].values.push_back(values[i]);
  }});
  if (outcome.failure) throw RunError(*outcome.failure);
  for (const Reading& each : outcome.readings) {
    result.measures.push_back({each.name, each.unit.text, each.shown(), each.text(), each.passes()});
  }
  for (const auto* warnings : {&experiment.warnings(), &outcome.warnings}) {
    for (const Diagnostic& warning : *warnings) result.warnings.push_back(warning.render("warning"));
  }
  return result;
}

std::string version() { return SENSIM_VERSION; }

}  // namespace sensim
