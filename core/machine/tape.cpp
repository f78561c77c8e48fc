// Highway compiles this file once for each instruction set, and picks among them at run time. `apply` says what
// an operation means; the vector forms here are short cuts to the same result.
#include "core/machine/tape.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/machine/tape.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sensim::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, lane_count>;
using Vector = hn::Vec<Tag>;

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

  // Highway's functions are accurate within a range, and undefined outside it.
  HWY_INLINE static bool within(const double* values, double low, double high) {
    auto inside = hn::FirstN(Tag(), lane_count);
    for (std::size_t i = 0; i < (Shared == Sharing::none ? lane_count : 1); i += hn::Lanes(Tag())) {
      const Vector x = hn::Load(Tag(), values + i);
      inside = hn::And(inside, hn::And(hn::Ge(x, hn::Set(Tag(), low)), hn::Le(x, hn::Set(Tag(), high))));
    }
    return hn::AllTrue(Tag(), inside);
  }

  HWY_INLINE bool a_within(double low, double high) const { return within(a_, low, high); }
  HWY_INLINE bool result_within(double low, double high) const { return within(result_, low, high); }
  HWY_INLINE Vector result(std::size_t i) const { return hn::Load(Tag(), result_ + i); }

 private:
  double* result_;
  const double* a_;
  const double* b_;
};

// False if the instruction has to be done lane by lane.
template <Sharing Shared>
HWY_INLINE bool run_vector(const Instruction& in, double* registers) {
  const Tag d;
  const Lanes<Shared> lanes(in, registers);
  const Vector zero = hn::Zero(d);
  const double* c = reads_curve(in.op) ? nullptr : registers + std::size_t{in.c} * lane_count;
  constexpr double tiny = 1e-300;
  constexpr double huge = 1e300;
  constexpr double widest_exponent = 700;
  constexpr double widest_angle = 30000;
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
    case Op::exp: return lanes.a_within(-widest_exponent, widest_exponent) && SENSIM_MAP(hn::Exp(d, a));
    case Op::log: return lanes.a_within(tiny, huge) && SENSIM_MAP(hn::Log(d, a));
    case Op::sin: return lanes.a_within(-widest_angle, widest_angle) && SENSIM_MAP(hn::Sin(d, a));
    case Op::cos: return lanes.a_within(-widest_angle, widest_angle) && SENSIM_MAP(hn::Cos(d, a));
    case Op::power:
      return lanes.a_within(tiny, huge) && SENSIM_MAP(hn::Mul(b, hn::Log(d, a))) &&
             lanes.result_within(-widest_exponent, widest_exponent) && SENSIM_MAP(hn::Exp(d, lanes.result(i)));
    default: return false;
  }
#undef SENSIM_MAP
}

void execute_lanes(std::span<const Instruction> code, double* registers, std::span<const Curve* const> curves) {
  for (const Instruction& in : code) {
    const bool done = in.sharing == Sharing::none   ? run_vector<Sharing::none>(in, registers)
                      : in.sharing == Sharing::kept ? run_vector<Sharing::kept>(in, registers)
                                                    : run_vector<Sharing::spread>(in, registers);
    double* result = registers + std::size_t{in.result} * lane_count;
    for (std::size_t lane = 0; !done && lane < lane_count; ++lane) {
      result[lane] =
          lane > 0 && in.sharing != Sharing::none ? result[0] : result_of(in, registers + lane, lane_count, curves);
    }
  }
}

}  // namespace
}  // namespace sensim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sensim {

HWY_EXPORT(execute_lanes);

[[gnu::flatten]] void execute(std::span<const Instruction> code, double* registers, int lanes,
                              std::span<const Curve* const> curves) {
  if (lanes != 1) return HWY_DYNAMIC_DISPATCH(execute_lanes)(code, registers, curves);
  for (const Instruction& in : code) registers[in.result] = result_of(in, registers, 1, curves);
}

}  // namespace sensim
#endif
