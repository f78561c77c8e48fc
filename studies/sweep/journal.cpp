#include "studies/sweep/journal.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <set>

#include "core/compiler/system.hpp"
#include "studies/sweep/row_text.hpp"

namespace sensim {
namespace {

constexpr std::string_view heading = "sensim sweep journal ";
constexpr std::string_view own_table = " with its own table";

// FNV-1a, which unlike std::hash is the same in every build.
class Digest {
 public:
  void add(std::string_view bytes) {
    for (const unsigned char byte : bytes) value_ = (value_ ^ byte) * 0x100000001b3;
    value_ = (value_ ^ bytes.size()) * 0x100000001b3;
  }
  void add(const std::vector<double>& numbers) {
    add({reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double)});
  }
  void add(const Yaml& node) {
    add(node.text);
    for (const Yaml& key : node.keys) add(key);
    for (const Yaml& item : node.items) add(item);
  }
  // Hashes the parsed text, so that comments and layout may change.
  void add(const Definition& definition) {
    if (!seen_.insert(&definition).second) return;
    add(definition.yaml);
    for (const auto& import : definition.imports) add(*import);
  }
  std::string text() const { return fmt::format("{:016x}", value_); }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
  std::set<const Definition*> seen_;
};

// Puts a checksum of 16 hexadecimal digits before the text.
std::string checked(const std::string& text) {
  Digest digest;
  digest.add(text);
  return digest.text() + text;
}

}  // namespace

std::string fingerprint(const Definition& diagram, const Setup& setup, const Runner& runner, const RunPlan& plan) {
  Digest digest;
  digest.add(fmt::format("{} {}/{}", SENSIM_VERSION, plan.shard, plan.shards));
  digest.add(diagram);
  digest.add(setup.simulation);
  digest.add(setup.measures);
  for (const Setting& setting : setup.settings) {
    digest.add(setting.path);
    if (!setting.recording) digest.add(setting.value.where.text());
  }
  for (const auto& table : runner.compiled().system().model.tables) {
    for (int n = 1; table && table->knot(n) < unbounded / 2; ++n) {
      digest.add(
          std::vector{table->knot(n), table->value(n, table->knot(n), 0), table->value(n, table->knot(n), 1)});
    }
  }
  for (const Axis& axis : runner.axes()) {
    digest.add(axis.path.text + " " + axis.unit.text);
    digest.add(axis.values);
  }
  return digest.text();
}

Journal::Journal(const std::string& table, const std::string& fingerprint, std::vector<Reading> blank,
                 bool must_resume)
    : path_(table + ".resume"), blank_(std::move(blank)), earlier_(path_, std::ios::binary) {
  std::string first;
  std::getline(earlier_, first);
  const std::string wanted = std::string(heading) + fingerprint;
  if (!first.empty() && !first.starts_with(heading)) {
    refuse(file_location(path_), "this file is in the way of the sweep's journal",
           "Move it, or name another table.");
  }
  resumes_ = first.starts_with(wanted) && !earlier_.eof();
  if (must_resume && !first.empty() && !resumes_) {
    refuse(file_location(path_),
           "the diagram, its settings, the grid, the shard or sensim's version have changed since this sweep was "
           "stopped",
           {"Put them back, or leave out {} to start anew.", {{.key = "resume"}}});
  }
  // If the table is this sweep's own, it is removed, and its rows are written again from the journal.
  std::error_code absent;
  if (first.ends_with(own_table)) std::filesystem::remove(table, absent);
  if (resumes_) {
    valid_bytes_ = first.size() + 1;
    return;
  }
  earlier_.close();
  append(wanted + std::string(std::filesystem::exists(table, absent) ? "" : own_table));
}

void Journal::remove() {
  file_.reset();
  std::error_code absent;
  std::filesystem::remove(path_, absent);
}

std::optional<std::vector<SweepRow>> Journal::recall() {
  std::string line;
  if (!std::getline(earlier_, line) || earlier_.eof() || line.size() < 16 || line != checked(line.substr(16))) {
    return std::nullopt;
  }
  valid_bytes_ += line.size() + 1;
  return rows_of_text(line.substr(16), blank_);
}

void Journal::note(const std::vector<SweepRow>& group) { append(checked(text_of_rows(group))); }

void Journal::append(const std::string& line) {
  if (!file_) {
    std::error_code absent;
    std::filesystem::resize_file(path_, valid_bytes_, absent);
    file_.reset(std::fopen(path_.c_str(), "ab"));
  }
  if (!file_ || std::fputs((line + '\n').c_str(), file_.get()) < 0 || std::fflush(file_.get()) != 0) {
    const std::string cause = std::strerror(errno);
    refuse(file_location(path_), "cannot write: " + cause);
  }
}

}  // namespace sensim
