// The physical connections within one instance: potentials are equal at a node, and flows sum to zero.
#pragma once

#include <unordered_map>
#include <vector>

#include "core/compiler/flatten/elaborator.hpp"

namespace sensim {

class Network {
 public:
  Network(Elaborator& elaborator, InstanceId instance) : e_(elaborator), instance_(instance) {}

  /// Joins the two ends of a `--`. A block with several ports, if named without one, means its port `b` on the left
  /// and `a` on the right. Refuses ports of different domains.
  void join(const Syntax& from, const Syntax& to, const Location& link, const Scope& scope);
  /// Sets the flows of a port to zero, with a warning, unless it is connected from outside. The port belongs to an
  /// inner block or to the diagram itself.
  void seal_if_open(const Reference& port);
  /// Adds the equations of every node to the model. Call it once, after all joins.
  void write_equations();

 private:
  struct End {
    VariableId first;  // the variable of the port's first field
    const Domain* domain;
    bool own;  // it is a port of the instance itself, so its flow has the opposite sign
    const Location* link;
    int parent;  // in the union-find forest whose sets are the nodes
  };

  int end_of(const Syntax& path, const char* side, const Location& link, const Scope& scope);
  int node_of(int end);

  Elaborator& e_;
  InstanceId instance_;
  std::vector<End> ends_;
  std::unordered_map<VariableId, int> end_by_variable_;
};

}  // namespace sensim
