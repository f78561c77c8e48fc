// The symbols that a definition can name.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace sensim::drawing {

struct Shape {
  enum class Kind : std::uint8_t {
    box,    ///< with text, or with a picture that never turns
    graph,  ///< a box with a curve on axes
    sum,
    product,
    triangle,
    component,  ///< stands free and turns with its ports; drawn with the first on the left
    amplifier,  ///< a component with two ports on the left and one on the right
    source,     ///< a component at which a network begins
    reference,  ///< a component that is drawn again at each place where it is used
    ground,     ///< a reference that points down
  };

  std::string_view name;
  Kind kind;
  double half_width;
  double half_height;
  // SVG paths about the centre.
  std::string_view lines;
  std::string_view outline;
  std::string_view solid;
  std::string_view letter;

  bool stands_free() const { return kind >= Kind::component; }
  bool is_reference() const { return kind >= Kind::reference; }
};

std::span<const Shape> shapes();
const Shape& plain_box();

}  // namespace sensim::drawing
