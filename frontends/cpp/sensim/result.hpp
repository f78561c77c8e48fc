// What a run gives.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sensim {

struct Result {
  struct Output {
    std::string name;
    std::string unit;
    std::vector<double> values;  ///< in `unit`, one for each of `t`
  };

  struct Measure {
    std::string name;
    std::string unit;
    double value = 0;            ///< in `unit`; NaN where there is none, and a warning says why
    std::string text;            ///< the value with its unit, or the word of a class
    std::optional<bool> passed;  ///< nothing where it has no limits
  };

  std::vector<double> t;  ///< in seconds
  std::vector<Output> outputs;
  std::vector<Measure> measures;
  std::vector<std::string> warnings;

  // These throw `InputError` for a name that is not there.
  const std::vector<double>& operator[](const std::string& output) const;
  const Measure& measure(const std::string& name) const;
};

}  // namespace sensim
