// EDF, EDF+ and BDF, through EDFlib.
#include <edflib.h>
#include <fmt/core.h>

#include <memory>
#include <mutex>

#include "core/text_file.hpp"
#include "signals/formats/format.hpp"

namespace sensim::formats {
namespace {

class EdfFile {
 public:
  explicit EdfFile(const Reading& reading) {
    open_file(reading.spec.file, reading.spec.where);
    if (edfopen_file_readonly(reading.spec.file.c_str(), header_.get(), EDFLIB_DO_NOT_READ_ANNOTATIONS) == 0) {
      return;
    }
    if (header_->filetype == EDFLIB_FILE_IS_DISCONTINUOUS) {
      reading.refuse("this is a discontinuous recording (EDF+D)",
                     "Convert it to continuous ones, as EDFbrowser does.");
    }
    reading.refuse("the header does not follow the EDF standard, or promises more data than the file has",
                   "EDFbrowser names the faulty field, and can mend it.");
  }
  EdfFile(const EdfFile&) = delete;
  EdfFile& operator=(const EdfFile&) = delete;
  ~EdfFile() { edfclose_file(header_->handle); }

  const edf_hdr_struct& header() const { return *header_; }

 private:
  // EDFlib keeps its open files in one table, and opens none twice.
  static inline std::mutex library;
  std::scoped_lock<std::mutex> lock_{library};
  std::unique_ptr<edf_hdr_struct> header_ = std::make_unique<edf_hdr_struct>();
};

}  // namespace

void read_edf(Reading& reading) {
  const EdfFile file(reading);
  const edf_hdr_struct& header = file.header();
  if (header.datarecord_duration <= 0) reading.refuse("the file holds annotations but no signals");
  const double duration = static_cast<double>(header.datarecord_duration) / EDFLIB_TIME_DIMENSION;
  reading.decide(fmt::format("EDF with {} of {:.9g} s; time counts from the first.",
                             count_of(header.datarecords_in_file, "record"), duration));
  if (header.filetype == EDFLIB_FILETYPE_EDFPLUS || header.filetype == EDFLIB_FILETYPE_BDFPLUS) {
    reading.decide("Annotations are left out.");
  }
  std::vector<Label> labels;
  labels.reserve(header.edfsignals);
  for (int i = 0; i < header.edfsignals; ++i) {
    labels.push_back(
        {std::string(trim(header.signalparam[i].label)), std::string(trim(header.signalparam[i].physdimension))});
  }
  for (const std::size_t index : reading.chosen(labels)) {
    const edf_param_struct& signal = header.signalparam[index];
    const auto count = static_cast<std::size_t>(signal.smp_in_file);
    if (count > most_samples) {
      reading.refuse(fmt::format("'{}' has more samples than the limit of {}", labels[index].name, most_samples));
    }
    std::vector<double> values(count);
    if (edfread_physical_samples(header.handle, static_cast<int>(index), static_cast<int>(count), values.data()) !=
        signal.smp_in_file) {
      reading.refuse(fmt::format("the samples of '{}' cannot be read", labels[index].name));
    }
    reading.add_at_rate(index, labels[index], signal.smp_in_datarecord / duration, std::move(values));
  }
}

}  // namespace sensim::formats
