// A measure on recordings alone.
#pragma once

#include "core/base/context.hpp"
#include "studies/model/diagram_measure.hpp"

namespace sensim {

class RecordedMeasure {
 public:
  /// `keys` is a map of those that the type has in a diagram. The waves under them are recordings, which are read
  /// now.
  RecordedMeasure(const Yaml& type, Yaml keys, Context& context);

  /// Several results have their plain names, and a single one that of the type.
  Measurements take();

 private:
  std::vector<Waveform> waves_;
  std::vector<std::string> warnings_;
  std::optional<DiagramMeasure> measure_;
};

}  // namespace sensim
