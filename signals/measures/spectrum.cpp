#include "signals/dsp/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "signals/dsp/harmonics.hpp"
#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

using Kind = MeasureKey::Kind;

void compute_spectrum(const MeasureInput& input, Measured& measured) {
  const Waveform& wave = input.waveforms.at("of");
  // Filling gaps must not make a long record many times longer.
  const auto most = static_cast<double>(std::max<std::size_t>(wave.times.size(), 1U << 20U));
  const Samples samples = sampled_evenly(wave, (wave.times.back() - wave.times.front()) / most);
  if (samples.values.size() < 16) throw NoReading("it needs 16 samples");
  const Spectrum spectrum = spectrum_of(samples);
  if (input.wants_details) {
    std::vector<double> frequencies(spectrum.amplitudes.size());
    for (std::size_t i = 0; i < frequencies.size(); ++i) frequencies[i] = static_cast<double>(i) * spectrum.spacing;
    const MeasureResult x{"frequency", "Hz"};
    const MeasureResult y{"amplitude", difference_like_of};
    measured.table = {{x, frequencies}, {y, spectrum.amplitudes}};
    // The plot ends a little beyond the last line that is large enough to see.
    const double visible = std::ranges::max(spectrum.amplitudes) / 200;
    const auto last = std::find_if(spectrum.amplitudes.rbegin(), spectrum.amplitudes.rend(),
                                   [&](double each) { return each >= visible; });
    Series shown{y.name, frequencies, spectrum.amplitudes};
    shown.x.resize(std::min<std::size_t>(shown.x.size(), 3 * (spectrum.amplitudes.rend() - last) / 2));
    shown.y.resize(shown.x.size());
    measured.panels = {{x, y, {shown}}};
  }
  const std::optional<SpectralLine> line = strongest_line(spectrum);
  if (!line) {
    throw NoReading("its strongest line repeats less than twice in the window, or is too fast for the samples");
  }
  measured.values = {line->frequency, line->amplitude};
}

void compute_harmonics(const MeasureInput& input, Measured& measured) {
  const double fundamental = input.numbers.at("fundamental");
  const auto lines = harmonics_of(input, "of", static_cast<int>(input.numbers.at("harmonics")));
  measured.table = {{{"frequency", "Hz"}}, {{"amplitude", difference_like_of}}, {{"phase", "deg"}}};
  double overtones = 0;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    measured.table[0].values.push_back(static_cast<double>(k + 1) * fundamental);
    measured.table[1].values.push_back(std::abs(lines[k]));
    measured.table[2].values.push_back(std::arg(lines[k]));
    if (k > 0) overtones = std::hypot(overtones, std::abs(lines[k]));
  }
  measured.panels = {{measured.table[0].heading,
                      measured.table[1].heading,
                      {{"amplitude", measured.table[0].values, measured.table[1].values, Series::Style::points}}}};
  if (std::abs(lines[0]) <= least_harmonic(input, "of")) throw NoReading("the wave has nothing at that frequency");
  measured.values = {std::abs(lines[0]), std::arg(lines[0]), overtones / std::abs(lines[0])};
}

}  // namespace

MeasureType spectrum_measure() {
  return {"spectrum",
          "The amplitude spectrum under a Hann window, and its strongest line.",
          {{"of", Kind::waveform, "the wave"}},
          {{"frequency", "Hz"}, {"amplitude", difference_like_of}},
          compute_spectrum};
}

MeasureType harmonics_measure() {
  return {"harmonics",
          "The harmonics of a periodic wave, on whole periods.",
          {{"of", Kind::waveform, "the wave"},
           {"fundamental", Kind::positive, "the frequency of the first harmonic", "Hz"},
           {"harmonics", Kind::count, "how many are taken", "", "6"}},
          {{"amplitude", difference_like_of}, {"phase", "deg"}, {"distortion", "%"}},
          compute_harmonics};
}

}  // namespace sensim
