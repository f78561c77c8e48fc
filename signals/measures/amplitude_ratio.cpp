#include "signals/dsp/harmonics.hpp"
#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

void compute_amplitude_ratio(const MeasureInput& input, Measured& measured) {
  const auto amplitude = [&](const char* key) { return std::abs(harmonics_of(input, key, 1)[0]); };
  const double reference = amplitude("against");
  if (reference <= least_harmonic(input, "against")) {
    throw NoReading("the wave under 'against' has nothing at that frequency");
  }
  measured.values = {amplitude("of") / reference};
}

}  // namespace

MeasureType amplitude_ratio_measure() {
  using Kind = MeasureKey::Kind;
  return {"amplitude_ratio",
          "The amplitude of one wave over that of another at one frequency, on whole periods.",
          {{"of", Kind::waveform, "the response"},
           {"against", Kind::waveform_like_of, "its cause"},
           {"fundamental", Kind::positive, "the frequency", "Hz"}},
          {{"", ""}},
          compute_amplitude_ratio};
}

}  // namespace sensim
