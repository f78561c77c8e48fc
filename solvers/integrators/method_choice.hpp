// Decides which method takes the next step. Under `auto` it changes as stiffness comes and goes, and when a method
// is slow or fails.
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
  MethodChoice(const System& system, const RunSettings& settings, Method stiff, int lanes);

  Method method() const { return method_; }
  void note_step(double length);
  /// Makes Radau the stiff method of a run that has turned out to have many events.
  void prefer_radau();

  /// Estimates are costly, so they are passed as functions and called only now and then.
  using Estimate = std::function<double()>;
  /// The method for the step from `time`. `stiffness` gives the explicit pair's last step times the fastest rate
  /// that it met, and `fastest_rate` the spectral radius of the Jacobian in 1/s.
  Method next(double time, const Estimate& stiffness, const Estimate& fastest_rate);
  /// The method to restart with after a failed step at `time`, or nothing if all have just failed there.
  std::optional<Method> after_failure(double time);

 private:
  struct Window {
    int steps = 0;
    double span = 0;
    double longest = 0;

    double mean() const { return span / steps; }
  };
  struct Record {
    double failed_at;
    double efficiency = 0;  // the simulated time gained for the work of one step, or 0 if unknown
  };

  Record& record(Method method) { return records_[static_cast<std::size_t>(method)]; }
  void change_to(Method method);
  void update_efficiency();
  Method most_efficient();
  bool is_crawling(double left);
  void take_last_resort();

  const RunSettings& settings_;
  Method stiff_;
  std::array<Method, 3> candidates_;  // of `auto`, in the order in which they are tried
  const Thresholds* thresholds_;
  bool has_many_events_ = false;
  bool has_nonlinear_loops_;
  bool has_last_resort_;  // SDIRK may take over
  Method method_;
  std::array<Record, method_names.size()> records_;
  Window recent_;        // the steps since the last check of stiffness
  Window long_;          // the steps since the last check of progress
  Window crawl_;         // the steps since the last check for a collapse
  int sdirk_stay_ = 25;  // in steps
  double ida_restarted_at_;
  int stiff_detections_ = 0;
  int detections_needed_ = 4;  // of stiffness, before the explicit pair is left
  double longest_step_ = 0;
  double earlier_step_ = 1e-200;  // the mean step before the last estimate of the fastest rate
  int hold_off_factor_ = 1;       // lengthens the wait before the explicit pair is considered again
  unsigned slow_windows_ = 0;
};

}  // namespace sensim
