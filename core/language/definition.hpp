// The parsed form of a diagram, a subsystem or a library block. All three are a `Definition`.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/language/syntax.hpp"

namespace sensim {

/// A value given to a parameter or an input where a block is used.
struct Argument {
  std::string name;
  Location where;
  Syntax value;  ///< on a `recording` block this is plain text, which `value.where` spans
};

/// Anything that a definition gives a name to.
struct Member {
  enum class Kind : std::uint8_t { parameter, input, output, port, variable, block };

  Kind kind = Kind::variable;
  std::string name;
  Location where;
  std::string description;
  std::optional<Unit> unit;
  std::optional<Syntax> count;  ///< makes it a row: an array with this many elements
  std::optional<Syntax> value;  ///< a parameter's `value`, an input's `default`, an output's `from`

  // Of a parameter.
  std::optional<Syntax> min;
  std::optional<Syntax> max;
  std::vector<std::string> choices;
  bool takes_any_unit = false;  ///< the unit of a value written without one is inferred
  bool optional = false;

  // Of a variable or an output.
  std::optional<Syntax> initial;
  std::optional<Syntax> guess;
  std::optional<Syntax> nominal;

  // Of a block or a port.
  std::string type;  ///< the block's type, or the port's domain
  Location type_where;
  std::vector<Argument> arguments;
  std::string label;
  Yaml draw;

  const Argument* find_argument(std::string_view key) const;
};

std::string_view kind_name(Member::Kind kind);

/// A kind of physical port. At a node its potentials are equal, and its flows sum to zero.
struct Domain {
  std::string name;
  std::string description;
  std::string reference;       ///< advice for a network in which nothing fixes the potential
  std::vector<Member> fields;  ///< the potentials, then the flows
  std::size_t potentials = 0;
};

/// An item with the `for` loops that enclose it, outermost first.
template <class Item>
struct Repeated {
  std::vector<RangeSyntax> ranges;
  Item item;
};

struct EventSyntax {
  Location where;
  std::optional<Syntax> when;
  std::optional<Syntax> every;
  std::optional<Syntax> offset;
  std::vector<Repeated<EquationSyntax>> assignments;
  bool stops = false;
};

struct CheckSyntax {
  Syntax require;
  std::string text;
  bool is_error = false;
};

class Library;

struct Definition {
  std::string name;
  Yaml yaml;  ///< as written; `simulation`, `measures`, `studies` and `validation` are read from here
  std::string title;
  std::string description;
  std::string source;

  std::vector<Member> members;
  std::optional<Member> environment;
  std::vector<Repeated<WireSyntax>> connections;
  std::vector<Repeated<EquationSyntax>> equations;
  std::vector<Repeated<EventSyntax>> events;
  std::vector<Repeated<CheckSyntax>> checks;

  // Types and domains are looked for here, then in the imports, the enclosing definitions and the library.
  std::map<std::string, std::shared_ptr<const Definition>, std::less<>> types;
  std::map<std::string, Domain, std::less<>> domains;
  std::vector<std::shared_ptr<const Definition>> imports;
  const Definition* enclosing = nullptr;
  const Library* library = nullptr;

  std::unordered_map<std::string, std::size_t> member_index;

  /// Returns null if there is no such member. An output that shares its name with another member is not the one
  /// found.
  const Member* find(const std::string& member) const;
  std::vector<const Member*> all(Member::Kind kind) const;
  std::vector<std::string> member_names() const;

  // These throw `InputError` if the name is undefined, or is defined by two imports.
  const Definition& type_of(const Member& block) const;
  const Domain& domain_of(const Member& port) const;
};

}  // namespace sensim
