#include <fmt/core.h>
#include <matio.h>
#include <zip.h>

#include <array>
#include <map>

#include "recording_testing.hpp"
#include "signals/table_writer.hpp"

using namespace sensim;
using namespace sensim::testing;
using namespace std::string_literals;

namespace {

std::string words(std::initializer_list<int> samples) {
  std::string bytes;
  for (const int sample : samples) bytes += {static_cast<char>(sample & 0xFF), static_cast<char>(sample >> 8)};
  return bytes;
}

std::string edf_header(int records) {
  std::string header = fmt::format("{:8}{:80}{:80}01.01.2400.00.00{:<8}{:44}{:<8}{:<8}{:<4}", "0", "X", "X", 768,
                                   "", records, 0.5, 2);
  const auto add = [&](int width, const char* first, const char* second) {
    header += fmt::format("{:{}}{:{}}", first, width, second, width);
  };
  add(16, "ABP", "Temp");
  add(80, "", "");
  add(8, "mmHg", "degC");
  add(8, "0", "30");
  add(8, "200", "40");
  add(8, "-1000", "0");
  add(8, "1000", "100");
  add(80, "", "");
  add(8, "2", "1");
  add(32, "", "");
  return header;
}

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

TEST_CASE("each WFDB format is decoded, with its mark for a missing sample") {
  const Scratch scratch;
  // Each holds 3, -2 and the mark.
  const std::map<std::string, std::string> formats{
      {"16", words({3, -2, -32768})},          {"16+2", words({77, 3, -2, -32768})},
      {"24", "\x03\0\0\xFE\xFF\xFF\0\0\x80"s}, {"32", words({3, 0, -2, -1, 0, -32768})},
      {"61", "\0\x03\xFF\xFE\x80\0"s},         {"80", "\x83\x7E\0"s},
      {"160", words({32771, 32766, 0})},       {"212", "\x03\xF0\xFE\0\x08"s}};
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
  scratch.write("r.dat", words({1, 2, 10, 3, 4, 20, 5, 6, 30}));
  const Recording recording =
      read(scratch.write("r.hea", "r 2 2\nr.dat 16x2 1 16 0 1 21 0 fast\nr.dat 16:1 10/V 16 10 0 0 0 late\n"));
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

TEST_CASE("EDF signals are scaled, each at its own rate") {
  const Scratch scratch;
  const std::string samples = words({-1000, 0, 65, 200, 1000, 70});
  const Recording recording = read(scratch.write("r.EDF", edf_header(2) + samples));
  check_channel(recording.channels.at(0), "ABP [mmHg]", {0, 0.25, 0.5, 0.75}, {0, 100, 120, 200});
  check_channel(recording.channels.at(1), "Temp [degC]", {0, 0.5}, {36.5, 37});
  CHECK_THAT(refusal(scratch.write("short.edf", edf_header(900) + samples)), has("promises more data"));
}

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
  CHECK_THAT(refusal(scratch.write("text.mat", "1 2\n3 4\n")), has("not a MATLAB file"));
}

TEST_CASE("a table written for MATLAB reads back through matio with its units") {
  const Scratch scratch;
  TableWriter writer(scratch.path("out.mat"), {{"t", "ms"}, {"hose.x", "µm"}, {"status", ""}});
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
