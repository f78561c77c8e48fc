#include "core/machine/magnitude.hpp"

#include <algorithm>

namespace sensim {

void trace_magnitudes(std::span<const Instruction> code, const double* registers, int lanes, int lane,
                      std::span<double> magnitudes) {
  // The first-order bound for a square root grows without limit near zero, so it is capped by this factor.
  constexpr double root_cap = 1e4;
  int read_lane = lane;
  const auto size = [&](Slot slot) { return std::abs(registers[std::size_t{slot} * lanes + read_lane]); };
  const auto magnitude = [&](Slot slot) { return std::max(magnitudes[slot], size(slot)); };
  for (const Instruction& in : code) {
    read_lane = in.sharing == Sharing::none ? lane : 0;
    const double a = magnitude(in.a);
    const double b = magnitude(in.b);
    double result = 0;
    switch (in.op) {
      case Op::add:
      case Op::subtract: result = a + b; break;
      case Op::multiply:
      case Op::chain: result = std::max(a * size(in.b), b * size(in.a)); break;
      case Op::multiply_add:
      case Op::multiply_subtract:
      case Op::subtract_product: result = std::max(a * size(in.b), b * size(in.a)) + magnitude(in.c); break;
      case Op::divide: result = std::max(a, b * size(in.result)) / size(in.b); break;
      case Op::min:
      case Op::max: result = size(in.result) == size(in.a) ? a : b; break;
      case Op::select: result = size(in.a) == 0 ? magnitude(in.c) : b; break;
      case Op::exp: result = a * size(in.result); break;
      case Op::log: result = a / size(in.a); break;
      case Op::sqrt: result = std::min(a / size(in.result), root_cap * std::sqrt(a)); break;
      case Op::negate:
      case Op::abs:
      case Op::sin:
      case Op::cos: result = a; break;
      case Op::tanh:
      case Op::atan: result = a / (1 + size(in.a) * size(in.a)); break;
      default: break;
    }
    magnitudes[in.result] = std::isfinite(result) ? result : 0;
  }
}

}  // namespace sensim
