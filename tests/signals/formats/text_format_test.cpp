#include <fmt/core.h>

#include "core/base/text_file.hpp"
#include "signals/recording_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using namespace std::string_literals;

namespace {

Recording read_text(const std::string& text, const std::string& keys = "") {
  const Scratch scratch;
  return read(scratch.write("log.txt", text) + keys);
}

std::string text_refusal(const std::string& text, const std::string& keys = "") {
  return message_of<InputError>([&] { read_text(text, keys); });
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t c : text) {
    const char high = static_cast<char>(c / 256);
    const char low = static_cast<char>(c % 256);
    bytes += big_endian ? std::string{high, low} : std::string{low, high};
  }
  return bytes;
}

struct Dialect {
  std::string name;
  std::string text;
  std::string heading = "p [kPa]";
  std::string keys;
};

// Each holds 1.5, -2.25 and 1200 at 0, 0.5 and 1 s.
void check_dialects(const std::vector<Dialect>& dialects) {
  for (const Dialect& dialect : dialects) {
    DYNAMIC_SECTION(dialect.name) {
      const Recording recording = read_text(dialect.text, dialect.keys);
      REQUIRE(recording.channels.size() == 1);
      check_channel(recording.channels[0], dialect.heading, {0, 0.5, 1}, {1.5, -2.25, 1200});
      CHECK(joined(recording.warnings).empty());
    }
  }
}

const char* const rows = "0,1.5\n0.5,-2.25\n1,1200\n";

}  // namespace

TEST_CASE("separators, decimal marks and line ends make no difference") {
  check_dialects({
      {"commas", "t [s],p [kPa]\n"s + rows},
      {"semicolons and decimal commas", "t [s];p [kPa]\r\n0;1,5\r\n0,5;-2,25\r\n1;1200\r\n"},
      {"tabs and old Mac line ends", "t [s]\tp [kPa]\r0\t1,5\r0,5\t-2,25\r1\t1,2E+003"},
      {"spaces", "  t (s)   p (kPa)\n  0     1.5\n  .5   -2.25\n  1.  +1.2D+03\n"},
      {"spaces and decimal commas", "t p[kPa]\n0,0 1,5\n0,5 -2,25\n1,0 1200,0\n"},
      {"a comma and a tab", "t,\tp [kPa]\n0,\t1.5\n0.5,\t-2.25\n1,\t1200\n"},
      {"bars", "| t | p [kPa] |\n|---|---|\n| 0 | 1.5 |\n| 0.5 | -2.25 |\n| 1 | 1200 |\n"},
      {"quoted decimal commas", "\"t\",\"p [kPa]\"\n\"0\",\"1,5\"\n\"0,5\",\"-2,25\"\n\"1\",\"1200\"\n"},
      {"trailing separators", "t;p [kPa];\n0;1.5;\n0.5;-2.25;\n1;1200;\n;;\n"},
      {"grouping points", "t;p [kPa]\n0;1,5\n0,5;-2,25\n1;1.200,0\n"},
      {"grouping commas", "t,p [kPa]\n0,1.5\n0.5,-2.25\n1,\"1,200\"\n"},
      {"typography", "t;p\u00A0[kPa]\n0;1,5\u00A0\n0,5;\u22122,25\n1;1\u202F200\n"},
      {"thin and unseen spaces", "t;\u200Bp\u2009[kPa]\n0;1,5\u200B\n0,5;-2,25\n1;1\u2009200\n"},
      {"one column of decimal commas", "p [kPa]\n1,50\n-2,25\n1200,00\n", "p [kPa]", ",rate=2"},
      {"a blank line after each row", "t,p [kPa]\r\r\n0,1.5\r\r\n0.5,-2.25\r\r\n1,1200\r\r\n"},
      {"padding", "t,p [kPa]\n"s + rows + std::string(300, '\0')},
  });
}

TEST_CASE("units are found wherever a header puts them") {
  check_dialects({
      {"round brackets", "Time (s),p (kPa)\n"s + rows},
      {"strokes", "t/s,p / kPa\n"s + rows},
      {"words", "Time in ms,p in kPa\n0,1.5\n500,-2.25\n1000,1200\n"},
      {"endings", "time_ms,p_kPa\n0,1.5\n500,-2.25\n1000,1200\n", "p_kPa [kPa]", ":p"},
      {"an ending that is no unit", "t,carotid_L\n"s + rows, "carotid_L []"},
      {"brackets that hold no unit", "t,p (left)\n"s + rows, "p (left) []"},
      {"a row of units", "Time,p\n(ms),(kPa)\n\n0,1.5\n500,-2.25\n1000,1200\n"},
      {"units spelled out", "x-axis,1\nsecond,Volt\n"s + rows, "1 [V]"},
      {"names that are units too", "Model,Bench\nt,V\n"s + rows, "V []"},
      {"Russian", "Время, мс;Давление, мм рт. ст.\n0;1,5\n500;-2,25\n1000;1200\n", "Давление [mmHg]"},
      {"Chinese", "时间（秒）,压力（kPa）\n"s + rows, "压力 [kPa]"},
      {"a commented header", "# bench 3\n# t[s] p[kPa]\n0 1.5\n0.5 -2.25\n1 1200\n"},
      {"units in the cells", "t,p\n0 ms,1.5 kPa\n0.5 s,-2250 Pa\n1000 ms,1200kPa\n"},
      {"two rows of names", "Time,p\n,kPa\n"s + rows},
      {"a dash in the row of units", "t [s],p [kPa]\ns,-\n"s + rows},
      {"a third row", "Time,p\ns,kPa\n,Avg\n"s + rows},
      {"apostrophes",
       "'Elapsed time','p'\n'hh:mm:ss.mmm','kPa'\n'0:00.000',1.5\n'0:00.500',-2.25\n'0:01.000',1200\n"},
      {"brackets inside names", "Time [ms] - Plot 0,p (kPa) raw\n0,1.5\n500,-2.25\n1000,1200\n", "p raw [kPa]"},
      {"a unit in the name of the time", "TimeMs,p [kPa]\n0,1.5\n500,-2.25\n1000,1200\n"},
      {"a unit for the name of the time", "Horizontal Units,us\nSecond,p [kPa]\n"s + rows},
      {"no header", rows, "column2 []"},
      {"a key for the unit of time", "t,p [kPa]\n0,1.5\n500,-2.25\n1000,1200\n", "p [kPa]", ",time_unit=ms"},
  });
}

TEST_CASE("the exports of instruments are read") {
  check_dialects({
      {"preamble and footer",
       "Bench,7\nGain,2.5\nPoints,3\n1.0\nTime,p [kPa]\n"s + rows + "Mean,399.75\nEnd of run\n"},
      {"a row of settings", "Points,Gain,Range\n3,2.5,10\nt,p [kPa]\n"s + rows},
      {"a comment column", "t,p [kPa],note\n0,1.5,\"on, at\nlast\"\n0.5,-2.25,\n1,1200,off\n"},
      {"time that is not first", "p [kPa],Time\n1.5,0\n-2.25,0.5\n1200,1\n"},
      {"a label first", "tag,t,p [kPa]\nDATA,0,1.5\nDATA,0.5,-2.25\nDATA,1,1200\n"},
      {"a marker first", "mark,t,p [kPa]\ngo,0,1.5\n,0.5,-2.25\n,1,1200\n"},
      {"an index and an increment", "X,CH1,Start,Increment,\nSequence,Volt,-2,0.5\n4,1.5,\n5,-2.25,\n6,1200,\n",
       "CH1 [V]"},
      {"settings above", "Horizontal Units,s\nSample Interval,0.5\nVertical Units,V\n,\nTIME,CH1\n"s + rows,
       "CH1 [V]"},
      {"settings beside", "Source,CH2,,0,1.5,\nVertical Units,V,,0.5,-2.25,\n,,,1,1200,\n", "CH2 [V]"},
      {"a setting above the names", "Time interval :,500mS\nindex,p(kPa)\n0,1.5\n1,-2.25\n2,1200\n"},
      {"a rate in a comment", "# Sample rate: 2 Hz\np [kPa]\n1.5\n-2.25\n1200\n"},
      {"a rate of samples", "Sampling Rate,0.002kSa/s\nSample,p [kPa]\n0,1.5\n1,-2.25\n2,1200\n"},
      {"an interval with its unit in the key", "Interval (ms);500\np [kPa]\n1,5\n-2,25\n1200\n"},
      {"an interval in a column", "p [kPa],Ts\n1.5,0.5\n-2.25,\n1200,\n"},
      {"a counter and a rate", "Sample,p [kPa]\n0,1.5\n1,-2.25\n2,1200\n", "p [kPa]", ",time=Sample,rate=2Hz"},
      {"LabVIEW",
       "LabVIEW Measurement\t\nDecimal_Separator\t,\n***End_of_Header***\t\n\t\nChannels\t1\t\nSamples\t3\t\n"
       "Y_Unit_Label\tNewtons\t\nX0\t0,0E+0\t\nDelta_X\t0,500000\t\n***End_of_Header***\t\t\n"
       "X_Value\tForce\tComment\n\t1,5\n\t-2,25\n\t1200,0\n",
       "Force [N]"},
      {"LabChart",
       "Interval=\t0.5 s\nChannelTitle=\tp\nRange=\t10.000 V\nUnitName=\tkPa\nTopValue=\t90\n"
       "0\t1.5\n0.5\t-2.25\t#* mark 2\n1\t1200\n"},
      {"LabChart without time", "Interval=\t500 ms\nChannelTitle=\tECG\nRange=\t2.000 mV\n1.5\n-2.25\n1200\n",
       "ECG [mV]"},
      {"tagged values", "ready\nt=0 p=1.5\nt=0.5 p=-2.25\nt=1 p=1200\n", "p []"},
      {"tagged values with units", "p: 1.5 kPa\np: -2.25 kPa\np: 1200 kPa\n", "p [kPa]", ",rate=2"},
      {"a serial monitor", "09:15:07.250 -> 1.5\n09:15:07.750 -> -2.25\n09:15:08.250 -> 1200\n", "column2 []"},
      {"a serial monitor with names",
       "09:15:07.100 -> p [kPa],q\n09:15:07.250 -> 1.5,7\n09:15:07.750 -> -2.25,7\n09:15:08.250 -> 1200,7\n",
       "p [kPa]", ":p"},
      {"a terminal's stamps",
       "[2024-03-01 09:15:07.25] 7,1.5\n[2024-03-01 09:15:07.75] 7,-2.25\n[2024-03-01 09:15:08.25] 7,1200\n",
       "column3 []", ":3"},
  });
}

TEST_CASE("clock times and dates count from the first") {
  const auto with = [](const std::string& a, const std::string& b, const std::string& c) {
    return "When;p [kPa]\n" + a + ";1.5\n" + b + ";-2.25\n" + c + ";1200\n";
  };
  check_dialects({
      {"midnight", with("23:59:59.5", "00:00:00", "00:00:00,5")},
      {"noon", with("11:59:59.5 AM", "12:00:00 PM", "12:00:00.5 PM")},
      {"the hour", with("59:59.5", "00:00.0", "00:00.5")},
      {"a leap day", with("2024-02-29T23:59:59.5Z", "2024-03-01T00:00:00Z", "2024-03-01T00:00:00.5Z")},
      {"summer time", with("2024-03-31 01:59:59.5+01:00", "2024-03-31 03:00:00+0200", "2024-03-31 01:00:00.5Z")},
      {"dots", with("01.02.2024 23:59:59.5", "02.02.2024 00:00:00", "02.02.2024 00:00:00.5")},
      {"names of months", with("31-Dec-2023 23:59:59.5", "1 Jan 2024 0:00:00", "Jan 1, 2024 0:00:00.5")},
      {"a day past 12", with("1/12/2024 23:59:59.5", "1/13/2024 00:00:00", "1/13/2024 00:00:00.5")},
      {"a key for the order", with("1/2/24 23:59:59.5", "2/2/24 00:00:00", "2/2/24 00:00:00.5"), "p [kPa]",
       ",dates=dmy"},
      {"a column of dates", "2024-01-31 23:59:59.5 1.5\n2024-02-01 00:00:00 -2.25\n2024-02-01 00:00:00.5 1200\n",
       "column3 []"},
      {"Unix time", "time,p [kPa]\n1700000000,1.5\n1700000000.5,-2.25\n1700000001,1200\n"},
  });
  check_numbers(read_text("Date,T\n2024-01-30,1\n2024-02-01,2\n").channels[0].times, {0, 172800});
  check_numbers(read_text(with("1:10", "1:11", "2:00"), ",time_unit=s").channels[0].times, {0, 1, 50});
  check_numbers(read_text(with("1:10", "1:11", "2:00"), ",time_unit=min").channels[0].times, {0, 60, 3000});
}

TEST_CASE("encodings make no difference") {
  check_dialects({
      {"a byte-order mark", "\xEF\xBB\xBFt,p [kPa]\n"s + rows},
      {"UTF-16", utf16(u"\uFEFFt\tciśnienie [kPa]\r\n0\t1,5\r\n0,5\t-2,25\r\n1\t1200\r\n", false),
       "ciśnienie [kPa]"},
      {"UTF-16 without a mark", utf16(u"t,p [µm]\n0,1.5\n0.5,-2.25\n1,1200\n", true), "p [µm]"},
      {"Western", "t,x [\xB5m]\n"s + rows, "x [µm]"},
      {"a cube", "t,V [m\xB3]\n"s + rows, "V [m^3]"},
      {"Polish", "czas,ci\x9Cnienie [kPa]\n"s + rows, "ciśnienie [kPa]"},
      {"Russian", "\xC2\xF0\xE5\xEC\xFF,\xD2\xEE\xEA [\xEC\xC0]\n"s + rows, "Ток [mA]"},
      {"Chinese", "\xCA\xB1\xBC\xE4,\xD1\xB9\xC1\xA6 [kPa]\n"s + rows, "压力 [kPa]"},
  });
}

TEST_CASE("a diagram is decoded to UTF-8 lines, or refused with the cause") {
  const Scratch scratch;
  Context context;
  CHECK(read_source(scratch.write("a", utf16(u"\uFEFFl: 5 µm\r\n", false)), {}, context)->text == "l: 5 µm\n");
  CHECK(read_source(scratch.write("b", "T: 20 \xB0"s + "C\r"), {}, context)->text == "T: 20 °C\n");
  const auto cause = [&](const std::string& path) {
    return message_of<InputError>([&] { read_source(path, {}, context); });
  };
  CHECK_THAT(cause(scratch.path("")), has("is a folder"));
  CHECK_THAT(cause(scratch.path("absent")), has("No such file"));
  CHECK_THAT(cause(scratch.write("c", "\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\1"s)), has("binary data"));
}

TEST_CASE("a long file is read across the reader's windows") {
  constexpr int count = 200000;
  std::string text = "t [ms];p;note\r\n";
  for (int i = 0; i < count; ++i) {
    text += fmt::format("{};{}{};{}\r\n", i, i, i < 5000 ? "" : ",5", i < 50000 ? "none at all" : "żółć");
  }
  const Recording recording = read_text(text, ":p");
  const Numbers& values = recording.channels[0].values;
  REQUIRE(values.size() == count);
  int wrong = 0;
  for (int i = 0; i < count; ++i) wrong += values[i] == i + (i < 5000 ? 0 : 0.5) ? 0 : 1;
  CHECK(wrong == 0);
  CHECK_THAT(joined(recording.decisions), has("UTF-8"));
  CHECK(joined(recording.warnings).empty());
}

TEST_CASE("each data set of a digitiser has its own sorted times") {
  const Recording recording = read_text("rest,,load,\nX,Y,X,Y\n0,5,9,1\n1,6,3,2\n2,7,,\n");
  REQUIRE(recording.channels.size() == 2);
  check_channel(recording.channels[0], "rest []", {0, 1, 2}, {5, 6, 7});
  check_channel(recording.channels[1], "load []", {3, 9}, {2, 1});
  CHECK_THAT(joined(recording.warnings), has("sorted by time"));
}

TEST_CASE("settings in the columns of channels give each its own time base") {
  const Recording recording = read_text("X0\t0\t5\t\nDelta_X\t1\t0.25\t\nX_Value\ta\tb\tComment\n\t1\t3\n\t2\t4\n");
  check_channel(recording.channels.at(0), "a []", {0, 1}, {1, 2});
  check_channel(recording.channels.at(1), "b []", {5, 5.25}, {3, 4});
}

TEST_CASE("whatever is not read as it stands is reported") {
  const auto check = [](const std::string& text, const std::string& keys, const Numbers& values,
                        const std::string& warning) {
    INFO(text);
    const Recording recording = read_text(text, keys);
    check_numbers(recording.channels.at(0).values, values);
    CHECK_THAT(joined(recording.warnings), has(warning));
  };
  check("t,p\n0,1\n1,OVER\n2,3\n3,9.9E37\n4,5\n", "", {1, NAN, 3, NAN, 5}, "line 3 ('OVER') and 1 more");
  check("t,p\n0,1\n1,2\nsensor reset\n2,3\n", "", {1, 2, 3}, "line 4 ('sensor reset')");
  check("a,b\n1,2\nERR,4\n5,6\n", ",rate=1", {1, NAN, 5}, "line 3 ('ERR')");
  check("t,p\n0,1\n,2\n2,3\n", "", {1, 3}, "for want of a time");
  check("t,p\n0,1.5\n1,2.52,3.5\n3,4.5\n", "", {1.5, 4.5}, "too many cells");
  check("t a b\n0 1 2\n1 4\n2 5 6\n", ":a", {1, 5}, "too few cells");
  check("5\n6\n\n7\n8\n", ",rate=1", {5, 6, 7, 8}, "blank line 3");
  check("t\tp\n0\t1,250\n1\t1,500\n", "", {1.25, 1.5}, "decimal=point or decimal=comma");
  check("10,5\n20,7\n", "", {5, 7}, "add decimal=comma");
  check("depth,p\n0.5,1\n0.7,2\n", "", {1, 2}, "only because it rises");
  check("timestamp,p\n1700000000000,1\n1700000000010,2\n", "", {1, 2}, "counts ms from 1970");
  check("t,p [furlong]\n0,1\n1,2\n", "", {1, 2}, "'furlong' is not known");
  check("t,p [Pa]\n0,1\n1,2\n", ",unit=kPa", {1, 2}, "does not convert");
  check("t,p,q\n0,1,a\n1,2,b\n2,3,7\n", "", {1, 2, 3}, "'q' is mostly text");
  check("t,p,q\n0,15,2\n1,16,3\n2,1", ":p", {15, 16, 1}, "line 4 ('2,1') is cut short");
  check("Vertical Units,V\nSampling Period,1e-3\nData\n25\n-24\n", "", {25, -24}, "may be a converter's counts");
  check("t;p;n\n0;1,250;1.200\n1;1,500;1.300\n", ":n", {1200, 1300}, "is read as 1200");
  check("T: 21\np: 99\nT: 22\np: 98\n", ":T,rate=1", {21, 22}, "line 2 ('p: 99')");
  check("t;p\n0;2,5\n1;01.05.2024\n2;3,5\n", "", {2.5, NAN, 3.5}, "line 3 ('01.05.2024')");
  check("T,R\n20,9\n25,8\n", "", {9, 8}, "only because it rises");
  check("t,p\n0,500m\n1,1.2\n", "", {500, 1.2}, "have no unit");
  CHECK_THAT(joined(read_text("t,p,note\n0,1,on\n1,2,off\n").decisions), has("Left out as text: column 3 'note'"));
}

TEST_CASE("an ambiguous file is refused with the key that settles it") {
  CHECK_THAT(text_refusal("5\n4\n6\n"), has("rate="));
  CHECK_THAT(text_refusal("Sample,red\n0,5\n1,4\n2,6\n"), has("rate="));
  CHECK_THAT(text_refusal("x,y,z\n1,2,9\n3,1,9\n2,2,8\n"), has("rate="));
  CHECK_THAT(text_refusal("p [kPa],q\n1.5,2\n2.5,1\n"), has("time=COLUMN"));
  CHECK_THAT(text_refusal("minute,second,p\n5,58,1\n5,59,2\n6,0,3\n"), has("rate="));
  CHECK_THAT(text_refusal("t [ticks],p\n0,1\n1,2\n"), has("time_unit="));
  CHECK_THAT(text_refusal("t,p\n10:15,1\n10:16,2\n"), has("time_unit=min"));
  CHECK_THAT(text_refusal("day,p\n01/02/2024,1\n02/02/2024,2\n"), has("dates=dmy"));
  CHECK_THAT(text_refusal("t,p\n0,0,1,5\n0,5,2,25\n"), has("both separators and decimal marks"));
  CHECK_THAT(text_refusal("t,p,p\n0,1,2\n1,2,3\n", ":p"), has("columns 2 and 3"));
  CHECK_THAT(text_refusal("t,pressure\n0,1\n1,2\n", ":presure"), has("Did you mean 'pressure'?"));
  CHECK_THAT(text_refusal("t,p\n0,1\n1,2\n", ":1"), has("is the time"));
  CHECK_THAT(text_refusal("t,p\n0,1\n1,2\n", ":3"), has("no column 3"));
  CHECK_THAT(text_refusal("t,p\n"), has("no row of numbers"));
  CHECK_THAT(text_refusal(""), has("empty"));
}

TEST_CASE("a text without end or measure is refused at a limit") {
  CHECK_THAT(text_refusal("t,p\n0,1\n" + std::string(2'000'000, '7')),
             has("log.txt: error: line 3 is longer than"));
  CHECK_THAT(text_refusal("t,p\n0,1\n" + std::string(2'000'001, '\n')), has("limit of 2000000 lines"));
  std::string names = "t";
  for (int i = 0; i < 10000; ++i) names += ",p";
  CHECK_THAT(text_refusal(names + "\n0.5,1\n"), has("10001 columns, above the limit"));
  CHECK_THAT(refusal("/dev/zero"), has("binary data"));
  CHECK_THAT(refusal("/dev/null,block=1"), has("a pipe or a device"));
  CHECK_THAT(text_refusal("t,p\n0,1\n1,20\n", ",scale=1e308"), has("infinite"));
}

TEST_CASE("runs that follow one another are not mixed") {
  const std::string text = "t,p [Pa]\n0,1\n1,2\n2,3\n\nRun 2\nt,q [V]\n0,7\n1,8\n";
  CHECK_THAT(text_refusal(text), has("block=2"));
  check_channel(read_text(text, ",block=1").channels.at(0), "p [Pa]", {0, 1, 2}, {1, 2, 3});
  check_channel(read_text(text, ":q,block=2").channels.at(0), "q [V]", {0, 1}, {7, 8});
  CHECK_THAT(text_refusal(text, ",block=3"), has("has 2 blocks"));
  check_numbers(read_text("t,p\n0,1\n1,2\nt,p\n2,3\n").channels.at(0).values, {1, 2, 3});
  CHECK_THAT(text_refusal("t,p\n0,1\n1,2\nt,q\n2,3\n"), has("block=2"));
}

TEST_CASE("a waveform is one channel, calibrated, cut and without gaps") {
  const Scratch scratch;
  const std::string path = scratch.write("a, b:c.csv", "t,raw,other\n0,1,0\n1,2,0\n2,,0\n3,nan,0\n4,5,0\n5,6,0\n");
  std::vector<std::string> warnings;
  const RecordingSpec spec = spec_of(path + ":raw,scale=10,offset=-1,unit=mmHg,name=cuff,from=1000 ms,to=4,hold");
  Context context;
  check_channel(read_waveform(spec, context, warnings), "cuff [mmHg]", {1, 4}, {19, 49});
  CHECK(spec.hold);
  CHECK_THAT(joined(warnings),
             has("missing 2 of its 4 samples; the longest gap that is bridged lasts 3 s from 1 s"));
  CHECK_THAT(message_of<InputError>([&] { read_one(path, warnings); }),
             has("'raw' (column 2) and 'other' (column 3)"));
  CHECK_THAT(refusal(path + ",from=9"), has("runs from 0 s to 5 s"));
}

TEST_CASE("a mistake in a recording's keys is pointed at") {
  CHECK_THAT(refusal("a.csv:p,sclae=2"), has("a.csv:p,sclae=2\n            ^~~~~\n  Did you mean 'scale'?"));
  CHECK_THAT(refusal("a.csv,scale=1,5"), has("decimals with a point"));
  CHECK_THAT(refusal("a.csv,rate=0"), has("above zero"));
  CHECK_THAT(refusal("a.csv,rate=5 kPa"), has("Hz is wanted"));
  CHECK_THAT(refusal("a.csv,rate=1,rate=2"), has("given twice"));
  CHECK_THAT(refusal("a.csv,time_unit=mm"), has("not a unit of time"));
  CHECK_THAT(refusal("a.csv,from=2,to=1"), has("later than"));
  CHECK_THAT(refusal("a.csv,sheet=2"), has("nothing for 'sheet'"));
}
