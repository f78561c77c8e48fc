#include "core/base/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "core/base/typography.hpp"

namespace sensim {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

std::size_t characters(std::string_view text) {
  return text.size() - std::ranges::count_if(text, continues_character);
}

std::size_t line_start(std::string_view text, std::size_t offset) {
  return offset == 0 ? 0 : text.rfind('\n', offset - 1) + 1;
}

std::string excerpt(const Location& where) {
  if (!where.file || where.file->text.empty()) return {};
  constexpr std::size_t reach = 100;  // bytes shown on either side of the caret
  const std::string_view text = where.file->text;
  const std::size_t at = std::min(where.offset, text.size());
  std::size_t begin = std::max(line_start(text, at), at > reach ? at - reach : 0);
  std::size_t end = std::min({text.find_first_of("\r\n", at), at + reach, text.size()});
  while (begin < at && continues_character(text[begin])) ++begin;
  while (end < text.size() && continues_character(text[end])) ++end;

  std::string line(text.substr(begin, end - begin));
  std::ranges::replace_if(
      line, [](unsigned char c) { return c < ' '; }, ' ');
  const std::size_t marked = characters(text.substr(at, std::min(where.length, end - at)));
  return fmt::format("\n    {}\n    {}^{}", line, std::string(characters(text.substr(begin, at - begin)), ' '),
                     std::string(std::max<std::size_t>(marked, 1) - 1, '~'));
}

std::string headline(const Location& where, std::string_view severity, std::string_view message) {
  return fmt::format("{}: {}: {}{}", where.position(), severity, message, excerpt(where));
}

// Insertions, deletions, changes and swaps of neighbours, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); };
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (same(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

int Location::line() const {
  const std::string_view before = std::string_view(file->text).substr(0, offset);
  return file->first_line + static_cast<int>(std::ranges::count(before, '\n'));
}

std::string_view Location::text() const {
  if (!file || offset > file->text.size()) return {};
  return std::string_view(file->text).substr(offset, length);
}

std::string Location::position() const {
  if (!file) return "sensim";
  if (!is_on_a_line()) return file->name;
  const std::string_view before = std::string_view(file->text).substr(0, offset);
  return fmt::format("{}:{}:{}", file->name, line(),
                     characters(before.substr(line_start(before, before.size()))) + 1);
}

Location argument_location(std::string name, std::string text) {
  const std::size_t length = text.size();
  return {std::make_shared<SourceFile>(SourceFile{std::move(name), std::move(text), false, 0}), 0, length};
}

Location file_location(std::string name) { return argument_location(std::move(name), {}); }

std::string Diagnostic::render(std::string_view severity, const Spelling& spelling) const {
  std::string text = headline(where, severity, message);
  if (!advice.empty()) text += "\n  " + advice.spelt(spelling);
  for (const Note& note : notes) {
    text += "\n" + (note.where.file ? headline(note.where, "note", note.text) : "  " + note.text);
  }
  return text;
}

Error::Error(Diagnostic diagnostic)
    : std::runtime_error(diagnostic.render("error")),
      diagnostic_(std::make_shared<Diagnostic>(std::move(diagnostic))) {}

void refuse(const Location& where, std::string message, Advice advice) {
  throw InputError({where, std::move(message), std::move(advice), {}});
}

std::string suggest(std::string_view name, const std::vector<std::string>& known) {
  constexpr std::size_t longest_compared = 200;
  const std::string* nearest = nullptr;
  std::size_t best = (name.size() + 1) / 3 + 1;
  const std::string latin = as_latin(name);
  for (const std::string& candidate : known) {
    if (candidate != name && as_latin(candidate) == latin) {
      return fmt::format(
          "Did you mean '{}'? It looks alike, but one has Latin letters where the other has Cyrillic or Greek.",
          candidate);
    }
    if (std::max(name.size(), candidate.size()) > longest_compared) continue;
    const bool part = name.size() > 3 && candidate.find(name) != std::string::npos;
    const std::size_t distance = std::min(edit_distance(name, candidate), part ? 1 : best);
    if (distance < best) {
      best = distance;
      nearest = &candidate;
    }
  }
  if (nearest != nullptr) return fmt::format("Did you mean '{}'?", *nearest);
  return known.empty() ? "There is none to choose from." : fmt::format("Choose from {}.", list_of(known, 20));
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) text.append(i == 0 ? "" : separator).append(items[i]);
  return text;
}

std::string list_of(const std::vector<std::string>& items, std::size_t limit) {
  const std::size_t shown = std::min(items.size(), limit);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  return shown < items.size() ? fmt::format("{} and {} more", text, items.size() - shown) : text;
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace sensim
