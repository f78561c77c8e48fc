#include "solvers/simulation.hpp"

#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "solvers/evaluation/checks.hpp"
#include "solvers/evaluation/explain.hpp"
#include "solvers/events/crossing_guard.hpp"
#include "solvers/events/events.hpp"
#include "solvers/events/ideal_switches.hpp"
#include "solvers/events/mode_tracker.hpp"
#include "solvers/initialization/periodic_steady_state.hpp"
#include "solvers/initialization/start.hpp"
#include "solvers/integrators/runaway_guard.hpp"
#include "solvers/integrators/step_limiter.hpp"

namespace sensim {

namespace {

// A step whose lanes share their time. The evaluator's time is ahead of that of the rows by `shift`.
class SharedStep : public StepSolution {
 public:
  SharedStep(Evaluator& its_evaluator, Stepper& stepper, Kind its_kind, double end, double shift)
      : StepSolution(its_evaluator),
        stepper_(stepper),
        end_(end),
        shift_(shift),
        ends_{(its_kind == Kind::instant ? end : stepper.start_time()) - shift, end - shift} {
    kind = its_kind;
    from = std::span(ends_).first(1);
    to = std::span(ends_).last(1);
  }

  void move_to(std::span<const double> times) override {
    if (kind != Kind::instant) stepper_.move_to(times[0] >= to[0] ? end_ : times[0] + shift_);
  }

 private:
  Stepper& stepper_;
  double end_;
  double shift_;
  std::array<double, 2> ends_;
};

}  // namespace

class Simulator::Run {
 public:
  Run(const std::shared_ptr<const System>& system, const RunSettings& settings, std::span<const double> tunables,
      int lanes, const Rows& rows, RunLog& log)
      : settings_(settings),
        rows_(rows),
        log_(log),
        evaluator_(system, tunables, lanes, settings.rtol),
        delays_(evaluator_, settings_),
        locator_(evaluator_, settings_, delays_),
        limiter_(evaluator_, settings.stop - settings.start),
        guard_(evaluator_, settings_),
        modes_(evaluator_, settings.rtol),
        ideal_switches_(evaluator_, settings_),
        checks_(evaluator_),
        row_(system->model.outputs.size() * lanes) {
    systems_[{system->index_reduced, system->dummies}] = system;
    log.warnings.resize(lanes);
  }
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() { log_.statistics.evaluations += evaluator_.evaluations; }

  void start() {
    find_start_values();
    events_.emplace(evaluator_, settings_, &ideal_switches_);
    settling_ = settings_.period > 0;
    if (!settling_) fetch_row_time();
    const bool stopped = handle_instant(std::nullopt);
    for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
      std::ranges::move(events_->missed_at_start(lane), std::back_inserter(log_.warnings[lane]));
    }
    if (settling_) settle_cycle(stopped);
    if (stopped) note_stop();
  }

  void advance_to(double time) {
    while (!log_.stopped_at && evaluator_.time() < time + shift_) {
      if (step_towards(time + shift_)) note_stop();
    }
  }

  double time() const { return evaluator_.time() - shift_; }
  const System& system() const { return evaluator_.system(); }

  std::span<const double> outputs() {
    if (!evaluator_.compute(system().outputs, row_)) throw_fault(evaluator_);
    return row_;
  }

  double& stored_value(VariableId variable) {
    const std::vector<VariableId>& discrete = system().model.discrete;
    const auto held = std::ranges::find(discrete, variable);
    if (held != discrete.end()) {
      return evaluator_.registers.at(system().layout.discrete + (held - discrete.begin()));
    }
    return evaluator_.states()[std::ranges::find(system().unknowns, variable) - system().unknowns.begin()];
  }

  void set(std::span<const double> tunables, const std::vector<std::pair<VariableId, double>>& stored) {
    require_valid(tunables);
    const auto change = [&] {
      evaluator_.set_tunables(tunables);
      modes_.forget_systems();
      for (const auto& [variable, value] : stored) stored_value(variable) = value;
      return Events::Outcome{.reset_states = !stored.empty()};
    };
    if (handle_instant(std::nullopt, change)) note_stop();
  }

 private:
  // The compiler chooses the first states before it knows the values of the algebraic variables. Where that choice
  // is singular, the failed attempt has computed enough of them for a better one.
  void find_start_values() {
    constexpr int most_choices = 4;
    for (int choice = 1;; ++choice) {
      try {
        return begin_run(evaluator_, settings_, checks_, log_.warnings);
      } catch (const Error& error) {
        // The cause may also be an ideal switch that is closed from the start.
        const bool is_run_error = dynamic_cast<const RunError*>(&error) != nullptr;
        if (is_run_error && !settings_.steady_start && !system().constraints.varying) {
          ideal_switches_.note_values();
          if (ideal_switches_.adapt(false)) return;
        }
        if (choice == most_choices || !system().constraints.varying) throw;
        evaluator_.run(system().slopes);
        constraint_jacobian_.resize(system().constraints.slopes.size());
        if (!evaluator_.collect(system().slopes, constraint_jacobian_) || !take_better_states()) throw;
      }
    }
  }

  // Runs the parameter checks on other tunables, and then restores the present ones.
  void require_valid(std::span<const double> tunables) {
    const std::vector<double> present(evaluator_.tunables().begin(), evaluator_.tunables().end());
    evaluator_.set_tunables(tunables);
    try {
      checks_.check(Checks::Scope::parameters, log_.warnings);
    } catch (const InputError&) {
      evaluator_.set_tunables(present);
      throw;
    }
    evaluator_.set_tunables(present);
  }

  void note_stop() {
    log_.stopped_at = time();
    if (last_row_ < time() - settings_.instant(evaluator_.time())) write_row(time());
  }

  // Runs whole periods, without writing rows, until the periodic steady state is reached.
  void settle_cycle(bool stopped) {
    const double stop = settings_.stop;
    settings_.max_step = settings_.longest_step();
    PeriodicSteadyState periodic(evaluator_, settings_);
    for (bool repeats = false; !repeats; repeats = periodic.has_converged()) {
      shift_ = static_cast<double>(++log_.statistics.cycles) * settings_.period;
      settings_.stop = settings_.start + shift_;
      for (; !stopped && evaluator_.time() < settings_.stop; periodic.note_step()) {
        stopped = step_towards(settings_.stop);
      }
      if (stopped) {
        throw_at(evaluator_, {&system().model.diagram->yaml.where},
                 "an event stops the run before its cycle repeats", "Leave out the period.");
      }
    }
    settling_ = false;
    settings_.stop = stop + shift_;
    fetch_row_time();
    write_rows_here();
    show(StepSolution::Kind::instant, evaluator_.time());
  }

  // Takes one step, cut short at the first zero crossing. Returns true if an event has stopped the run.
  bool step_towards(double target) {
    settings_.interruption.check();
    const double due = events_->next_time();
    const bool is_due_at_target = std::abs(due - target) <= settings_.instant(target);
    const double stop = std::min(is_due_at_target ? target : std::min(due, target), next_corner(target));
    const double longest = std::min(settings_.longest_step(), limiter_.longest_step());
    stepper_->step(stop, std::min(longest, delays_.longest_step()));
    while (!delays_.accept_step(*stepper_)) {
      stepper_->reject_step();
      stepper_->step(stop, std::min(longest, delays_.longest_step()));
    }

    const std::optional<Crossing> crossing = locator_.scan(*stepper_);
    const double now = crossing ? crossing->time : stepper_->end_time();
    while (next_row_ < now - settings_.instant(now)) {
      settings_.interruption.check();
      stepper_->move_to(next_row_);
      write_next_row();
    }
    const bool ends_in_event = crossing || due <= now + settings_.instant(now);
    show(ends_in_event ? StepSolution::Kind::step_to_event : StepSolution::Kind::step, now);
    stepper_->move_to(now);
    limiter_.note_step();
    runaway_.note_step(target);
    if (ends_in_event) {
      ++log_.statistics.events;
      return handle_instant(crossing);
    }
    check();
    write_rows_here();
    if (choose_states()) restart();
    return false;
  }

  // Steps end at the corners of recordings and tables, so that none is passed over. Nothing restarts there.
  double next_corner(double target) {
    const SwitchPlan& plan = system().plan;
    if (!plan.timed_tables.empty()) evaluator_.run(system().schedule);
    const double now = evaluator_.time();
    constexpr int fewest_instants = 16;  // a corner this near to either end of the step needs no step of its own
    const double skip = fewest_instants * settings_.instant(now);
    double next = limiter_.next_corner() > now + skip ? limiter_.next_corner() : unbounded;
    for (std::size_t i = 0; i < plan.timed_tables.size(); ++i) {
      const double x = evaluator_.result(system().schedule, plan.waits.size() + 2 * i);
      const double rate = evaluator_.result(system().schedule, plan.waits.size() + 2 * i + 1);
      if (rate == 0) continue;
      const Table& table = *system().model.tables[plan.timed_tables[i].curve];
      const double ahead = x + rate * skip + std::copysign(1e-14 * x, rate);
      next = std::min(next, now + (table.next_corner(ahead, rate > 0) - x) / rate);
    }
    const double due = std::min(events_->next_time(), target);
    return next < due - skip ? next : unbounded;
  }

  bool handle_instant(std::optional<Crossing> crossing, const Events::Change& change = {}) {
    if (crossing) guard_.arrive(*crossing);
    modes_.note_surfaces();
    Events::Outcome outcome = events_->handle(change);
    // Another system numbers its event indicators in another way.
    if (evaluator_.shared_system() != stepper_system_) crossing.reset();
    choose_states();
    int must_rebound = no_index;
    if (outcome.reset_states && crossing && guard_.was_impact(*crossing)) {
      must_rebound = system().plan.indicators[crossing->indicator].owner;
    }
    change_modes(crossing, outcome, must_rebound);
    delays_.resume();
    // A jump in a delay's history is a future event, which must be scheduled.
    if (!delays_.empty()) events_->handle();
    restart();
    if (must_rebound != no_index) locator_.expect_rebound(must_rebound);
    check();
    write_rows_here();
    show(StepSolution::Kind::instant, evaluator_.time());
    return outcome.stops;
  }

  // Starts and ends sliding and contact. `must_rebound` is the switch at whose limit the motion must turn back.
  void change_modes(const std::optional<Crossing>& crossing, Events::Outcome& outcome, int& must_rebound) {
    const std::optional<Mode> candidate =
        crossing ? guard_.candidate_mode(*crossing, outcome.resetting_event) : std::nullopt;
    const auto leave_modes = [&] {
      while (const std::optional<ModeTracker::Exit> exit = modes_.leave_one()) {
        if (exit->lifts_off && (evaluator_.held()[exit->mode.owner] != 0) == exit->mode.inside) {
          must_rebound = exit->mode.owner;
        }
        outcome.stops = events_->handle().stops || outcome.stops;
      }
    };
    leave_modes();
    if (candidate && modes_.try_to_enter(*candidate)) {
      outcome.stops = events_->handle().stops || outcome.stops;
      leave_modes();
    }
  }

  // Gives the follower the step up to `end`. A fault that it meets and passes over is not the solver's.
  void show(StepSolution::Kind kind, double end) {
    if (!rows_.follow || settling_) return;
    SharedStep step(evaluator_, *stepper_, kind, end, shift_);
    step.resolution = settings_.instant(end);
    std::optional<Fault> fault = std::exchange(evaluator_.fault, std::nullopt);
    rows_.follow(step);
    evaluator_.fault = std::move(fault);
  }

  void restart() {
    std::vector<double> rates(evaluator_.states().size());
    if (!evaluator_.evaluate(system().rates, rates)) throw_fault(evaluator_);
    if (stepper_system_ == evaluator_.shared_system()) {
      stepper_->restart();
    } else {
      stepper_.emplace(evaluator_, settings_, log_.statistics);
      stepper_system_ = evaluator_.shared_system();
    }
    locator_.restart();
    limiter_.restart();
  }

  // Dynamic state selection. Returns true if other variables have become the states.
  bool choose_states() {
    if (!system().constraints.varying) return false;
    constraint_jacobian_.resize(system().constraints.slopes.size());
    if (!evaluator_.evaluate(system().slopes, constraint_jacobian_)) return false;
    // The present choice stands until another is twice as good, so it is not reviewed while the constraints'
    // Jacobian has changed little.
    constexpr double most_change = 0.25;
    const auto is_near = [](double now, double then) {
      return std::abs(now - then) <= most_change * std::abs(then);
    };
    if (std::ranges::equal(constraint_jacobian_, jacobian_at_choice_, is_near)) return false;
    jacobian_at_choice_ = constraint_jacobian_;
    if (!take_better_states()) return false;
    events_->handle();
    ++log_.statistics.state_changes;
    return true;
  }

  bool take_better_states() {
    const Dummies dummies =
        better_dummies(system().model, system().constraints, constraint_jacobian_, system().dummies);
    if (dummies == system().dummies) return false;
    std::shared_ptr<const System>& other = systems_[{system().index_reduced, dummies}];
    if (!other) other = with_dummies(system().index_reduced, dummies);
    evaluator_.change_states(other);
    return true;
  }

  void check() { checks_.check(settling_ ? Checks::Scope::errors_only : Checks::Scope::run, log_.warnings); }

  void write_rows_here() {
    const double now = evaluator_.time();
    while (next_row_ <= now + settings_.instant(now)) write_next_row();
  }

  void write_next_row() {
    write_row(row_time_);
    fetch_row_time();
  }

  void fetch_row_time() {
    row_time_ = rows_.next_time();
    next_row_ = row_time_ + shift_;
  }

  void write_row(double time) { rows_.write(last_row_ = time, outputs()); }

  RunSettings settings_;  // its stop moves on while the cycle settles
  const Rows& rows_;
  RunLog& log_;
  Evaluator evaluator_;
  Delays delays_;
  ZeroCrossingLocator locator_;
  StepLimiter limiter_;
  CrossingGuard guard_;
  ModeTracker modes_;
  IdealSwitches ideal_switches_;
  Checks checks_;
  RunawayGuard runaway_{evaluator_, settings_};
  std::optional<Events> events_;
  std::optional<Stepper> stepper_;
  std::shared_ptr<const System> stepper_system_;  // the one for which the stepper was made
  std::map<std::pair<std::shared_ptr<const IndexReduced>, Dummies>, std::shared_ptr<const System>> systems_;

  std::vector<double> constraint_jacobian_;
  std::vector<double> jacobian_at_choice_;

  std::vector<double> row_;
  double row_time_ = 0;
  double next_row_ = unbounded;  // `row_time_` plus `shift_`
  double last_row_ = -unbounded;
  bool settling_ = false;
  double shift_ = 0;  // the evaluator's time less that of the rows: the periods spent settling
};

Simulator::Simulator(const std::shared_ptr<const System>& system, const RunSettings& settings,
                     std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log)
    : run_(std::make_unique<Run>(system, settings, tunables, lanes, rows, log)) {
  run_->start();
}

Simulator::~Simulator() = default;

void Simulator::advance_to(double time) { run_->advance_to(time); }
double Simulator::time() const { return run_->time(); }
const System& Simulator::system() const { return run_->system(); }
std::span<const double> Simulator::outputs() { return run_->outputs(); }
double Simulator::stored_value(VariableId variable) const { return run_->stored_value(variable); }

std::vector<VariableId> Simulator::stored_variables() const {
  std::vector<VariableId> all(system().unknowns.begin(), system().unknowns.begin() + system().states);
  std::erase(all, no_index);
  all.insert(all.end(), system().model.discrete.begin(), system().model.discrete.end());
  return all;
}

void Simulator::set(std::span<const double> tunables, const std::vector<std::pair<VariableId, double>>& stored) {
  run_->set(tunables, stored);
}

double RunSettings::instant(double time) const {
  constexpr int resolution = 32;        // in machine epsilons: covers the rounding of a computed event time
  constexpr double least_share = 1e-9;  // of the run: keeps the resolution above zero at t = 0
  return resolution * std::numeric_limits<double>::epsilon() *
         std::max({std::abs(time), std::abs(start), least_share * (stop - start)});
}

void simulate(const std::shared_ptr<const System>& system, const RunSettings& settings,
              std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log) {
  Simulator(system, settings, tunables, lanes, rows, log).advance_to(settings.stop);
}

}  // namespace sensim
