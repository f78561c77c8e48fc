// Highway compiles this file once for each instruction set. `apply` defines each operation, and the vector forms
// here are faster ways to the same result.
#include "core/machine/tape.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numbers>

#include "core/base/diagnostic.hpp"

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/machine/tape.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include "core/machine/lane_functions.hpp"

HWY_BEFORE_NAMESPACE();
namespace sensim::HWY_NAMESPACE {
namespace {

constexpr std::size_t width = hn::MaxLanes(Tag());

template <std::size_t Count>
HWY_INLINE bool within(const Vectors<Count>& x, double low, double high) {
  auto inside = hn::FirstN(Tag(), width);
  for (std::size_t k = 0; k < Count; ++k) {
    inside = hn::And(inside, hn::And(hn::Ge(x.at[k], all(low)), hn::Le(x.at[k], all(high))));
  }
  return hn::AllTrue(Tag(), inside);
}

// Returns false if a value lies outside the range of the vector form.
template <Op Function, std::size_t Count>
HWY_INLINE bool apply_function(Vectors<Count>& x, const double* exponents) {
  if constexpr (Function == Op::sin || Function == Op::cos) {
    if (!within(x, -widest_angle, widest_angle)) return false;
    x = sine_of < Function == Op::cos ? 1 : 0 > (x);
  }
  if constexpr (Function == Op::log || Function == Op::power) {
    if (!within(x, least_logged, most_logged)) return false;
    x = log_of(x);
  }
  if constexpr (Function == Op::power) {
    for (std::size_t k = 0; k < Count; ++k) x.at[k] = hn::Mul(x.at[k], hn::Load(Tag(), exponents + k * width));
  }
  if constexpr (Function == Op::exp || Function == Op::power) {
    if (!within(x, -widest_exponent, widest_exponent)) return false;
    x = exp_of(x);
  }
  return true;
}

template <Sharing Shared>
class Lanes {
 public:
  Lanes(const Instruction& in, double* registers)
      : result_(registers + std::size_t{in.result} * lane_count),
        a_(registers + std::size_t{in.a} * lane_count),
        b_(registers + std::size_t{in.b} * lane_count) {}

  template <class Function>
  HWY_INLINE bool map(const Function& function) const {
    Vector value = hn::Zero(Tag());
#pragma GCC unroll 8
    for (std::size_t i = 0; i < (Shared == Sharing::kept ? 1 : lane_count); i += hn::Lanes(Tag())) {
      if (i == 0 || Shared == Sharing::none) value = function(hn::Load(Tag(), a_ + i), hn::Load(Tag(), b_ + i), i);
      hn::Store(value, Tag(), result_ + i);
    }
    return true;
  }

  template <Op Function, std::size_t Count = Shared == Sharing::none ? lane_count / width : 1>
  HWY_INLINE bool call() const {
    Vectors<Count> x;
    for (std::size_t k = 0; k < Count; ++k) x.at[k] = hn::Load(Tag(), a_ + k * width);
    if (!apply_function<Function>(x, b_)) return false;
    for (std::size_t k = 0; k < (Shared == Sharing::kept ? 1 : lane_count / width); ++k) {
      hn::Store(x.at[k % Count], Tag(), result_ + k * width);
    }
    return true;
  }

 private:
  double* result_;
  const double* a_;
  const double* b_;
};

// Returns false if the instruction has to be run lane by lane.
template <Sharing Shared>
HWY_INLINE bool run_vector(const Instruction& in, double* registers) {
  const Tag d;
  const Lanes<Shared> lanes(in, registers);
  const Vector zero = hn::Zero(d);
  const double* c = reads_curve(in.op) ? nullptr : registers + std::size_t{in.c} * lane_count;
  // A lambda needs the attribute of the instruction set as well.
#define SENSIM_MAP(expression)                                                                        \
  lanes.map([&]([[maybe_unused]] Vector a, [[maybe_unused]] Vector b, [[maybe_unused]] std::size_t i) \
                HWY_ATTR { return expression; })
  const auto truth = [&](auto holds, Vector a, Vector b) HWY_ATTR {
    return hn::IfThenElse(hn::And(hn::Eq(a, a), hn::Eq(b, b)), hn::IfThenElseZero(holds, hn::Set(d, 1.0)),
                          hn::Set(d, not_a_number));
  };
  switch (in.op) {
    case Op::add: return SENSIM_MAP(hn::Add(a, b));
    case Op::subtract: return SENSIM_MAP(hn::Sub(a, b));
    case Op::multiply: return SENSIM_MAP(hn::Mul(a, b));
    case Op::divide: return SENSIM_MAP(hn::Div(a, b));
    case Op::negate: return SENSIM_MAP(hn::Neg(a));
    case Op::abs: return SENSIM_MAP(hn::Abs(a));
    case Op::sqrt: return SENSIM_MAP(hn::Sqrt(a));
    case Op::chain: return SENSIM_MAP(hn::IfThenZeroElse(hn::Or(hn::Eq(a, zero), hn::Eq(b, zero)), hn::Mul(a, b)));
    case Op::min: return SENSIM_MAP(hn::IfThenElse(hn::Or(hn::Lt(a, b), hn::Not(hn::Eq(a, a))), a, b));
    case Op::max: return SENSIM_MAP(hn::IfThenElse(hn::Or(hn::Gt(a, b), hn::Not(hn::Eq(a, a))), a, b));
    case Op::less: return SENSIM_MAP(truth(hn::Lt(a, b), a, b));
    case Op::less_equal: return SENSIM_MAP(truth(hn::Le(a, b), a, b));
    case Op::select:
      return SENSIM_MAP(hn::IfThenElse(hn::Eq(a, zero), hn::Load(d, c + i), hn::IfThenElse(hn::Eq(a, a), b, a)));
    case Op::multiply_add: return SENSIM_MAP(hn::MulAdd(a, b, hn::Load(d, c + i)));
    case Op::multiply_subtract: return SENSIM_MAP(hn::MulSub(a, b, hn::Load(d, c + i)));
    case Op::subtract_product: return SENSIM_MAP(hn::NegMulAdd(a, b, hn::Load(d, c + i)));
    case Op::exp: return lanes.template call<Op::exp>();
    case Op::log: return lanes.template call<Op::log>();
    case Op::sin: return lanes.template call<Op::sin>();
    case Op::cos: return lanes.template call<Op::cos>();
    case Op::power: return lanes.template call<Op::power>();
    default: return false;
  }
#undef SENSIM_MAP
}

HWY_NOINLINE void run_each(const Instruction& in, double* registers, std::span<const Curve* const> curves,
                           bool shared) {
  double* result = registers + std::size_t{in.result} * lane_count;
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    result[lane] = lane > 0 && shared ? result[0] : result_of(in, registers + lane, lane_count, curves);
  }
}

void run_together(std::span<const Instruction> code, double* registers, std::span<const Curve* const> curves) {
  for (const Instruction& in : code) {
    const bool done = in.sharing == Sharing::none   ? run_vector<Sharing::none>(in, registers)
                      : in.sharing == Sharing::kept ? run_vector<Sharing::kept>(in, registers)
                                                    : run_vector<Sharing::spread>(in, registers);
    if (HWY_UNLIKELY(!done)) run_each(in, registers, curves, in.sharing != Sharing::none);
  }
}

void run_apart(std::span<const Instruction> code, double* registers, std::span<const Curve* const> curves) {
  for (const Instruction& in : code) {
    if (HWY_UNLIKELY(!run_vector<Sharing::none>(in, registers))) run_each(in, registers, curves, false);
  }
}

}  // namespace
}  // namespace sensim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sensim {

namespace {

using Run = void (*)(std::span<const Instruction>, double*, std::span<const Curve* const>);

struct InstructionSet {
  std::string_view name;
  bool is_here;
  Run together;
  Run apart;
};

// Chooses the instruction set. Highway's own dispatch needs its shared library, which spends several milliseconds
// on a timer when it is loaded.
InstructionSet best_allowed() {
  const auto sets = std::to_array<InstructionSet>({
#if HWY_ARCH_X86
    {"avx512",
     __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw"),
     HWY_CHOOSE_AVX3(run_together), HWY_CHOOSE_AVX3(run_apart)},
        {"avx2", __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2"),
         HWY_CHOOSE_AVX2(run_together), HWY_CHOOSE_AVX2(run_apart)},
        {"sse4", __builtin_cpu_supports("sse4.2") != 0, HWY_CHOOSE_SSE4(run_together), HWY_CHOOSE_SSE4(run_apart)},
#endif
    {
      "scalar", true, HWY_STATIC_DISPATCH(run_together), HWY_STATIC_DISPATCH(run_apart)
    }
  });
  const char* given = std::getenv("SENSIM_INSTRUCTIONS");
  const std::string widest = given == nullptr ? "" : given;
  const auto* first = widest.empty() ? sets.begin() : std::ranges::find(sets, widest, &InstructionSet::name);
  if (first == sets.end()) {
    refuse(argument_location("SENSIM_INSTRUCTIONS", widest), "this must be avx512, avx2, sse4 or scalar");
  }
  return *std::find_if(first, sets.end(),
                       [](const InstructionSet& set) { return set.is_here && set.together != nullptr; });
}

const InstructionSet& chosen() {
  static const InstructionSet set = best_allowed();
  return set;
}

}  // namespace

[[gnu::flatten]] void execute(std::span<const Instruction> code, double* registers,
                              std::span<const Curve* const> curves) {
  for (const Instruction& in : code) registers[in.result] = result_of(in, registers, 1, curves);
}

void execute_lanes(std::span<const Instruction> code, double* registers, std::span<const Curve* const> curves,
                   bool shares_time) {
  (shares_time ? chosen().together : chosen().apart)(code, registers, curves);
}

bool allows_machine_code() { return chosen().name.starts_with("avx"); }

}  // namespace sensim
#endif
