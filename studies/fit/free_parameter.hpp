// Parameters that a fit or a search may move.
#pragma once

#include "studies/model/setup.hpp"

namespace sensim {

struct FreeParameter {
  Yaml path;
  std::optional<Yaml> min;  ///< within the parameter's own limits
  std::optional<Yaml> max;

  /// Narrows the tunable's limits to these bounds, and clamps its value to them. Refuses bounds that leave no room.
  void bound(Tunable& tunable) const;
};

/// `NAME`, or `NAME=MIN..MAX` of which either bound may be left out.
FreeParameter parse_free(const Location& text);

/// Reads a list of such texts, or a map from names to `{min, max}`. A null node gives none.
std::vector<FreeParameter> read_free(const Yaml* node);

/// Makes each a tunable of `setup`, at the value that it has. Refuses a name that is given twice.
void add_free(const std::vector<FreeParameter>& free, Setup& setup);

/// The value, the unit and the bounds of each free parameter under a set-up.
std::vector<Tunable> tunables_of(const std::shared_ptr<const Definition>& diagram, Setup setup,
                                 const std::vector<FreeParameter>& free);

}  // namespace sensim
