#include "core/machine/native_program.hpp"

#include <algorithm>

#include "core/machine/x86.hpp"

namespace sensim {
namespace {

// A run of arithmetic in machine code, followed by the functions that the interpreter can then evaluate.
struct Phase {
  Code arithmetic;
  Code functions;
};

std::size_t slots_of(const Program& program) {
  Slot last = 0;
  for (const Slot slot : program.results) last = std::max(last, slot);
  for (const Instruction& in : program.code) {
    last = std::max(last, in.result);
    for_operands(in, [&](Slot slot) { last = std::max(last, slot); });
  }
  return std::size_t{last} + 1;
}

// Splits a program into phases. Sets `stored` for each slot that is read outside the machine code that computes it.
std::vector<Phase> phases_of(const Program& program, std::vector<bool>& stored) {
  std::vector<Phase> phases;
  std::vector<std::uint32_t> ready_in(stored.size());
  for (const Slot slot : program.results) stored[slot] = true;
  for (Instruction in : program.code) {
    const bool is_arithmetic = x86::has_instruction(in.op);
    std::uint32_t phase = 0;
    for_operands(in, [&](Slot slot) { phase = std::max(phase, ready_in[slot]); });
    for_operands(in, [&](Slot slot) { stored[slot] = stored[slot] || !is_arithmetic || ready_in[slot] < phase; });
    ready_in[in.result] = is_arithmetic ? phase : phase + 1;
    phases.resize(std::max<std::size_t>(phases.size(), phase + 1));
    // Machine code reads every lane, so shared results must be broadcast.
    if (in.sharing == Sharing::kept) in.sharing = Sharing::spread;
    (is_arithmetic ? phases[phase].arithmetic : phases[phase].functions).push_back(in);
  }
  return phases;
}

void interpret(std::span<const Instruction> code, double* registers, int lanes,
               std::span<const Curve* const> curves, bool shares_time) {
  if (lanes == 1) return execute(code, registers, curves);
  execute_lanes(code, registers, curves, shares_time);
}

}  // namespace

struct NativeProgram::Compiled {
  x86::MachineCode machine_code;
  std::vector<Code> functions;  // by phase
};

NativeProgram::NativeProgram() = default;
NativeProgram::~NativeProgram() = default;

void NativeProgram::run(const Program& program, double* registers, int lanes, std::span<const Curve* const> curves,
                        bool shares_time) {
  Form& form = forms_[lanes == 1 ? 0 : 1];
  const Compiled* compiled = form.ready.load(std::memory_order_acquire);
  if (compiled == nullptr || compiled->machine_code.routines.empty()) {
    interpret(program.code, registers, lanes, curves, shares_time);
    // The time to compile grows with the program's length, so even a long one must first run this often.
    constexpr std::size_t fewest_runs = 30;
    if (compiled != nullptr || ++form.runs < std::max(warm_up / program.code.size(), fewest_runs)) return;
    std::call_once(form.once, [&] {
      form.compiled = std::make_unique<Compiled>();
      std::vector<bool> stored(slots_of(program));
      std::vector<Code> arithmetic;
      for (Phase& phase : phases_of(program, stored)) {
        arithmetic.push_back(std::move(phase.arithmetic));
        form.compiled->functions.push_back(std::move(phase.functions));
      }
      if (allows_machine_code()) form.compiled->machine_code = x86::assemble(arithmetic, stored, lanes);
      form.ready.store(form.compiled.get(), std::memory_order_release);
    });
    return;
  }
  for (std::size_t phase = 0; phase < compiled->functions.size(); ++phase) {
    compiled->machine_code.routines[phase](registers);
    if (!compiled->functions[phase].empty()) {
      interpret(compiled->functions[phase], registers, lanes, curves, shares_time);
    }
  }
}

}  // namespace sensim
