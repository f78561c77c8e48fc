// The response of the whole nonlinear model to sines about an operating point.
#pragma once

#include <complex>

#include "studies/model/compiled_model.hpp"

namespace sensim {

class SineResponse {
 public:
  /// The last tunable setting of `setup` is the input. `output` is an index among the model's outputs.
  SineResponse(const std::shared_ptr<const Definition>& diagram, const Setup& setup, std::size_t output);

  struct Point {
    std::complex<double> ratio;  ///< of the output's first harmonic to the input; NaN where it does not settle
    double distortion;           ///< the RMS of the rest, without the mean, over that of the first harmonic
    Outcome outcome;
  };
  /// `amplitude` is in SI and `frequency` in Hz. A failure of the run is returned in the outcome.
  Point at(double amplitude, double frequency) const;

 private:
  std::vector<double> sample(double amplitude, double frequency, int cycles, bool until_repeat,
                             Outcome& outcome) const;

  CompiledModel compiled_;
  std::size_t output_;
};

}  // namespace sensim
