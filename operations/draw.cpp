// The block diagram.
#include "operations/detail/call.hpp"
#include "report/drawing/drawing.hpp"

namespace sensim::operations {
namespace {

void draw_model(Call& call) {
  const KeyReader& keys = call.keys;
  const Drawing drawing = draw(call.diagram, call.setup(),
                               {.depth = keys.whole_number("depth"),
                                .subsystem = keys.where("block"),
                                .with_values = keys.flag("values"),
                                .marks_loops = keys.flag("loops"),
                                .monochrome = keys.flag("monochrome")});
  call.warn(drawing.faults);
  call.result.text = drawing.svg();
  call.result.documents = {{"svg", call.result.text}, {"dot", drawing.dot()}};
}

}  // namespace

Operation draw_operation() {
  using enum Key::Kind;
  return {"draw",
          "Draw the block diagram",
          draw_model,
          Operation::Subject::values,
          Operation::Product::document,
          {document_key("the drawing to this file", {"svg", "pdf", "png", "dot"}),
           {"depth", whole_number, "N", "Open subsystems, N levels down", "0"},
           {"block", value, "PATH", "Draw the inside of this block alone"},
           {"values", flag, "", "Show the values of parameters", "true"},
           {"loops", flag, "", "Mark the blocks of algebraic loops"},
           {"monochrome", flag, "", "Use no colour"}}};
}

}  // namespace sensim::operations
