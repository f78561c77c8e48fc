// Decides which method takes the next step: as stiffness comes and goes, and when one is slow or fails.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "solvers/simulation.hpp"

namespace sensim {

struct Thresholds;

class MethodChoice {
 public:
  /// `stiff` is the method that `auto` takes while the model is stiff: Radau or CVODE.
  MethodChoice(const System& system, const RunSettings& settings, Method stiff);

  Method method() const { return method_; }
  void note_step(double length);

  /// Each estimate costs something, and is asked for only now and then: `stiffness` is the explicit pair's last
  /// step times the fastest rate that it met, and `fastest_rate` the spectral radius of the Jacobian.
  using Estimate = std::function<double()>;
  Method next(double time, const Estimate& stiffness, const Estimate& fastest_rate);
  /// A method to try afresh that has not just failed too.
  std::optional<Method> after_failure(double time);

 private:
  struct Window {
    int steps = 0;
    double span = 0;

    double mean() const { return span / steps; }
  };
  struct Record {
    double failed_at;
    double pace = 0;  // the time that it gained for the work of one step, or 0 if that is not known
  };

  Record& record(Method method) { return records_[static_cast<std::size_t>(method)]; }
  void change_to(Method method);
  void note_pace();
  Method quickest();

  const RunSettings& settings_;
  Method stiff_;
  std::array<Method, 3> candidates_;  // of `auto`, in the order in which they are tried
  const Thresholds& thresholds_;
  bool has_curved_loops_;
  Method method_;
  std::array<Record, method_names.size()> records_;
  Window recent_;  // since stiffness was last looked at
  Window long_;    // since the pace was last looked at
  double ida_restarted_at_;
  int stiff_signs_ = 0;
  int patience_ = 4;
  double longest_step_ = 0;
  double earlier_step_ = 1e-200;  // the mean before the last estimate of the fastest rate
  int distrust_ = 1;
  unsigned slow_windows_ = 0;
};

}  // namespace sensim
