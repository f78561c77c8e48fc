// Access to the blocks and values of a diagram that is to be shown rather than run.
#pragma once

#include "core/compiler/flatten/elaborator.hpp"
#include "studies/model/setup.hpp"

namespace sensim {

/// An elaborator with the model that it fills. Block instances and their values are made on demand, so the diagram
/// need not compile. The elaborator refers to the other members, so do not copy or move this.
struct Instances {
  Instances(const std::shared_ptr<const Definition>& diagram, const Setup& setup)
      : options{.settings = setup.settings, .interruption = setup.context.get().interruption},
        model{diagram, {}, Graph(diagram->yaml.where)},
        elaborator(model, options) {}

  FlattenOptions options;
  FlatModel model;
  Elaborator elaborator;
};

/// The inputs of the diagram that have neither a default nor a setting.
std::vector<const Member*> undriven_inputs(const Definition& diagram, const Setup& setup);

/// Returns `setup` with a placeholder constant at each undriven input, so that a diagram which lacks only its
/// inputs compiles.
Setup with_inputs_driven(const Definition& diagram, Setup setup);

}  // namespace sensim
