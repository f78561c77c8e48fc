#include "solvers/simulate.hpp"

#include <fmt/core.h>

#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "solvers/events.hpp"
#include "solvers/explain.hpp"
#include "solvers/scanner.hpp"
#include "solvers/start.hpp"

namespace sensim {
namespace {

class Simulation {
 public:
  Simulation(const std::shared_ptr<const System>& system, const RunSettings& settings,
             std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log)
      : settings_(settings),
        rows_(rows),
        log_(log),
        evaluator_(system, tunables, lanes, settings.rtol),
        delays_(evaluator_, settings),
        scanner_(evaluator_, settings, delays_),
        row_(system->model.outputs.size() * lanes),
        warned_(system->model.checks.size() * lanes) {
    systems_[system->dummies] = system;
    log.warnings.resize(lanes);
  }
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation() { log_.statistics.evaluations += evaluator_.evaluations; }

  void run() {
    evaluator_.set_time(settings_.start);
    check(true);
    find_start(evaluator_, settings_);
    events_.emplace(evaluator_, settings_);
    next_row_ = rows_.next_time();
    bool stopped = handle_instant(std::nullopt);
    while (!stopped && evaluator_.time() < settings_.stop) stopped = advance();
    if (!stopped) return;
    log_.stopped_at = evaluator_.time();
    if (last_row_ < evaluator_.time() - settings_.instant(evaluator_.time())) write_row(evaluator_.time());
  }

 private:
  const System& system() const { return evaluator_.system(); }

  // One step, cut short at the first crossing. True if an event has stopped the run.
  bool advance() {
    const double due = events_->next_time();
    const bool due_at_stop = std::abs(due - settings_.stop) <= settings_.instant(settings_.stop);
    const double stop = std::min(due_at_stop ? settings_.stop : std::min(due, settings_.stop), next_corner());
    const double longest = settings_.max_step > 0 ? settings_.max_step : (settings_.stop - settings_.start) / 50;
    stepper_->step(stop, std::min(longest, delays_.longest_step()));
    while (!delays_.accept_step(*stepper_)) {
      stepper_->take_back();
      stepper_->step(stop, std::min(longest, delays_.longest_step()));
    }

    const std::optional<Crossing> crossing = scanner_.scan(*stepper_);
    const double now = crossing ? crossing->time : stepper_->end_time();
    while (next_row_ < now - settings_.instant(now)) {
      stepper_->move_to(next_row_);
      write_next_row();
    }
    stepper_->move_to(now);
    if (crossing || due <= now + settings_.instant(now)) {
      ++log_.statistics.events;
      return handle_instant(crossing);
    }
    check(false);
    write_rows_here();
    if (choose_states()) restart();
    return false;
  }

  // Steps end at the corners of recordings and tables, so that none is passed over. Nothing restarts there.
  double next_corner() {
    const SwitchPlan& plan = system().plan;
    if (plan.timed_tables.empty()) return far_away;
    evaluator_.run(system().schedule);
    const double now = evaluator_.time();
    const double skip = 16 * settings_.instant(now);
    double next = far_away;
    for (std::size_t i = 0; i < plan.timed_tables.size(); ++i) {
      const double x = evaluator_.result(system().schedule, plan.waits.size() + 2 * i);
      const double rate = evaluator_.result(system().schedule, plan.waits.size() + 2 * i + 1);
      if (rate == 0) continue;
      const Table& table = *system().model.tables[plan.timed_tables[i].curve];
      const double ahead = x + rate * skip + std::copysign(1e-14 * x, rate);
      next = std::min(next, now + (table.next_corner(ahead, rate > 0) - x) / rate);
    }
    const double due = std::min(events_->next_time(), settings_.stop);
    return next < due - skip ? next : far_away;
  }

  bool handle_instant(const std::optional<Crossing>& crossing) {
    const bool may_bounce = crossing && !system().actions.empty();
    if (crossing) refuse_chatter(*crossing);
    const Approach before = may_bounce ? approach(crossing->margin) : Approach{};
    const Events::Outcome outcome = events_->handle();
    choose_states();
    delays_.resume();
    // A jump in a history is a switch to come.
    if (!delays_.empty()) events_->handle();
    restart();
    if (may_bounce && outcome.reset_states && crossing->margin < system().plan.margins.size()) {
      // The margin has changed its sign with the switch, so it grows as the motion sinks in.
      const Approach after = approach(crossing->margin);
      const bool turned = before.rate > 0 || (before.rate < 0 && after.rate <= 0);
      if (turned && after.margin == -before.margin)
        scanner_.expect_rebound(crossing->margin);
    }
    check(false);
    write_rows_here();
    return outcome.stops;
  }

  void restart() {
    std::vector<double> rates(evaluator_.states().size());
    if (!evaluator_.evaluate(system().rates, rates)) throw_fault(evaluator_);
    if (stepper_) {
      stepper_->restart();
    } else {
      stepper_.emplace(evaluator_, settings_, log_.statistics);
    }
    scanner_.restart();
  }

  struct Approach {
    double margin = 0;
    double rate = 0;  // only its sign is of use
  };

  Approach approach(std::size_t margin) {
    const double now = evaluator_.time();
    const std::vector<double> kept(evaluator_.unknowns().begin(), evaluator_.unknowns().end());
    const auto read = [&] {
      evaluator_.run(system().watched);
      return evaluator_.result(system().watched, margin);
    };
    Approach found{read()};
    std::vector<double> rates(evaluator_.states().size());
    evaluator_.evaluate(system().rates, rates);
    const double moment = 1e-7 * (settings_.stop - settings_.start);
    for (std::size_t i = 0; i < rates.size(); ++i) evaluator_.states()[i] += moment * rates[i];
    evaluator_.set_time(now + moment);
    found.rate = read() - found.margin;
    evaluator_.set_time(now);
    std::ranges::copy(kept, evaluator_.unknowns().begin());
    return found;
  }

  void refuse_chatter(const Crossing& crossing) {
    constexpr int window = 1000;
    const int owner = system().plan.margins[crossing.margin].owner;
    Flips& flips = flips_[owner];
    if (++flips.count < window) return;
    const double elapsed = crossing.time - std::exchange(flips, {0, crossing.time}).since;
    if (elapsed > 1e-6 * (settings_.stop - settings_.start)) return;
    const Origin origin = system().model.switches[owner].origin;
    throw_at(
        evaluator_, origin,
        fmt::format("'{}' chatters: it has switched {} times in {:.3g} s", origin.where->text(), window, elapsed),
        "Each side drives the model back to the other. Add a hysteresis or a rest mode, or smooth the jump with "
        "tanh.");
  }

  // True if other variables have become the states.
  bool choose_states() {
    if (!system().constraints.varying) return false;
    std::vector<double> slopes(system().constraints.slopes.size());
    if (!evaluator_.evaluate(system().slopes, slopes)) return false;
    const Dummies dummies = better_dummies(system().model, system().constraints, slopes, system().dummies);
    if (dummies == system().dummies) return false;
    std::shared_ptr<const System>& other = systems_[dummies];
    if (!other) other = with_dummies(system(), dummies);
    stepper_.reset();
    evaluator_.change_states(other);
    events_->handle();
    ++log_.statistics.state_changes;
    return true;
  }

  void check(bool parameters_only) {
    const FlatModel& model = system().model;
    if (model.checks.empty()) return;
    if (!parameters_only) evaluator_.run(system().checks);
    for (std::size_t i = 0; i < model.checks.size(); ++i) {
      const Check& each = model.checks[i];
      if (model.graph.depends(each.condition, reads::changing) == parameters_only) continue;
      for (int lane = 0; lane < evaluator_.lanes(); ++lane) {
        if (evaluator_.result(system().checks, i, lane) == 1 || warned_[i * evaluator_.lanes() + lane]) continue;
        if (each.is_error && parameters_only) model.refuse(each.origin, each.text);
        if (each.is_error) throw_at(evaluator_, each.origin, each.text);
        // The elements of a row warn as one.
        const Member* block = model.instances[each.origin.instance].block;
        for (std::size_t other = 0; other < model.checks.size(); ++other) {
          const Origin origin = model.checks[other].origin;
          const bool in_row = block != nullptr && block->count && model.instances[origin.instance].block == block;
          if (other == i || (in_row && origin.where == each.origin.where)) warned_[other * evaluator_.lanes() + lane] = true;
        }
        const std::string when = parameters_only ? "" : fmt::format(" (first at t = {:.6g} s)", evaluator_.time());
        log_.warnings[lane].push_back(model.blame(each.origin, each.text + when));
      }
    }
  }

  void write_rows_here() {
    const double now = evaluator_.time();
    while (next_row_ <= now + settings_.instant(now)) write_next_row();
  }

  void write_next_row() {
    write_row(next_row_);
    next_row_ = rows_.next_time();
  }

  void write_row(double time) {
    if (!evaluator_.run(system().outputs) || !evaluator_.collect(system().outputs, row_)) throw_fault(evaluator_);
    rows_.write(last_row_ = time, row_);
  }

  struct Flips {
    int count = 0;
    double since = -far_away;
  };

  const RunSettings& settings_;
  const Rows& rows_;
  RunLog& log_;
  Evaluator evaluator_;
  Delays delays_;
  Scanner scanner_;
  std::optional<Events> events_;
  std::optional<Stepper> stepper_;
  std::map<Dummies, std::shared_ptr<const System>> systems_;
  std::map<int, Flips> flips_;  // by switch
  std::vector<double> row_;
  double next_row_ = 0;
  double last_row_ = -far_away;
  std::vector<bool> warned_;  // by check and lane
};

}  // namespace

double RunSettings::instant(double time) const {
  return 32 * std::numeric_limits<double>::epsilon() *
         std::max({std::abs(time), std::abs(start), 1e-9 * (stop - start)});
}

void simulate(const std::shared_ptr<const System>& system, const RunSettings& settings,
              std::span<const double> tunables, int lanes, const Rows& rows, RunLog& log) {
  Simulation(system, settings, tunables, lanes, rows, log).run();
}

}  // namespace sensim
