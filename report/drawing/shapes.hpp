// The symbols that a definition can name.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace sensim::drawing {

/// A symbol. The order of the kinds matters to `is_component` and `is_reference`.
struct Shape {
  enum class Kind : std::uint8_t {
    box,    ///< with text, or with a picture that never turns
    graph,  ///< a box with a curve on axes
    sum,
    product,
    triangle,
    component,  ///< has no box and turns with its ports; its paths have the first port on the left
    amplifier,  ///< a component with two ports on the left and one on the right
    source,     ///< a component at which a network begins
    reference,  ///< a component that is drawn again at each place where it is used
    ground,     ///< a reference that points down
  };

  std::string_view name;
  Kind kind;
  double half_width;
  double half_height;
  // SVG path data, relative to the centre. `lines` is stroked, `outline` is stroked and tinted, and `solid` is
  // filled.
  std::string_view lines;
  std::string_view outline;
  std::string_view solid;
  std::string_view letter;  ///< written at the centre

  bool is_component() const { return kind >= Kind::component; }
  bool is_reference() const { return kind >= Kind::reference; }
};

/// All the symbols. They have static storage, so their addresses may be kept and compared.
std::span<const Shape> shapes();
/// The symbol of a block that names none.
const Shape& plain_box();

}  // namespace sensim::drawing
