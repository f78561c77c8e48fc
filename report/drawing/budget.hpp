// Bounds the work of a drawing over all its levels. It counts steps rather than time, so every machine draws or
// refuses the same diagrams.
#pragma once

#include <stdexcept>
#include <string>

namespace sensim::drawing {

/// Thrown when a limit is exceeded. It is not an `InputError`, because the reader catches those and carries on.
class TooLarge : public std::runtime_error {
 public:
  explicit TooLarge(const std::string& reason = "the diagram is too large to lay out") : runtime_error(reason) {}
};

class Budget {
 public:
  static constexpr int most_parts = 2000;
  static constexpr int most_pins = 500;  ///< on one part
  /// A step is about the work of visiting one grid cell in the search for a wire. This many take some ten seconds.
  static constexpr double most_steps = 6e7;

  void add_part() {
    if (++parts_ > most_parts) {
      throw TooLarge("a drawing holds at most " + std::to_string(most_parts) + " blocks, inputs and outputs");
    }
  }

  void spend(double steps) {
    steps_ += steps;
    if (steps_ > most_steps) throw TooLarge();
  }

 private:
  int parts_ = 0;
  double steps_ = 0;
};

}  // namespace sensim::drawing
