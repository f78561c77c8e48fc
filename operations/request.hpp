#pragma once

#include "core/base/context.hpp"
#include "core/base/keys.hpp"

namespace sensim {
struct Definition;
}

namespace sensim::operations {

/// Who the result is for. That decides what is kept in memory, and never changes a number or a warning.
enum class Audience : std::uint8_t {
  program,   ///< the result holds the table, the plot and all details
  terminal,  ///< a table that is the answer goes to standard output, unless a file is named
  json,      ///< the result holds what `json_of` shows
  report,    ///< the result holds its section of the report
};

struct Request {
  std::string operation;
  Yaml keys{Yaml::Kind::map};  ///< as a file would have them; see `Operation::request_keys`
  Audience audience = Audience::program;
  /// The diagram, as the operation `load` gave it. Without it, the key `diagram` names the one to read.
  std::shared_ptr<const Definition> model;
  /// How the request was written, for a report to quote.
  std::string origin;
  /// Of a sweep that is shared out: what the step before gave.
  std::vector<std::string> parts;
  /// The lists of choices that add to those of the diagram's study, rather than replace them.
  std::vector<std::string> adding;

  /// Adds a key's value as a command line writes it, such as `l=1mm..5mm:9` for `vary`. A key that holds several
  /// values may be given again. A value in braces is read as YAML.
  void add_text(const Key& key, const Location& text);
};

/// A cache in which the key `diagram` finds this text under this name, as if it were a file.
FileCache cache_with_diagram(const std::string& name, const std::string& text);

/// Puts samples in the cache under the name of an argument, and returns the value that stands for them wherever a
/// recording is taken. Times are in seconds, and NaN is a missing sample. With `hold`, each value lasts until the
/// next.
Yaml recording_from_samples(FileCache& cache, const std::string& name, std::vector<double> times,
                            std::vector<double> values, const std::string& unit, bool hold);

}  // namespace sensim::operations
