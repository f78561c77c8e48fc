// Limits on the size of a flattened model, which stop a runaway expansion before it exhausts memory or time.
#pragma once

#include <unordered_map>

#include "core/base/interruption.hpp"
#include "core/compiler/flat_model.hpp"

namespace sensim {

/// Counts what flattening creates, and throws `InputError` at the given origin once a limit is passed.
class Budget {
 public:
  Budget(const FlatModel& model, Interruption interruption) : model_(model), interruption_(interruption) {}

  /// Counts parts: instances, their members, variables, items of lists and repetitions.
  void add_parts(std::size_t count, Origin origin);
  /// Refuses `count` blocks of a type, before any is created, if they could not fit whatever their parameters.
  void require_room_for(std::size_t count, const Definition& type, Origin origin);
  /// Refuses a row of blocks if its remaining `count` elements, of `parts_each` parts, will not fit.
  void require_room_for(std::size_t count, std::size_t parts_each, Origin origin) const;
  std::size_t parts() const { return parts_; }
  /// Counts evaluated terms, which take time but create no parts. Also checks for interruption.
  void add_work(std::size_t terms, Origin origin);

  /// A scope guard that limits the depth of recursion. It lives while one term is translated, which includes any
  /// parameters that the term names.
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
