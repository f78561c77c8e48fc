// The sections of the report that describe the model.
#pragma once

#include "report/page/html.hpp"
#include "studies/model/setup.hpp"

namespace sensim::page {

/// A definition's description, and the source that it cites.
Html introduction(const Definition& definition);

struct ModelSections {
  Html parameters;  ///< the diagram's parameters, with the settings applied
  Html equations;   ///< the diagram's own, then each block type's, with the values of its instances
};

/// The diagram must compile. The user's own subsystems are drawn, so this throws as `draw_level` does.
ModelSections model_sections(const std::shared_ptr<const Definition>& diagram, const Setup& setup);

}  // namespace sensim::page
