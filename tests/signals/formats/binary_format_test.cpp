#include <fmt/core.h>
#include <matio.h>
#include <sys/stat.h>
#include <zip.h>

#include <array>
#include <map>

#include "signals/formats/table_writer.hpp"
#include "signals/recording_testing.hpp"

using namespace sensim;
using namespace sensim::testing;
using namespace std::string_literals;

namespace {

struct Matrix {
  const char* name;
  std::size_t height;
  Numbers values;
};

std::string write_mat(const std::string& path, mat_ft version, std::vector<Matrix> matrices) {
  mat_t* file = Mat_CreateVer(path.c_str(), nullptr, version);
  REQUIRE(file != nullptr);
  for (Matrix& matrix : matrices) {
    std::array<std::size_t, 2> size{matrix.height, matrix.values.size() / matrix.height};
    matvar_t* variable =
        Mat_VarCreate(matrix.name, MAT_C_DOUBLE, MAT_T_DOUBLE, 2, size.data(), matrix.values.data(), 0);
    Mat_VarWrite(file, variable, version == MAT_FT_MAT5 ? MAT_COMPRESSION_ZLIB : MAT_COMPRESSION_NONE);
    Mat_VarFree(variable);
  }
  Mat_Close(file);
  return path;
}

// The parts of a level 5 file, which matio would not write with wrong sizes.
std::string pair(std::uint32_t first, std::uint32_t second) {
  const std::array both{first, second};
  return {reinterpret_cast<const char*>(both.data()), sizeof both};
}

std::string element(matio_types type, std::string bytes) {
  const std::string tag = pair(type, bytes.size());
  bytes.resize((bytes.size() + 7) / 8 * 8);
  return tag + bytes;
}

std::string array_of(matio_classes kind, const std::string& name, std::uint32_t rows, const std::string& content) {
  return element(MAT_T_MATRIX, element(MAT_T_UINT32, pair(kind, 0)) + element(MAT_T_INT32, pair(rows, 1)) +
                                   element(MAT_T_INT8, name) + content);
}

// As one stored block of zlib, without its checksum.
std::string compressed(const std::string& bytes) {
  const int size = static_cast<int>(bytes.size());
  const std::string stream = "\x78\x01\x01" + words({size, ~size}) + bytes;
  return pair(MAT_T_COMPRESSED, stream.size()) + stream;
}

// Cells may use the texts `Time`, `p [kPa]` and `SpO2`, and the styles plain, date with time, and percent.
std::string write_workbook(const std::string& path, const std::vector<std::string>& sheets) {
  std::map<std::string, std::string> parts{
      {"xl/sharedStrings.xml",
       "<sst><si><t>Time</t></si><si><r><t>p </t></r><r><t>[kPa]</t></r></si><si><t>SpO2</t></si></sst>"},
      {"xl/styles.xml",
       R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd hh:mm:ss.0"/></numFmts>
         <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
         <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/></cellXfs></styleSheet>)"}};
  std::string listed;
  std::string links;
  for (std::size_t i = 1; i <= sheets.size(); ++i) {
    listed += fmt::format(R"(<sheet name="Run {0}" sheetId="{0}" r:id="link{0}"/>)", i);
    links += fmt::format(R"(<Relationship Id="link{0}" Target="worksheets/{0}.xml"/>)", i);
    parts[fmt::format("xl/worksheets/{}.xml", i)] =
        "<worksheet><sheetData>" + sheets[i - 1] + "</sheetData></worksheet>";
  }
  parts["xl/workbook.xml"] = "<workbook><sheets>" + listed + "</sheets></workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, xml] : parts) {
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
  }
  REQUIRE(zip_close(archive) == 0);
  return path;
}

}  // namespace

TEST_CASE("MATLAB vectors and matrices are columns, in every version") {
  const Scratch scratch;
  for (const mat_ft version : {MAT_FT_MAT4, MAT_FT_MAT5, MAT_FT_MAT73}) {
    const std::string timed =
        write_mat(scratch.path("timed.mat"), version, {{"p", 3, {4, 5, 6}}, {"t", 1, {0, 1, 3}}});
    check_channel(read(timed).channels.at(0), "p []", {0, 1, 3}, {4, 5, 6});
    const std::string wide =
        write_mat(scratch.path("wide.mat"), version, {{"data", 2, {9, 1, 8, 2, 7, 3}}, {"fs", 1, {4}}});
    check_channel(read(wide + ":2").channels.at(0), "data_2 []", {0, 0.25, 0.5}, {1, 2, 3});
  }
}

TEST_CASE("a MATLAB file that is uneven or cut short is not read silently") {
  const Scratch scratch;
  const std::string path = write_mat(scratch.path("r.mat"), MAT_FT_MAT5, {{"a", 3, {4, 3, 6}}, {"b", 2, {1, 0}}});
  CHECK_THAT(joined(read(path + ",rate=1").warnings), has("not having 3 samples: 'b'"));
  check_channel(read(path + ":b,rate=1").channels.at(0), "b []", {0, 1}, {1, 0});
  std::filesystem::resize_file(path, std::filesystem::file_size(path) - 9);
  CHECK_THAT(refusal(path + ",rate=1"), has("ends in the middle"));
  std::filesystem::resize_file(write_mat(path, MAT_FT_MAT73, {{"a", 3, {4, 3, 6}}}), 1000);
  CHECK_THAT(refusal(path + ",rate=1"), has("cut short"));
  CHECK_THAT(refusal(scratch.write("text.mat", "1 2\n3 4\n")), has("not a MATLAB file"));
}

TEST_CASE("a MATLAB array that has fewer values than it states is refused") {
  const Scratch scratch;
  const auto with = [&](const std::string& variables) {
    return scratch.write("r.mat", fmt::format("{:124}", "MATLAB 5.0") + "\0\1IM"s + variables) + ",rate=1";
  };
  const std::string three = element(MAT_T_UINT8, "\1\2\3");
  const std::string sound = array_of(MAT_C_DOUBLE, "q", 3, three);
  check_channel(read(with(sound)).channels.at(0), "q []", {0, 1, 2}, {1, 2, 3});

  const std::string thirty = array_of(MAT_C_DOUBLE, "p", 30, three);
  const std::string fields = pair((4U << 16U) + MAT_T_INT32, 2) + element(MAT_T_INT8, "a\0"s);
  const std::string whole = array_of(MAT_C_DOUBLE, "p", 30, element(MAT_T_UINT8, std::string(30, '\1')));
  for (const std::string& faulty :
       {thirty, compressed(thirty), compressed(whole.substr(0, whole.size() - 8)),
        array_of(MAT_C_STRUCT, "p", 1, fields + thirty), array_of(MAT_C_STRUCT, "p", 30, fields + sound),
        array_of(MAT_C_CELL, "p", 30, "")}) {
    CHECK_THAT(refusal(with(faulty + sound)), has("r.mat: error: 'p' promises 30 values"));
  }
  CHECK_THAT(refusal(with(array_of(MAT_C_CELL, "c", 200'000'000, ""))), has("limit of 1000000"));
  std::string nested = sound;
  for (int i = 0; i < 100; ++i) nested = array_of(MAT_C_CELL, "c", 1, nested);
  CHECK_THAT(refusal(with(nested)), has("deeper than the limit"));
}

TEST_CASE("a table written for MATLAB reads back through matio with its units") {
  const Scratch scratch;
  const Context context;
  TableWriter writer(scratch.path("out.mat"), context, {{"t", "ms"}, {"hose.x", "µm"}, {"status", ""}});
  writer.add_row(std::array{0.0, 1.5}, std::array{"ok"s});
  writer.add_row(std::array{500.0, 2.5}, std::array{"failed"s});
  writer.finish();
  const Recording recording = read(scratch.path("out.mat"));
  check_channel(recording.channels.at(0), "hose_x [µm]", {0, 0.5}, {1.5, 2.5});
  CHECK_THAT(joined(recording.decisions), has("'status'"));
}

TEST_CASE("a worksheet is read as it is displayed, wherever its table stands") {
  const Scratch scratch;
  const std::string notes = R"(<row><c t="inlineStr"><is><t>Notes</t></is></c></row>)";
  const std::string table = R"(
    <row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" t="s"><v>1</v></c><c r="D3" t="s"><v>2</v></c></row>
    <row r="4"><c r="B4" s="1"><v>45000.75</v></c><c r="C4"><v>1.125</v></c><c r="D4" s="2"><v>0.97</v></c></row>
    <row r="5"><c r="B5" s="1"><v>45001</v></c><c r="D5" s="2"><v>0.95</v></c></row>
    <row r="6"><c r="B6" s="1"><v>45001.000005787</v></c><c r="C6"><f>2*C4</f><v>2.25</v></c></row>)";
  const Recording recording = read(write_workbook(scratch.path("a.xlsx"), {notes, table}));
  check_channel(recording.channels.at(0), "p [kPa]", {0, 21600, 21600.5}, {1.125, NAN, 2.25});
  check_channel(recording.channels.at(1), "SpO2 [%]", {0, 21600, 21600.5}, {97, 95, NAN});
  CHECK(joined(recording.warnings).empty());

  const std::string other = "<row><c><v>0.5</v></c><c><v>7</v></c></row><row><c><v>1</v></c><c><v>8</v></c></row>";
  const std::string path = write_workbook(scratch.path("b.xlsx"), {table, other});
  CHECK_THAT(joined(read(path).warnings), has("numbers in 'Run 2' too; sheet="));
  check_numbers(read(path + ",sheet=Run 2").channels.at(0).values, {7, 8});
  CHECK_THAT(refusal(path + ",sheet=3"), has("no sheet '3'"));
  CHECK_THAT(refusal(scratch.write("c.xlsx", "t,p\n")), has("no .xlsx workbook"));
}

TEST_CASE("a workbook that swells, or states more than it has, is not read silently") {
  const Scratch scratch;
  int count = 0;
  const auto with = [&](const std::string& sheet) {
    return write_workbook(scratch.path(fmt::format("{}.xlsx", ++count)), {sheet});
  };
  const auto repeated = [](const std::string& text, int times) {
    std::string all;
    for (int i = 0; i < times; ++i) all += text;
    return all;
  };
  const std::string rows = "<row><c><v>0.5</v></c><c><v>7</v></c></row><row><c><v>1</v></c><c><v>8</v></c></row>";
  CHECK_THAT(joined(read(with(R"(<dimension ref="A1:B900"/>)" + rows)).warnings),
             has("states 900 rows, but ends with row 2"));
  CHECK_THAT(refusal(with(repeated(R"(<row><c r="XFD1"><v>1</v></c></row>)", 5000))), has("more than 64 MiB"));
  CHECK_THAT(refusal(with(repeated("<a>", 200000))), has("limit of 100 levels"));
  CHECK_THAT(refusal(with(std::string(5'000'000, ' ') + rows)), has("4 MiB between two tags"));
}

TEST_CASE("what must be read out of order is not waited for in a pipe") {
  const Scratch scratch;
  for (const char* name : {"a.mat", "a.edf", "a.xlsx", "a.hea", "b.dat"}) {
    REQUIRE(mkfifo(scratch.path(name).c_str(), 0600) == 0);
    scratch.write("b.hea", "b 1\nb.dat 16\n");
    CHECK_THAT(refusal(scratch.path(name)), has(name + "' is a pipe or a device"s));
  }
}
