// The limits on how far a diagram may expand. They stop one that multiplies itself before it takes the machine.
#pragma once

#include <unordered_map>

#include "core/base/interruption.hpp"
#include "core/compiler/flat_model.hpp"

namespace sensim {

class Budget {
 public:
  Budget(const FlatModel& model, Interruption interruption) : model_(model), interruption_(interruption) {}

  /// For instances, their members, variables, items of lists and repetitions.
  void add_parts(std::size_t count, Origin origin);
  /// Refuses blocks that could not fit, whatever their parameters, before any is made.
  void require_room_for(std::size_t count, const Definition& type, Origin origin);
  /// Refuses a row once it is clear that the elements still to come, of so many parts each, will not fit.
  void require_room_for(std::size_t count, std::size_t parts_each, Origin origin) const;
  std::size_t parts() const { return parts_; }
  /// For work that leaves no part behind.
  void add_work(std::size_t terms, Origin origin);

  /// Lives while one term is being worked out, and with it any parameter that it names.
  class Term {
   public:
    Term(Budget& budget, Origin origin);
    Term(const Term&) = delete;
    Term& operator=(const Term&) = delete;
    ~Term() { --budget_.depth_; }

   private:
    Budget& budget_;
  };

  static constexpr int deepest_hierarchy = 64;

 private:
  double least_parts(const Definition& type, int depth);
  [[noreturn]] void refuse_parts(Origin origin) const;

  const FlatModel& model_;
  Interruption interruption_;
  std::unordered_map<const Definition*, double> least_parts_;
  std::size_t parts_ = 0;
  std::size_t terms_ = 0;
  int depth_ = 0;
};

}  // namespace sensim
