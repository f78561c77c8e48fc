#include <algorithm>

#include "signals/dsp/harmonics.hpp"
#include "signals/measures/measures.hpp"

namespace sensim {
namespace {

void compute_harmonic_error(const MeasureInput& input, Measured& measured) {
  const auto count = static_cast<int>(input.numbers.at("harmonics"));
  const auto found = harmonics_of(input, "of", count);
  const auto wanted = harmonics_of(input, "against", count);
  double worst = 0;
  for (int k = 0; k < count; ++k) worst = std::max(worst, std::abs(std::abs(found[k]) - std::abs(wanted[k])));
  measured.values = {worst};
}

}  // namespace

MeasureType harmonic_error_measure() {
  using Kind = MeasureKey::Kind;
  return {"harmonic_error",
          "The largest difference in amplitude between two waves over their first harmonics, on whole periods.",
          {{"of", Kind::waveform, "the wave that is judged"},
           {"against", Kind::waveform_like_of, "the wave that it should equal"},
           {"fundamental", Kind::positive, "the frequency of the first harmonic", "Hz"},
           {"harmonics", Kind::count, "how many are compared", "", "6"}},
          {{"", difference_like_of}},
          compute_harmonic_error};
}

}  // namespace sensim
