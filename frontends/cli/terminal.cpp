#include "cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <iostream>
#include <utility>

#include "cli/options.hpp"

namespace sensim::cli {
namespace {

constexpr std::size_t most_warnings_shown = 20;  // about a screenful

// One line on standard error that is rewritten, on a terminal only.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { clear(); }

  void show(std::size_t done, std::size_t total) {
    constexpr double seconds_between_updates = 0.1;
    const auto now = std::chrono::steady_clock::now();
    // A study in stages counts each from the start, and a resumed one starts part of the way.
    if (done <= std::exchange(last_, done)) {
      begun_ = now;
      first_ = done;
      next_update_ = 0;
    }
    const double seconds = std::chrono::duration<double>(now - begun_).count();
    if (seconds < next_update_ || isatty(STDERR_FILENO) == 0) return;
    next_update_ = seconds + seconds_between_updates;
    const double left = seconds * static_cast<double>(total - done) / static_cast<double>(done - first_);
    std::cerr << fmt::format("\r{} of {}{}\033[K", done, total,
                             done > first_ ? fmt::format(", about {:.0f} s left", left) : "");
    is_shown_ = true;
  }

  void clear() {
    if (std::exchange(is_shown_, false)) std::cerr << "\r\033[K";
  }

 private:
  bool is_shown_ = false;
  std::chrono::steady_clock::time_point begun_;  // when `first_` were done
  std::size_t first_ = 0;
  std::size_t last_ = SIZE_MAX;
  double next_update_ = 0;
};

}  // namespace

Exit Terminal::perform(const operations::Request& request, Context& context) const {
  ProgressLine progress;
  std::size_t warnings = 0;
  context.on_progress = [&](std::size_t done, std::size_t total) { progress.show(done, total); };
  context.on_warning = [&](const Diagnostic& warning) {
    progress.clear();
    if (++warnings > most_warnings_shown) return;
    errors << Diagnostic{warning.where, warning.message, warning.advice}.render("warning", spelt_as_option) << '\n';
  };
  context.on_notice = [&](const Advice& notice) {
    progress.clear();
    errors << "sensim: " << notice.spelt(spelt_as_option) << '\n';
  };
  const operations::Result result = operations::perform(request, context);
  progress.clear();

  if (warnings > most_warnings_shown) {
    errors << fmt::format("sensim: {}; --json lists them all\n",
                          count_of(warnings - most_warnings_shown, "more warning"));
  }
  if (request.audience == operations::Audience::json) {
    out << json_of(result, operations::find_operation(request.operation));
  } else {
    (result.has_used_standard_output ? errors : out) << result.text;
  }
  if (result.failure) errors << result.failure->render("error", spelt_as_option) << '\n';
  using Status = operations::Result::Status;
  if (result.status == Status::refused) return Exit::bad_input;
  return result.status == Status::done ? Exit::done : Exit::failed;
}

Exit Terminal::reporting_errors(const std::function<Exit()>& work) const {
  try {
    return work();
  } catch (const Interrupted&) {
    return Exit::interrupted;
  } catch (const Error& error) {
    errors << error.diagnostic().render("error", spelt_as_option) << '\n';
    if (dynamic_cast<const InputError*>(&error) != nullptr) return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    errors << "sensim: error: out of memory\n";
  } catch (const std::exception& error) {
    errors << "sensim: internal error: " << error.what() << '\n';
  }
  return Exit::failed;
}

}  // namespace sensim::cli
