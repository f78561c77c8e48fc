#include "cli/watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <future>
#include <ostream>
#include <thread>
#include <utility>

#include "cli/clean_stop.hpp"
#include "cli/watched_files.hpp"

namespace sensim::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::milliseconds between_looks{100};
constexpr int most_looks_to_settle = 10;

bool is_output(const operations::Request& request, const std::string& path) {
  std::error_code absent;
  return fs::equivalent(path, request.keys.text_at("path"), absent) ||
         fs::equivalent(path, request.keys.text_at("plot"), absent);
}

// One run of the command, and the wait for a reason to repeat it.
class Round {
 public:
  Round(const operations::Request& request, const Terminal& terminal) : request_(request), terminal_(terminal) {}

  Exit run() {
    std::atomic<bool> is_interrupted = false;
    Context context;
    context.interruption = Interruption(is_interrupted);
    context.on_file_wanted = [this](const std::string& path) {
      if (!is_output(request_, path)) files_.add(path);
    };
    std::promise<void> ended;
    std::thread lookout([&, end = ended.get_future()] {
      while (end.wait_for(between_looks) == std::future_status::timeout) {
        if (CleanStop::is_asked || is_edited()) is_interrupted = true;
      }
    });
    const Exit status = terminal_.reporting_errors([&] {
      try {
        return terminal_.perform(request_, context);
      } catch (...) {
        // Ctrl-C also ends dot and gnuplot, and an edit makes any complaint stale.
        if (is_interrupted) return Exit::interrupted;
        throw;
      }
    });
    ended.set_value();
    lookout.join();
    if (!terminal_.out.flush() || std::ferror(stdout) != 0) refuse({}, "standard output could not be written");
    return status;
  }

  void announce(Exit status) const {
    const std::vector<std::string> paths = files_.paths();
    std::vector<std::string> found;
    std::error_code absent;
    std::ranges::copy_if(paths, std::back_inserter(found),
                         [&](const std::string& path) { return fs::is_regular_file(path, absent); });
    if (paths.empty()) {
      refuse(request_.keys.at("diagram").where, "there is no file to watch", "Name a diagram on disk.");
    }
    say(fmt::format("{}; {} {} until Ctrl-C", status == Exit::done ? "done" : "failed",
                    found.empty() ? "waiting for" : "watching", list_of(found.empty() ? paths : found, 4)));
  }

  /// False if the user ends the watch first.
  bool await_change() {
    // A save may take several steps, so the files must also have come to rest, unless they never do.
    std::map<std::string, WatchedFiles::Stamp> changes;
    for (int looks = 0; looks < most_looks_to_settle; looks += changes.empty() ? 0 : 1) {
      std::this_thread::sleep_for(between_looks);
      if (CleanStop::is_asked) return false;
      const auto earlier = std::exchange(changes, files_.changes());
      if (changes == earlier && (!changes.empty() || is_abandoned_)) break;
    }
    std::vector<std::string> paths;
    paths.reserve(changes.size());
    for (const auto& change : changes) paths.push_back(change.first);
    say(fmt::format("{} changed", paths.empty() ? "a file" : list_of(paths, 4)));
    return true;
  }

 private:
  // A recording does not count: one that keeps growing would let no run finish.
  bool is_edited() {
    is_abandoned_ =
        is_abandoned_ || std::ranges::any_of(files_.changes(), [&](const auto& change) {
          const std::string& path = change.first;
          return path == request_.keys.text_at("diagram") || path.ends_with(".yaml") || path.ends_with(".yml");
        });
    return is_abandoned_;
  }

  void say(const std::string& text) const { terminal_.errors << "sensim: " + text + "\n" << std::flush; }

  const operations::Request& request_;
  const Terminal& terminal_;
  WatchedFiles files_;
  bool is_abandoned_ = false;
};

}  // namespace

Exit watch(const operations::Request& request, const Terminal& terminal) {
  const CleanStop stop;
  while (true) {
    Round round(request, terminal);
    const Exit status = round.run();
    if (status != Exit::interrupted && !CleanStop::is_asked) round.announce(status);
    if (!round.await_change()) return Exit::interrupted;
  }
}

}  // namespace sensim::cli
