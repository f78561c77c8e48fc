#include "studies/model/compiled_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "blocks/built_in.hpp"
#include "core/compiler/assumed_leaks.hpp"
#include "core/compiler/system.hpp"
#include "core/language/parse.hpp"
#include "solvers/ensemble/ensemble_integrator.hpp"
#include "studies/model/operating_point_model.hpp"
#include "studies/model/plotted_waves.hpp"
#include "studies/model/row_check.hpp"
#include "studies/model/row_times.hpp"
#include "studies/model/setup_keys.hpp"
#include "studies/model/traced_waves.hpp"

namespace sensim {
namespace {

constexpr double most_rows = 1e9;
constexpr double most_samples_measured = 1e8;
constexpr double most_ensemble_rows = 1e6;  // the ensemble integrator needs all its row times in memory
constexpr int most_unknowns_in_lanes = 2000;
constexpr double never = std::numeric_limits<double>::infinity();

}  // namespace

std::shared_ptr<const Definition> open_diagram(const std::string& path, Context& context) {
  return load_diagram(path, built_in_library(), context);
}

std::vector<double> interleaved(const std::vector<std::vector<double>>& tunables, int lanes) {
  std::vector<double> values;
  for (std::size_t i = 0; i < tunables[0].size(); ++i) {
    for (std::size_t lane = 0; std::cmp_less(lane, lanes); ++lane) {
      values.push_back(tunables[std::min(lane, tunables.size() - 1)][i]);
    }
  }
  return values;
}

CompiledModel::CompiledModel(const std::shared_ptr<const Definition>& diagram, Setup setup, Constants constants,
                             const std::function<void(FlatModel&, double)>& adapt) {
  settings_.interruption = setup.context.get().interruption;
  ask_simulation(*diagram, setup, constants);
  const std::size_t users_logs = setup.logged.size();
  if (!adapt) add_measures(diagram, setup, constants);
  FlatModel model = setup.flatten(diagram, constants.expressions());
  // Outputs that were added only for the measures are not shown.
  std::set<std::pair<const SourceFile*, std::size_t>> added;
  for (const Syntax& read : std::span(setup.logged).subspan(users_logs)) {
    added.emplace(read.where.file.get(), read.where.offset);
  }
  shown_outputs_ = std::ranges::count_if(model.outputs, [&](const Output& output) {
    return !added.contains({output.origin.where->file.get(), output.origin.where->offset});
  });
  std::vector<Waveform> waves;
  waves.reserve(model.outputs.size());
  for (const Output& output : model.outputs) waves.push_back({output.name, output.unit});
  WavePlaces places = places_of(waves);
  for (DiagramMeasure& measure : measures_) measure.bind(waves, places);
  wave_count_ = waves.size();
  constants.hand_out(model);
  for (const std::string& text : setup.warnings) warnings_.push_back({{}, text});
  settle_span(setup);
  if (adapt) {
    if (!has_stop_) settings_.stop = settings_.start + 1;
    settings_.period = 0;
    adapt(model, settings_.start);
  }
  model.tunables_may_change = setup.tunables_may_change;
  if (adapt || settings_.steady_start) make_leaks_sealable(model);
  system_ = compile(std::move(model));
  warnings_.insert(warnings_.end(), system_->model.warnings.begin(), system_->model.warnings.end());
  find_what_is_measured();
  if (samples_measured() > most_samples_measured) {
    refuse(stop_where_,
           fmt::format("the measures would take more than {:g} samples, which is the limit", most_samples_measured),
           "Lengthen the interval, or let them begin later with 'after'.");
  }
  const bool fits_lanes =
      system_->size() <= most_unknowns_in_lanes && lane_count * samples_measured() <= most_samples_measured;
  const bool method_has_lanes = settings_.method != Method::radau && settings_.method != Method::sdirk;
  if (system_->suits_lanes && is_tunable() && fits_lanes && method_has_lanes) lanes_ = lane_count;
}

void CompiledModel::add_measures(const std::shared_ptr<const Definition>& diagram, Setup& setup,
                                 Constants& constants) {
  // A measure that is replaced keeps its place, as later ones may read it.
  Yaml all = diagram->yaml.find("measures") != nullptr ? diagram->yaml.at("measures").map() : Yaml{Yaml::Kind::map};
  for (std::size_t i = 0; i < setup.measures.keys.size(); ++i) {
    all.entry(setup.measures.keys[i]) = setup.measures.items[i];
  }
  std::set<std::string_view> earlier;
  for (std::size_t i = 0; i < all.keys.size(); ++i) {
    if (!measures_.empty()) earlier.insert(measures_.back().name());
    const Yaml& name = all.keys[i];
    const Yaml& node = all.items[i];
    if (node.text == "none") continue;
    if (node.at("type").text == growth_rate_type().name) {
      measures_.emplace_back(name, node, constants, growth_rate_type(), growth_rate_measure(diagram, setup, node));
      continue;
    }
    for (const Yaml& wave : measures_.emplace_back(name, node, constants).wave_names()) {
      const Syntax read = parse_expression(wave);
      const bool is_measure = earlier.contains(wave.text);
      const bool is_known = wave.text == "t" || diagram->find(wave.text) != nullptr;
      if (read.kind != Syntax::Kind::name || (is_known && !is_measure)) {
        setup.logged.push_back(read);
      }
    }
  }
}

void CompiledModel::ask_simulation(const Definition& diagram, const Setup& setup, Constants& constants) {
  Yaml section = diagram.yaml.find("simulation") != nullptr ? diagram.yaml.at("simulation").map() : Yaml{};
  for (std::size_t i = 0; i < setup.simulation.keys.size(); ++i) {
    section.entry(setup.simulation.keys[i]) = setup.simulation.items[i];
  }
  const KeyReader keys(simulation_keys(), section);
  keys.refuse_others();
  const auto ask_within = [&](const char* key, const char* unit, double& into, double least, double most) {
    if (!keys.has(key)) return;
    constants.ask(*keys.find(key), [=, &into](const Quantity& value, const Location& where) {
      into = value_in_si(value, *find_unit(unit), where);
      if (into >= least && into <= most) return;
      refuse(where, most == unbounded ? fmt::format("'{}' must be {}", key, least > 0 ? "above zero" : "finite")
                                      : fmt::format("'{}' must lie between {} and {}", key, least, most));
    });
  };
  ask_within("start", "s", settings_.start, -unbounded, unbounded);
  ask_within("stop", "s", settings_.stop, -unbounded, unbounded);
  ask_within("interval", "s", interval_, 1 / unbounded, unbounded);
  ask_within("max_step", "s", settings_.max_step, 1 / unbounded, unbounded);
  ask_within("period", "s", settings_.period, 1 / unbounded, unbounded);
  ask_within("rtol", "", settings_.rtol, 1e-14, 0.1);
  settings_.method = static_cast<Method>(keys.choice("method"));
  if (const Yaml* initial = keys.find("initial"); initial != nullptr && initial->is_map()) {
    refuse(initial->where, "'initial' can only be 'steady' or 'stated'", "Start values go on the variables.");
  }
  settings_.steady_start = keys.choice("initial") == 1;
  has_start_ = keys.has("start");
  has_stop_ = keys.has("stop");
  has_interval_ = keys.has("interval");
  stop_where_ = has_stop_ ? keys.where("stop") : diagram.yaml.where;
}

void CompiledModel::settle_span(const Setup& setup) {
  if (settings_.period > 0 && !setup.recorded_spans.empty()) {
    refuse(setup.recorded_spans[0].where, "a recording does not repeat, so the run cannot have a period",
           "Leave out one of the two.");
  }
  std::optional<double> start;
  std::optional<Setup::Span> first_to_end;
  for (const Setup::Span& span : setup.recorded_spans) {
    if (!span.sets_span && has_stop_) continue;
    if (span.sets_span || !has_start_) start = std::max(start.value_or(span.start), span.start);
    if (!first_to_end || span.stop < first_to_end->stop) first_to_end = span;
  }
  // If no recorded input sets the span, the run covers the recordings with which it is compared.
  if (setup.observed && !first_to_end) {
    if (!has_start_) start = std::min(setup.observed->start, 0.0);
    first_to_end = setup.observed;
  }
  if (start && setup.simulation.find("start") == nullptr) settings_.start = *start;
  if (first_to_end && setup.simulation.find("stop") == nullptr) {
    settings_.stop = first_to_end->stop;
    stop_where_ = first_to_end->where;
    has_stop_ = true;
  }
  for (const Setup::Span& span : setup.recorded_spans) {
    constexpr double rounding_share = 1e-9;  // the times of a recording may be rounded
    const double rounding = rounding_share * (span.stop - span.start);
    if (settings_.start >= span.start - rounding && settings_.stop <= span.stop + rounding) continue;
    warnings_.push_back(
        {span.where, fmt::format("the recording spans {:.6g} to {:.6g} s; outside that its end values hold",
                                 span.start, span.stop)});
  }
  if (!has_stop_ && settings_.period == 0) return;
  if (!has_stop_) settings_.stop = settings_.start + settings_.period;
  has_stop_ = true;
  const double span = settings_.stop - settings_.start;
  constexpr double fewest_instants = 1e3;  // a shorter run is lost in the resolution of time
  if (!(span > fewest_instants * settings_.instant(settings_.stop))) {
    refuse(stop_where_, fmt::format("the run would go from {:.9g} s to {:.9g} s", settings_.start, settings_.stop),
           "Stop after the start.");
  }
  if (interval_ == 0) interval_ = span / 1000;
  if (span / interval_ > most_rows || (settings_.max_step > 0 && span / settings_.max_step > 10 * most_rows)) {
    refuse(stop_where_,
           fmt::format("the run would have more than {:g} rows or {:g} steps, which is the limit", most_rows,
                       10 * most_rows),
           "Check the units of the stop time, the interval and the longest step.");
  }
}

void CompiledModel::require_span() const {
  if (!has_stop_) {
    refuse(stop_where_, "nothing says when to stop",
           {"Pass {}, or give the diagram's 'simulation' a 'stop'.", {{.key = "stop", .values = {"1 s"}}}});
  }
}

double CompiledModel::require_within(double time, const Location& where) const {
  require_span();
  if (time >= settings_.start - settings_.instant(time) && time <= settings_.stop + settings_.instant(time) / 2) {
    return time;
  }
  refuse(where,
         fmt::format("{:.9g} s lies outside the run, which goes from {:.9g} s to {:.9g} s", time, settings_.start,
                     settings_.stop),
         "Choose another time, or move the start or the stop.");
}

std::span<const Output> CompiledModel::outputs() const {
  return std::span(system_->model.outputs).first(shown_outputs_);
}

std::vector<double> CompiledModel::tunable_values() const {
  std::vector<double> values(tunables().size());
  std::ranges::transform(tunables(), values.begin(), &Tunable::value);
  return values;
}

std::vector<double> CompiledModel::start_values() const {
  RunSettings brief = settings_;
  constexpr double brief_share = 1e-6;  // of the run, as only its first row is wanted
  brief.stop = std::lerp(settings_.start, settings_.stop, brief_share);
  std::vector<double> values;
  RunLog log;
  sensim::simulate(system_, brief, tunable_values(), 1,
                   {[&] { return values.empty() ? brief.start : never; },
                    [&](double /*time*/, std::span<const double> row) { values.assign(row.begin(), row.end()); }},
                   log);
  return values;
}

const std::vector<Tunable>& CompiledModel::tunables() const { return system_->model.tunables; }

void CompiledModel::simulate(std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log) const {
  require_span();
  sensim::simulate(system_, settings_, tunables, lanes, rows, log);
}

std::vector<double> CompiledModel::estimated_steps(const std::vector<std::vector<double>>& tunables) const {
  if (!needs_run()) return std::vector<double>(tunables.size());
  // The trial is short and loose, so that it costs little beside the runs that it helps to group.
  constexpr double trial_share = 0.25;
  constexpr double trial_rtol = 1e-3;
  RunSettings rough = settings_;
  rough.stop = std::lerp(settings_.start, settings_.stop, trial_share);
  rough.period = 0;
  rough.max_step = settings_.longest_step();
  rough.rtol = std::max(settings_.rtol, trial_rtol);
  RunLog log{{.own_steps = std::vector<double>(lanes())}};
  try {
    const std::vector<double> values = interleaved(tunables, lanes());
    if (!suits_ensemble(*system_, rough) || !simulate_ensemble(system_, rough, values, {}, {}, log)) {
      sensim::simulate(system_, rough, values, lanes(), {[] { return never; }, {}}, log);
    }
  } catch (const Error&) {
    std::ranges::fill(log.statistics.own_steps, unbounded);
  }
  log.statistics.own_steps.resize(tunables.size());
  return log.statistics.own_steps;
}

std::vector<Reading> CompiledModel::blank_readings() const {
  std::vector<Reading> all;
  for (const DiagramMeasure& measure : measures_) {
    all.insert(all.end(), measure.blank_readings().begin(), measure.blank_readings().end());
  }
  return all;
}

bool CompiledModel::needs_run() const {
  return measures_.empty() ||
         std::ranges::any_of(measures_, [](const DiagramMeasure& each) { return !each.waves().empty(); });
}

bool CompiledModel::is_tunable() const {
  return std::ranges::none_of(system_->model.tunables, &Tunable::is_structural);
}

void CompiledModel::find_what_is_measured() {
  std::set<std::size_t> outputs;
  for (const DiagramMeasure& measure : measures_) {
    if (measure.waves().empty()) continue;
    for (const auto& entry : measure.waves()) {
      if (entry.second < system_->model.outputs.size()) outputs.insert(entry.second);
    }
    measured_.edges.insert(measured_.edges.end(), {measure.after(), measure.before()});
    measured_.after = std::min(measured_.after, measure.after());
    measured_.before = std::max(measured_.before, measure.before());
  }
  measured_.outputs.assign(outputs.begin(), outputs.end());
  if (!has_interval_ && !outputs.empty()) measured_.limits = limits_of_outputs(*system_, measured_.outputs);
}

double CompiledModel::samples_measured() const {
  if (!has_stop_ || !has_interval_) return 0;
  return RowTimes(settings_.start, settings_.stop, interval_, measured_.after).left() *
         static_cast<double>(measured_.outputs.size());
}

Outcome CompiledModel::run(const RowSink& rows) const { return run(tunable_values(), rows); }

Outcome CompiledModel::run(std::span<const double> tunables, const RowSink& rows) const {
  return std::move(simulate_lanes(tunables, 1, 1, rows)[0]);
}

std::vector<Outcome> CompiledModel::run_together(const std::vector<std::vector<double>>& tunables) const {
  return simulate_lanes(interleaved(tunables, lanes()), lanes(), static_cast<int>(tunables.size()), {});
}

std::vector<Outcome> CompiledModel::simulate_lanes(std::span<const double> tunables, int lanes, int used,
                                                   const RowSink& sink) const {
  if (sink.take || needs_run()) require_span();
  const bool takes_grid = sink.take && !sink.times;
  const bool measures_rows = has_interval_ && !measured_.outputs.empty();
  const bool traces = !has_interval_ && !measured_.outputs.empty();
  // Where nothing reads the rows, a few still show whether any output has become undefined.
  constexpr double rows_passed_over = 50;
  RowTimes grid(settings_.start, settings_.stop, traces && !takes_grid ? rows_passed_over * interval_ : interval_,
                takes_grid ? settings_.start : measured_.after);
  for (std::size_t i = 0; measures_rows && i < measured_.edges.size(); ++i) grid.add_edge(measured_.edges[i]);
  std::size_t chosen = 0;
  const auto chosen_time = [&] {
    return sink.times && chosen < sink.times->size() ? (*sink.times)[chosen] : never;
  };

  std::vector<double> times;
  std::vector<double> kept;  // by row, measured output and lane
  std::vector<double> shown(outputs().size());
  const auto write = [&](double time, std::span<const double> values) {
    const bool is_chosen = time == chosen_time();
    const bool is_shown = is_chosen || (takes_grid && !grid.is_at_edge());
    if (is_chosen) {
      ++chosen;
    } else {
      grid.advance();
    }
    if (!is_chosen && measures_rows) {
      times.push_back(time);
      for (const std::size_t output : measured_.outputs) {
        kept.insert(kept.end(), &values[output * lanes], &values[output * lanes] + used);
      }
    }
    if (!is_shown) return;
    for (std::size_t i = 0; i < shown.size(); ++i) shown[i] = outputs()[i].unit.from_si(values[i]);
    sink.take(time, shown);
  };

  std::optional<TracedWaves> traced;
  std::optional<RowCheck> check;
  std::optional<PlottedWaves> plotted;
  if (sink.wants_lines) plotted.emplace(*system_, settings_, outputs().size());
  const auto new_follower = [&]() -> StepFollower {
    if (traces) traced.emplace(*system_, settings_, measured_.outputs, measured_.limits, measured_.edges, used);
    if (measures_rows) {
      check.emplace(*system_, settings_, interval_, measured_.outputs, measured_.after, measured_.before, lanes);
    }
    if (!traced && !check && !plotted) return {};
    return [&](StepSolution& step) {
      if (plotted) plotted->follow(step);
      if (traced) traced->follow(step);
      if (check) check->follow(step);
    };
  };

  RunLog log{.warnings = std::vector<std::vector<Diagnostic>>(lanes)};
  // The lanes of the ensemble pass a time in different steps, so the probes of the check are taken as rows.
  const auto run_as_ensemble = [&] {
    const StepFollower follow = new_follower();
    const std::span<const double> probes = check ? check->probes_left() : std::span<const double>();
    const std::vector<double> rows = grid.rest();
    std::vector<double> all(rows.size() + probes.size());
    std::ranges::merge(rows, probes, all.begin());
    const auto write_or_probe = [&](double time, std::span<const double> values) {
      time == grid.time() ? write(time, values) : check->add_probe(values);
    };
    return simulate_ensemble(system_, settings_, tunables, all, write_or_probe, log, follow);
  };
  std::optional<Diagnostic> failure;
  try {
    const bool ran_as_ensemble = lanes > 1 && needs_run() && suits_ensemble(*system_, settings_) &&
                                 grid.left() < most_ensemble_rows && run_as_ensemble();
    if (!ran_as_ensemble && (sink.take || needs_run())) {
      simulate(tunables, lanes, {[&] { return std::min(grid.time(), chosen_time()); }, write, new_follower()}, log);
    }
  } catch (const RunError& error) {
    failure = error.diagnostic();
  }

  std::vector<Outcome> outcomes;
  std::vector<Waveform> waves(wave_count_);
  for (const std::size_t output : measured_.outputs) {
    const Output& read = system_->model.outputs[output];
    waves[output] = {read.name, si_unit(read.unit.dimension), times, times};
  }
  for (int lane = 0; lane < used; ++lane) {
    Outcome& outcome =
        outcomes.emplace_back(Outcome{{{}, log.warnings[lane]}, failure, log.statistics, log.stopped_at});
    if (plotted) outcome.lines = plotted->finish();
    if (failure) {
      outcome.readings = blank_readings();
      continue;
    }
    for (std::size_t row = 0, at = lane; row < times.size(); ++row) {
      for (const std::size_t output : measured_.outputs) {
        waves[output].values[row] = kept[std::exchange(at, at + used)];
      }
    }
    std::vector<double> own;
    for (std::size_t i = lane; i < tunables.size(); i += lanes) own.push_back(tunables[i]);
    const RunEvidence evidence{grid.edges(), system_->model.outputs.size(), traced ? &*traced : nullptr,
                               check ? &*check : nullptr, lane};
    for (const DiagramMeasure& measure : measures_) measure.take(waves, own, sink.wants_details, outcome, evidence);
  }
  return outcomes;
}

}  // namespace sensim
