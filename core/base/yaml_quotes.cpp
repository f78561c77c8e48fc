#include "core/base/yaml_quotes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/typography.hpp"

namespace sensim {
namespace {

constexpr std::size_t not_found = std::string_view::npos;

std::size_t closing_quote(std::string_view text, std::size_t opening) {
  const char quote = text[opening];
  for (std::size_t at = opening + 1; at < text.size(); ++at) {
    const bool escapes = quote == '"' ? text[at] == '\\' : text.substr(at).starts_with("''");
    if (escapes) {
      ++at;
    } else if (text[at] == quote) {
      return at;
    }
  }
  return not_found;
}

// The least indentation of a line that continues the text which opens at this offset.
std::size_t continuing_indentation(std::string_view text, std::size_t opening) {
  const std::size_t start = text.rfind('\n', opening) + 1;
  const std::string_view before = text.substr(start, opening - start);
  if (const std::size_t key = before.find_first_not_of("- "); key != not_found) return key + 1;
  const std::size_t dash = before.rfind('-');
  return dash != not_found ? dash + 1 : before.size();
}

bool starts_key_or_item(std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t\r\n"));
  return word == "-" || (word.ends_with(':') && !word.starts_with('#'));
}

}  // namespace

std::size_t end_of_quoted(const Location& quote) {
  const std::string_view text = quote.file->text;
  const std::size_t closing = closing_quote(text, quote.offset);
  const std::string advice = fmt::format("Add {} where the text ends.", text[quote.offset]);
  if (closing == not_found) refuse(quote, "this quote is never closed", advice);

  const std::string_view inside = text.substr(0, closing);
  std::size_t line_end = inside.find('\n', quote.offset);
  const std::size_t least = line_end == not_found ? 0 : continuing_indentation(text, quote.offset);
  for (; line_end != not_found; line_end = inside.find('\n', line_end + 1)) {
    const std::size_t first = text.find_first_not_of(' ', line_end + 1);
    if (first - (line_end + 1) >= least || !starts_key_or_item(text.substr(first))) continue;
    const Note swallowed{quote.part(first - quote.offset, 1), "this would be part of the text"};
    throw InputError({quote,
                      "this quote is not closed before the next key or item",
                      advice + " If the text does go on, indent its later lines further.",
                      {swallowed}});
  }
  return closing + 1;
}

void require_closed_quotes(const Location& from, std::size_t to) {
  const std::string_view text = from.file->text;
  bool may_open = true;
  for (std::size_t at = from.offset; at < text.size() && at <= to;) {
    const char c = text[at];
    if (may_open && (c == '"' || c == '\'')) {
      at = end_of_quoted({from.file, at, 1});
      may_open = false;
    } else if (c == '#' && (at == 0 || is_plain_space(text[at - 1]))) {
      at = text.find('\n', at);
    } else {
      if (c != ' ' && c != '\t') may_open = std::string_view("\n:-[{,").find(c) != not_found;
      ++at;
    }
  }
}

}  // namespace sensim
