// Builds the nets of a schematic from terminals that are joined one pair at a time, by union-find.
#pragma once

#include <map>
#include <tuple>

#include "report/drawing/schematic.hpp"

namespace sensim::drawing {

class Wiring {
 public:
  /// A terminal, or a signal that has a name but no part.
  using Node = int;

  explicit Wiring(Budget& budget) : budget_(budget) {}

  std::vector<Part> parts;

  /// Returns its index in `parts`. Throws `TooLarge` if the drawing has too many.
  int add_part(Part part);
  /// The part's terminal with the name and role of `wanted`, which is added if the part lacks it.
  Node terminal(int part, const Terminal& wanted);
  bool has_terminal(int part, const std::string& name) const;
  /// The node for a signal of this name, which is made on first use.
  Node named_signal(const std::string& name);
  void join(Node a, Node b);
  void set_domain(Node port, const std::string& domain) { nodes_[port].domain = domain; }

  /// Returns nothing for a named signal.
  std::optional<End> end_of(Node node) const { return nodes_[node].end; }
  /// All the terminals on the net of a node, including the node itself.
  std::vector<End> ends_at(Node node);
  /// Whether an output is among those terminals.
  bool is_driven(Node node);

  /// Leaves out the terminals that are neither wired nor needed. Throws `TooLarge` if a part still has too many.
  Schematic finish() &&;

 private:
  struct Entry {
    std::optional<End> end;
    std::string name;
    std::string domain;
    Node root;                  ///< the representative of its set
    std::vector<Node> members;  ///< in a root, the whole set in the order of joining; otherwise empty
  };

  Node add_node(std::optional<End> end, std::string name);

  Budget& budget_;
  std::vector<Entry> nodes_;
  std::map<std::tuple<int, std::string, Terminal::Role>, Node> by_terminal_;
  std::map<std::string, Node> by_name_;
};

}  // namespace sensim::drawing
