// Diagrams as editors and word processors really save them.
#include <cmath>

#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

// 2 mmHg at the start, falling at a rate of 3 um/(1 um*s).
const std::string clean =
    "parameters:\n  gap: 3 µm\n  cold: -5 °C\nvariables:\n  NAME: {unit: mmHg, initial: 2 mm Hg}\n"
    "equations:\n  - der(NAME) = -NAME*gap/1 um/1 s*cold/268.15 K\nsimulation: {stop: 1 s, rtol: 1e-9}\n";

std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
  std::string result;
  for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old)) {
    result.append(text, 0, at).append(fresh);
    text.erase(0, at + old.size());
  }
  return result + text;
}

std::string in_utf16(const std::string& latin1, bool low_first) {
  std::string wide = low_first ? "\xFF\xFE" : "\xFE\xFF";
  for (const char byte : latin1) wide += low_first ? std::string{byte, '\0'} : std::string{'\0', byte};
  return wide;
}

void check_decay(const std::string& bytes, const std::string& name) {
  const Scratch folder;
  const Ran ran = tabled({"run", folder.write("saved.yaml", bytes), "--at", "1"});
  CAPTURE(ran.errors);
  REQUIRE(ran.status == 0);
  CHECK_THAT(ran.out, has("t [s]," + name + " [mmHg]\n"));
  CHECK(numbers_of(ran.out).at(0).at(1) == Approx(2 * std::exp(-3)).epsilon(1e-7));
}

}  // namespace

TEST_CASE("a diagram gives the same result however it is encoded or typeset") {
  const std::string text = replaced(clean, "NAME", "p");
  const std::string latin1 = replaced(replaced(text, "µ", "\xB5"), "°", "\xB0");
  for (const std::string& bytes :
       {text, "\xEF\xBB\xBF" + text, latin1, in_utf16(latin1, true), in_utf16(latin1, false),
        replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"), replaced(text, ": ", ":\t"),
        replaced(text, "\n", "\t\n"), replaced(text, " ", "\u00A0"), replaced(text, " ", "\u202F"),
        replaced(text, " ", "\u2009"), replaced(text, "gap", "g\u200Bap"),
        replaced(replaced(replaced(text, "-5", "−5"), "-p", "−p"), "e-9", "e−9"), replaced(text, "µ", "\u03BC"),
        replaced(text, "°C", "℃")}) {
    CAPTURE(bytes);
    check_decay(bytes, "p");
  }
}

TEST_CASE("names may be Polish or Cyrillic, in UTF-8 or in their code pages") {
  const std::string plain = replaced(replaced(clean, "µ", "u"), "°", "deg");
  check_decay(replaced(plain, "NAME", "ciśnienie_żyły"), "ciśnienie_żyły");
  check_decay(replaced(plain, "NAME", "давление"), "давление");
  check_decay(replaced(plain, "NAME", "ci\x9Cnienie_\xBFy\xB3y"), "ciśnienie_żyły");
  check_decay(replaced(plain, "NAME", "\xE4\xE0\xE2\xEB\xE5\xED\xE8\xE5"), "давление");
  check_decay(replaced(plain, "NAME", "ci\xB6nienie_\xBFy\xB3y"), "ciśnienie_żyły");
  check_decay(replaced(plain, "NAME", "\xE4\xC1\xD7\xCC\xC5\xCE\xC9\xC5"), "Давление");
}

TEST_CASE("typeset units are those that they look like") {
  const auto [typeset, plain] = GENERATE(table<std::string, std::string>({{"cm H₂O", "cmH2O"},
                                                                          {"mm\u202FHg", "mmHg"},
                                                                          {"m·s⁻¹", "m/s"},
                                                                          {"mm³", "uL"},
                                                                          {"s^−2", "1/s^2"},
                                                                          {"ºC", "degC"},
                                                                          {"cP", "mPa*s"}}));
  CAPTURE(typeset);
  const Unit unit = parse_unit(typeset, {});
  CHECK(unit.dimension == parse_unit(plain, {}).dimension);
  CHECK(unit.to_si(3) == Approx(parse_unit(plain, {}).to_si(3)).epsilon(1e-14));
}

TEST_CASE("what only looks right is refused with its cause") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>({
      {"parameters: {a: 2, b: a×3}", "U+00D7: write *"},
      {"parameters: {a: 2, b: a – 3}", "U+2013: write - or --"},
      {"connections: [a → b]", "U+2192: write ->"},
      {"parameters: {a: “2 mm”}", "straight quotes"},
      {"parameters: {p: 2, b: 3*\u0440}", "Cyrillic"},
      {"parameters:\n  a: 1,5 mm", "decimals with a point"},
      {"parameters:\n  a: [1,5, 2]", "decimal comma"},
      {"parameters: {a: 3 mm3}", "'mm^3'"},
  }));
  CHECK_THAT(refusal_of(text + "\nsimulation: {stop: 1 s}"), has(cause));
}
