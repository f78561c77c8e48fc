#include "signals/formats/loaded_library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>

#include "core/base/diagnostic.hpp"

namespace sensim::formats {

void* symbol_in(const char* path, const char* name) {
  const std::string file = std::filesystem::path(path).filename().string();
  void* library = dlopen(path, RTLD_LAZY);
  if (library == nullptr) library = dlopen(file.c_str(), RTLD_LAZY);
  void* symbol = library == nullptr ? nullptr : dlsym(library, name);
  if (symbol != nullptr) return symbol;
  throw RunError({{},
                  fmt::format("this format needs the library {}, which cannot be loaded", file),
                  "Install it, or save the recording as CSV."});
}

}  // namespace sensim::formats
