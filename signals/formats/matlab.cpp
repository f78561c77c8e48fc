// MATLAB files of any version, through matio. Every vector, and every column of a matrix, is a column of one table.
#include <fmt/core.h>
#include <matio.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <new>
#include <utility>

#include "signals/formats/loaded_library.hpp"
#include "signals/formats/matlab_structure.hpp"
#include "signals/formats/table.hpp"

namespace sensim::formats {
namespace {

using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

// matio reports damage only in its log, and reads on. The log belongs to the whole process, so only the `MatFile`
// that holds the lock may touch this.
std::string& complaint() {
  static std::string text;
  return text;
}

class MatFile {
 public:
  explicit MatFile(const Reading& reading) : reading_(reading) {
    BinaryFile file(reading.spec.file, reading.spec.where, reading.context);
    size_ = file.size();
    check_matlab_structure(file, reading);
    SENSIM_LOADED(MATIO, Mat_LogInitFunc)("sensim", [](int, char* message) { complaint() = message; });
    complaint().clear();
    handle_.reset(SENSIM_LOADED(MATIO, Mat_Open)(reading.spec.file.c_str(), MAT_ACC_RDONLY));
    if (!handle_) reading.refuse("this is not a MATLAB file", "If it is text, give it another ending than .mat.");
    if (!std::exchange(complaint(), {}).empty() &&
        SENSIM_LOADED(MATIO, Mat_GetVersion)(handle_.get()) == MAT_FT_MAT73) {
      reading.refuse("the file is cut short or damaged", "Copy or save it again.");
    }
  }

  Variable next_without_data() { return checked(SENSIM_LOADED(MATIO, Mat_VarReadNextInfo)(handle_.get())); }

  /// Searches onwards from the variable that was read last, whereas matio's own search restarts each time.
  Variable read(const std::string& name) {
    for (int pass = 0; pass < 2; ++pass) {
      while (Variable variable = next_without_data()) {
        if (variable->name == nullptr || variable->name != name) continue;
        SENSIM_LOADED(MATIO, Mat_VarReadDataAll)(handle_.get(), variable.get());
        return checked(variable.release());
      }
      SENSIM_LOADED(MATIO, Mat_Rewind)(handle_.get());
    }
    reading_.refuse(fmt::format("the variable '{}' cannot be read", name));
  }

  /// Deflate shrinks data about a thousandfold at the most.
  double most_values() const {
    return static_cast<double>(size_) *
           (SENSIM_LOADED(MATIO, Mat_GetVersion)(handle_.get()) == MAT_FT_MAT4 ? 1 : 1100);
  }

 private:
  Variable checked(matvar_t* read) const {
    Variable variable(read, SENSIM_LOADED(MATIO, Mat_VarFree));
    if (complaint().find("allocate memory") != std::string::npos) throw std::bad_alloc();
    if (!complaint().empty()) {
      reading_.refuse("the file is damaged: " + printable(trim(complaint())), "Copy or save it again.");
    }
    return variable;
  }

  // matio's log and HDF5 belong to the whole process.
  static inline std::mutex library;
  std::scoped_lock<std::mutex> lock_{library};
  const Reading& reading_;
  std::size_t size_ = 0;
  std::unique_ptr<mat_t, int (*)(mat_t*)> handle_{nullptr, SENSIM_LOADED(MATIO, Mat_Close)};
};

template <class Number>
double element_as(const matvar_t& array, std::size_t index) {
  return static_cast<double>(static_cast<const Number*>(array.data)[index]);
}

double element(const matvar_t& array, std::size_t index) {
  switch (array.data_type) {
    case MAT_T_DOUBLE: return element_as<double>(array, index);
    case MAT_T_SINGLE: return element_as<float>(array, index);
    case MAT_T_INT8: return element_as<std::int8_t>(array, index);
    case MAT_T_INT16: return element_as<std::int16_t>(array, index);
    case MAT_T_INT32: return element_as<std::int32_t>(array, index);
    case MAT_T_INT64: return element_as<std::int64_t>(array, index);
    case MAT_T_UINT16:
    case MAT_T_UTF16: return element_as<std::uint16_t>(array, index);
    case MAT_T_UINT32: return element_as<std::uint32_t>(array, index);
    case MAT_T_UINT64: return element_as<std::uint64_t>(array, index);
    default: return element_as<std::uint8_t>(array, index);
  }
}

std::string unit_in(const matvar_t* array) {
  if (array == nullptr || array->class_type != MAT_C_CHAR || array->data == nullptr || array->data_size == 0) {
    return {};
  }
  constexpr std::size_t longest = 256;
  std::string text;
  for (std::size_t i = 0; i < std::min(array->nbytes / array->data_size, longest); ++i) {
    const auto code = static_cast<unsigned>(element(*array, i));
    if (code < 0x80 || array->data_type == MAT_T_UTF8) {
      text += static_cast<char>(code);
      continue;
    }
    if (code >= 0x800) text += static_cast<char>(0xE0U | code >> 12U);
    text += static_cast<char>((code >= 0x800 ? 0x80U : 0xC0U) | (code >> 6U & 0x3FU));
    text += static_cast<char>(0x80U | (code & 0x3FU));
  }
  return std::string(trim(printable(text)));
}

// A real vector or matrix, perhaps in a field of a struct. Time runs along its longer side.
struct Array {
  std::string variable;
  std::vector<std::string> fields;
  std::string name;
  std::size_t height = 0;
  std::size_t width = 0;

  std::size_t length() const { return std::max(height, width); }
  std::size_t channels() const { return std::min(height, width); }
};

struct Contents {
  std::vector<Array> arrays;
  std::vector<Array> scalars;
  std::vector<std::string> others;
  bool has_units = false;

  void add(matvar_t& found, Array array) {
    constexpr std::size_t deepest = 8;
    const bool is_flat = found.rank == 2 && found.dims != nullptr;
    if (is_flat) array.height = found.dims[0];
    if (is_flat) array.width = found.dims[1];
    const bool is_real =
        found.class_type >= MAT_C_DOUBLE && found.class_type <= MAT_C_UINT64 && found.isComplex == 0;
    if (is_real && array.channels() > 0) return (array.length() == 1 ? scalars : arrays).push_back(array);
    if (found.class_type != MAT_C_STRUCT || array.height * array.width != 1 || array.fields.size() == deepest) {
      return others.push_back("'" + array.name + "'");
    }
    has_units = has_units || array.name == "units";
    for (unsigned i = 0; array.name != "units" && i < SENSIM_LOADED(MATIO, Mat_VarGetNumberOfFields)(&found); ++i) {
      Array inner{array.variable, array.fields, array.name};
      inner.fields.emplace_back(SENSIM_LOADED(MATIO, Mat_VarGetStructFieldnames)(&found)[i]);
      inner.name += "." + printable(inner.fields.back());
      if (matvar_t* field = SENSIM_LOADED(MATIO, Mat_VarGetStructFieldByIndex)(&found, i, 0)) add(*field, inner);
    }
  }
};

class MatlabReader {
 public:
  explicit MatlabReader(Reading& reading) : reading_(reading), file_(reading) {
    while (const Variable found = file_.next_without_data()) {
      if (found->name != nullptr && *found->name != 0) {
        contents_.add(*found, {found->name, {}, printable(found->name)});
      }
    }
    if (contents_.arrays.empty()) {
      reading.refuse("the file holds no real vector or matrix",
                     "Save the columns of a table, timeseries or cell array as vectors of their own.");
    }
    label_columns();
  }

  Table read() {
    reading_.decide("MATLAB file; each vector, and each column along a matrix's longer side, is a column.");
    if (!contents_.others.empty()) {
      reading_.decide(fmt::format("Left out, being no real vector or matrix: {}.", list_of(contents_.others, 30)));
    }
    const TimeBase base = read_scalars();
    const std::size_t length = choose_length();
    table_.first =
        std::ranges::find(sources_, length, [](const Source& source) { return source.array->length(); }) -
        sources_.begin();
    const std::vector<bool> needed = columns_needed(table_, reading_);
    std::vector<std::string> misfits;
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      table_.columns[i].base = base;
      if (sources_[i].array->length() != length) {
        misfits.push_back("'" + table_.columns[i].label.name + "'");
        table_.columns[i].is_apart = true;
      } else if (needed[i]) {
        read_column(i);
      }
    }
    if (!misfits.empty() && reading_.spec.channel.empty()) {
      reading_.warn(
          fmt::format("left out, not having {} samples: {}; name one to read it", length, list_of(misfits)));
    }
    return std::move(table_);
  }

 private:
  struct Source {
    const Array* array;
    std::size_t channel;
  };

  void label_columns() {
    const Variable units =
        contents_.has_units ? file_.read("units") : Variable(nullptr, SENSIM_LOADED(MATIO, Mat_VarFree));
    for (const Array& array : contents_.arrays) {
      if (static_cast<double>(array.height) * static_cast<double>(array.width) > file_.most_values()) {
        reading_.refuse(fmt::format("'{}' is said to be {} by {}, more than the file can hold", array.name,
                                    array.height, array.width));
      }
      if (array.height * array.width > most_samples) reading_.refuse_samples();
      reading_.limit_columns(sources_.size() + array.channels());
      for (std::size_t i = 0; i < array.channels(); ++i) {
        Label label = split_heading(array.channels() > 1 ? fmt::format("{}_{}", array.name, i + 1) : array.name);
        const matvar_t* unit =
            units ? SENSIM_LOADED(MATIO, Mat_VarGetStructFieldByName)(units.get(), array.name.c_str(), 0) : nullptr;
        if (unit != nullptr) label.unit = unit_in(unit);
        table_.columns.push_back({label});
        sources_.push_back({&array, i});
      }
    }
  }

  // Returns the length of the named channel, or else that of the time column, or else the greatest.
  std::size_t choose_length() const {
    for (const std::string& name : {reading_.spec.channel, reading_.spec.time}) {
      if (!name.empty()) return sources_[reading_.find(name, table_.labels())].array->length();
    }
    for (std::size_t i = 0; i < sources_.size(); ++i) {
      if (time_hint(table_.columns[i].label) == TimeHint::strong) return sources_[i].array->length();
    }
    return std::ranges::max_element(contents_.arrays, {}, &Array::length)->length();
  }

  const matvar_t& load(const Array& array) {
    if (!loaded_ || loaded_->name != array.variable) loaded_ = file_.read(array.variable);
    matvar_t* found = loaded_.get();
    for (const std::string& field : array.fields) {
      if (found != nullptr) found = SENSIM_LOADED(MATIO, Mat_VarGetStructFieldByName)(found, field.c_str(), 0);
    }
    if (found == nullptr || found->data == nullptr ||
        found->nbytes < array.height * array.width * SENSIM_LOADED(MATIO, Mat_SizeOf)(found->data_type)) {
      reading_.refuse(fmt::format("the values of '{}' cannot be read", array.name));
    }
    return *found;
  }

  TimeBase read_scalars() {
    TimeBase base;
    std::vector<std::string> values;
    reading_.limit_columns(contents_.scalars.size());
    for (const Array& scalar : contents_.scalars) {
      const double value = element(load(scalar), 0);
      base.note(scalar.fields.empty() ? scalar.name : scalar.fields.back(), value, "");
      values.push_back(fmt::format("{} = {:.10g}", scalar.name, value));
    }
    if (!values.empty()) reading_.decide(fmt::format("Single numbers are no channels: {}.", list_of(values, 30)));
    return base;
  }

  void read_column(std::size_t index) {
    const auto [array, channel] = sources_[index];
    reading_.admit(array->length());
    const matvar_t& data = load(*array);
    TableColumn& column = table_.columns[index];
    const bool is_tall = array->height >= array->width;
    std::size_t infinite = 0;
    column.values.resize(array->length());
    for (std::size_t i = 0; i < array->length(); ++i) {
      const double value = element(data, is_tall ? channel * array->height + i : i * array->height + channel);
      infinite += std::isinf(value) ? 1 : 0;
      column.values[i] = std::isinf(value) ? NAN : value;
    }
    if (infinite > 0) {
      column.warnings.push_back(
          fmt::format("'{}' has {}, counted as missing", column.label.name, count_of(infinite, "infinite value")));
    }
  }

  Reading& reading_;
  MatFile file_;
  Contents contents_;
  Table table_;
  std::vector<Source> sources_;  ///< of each column
  Variable loaded_{nullptr, SENSIM_LOADED(MATIO, Mat_VarFree)};
};

}  // namespace

void read_matlab(Reading& reading) {
  if (has_wfdb_header(reading.spec.file, reading.context)) {
    reading.warn("these are raw counts; the .hea file beside it has their rate, names and calibration");
  }
  Table table = MatlabReader(reading).read();
  add_channels(std::move(table), reading);
}

}  // namespace sensim::formats
