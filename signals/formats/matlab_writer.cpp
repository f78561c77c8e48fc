// A level 5 MAT-file: a column vector for each column, and their units in the struct `units`.
// It is written here because matio can neither report a full disk nor write to an open file.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>

#include "signals/formats/table_format.hpp"

namespace sensim {
namespace {

enum class Type : std::uint32_t { int8 = 1, int32 = 5, uint32 = 6, real = 9, matrix = 14, utf16 = 17 };
enum class Class : std::uint32_t { cell = 1, structure = 2, character = 4, real = 6 };

constexpr std::size_t longest_name = 63;
constexpr std::size_t largest_column = 2'147'000'000;  // in bytes: a variable holds less than 2 GiB

template <class Values>
std::string_view bytes_of(const Values& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof values[0]};
}

std::string pair(std::size_t first, std::size_t second) {
  return std::string(bytes_of(std::array{static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(second)}));
}

std::string element(Type type, std::string_view bytes) {
  std::string result = pair(static_cast<std::size_t>(type), bytes.size()).append(bytes);
  result.resize((result.size() + 7) / 8 * 8);
  return result;
}

std::string matrix(Class kind, std::string_view name, std::size_t rows, std::size_t columns,
                   std::string_view content) {
  return element(Type::matrix, element(Type::uint32, pair(static_cast<std::size_t>(kind), 0)) +
                                   element(Type::int32, pair(rows, columns)) +
                                   element(Type::int8, name).append(content));
}

// A character beyond 16 bits becomes the replacement character.
std::string text_matrix(std::string_view text) {
  std::u16string wide;
  bool too_wide = false;
  for (const unsigned char byte : text) {
    if (byte < 0x80 || byte >= 0xC0 || wide.empty()) {
      too_wide = byte >= 0xF0;
      wide +=
          too_wide ? u'\uFFFD' : static_cast<char16_t>(byte < 0x80 ? byte : byte & (byte < 0xE0 ? 0x1FU : 0xFU));
    } else if (!too_wide) {
      wide.back() = static_cast<char16_t>(wide.back() << 6U | (byte & 0x3FU));
    }
  }
  return matrix(Class::character, "", wide.empty() ? 0 : 1, wide.size(), element(Type::utf16, bytes_of(wide)));
}

// `taken` has each name that is in use, and the last number that was put after it.
std::string variable_name(std::string_view wanted, std::map<std::string, int>& taken) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  std::string stem;
  for (const char c : wanted) {
    if (is_letter(c) || (c >= '0' && c <= '9')) {
      stem += c;
    } else if (!stem.empty() && (c == '_' || stem.back() != '_')) {
      stem += '_';
    }
  }
  if (stem.empty() || !is_letter(stem.front())) stem.insert(0, "channel");
  stem.resize(std::min(stem.size(), longest_name - 8));
  std::string name = stem;
  while (!taken.emplace(name, 1).second) name = fmt::format("{}_{}", stem, ++taken[stem]);
  return name;
}

class MatlabWriter : public TableFormat {
 public:
  MatlabWriter(const std::string& path, const Context& context, std::vector<Column> columns)
      : TableFormat(path, context, false),
        path_(path),
        columns_(std::move(columns)),
        numbers_(columns_.size()),
        cells_(columns_.size()) {}

  void add_row(std::span<const double> values, std::span<const std::string> texts) override {
    ++rows_;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (columns_.at(i).words.empty()) {
        numbers_[i].push_back(values[i]);
      } else {
        cells_[i] += text_matrix(columns_[i].word(values[i]));
      }
    }
    for (std::size_t i = 0; i < texts.size(); ++i) cells_.at(values.size() + i) += text_matrix(texts[i]);
    const auto is_too_large = [](const std::string& cells) { return cells.size() > largest_column; };
    if (rows_ * sizeof(double) > largest_column || std::ranges::any_of(cells_, is_too_large)) {
      refuse(file_location(path_), "a column is past the limit of 2 GiB for a MATLAB variable", "Write CSV.");
    }
  }

  void finish() override {
    constexpr std::array<std::uint16_t, 2> version_and_byte_order{0x0100, ('M' << 8) + 'I'};
    file_.write(
        fmt::format("{:124}{}", "MATLAB 5.0 MAT-file, written by sensim", bytes_of(version_and_byte_order)));
    std::vector<std::string> names;
    std::map<std::string, int> taken{{"units", 1}};
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      names.push_back(variable_name(columns_[i].name, taken));
      file_.write(cells_[i].empty()
                      ? matrix(Class::real, names[i], rows_, 1, element(Type::real, bytes_of(numbers_[i])))
                      : matrix(Class::cell, names[i], rows_, 1, cells_[i]));
    }
    write_units(names);
    file_.finish();
  }

 private:
  void write_units(const std::vector<std::string>& names) {
    std::string fields;
    std::string units;
    for (std::size_t i = 0; i < names.size(); ++i) {
      fields += names[i] + std::string(longest_name + 1 - names[i].size(), '\0');
      units += text_matrix(columns_[i].unit);
    }
    // The length of a field name is a small element: its size and type share one word.
    const std::string length = pair((4U << 16U) + static_cast<std::size_t>(Type::int32), longest_name + 1);
    file_.write(matrix(Class::structure, "units", 1, 1, length + element(Type::int8, fields) + units));
  }

  std::string path_;
  std::vector<Column> columns_;
  std::vector<std::vector<double>> numbers_;
  std::vector<std::string> cells_;  ///< the encoded texts of each column of text
  std::size_t rows_ = 0;
};

}  // namespace

std::unique_ptr<TableFormat> matlab_writer(const std::string& path, const Context& context,
                                           std::vector<Column> columns) {
  return std::make_unique<MatlabWriter>(path, context, std::move(columns));
}

}  // namespace sensim
