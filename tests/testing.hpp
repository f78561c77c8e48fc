// Catch2, version 2 or 3, and what every test may need.
#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
using Catch::Approx;
#else
#include <catch2/catch.hpp>
#endif

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <string>

namespace sensim::testing {

inline std::string source_path(const std::string& relative) { return SENSIM_SOURCE_DIR "/" + relative; }

/// The path of a real recording. Where the recordings are absent, the test is reported skipped and should return.
inline std::optional<std::string> recording_path(const std::string& relative) {
  const char* set = std::getenv("SENSIM_RECORDINGS");
  const std::string folder = set != nullptr ? set : source_path("../shared/recordings");
  if (std::filesystem::is_directory(folder)) return folder + "/" + relative;
  std::cout << "SKIPPED: set SENSIM_RECORDINGS to the folder of recordings\n";
  return std::nullopt;
}

/// A folder that lives as long as the test.
class Scratch {
 public:
  Scratch() : folder_((std::filesystem::temp_directory_path() / "sensim-XXXXXX").string()) {
    REQUIRE(mkdtemp(folder_.data()) != nullptr);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
  }

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  std::string write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
  }

 private:
  std::string folder_;
};

/// The message of the exception that `action` must throw.
template <class Error, class Action>
std::string message_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  FAIL("nothing was thrown");
  return {};
}

inline auto has(const std::string& text) {
#if __has_include(<catch2/catch_all.hpp>)
  return Catch::Matchers::ContainsSubstring(text);
#else
  return Catch::Matchers::Contains(text);
#endif
}

}  // namespace sensim::testing
