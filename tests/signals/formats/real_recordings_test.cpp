// Real files against the check values that other programs gave for them, which SOURCES.md lists beside the files.
#include <algorithm>
#include <numeric>
#include <regex>
#include <sstream>

#include "signals/recording_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

constexpr std::size_t last = -1;

// How to read the files whose paths start so, and which columns the check values list, the time being 0.
struct Recipe {
  std::string start;
  std::string keys;
  std::vector<std::size_t> columns;
  double time_scale = 1;
};

const Recipe& recipe_for(const std::string& file) {
  static const std::vector<Recipe> recipes{
      {"abp/cnap/waveform", "", {0, 1}},
      {"cuff/ref20", "", {0, 1, 2}},
      {"cuff/with_abp", ",rate=250", {1, 2, 3}},
      {"cuff/obp", "", {0, 1}},
      {"multisite", "", {0, 1, 2}},
      {"ppg/oxiwear", "", {5, 6, 7}},
      {"ppg/max30102", ",rate=25", {1, 2, 3}},
      {"spectra", ",time=1", {0, 1, 2}},
      {"instruments/rigol", ",rate=1", {1, 2, 3, 4, 5}},
      {"instruments/picoscope", "", {0, 1}, 1000},
      {"instruments/labview/short", "", {1, 2}},
      {"instruments/webplotdigitizer", ",rate=1", {1, 2, 3, 4, 5, 6, 7, 8}},
      {"instruments/serial", ",rate=1", {1, 2}},
      {"instruments/edf", ":1", {1}},
      {"instruments", "", {0, 1, 2, 3, 4}},
      {"sysid/cascaded_tanks", "", {1, 2, 3, 4}},
      {"sysid/emps/DATA_EMPS_PULSES", "", {0, 4, 3, 2}},
      {"sysid/emps", "", {0, 3, 2, 1}},
      {"nist", ",rate=1", {1, 2}},
  };
  const auto found =
      std::ranges::find_if(recipes, [&](const Recipe& each) { return file.starts_with(each.start); });
  REQUIRE(found != recipes.end());
  return *found;
}

Numbers numbers_in(const std::string& list) {
  Numbers numbers;
  std::istringstream items(list);
  for (std::string item; std::getline(items, item, ',');) numbers.push_back(std::stod(item));
  return numbers;
}

void check_value(double found, double expected) {
  CHECK((std::isnan(expected) ? std::isnan(found) : found == Approx(expected).epsilon(1e-9).margin(1e-18)));
}

void check_rows(const std::string& file, const std::string& entry, std::size_t rows) {
  const Recipe& recipe = recipe_for(file);
  const Recording recording = read(*recording_path(file) + recipe.keys);
  REQUIRE(recording.channels.at(0).values.size() == rows);
  static const std::regex listed(R"((?:row (\d+)|last) \[([^\]]*)\])");
  for (std::sregex_iterator match(entry.begin(), entry.end(), listed); match != std::sregex_iterator(); ++match) {
    INFO(match->str());
    const std::size_t row = (*match)[1].matched ? std::stoul((*match)[1]) : rows - 1;
    const Numbers expected = numbers_in((*match)[2]);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const std::size_t column = recipe.columns.at(i);
      check_value(column == 0 ? recording.channels[0].times[row] * recipe.time_scale
                              : recording.channels.at(column - 1).values[row],
                  expected[i]);
    }
  }
}

void check_record(const std::string& record, const std::smatch& listed) {
  const Recording recording = read(*recording_path(record + ".hea:" + listed.str(3)));
  const Waveform& signal = recording.channels.at(0);
  const Numbers& values = signal.values;
  REQUIRE(values.size() == std::stoul(listed[2]));
  check_value(signal.times[1], 1 / std::stod(listed[1]));
  const Numbers found{values[0],
                      values[1],
                      values[1000],
                      values[1999],
                      values.back(),
                      std::ranges::min(values),
                      std::reduce(values.begin(), values.end()) / values.size(),
                      std::ranges::max(values)};
  const Numbers expected = numbers_in(listed.str(4) + "," + listed.str(5));
  for (std::size_t i = 0; i < found.size(); ++i) check_value(found[i], expected.at(i));
  CHECK(joined(read(*recording_path(record)).warnings).empty());
}

}  // namespace

TEST_CASE("every real recording gives its check values") {
  const std::optional<std::string> sources = recording_path("SOURCES.md");
  if (!sources) return;
  const std::regex file(R"(^- `([^`*]+)\*?`)");
  const std::regex rows(R"((\d+) rows[;,] row 0)");
  const std::regex frames(R"((\d+) Hz, (\d+) frames.*\]\. (.+) at \[.*?\] = \[(.*?)\]; min/mean/max \[(.*?)\])");
  std::ifstream list(*sources);
  int checked = 0;
  for (std::string entry; std::getline(list, entry);) {
    std::smatch name;
    std::smatch listed;
    if (!std::regex_search(entry, name, file)) continue;
    INFO(name[1]);
    if (std::regex_search(entry, listed, rows)) {
      check_rows(name[1], entry, std::stoul(listed[1]));
      ++checked;
    } else if (std::regex_search(entry, listed, frames)) {
      check_record(name[1], listed);
      ++checked;
    }
  }
  CHECK(checked >= 80);
}

TEST_CASE("real recordings have the names, units and times that their sources state") {
  if (!recording_path("")) return;
  const auto check = [](const std::string& spec, const std::string& heading, std::size_t row, double time) {
    INFO(spec);
    const Waveform channel = read(*recording_path(spec)).channels.at(0);
    CHECK(channel.name + " [" + channel.unit.text + "]" == heading);
    CHECK(channel.times.at(row == last ? channel.times.size() - 1 : row) == Approx(time).epsilon(1e-9));
  };
  check("abp/abp_10s.csv", "ABP [mmHg]", last, 10);
  check("abp/wfdb/041s.hea:III", "III [mV]", 1, 1.0 / 500);
  check("instruments/rigol/DS1054Z-A.csv:CH4", "CH4 [V]", 100, -3e-7 + 100 * 5e-10);
  check("instruments/tektronix/TBS1072B_F0000CH1.CSV", "CH1 [V]", 1, 0.004);
  check("instruments/tektronix/MSO3012_tek0000.csv:CH2", "CH2 [V]", 0, -2e-4);
  check("instruments/keysight/scope_0.csv:3", "2 [V]", 0, -1e-6);
  check("instruments/labview/short.lvm:2", "Excitation (Trigger) [N]", 1, 3.90625e-5);
  check("instruments/labview/with_comments.lvm:3", "Temperatura [°C]", last, 9.723275);
  check("instruments/labchart/labchart_example.txt:Pressure", "Pressure [cmH2O]", 0, 0.5);
  check("instruments/webplotdigitizer/multi_dataset.csv:13B", "13B []", 0, 8.532817106);
  check("instruments/edf/test_uneven_samp.edf:1", "3Hz +5/-5 V [V]", 1, 0.01);
  check("instruments/edf/test_edf_stim_channel.edf:EEG Fp1", "EEG Fp1 [uV]", 1, 1.0 / 128);
  check("sysid/cascaded_tanks/dataBenchmark.csv:yEst", "yEst []", 1, 4);
  check("spectra/haemoglobin_600_1000nm.csv:2,time=1", "HbO2_per_cm_per_M []", 200, 1000);
  check("spectra/water_600_1000nm.csv:n,time=1", "n []", 83, 1009);
  check("nist/Misra1a.dat", "y []", 0, 77.6);
  check("cuff/ref20/reference.csv:sbp,rate=1", "sbp_mmHg [mmHg]", last, 9);
  check("ppg/oxiwear/reference.csv:hr,rate=1", "hr_bpm [bpm]", last, 28);

  std::vector<std::string> warnings;
  CHECK(read_one(*recording_path("abp/cnap/beats.csv:Beat Sys"), warnings).at(41.02) == 125);
  const Numbers times = read(*recording_path("ppg/oxiwear/1612-70-72_.csv:LEDC1")).channels.at(0).times;
  CHECK(times.size() / times.back() == Approx(64).epsilon(0.01));
}
