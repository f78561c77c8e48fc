#include <map>
#include <set>

#include "signals/recording_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using namespace std::string_literals;

TEST_CASE("each WFDB format is decoded, with its mark for a missing sample") {
  const Scratch scratch;
  // Each holds 3, -2 and the mark.
  const std::map<std::string, std::string> formats{
      {"16", words({3, -2, -32768})},          {"16+2", words({77, 3, -2, -32768})},
      {"24", "\x03\0\0\xFE\xFF\xFF\0\0\x80"s}, {"32", words({3, 0, -2, -1, 0, -32768})},
      {"61", "\0\x03\xFF\xFE\x80\0"s},         {"80", "\x83\x7E\0"s},
      {"160", words({32771, 32766, 0})},       {"212", "\x03\xF0\xFE\0\x08"s},
      {"310", words({0x0006, 0x87FC})},        {"311", words({0xF803, 0x200F})}};
  for (const auto& [format, bytes] : formats) {
    INFO(format);
    scratch.write("r.dat", bytes);
    scratch.write("r.hea", "# made up\r\nr 1 4 3\r\nr.dat " + format + " 2(1)/mmHg 12 0 3 0 0 radial ABP\r\n");
    for (const char* name : {"r.hea", "r.dat", "r"}) {
      check_channel(read(scratch.path(name)).channels.at(0), "radial ABP [mmHg]", {0, 0.25, 0.5}, {1, -1.5, NAN});
    }
  }
}

TEST_CASE("WFDB signals keep their own rates and lose their skew") {
  const Scratch scratch;
  scratch.write("r.dat", words({1, 2, 10, 3, 4, 20, 5, 6, 30, 0, 0, 0}));
  const Recording recording =
      read(scratch.write("r.hea", "r 2 2 3\nr.dat 16x2 1 16 0 1 21 0 fast\nr.dat 16:1 10/V 16 10 0 0 0 late\n"));
  check_channel(recording.channels.at(0), "fast [mV]", {0, 0.25, 0.5, 0.75, 1, 1.25}, {1, 2, 3, 4, 5, 6});
  check_channel(recording.channels.at(1), "late [V]", {0, 0.5, 1}, {1, 2, NAN});
}

TEST_CASE("WFDB segments are joined by name, each with its own gain") {
  const Scratch scratch;
  scratch.write("layout.hea", "layout 2 1 0\n~ 0 1/mV 16 0 0 0 0 II\n~ 0 1/mmHg 16 0 0 0 0 ABP\n");
  scratch.write("a.hea", "a 2 1 2\na.dat 16 1/mV 16 0 0 0 0 II\na.dat 16 1/mmHg 16 0 0 0 0 ABP\n");
  scratch.write("a.dat", words({1, 80, 2, 90}));
  scratch.write("b.hea", "b 1 1 1\nb.dat 16 10/mmHg 16 0 0 0 0 ABP\n");
  scratch.write("b.dat", words({1000}));
  const Recording recording = read(scratch.write("r.hea", "r/4 2 1 4\nlayout 0\na 2\n~ 1\nb 1\n"));
  check_channel(recording.channels.at(0), "II [mV]", {0, 1, 2, 3}, {1, 2, NAN, NAN});
  check_channel(recording.channels.at(1), "ABP [mmHg]", {0, 1, 2, 3}, {80, 90, NAN, 100});
}

TEST_CASE("a damaged WFDB record is named as such") {
  const Scratch scratch;
  scratch.write("r.dat", words({1, 2}));
  const auto with = [&](const std::string& header) { return scratch.write("r.hea", header); };
  CHECK_THAT(refusal(with("r 1 1 900\nr.dat 16 1\n")), has("promises 900 samples"));
  CHECK_THAT(refusal(with("r 2 1 2\nr.dat 16 1\n")), has("promises 2 signals"));
  CHECK_THAT(refusal(with("r 1 1 2\nr.dat 516 1\n")), has("format 516 cannot be read"));
  CHECK_THAT(refusal(with("r 1 1 2\nr.dat 16 1,5\n")), has("r.hea:2:11"));
  CHECK_THAT(refusal(with("r/1 1 1 2\nr 2\n")), has("segments of its own"));
  CHECK_THAT(refusal(with("r/1 1 1\n~ 99999999999\n")), has("limit"));
  CHECK_THAT(joined(read(with("r 1 1 2\nr.dat 16 1 16 0 1 4 0 II\n")).warnings), has("checksum"));
}

TEST_CASE("a WFDB header that contradicts itself or is past a limit is refused") {
  const Scratch scratch;
  scratch.write("r.dat", words({1, 2}));
  scratch.write("one.hea", "one 1 1 2\nr.dat 16 1\n");
  scratch.write("two.hea", "two 2 1 1\nr.dat 16 1\nr.dat 16 1\n");
  const auto with = [&](const std::string& header) { return refusal(scratch.write("r.hea", header)); };
  CHECK_THAT(with("r/2 1 1 9\none 2\none 2\n"), has("promises 9 samples, but its segments have 4"));
  CHECK_THAT(with("r/2 1 1\none 2\ntwo 1\n"), has("has 2 signals, but the first has 1"));
  CHECK_THAT(with("r 3\nr.dat 16\nq.dat 16\nr.dat 16\n"), has("must follow one another"));
  CHECK_THAT(with("r 2\nr.dat 16+2\nr.dat 16+4\n"), has("one byte offset"));
  CHECK_THAT(with("r 99999\n"), has("limit of 10000"));
  CHECK_THAT(with("r/2 2 1\ntwo 1\n~ 400000000\n"), has("limit of 500000000"));
  CHECK_THAT(with("r 1 1 2\nr.dat 16 1e-308(-5)\n"), has("infinite"));
  for (const std::string& header :
       {"r 1\n" + scratch.path("r.dat") + " 16\n", "r 1\na/../../r.dat 16\n"s, "r/1 1\n../one 2\n"s}) {
    CHECK_THAT(with(header), has("only files in its own folder"));
  }
}

TEST_CASE("WFDB's differences are summed from the first value of each signal") {
  const Scratch scratch;
  scratch.write("r.dat", "\0\1\x7F\x80\x7F\xFF"s);
  const Recording recording =
      read(scratch.write("r.hea", "r 2 1 3\nr.dat 8 1 10 0 100 681 0 a\nr.dat 8 1(0) 10 5\n"));
  check_numbers(recording.channels.at(0).values, {100, 227, 354});
  check_numbers(recording.channels.at(1).values, {6, -122, -123});
  CHECK(joined(recording.warnings).empty());
}

TEST_CASE("a WFDB header may leave out all but the file and its format") {
  const Scratch scratch;
  scratch.write("r.dat", words({100, 7, -400, 7, 9}));
  const Recording recording = read(scratch.write("r.hea", "r 2\nr.dat 16\nr.dat 16 -2 12 1\n"));
  check_channel(recording.channels.at(0), "column1 [mV]", {0, 0.004}, {0.5, -2});
  check_numbers(recording.channels.at(1).values, {-3, -3});
  CHECK_THAT(joined(recording.warnings), has("default gain of 200") && has("ends within a frame"));
}

TEST_CASE("packed WFDB samples keep their places in a long file") {
  const Scratch scratch;
  constexpr unsigned frames = 70001;
  std::string bytes;
  for (unsigned i = 0; i < 3 * frames; i += 2) {
    const unsigned first = i % 2000;
    const unsigned second = first + 1;
    bytes +=
        {static_cast<char>(first), static_cast<char>(first / 256 + second / 256 * 16), static_cast<char>(second)};
  }
  scratch.write("r.dat", bytes);
  const Numbers values =
      read(scratch.write("r.hea", "r 2\nr.dat 212x2 1\nr.dat 212 1\n") + ":2").channels.at(0).values;
  REQUIRE(values.size() == frames);
  int wrong = 0;
  for (unsigned i = 0; i < frames; ++i) wrong += values[i] == (3 * i + 2) % 2000 ? 0 : 1;
  CHECK(wrong == 0);
}

TEST_CASE("every file of a WFDB record is known as an input, though one signal is read") {
  const Scratch scratch;
  scratch.write("a.dat", words({1, 2}));
  scratch.write("part.hea", "part 2 1 2\na.dat 16 1\nb.dat 16 1\n");
  std::set<std::string> wanted;
  Context context;
  context.on_file_wanted = [&](const std::string& path) { wanted.insert(path); };
  CHECK_NOTHROW(read_recording(spec_of(scratch.write("r.hea", "r/1 2 1\npart 2\n") + ":1"), context));
  for (const char* name : {"r.hea", "part.hea", "a.dat", "b.dat"}) CHECK(wanted.contains(scratch.path(name)));
}
