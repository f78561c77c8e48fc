// matio and libzip bring forty more libraries with them, whose loading takes longer than most runs. So they are
// loaded only when a file needs them.
#pragma once

namespace sensim::formats {

/// `path` is where the library was when sensim was built; else it is looked for by its name. Throws `RunError` if
/// it is not there.
void* symbol_in(const char* path, const char* name);

}  // namespace sensim::formats

/// A function of MATIO or ZIP.
#define SENSIM_LOADED(library, function) \
  reinterpret_cast<decltype(&(function))>(sensim::formats::symbol_in(SENSIM_##library##_PATH, #function))
