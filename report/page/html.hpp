// Builds HTML. Markup is a type of its own, so that text cannot become markup by mistake.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sensim::page {

class Html {
 public:
  Html() = default;
  /// Escapes the text.
  Html(const std::string& text);
  Html(const char* text) : Html(std::string(text)) {}
  /// Takes markup as it is. It must be markup that this program wrote, never the user's text.
  static Html trusted(std::string markup);

  const std::string& markup() const { return markup_; }
  bool empty() const { return markup_.empty(); }
  Html& operator+=(const Html& more);
  friend Html operator+(Html first, const Html& second) { return first += second; }

 private:
  std::string markup_;
};

/// Wraps `content` in an element. `tag` may have attributes, as in `td class="number"`. It is not escaped, so it
/// must never be the user's text.
Html element(std::string_view tag, const Html& content);

/// Text that the browser keeps on one line, unless it is long.
Html no_wrap(const std::string& text);

/// These two return empty markup if `content` is empty.
Html paragraph(const Html& content);
Html section(const std::string& heading, const Html& content);
/// Every row must have one cell for each heading. Empty columns are left out, and a table with no rows is empty
/// markup.
Html table(const std::vector<Html>& headings, const std::vector<std::vector<Html>>& rows, const Html& caption = {});

/// Embeds SVG without escaping it, so it must be SVG that this program wrote.
Html figure(const std::string& svg);

/// A whole, self-contained page, with its style sheet.
std::string document(const std::string& title, const Html& body);

}  // namespace sensim::page
