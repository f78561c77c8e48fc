#include "studies/fit/compare.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "signals/dsp/agreement.hpp"
#include "signals/dsp/harmonics.hpp"
#include "signals/dsp/spectrum.hpp"

namespace sensim {
namespace {

constexpr int most_harmonics = 6;

class Scorer {
 public:
  Scorer(const std::string& output, Comparison& comparison) : output_(output), comparison_(comparison) {}

  void add(const std::string& name, double value, const Unit& unit) {
    comparison_.readings.push_back({.name = output_ + "." + name, .unit = unit, .value = unit.to_si(value)});
  }

  // Adds the amplitude errors of as many harmonics as the samples allow.
  void add_harmonics(const Overlay& overlay, double fundamental, const Unit& unit, bool asked_for) {
    Waveform model = overlay.recorded;
    model.values = overlay.model;
    for (int count = most_harmonics; count > 0; --count) {
      try {
        const auto recorded = harmonics_of(overlay.recorded, fundamental, count);
        const auto modelled = harmonics_of(model, fundamental, count);
        add("fundamental", fundamental, *find_unit("Hz"));
        double worst = 0;
        for (int k = 0; k < count; ++k) {
          const double error = std::abs(modelled[k]) - std::abs(recorded[k]);
          add(fmt::format("harmonic_{}", k + 1), error, unit);
          worst = std::max(worst, std::abs(error));
        }
        return add("harmonic_error", worst, unit);
      } catch (const NoReading& reason) {
        if (count == 1 && asked_for) {
          comparison_.warnings.push_back({{}, fmt::format("'{}' has no harmonics: {}", output_, reason.what())});
        }
      }
    }
  }

 private:
  const std::string& output_;
  Comparison& comparison_;
};

void apply_limit(const Yaml& name, const Yaml& value, std::vector<Reading>& readings) {
  std::vector<std::string> known;
  bool found = false;
  for (Reading& reading : readings) {
    const std::string own = known.emplace_back(reading.name.substr(reading.name.rfind('.') + 1));
    if (name.text != own && name.text != reading.name) continue;
    found = true;
    const Quantity quantity = parse_quantity(value.scalar(), value.where);
    if (quantity.unit.offset != 0) refuse(value.where, "degC is absolute", "Write a difference in K.");
    const double limit = value_in_si(quantity, reading.unit, value.where);
    if (own == "explained") {
      reading.min = limit;
      continue;
    }
    reading.max = limit;
    if (own != "rms" && own != "max_error" && own != "harmonic_error") reading.min = -limit;
  }
  if (!found) {
    refuse(name.where, fmt::format("the comparison has no result '{}'", name.text), suggest(name.text, known));
  }
}

}  // namespace

Comparison compare(const Experiment& experiment, const std::vector<double>& tunables,
                   const CompareOptions& options) {
  Comparison comparison;
  Experiment::Times times = experiment.recorded_times();
  Experiment::Prediction prediction = experiment.predict({tunables}, times, &comparison.warnings)[0];

  const RunSettings& run = experiment.compiled().settings();
  std::vector<double> lags;
  for (std::size_t k = 0; k < times.size(); ++k) {
    const Waveform& recorded = experiment.observations()[k].recorded;
    // A sensor may invert the sign.
    Waveform model{{}, {}, times[k], prediction[k]};
    if (options.align_gain && calibrate(model.values, recorded.values, true, true).gain < 0) {
      std::ranges::transform(model.values, model.values.begin(), std::negate{});
    }
    const double lag = lags.emplace_back(lag_of(model, recorded, options.align_gain));
    Waveform& kept = comparison.overlays.emplace_back(Overlay{recorded}).recorded;
    if (!options.align_time || std::isnan(lag)) continue;
    kept.times = kept.values = times[k] = {};
    for (std::size_t i = 0; i < recorded.times.size(); ++i) {
      if (recorded.times[i] - lag < run.start || recorded.times[i] - lag > run.stop) continue;
      times[k].push_back(recorded.times[i] - lag);
      kept.times.push_back(recorded.times[i]);
      kept.values.push_back(recorded.values[i]);
    }
  }
  if (options.align_time) prediction = experiment.predict({tunables}, times)[0];

  for (std::size_t k = 0; k < times.size(); ++k) {
    Overlay& overlay = comparison.overlays[k];
    const Calibration calibration =
        calibrate(prediction[k], overlay.recorded.values, options.align_gain, options.align_offset);
    for (const double value : prediction[k]) overlay.model.push_back(calibration.gain * value + calibration.offset);

    const Unit& own = overlay.recorded.unit;
    const Unit unit = own.offset == 0 ? own : Unit{own.scale == 1 ? "K" : own.text, own.dimension, own.scale};
    const ErrorStatistics errors = error_statistics(overlay.model, overlay.recorded.values);
    Scorer scorer(overlay.recorded.name, comparison);
    scorer.add("rms", errors.rms, unit);
    scorer.add("max_error", errors.largest, unit);
    scorer.add("mean_error", errors.mean, unit);
    scorer.add("explained", errors.explained, {});
    scorer.add("lag", -lags[k], si_unit(time_dimension));
    if (options.align_gain) {
      const Observation& observation = experiment.observations()[k];
      const std::string ratio =
          fmt::format("{}/({})", own.text, experiment.compiled().outputs()[observation.output].unit.text);
      scorer.add("gain", calibration.gain, observation.converts ? Unit{} : *find_unit(ratio));
    }
    if (options.align_offset) scorer.add("offset", calibration.offset, unit);
    if (const std::optional<double> fundamental =
            options.fundamental ? options.fundamental : dominant_frequency(overlay.recorded)) {
      scorer.add_harmonics(overlay, *fundamental, unit, options.fundamental.has_value());
    }
  }
  for (const auto& [name, value] : options.limits) apply_limit(name, value, comparison.readings);
  return comparison;
}

}  // namespace sensim
