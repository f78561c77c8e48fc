// A measure that is taken on recordings, without a diagram.
#pragma once

#include "core/base/context.hpp"
#include "studies/model/diagram_measure.hpp"

namespace sensim {

class RecordedMeasure {
 public:
  /// `keys` is a map of the keys that this type of measure has in a diagram. Its waves are recordings, which are
  /// read at once. Refuses a missing key or an unreadable recording.
  RecordedMeasure(const Yaml& type, Yaml keys, Context& context);

  /// The readings are named without a prefix, or after the type if there is only one.
  Measurements take();

 private:
  std::vector<Waveform> waves_;
  std::vector<std::string> warnings_;
  std::optional<DiagramMeasure> measure_;
};

}  // namespace sensim
