#include "core/machine/x86.hpp"

#include <algorithm>
#include <array>

#if defined(__x86_64__)
#include <xbyak/xbyak.h>
#endif

namespace sensim::x86 {

bool has_instruction(Op op) {
  constexpr std::array all{Op::add,
                           Op::subtract,
                           Op::multiply,
                           Op::divide,
                           Op::negate,
                           Op::abs,
                           Op::sqrt,
                           Op::chain,
                           Op::min,
                           Op::max,
                           Op::less,
                           Op::less_equal,
                           Op::select,
                           Op::multiply_add,
                           Op::multiply_subtract,
                           Op::subtract_product};
  return std::ranges::count(all, op) > 0;
}

#if defined(__x86_64__)
namespace {

using Xbyak::Xmm;

constexpr std::uint32_t never = UINT32_MAX;
constexpr int allocatable_registers = 14;               // the other two of the sixteen are scratch
constexpr std::size_t most_bytes_an_instruction = 128;  // sizes the code buffer, with room for loads and spills

// For each instruction, returns the next instruction to read each of its three operands, and then its result.
std::vector<std::array<std::uint32_t, 4>> next_reads(const Code& code, std::vector<std::uint32_t>& by_slot) {
  std::vector<std::array<std::uint32_t, 4>> all(code.size());
  for (auto i = static_cast<std::uint32_t>(code.size()); i-- > 0;) {
    int operand = 0;
    all[i][3] = by_slot[code[i].result];
    for_operands(code[i], [&](Slot slot) { all[i][operand++] = by_slot[slot]; });
    for_operands(code[i], [&](Slot slot) { by_slot[slot] = i; });
  }
  for (const Instruction& in : code) for_operands(in, [&](Slot slot) { by_slot[slot] = never; });
  return all;
}

// Values stay in the processor's registers. When those run out, the value whose next use is furthest away is
// spilled (Belady's rule).
class Assembler : public Xbyak::CodeGenerator {
 public:
  Assembler(std::size_t bytes, int lanes) : CodeGenerator(bytes, Xbyak::DontSetProtectRWE), lanes_(lanes) {
    for (const auto& [label, bits] : {std::pair{&zero_, 0ULL},
                                      {&one_, 0x3FFULL << 52U},
                                      {&sign_mask_, 1ULL << 63U},
                                      {&abs_mask_, ~(1ULL << 63U)}}) {
      L(*label);
      for (int i = 0; i < 4; ++i) dq(bits);
    }
  }

  // The routine's argument, the register array, is in rdi. With lanes, the code loops over groups of four.
  void add_routine(const Code& code, const std::vector<bool>& stored, std::vector<std::uint32_t>& scratch) {
    Xbyak::Label again;
    if (lanes_ > 1) mov(eax, lanes_ / 4);
    L(again);
    registers_ = {};
    const auto reads = next_reads(code, scratch);
    for (std::size_t i = 0; i < code.size(); ++i) add_instruction(code[i], reads[i], stored[code[i].result]);
    if (lanes_ > 1) {
      add(rdi, 4 * sizeof(double));
      dec(eax);
      jnz(again, T_NEAR);
      vzeroupper();
    }
    ret();
  }

 private:
  struct Register {
    Slot slot = never;
    std::uint32_t next_read = never;
    bool in_memory = true;
  };

  Xmm vector(int number) const { return lanes_ == 1 ? Xmm(number) : Xmm(Xbyak::Operand::YMM, number); }
  Xbyak::Address address(Slot slot) { return ptr[rdi + std::size_t{slot} * lanes_ * sizeof(double)]; }

  void store(int number) {
    lanes_ == 1 ? vmovsd(address(registers_[number].slot), vector(number))
                : vmovapd(address(registers_[number].slot), vector(number));
    registers_[number].in_memory = true;
  }

  int evict() {
    const auto number =
        static_cast<int>(std::ranges::max_element(registers_, {}, &Register::next_read) - registers_.begin());
    if (!registers_[number].in_memory && registers_[number].next_read != never) store(number);
    return number;
  }

  // Loads a slot and marks it as needed now, so that loading another operand cannot evict it.
  int fetch(Slot slot) {
    auto number = static_cast<int>(std::ranges::find(registers_, slot, &Register::slot) - registers_.begin());
    if (number == allocatable_registers) {
      registers_[number = evict()] = {slot};
      lanes_ == 1 ? vmovsd(vector(number), address(slot)) : vmovapd(vector(number), address(slot));
    }
    registers_[number].next_read = 0;
    return number;
  }

  void add_instruction(const Instruction& in, const std::array<std::uint32_t, 4>& reads, bool is_stored) {
    std::array<int, 3> from{};
    int count = 0;
    for_operands(in, [&](Slot slot) { from[count++] = fetch(slot); });
    const int into = evict();
    compute(in.op, vector(into), vector(from[0]), vector(from[1]), vector(from[2]));
    for (int i = 0; i < count; ++i) registers_[from[i]].next_read = reads[i];
    registers_[into] = {in.result, reads[3], false};
    if (is_stored) store(into);
  }

  // Emits code with the same result as `apply`. A mask of all ones serves as NaN. `r` must differ from the
  // operands. With one lane, the upper half of each register is computed too, and ignored.
  void compute(Op op, const Xmm& r, const Xmm& a, const Xmm& b, const Xmm& c) {
    const Xmm mask = vector(allocatable_registers);
    const Xmm other = vector(allocatable_registers + 1);
    switch (op) {
      case Op::add: return vaddpd(r, a, b);
      case Op::subtract: return vsubpd(r, a, b);
      case Op::multiply: return vmulpd(r, a, b);
      case Op::divide: return lanes_ == 1 ? vdivsd(r, a, b) : vdivpd(r, a, b);
      case Op::sqrt: return lanes_ == 1 ? vsqrtsd(r, a, a) : vsqrtpd(r, a);
      case Op::negate: return vxorpd(r, a, ptr[rip + sign_mask_]);
      case Op::abs: return vandpd(r, a, ptr[rip + abs_mask_]);
      case Op::chain:
        vcmpeqpd(mask, a, ptr[rip + zero_]);
        vcmpeqpd(other, b, ptr[rip + zero_]);
        vorpd(mask, mask, other);
        vmulpd(r, a, b);
        return vandnpd(r, mask, r);
      case Op::min:
      case Op::max:
        op == Op::min ? vminpd(r, a, b) : vmaxpd(r, a, b);
        vcmpunordpd(mask, a, a);
        return vorpd(r, r, mask);
      case Op::less:
      case Op::less_equal:
        op == Op::less ? vcmpltpd(r, a, b) : vcmplepd(r, a, b);
        vandpd(r, r, ptr[rip + one_]);
        vcmpunordpd(mask, a, b);
        return vorpd(r, r, mask);
      case Op::select:
        vcmpunordpd(other, a, a);
        vorpd(other, other, b);
        vcmpeqpd(mask, a, ptr[rip + zero_]);
        return vblendvpd(r, other, c, mask);
      default: return multiply_and_add(op, r, a, b, c);
    }
  }

  // To match the interpreter, this is fused with lanes, and rounds twice with a single run.
  void multiply_and_add(Op op, const Xmm& r, const Xmm& a, const Xmm& b, const Xmm& c) {
    if (lanes_ == 1) {
      vmulpd(r, a, b);
      return op == Op::multiply_add ? vaddpd(r, r, c)
                                    : (op == Op::multiply_subtract ? vsubpd(r, r, c) : vsubpd(r, c, r));
    }
    vmovapd(r, c);
    op == Op::multiply_add ? vfmadd231pd(r, a, b)
                           : (op == Op::multiply_subtract ? vfmsub231pd(r, a, b) : vfnmadd231pd(r, a, b));
  }

  int lanes_;
  Xbyak::Label zero_;
  Xbyak::Label one_;
  Xbyak::Label sign_mask_;
  Xbyak::Label abs_mask_;
  std::array<Register, allocatable_registers> registers_;
};

}  // namespace

MachineCode assemble(std::span<const Code> sequences, const std::vector<bool>& stored, int lanes) try {
  std::size_t instructions = 1;
  for (const Code& code : sequences) instructions += code.size() + 1;
  const auto assembler = std::make_shared<Assembler>(instructions * most_bytes_an_instruction, lanes);
  MachineCode made{assembler};
  std::vector<std::uint32_t> scratch(stored.size(), never);
  for (const Code& code : sequences) {
    made.routines.push_back(assembler->getCurr<void (*)(double*)>());
    assembler->add_routine(code, stored, scratch);
  }
  assembler->setProtectModeRE();
  return made;
} catch (const Xbyak::Error&) {
  return {};
}
#else
MachineCode assemble(std::span<const Code> /*sequences*/, const std::vector<bool>& /*stored*/, int /*lanes*/) {
  return {};
}
#endif

}  // namespace sensim::x86
