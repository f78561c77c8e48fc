// A run that a program advances, reads and changes from one time to the next. `Model::start` begins one.
#pragma once

#include <memory>
#include <string>
#include <vector>

namespace sensim {

/// One thread at a time may use it. A name or a value that is at fault throws `InputError` and changes nothing.
/// A failure of the solver throws `RunError`, and so does every call after it.
class Simulation {
 public:
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// In seconds.
  double t() const;
  /// Whether it has reached its stop, or an event has stopped it.
  bool finished() const;
  /// Runs to exactly this time in seconds, and deals with the events there.
  void advance_to(double time);

  /// The present value of an output, a tunable, a state or a variable that events assign, in `unit(name)`.
  double operator[](const std::string& name);
  std::string unit(const std::string& name);
  /// Changes an input, a tunable, a state or a variable that events assign, as an event at the present time would.
  void set(const std::string& name, const std::string& value);
  void set(const std::string& name, double value, const std::string& unit = {});

  /// All so far.
  std::vector<std::string> warnings() const;

 private:
  friend class Model;
  struct State;
  explicit Simulation(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace sensim
