// Units as data sheets write them: densities per root hertz, and pressures that name their reference.
#include <cmath>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

std::string showing(const std::string& expression, const std::string& unit) {
  return "parameters: {h: 4 m}\noutputs:\n  y:\n    from: " + expression + "\n    unit: " + unit +
         "\nsimulation: {stop: 1 s}\n";
}

double shown(const std::string& expression, const std::string& unit) {
  return columns_of(showing(expression, unit)).at("y").at(0);
}

}  // namespace

TEST_CASE("a root in a unit is the power of one half") {
  for (const std::string unit :
       {"nV/sqrt(Hz)", "nV/√Hz", "nV/√(Hz)", "nV*√s", "(nV/sqrt(Hz))", "nV/(1*sqrt(Hz))"}) {
    CAPTURE(unit);
    CHECK(shown("10 " + unit, "uV/Hz^0.5") == Approx(0.01));
    CHECK(shown("1 uV/Hz^0.5", unit) == Approx(1000));
    CHECK(shown("1 uV / 10 " + unit, "sqrt(Hz)") == Approx(100));
    CHECK(parse_quantity("10 " + unit, {}).si() * 1e9 == Approx(10));
  }
  CHECK(shown("1 V/√kHz", "V/√Hz") == Approx(1 / std::sqrt(1000)));
  CHECK(shown("60 (deg/sqrt(h))", "deg/sqrt(s)") == Approx(1));
  CHECK(shown("60 " + find_unit("deg/sqrt(min)")->text, "deg/sqrt(s)") == Approx(std::sqrt(60)));
  for (const char* text : {"V/√", "V/sqrt", "V/sqrt()", "V/sqrt(Hz", "V/√√Hz"}) CHECK_FALSE(find_unit(text));
}

TEST_CASE("the root of a name after a unit is still the function") {
  CHECK(shown("3 m^0.5*sqrt(h)", "m") == Approx(6));
  CHECK_THAT(refusal_of(showing("1 V/sqrt(kHz)", "V")), has("2 (1/sqrt(kHz))"));
}

TEST_CASE("a pressure that names its reference is refused with the right advice") {
  for (const auto& [unit, advice] : std::vector<std::pair<std::string, std::string>>{
           {"barg", "Write 'bar': the pressures of ports and blocks are gauge"},
           {"psig", "Write 'psi': the"},
           {"PSIG", "Write 'psi': the"},
           {"mbarg", "Write 'mbar': the"},
           {"kPaG", "Write 'kPa': the"},
           {"bar(g)", "Write 'bar': the"},
           {"kPa gauge", "Write 'kPa': the"},
           {"psia", "psi - env.pressure"},
           {"bara", "bar - env.pressure"},
           {"MPa (abs)", "MPa - env.pressure"},
           {"psid", "Write 'psi' for the pressure"},
           {"mV/psia", "Write 'psi' for the pressure"}}) {
    CAPTURE(unit);
    CHECK_THAT(refusal_of(showing("2 " + unit, "Pa")), has(advice));
    CHECK_THAT(refusal_of(showing("2 Pa", unit)), has(advice));
  }
  CHECK(shown("2 bar - env.pressure", "Pa") == Approx(200'000 - 101'325));
}
