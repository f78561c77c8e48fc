// Writes a drawing as SVG.
#include <fmt/core.h>

#include "report/drawing/drawing.hpp"
#include "report/picture.hpp"
#include "report/text.hpp"

namespace sensim {
namespace {

using namespace drawing;
using Ink = Stroke::Ink;

constexpr double margin = 14;
constexpr double arrow_length = 8;
constexpr double note_height = 15;
constexpr double signal_width = 1;
constexpr double line_width = 2.3;

// The colours of the strokes and of the fill of a part.
struct Tone {
  std::string_view ink;
  std::string_view fill;
};

constexpr Tone black{"#000", "#fff"};
constexpr Tone fault_tone{"#c4161c", "#fdeeee"};
constexpr Tone loop_tone{"#9b1f8e", "#fbeaf9"};

Tone domain_tone(const std::string& domain) {
  if (domain == "pneumatic") return {"#1b62a8", "#e9f1fa"};
  if (domain == "hydraulic") return {"#0b7780", "#e5f4f4"};
  if (domain == "electrical") return {"#8a4712", "#fbf2e8"};
  if (domain == "translational") return {"#39722b", "#edf5e9"};
  return {"#5e4790", "#f1eef8"};
}

std::string_view transform_for(Side orientation) {
  constexpr std::array<std::string_view, 4> by_side{R"svg( transform="scale(-1 1)")svg",
                                                    R"svg( transform="rotate(-90)")svg", "",
                                                    R"svg( transform="rotate(90)")svg"};
  return by_side[static_cast<std::size_t>(orientation)];
}

class Painter {
 public:
  explicit Painter(bool monochrome) : monochrome_(monochrome) {}

  std::string svg;

  void paint(const Schematic& schematic) {
    for (const Net& net : schematic.nets) paint_wires(schematic, net);
    for (const Part& part : schematic.parts) paint_part(schematic, part);
  }

  void paint_label(const Label& label) {
    using Style = Label::Style;
    constexpr std::array anchors{"start", "middle", "end"};
    const bool is_mark = label.style == Style::fault || label.style == Style::loop;
    const std::string_view colour = is_mark ? toned(label.style == Style::fault ? fault_tone : loop_tone).ink
                                    : label.style == Style::value && !monochrome_ ? "#444"
                                                                                  : "#000";
    svg += fmt::format(
        R"(<text x="{:.1f}" y="{:.1f}" font-size="{}" text-anchor="{}" fill="{}"{}>{}</text>)"
        "\n",
        label.at.x, label.at.y + 0.34 * label.size(), label.size(), anchors[static_cast<std::size_t>(label.anchor)],
        colour, is_mark || label.style == Style::signal ? R"( font-style="italic")" : "", escaped(label.text));
  }

 private:
  Tone toned(Tone tone) const { return monochrome_ ? black : tone; }

  void paint_line(const std::string& path, std::string_view ink, double width) {
    svg += fmt::format(R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round"/>)"
                       "\n",
                       path, ink, width);
  }

  void paint_arrow(const Pin& pin) {
    const Point out = outwards(pin.side);
    const Point base = pin.at + arrow_length * out;
    const Point wing = 3.2 * Point{out.y, out.x};
    svg += fmt::format("<path d=\"M{} {}L{} {}L{} {}z\"/>\n", pin.at.x, pin.at.y, base.x + wing.x, base.y + wing.y,
                       base.x - wing.x, base.y - wing.y);
  }

  static bool has_arrow(const Schematic& schematic, End end) {
    const bool passes_frame = schematic.is_framed && schematic.parts[end.part].kind == Part::Kind::boundary;
    return schematic.terminal(end).role == Terminal::Role::input && !passes_frame &&
           !schematic.parts[end.part].inside;
  }

  void paint_wires(const Schematic& schematic, const Net& net) {
    const std::string_view ink = net.is_physical() ? toned(domain_tone(net.domain)).ink : black.ink;
    const double width = net.is_physical() ? line_width : signal_width;
    std::string path;
    for (std::vector<Point> wire : net.wires) {
      // A wire stops within its arrowhead, and overlaps the next piece at a corner.
      const auto end = std::ranges::find(net.ends, wire[0], [&](End each) { return schematic.pin(each).at; });
      if (end != net.ends.end()) {
        const Point out = outwards(schematic.pin(*end).side);
        if (has_arrow(schematic, *end)) wire[0] = wire[0] + arrow_length / 2 * out;
        wire[1] = wire[1] + width / 2 * out;
      }
      for (std::size_t i = 0; i < wire.size(); ++i) {
        path += fmt::format("{}{} {}", i == 0 ? 'M' : 'L', wire[i].x, wire[i].y);
      }
    }
    svg += fmt::format(R"(<g class="{}">)", net.is_physical() ? "line" : "signal");
    paint_line(path, ink, width);
    for (const End end : net.ends) {
      if (has_arrow(schematic, end)) paint_arrow(schematic.pin(end));
    }
    for (const Point dot : net.dots) {
      svg += fmt::format(R"(<circle cx="{}" cy="{}" r="{}" fill="{}"/>)", dot.x, dot.y,
                         net.is_physical() ? 3.7 : 2.7, ink);
    }
    svg += "</g>\n";
  }

  Tone tone_of(const Schematic& schematic, const Part& part) const {
    if (!part.faults.empty()) return toned(fault_tone);
    if (!part.loops.empty()) return toned(loop_tone);
    for (const Terminal& terminal : part.terminals) {
      if (terminal.net >= 0 && schematic.nets[terminal.net].is_physical()) {
        return toned(domain_tone(schematic.nets[terminal.net].domain));
      }
    }
    return black;
  }

  void paint_stroke(const Stroke& stroke, Tone tone, double width, bool dashed) {
    std::string paint;
    switch (stroke.ink) {
      case Ink::outline:
        paint = fmt::format(R"(fill="{}" stroke="{}" stroke-width="{}"{})", tone.fill, tone.ink, width,
                            dashed ? R"( stroke-dasharray="4 3")" : "");
        break;
      case Ink::line:
        paint = fmt::format(R"(fill="none" stroke="{}" stroke-width="{}")", tone.ink, width - 0.1);
        break;
      case Ink::faint: paint = R"(fill="none" stroke="#999" stroke-width="0.6")"; break;
      case Ink::solid: paint = fmt::format(R"(fill="{}")", tone.ink); break;
      case Ink::frame: paint = R"(fill="none" stroke="#777" stroke-width="0.9" stroke-dasharray="7 4")"; break;
    }
    svg += fmt::format("<path d=\"{}\" {} stroke-linejoin=\"round\"{}/>\n", stroke.path, paint,
                       transform_for(stroke.orientation));
  }

  void paint_part(const Schematic& schematic, const Part& part) {
    const Tone tone = tone_of(schematic, part);
    svg += fmt::format("<g class=\"block\" transform=\"translate({} {})\">", part.at.x, part.at.y);
    if (!part.name.empty()) svg += fmt::format("<title>{}</title>\n", escaped(part.name));
    for (std::size_t i = 0; i < part.terminals.size(); ++i) {
      const Terminal& terminal = part.terminals[i];
      if (terminal.net >= 0) continue;
      const Pin& pin = part.glyph.pins[i];
      const Point loose = pin.at + 14 * outwards(pin.side);
      paint_line(fmt::format("M{} {}L{} {}", pin.at.x, pin.at.y, loose.x, loose.y), tone.ink,
                 terminal.role == Terminal::Role::port ? line_width : signal_width);
      if (terminal.role == Terminal::Role::input) paint_arrow(pin);
      if (terminal.role == Terminal::Role::output) {
        paint_arrow({loose + 4 * outwards(pin.side), opposite(pin.side)});
      }
    }
    for (const Stroke& stroke : part.glyph.strokes) {
      paint_stroke(stroke, tone, part.shape->is_component() ? 1.9 : 1.3, !part.faults.empty());
    }
    for (const Label& label : part.glyph.labels) paint_label(label);
    if (part.inside) paint(*part.inside);
    svg += "</g>\n";
  }

  bool monochrome_;
};

}  // namespace

std::string Drawing::svg() const {
  Box page = schematic.extent;
  for (const Net& net : schematic.nets) {
    for (const std::vector<Point>& wire : net.wires) {
      for (const Point corner : wire) page.include(Box::at(corner));
    }
  }
  Painter painter(monochrome);
  painter.paint(schematic);
  if (!faults.empty()) page.bottom += grid;
  // A fault's note wraps at the width of the drawing, but stays readable under a narrow one and is cut if very
  // long.
  constexpr double least_note_width = 400;
  constexpr std::size_t most_note_lines = 4;
  for (std::size_t i = 0; i < faults.size(); ++i) {
    const int line = faults[i].where.file ? faults[i].where.line() : 0;
    const std::string note =
        fmt::format("Fault {}{}: {}", i + 1, line > 0 ? fmt::format(", line {}", line) : "", faults[i].message);
    for (const std::string& text :
         wrapped(note, small_font_size, std::max(page.width(), least_note_width), most_note_lines)) {
      const Label label{
          text, {page.left, page.bottom + note_height / 2}, Label::Style::fault, Label::Anchor::start};
      painter.paint_label(label);
      page.include({page.left, page.top, label.box().right, page.bottom + note_height});
    }
  }
  page = page.grown(margin);
  // The shift of half a pixel aligns thin lines with whole pixels, which keeps them sharp.
  return fmt::format("{}<g transform=\"translate({} {})\">\n{}</g>\n</svg>\n",
                     svg_opening(page.width(), page.height(), title), 0.5 - page.left, 0.5 - page.top, painter.svg);
}

}  // namespace sensim
