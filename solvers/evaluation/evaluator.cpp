#include "solvers/evaluation/evaluator.hpp"

#include <bit>
#include <cmath>
#include <utility>

#include "core/machine/magnitude.hpp"
#include "core/machine/native_program.hpp"
#include "solvers/evaluation/vectorised.hpp"

namespace sensim {

Evaluator::Evaluator(std::shared_ptr<const System> system, std::span<const double> tunables, int lanes, double rtol)
    : registers{lanes}, system_(std::move(system)), rtol_(rtol) {
  for (const auto& table : system_->model.tables) registers.curves.push_back(table.get());
  load(tunables);
}

void Evaluator::load(std::span<const double> tunables) {
  const Layout& layout = system_->layout;
  registers.values.assign(layout.slots * lanes(), 0);
  for (const auto& [slot, value] : layout.constants) std::ranges::fill(registers.range(slot), value);
  set_tunables(tunables);
  loops_.clear();
  loops_.reserve(system_->loops.size());
  // Loops are solved far more closely than `rtol`, so that error control does not see them, but not below rounding.
  const double loop_tolerance = std::clamp(1e-3 * rtol_, 1e-14, 1e-9);
  for (const Loop& loop : system_->loops) {
    loops_.emplace_back(loop, registers, loop_tolerance);
  }
}

void Evaluator::set_tunables(std::span<const double> tunables) {
  std::ranges::copy(tunables, registers.range(system_->layout.parameters).begin());
  registers.run(system_->layout.on_parameters);
}

void Evaluator::change_states(std::shared_ptr<const System> other) {
  run(system_->variables);
  Registers old = registers;
  const std::shared_ptr<const System> before = std::exchange(system_, std::move(other));
  load(old.range(before->layout.parameters, system_->model.tunables.size()));
  for (int i = 0; i < system_->size(); ++i) {
    if (system_->unknowns[i] != no_index) registers.at(i) = old.at(before->variables.results[system_->unknowns[i]]);
  }
  carry_discrete_values(*before, old);
}

void Evaluator::change_system(std::shared_ptr<const System> other, std::span<const double> variables) {
  Registers old = registers;
  const std::shared_ptr<const System> before = std::exchange(system_, std::move(other));
  fault.reset();
  load(old.range(before->layout.parameters, system_->model.tunables.size()));
  for (int i = 0; i < system_->size(); ++i) {
    const VariableId id = system_->unknowns[i];
    if (id != no_index && std::isfinite(variables[id])) registers.at(i) = variables[id];
  }
  carry_discrete_values(*before, old);
}

bool Evaluator::has_structure() const {
  return std::ranges::all_of(system_->index_reduced->structure, [this](const auto& fixed) {
    const Node& leaf = system_->model.graph[fixed.first];
    return registers.at((leaf.op == Op::held ? system_->layout.held : system_->layout.discrete) + leaf.id()) ==
           fixed.second;
  });
}

void Evaluator::carry_discrete_values(const System& before, const Registers& old) {
  const auto carry = [&](Slot Layout::*first, std::size_t count) {
    std::copy_n(old.values.data() + std::size_t{before.layout.*first} * lanes(), count * lanes(),
                registers.range(system_->layout.*first).begin());
  };
  carry(&Layout::time, 1);
  carry(&Layout::time_resolution, 1);
  carry(&Layout::discrete, system_->model.discrete.size());
  carry(&Layout::previous, system_->model.previous.size());
  const std::size_t switches = system_->model.switches.size();
  const std::size_t shared = &before == system_.get() ? switches : system_->index_reduced->model.switches.size();
  carry(&Layout::held, shared);
  update_held();
  if (shared == switches) return;
  // Each system numbers the switches that the compiler has added in its own way.
  registers.run(system_->switches.code);
  for (std::size_t i = shared; i < switches; ++i) held()[i] = result(system_->switches, i);
  update_held();
}

void Evaluator::take_values(const Evaluator& from) {
  registers.curves = from.registers.curves;
  const int common =
      system_->size() - (from.system_ == system_ ? 0 : static_cast<int>(system_->starts_like.size()));
  for (int i = 0; i < system_->size(); ++i) {
    const int like = i < common ? no_index : system_->starts_like[i - common];
    registers.at(i) = i < common ? from.registers.at(i) : (like == no_index ? 0 : registers.at(like));
  }
  carry_discrete_values(*from.system_, from.registers);
}

void Evaluator::change_modes(const Evaluator& to) {
  system_ = to.system_;
  fault.reset();
  load(to.tunables());
  take_values(to);
}

void Evaluator::set_time(double time) {
  double* first = &registers.at(system_->layout.time);
  *first = time;
  if (lanes() > 1) std::fill_n(first, lane_count, time);
}

void Evaluator::set_point(double time, std::span<const double> values) {
  set_time(time);
  std::ranges::copy(values, unknowns().begin());
}

void Evaluator::note_fault(int loop) {
  fault = {time(), {unknowns().begin(), unknowns().end()}, loop, loop != no_index && loops_[loop].was_singular()};
}

bool Evaluator::run(const Program& program, Reach reach) {
  traced_ = nullptr;
  if (program.native) {
    program.native->run(program, registers.values.data(), lanes(), registers.curves, registers.shares_time);
    return true;
  }
  const std::span<const Instruction> code = program.code;
  std::size_t done = 0;
  bool solved = true;
  for (const Program::Call call : program.calls) {
    registers.run(code.subspan(done, call.position - done));
    done = call.position;
    if (loops_[call.loop].solve(reach) || !solved) continue;
    note_fault(call.loop);
    solved = false;
  }
  registers.run(code.subspan(done));
  return solved;
}

SENSIM_VECTORISED bool Evaluator::collect(const Program& program, std::span<double> into) {
  const std::size_t width = lanes();
  double* out = into.data();
  const double* from = registers.values.data();
  if (width == 1) {
    for (const Slot slot : program.results) *out++ = from[slot];
  } else {
    for (const Slot slot : program.results) {
      for (int lane = 0; lane < lane_count; lane += width_of<Quad>, out += width_of<Quad>) {
        store(sensim::load(from + slot * width + lane), out);
      }
    }
  }
  // The exponent of a number that is not finite is all ones, so adding one to it carries into the top bit.
  std::uint64_t carries = 0;
  for (const double* value = into.data(); value != out; ++value) {
    carries |= (std::bit_cast<std::uint64_t>(*value) & (0x7FFULL << 52U)) + (1ULL << 52U);
  }
  if (carries >> 63U == 0) return true;
  note_fault(no_index);
  return false;
}

bool Evaluator::compute(const Program& program, std::span<double> into, Reach reach) {
  return run(program, reach) && (collect(program, into) || compute_at_exact_time(program, into));
}

// At a time event, a switch holds the value for the time that lies ahead, or at the end of a step that for the time
// gone by. That branch may be undefined at the instant itself, as in `if t > 0 then x/t else 1`. The comparison
// then decides as it is written.
bool Evaluator::compute_at_exact_time(const Program& program, std::span<double> into) {
  if (system_->plan.waits.empty()) return false;
  const auto kept = registers.values;
  std::ranges::fill(registers.range(system_->layout.time_resolution), 0);
  update_held();
  registers.run(system_->switches.code);
  bool has_changed = false;
  for (const int owner : system_->plan.timed_switches) {
    const double live = result(system_->switches, owner);
    has_changed = has_changed || live != registers.at(system_->layout.held + owner);
    std::ranges::fill(registers.range(system_->layout.held + owner), live);
  }
  update_held();
  const bool succeeded = has_changed && run(program) && collect(program, into);
  std::ranges::copy(kept, registers.values.begin());
  return succeeded;
}

bool Evaluator::evaluate(const Program& program, std::span<double> into) {
  ++evaluations;
  const bool strict = time() > strict_after;
  if (compute(program, into, strict ? Reach::near : Reach::local)) return true;
  if (strict || system_->plan.indicators.empty()) return false;

  // A step must pass a zero crossing to find it, but the old branch may be undefined there, as in `if x > 0 then
  // sqrt(x) else 0`. So the switches take their live values for this one evaluation.
  const std::vector<double> kept(held().begin(), held().end());
  bool succeeded = false;
  constexpr int most_switch_updates = 3;  // one switch may depend on another
  for (int round = 0; round < most_switch_updates && !succeeded; ++round) {
    registers.run(system_->watched.code);
    const std::vector<SwitchPlan::EventIndicator>& indicators = system_->plan.indicators;
    for (std::size_t i = 0; i < indicators.size(); ++i) {
      held()[indicators[i].owner] = result(system_->watched, indicators.size() + i);
    }
    update_held();
    succeeded = run(program) && collect(program, into);
  }
  std::ranges::copy(kept, held().begin());
  update_held();
  return succeeded;
}

std::vector<double> Evaluator::magnitudes(const Program& program, int lane) {
  // Machine code does not store intermediate results, so the tape is interpreted once to get them.
  if (program.native && std::exchange(traced_, &program) != &program) registers.run(program.code);
  magnitudes_.assign(system_->layout.slots, 0);
  const std::span<const Instruction> code = program.code;
  std::size_t done = 0;
  for (const Program::Call call : program.calls) {
    trace_magnitudes(code.subspan(done, call.position - done), registers.values.data(), lanes(), lane, magnitudes_);
    done = call.position;
    loops_[call.loop].trace_magnitudes(lane, magnitudes_);
  }
  trace_magnitudes(code.subspan(done), registers.values.data(), lanes(), lane, magnitudes_);
  std::vector<double> sizes;
  sizes.reserve(program.results.size());
  for (const Slot slot : program.results) {
    sizes.push_back(std::max(magnitudes_[slot], std::abs(registers.at(slot, lane))));
  }
  return sizes;
}

}  // namespace sensim
