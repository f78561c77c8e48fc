#include "report/page/html.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "report/text.hpp"

namespace sensim::page {
namespace {

constexpr std::string_view style = R"(
@page { margin: 18mm 16mm }
body { font: 15px/1.45 Helvetica, Arial, 'Liberation Sans', sans-serif; color: #111; background: #fff;
       max-width: 900px; margin: 2.5em auto; padding: 0 1em; overflow-wrap: break-word }
h1 { font-size: 1.8em; line-height: 1.2; margin: 0 0 .5em }
h2 { font-size: 1.25em; margin: 1.9em 0 .6em; padding-bottom: .15em; border-bottom: 1px solid #999 }
h3 { font-size: 1.05em; margin: 1.6em 0 .3em }
h1, h2, h3, h3 + p { break-after: avoid }
p { margin: .45em 0 }
small { font-size: .88em; font-weight: normal; color: #555 }
figure { margin: 1em min(0px, 50% - 47vw); text-align: center }
figure svg { max-width: 100%; max-height: 95vh; height: auto }
figure, tr, .short, .equation, footer { break-inside: avoid }
table { border-collapse: collapse; margin: 1.2em 0; font-size: .92em; border-block: 1.5px solid #222 }
caption { text-align: left; font-style: italic; white-space: nowrap; padding-bottom: .2em }
th, td { padding: .2em 1.4em .2em 0; text-align: left; vertical-align: baseline }
th:last-child, td:last-child { padding-right: 0 }
th { border-bottom: 1px solid #222 }
tr + tr td { border-top: 1px solid #e6e6e6 }
.value { white-space: nowrap }
.pass { color: #176b2c }
.fail { color: #b3141a; font-weight: bold }
.equation { margin: .15em 0 .15em 1.5em; padding: .25em 0; overflow: auto hidden }
math { font-family: 'Latin Modern Math', 'STIX Two Math', 'Cambria Math', 'DejaVu Math TeX Gyre', math }
.equation math { math-style: normal; margin: .15em 0 }
mtd { text-align: left; text-align: -webkit-left; padding: .15em .8em .15em .1em }
pre, code { font: .88em/1.4 'DejaVu Sans Mono', Menlo, Consolas, monospace; white-space: pre-wrap }
footer { margin-top: 3em; padding-top: .5em; border-top: 1px solid #999; font-size: .88em; color: #444 }
@media print {
  body { font-size: 9.5pt; max-width: none; margin: 0; padding: 0 }
  figure { margin: 1em 0 }
  figure svg { max-height: 230mm }
  .equation { overflow: visible }
}
)";

// gnuplot gives the markers of every plot the same ids, so this numbers them by plot. The user's text cannot match
// the patterns, because its apostrophes are escaped.
std::string with_distinct_ids(std::string_view body) {
  std::string marked;
  int plot = 0;
  for (std::size_t at = 0; (at = body.find("gp")) != std::string_view::npos; body.remove_prefix(at + 2)) {
    marked += body.substr(0, at + 2);
    if (marked.ends_with("id='gp") && body.substr(at).starts_with("gpDot")) ++plot;
    if (marked.ends_with("id='gp") || marked.ends_with("href='#gp")) marked += std::to_string(plot);
  }
  return marked.append(body);
}

}  // namespace

Html::Html(const std::string& text) : markup_(escaped(text)) {}

Html Html::trusted(std::string markup) {
  Html html;
  html.markup_ = std::move(markup);
  return html;
}

Html& Html::operator+=(const Html& more) {
  markup_ += more.markup_;
  return *this;
}

Html element(std::string_view tag, const Html& content) {
  const std::string_view name = tag.substr(0, tag.find(' '));
  const bool ends_line = name == "tr" || name == "p" || name == "div" || name == "section";
  return Html::trusted(fmt::format("<{}>{}</{}>{}", tag, content.markup(), name, ends_line ? "\n" : ""));
}

Html no_wrap(const std::string& text) {
  // Text of this many bytes may wrap, so that it cannot force a table to be too wide.
  constexpr std::size_t long_text = 36;
  return text.size() < long_text ? element(R"(span class="value")", text) : Html(text);
}

Html paragraph(const Html& content) { return content.empty() ? content : element("p", content); }

Html section(const std::string& heading, const Html& content) {
  return content.empty() ? content : element("section", element("h2", heading) + content);
}

Html table(const std::vector<Html>& headings, const std::vector<std::vector<Html>>& rows, const Html& caption) {
  if (rows.empty()) return {};
  std::vector<bool> is_used(headings.size());
  for (std::size_t i = 0; i < headings.size(); ++i) {
    is_used[i] = std::ranges::any_of(rows, [&](const std::vector<Html>& row) { return !row[i].empty(); });
  }
  const auto line = [&](const std::vector<Html>& cells, std::string_view tag) {
    Html row;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (is_used[i]) row += element(tag, cells[i]);
    }
    return element("tr", row);
  };
  Html body;
  for (const std::vector<Html>& row : rows) body += line(row, "td");
  // A table of up to this many rows is kept on one printed page. Keeping a longer one whole could leave a large
  // gap.
  constexpr std::size_t most_rows_kept_together = 10;
  return element(rows.size() <= most_rows_kept_together ? R"(table class="short")" : "table",
                 (caption.empty() ? caption : element("caption", caption)) +
                     element("thead", line(headings, "th")) + element("tbody", body));
}

Html figure(const std::string& svg) { return element("figure", Html::trusted(svg)); }

std::string document(const std::string& title, const Html& body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{}</title>
<style>{}</style>
</head>
<body>
{}
</body>
</html>
)",
                     escaped(title), style, with_distinct_ids(body.markup()));
}

}  // namespace sensim::page
