// Waveforms in a file cache: those that were read from files, and those that a program gives as arrays.
#pragma once

#include "core/base/context.hpp"
#include "signals/waveform.hpp"

namespace sensim {

/// Returns the cache key of the recording that is named at `where`.
std::string recording_key(const Location& where);

/// These serialise a waveform with its warnings for the cache, and read it back.
std::string packed(const Waveform& wave, const std::vector<std::string>& warnings);
Waveform unpacked(std::string_view bytes, std::vector<std::string>& warnings);

/// Puts samples in the cache as the argument `name`, and returns a text that names them as a recording. NaN is a
/// missing sample. Refuses what no recording could hold.
Location cache_samples(FileCache& cache, const std::string& name, Waveform wave, bool hold);

}  // namespace sensim
