#include "studies/model/diagram_measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/dsp/statistics.hpp"
#include "signals/measures/sampling.hpp"
#include "studies/model/row_check.hpp"
#include "studies/model/traced_waves.hpp"

namespace sensim {
namespace {

using Kind = MeasureKey::Kind;

// Each harmonic costs a pass over the samples.
constexpr int largest_count = 1000;

double place_among(const std::vector<std::string>& words, const Yaml& node, const std::string& key) {
  const auto found = std::ranges::find(words, node.scalar());
  if (found == words.end()) {
    refuse(node.where, fmt::format("'{}' cannot be '{}'", key, node.text), suggest(node.text, words));
  }
  return static_cast<double>(found - words.begin());
}

void convert(std::vector<double>& values, const Unit& unit) {
  for (double& value : values) value = unit.from_si(value);
}

// Removes the samples at these times, unless they are the first or the last of the wave.
Waveform without_inner(std::span<const double> times, Waveform wave) {
  for (const double time : times) {
    const auto found = std::lower_bound(wave.times.begin() + 1, wave.times.end() - 1, time);
    if (found == wave.times.end() - 1 || *found != time) continue;
    wave.values.erase(wave.values.begin() + (found - wave.times.begin()));
    wave.times.erase(found);
  }
  return wave;
}

// The samples up to the first that lies after this time, of which there are at least two.
Waveform rows_through(double time, Waveform wave) {
  const auto last = std::upper_bound(wave.times.begin() + 1, wave.times.end() - 1, time);
  wave.times.erase(last + 1, wave.times.end());
  wave.values.resize(wave.times.size());
  return wave;
}

}  // namespace

std::vector<Series> limit_lines(const Reading& reading, double from, double to) {
  const Unit& unit = reading.unit;
  std::vector<Series> lines;
  for (const auto& [preface, limit] : {std::pair{"at least ", reading.min}, {"at most ", reading.max}}) {
    if (!limit) continue;
    const double level = unit.from_si(*limit);
    lines.push_back({preface + with_unit(level, unit), {from, to}, {level, level}, Series::Style::limit});
  }
  return lines;
}

DiagramMeasure::DiagramMeasure(const Yaml& name, const Yaml& node, Constants& constants)
    : DiagramMeasure(name, node, constants, find_measure_type(node.at("type").scalar(), node.at("type").where),
                     {}) {}

DiagramMeasure::DiagramMeasure(const Yaml& name, const Yaml& node, Constants& constants, const MeasureType& type,
                               ModelMeasure of_model)
    : name_(name), node_(node), type_(type), of_model_(std::move(of_model)) {
  require_name(name);
  std::vector<std::string> allowed{
      "type", "description", "unit", "min", "max", of_model_ ? "set" : "after", of_model_ ? "vary" : "before"};
  for (const MeasureKey& key : type_.keys) allowed.push_back(key.name);
  node.allow_keys(allowed);

  for (const MeasureResult& result : type_.results) {
    readings_.push_back(
        {.name = result.name.empty() ? name.text : name.text + "." + result.name, .words = result.words});
  }
  for (const MeasureKey& key : type_.keys) {
    const bool given = key.fallback.empty() || node.find(key.name) != nullptr;
    if (key.is_waveform() || (!given && key.fallback == optional_key)) continue;
    const Yaml value = given ? node.at(key.name) : yaml_scalar(argument_location(key.name, key.fallback));
    if (key.kind == Kind::choice) {
      numbers_[key.name] = place_among(key.words, value, key.name);
    } else {
      ask_number(key, value, constants);
    }
  }
  if (const Yaml* after = node.find("after")) constants.ask(*after, "s", after_);
  if (const Yaml* before = node.find("before")) {
    constants.ask(*before, [this](const Quantity& time, const Location& where) {
      before_ = value_in_si(time, *find_unit("s"), where);
      if (before_ <= after_) refuse(where, "the window is empty", "'before' must be later than 'after'.");
    });
  }
  ask_limits("min", &Reading::min, constants);
  ask_limits("max", &Reading::max, constants);
}

void DiagramMeasure::ask_number(const MeasureKey& key, const Yaml& node, Constants& constants) {
  constants.ask(node, [this, &key](const Quantity& quantity, const Location& where) {
    const Unit unit = key.unit == like_against ? against_unit_ : measure_unit(key.unit, of_unit_);
    const double value = numbers_[key.name] = value_in_si(quantity, unit, where);
    if (key.kind != Kind::number && !(value > 0)) refuse(where, fmt::format("'{}' must be above zero", key.name));
    if (key.kind == Kind::fraction && value >= 1) refuse(where, fmt::format("'{}' must be below one", key.name));
    if (key.kind == Kind::count && (value != std::round(value) || value > largest_count)) {
      refuse(where, fmt::format("'{}' must be a whole number up to {}", key.name, largest_count));
    }
  });
}

void DiagramMeasure::ask_limits(const char* key, std::optional<double> Reading::*limit, Constants& constants) {
  const Yaml* limits = node_.find(key);
  if (limits == nullptr) return;
  const bool single = readings_.size() == 1;
  std::vector<std::string> names;
  names.reserve(readings_.size());
  for (const MeasureResult& result : type_.results) names.push_back(result.name);
  if (!single && !limits->is_map()) {
    refuse(limits->where, "this measure has several results",
           {"Name the one that is limited: {}.", {{.entry = names[0], .values = {"..."}}}});
  }
  if (!single) limits->allow_keys(names);
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    const Yaml* node = single ? limits : limits->find(names[i]);
    if (node == nullptr) continue;
    if (!readings_[i].words.empty()) refuse(node->where, "a class has no limits", "Limit one of the numbers.");
    constants.ask(*node, [this, i, limit](const Quantity& value, const Location& where) {
      readings_[i].*limit = value_in_si(value, readings_[i].unit, where);
    });
  }
}

std::vector<Yaml> DiagramMeasure::wave_names() const {
  std::vector<Yaml> names;
  for (const MeasureKey& key : type_.keys) {
    if (key.is_waveform() && node_.find(key.name) != nullptr) names.push_back(node_.at(key.name));
  }
  return names;
}

WavePlaces places_of(const std::vector<Waveform>& waves) {
  WavePlaces places;
  for (std::size_t i = 0; i < waves.size(); ++i) places.emplace(waves[i].name, i);
  return places;
}

void DiagramMeasure::bind(std::vector<Waveform>& waves, WavePlaces& places) {
  for (const MeasureKey& key : type_.keys) {
    if (!key.is_waveform() || (key.fallback == optional_key && node_.find(key.name) == nullptr)) continue;
    const Yaml& name = node_.at(key.name);
    if (!places.contains(name.scalar())) {
      std::vector<std::string> known(waves.size());
      std::ranges::transform(waves, known.begin(), &Waveform::name);
      refuse(name.where, fmt::format("the diagram has no output '{}'", name.text), suggest(name.text, known));
    }
    const Waveform* wave = &waves[places[name.text]];
    if (waves_.empty()) of_unit_ = wave->unit;
    if (key.name == like_against) against_unit_ = wave->unit;
    const Unit wanted = key.kind == Kind::waveform_like_of ? of_unit_
                        : key.unit.empty()                 ? wave->unit
                                                           : *find_unit(key.unit);
    if (wave->unit.dimension != wanted.dimension) {
      const Advice give_unit("Give the wave its unit, as in {}.",
                             {{.values = {wanted.text}, .form = Mention::Form::unit}});
      refuse(name.where,
             fmt::format("the units do not agree: {} against {}", describe(wanted.dimension),
                         describe(wave->unit.dimension)),
             wave->unit.text.empty() ? give_unit : Advice());
    }
    waves_[key.name] = places[name.text];
    wave_units_[key.name] = wave->unit;
  }
  choose_units();
  own_wave_ = waves.size();
  if (type_.gives_waveform) places.emplace(name_.text, own_wave_);
  if (type_.gives_waveform) waves.push_back({name_.text, shown_unit(type_.waveform_unit)});
}

void DiagramMeasure::choose_units() {
  const Yaml* stated = node_.find("unit");
  if (stated != nullptr) stated_unit_ = parse_unit(stated->scalar(), stated->where);
  bool fits = stated == nullptr;
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    if (!readings_[i].words.empty()) continue;
    readings_[i].unit = shown_unit(type_.results[i].unit);
    if (stated == nullptr || readings_[i].unit.text != stated_unit_->text) continue;
    require_same_turn(measure_unit(type_.results[i].unit, of_unit_).turn, *stated_unit_, 1, stated->where);
    fits = true;
  }
  if (!fits) {
    refuse(stated->where, fmt::format("this measure is in {}", describe(readings_[0].unit.dimension)),
           "State a unit of that kind.");
  }
}

Unit DiagramMeasure::shown_unit(const std::string& text) const {
  if (text == like_against) return against_unit_;
  const Unit own = measure_unit(text, of_unit_);
  // Among several results, a bare number is a count, which a stated % must not scale.
  const bool is_count = text.empty() && readings_.size() > 1;
  return !is_count && stated_unit_ && stated_unit_->dimension == own.dimension &&
                 (stated_unit_->offset == 0 || text != difference_like_of)
             ? *stated_unit_
             : own;
}

MeasureDetails DiagramMeasure::details_of(Measured measured) const {
  MeasureDetails details{name_.text};
  for (MeasureColumn& column : measured.table) {
    convert(column.values, shown_unit(column.heading.unit));
    details.table.add_column({column.heading.name, shown_unit(column.heading.unit).text, column.heading.words},
                             std::move(column.values));
  }
  // A measure knows its waves only by their keys.
  const auto label = [&](const std::string& name) {
    if (name != "of" && name != "against") return name;
    const Yaml& wave = node_.at(name);
    return wave.where.is_on_a_line() ? wave.text : wave.text.substr(0, wave.text.find(','));
  };
  for (MeasurePanel& panel : measured.panels) {
    const Unit x = shown_unit(panel.x.unit);
    const Unit y = shown_unit(panel.y.unit);
    for (Series& series : panel.series) {
      series.name = label(series.name);
      convert(series.x, x);
      convert(series.y, y);
    }
    details.plot.panels.push_back({.y = {label(panel.y.name), y.text},
                                   .series = std::move(panel.series),
                                   .x = {{label(panel.x.name), x.text}}});
  }
  return details;
}

// Says how the reading changes on finer samples, if it does so by more than a small share of its scale.
std::string DiagramMeasure::disagreement(const MeasureInput& finer, const Measured& measured) const {
  constexpr double most_change = 0.02;
  constexpr double scale_of_a_percentage = 0.5;  // so that it may change by one point
  Measured other;
  try {
    type_.compute(finer, other);
  } catch (const NoReading&) {
    return {};
  }
  const Waveform& wave = finer.waveforms.at("of");
  const auto [least, greatest] = std::ranges::minmax(wave.values);
  for (std::size_t i = 0; i < measured.values.size(); ++i) {
    const double value = other.values[i];
    const std::string& unit = type_.results[i].unit;
    // A level is judged against its distance from the wave's mean, so that an offset does not hide its error.
    const double scale =
        unit == "%"   ? scale_of_a_percentage
        : unit == "s" ? std::abs(value)
                      : std::clamp(std::abs(unit == like_of ? value - time_mean(wave) : value),
                                   std::min(standard_deviation(wave.values), greatest - least), greatest - least);
    if (!(std::abs(value - measured.values[i]) > most_change * scale)) continue;
    const Unit& shown = readings_[i].unit;
    return fmt::format("with samples between them '{}' is {}", readings_[i].name,
                       with_unit(shown.from_si(value), shown));
  }
  return {};
}

// Says how rows at a stated interval misrepresent a wave that the measure reads, or returns nothing.
std::string DiagramMeasure::fault_of_rows(const MeasureInput& input, const Measured& measured,
                                          const RunEvidence& run) const {
  // The value at the end of a window has a row of its own.
  if (type_.name == "final") return {};
  // These measures are cheap and take uneven samples, so they can be repeated on finer ones.
  const bool can_repeat = type_.sampling <= MeasureSampling::crossings && !measured.values.empty();
  const auto says = [&](const std::string& key, const std::string& fault) {
    return fmt::format("the rows misrepresent '{}': {}", node_.at(key).text, fault);
  };
  std::optional<MeasureInput> finer;
  std::string refined;
  for (const auto& [key, place] : waves_) {
    if (place >= run.outputs || !input.waveforms.contains(key)) continue;
    const Waveform& rows = input.waveforms.at(key);
    // What a wave does after the first crossing has no bearing on it.
    const bool ends_early = type_.name == "crossing" && !measured.values.empty();
    const Waveform early = ends_early ? rows_through(measured.values.back(), rows) : Waveform();
    RowCheck::Finding finding =
        run.check->examine(place, run.lane, ends_early ? early : rows, wave_units_.at(key), can_repeat);
    if (!finding.fault.empty()) return says(key, finding.fault);
    if (!finding.finer) continue;
    if (!finer) finer = input;
    finer->waveforms[key] = std::move(*finding.finer);
    refined = key;
  }
  const std::string change = finer && measured.warnings.empty() ? disagreement(*finer, measured) : "";
  return change.empty() ? change : says(refined, change);
}

void DiagramMeasure::take(std::vector<Waveform>& waves, std::span<const double> tunables, bool wants_details,
                          Measurements& into, const RunEvidence& run) const {
  Measured measured;
  MeasureInput input{{}, numbers_, wants_details || type_.gives_waveform};
  std::map<std::string, Trajectory> trajectories;
  try {
    for (const auto& [key, place] : waves_) {
      const Waveform& wave = waves[place];
      if (run.traced == nullptr || place >= run.outputs) {
        input.waveforms[key] = without_inner(run.edges, window_in_si(wave, after_, before_));
        continue;
      }
      const std::optional<Trajectory> window = run.traced->window(place, run.lane, after_, before_);
      if (!window) throw NoReading(fmt::format("'{}' has fewer than two samples in its window", wave.name));
      input.trajectories[key] = &(trajectories[key] = *window);
      input.waveforms[key] = {wave.name, wave.unit};
    }
    if (const std::optional<std::string> coarse = sample_trajectories(input, type_.sampling)) {
      into.warnings.push_back({name_.where, fmt::format("'{}': {}", name_.text, *coarse),
                               "Shorten its window with 'after' and 'before'."});
    }
    for (const auto& [key, trajectory] : trajectories) require_measurable(input.waveforms.at(key));
    if (of_model_) {
      measured.values = {of_model_(tunables)};
    } else {
      type_.compute(input, measured);
    }
  } catch (const NoReading& reason) {
    measured.values.clear();
    into.warnings.push_back({name_.where, fmt::format("'{}' has no value: {}", name_.text, reason.what())});
  } catch (const InputError& error) {
    // A measure that refuses its keys does not know where they stand.
    if (error.diagnostic().where.file) throw;
    refuse(name_.where, error.diagnostic().message, error.diagnostic().advice);
  }
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    into.readings.push_back(readings_[i]);
    if (!measured.values.empty()) into.readings.back().value = measured.values.at(i);
  }
  for (const std::string& text : measured.warnings) {
    into.warnings.push_back({name_.where, fmt::format("'{}': {}", name_.text, text)});
  }
  if (const std::string fault = run.check != nullptr ? fault_of_rows(input, measured, run) : ""; !fault.empty()) {
    into.warnings.push_back(
        {name_.where,
         fmt::format("'{}': {}", name_.text, fault),
         {"Shorten {}, or leave it out so that measures see the solution itself.", {{.key = "interval"}}}});
  }
  if (type_.gives_waveform) {
    Waveform& wave = waves[own_wave_] = {name_.text, si_unit(shown_unit(type_.waveform_unit).dimension)};
    if (!measured.values.empty()) {
      wave.times = measured.table.at(0).values;
      wave.values = measured.table.at(1).values;
    }
  }
  if (wants_details) into.details.push_back(details_of(std::move(measured)));
}

}  // namespace sensim
