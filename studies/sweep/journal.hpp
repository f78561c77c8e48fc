// Keeps the finished runs of a sweep on disk, so that it can resume after any kind of interruption.
#pragma once

#include <fstream>

#include "core/base/text_file.hpp"
#include "studies/sweep/runner.hpp"

namespace sensim {

/// A hash of all that determines a sweep's rows.
std::string fingerprint(const Definition& diagram, const Setup& setup, const Runner& runner, const RunPlan& plan);

/// The file TABLE.resume, beside the table. It has a line with a checksum for each group of runs, so a line that
/// was cut short is simply dropped.
class Journal : public RunRecord {
 public:
  /// Resumes a journal that has this fingerprint, and otherwise starts a new one. With `must_resume` it refuses a
  /// journal that has another. It also refuses to replace a file that is no journal.
  Journal(const std::string& table, const std::string& fingerprint, std::vector<Reading> blank, bool must_resume);

  /// Whether an earlier journal was resumed.
  bool resumes() const { return resumes_; }
  /// Deletes the journal. Call it once the table is complete.
  void remove();

  std::optional<std::vector<SweepRow>> recall() override;
  void note(const std::vector<SweepRow>& group) override;

 private:
  void append(const std::string& line);

  std::string path_;
  std::vector<Reading> blank_;
  bool resumes_ = false;
  std::ifstream earlier_;
  std::size_t valid_bytes_ = 0;
  File file_{nullptr, std::fclose};
};

}  // namespace sensim
