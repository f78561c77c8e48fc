#include "report/plot/gnuplot.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "core/base/diagnostic.hpp"
#include "report/tool.hpp"

namespace sensim::plotting {
namespace {

// Removes every span from `opening` to `closing`, inclusive. Each `opening` must have a `closing`.
std::string without(std::string_view text, std::string_view opening, std::string_view closing) {
  std::string kept;
  for (std::size_t at = 0; (at = text.find(opening)) != std::string_view::npos;) {
    kept += text.substr(0, at);
    text.remove_prefix(text.find(closing, at + opening.size()) + closing.size());
  }
  return kept.append(text);
}

}  // namespace

std::string run_gnuplot(const std::string& commands, double width, double height) {
  const std::string script = fmt::format(R"(set terminal svg size {0:.0f},{1:.0f} font 'Helvetica,12' noenhanced
height = {1:.0f}.0
set encoding utf8
set minussign
unset key
set border lw 0.8
set tics scale 0.6,0.3
set grid lt 1 lc rgb '#e2e2e2' lw 0.6
set multiplot
{2}unset multiplot
)",
                                         width, height, commands);
  // `--default-settings` skips the start-up files, but not GNUTERM, which may name a terminal that this build
  // lacks.
  Tool gnuplot{{"gnuplot", "--default-settings"}, "gnuplot-nox", "</svg>", "GNUTERM"};
  // gnuplot reads standard input a byte at a time, but a named file through a buffer.
  if (access("/proc/self/fd", X_OK) == 0) gnuplot.command.emplace_back("/proc/self/fd/0");
  const std::string drawn = run_tool(gnuplot, script);
  const std::size_t begin = drawn.find("<g id=\"gnuplot_canvas\"");
  if (begin == std::string::npos) throw RunError({{}, "gnuplot gave no picture"});
  // gnuplot's tooltips and font would override ours, and the ids of its groups would clash when plots share a page.
  const std::string_view canvas = std::string_view(drawn).substr(begin, drawn.rfind("</svg>") - begin);
  return without(without(without(canvas, "<title>", "</title>"), " font-family=\"", "\""), " id=\"gnuplot", "\"");
}

}  // namespace sensim::plotting
