#include "studies/fit/experiment.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim {

void ExperimentPlan::add_against(const Yaml* recordings) {
  const std::vector<Against> earlier = against;
  for (std::size_t i = 0; recordings != nullptr && i < recordings->map().keys.size(); ++i) {
    const Yaml& output = recordings->keys[i];
    if (std::ranges::any_of(earlier, [&](const Against& each) { return each.output.text == output.text; })) {
      continue;
    }
    against.push_back({output, recordings->items[i].part(0, recordings->items[i].scalar().size())});
  }
}

void ExperimentPlan::add_from(const Yaml& section) {
  setup.add_from(section);
  add_against(section.find("against"));
}

Setting setting_of(const Tunable& tunable, double value) {
  const Location where =
      argument_location(tunable.path, fmt::format("{} {}", tunable.unit.from_si(value), tunable.unit.text));
  return {tunable.path,
          where,
          {.where = where,
           .value = tunable.unit.from_si(value),
           .unit = tunable.unit.text.empty() ? nullptr : std::make_shared<Unit>(tunable.unit)}};
}

Experiment::Experiment(const std::shared_ptr<const Definition>& diagram, ExperimentPlan plan, bool any_unit)
    : diagram_(diagram), setup_(std::move(plan.setup)) {
  if (plan.against.empty()) {
    refuse({}, "there is no recording to compare with",
           {"Give one with {}.", {{.key = "against", .entry = "OUTPUT", .values = {"RECORDING"}}}});
  }
  std::vector<Waveform> waves;
  for (const Against& against : plan.against) {
    const RecordingSpec spec = recording_at(against.recording);
    const std::vector<double>& times =
        waves.emplace_back(read_waveform(spec, setup_.context, setup_.warnings)).times;
    Setup::Span& span = setup_.observed
                            ? *setup_.observed
                            : setup_.observed.emplace(Setup::Span{times.front(), times.back(), against.recording});
    span = {std::min(span.start, times.front()), std::max(span.stop, times.back()), span.where};
    setup_.logged.push_back(parse_expression(against.output));
  }
  warnings_ = compiled_.emplace(diagram, setup_).warnings();
  for (std::size_t i = 0; i < waves.size(); ++i) observe(plan.against[i], std::move(waves[i]), any_unit);
}

void Experiment::observe(const Against& against, Waveform wave, bool any_unit) {
  const std::span<const Output> outputs = compiled_->outputs();
  const std::size_t output = std::ranges::find(outputs, against.output.text, &Output::name) - outputs.begin();
  const Unit& unit = outputs[output].unit;
  const auto warn = [&](std::string message, Advice advice) {
    warnings_.push_back({against.recording, std::move(message), std::move(advice)});
  };

  const bool converts = wave.unit.text.empty() || unit.text.empty() || wave.unit.dimension == unit.dimension;
  if (!converts && !any_unit) {
    refuse(against.recording,
           fmt::format("the recording is in {}, and '{}' is in {}", wave.unit.text, against.output.text, unit.text),
           {"Calibrate it, as in FILE,scale=20,unit=kPa, or let {} find the factor.",
            {{.operation = "compare", .key = "align", .values = {"gain"}}}});
  }
  if (wave.unit.text.empty() && !unit.text.empty() && !any_unit) {
    warn(fmt::format("the recording has no unit, so it is taken to be in {}", unit.text),
         {"State it, as in {}.", {{.values = {unit.text}, .form = Mention::Form::unit}}});
  } else if (converts && !wave.unit.text.empty()) {
    if (unit.text.empty() && wave.unit.to_si(1) != 1) {
      warn(fmt::format("'{}' has no unit, so it is compared with the recording in SI", against.output.text),
           "Give the output a unit.");
    }
    require_same_turn(wave.unit.turn, unit, 1, against.recording);
    for (double& value : wave.values) value = unit.from_si(wave.unit.to_si(value));
  }
  if (converts) wave.unit = unit;
  wave.name = against.output.text;

  const RunSettings& run = compiled_->settings();
  const auto first = std::ranges::lower_bound(wave.times, run.start - run.instant(run.start)) - wave.times.begin();
  const auto end = std::ranges::upper_bound(wave.times, run.stop + run.instant(run.stop) / 2) - wave.times.begin();
  const std::string span = fmt::format("the run, which goes from {:.9g} s to {:.9g} s", run.start, run.stop);
  if (first >= end) {
    refuse(against.recording, "no sample of the recording lies within " + span,
           "Move the start or the stop, or check time_unit.");
  }
  if (const std::size_t outside = wave.times.size() - (end - first); outside > 0) {
    warn(fmt::format("{} left out, being outside {}", count_of(outside, "sample"), span),
         "Move the start or the stop, or cut the recording with from= and to=.");
  }
  wave.times = {wave.times.begin() + first, wave.times.begin() + end};
  wave.values = {wave.values.begin() + first, wave.values.begin() + end};
  observations_.push_back({std::move(wave), output, converts, against.recording});
}

Experiment::Times Experiment::recorded_times() const {
  Times times;
  for (const Observation& observation : observations_) times.push_back(observation.recorded.times);
  return times;
}

std::vector<Experiment::Prediction> Experiment::predict(const std::vector<std::vector<double>>& tunables,
                                                        const Times& times,
                                                        std::vector<Diagnostic>* warnings) const {
  // Where a tunable shapes the model, each value needs its own.
  std::optional<CompiledModel> own;
  std::vector<double> values;
  const int lanes = tunables.size() > 1 ? compiled_->lanes() : 1;
  if (compiled_->is_tunable()) {
    values = interleaved(tunables, lanes);
  } else {
    Setup setup = setup_;
    std::erase_if(setup.settings, [](const Setting& each) { return each.tunable; });
    for (std::size_t i = 0; i < tunables[0].size(); ++i) {
      setup.settings.push_back(setting_of(compiled_->tunables()[i], tunables[0][i]));
    }
    own.emplace(diagram_, setup);
  }
  const CompiledModel& compiled = own ? *own : *compiled_;

  std::vector<Prediction> predictions(tunables.size(), Prediction(times.size()));
  const auto next_of = [&](std::size_t k) {
    return predictions[0][k].size() < times[k].size() ? times[k][predictions[0][k].size()]
                                                      : std::numeric_limits<double>::infinity();
  };
  const auto next_time = [&] {
    double next = next_of(0);
    for (std::size_t k = 1; k < times.size(); ++k) next = std::min(next, next_of(k));
    return next;
  };
  const auto write = [&](double time, std::span<const double> row) {
    for (std::size_t k = 0; k < times.size(); ++k) {
      const std::size_t output = observations_[k].output;
      if (next_of(k) != time) continue;
      for (std::size_t lane = 0; lane < tunables.size(); ++lane) {
        predictions[lane][k].push_back(compiled.outputs()[output].unit.from_si(row[output * lanes + lane]));
      }
    }
  };
  RunLog log;
  compiled.simulate(values, lanes, {next_time, write}, log);
  if (warnings != nullptr) warnings->insert(warnings->end(), log.warnings[0].begin(), log.warnings[0].end());
  if (next_time() < unbounded) {
    throw RunError(
        {observations_[0].where,
         fmt::format("an event stopped the run at {:.9g} s, before the recording ends", log.stopped_at.value_or(0)),
         "Cut the recording with to=."});
  }
  return predictions;
}

}  // namespace sensim
