// The parts of the report that say what the model is.
#pragma once

#include "report/page/html.hpp"
#include "studies/setup.hpp"

namespace sensim::page {

/// A definition's description and source.
Html introduction(const Definition& definition);

/// The diagram's parameters, with any that are set in their place.
Html parameters(const std::shared_ptr<const Definition>& diagram, const Setup& setup);

/// The diagram's own equations, then each type of block once, with the values that its uses give it.
Html equations(const std::shared_ptr<const Definition>& diagram, const Setup& setup);

}  // namespace sensim::page
