// Strange text, strange surroundings and absurd sizes.
#include <fmt/core.h>

#include <clocale>

#include "report/commands.hpp"
#include "report/plot/plot.hpp"

namespace sensim {
namespace {

using namespace testing;
namespace fs = std::filesystem;

const std::string sensor = source_path("diagrams/pneumatic_sensor.yaml");

// Sets a variable of the environment while it lives.
class Environment {
 public:
  Environment(const char* name, const std::string& value) : name_(name) {
    if (const char* earlier = std::getenv(name)) earlier_ = earlier;
    setenv(name, value.c_str(), 1);
  }
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;
  ~Environment() { earlier_ ? setenv(name_, earlier_->c_str(), 1) : unsetenv(name_); }

 private:
  const char* name_;
  std::optional<std::string> earlier_;
};

// Puts a shell script in the place of each program that sensim starts.
Environment stand_ins(const Scratch& scratch, const std::string& script) {
  const std::string path = answer_of({"printenv", "PATH"}, "");
  for (const char* tool : {"dot", "gnuplot", "rsvg-convert"}) {
    fs::permissions(scratch.write(tool, fmt::format("#!/bin/sh\nPATH={}tool={}\n{}\n", path, tool, script)),
                    fs::perms::owner_all);
  }
  return {"PATH", scratch.path("") + ":" + path.substr(0, path.size() - 1)};
}

// As an independent parser finds them, the elements that act or load, and the attributes that point out of the
// page.
std::string live_parts_of(const std::string& markup) {
  return answer_of({"python3", "-X", "utf8", "-c", R"(
import html.parser, sys
class Finder(html.parser.HTMLParser):
    def handle_starttag(self, tag, attributes):
        if tag in "a b script link img image iframe object embed foreignobject form base".split():
            print(tag)
        for name, value in attributes:
            if name.startswith(("on", "src")) or name.endswith("href") and value[0] != "#" or "url(" in value:
                print(name, value)
Finder().feed(sys.stdin.read()))"},
                   markup);
}

std::string repeated(int count, const std::string& format) {
  std::string text;
  for (int i = 1; i <= count; ++i) text += fmt::format(fmt::runtime(format), i, i - 1, i / 2);
  return text;
}

}  // namespace

TEST_CASE("a user's text stays text") {
  const Scratch scratch;
  const std::string text = R"(<b>&amp; "q' \n \N `x` @y {/a}_^ давление 血压)";
  const std::string yaml = "|-\n      " + text + "\n";
  const std::string diagram = scratch.write(
      "a.yaml", "title: " + yaml + "description: " + yaml +
                    "blocks:\n  node:\n    type: constant\n    value: 1\n    draw:\n     text: " + yaml +
                    "outputs: {graph: {from: node}}\nsimulation: {stop: 1}\n");
  const std::string line = "\n" + text + "\n";
  CHECK_THAT(texts_in_xml(written(scratch, {"draw", diagram, "-o", "a.svg"})), has(line));
  CHECK_THAT(texts_in_xml(answer_of({"dot", "-Tsvg"}, written(scratch, {"draw", diagram, "-o", "a.dot"}))),
             has(line));
  CHECK_THAT(written(scratch, {"report", diagram, "-o", "a.html"}),
             has("<h1>&lt;b&gt;&amp;amp; &quot;q&#39; \\n \\N `x`"));
  CHECK_THAT(texts_in_xml(plot_svg({"", {{{"\x01\xFF"}, {{text, {0, 1}, {0, 1}}}}}})),
             has(line) && has("\uFFFD\uFFFD"));
}

TEST_CASE("no text of a diagram or a recording reaches gnuplot or Graphviz, or acts in a picture or a page") {
  const Scratch scratch;
  const Environment watched = stand_ins(scratch, fmt::format(R"(echo "$@" >> {0}
if [ $tool = rsvg-convert ]; then exec $tool "$@"; fi
tee -a {0} | $tool "$@")",
                                                             scratch.path("heard")));
  const std::string text = "marker `echo marker` \"]><a href=\"marker\"><b onclick=\"marker\"></title></svg>--> \\";
  scratch.write("marker <b>.csv", "t [s],marker <b> [V]\n0,0\n1,1\n2,4\n");
  const std::string diagram = scratch.write("marker <b>.yaml", "title: &text '" + text + R"yaml('
description: *text
source: *text
parameters: {marker_k: {value: 1, description: *text}}
types:
  marker_type:
    description: *text
    source: *text
    symbol: {text: *text, over: *text}
    inputs: {marker_in: {description: *text}}
    blocks: {marker_gain: {type: gain, gain: 1, label: *text}}
    connections: [marker_in -> marker_gain]
    outputs: {marker_out: {from: marker_gain}}
    checks: [{require: t < 0.5, warn: *text}]
blocks:
  marker_file: {type: recording, file: marker <b>.csv}
  marker_block: {type: marker_type, label: *text, description: *text, draw: {text: [*text, *text]}}
connections: [marker_file -> marker_block]
outputs: {marker_y: {from: marker_k*marker_block, description: *text}}
simulation: {stop: 2}
measures: {marker_last: {type: final, of: marker_y}}
studies:
  *text : {type: sweep, description: *text, vary: {marker_k: [1, 2]}}
  marker_compare: {type: compare, against: {marker_y: marker <b>.csv}}
validation:
  *text : {source: *text, expect: [{of: marker_y, at: 1, value: 1 V, tolerance: 1 mV}]}
)yaml");
  const std::string graph = written(scratch, {"draw", diagram, "--depth", "1", "-o", "marker.dot"});
  written(scratch, {"run", diagram, "--plot", "marker.png"});
  const std::vector<std::string> pages{written(scratch, {"draw", diagram, "--depth", "1", "-o", "marker.svg"}),
                                       written(scratch, {"run", diagram, "--plot", "marker.svg"}),
                                       written(scratch, {"report", diagram, "-o", "marker.html"})};
  CHECK_THAT(contents_of(scratch.path("heard")),
             has("digraph") && has("set multiplot") && has("--zoom") && !has("marker"));
  for (const std::string& page : pages) {
    CHECK_THAT(page, has("`echo marker`"));
    CHECK(live_parts_of(page).empty());
  }
  CHECK(live_parts_of(answer_of({"dot", "-Tsvg"}, graph)).empty());
  CHECK_THAT(live_parts_of(text), has("href marker") && has("onclick"));
}

TEST_CASE("pictures are the same whatever the locale and the user's settings of gnuplot") {
  const Scratch scratch;
  const std::string diagram = scratch.write("a.yaml", R"(
title: Ciśnienie в манжете
blocks: {źródło: {type: sine, amplitude: 0.25, frequency: 1.5 Hz}, усилитель: {type: gain, gain: 0.5}}
connections: [źródło -> усилитель]
outputs: {wyjście: {from: усилитель}}
simulation: {stop: 1}
)");
  const auto pictures = [&] {
    return std::vector{written(scratch, {"draw", diagram, "-o", "a.svg"}),
                       written(scratch, {"draw", diagram, "-o", "a.dot"}),
                       written(scratch, {"run", diagram, "--plot", "a.svg"}),
                       written(scratch, {"run", diagram, "--plot", "a.png"})};
  };
  const std::vector<std::string> usual = pictures();
  CHECK_THAT(texts_in_xml(usual[0]), has("\nźródło\n") && has("\nусилитель\n"));
  CHECK_THAT(texts_in_xml(usual[2]), has("\nCiśnienie в манжете\n") && has("\nwyjście\n") && has("\n−0.05\n"));
  {
    scratch.write(".gnuplot", "set title 'mine'\nset decimalsign ','\n");
    const Environment home("HOME", scratch.path(""));
    const Environment terminal("GNUTERM", "absent");
    CHECK(written(scratch, {"run", diagram, "--plot", "a.svg"}) == usual[2]);
  }
  if (!fs::exists("/usr/share/i18n/locales/pl_PL")) {
    std::cout << "SKIPPED: the package locales is not installed\n";
    return;
  }
  answer_of({"localedef", "-i", "pl_PL", "-f", "UTF-8", scratch.path("pl_PL.UTF-8")}, "");
  const Environment locales("LOCPATH", scratch.path(""));
  const Environment polish("LC_ALL", "pl_PL.UTF-8");
  REQUIRE(std::setlocale(LC_ALL, "") != nullptr);
  CHECK(std::to_string(0.5) == "0,500000");
  const bool are_same = pictures() == usual;
  std::setlocale(LC_ALL, "C");
  CHECK(are_same);
}

TEST_CASE("a tool that is missing or fails is named, and an earlier picture is kept") {
  const Scratch scratch;
  const std::string svg = scratch.write("a.svg", "kept");
  const std::string png = scratch.write("a.png", "kept");
  const std::string html = scratch.write("a.html", "kept");
  const std::string lone = scratch.write("a.yaml", "blocks: {a: {type: constant, value: 1}}\n");
  const auto check = [&](const std::vector<std::string>& complaints) {
    const std::vector<Ran> said{program({"draw", sensor, "-o", svg}), program({"run", sensor, "--plot", svg}),
                                program({"draw", lone, "-o", png}), program({"report", sensor, "-o", html})};
    for (std::size_t i = 0; i < said.size(); ++i) {
      CHECK(said[i].status == 1);
      CHECK_THAT(said[i].errors, has(complaints[i % complaints.size()]));
    }
    for (const std::string& path : {svg, png, html}) CHECK(contents_of(path) == "kept");
  };
  {
    const Environment none("PATH", scratch.path(""));
    check({"package graphviz", "package gnuplot-nox", "package librsvg2-bin"});
  }
  for (const auto& [script, complaint] : {std::pair{"echo it is broken >&2; exit 3", "failed\n  it is broken"},
                                          {"kill -KILL $$", "was ended by signal 9"},
                                          {"echo half", "did not finish its answer"}}) {
    const Environment broken = stand_ins(scratch, script);
    check({complaint});
  }
}

TEST_CASE("a picture or a page that finds the disk full says so") {
  const Scratch scratch;
  for (const std::vector<std::string>& words : std::vector<std::vector<std::string>>{{"draw", "-o", "a.svg"},
                                                                                     {"draw", "-o", "a.dot"},
                                                                                     {"run", "--plot", "a.pdf"},
                                                                                     {"report", "-o", "a.html"}}) {
    fs::create_symlink("/dev/full", scratch.path(words[2]));
    const Ran said =
        program({words[0], source_path("examples/01_first_diagram.yaml"), words[1], scratch.path(words[2])});
    CHECK(said.status == 2);
    CHECK_THAT(said.errors, has(words[2] + ": error: cannot write: No space left"));
  }
}

TEST_CASE("a diagram that is too large to draw is refused by name") {
  const Scratch scratch;
  const auto refusal = [&](const std::string& text) {
    const Ran said = program({"draw", scratch.write("a.yaml", text), "--depth", "20", "-o", scratch.path("a.svg")});
    CHECK(said.status == 2);
    CHECK_THAT(said.errors, has("a.yaml: error: "));
    return said.errors;
  };
  CHECK_THAT(refusal("outputs: {y: {from: index*t, count: 1500}}\n"), has("at most 2000 blocks"));
  CHECK_THAT(refusal("types:\n  t0: {blocks: {a: {type: constant, value: 1}}}\n" +
                     repeated(11, "  t{0}: {{blocks: {{a: {{type: t{1}}}, b: {{type: t{1}}}}}}}\n") +
                     "blocks: {a: {type: t11}}\n"),
             has("at most 2000 blocks") && has("Open fewer levels"));
  CHECK_THAT(refusal("blocks: {a: {type: sum, signs: " + std::string(600, '+') + "}}\n"), has("at most 500 pins"));
  CHECK_THAT(refusal("blocks:\n  b0: {type: constant, value: 1}\n" +
                     repeated(1000, "  b{0}: {{type: sum, in1: b{1}, in2: b{2}}}\n")),
             has("too large to lay out"));
}

TEST_CASE("a very long text is cut short in a picture") {
  const Scratch scratch;
  const std::string words = repeated(20'000, "word{} ");
  const std::string name(20'000, 'n');
  const std::string diagram = scratch.write(
      "a.yaml",
      fmt::format(
          "title: {0}\nblocks:\n  ? {1}\n  : {{type: constant, value: 1, label: {0}, draw: {{text: [{2}]}}}}\n"
          "outputs:\n  ? {1}y\n  : {{from: {1}}}\nsimulation: {{stop: 1}}\n",
          words, name, repeated(1000, "line{},")));
  for (const std::string& svg : {written(scratch, {"draw", diagram, "-o", "a.svg"}),
                                 written(scratch, {"run", diagram, "--plot", "a.svg"})}) {
    CHECK_THAT(svg, has("…<"));
    for (const std::string size : {" width=\"", " height=\""}) {
      CHECK(std::stod(svg.substr(svg.find(size) + size.size(), 10)) < 1000);
    }
  }
  CHECK_THAT(answer_of({"dot", "-Tplain"}, written(scratch, {"draw", diagram, "-o", "a.dot"})).substr(0, 100),
             has("node "));
}

TEST_CASE("a cloud of points is thinned, and a plot that is still too large is refused") {
  Series cloud{"", {}, {}, Series::Style::points};
  for (int i = 0; i < 100'000; ++i) {
    cloud.x.push_back(i % 3);
    cloud.y.push_back(i);
  }
  CHECK(plot_svg({"", {{{}, {cloud}}}}).size() < 200'000);
  CHECK_THAT(message_of<InputError>([] {
               plot_svg({"", std::vector<Panel>(1001)}, file_location("a.svg"));
             }),
             has("a.svg: error: a plot holds at most 1000 panels"));
  const Series line{"", std::vector<double>(5000), std::vector<double>(5000)};
  CHECK_THAT(message_of<InputError>([&] {
               plot_svg({"", {{{}, std::vector(201, line)}}});
             }),
             has("1000000 points"));
}

TEST_CASE("a report sets deeply nested calls") {
  const Scratch scratch;
  const std::string diagram =
      scratch.write("a.yaml", "variables: {y: {}}\nequations: [y = " + repeated(40, "noevent(") + "t" +
                                  std::string(40, ')') + "]\nsimulation: {stop: 1}\n");
  CHECK_THAT(written(scratch, {"report", diagram, "-o", "a.html"}), has("=</mo><mi>t</mi>"));
}

}  // namespace sensim
