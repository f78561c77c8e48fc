// The parts of the report that say what the model is.
#pragma once

#include "report/page/html.hpp"
#include "studies/model/setup.hpp"

namespace sensim::page {

/// A definition's description and source.
Html introduction(const Definition& definition);

struct ModelSections {
  Html parameters;  ///< the diagram's, with any that are set in their place
  Html equations;   ///< the diagram's own, then each type of block once, with the values that its uses give it
};

/// The diagram must compile.
ModelSections model_sections(const std::shared_ptr<const Definition>& diagram, const Setup& setup);

}  // namespace sensim::page
