// Lays out block diagrams automatically, and writes them as SVG or as Graphviz DOT.
#pragma once

#include "report/drawing/read.hpp"
#include "studies/model/setup.hpp"

namespace sensim {

struct DrawingOptions {
  int depth = 0;             ///< how many levels of subsystems are drawn open
  Location subsystem;        ///< the path of a block to draw in place of the diagram
  bool with_values = true;   ///< shows the values of parameters
  bool marks_loops = false;  ///< marks the blocks of each algebraic loop
  bool monochrome = false;
};

/// A diagram that has been laid out.
struct Drawing {
  std::string title;
  drawing::Schematic schematic;
  std::vector<Diagnostic> faults;  ///< why the diagram does not compile
  bool monochrome = false;

  std::string svg() const;
  std::string dot() const;
};

/// A diagram that does not compile is drawn too, with its faults marked. Throws `InputError` if a setting is at
/// fault, the subsystem does not exist or the drawing is too large, and `RunError` if Graphviz fails.
Drawing draw(const std::shared_ptr<const Definition>& diagram, const Setup& setup, const DrawingOptions& options);

/// Draws the diagram (`level` 0) or the inside of one block without compiling, and moves the faults from `shared`
/// to the result. Drawings made with the same `shared` draw on one budget. Throws `InputError` if that runs out,
/// and `RunError` if Graphviz fails.
Drawing draw_level(drawing::SharedState& shared, InstanceId level, int depth);

}  // namespace sensim
