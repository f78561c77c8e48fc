#include "signals/formats/formula_guard.hpp"

namespace sensim::formats {
namespace {

// The text's own leading apostrophes are skipped, so that it gets one more and the guard can be removed
// unambiguously.
bool starts_formula(std::string_view text, std::size_t at) {
  if (at > 0 && std::string_view(";\t\r\n").find(text[at - 1]) == std::string::npos) return false;
  const std::size_t first = text.find_first_not_of("'\" ", at);
  return first != std::string::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string::npos;
}

}  // namespace

std::string with_formula_guards(std::string_view text) {
  std::string guarded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (starts_formula(text, i)) guarded += '\'';
    guarded += text[i];
  }
  return guarded;
}

std::string without_formula_guards(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\'' || !starts_formula(text, i)) plain += text[i];
  }
  return plain;
}

}  // namespace sensim::formats
