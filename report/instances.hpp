// A diagram that is shown rather than run.
#pragma once

#include "core/compiler/flatten/elaborator.hpp"
#include "studies/model/setup.hpp"

namespace sensim {

/// Its blocks and their values, made as they are asked for, so that the diagram need not compile.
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

/// With a constant at each of those, since the diagram may be right without them.
Setup with_inputs_driven(const Definition& diagram, Setup setup);

}  // namespace sensim
