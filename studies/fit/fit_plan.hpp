// What a fit is asked to do.
#pragma once

#include <cstdint>

#include "studies/fit/experiment.hpp"
#include "studies/fit/free_parameter.hpp"

namespace sensim {

enum class Loss : std::uint8_t { squares, huber, cauchy };

struct FitPlan {
  struct Part {
    std::string name;  ///< empty if it is the only one
    ExperimentPlan experiment;
    std::vector<FreeParameter> free;  ///< for this experiment alone, such as its start values
  };

  std::vector<FreeParameter> free;
  std::vector<Part> experiments;
  std::optional<ExperimentPlan> test;          ///< scored, but not fitted
  std::vector<std::pair<Yaml, Yaml>> weights;  ///< by output; the later wins
  Loss loss = Loss::squares;
  int starts = 1;
  int seed = 0;  ///< for the random start points after the first
};

}  // namespace sensim
