// One level of a diagram, as parts and the nets between them. It is filled in by five passes, each in its own file:
// read, arrange, glyph, place and route. Lengths are in CSS pixels.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "report/drawing/budget.hpp"
#include "report/drawing/geometry.hpp"
#include "report/drawing/shapes.hpp"

namespace sensim::drawing {

inline constexpr double formula_font_size = 13;
inline constexpr double name_font_size = 12;   ///< for the names of blocks and signals
inline constexpr double small_font_size = 10;  ///< for all other labels

/// A signal input, signal output or physical port of a part. Its `Pin` says where it is drawn.
struct Terminal {
  enum class Role : std::uint8_t { input, output, port };

  std::string name;
  Role role;
  bool is_tap = false;     ///< is not a declared terminal, as when a wire reads an internal variable
  bool is_in_row = false;  ///< is one of a numbered set: in1, in2 and so on
  bool is_needed = false;  ///< is drawn even without a wire
  std::string sign;        ///< shown at an input of a sum or a product
  std::string wire_label;  ///< written on the wire that leaves it
  int net = -1;            ///< an index into `Schematic::nets`, or -1 if unwired
  Side side = Side::left;
  double order = 0;  ///< the sort key along its side; ties keep the order of declaration
};

struct Label {
  enum class Style : std::uint8_t { name, value, formula, pin, signal, fault, loop };
  enum class Anchor : std::uint8_t { start, middle, end };

  std::string text;
  Point at;  ///< the anchor point, halfway up the text
  Style style;
  Anchor anchor = Anchor::middle;

  /// The font size.
  double size() const;
  Box box() const;
};

/// Where a wire meets a part. The wire runs straight for `stub_length`, to the tip, before it may turn or branch.
struct Pin {
  Point at;
  Side side;
  double stub_length = 2 * grid;

  Point tip() const { return at + stub_length * outwards(side); }
};

/// One path of a symbol. `Ink` says how it is filled and stroked.
struct Stroke {
  enum class Ink : std::uint8_t { outline, line, faint, solid, frame };

  std::string path;  ///< SVG path data
  Ink ink;
  Side orientation = Side::left;  ///< the side to which the path's left is rotated or mirrored
};

/// The picture of a part, relative to its own origin.
struct Glyph {
  Box body;
  std::vector<Stroke> strokes;
  std::vector<Label> labels;
  std::vector<Pin> pins;  ///< indexed like `Part::terminals`

  /// The bounding box of the body, the labels and the pins' stubs, rounded out to the grid.
  Box extent() const;
};

struct Schematic;

/// A node of the drawing: a block, a box for an expression or for equations, or a boundary.
struct Part {
  /// A boundary is an input, output or port of the level itself.
  enum class Kind : std::uint8_t { block, boundary };

  std::string name;
  Kind kind = Kind::block;
  std::string title;  ///< the name as it is shown
  std::string row;    ///< the name of the row of blocks that it is in, if any
  const Shape* shape = &plain_box();
  std::vector<std::string> text;    ///< lines within the shape
  std::string over;                 ///< a denominator, which makes a fraction of `text`
  std::vector<std::string> values;  ///< lines listed under the name
  std::vector<Terminal> terminals;
  std::vector<int> faults;            ///< their numbers, from 1
  std::vector<int> loops;             ///< the numbers of the algebraic loops through it, from 1
  std::shared_ptr<Schematic> inside;  ///< the contents of a subsystem that is drawn open

  bool on_feedback_path = false;  ///< such a part faces left
  bool is_attached = false;       ///< a ground or an output that is placed right at the pin it is wired to
  Glyph glyph;
  Point at;  ///< its origin in the schematic

  /// The indices of the terminals that have a role, in the order of declaration.
  std::vector<int> with_role(Terminal::Role role) const;
  /// The indices of the terminals on a side, from the top or the left.
  std::vector<int> on(Side side) const;
};

/// One end of a net, as indices into `Schematic::parts` and `Part::terminals`.
struct End {
  int part;
  int terminal;
  bool feeds_back = false;  ///< the wire to it closes a loop

  friend bool operator==(const End& a, const End& b) = default;
};

/// Terminals that are connected: one signal, or one node of a physical network.
struct Net {
  std::string domain;                     ///< empty for a signal
  std::vector<End> ends;                  ///< the driver of a signal comes first
  std::vector<std::vector<Point>> wires;  ///< polylines, filled in by `route`
  std::vector<Point> dots;                ///< junctions

  bool is_physical() const { return !domain.empty(); }
};

struct Schematic {
  std::vector<Part> parts;
  std::vector<Net> nets;
  bool is_framed = false;  ///< it is an open subsystem, with its boundaries on the left and right of `extent`
  Box extent;

  Terminal& terminal(End end) { return parts[end.part].terminals[end.terminal]; }
  const Terminal& terminal(End end) const { return parts[end.part].terminals[end.terminal]; }
  /// The pin in the schematic's coordinates, rather than its part's.
  Pin pin(End end) const;
  /// The boundary that matches a terminal of the enclosing part, or null.
  const Part* boundary_for(const Terminal& outer) const;
  /// Brings each terminal's `net` up to date.
  void index_nets();
};

/// Applies the conventions of schematics: it chooses the side of each terminal, finds the feedback paths, and
/// repeats a ground at each use. It may add and remove parts, so call it only once.
void arrange(Schematic& schematic);

/// After placement, reorders the inputs of boxes, sums and products to match where their drivers lie. Returns true
/// if the parts must be placed again.
bool rearrange_inputs(Schematic& schematic);

/// Sizes the symbol of an arranged part. An open subsystem must be laid out first.
Glyph make_glyph(const Part& part);

/// Sets the origin of each part, and the extent. The parts must have their glyphs. `slack` is added to the gaps
/// between them.
void place(Schematic& schematic, double slack, Budget& budget);

/// Finds orthogonal wires for the nets of a placed schematic. Returns false if there is no room for some wire.
bool route(Schematic& schematic, Budget& budget);

/// Runs all the passes after reading, and widens the gaps until the wires fit. Throws `TooLarge` if they never do
/// or the budget runs out, and `RunError` if Graphviz fails.
void lay_out(Schematic& schematic, Budget& budget);

}  // namespace sensim::drawing
