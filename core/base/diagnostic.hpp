// Places in the user's files, and the errors that point at them.
#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/advice.hpp"
#include "core/base/error.hpp"

namespace sensim {

struct SourceFile {
  std::string name;
  std::string text;       ///< UTF-8
  bool built_in = false;  ///< part of the library, so not something that the user can mend
  int first_line = 1;     ///< the number of the first line of `text`; 0 where lines mean nothing, as in an argument
};

/// A span of bytes in a file. The default location is nowhere.
struct Location {
  std::shared_ptr<const SourceFile> file;
  std::size_t offset = 0;
  std::size_t length = 1;

  Location part(std::size_t from, std::size_t count) const { return {file, offset + from, count}; }
  /// True of a place on a line of a file; false of an argument, of a file as a whole, and of nowhere.
  bool is_on_a_line() const { return file && file->first_line != 0; }
  bool is_built_in() const { return file && file->built_in; }
  int line() const;
  std::string_view text() const;
  /// `FILE:LINE:COLUMN`, with the column counted in characters.
  std::string position() const;
};

/// The location of a text that comes from no file, such as the argument of the option `name`.
Location argument_location(std::string name, std::string text);

/// A file as a whole.
Location file_location(std::string name);

struct Note {
  Location where;
  std::string text;
};

struct Diagnostic {
  Location where;
  std::string message;
  Advice advice;  ///< what to do about it
  std::vector<Note> notes;

  /// `FILE:LINE:COLUMN: SEVERITY: message`, then the line, a caret, the advice and the notes.
  std::string render(std::string_view severity, const Spelling& spelling = spelt_as_yaml) const;
};

[[noreturn]] void refuse(const Location& where, std::string message, Advice advice = {});

/// Advice on a name that is not among `known`: the nearest one, or else the choice.
std::string suggest(std::string_view name, const std::vector<std::string>& known);

std::string joined(const std::vector<std::string>& items, std::string_view separator);

/// "a, b and c", cut short after `limit` items.
std::string list_of(const std::vector<std::string>& items, std::size_t limit = 8);

/// "1 state", "2 states".
std::string count_of(std::size_t count, std::string_view noun);

}  // namespace sensim
