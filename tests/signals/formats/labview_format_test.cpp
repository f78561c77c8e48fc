#include <algorithm>

#include "signals/recording_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

// Bars stand for the separator.
Recording read_lvm(const std::string& settings, const std::string& segments, const std::string& keys = "",
                   char separator = '\t') {
  std::string text = "LabVIEW Measurement|\nWriter_Version|2\nSeparator|" +
                     std::string(separator == ',' ? "Comma" : "Tab") + "\n" + settings +
                     "Date|2024/02/29\nTime|23:59:00\n***End_of_Header***|\n|\n" + segments;
  std::ranges::replace(text, '|', separator);
  const Scratch scratch;
  return read(scratch.write("r.lvm", text) + keys);
}

std::string lvm_refusal(const std::string& settings, const std::string& segments, const std::string& keys = "") {
  return message_of<InputError>([&] { read_lvm(settings, segments, keys); });
}

// Two samples, half a second apart.
std::string segment(const std::string& stamp, const std::string& start, const std::string& rows,
                    const std::string& name = "p") {
  return "Notes|12 runs\nChannels|1|\nSamples|2|\nDate|" + stamp.substr(0, 10) + "|\nTime|" + stamp.substr(11) +
         "|\nY_Unit_Label|kPa|\nX_Dimension|Time|\nX0|" + start +
         "|\nDelta_X|0.500000|\n***End_of_Header***||\nX_Value|" + name + "|Comment\n" + rows + "|\n";
}

const char* const before_midnight = "2024/02/29 23:59:59.25";
const char* const after_midnight = "2024/03/01 00:00:00.25";
const char* const no_x = "X_Columns|No\n";

}  // namespace

TEST_CASE("LabVIEW's separators, decimal marks, escapes and special blocks are followed") {
  const std::string special = "***Start_Special***\nWfm_Sclr_Meas\n|7|8\nX_Value|9\n***End_Special***\n";
  const std::string body =
      special + segment(before_midnight, "1.0E+0", "|1.5|5\n" + special + "|NaN\n", R"(a\2Cb\5C)");
  for (const char separator : {'\t', ','}) {
    const Recording recording = read_lvm(no_x + special, body, "", separator);
    REQUIRE(recording.channels.size() == 1);
    check_channel(recording.channels[0], "a,b\\ [kPa]", {1, 1.5}, {1.5, NAN});
    CHECK(joined(recording.warnings).empty());
  }
  const Recording commas =
      read_lvm("Decimal_Separator|,\n", segment(before_midnight, "0,0E+0", "0,000|1,250\n0,500|2,500\n"));
  check_channel(commas.channels.at(0), "p [kPa]", {0, 0.5}, {1.25, 2.5});
  CHECK(joined(commas.warnings).empty());
  CHECK_THAT(
      message_of<InputError>([] { read_lvm("Decimal_Separator|,\n", segment(before_midnight, "0", ""), "", ','); }),
      has("both separators and decimal marks"));
}

TEST_CASE("LabVIEW's segments are joined, whether X goes on or starts again") {
  const auto check = [](const std::string& settings, const std::string& segments) {
    const Recording recording = read_lvm(settings, segments);
    check_channel(recording.channels.at(0), "p [kPa]", {0, 0.5, 1, 1.5}, {5, 6, 7, 8});
    CHECK(joined(recording.warnings).empty());
  };
  const std::string first = segment(before_midnight, "0", "|5\n|6\n");
  check(no_x, segment(before_midnight, "0", "|5\n|6\n|7\n|8\n"));
  check(no_x, first + segment(before_midnight, "1", "|7\n|8\n"));
  check(no_x, first + segment(after_midnight, "1", "|7\n|8\n"));
  check(no_x, first + segment(after_midnight, "0", "|7\n|8\n"));
  check("", segment(before_midnight, "0", "0|5\n0.5|6\n") + segment(after_midnight, "0", "0|7\n0.5|8\n"));
  check("Time_Pref|Absolute\nX_Columns|No\n", segment(before_midnight, "3792095999.25", "|5\n|6\n") +
                                                  segment(after_midnight, "3792096000.25", "|7\n|8\n"));

  const Recording paused = read_lvm(no_x, first + segment(before_midnight, "10", "|7\n|8\n"));
  check_numbers(paused.channels.at(0).times, {0, 0.5, 10, 10.5});
  CHECK_THAT(joined(paused.warnings), has("lasts 9 s from 1 s"));
  CHECK_THAT(lvm_refusal(no_x, first + first), has("starts before the one above it ends"));
  check_numbers(read_lvm(no_x, first + first, ",rate=1").channels.at(0).times, {0, 1, 2, 3});

  const std::string two = first + segment(after_midnight, "0", "|7\n|8\n", "q");
  CHECK_THAT(lvm_refusal(no_x, two), has("block=2"));
  check_channel(read_lvm(no_x, two, ",block=2").channels.at(0), "q [kPa]", {0, 0.5}, {7, 8});
  CHECK_THAT(lvm_refusal(no_x, two, ",block=3"), has("has 2 segments"));
}

TEST_CASE("LabVIEW's channels keep their own times under each kind of X column") {
  const std::string header = "Channels|2\nSamples|1|2\nX0|0.25|0\nDelta_X|2|0.5\nX_Value|slow|fast|Comment\n";
  for (const Recording& recording :
       {read_lvm(no_x, header + "|1|5\n||6\n|2|7\n||8\n"),
        read_lvm("X_Columns|One\n", header + "0|1|5\n0.5||6\n1|2|7\n1.5||8\n"),
        read_lvm("X_Columns|Multi\n",
                 "Channels|2\nSamples|1||2\nX_Unit_Label|ms||s\nX_Value|slow|X_Value|fast|Comment\n"
                 "250|1|0|5\n||0.5|6\n1250|2|1|7\n||1.5|8\n")}) {
    check_channel(recording.channels.at(0), "slow []", {0.25, 1.25}, {1, 2});
    check_channel(recording.channels.at(1), "fast []", {0, 0.5, 1, 1.5}, {5, 6, 7, 8});
    CHECK(joined(recording.warnings).empty());
  }
  const Recording own = read_lvm(no_x, "Channels|2\nDelta_X|1|1\nX_Value|Time (ms)|p|Kommentar\n|0|5\n|20|6\n");
  check_channel(own.channels.at(0), "p []", {0, 0.02}, {5, 6});
}

TEST_CASE("what a LabVIEW file leaves in doubt is a warning") {
  const auto warning = [](const std::string& segments) { return joined(read_lvm(no_x, segments).warnings); };
  const std::string rows = "X_Value|p\n|5\n|6\n";
  CHECK_THAT(warning("Channels|1\nDelta_X|0.000977\n" + rows), has("between 1023.018 and 1024.066 Hz"));
  CHECK(warning("Channels|1\nDelta_X|0.000125\n" + rows).empty());
  CHECK_THAT(warning("Channels|1\nDelta_X|1.000000\n" + rows), has("Delta_X is 1"));
  CHECK_THAT(warning(segment(before_midnight, "0", "|5\n|6\n|7\n")), has("no whole number of packets of 2"));
  CHECK_THAT(warning(segment(before_midnight, "0", "|5\nreset\n|6\n")), has("('reset'): not data"));
  CHECK_THAT(warning(segment(before_midnight, "0", "|5\n|6\n", "p (Pa)")), has("its Y_Unit_Label is kPa"));
  CHECK_THAT(
      warning(
          "Channels|2\nDate|2024/01/01|2024/01/01\nTime|10:00:00|10:00:03\nDelta_X|0.5|0.5\nX_Value|a|b\n|1|2\n"),
      has("'b' is stamped 3 s after"));
}

TEST_CASE("a LabVIEW file that is cut short or has no time is refused") {
  const std::string whole = segment(before_midnight, "0", "|5\n|6\n");
  CHECK_THAT(lvm_refusal(no_x, segment(before_midnight, "0", "|5\n")), has("promises 2 samples, but there are 1"));
  CHECK_THAT(lvm_refusal(no_x, whole + segment(after_midnight, "0", "")), has("but there are 0"));
  CHECK_THAT(lvm_refusal(no_x, whole + "Channels|1\n"), has("ends within a header"));
  CHECK_THAT(lvm_refusal(no_x, "Channels|99999999\nX_Value|p\n|5\n"),
             has("promises 99999999 channels, but names 1"));
  CHECK_THAT(lvm_refusal(no_x, segment(before_midnight, "0", "5\n6\n")), has("X_Columns is No"));
  CHECK_THAT(lvm_refusal(no_x, "Channels|1\nX_Value|p\n|5\n"), has("neither an X_Value nor a Delta_X"));
  CHECK_THAT(lvm_refusal("", "Channels|1\nX_Dimension|Frequency\nX_Value|p\n0|5\n2|6\n"),
             has("Frequency, not time"));
}
