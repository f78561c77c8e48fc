#include "signals/formats/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <optional>
#include <random>
#include <tuple>
#include <utility>

namespace sensim {
namespace {

namespace fs = std::filesystem;

// The descriptor of this process that a path stands for.
std::optional<int> descriptor_named(std::string_view path) {
  if (path.empty() || path == "-" || path == "/dev/stdout") return STDOUT_FILENO;
  if (path == "/dev/stderr") return STDERR_FILENO;
  if (!path.starts_with("/dev/fd/") && !path.starts_with("/proc/self/fd/")) return std::nullopt;
  int number = -1;
  std::from_chars(path.data() + path.rfind('/') + 1, path.data() + path.size(), number);
  return number;
}

// Follows a chain of symbolic links, whether or not its target exists yet.
std::string behind_links(fs::path path) {
  constexpr int longest_chain = 40;
  std::error_code fault;
  for (int i = 0; i < longest_chain && !descriptor_named(path.native()) && fs::is_symlink(path, fault); ++i) {
    path = path.parent_path() / fs::read_symlink(path, fault);
  }
  return path;
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd ready{descriptor, POLLOUT, 0};
      poll(&ready, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

// Turns SIGPIPE and SIGXFSZ into errors of `write`, so that they do not end the process, without touching its
// signal handlers.
bool write_without_signal(int descriptor, std::string_view bytes) {
  sigset_t fatal;
  sigset_t before;
  sigemptyset(&fatal);
  sigaddset(&fatal, SIGPIPE);
  sigaddset(&fatal, SIGXFSZ);
  pthread_sigmask(SIG_BLOCK, &fatal, &before);
  const bool written = write_all(descriptor, bytes);
  const int cause = errno;
  const timespec no_wait{};
  if (!written) sigtimedwait(&fatal, nullptr, &no_wait);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = cause;
  return written;
}

}  // namespace

bool is_plain_file(const std::string& path) {
  std::error_code ignored;
  return !descriptor_named(behind_links(path)) &&
         (!fs::exists(path, ignored) || fs::is_regular_file(path, ignored));
}

std::string path_for_partial(const std::string& path) {
  std::error_code absent;
  if (!is_plain_file(path) || !fs::exists(path, absent) || fs::is_empty(path, absent)) return path;
  return fs::path(path).replace_extension(".partial" + fs::path(path).extension().string());
}

OutputFile::OutputFile(std::string path, const Context& context, bool streaming)
    : path_(std::move(path)), context_(context) {
  if (is_plain_file(path_)) {
    open_beside_target(streaming);
  } else if (const std::optional<int> given = descriptor_named(behind_links(path_))) {
    if (given == STDOUT_FILENO) path_ = "standard output";
    descriptor_ = fcntl(*given, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  } else {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC);
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty() && !keeps_temporary_) unlink(temporary_.c_str());
}

void OutputFile::open_beside_target(bool streaming) {
  context_.refuse_to_replace_input(path_);
  target_ = fs::absolute(behind_links(path_));
  struct stat earlier {};
  const bool replaces = stat(target_.c_str(), &earlier) == 0;
  if (replaces ? access(target_.c_str(), W_OK) != 0 : errno != ENOENT) fail();

  const mode_t mode = replaces ? earlier.st_mode & 0777U : 0666;
  if (streaming) {
    temporary_ = path_for_partial(target_);
    context_.refuse_to_replace_input(temporary_);
    keeps_temporary_ = true;
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_TRUNC | O_WRONLY | O_NOFOLLOW | O_CLOEXEC, mode);
  } else {
    // A file without a name leaves nothing behind when the process is killed. Not every file system offers one.
    if (access("/proc/self/fd", X_OK) == 0) {
      descriptor_ = open(fs::path(target_).parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
    }
    if (descriptor_ < 0) {
      temporary_ = temporary_name();
      descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
    }
  }
  if (descriptor_ < 0) {
    fail(replaces ? "The new file is made beside the earlier one, so its folder must allow that." : "");
  }
  if (!replaces) return;
  // Only root may give a file away, but any member may give it to a group.
  if (fchown(descriptor_, earlier.st_uid, earlier.st_gid) != 0) {
    std::ignore = fchown(descriptor_, geteuid(), earlier.st_gid);
  }
  fchmod(descriptor_, mode);
}

std::string OutputFile::temporary_name() const {
  return fs::path(target_).replace_filename(fmt::format(".sensim-{:08x}", std::random_device{}()));
}

void OutputFile::write(std::string_view bytes) {
  // Flush first, so that text already printed stays ahead of these bytes.
  if (target_.empty()) std::fflush(stdout);
  if (!write_without_signal(descriptor_, bytes)) fail();
}

void OutputFile::mark_partial() {
  if (const std::string aside = path_for_partial(path_); aside != path_) path_ = target_ = aside;
}

void OutputFile::finish() {
  if (target_.empty()) return;
  // The target may have been read as an input since this file was opened.
  context_.refuse_to_replace_input(path_);
  if (temporary_.empty()) {
    const std::string name = temporary_name();
    const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor_);
    if (linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) fail();
    temporary_ = name;
  }
  if (close(std::exchange(descriptor_, -1)) != 0 || std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
  target_.clear();
}

void OutputFile::fail(std::string advice) const {
  const std::string cause = std::strerror(errno);
  refuse(file_location(path_), "cannot write: " + cause, std::move(advice));
}

}  // namespace sensim
