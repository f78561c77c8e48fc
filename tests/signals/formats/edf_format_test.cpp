#include <fmt/core.h>

#include <array>

#include "signals/recording_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using namespace std::string_literals;

namespace {

// Label, unit, physical minimum and maximum, digital minimum and maximum, samples in a record.
using Signal = std::array<std::string, 7>;

struct Edf {
  std::vector<Signal> signals{{"ABP", "mmHg", "0", "200", "-1000", "1000", "2"},
                              {"Temp", "degC", "30", "40", "0", "100", "1"}};
  std::string samples = words({-1000, 0, 65, 200, 1000, 70});
  std::string records = "2";
  std::string duration = "0.5";
  std::string version = "0";
  std::string variant;

  std::string write(const Scratch& scratch) const {
    std::string bytes;
    const auto add = [&](std::size_t width, const std::string& text) {
      bytes += text + std::string(width - text.size(), ' ');
    };
    add(8, version);
    add(160, "any name at all");
    add(16, "01.01.2400.00.00");
    add(8, std::to_string(256 * (signals.size() + 1)));
    add(44, variant);
    add(8, records);
    add(8, duration);
    add(4, std::to_string(signals.size()));
    for (std::size_t field = 0; field < 7; ++field) {
      if (field == 1 || field == 6) add(80 * signals.size(), "");
      for (const Signal& signal : signals) add(field == 0 ? 16 : 8, signal[field]);
    }
    add(32 * signals.size(), "");
    return scratch.write("r.EDF", bytes + samples);
  }
};

// Its annotations come first, and each record holds 0 and 100 mmHg.
Edf discontinuous(const std::vector<std::string>& starts) {
  Edf edf{.samples = "", .records = std::to_string(starts.size()), .variant = "EDF+D"};
  edf.signals = {{"EDF Annotations", "", "-1", "1", "-32768", "32767", "6"}, edf.signals[0]};
  for (std::string start : starts) {
    (start += "\x14\x14").resize(12);
    edf.samples += start + words({-1000, 0});
  }
  return edf;
}

}  // namespace

TEST_CASE("EDF signals are scaled, each at its own rate") {
  const Scratch scratch;
  const Recording recording = read(Edf().write(scratch));
  check_channel(recording.channels.at(0), "ABP [mmHg]", {0, 0.25, 0.5, 0.75}, {0, 100, 120, 200});
  check_channel(recording.channels.at(1), "Temp [degC]", {0, 0.5}, {36.5, 37});
  CHECK(joined(recording.warnings).empty());
}

TEST_CASE("BDF has three bytes a sample, and a gain may be negative") {
  const Scratch scratch;
  const Edf bdf{.signals = {{"p", "Pa", "8388608", "-8388607", "-8388608", "8388607", "1"}},
                .samples = "\1\0\1\xFE\xFF\xFF"s,
                .version = "\377BIOSEMI"};
  check_channel(read(bdf.write(scratch)).channels.at(0), "p [Pa]", {0, 0.5}, {-65537, 2});
}

TEST_CASE("an EDF header may be in Latin-1 or UTF-8, and have decimal commas") {
  const Scratch scratch;
  Edf edf{.duration = "0,5"};
  edf.signals[0][0] = "ciśnienie";
  edf.signals[0][1] = "\xB5m";
  edf.signals[1][1] = "°C";
  const Recording recording = read(edf.write(scratch));
  check_channel(recording.channels.at(0), "ciśnienie [µm]", {0, 0.25, 0.5, 0.75}, {0, 100, 120, 200});
  CHECK(recording.channels.at(1).unit.to_si(0) == 273.15);
}

TEST_CASE("the records of a discontinuous EDF start when their annotations say") {
  const Scratch scratch;
  const Recording recording = read(discontinuous({"+0.25", "+0.75", "+10.25"}).write(scratch) + ":1");
  check_channel(recording.channels.at(0), "ABP [mmHg]", {0, 0.25, 0.5, 0.75, 10, 10.25}, {0, 100, 0, 100, 0, 100});
  CHECK_THAT(joined(recording.warnings), has("1 pause; the longest lasts 9 s from 1 s"));
  CHECK_THAT(refusal(scratch.path("r.EDF") + ",rate=4"), has("Leave out rate="));
  CHECK(joined(read(discontinuous({"+0", "+0.5"}).write(scratch)).warnings).empty());
  CHECK_THAT(refusal(discontinuous({"+0", "+0.2"}).write(scratch)), has("record 2 starts at 0.2 s"));
  CHECK_THAT(refusal(discontinuous({"+0", ""}).write(scratch)), has("record 2 does not state its start"));
}

TEST_CASE("an EDF file that differs from its header says so") {
  const Scratch scratch;
  const auto warning = [&](const Edf& edf, const Numbers& temperatures) {
    const Recording recording = read(edf.write(scratch));
    check_numbers(recording.channels.at(1).values, temperatures);
    return joined(recording.warnings);
  };
  CHECK_THAT(warning({.samples = Edf().samples + "\1\1", .records = "-1"}, {36.5, 37}), has("was not closed"));
  CHECK_THAT(warning({.records = "1"}, {36.5}), has("room for 2 records"));
  CHECK_THAT(warning({.samples = words({0, 0, 110, 0, 0, 0})}, {41, 30}), has("1 sample beyond the range"));

  CHECK_THAT(refusal(Edf{.records = "900"}.write(scratch)), has("promises 900 records, but the file has 2"));
  CHECK_THAT(refusal(Edf{.records = "many"}.write(scratch)), has("'many' for the number of records"));
  CHECK_THAT(refusal(Edf{.duration = "0"}.write(scratch)), has("0 for the duration"));
  CHECK_THAT(refusal(Edf{.version = "t,p"}.write(scratch)), has("neither an EDF nor a BDF"));
  Edf flat;
  flat.signals[1][5] = "0";
  CHECK_THAT(refusal(flat.write(scratch)), has("'Temp' has no usable calibration"));
  CHECK(read(flat.write(scratch) + ":ABP").channels.size() == 1);
  std::filesystem::resize_file(scratch.path("r.EDF"), 300);
  CHECK_THAT(refusal(scratch.path("r.EDF")), has("has 300 bytes where 768 are needed"));
}
