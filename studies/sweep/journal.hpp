// The finished runs of a sweep on disk, from which it goes on after any kind of stop.
#pragma once

#include <fstream>

#include "core/base/text_file.hpp"
#include "studies/sweep/runner.hpp"

namespace sensim {

/// Tells apart sweeps that could give different rows.
std::string fingerprint(const Definition& diagram, const Setup& setup, const Runner& runner, const RunPlan& plan);

/// Stands beside a table as TABLE.resume. It has a line for each group of runs, so one that a kill has cut short is
/// simply dropped.
class Journal : public RunRecord {
 public:
  /// Goes on with a journal that has this fingerprint, and otherwise starts anew. With `must_resume` it refuses one
  /// that has another.
  Journal(const std::string& table, const std::string& fingerprint, std::vector<Reading> blank, bool must_resume);

  /// Whether there was one to go on with.
  bool resumes() const { return resumes_; }
  /// The table is whole.
  void remove();

  std::optional<std::vector<SweepRow>> recall() override;
  void note(const std::vector<SweepRow>& group) override;

 private:
  void append(const std::string& line);

  std::string path_;
  std::vector<Reading> blank_;
  bool resumes_ = false;
  std::ifstream earlier_;
  std::size_t sound_bytes_ = 0;
  File file_{nullptr, std::fclose};
};

}  // namespace sensim
