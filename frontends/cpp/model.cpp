#include "sensim/model.hpp"

#include <set>

#include "core/base/exact_text.hpp"
#include "engine.hpp"

namespace sensim {

struct Model::State {
  std::shared_ptr<const Definition> diagram;
  Yaml keys{Yaml::Kind::map};
  std::map<std::string, FileCache> caches;  // by the input that they drive; that of the diagram has no name
  std::set<std::string> files;              // that were read, and must not be written over

  // Reads and checks a diagram, or one value of its set-up.
  void read(Yaml given, FileCache cache, const std::string& input) {
    Context context(std::move(cache));
    cpp::advising([&] {
      const operations::Result result =
          operations::perform({.operation = "load", .keys = std::move(given), .model = diagram}, context);
      if (!diagram) diagram = result.model;
    });
    caches[input] = context.cache();
    files.merge(context.inputs());
  }

  // What is given anew takes the place of what was, and comes last, so that it wins over a setting for a whole row.
  void give(const std::string& section, const Yaml& path, const Yaml& value, FileCache cache = {}) {
    const Yaml name{Yaml::Kind::scalar, section};
    Yaml alone;
    alone.entry(name).entry(path) = value;
    read(alone, std::move(cache), "=" + path.text);
    for (Yaml& values : keys.items) values.erase(path.text);
    keys.entry(name).entry(path) = value;
  }

  FileCache cache() const {
    FileCache all;
    for (const auto& entry : caches) all.insert(entry.second.begin(), entry.second.end());
    return all;
  }

  operations::Request request(const operations::Operation& operation, const Options& options) const {
    operations::Request made{
        .operation = operation.name, .keys = keys, .model = diagram, .origin = "Model::perform in C++"};
    // An output that `log` has added means nothing to a study.
    if (find_key(operation.own_keys, "log") == nullptr) made.keys.erase("log");
    cpp::add_options(options, operation, made);
    return made;
  }
};

Model::Model(std::shared_ptr<const State> state) : state_(std::move(state)) {}

template <class Change>
Model& Model::changed(const Change& change) {
  auto state = std::make_shared<State>(*state_);
  change(*state);
  state_ = std::move(state);
  return *this;
}

Model Model::load(const std::string& diagram) { return open(diagram, nullptr); }

Model Model::parse(const std::string& text, const std::string& name) { return open(name, &text); }

Model Model::open(const std::string& name, const std::string* text) {
  Yaml keys;
  keys.put("diagram", cpp::argument("diagram", name));
  auto state = std::make_shared<State>();
  state->read(keys, text != nullptr ? operations::cache_with_diagram(name, *text) : FileCache{}, "");
  return Model(state);
}

Model& Model::set(const std::string& path, const std::string& value) {
  return changed([&](State& state) { state.give("set", cpp::argument("set", path), cpp::argument("set", value)); });
}

Model& Model::set(const std::string& path, double value, const std::string& unit) {
  return set(path, exact_text(value, unit));
}

Model& Model::input(const std::string& path, const std::string& recording) {
  return changed(
      [&](State& state) { state.give("inputs", cpp::argument("input", path), cpp::argument(path, recording)); });
}

Model& Model::input(const std::string& path, std::vector<double> times, std::vector<double> values,
                    const std::string& unit) {
  FileCache cache;
  const Yaml samples =
      operations::recording_from_samples(cache, path, std::move(times), std::move(values), unit, false);
  return changed([&](State& state) { state.give("inputs", cpp::argument("input", path), samples, cache); });
}

Model& Model::simulation(const std::string& key, const std::string& value) {
  return changed([&](State& state) { state.keys.put(key, cpp::argument("simulation", value)); });
}

Model& Model::log(const std::string& path) {
  return changed([&](State& state) {
    Yaml& logged = state.keys.entry({Yaml::Kind::scalar, "log"});
    logged.kind = Yaml::Kind::list;
    logged.items.push_back(cpp::argument("log", path));
  });
}

Answer Model::perform(const std::string& operation, const Options& options, const Control& control) const {
  Context context(state_->cache());
  for (const std::string& file : state_->files) context.add_input(file);
  return cpp::answer_to(state_->request(operations::find_operation(operation), options), context, control);
}

Result Model::run() const {
  Answer answer = perform("run");
  Result result{
      .t = std::move(answer.table.columns.at(0).values), .measures = answer.measures, .warnings = answer.warnings};
  for (Answer::Column& column : std::span(answer.table.columns).subspan(1)) {
    result.outputs.push_back({column.name, column.unit, std::move(column.values)});
  }
  return result;
}

Simulation Model::start(const std::vector<std::string>& tunable) const {
  Options options;
  for (const std::string& path : tunable) options.emplace_back("tunable", path);
  auto state = std::make_unique<Simulation::State>(state_->cache());
  cpp::advising(
      [&] { state->run.emplace(state_->request(operations::Simulation::operation(), options), state->context); });
  return Simulation(std::move(state));
}

std::string version() { return operations::version(); }

}  // namespace sensim
