// The header of an EDF or BDF file, after Kemp and Olivan, "European data format 'plus' (EDF+)".
#pragma once

#include <optional>
#include <vector>

#include "signals/formats/binary_file.hpp"
#include "signals/formats/format.hpp"

namespace sensim::formats {

struct EdfSignal {
  Label label;
  double physical_min = 0;  ///< above the maximum where the gain is negative
  double physical_max = 0;
  double digital_min = 0;
  double digital_max = 0;
  std::size_t samples = 0;  ///< in each record
  std::size_t offset = 0;   ///< of the first of them, in bytes from the start of the record
};

struct EdfHeader {
  std::size_t size = 0;         ///< in bytes, as are the next two
  std::size_t sample_size = 2;  ///< 3 in BDF
  std::size_t record_size = 0;
  std::size_t records = 0;  ///< the number of data records, all of which are in the file
  double duration = 0;      ///< of a record, in seconds
  bool is_discontinuous = false;
  std::vector<EdfSignal> signals;        ///< without the annotations
  std::optional<EdfSignal> annotations;  ///< the first such signal, which tells when each record starts
};

/// Reads the fields that bear on the samples, and refuses invalid ones. The patient and date fields may hold
/// anything.
EdfHeader read_edf_header(BinaryFile& file, Reading& reading);

}  // namespace sensim::formats
