// Block diagrams.
#pragma once

#include "report/drawing/read.hpp"
#include "studies/model/setup.hpp"

namespace sensim {

struct DrawingOptions {
  int depth = 0;       ///< how many levels of subsystems are drawn open
  Location subsystem;  ///< the path of a block to draw in place of the diagram
  bool with_values = true;
  bool marks_loops = false;
  bool monochrome = false;
};

struct Drawing {
  std::string title;
  drawing::Schematic schematic;
  std::vector<Diagnostic> faults;  ///< why the diagram does not compile
  bool monochrome = false;

  std::string svg() const;
  std::string dot() const;
};

/// A diagram that does not compile is drawn too, with its faults.
Drawing draw(const std::shared_ptr<const Definition>& diagram, const Setup& setup, const DrawingOptions& options);

/// The diagram or one of its blocks, without compiling. Drawings that share a source share its budget.
Drawing draw_level(drawing::Source& source, InstanceId level, int depth);

}  // namespace sensim
