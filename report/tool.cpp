#include "report/tool.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "core/text_file.hpp"

namespace sensim {
namespace {

// Files in place of pipes: neither side can block the other.
File scratch_file(std::string_view bytes = "") {
  File file(std::tmpfile(), std::fclose);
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

}  // namespace

std::string run_tool(std::vector<std::string> command, std::string_view input, std::string_view package) {
  const std::array streams{scratch_file(input), scratch_file(), scratch_file()};
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) posix_spawn_file_actions_adddup2(&actions, fileno(streams[i].get()), i);
  pid_t child = 0;
  const int fault = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (fault != 0) {
    throw RunError({{},
                    fmt::format("cannot start '{}': {}", command[0], std::strerror(fault)),
                    fmt::format("Install the package {}.", package)});
  }

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (status != 0) {
    throw RunError({{}, fmt::format("'{}' failed", command[0]), contents(streams[2]).substr(0, 800)});
  }
  return contents(streams[1]);
}

}  // namespace sensim
