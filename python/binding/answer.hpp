// What every operation gives to Python.
#pragma once

#include <map>

#include "studies/study.hpp"

namespace sensim::python {

struct Answer {
  struct Field {
    Column column;
    std::vector<double> values;

    /// Makes it a column of words.
    void add_word(const std::string& word);
    std::map<std::string, std::size_t> places;  ///< of those words
  };

  std::string name;
  std::vector<Field> table;
  std::vector<Reading> readings;
  std::vector<Reading> parameters;
  std::map<std::string, double> stats;
  std::vector<Answer> details;
  std::vector<std::string> remarks;
  std::string text;                ///< a picture, a page, or a file for `load`
  std::vector<std::string> parts;  ///< of a sweep that is shared out
  std::optional<bool> passed;      ///< where the readings do not say
  Plot plot;
  std::vector<Diagnostic> warnings;
  std::optional<Diagnostic> failure;  ///< the rest is what was found all the same

  void set_columns(const std::vector<Column>& columns);
  /// Numbers for the first columns, and words for the rest.
  void add_row(std::span<const double> numbers, const std::vector<std::string>& words = {});
  void warn(const std::vector<Diagnostic>& more) { warnings.insert(warnings.end(), more.begin(), more.end()); }
};

Answer answer_of(const Sheet& sheet);
Answer answer_of(const MeasureDetails& details);
Answer answer_of(const StudyResult& result);

}  // namespace sensim::python
