#include "report/tool.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "core/base/text_file.hpp"

namespace sensim {
namespace {

// The standard streams are files in memory rather than pipes, so neither process can block the other.
File scratch_file(std::string_view bytes = "") {
  File file(fdopen(memfd_create("sensim", MFD_CLOEXEC), "w+b"), std::fclose);
  if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw RunError({{}, fmt::format("cannot write a temporary file: {}", std::strerror(errno))});
  }
  return file;
}

std::string contents(const File& file) {
  std::string bytes;
  std::array<char, 1U << 16U> piece{};
  if (std::fseek(file.get(), 0, SEEK_SET) != 0) return bytes;
  while (const std::size_t size = std::fread(piece.data(), 1, piece.size(), file.get())) {
    bytes.append(piece.data(), size);
  }
  return bytes;
}

std::vector<char*> environment_without(std::string_view name) {
  std::vector<char*> kept;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (text.substr(0, text.find('=')) != name) kept.push_back(*entry);
  }
  kept.push_back(nullptr);
  return kept;
}

}  // namespace

std::string run_tool(Tool tool, std::string_view input) {
  const std::array streams{scratch_file(input), scratch_file(), scratch_file()};
  std::vector<char*> arguments;
  arguments.reserve(tool.command.size() + 1);
  for (std::string& word : tool.command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const std::vector<char*> environment = environment_without(tool.unset_variable);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) posix_spawn_file_actions_adddup2(&actions, fileno(streams[i].get()), i);
  pid_t child = 0;
  const int fault = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  if (fault != 0) {
    throw RunError({{},
                    fmt::format("cannot start '{}': {}", tool.command[0], std::strerror(fault)),
                    fmt::format("Install the package {}.", tool.package)});
  }

  // If this process ignores SIGCHLD there is no exit status, and only the output can reveal a failure.
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  std::string answer = contents(streams[1]);
  // The end marker must lie within this many bytes of the end, which allows for a checksum or blank lines after it.
  constexpr std::size_t end_size = 32;
  const bool is_whole =
      answer.find(tool.end_marker, answer.size() - std::min(answer.size(), end_size)) != std::string::npos;
  if (status == 0 && is_whole) return answer;
  const std::string fate = WIFSIGNALED(status) ? fmt::format("was ended by signal {}", WTERMSIG(status))
                           : status != 0       ? "failed"
                                               : "did not finish its answer";
  // Only this many bytes of the program's standard error are quoted, to keep the message readable.
  constexpr std::size_t longest_quote = 800;
  throw RunError(
      {{}, fmt::format("'{}' {}", tool.command[0], fate), contents(streams[2]).substr(0, longest_quote)});
}

}  // namespace sensim
