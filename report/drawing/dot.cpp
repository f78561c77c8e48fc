// Writes a drawing as a Graphviz graph. `neato -n2` keeps its positions and routes, and `dot` lays it out afresh.
#include <fmt/core.h>

#include <map>
#include <utility>

#include "report/drawing/drawing.hpp"
#include "report/text.hpp"

namespace sensim {
namespace {

using namespace drawing;

constexpr double points_per_inch = 72;

// Makes a DOT string. Graphviz decodes entities and backslash escapes in a label, and accepts a long string only as
// concatenated pieces.
std::string quoted(const std::vector<std::string>& lines) {
  constexpr std::size_t longest_piece = 4000;
  std::string text = "\"";
  std::size_t piece = 0;
  for (const std::string& line : lines) {
    if (&line != lines.data()) text += "\\n";
    for (const char letter : escaped(line)) {
      const bool begins_character = (static_cast<unsigned char>(letter) & 0xC0U) != 0x80;
      if (text.size() - piece > longest_piece && begins_character) piece = text.append("\" + \"").size();
      text.append(letter == '\\' ? 2 : 1, letter);
    }
  }
  return text + '"';
}

// Joins the lines that are not empty into one DOT label.
std::string label(std::vector<std::string> lines) {
  // Graphviz cannot lay out a very wide label, so lines are cut to this many pixels.
  constexpr double widest_label = 800;
  std::erase(lines, "");
  for (std::string& line : lines) line = shortened(line, small_font_size, widest_label);
  return quoted(lines);
}

// Graphviz's y grows upwards. Subtracting from 0, unlike negating, never prints `-0`.
std::string position(Point at) { return fmt::format("{},{}", at.x, 0 - at.y); }

// The corners of the path between two points of a net, including both ends. The wires of a net form a tree.
std::vector<Point> path_between(const Net& net, Point from, Point to) {
  using Key = std::pair<double, double>;
  std::map<Key, std::vector<Point>> neighbours;
  for (const std::vector<Point>& wire : net.wires) {
    for (std::size_t i = 1; i < wire.size(); ++i) {
      const Point span = wire[i] - wire[i - 1];
      const double length = std::abs(span.x) + std::abs(span.y);
      const Point step{grid * span.x / length, grid * span.y / length};
      for (Point at = wire[i - 1]; at != wire[i]; at = at + step) {
        neighbours[{at.x, at.y}].push_back(at + step);
        neighbours[{at.x + step.x, at.y + step.y}].push_back(at);
      }
    }
  }
  std::map<Key, Point> towards_end{{{to.x, to.y}, to}};
  for (std::vector<Point> open{to}; !open.empty();) {
    const Point at = open.back();
    open.pop_back();
    for (const Point next : neighbours[{at.x, at.y}]) {
      if (towards_end.try_emplace({next.x, next.y}, at).second) open.push_back(next);
    }
  }
  std::vector<Point> corners{from};
  for (Point at = from; at != to;) {
    const Point next = towards_end.at({at.x, at.y});
    if (next.x != corners.back().x && next.y != corners.back().y) corners.push_back(at);
    at = next;
  }
  corners.push_back(to);
  return corners;
}

class DotWriter {
 public:
  std::string text;

  void write(const Schematic& schematic, const std::string& prefix, Point origin) {
    std::vector<std::string> names;
    std::map<std::string, int> uses;
    for (const Part& part : schematic.parts) {
      const int use = ++uses[part.name];
      names.push_back(prefix + part.name + (use > 1 || part.name.empty() ? fmt::format("#{}", use) : ""));
      if (part.inside) {
        text += fmt::format("subgraph {} {{\nlabel={} style=dashed\n", quoted({"cluster " + names.back()}),
                            label({part.title}));
        write(*part.inside, names.back() + ".", origin + part.at);
        text += "}\n";
      } else {
        write_node(part, names.back(), origin);
      }
    }
    const auto node_at = [&](End end) {
      const bool is_open = schematic.parts[end.part].inside != nullptr;
      return quoted({is_open ? names[end.part] + "." + schematic.terminal(end).name : names[end.part]});
    };
    for (const Net& net : schematic.nets) {
      for (std::size_t i = 1; i < net.ends.size(); ++i) {
        const End from = net.ends[0];
        const End to = net.ends[i];
        const Terminal& head = schematic.terminal(to);
        text += fmt::format(
            "{} -> {} [{}pos=\"{}\"", node_at(from), node_at(to), net.is_physical() ? "dir=none penwidth=2.3 " : "",
            spline(path_between(net, schematic.pin(from).at, schematic.pin(to).at), origin, !net.is_physical()));
        if (!head.sign.empty()) text += " headlabel=" + label({head.sign});
        if (i == 1 && !schematic.terminal(from).wire_label.empty()) {
          text += " taillabel=" + label({schematic.terminal(from).wire_label});
        }
        text += to.feeds_back ? " constraint=false]\n" : "]\n";
      }
    }
  }

 private:
  // Graphviz wants a Bézier spline, so each straight segment is a cubic whose control points lie on its ends.
  static std::string spline(std::vector<Point> corners, Point origin, bool has_arrow) {
    std::string points;
    if (has_arrow) {
      const Point last = corners.back() - corners[corners.size() - 2];
      points = "e," + position(origin + corners.back()) + " ";
      corners.back() = corners.back() - grid / (std::abs(last.x) + std::abs(last.y)) * last;
    }
    points += position(origin + corners[0]);
    for (std::size_t i = 1; i < corners.size(); ++i) {
      points += fmt::format(" {0} {1} {1}", position(origin + corners[i - 1]), position(origin + corners[i]));
    }
    return points;
  }

  void write_node(const Part& part, const std::string& name, Point origin) {
    Box body = part.glyph.body;
    std::vector<std::string> inside = part.text;
    std::vector<std::string> beneath;
    (inside.empty() && part.kind == Part::Kind::block && part.shape->kind != Shape::Kind::sum ? inside : beneath)
        .push_back(part.title);
    beneath.insert(beneath.end(), part.values.begin(), part.values.end());
    for (const int fault : part.faults) beneath.push_back(fmt::format("fault {}", fault));
    for (const int loop : part.loops) beneath.push_back(fmt::format("algebraic loop {}", loop));
    if (!part.over.empty()) inside.insert(inside.end(), {"———", part.over});
    std::string shape = "box";
    if (part.shape->kind == Shape::Kind::sum) shape = "ellipse";
    if (part.shape->kind == Shape::Kind::triangle) {
      shape = part.on_feedback_path ? "triangle orientation=90" : "triangle orientation=270";
    }
    if (part.kind == Part::Kind::boundary) {
      shape = part.title.empty() ? "point" : "plain";
      for (const Label& each : part.title.empty() ? std::vector<Label>{} : part.glyph.labels) {
        body.include(each.box());
      }
      inside = std::exchange(beneath, {});
    }
    text += fmt::format("{} [shape={} label={} xlabel={} width={:.3f} height={:.3f} pos=\"{}\"{}]\n",
                        quoted({name}), shape, label(inside), label(beneath), body.width() / points_per_inch,
                        body.height() / points_per_inch,
                        position(origin + part.at + 0.5 * Point{body.left + body.right, body.top + body.bottom}),
                        part.faults.empty() ? "" : " style=dashed");
  }
};

}  // namespace

std::string Drawing::dot() const {
  DotWriter writer;
  writer.write(schematic, "", {});
  return fmt::format(
      "digraph diagram {{\ngraph [rankdir=LR ranksep=1 fontname=Helvetica labelloc=t label={}]\n"
      "node [fontname=Helvetica fontsize=10]\nedge [fontname=Helvetica fontsize=10]\n{}}}\n",
      label({title}), writer.text);
}

}  // namespace sensim
