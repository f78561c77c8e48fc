// Syntax trees of expressions, equations and wires. The parsers throw `InputError`, located at the faulty
// character.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/base/units.hpp"
#include "core/base/yaml.hpp"

namespace sensim {

struct Syntax {
  enum class Kind : std::uint8_t {
    number,       ///< `value`, in `unit` if it has one
    name,         ///< `text`
    member,       ///< `children[0].text`
    call,         ///< `children[0](children[1], ...)`: a function, or an element of a row or list
    list,         ///< `[children...]`
    unary,        ///< `text children[0]`
    binary,       ///< `children[0] text children[1]`
    conditional,  ///< `if children[0] then children[1] else children[2]`
    series,       ///< `children[0] for text in children[1]..children[2]`, which is a list
  };

  Kind kind = Kind::number;
  Location where;
  std::string text;
  std::vector<Syntax> children;
  double value = 0;
  std::shared_ptr<const Unit> unit;
  std::vector<std::string> later_units;  ///< the symbols after the first in `unit`, which could also be names
  int depth = 1;                         ///< the height of this subtree
};

/// Parses a scalar as an expression, and a YAML list as a list of them. A string of signs such as `+-` becomes the
/// list [1, -1].
Syntax parse_expression(const Yaml& node);

struct EquationSyntax {
  Syntax left;
  Syntax right;
  Location where;
};
EquationSyntax parse_equation(const Yaml& node);

struct WireSyntax {
  struct Link {
    bool physical;  ///< `--` rather than `->`
    Location where;
  };
  std::vector<Syntax> ends;
  std::vector<Link> links;  ///< `links[i]` joins `ends[i]` to `ends[i + 1]`
};
WireSyntax parse_wire(const Yaml& node);

/// `for NAME in FIRST..LAST`
struct RangeSyntax {
  std::string name;
  Syntax first;
  Syntax last;
};
RangeSyntax parse_range(const Yaml& node);

/// Refuses a key that could not be used in an expression.
void require_name(const Yaml& key);

}  // namespace sensim
