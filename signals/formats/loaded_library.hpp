// matio and libzip bring forty more libraries with them, whose loading takes longer than most runs. So they are
// loaded only when a file needs them.
#pragma once

namespace sensim::formats {

/// Returns a symbol of a shared library. `path` is where the library was when sensim was built; failing that, it is
/// searched for by name. Throws `RunError` if it is not found.
void* symbol_in(const char* path, const char* name);

}  // namespace sensim::formats

/// Gives a typed pointer to a function of the library MATIO or ZIP.
#define SENSIM_LOADED(library, function) \
  reinterpret_cast<decltype(&(function))>(sensim::formats::symbol_in(SENSIM_##library##_PATH, #function))
