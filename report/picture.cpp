#include "report/picture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>

#include "report/text.hpp"
#include "report/tool.hpp"
#include "signals/formats/output_file.hpp"

namespace sensim {
namespace {

double attribute(const std::string& svg, const std::string& name) {
  double value = 1;
  const std::size_t at = svg.find(name + "=\"");
  if (at != std::string::npos) std::from_chars(svg.data() + at + name.size() + 2, svg.data() + svg.size(), value);
  return value;
}

// Gives about 300 dots per inch, or fewer if the image would be too large.
double png_zoom(const std::string& svg) {
  // CSS has 96 pixels to the inch.
  constexpr double full_zoom = 3;
  // Cairo cannot hold an image whose side has many more pixels than this.
  constexpr double longest_side = 30000;
  // This keeps the image small enough for a viewer to open.
  constexpr double most_pixels = 4e7;
  const double width = attribute(svg, "width");
  const double height = attribute(svg, "height");
  return std::min({full_zoom, longest_side / std::max(width, height), std::sqrt(most_pixels / (width * height))});
}

// The SVG goes to standard input, because rsvg-convert then loads no other file.
std::string converted(const std::string& svg, const std::string& format) {
  Tool tool{{"rsvg-convert", "--format=" + format}, "librsvg2-bin", format == "png" ? "IEND" : "%%EOF"};
  if (format == "png") tool.command.push_back(fmt::format("--zoom={}", png_zoom(svg)));
  return run_tool(tool, svg);
}

}  // namespace

std::string format_of(const std::string& path, const std::vector<std::string>& known) {
  if (path == "-") return known[0];
  std::string format = std::filesystem::path(path).extension().string().erase(0, 1);
  std::ranges::transform(format, format.begin(), [](unsigned char letter) { return std::tolower(letter); });
  if (std::ranges::find(known, format) != known.end()) return format;
  std::string choice = "." + known[0];
  for (std::size_t i = 1; i < known.size(); ++i) choice += (i + 1 == known.size() ? " or ." : ", .") + known[i];
  refuse({}, fmt::format("cannot tell what format to write from the name '{}'", path), "End it in " + choice + ".");
}

std::string svg_opening(double width, double height, const std::string& title) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" )"
      R"(width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" font-family="{2}" role="img">)"
      "\n<title>{3}</title>\n"
      R"(<rect width="{0:.0f}" height="{1:.0f}" fill="#fff"/>)"
      "\n",
      width, height, font_family, escaped(title));
}

void write_picture(const std::string& svg, const std::string& path, const Context& context) {
  const std::string format = format_of(path, picture_formats());
  write_whole_file(format == "svg" ? svg : converted(svg, format), path, context);
}

void write_whole_file(const std::string& bytes, const std::string& path, const Context& context) {
  OutputFile file(path, context);
  file.write(bytes);
  file.finish();
}

}  // namespace sensim
