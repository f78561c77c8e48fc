#include "signals/formats/table_writer.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cmath>

#include "signals/recording_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

const Context no_inputs;

void write_recording(const Recording& recording, const std::string& path, const Context& context = no_inputs) {
  ResultTable table("", {{"t", "s"}});
  for (const Waveform& channel : recording.channels) table.add_column({channel.name, channel.unit.text}, {});
  for_each_row(recording.channels, [&](std::span<const double> row) { table.add_row(row); });
  write_table(table, path, context);
}

std::string content(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

void write_one_row(const std::string& path) {
  TableWriter writer(path, no_inputs, {{"t", "s"}});
  writer.add_row(std::array{1.0});
  writer.finish();
}

}  // namespace

TEST_CASE("CSV has units in brackets, 15 digits and quoted texts") {
  const Scratch scratch;
  TableWriter writer(scratch.path("out.csv"), no_inputs,
                     {{"t", "s"}, {"gain", ""}, {"=p, \"in\"", "kPa"}, {"status", ""}});
  writer.add_row(std::array{0.1 + 0.2, 1.0 / 3, -1e-20}, std::array<std::string, 1>{"ok"});
  writer.add_row(std::array{-0.0, -std::nan(""), 120000.0}, std::array<std::string, 1>{"failed, at 1 s"});
  writer.finish();
  CHECK(content(scratch.path("out.csv")) ==
        "t [s],gain,\"'=p, \"\"in\"\" [kPa]\",status\n"
        "0.3,0.333333333333333,-1e-20,ok\n"
        "0,nan,120000,\"failed, at 1 s\"\n");
}

TEST_CASE("numbers of every size are written as printf writes 15 digits") {
  const Scratch scratch;
  TableWriter writer(scratch.path("out.csv"), no_inputs, {{"x", ""}});
  std::string expected = "x\n";
  for (int exponent = -7; exponent <= 17; ++exponent) {
    for (const double digits : {1.0, -1.05, 3.141592653589793, 9.999999999999993, 9.999999999999998}) {
      const double value = digits * std::pow(10.0, exponent);
      writer.add_row(std::array{value});
      std::array<char, 32> printed{};
      std::snprintf(printed.data(), printed.size(), "%.15g\n", value);
      expected += printed.data();
    }
  }
  writer.finish();
  CHECK(content(scratch.path("out.csv")) == expected);
}

TEST_CASE("a table that is not finished leaves the earlier file and nothing else") {
  const Scratch scratch;
  const std::string path = scratch.write("out.csv", "earlier");
  {
    TableWriter writer(path, no_inputs, {{"t", "s"}});
    for (int i = 0; i < 50000; ++i) writer.add_row(std::array{1.0 * i});
  }
  CHECK(content(path) == "earlier");
  CHECK(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}) == 1);
}

TEST_CASE("a table is written through a link, and keeps the permissions of the file") {
  namespace fs = std::filesystem;
  const Scratch scratch;
  const std::string path = scratch.write("out.csv", "earlier");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink(path, scratch.path("link.csv"));
  write_one_row(scratch.path("link.csv"));
  CHECK(content(path) == "t [s]\n1\n");
  CHECK(fs::status(path).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
}

TEST_CASE("a full disk, a closed pipe and a missing folder are errors") {
  CHECK_THAT(message_of<Error>([] { write_one_row("/dev/full"); }), has("No space left"));
  const Scratch scratch;
  CHECK_THAT(message_of<Error>([&] { write_one_row(scratch.path("no/out.csv")); }), has("No such file"));

  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  TableWriter writer(fmt::format("/dev/fd/{}", ends[1]), no_inputs, {{"t", "s"}});
  close(ends[0]);
  CHECK_THAT(message_of<Error>([&] { writer.finish(); }), has("Broken pipe"));
  close(ends[1]);
}

TEST_CASE("channels with their own times are written on the union of the times") {
  const Scratch scratch;
  write_recording({{{"a", *find_unit("V"), {0, 1, 1, 2}, {1, 2, 3, 4}}, {"b", {}, {0.5, 1}, {5, 6}}}},
                  scratch.path("out.csv"));
  CHECK(content(scratch.path("out.csv")) == "t [s],a [V],b\n0,1,nan\n0.5,nan,5\n1,2,6\n1,3,nan\n2,4,nan\n");
}

TEST_CASE("a recording is not written over itself") {
  const Scratch scratch;
  const std::string path = scratch.write("in.csv", "t [ms],p [kPa]\n0,1\n500,2\n");
  Context context;
  const Recording recording = read_recording(spec_of(path + ":p"), context);
  CHECK_THAT(message_of<InputError>([&] { write_recording(recording, path, context); }), has("is an input"));
  write_recording(recording, scratch.path("out.csv"));
  CHECK(content(scratch.path("out.csv")) == "t [s],p [kPa]\n0,1\n0.5,2\n");
}

TEST_CASE("a limit on the size of files is an error that leaves the earlier file and nothing else") {
  for (const char* name : {"out.csv", "out.mat"}) {
    const Scratch scratch;
    const std::string path = scratch.write(name, "earlier");
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{4, before.rlim_max};
    std::string message;
    setrlimit(RLIMIT_FSIZE, &small);
    try {
      write_one_row(path);
    } catch (const InputError& error) {
      message = error.what();
    }
    setrlimit(RLIMIT_FSIZE, &before);
    CHECK_THAT(message, has("File too large"));
    CHECK(content(path) == "earlier");
    CHECK(std::distance(std::filesystem::directory_iterator(scratch.path("")), {}) == 1);
  }
}

TEST_CASE("links, pipes and open files stay what they are") {
  namespace fs = std::filesystem;
  const Scratch scratch;
  fs::create_symlink("new.csv", scratch.path("link.csv"));
  write_one_row(scratch.path("link.csv"));
  CHECK(fs::is_symlink(scratch.path("link.csv")));
  CHECK(content(scratch.path("new.csv")) == "t [s]\n1\n");
  fs::create_symlink("loop.csv", scratch.path("loop.csv"));
  CHECK_THAT(message_of<Error>([&] { write_one_row(scratch.path("loop.csv")); }), has("symbolic links"));

  REQUIRE(mkfifo(scratch.path("pipe").c_str(), 0600) == 0);
  const int reader = open(scratch.path("pipe").c_str(), O_RDONLY | O_NONBLOCK);
  write_one_row(scratch.path("pipe"));
  std::array<char, 20> bytes{};
  CHECK(read(reader, bytes.data(), bytes.size()) == 8);
  close(reader);

  const int log = open(scratch.write("log", "before\n").c_str(), O_WRONLY | O_APPEND);
  write_one_row(fmt::format("/proc/self/fd/{}", log));
  close(log);
  CHECK(content(scratch.path("log")) == "before\nt [s]\n1\n");
}

TEST_CASE("CSV is not written under the ending of another format") {
  const Scratch scratch;
  CHECK_THAT(message_of<InputError>([&] { write_one_row(scratch.path("out.XLSX")); }), has("Write .csv or .mat"));
  CHECK(std::filesystem::is_empty(scratch.path("")));
}

TEST_CASE("no text begins a formula, wherever a spreadsheet divides the line") {
  const Scratch scratch;
  TableWriter writer(scratch.path("out.csv"), no_inputs,
                     {{"=a"}, {"+a"}, {"-a"}, {"@a"}, {"\ta"}, {"\ra"}, {"a;=b"}, {"a-b"}});
  writer.finish();
  CHECK(content(scratch.path("out.csv")) == "'=a,'+a,'-a,'@a,\"'\ta\",\"'\ra\",\"a;'=b\",a-b\n");
}

TEST_CASE("names and units read back as they were written") {
  for (const char* name :
       {"=1+1",  "=1",  "-5", "+p", "@p",  "'=p", "=p'", "'p'", "a;=b", "a,b",   "a;",        "a|b",
        "\"p\"", "5\"", "#1", "1",  "1.5", "p=5", "nan", "-",   "time", "p [3]", "ciśnienie", "Давление"}) {
    for (const char* unit : {"", "°C", "mL/s"}) {
      INFO(name << " [" << unit << "]");
      const Scratch scratch;
      const std::string path = scratch.path("out.csv");
      const Waveform channel{name, find_unit(unit).value_or(Unit{}), {0, 0.5}, {7, -2.5}};
      write_recording({{channel, channel}}, path);
      const Recording back = read(path);
      CHECK(back.channels.back().name == name);
      CHECK(back.channels.back().unit.text == unit);
      CHECK(back.channels.back().times == channel.times);
      CHECK(back.channels.back().values == channel.values);
    }
  }
}
