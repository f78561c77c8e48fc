// The physical connections within one instance: potentials are equal at a node, and flows sum to zero.
#pragma once

#include <unordered_map>
#include <vector>

#include "core/compiler/flatten/elaborator.hpp"

namespace sensim {

class Network {
 public:
  Network(Elaborator& elaborator, InstanceId instance) : e_(elaborator), instance_(instance) {}

  /// Joins two ends of a `--`. A block is left at `b` and entered at `a`.
  void join(const Syntax& from, const Syntax& to, const Location& link, const Scope& scope);
  /// Seals a port of an inner block, or of the diagram itself, unless it was joined from outside.
  void seal_if_open(const Reference& port);
  void write_equations();

 private:
  struct End {
    VariableId first;  // of the port's fields
    const Domain* domain;
    bool own;  // a port of the instance itself, whose flow comes out into the node
    const Location* link;
    int parent;
  };

  int end_of(const Syntax& path, const char* side, const Location& link, const Scope& scope);
  int node_of(int end);

  Elaborator& e_;
  InstanceId instance_;
  std::vector<End> ends_;
  std::unordered_map<VariableId, int> end_by_variable_;
};

}  // namespace sensim
