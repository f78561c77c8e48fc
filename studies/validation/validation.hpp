// Runs the `validation` cases of a diagram.
#pragma once

#include <cstdint>

#include "studies/model/compiled_model.hpp"

namespace sensim {

/// One expected value, and what the model gave.
struct Finding {
  std::string subject;   ///< `criterion`, `p2 at 0.5 s`
  std::string expected;  ///< as written
  double value;          ///< in `unit`
  Unit unit;
  bool met;
  std::string word;  ///< in place of the value, where that is no number
};

struct CaseResult {
  enum class Verdict : std::uint8_t {
    passed,
    failed,
    not_reproduced,  ///< it misses its figure, and the file says that it will
  };

  std::string name;
  std::string source;
  std::string remark;  ///< why it is not reproduced, or why it failed
  std::vector<Finding> findings;
  std::vector<Diagnostic> warnings;
  Verdict verdict = Verdict::passed;
};

/// As tables and JSON have it: `pass`, `fail` or `not_reproduced`.
std::string verdict_name(CaseResult::Verdict verdict);

/// "3 passed, 1 failed", and how many are not reproduced if there are any.
std::string tally_of(const std::vector<CaseResult>& cases);

/// The keys of a validation case.
const Keys& case_keys();

/// The `validation` section of a diagram. Refuses a diagram that has no cases.
const Yaml& cases_of(const Definition& diagram);

/// Runs the diagram's cases on `jobs` threads. `setup` takes precedence over theirs. A failure of the solver fails
/// its case, and a malformed case throws `InputError`.
std::vector<CaseResult> validate(const std::shared_ptr<const Definition>& diagram, const Setup& setup, int jobs);

}  // namespace sensim
