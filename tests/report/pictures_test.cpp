#include <cmath>

#include "diagram_testing.hpp"
#include "report/commands.hpp"
#include "report/drawing/drawing.hpp"
#include "report/page/mathml.hpp"
#include "report/plot/plot.hpp"
#include "report/text.hpp"

namespace sensim {
namespace {

using namespace testing;

const std::string sensor = source_path("diagrams/pneumatic_sensor.yaml");

const std::string nested = R"(
types:
  stage:
    inputs: {u: {}}
    outputs: {y: {from: inner_gain}}
    blocks: {inner_gain: {type: gain, gain: 7}}
    connections: [u -> inner_gain]
  pair:
    inputs: {u: {}}
    outputs: {y: {from: second}}
    blocks: {first: {type: stage}, second: {type: stage}}
    connections: [u -> first -> second]
blocks:
  source: {type: sine, amplitude: 1.25, frequency: 3 Hz}
  error: {type: sum, signs: +-}
  both: {type: pair}
  smooth: {type: transfer_function, numerator: [2, 0], denominator: [1, -3, 0.5]}
connections: [source -> error.in1, error -> both -> error.in2, both -> smooth]
outputs: {y: {from: smooth}}
simulation: {stop: 1}
)";

}  // namespace

TEST_CASE("drawings and plots come in the format that their name asks for") {
  const Scratch scratch;
  for (const auto& [name, start] : {std::pair{"a.svg", "<svg"}, {"a.pdf", "%PDF"}, {"a.PNG", "\x89PNG"}}) {
    CHECK(written(scratch, {"draw", sensor, "-o", name}).starts_with(start));
    CHECK(written(scratch, {"run", sensor, "--plot", name}).starts_with(start));
  }
  const std::string dot = written(scratch, {"draw", sensor, "-o", "a.dot"});
  CHECK_THAT(answer_of({"dot", "-Tplain"}, dot), has("edge membrane nozzle"));
  CHECK_THAT(answer_of({"neato", "-n2", "-Tplain"}, dot), has("edge hose balance"));
}

TEST_CASE("a command that is refused leaves earlier files and its input alone") {
  const Scratch scratch;
  const std::string earlier = scratch.write("earlier.svg", "kept");
  const std::string diagram = scratch.write("diagram.svg", nested);
  CHECK(program({"draw", diagram, "--block", "absent", "-o", earlier}).status == 2);
  CHECK(program({"draw", diagram, "--set", "absent=1", "-o", earlier}).status == 2);
  CHECK(program({"run", diagram, "--stop", "-1", "--plot", earlier}).status == 2);
  CHECK_THAT(program({"run", diagram, "--plot", diagram}).errors, has("is an input"));
  CHECK_THAT(program({"draw", diagram, "-o", diagram}).errors, has("is an input"));
  CHECK_THAT(program({"run", diagram, "--plot", scratch.path("a.jpg")}).errors,
             has("End it in .svg, .pdf or .png."));
  CHECK(contents_of(earlier) == "kept");
  CHECK(contents_of(diagram) == nested);
}

TEST_CASE("the options of a drawing open subsystems, hide values, mark loops and drop colour") {
  const Scratch scratch;
  const std::string diagram = scratch.write("a.yaml", nested);
  const auto drawn = [&](std::vector<std::string> options) {
    options.insert(options.begin(), {"draw", diagram});
    options.insert(options.end(), {"-o", "a.svg"});
    return written(scratch, options);
  };
  CHECK_THAT(drawn({}), has(">2 s<") && has(">s² − 3 s + 0.5<") && has("amplitude = 1.25") && !has(">first<") &&
                            !has("algebraic"));
  CHECK_THAT(drawn({"--set", "source.amplitude=4"}), has("amplitude = 4"));
  CHECK_THAT(drawn({"--depth", "1"}), has(">first<") && !has("inner_gain"));
  CHECK_THAT(drawn({"--depth", "2"}), has("inner_gain"));
  CHECK_THAT(drawn({"--block", "both.first"}), has("inner_gain") && !has("smooth"));
  CHECK_THAT(drawn({"--no-values"}), !has("1.25") && has("denominator(s)"));
  CHECK_THAT(drawn({"--loops"}), has("algebraic loop 1") && has("#9b1f8e"));
  CHECK_THAT(drawn({"--loops", "--monochrome"}), has("algebraic loop 1") && !has("#9b1f8e"));

  std::vector<std::string> in_loop;
  for (const drawing::Part& part :
       draw(diagram_in(diagram), {shared_context}, {.marks_loops = true}).schematic.parts) {
    if (!part.loops.empty()) in_loop.push_back(part.name);
  }
  CHECK(in_loop == std::vector<std::string>{"error", "both"});
}

TEST_CASE("a diagram that does not compile is drawn with each fault on its block") {
  const Scratch scratch;
  const Drawing drawing = draw(diagram_in(scratch.write("a.yaml", R"(
blocks:
  fine: {type: constant, value: 3}
  misspelt: {type: gian}
  half_wired: {type: sum}
  odd: {type: integrator, draw: sprnig}
connections: [fine -> misspelt -> half_wired.in1, absent -> odd]
)")),
                               {shared_context}, {});
  std::map<std::string, std::string> faults;
  for (const drawing::Part& part : drawing.schematic.parts) {
    for (const int fault : part.faults) faults[part.name] += drawing.faults[fault - 1].message;
  }
  CHECK(faults == std::map<std::string, std::string>{{"misspelt", "unknown block type 'gian'"},
                                                     {"half_wired", "the input 'half_wired.in2' is not wired"},
                                                     {"odd", "unknown symbol 'sprnig'"},
                                                     {"absent", "the diagram has no block 'absent'"}});
  CHECK_THAT(drawing.svg(), has("Fault 1, line 4: unknown block type"));
}

TEST_CASE("a symbol's text takes values, and a value names the parameter that it came from") {
  const Scratch scratch;
  const std::string diagram = scratch.write("a.yaml", R"(
parameters: {top: 2 V}
blocks: {a: {type: sine, amplitude: top, frequency: 3 Hz, draw: {text: [$frequency, $$frequency]}}}
)");
  CHECK_THAT(written(scratch, {"draw", diagram, "-o", "a.svg"}),
             has(">3 Hz<") && has(">$frequency<") && has(">amplitude = top = 2 V<"));
}

TEST_CASE("a recording is drawn with the name of its file") {
  const Scratch scratch;
  scratch.write("run-1.csv", "t,p\n0,1\n1,2\n");
  const std::string diagram =
      scratch.write("a.yaml", "blocks: {bench: {type: recording, file: run-1.csv}}\noutputs: {p: {from: bench}}\n");
  CHECK_THAT(written(scratch, {"draw", diagram, "-o", "a.svg"}), has("file = run-1.csv") && !has("Fault"));
  CHECK_THAT(written(scratch, {"report", diagram, "-o", "a.html"}), has("run-1.csv"));
}

TEST_CASE("every block of the library has a symbol that can be drawn") {
  const Scratch scratch;
  std::string blocks = "blocks:\n";
  for (const auto& file : std::filesystem::recursive_directory_iterator(source_path("blocks"))) {
    if (file.path().extension() != ".yaml" || file.path().stem() == "prelude") continue;
    INFO(file.path());
    CHECK_THAT(contents_of(file.path()), has("\nsymbol: "));
    blocks += "  a_" + file.path().stem().string() + ": {type: " + file.path().stem().string() + "}\n";
  }
  const Drawing drawing = draw(diagram_in(scratch.write("a.yaml", blocks)), {shared_context}, {});
  for (const Diagnostic& fault : drawing.faults) CHECK_THAT(std::string(fault.where.file->name), has("a.yaml"));
}

TEST_CASE("thinning keeps peaks of one sample, gaps and the ends") {
  Series series;
  constexpr int count = 1'000'000;
  for (int i = 0; i < count; ++i) {
    series.add(i, i == 123'457 ? 9 : i == 765'431 ? -7 : i == 500'001 ? NAN : std::sin(i));
  }
  CHECK(series.x.size() < count / 5);
  series.thin(1000);
  CHECK(series.x.size() < 6000);
  CHECK(std::ranges::is_sorted(series.x));
  const auto value_at = [&](double x) { return series.y.at(std::ranges::find(series.x, x) - series.x.begin()); };
  CHECK(value_at(123'457) == 9);
  CHECK(value_at(765'431) == -7);
  CHECK(std::isnan(value_at(500'001)));
  CHECK(value_at(0) == 0);
  CHECK(series.x.back() == count - 1);
}

TEST_CASE("waveforms of one kind share a panel and a unit") {
  const std::vector<Panel> panels = panels_of({{"a", *find_unit("kPa"), {0}, {1}},
                                               {"gap", *find_unit("m"), {0}, {2e-5}},
                                               {"b", *find_unit("bar"), {0}, {2}}});
  REQUIRE(panels.size() == 2);
  CHECK(panels[0].y.label == "pressure");
  CHECK(panels[0].y.unit == "kPa");
  CHECK(panels[0].series.at(1).y.at(0) == Approx(200));
  CHECK(panels[1].y.label == "gap");
}

TEST_CASE("an axis gets a prefix, and ticks that suit its range") {
  CHECK_THAT(plot_svg({"", {{{"gap", "m"}, {{"gap", {0, 4e-3}, {2e-5, 6e-5}}}}}}),
             has("gap [µm]") && has(">40<") && has("time [ms]") && has(">3<"));
  CHECK_THAT(plot_svg({"", {{{"phase", "deg"}, {{"phase", {0, 1}, {0, -270}}}}}}), has(">−135<"));
  CHECK_THAT(plot_svg({"", {{{"level", "", true}, {{"level", {0, 1}, {101, 104}}}}}}), has(">103<"));
  const auto with_limit = [](double limit) {
    return plot_svg(
        {"", {{{"y"}, {{"y", {0, 1}, {21, 23}}, {"at most", {0, 1}, {limit, limit}, Series::Style::limit}}}}});
  };
  CHECK_THAT(with_limit(25), has(">at most<") && has(">25<"));
  CHECK_THAT(with_limit(50), has(">at most, off the scale<") && has(">22<"));
}

TEST_CASE("one vanishing value does not make the axis of a sweep logarithmic") {
  const Scratch scratch;
  const std::string diagram = scratch.write("a.yaml",
                                            "parameters: {k: 1}\noutputs: {y: {from: k*t}}\nsimulation: {stop: 1}\n"
                                            "measures: {last: {type: final, of: y}}\n");
  const auto plotted = [&](const std::string& values) {
    return written(scratch, {"sweep", diagram, "--vary", "k=" + values, "--json", "--plot", "a.svg"});
  };
  CHECK_THAT(plotted("1e-4,20,30,37"), !has(">0.01<"));
  CHECK_THAT(plotted("1e-4,0.02,1,37"), has(">0.01<"));
}

TEST_CASE("units are typeset, and stay on the line of their numbers") {
  CHECK(typeset("50 mV/uL*2 + us") == "50 mV/µL·2 + us");
  CHECK(typeset("ki = 20 1/V/s, l = 3 um^2") == "ki = 20 V⁻¹·s⁻¹, l = 3 µm²");
  CHECK(typeset("2 1/s+k") == "2 1/s+k");
  CHECK(with_bracketed_unit("um", "kPa/um") == "um [kPa/µm]");
  CHECK(wrapped("[60 mm, 40 mm, 80 mm]", 10, text_width("[60 mm, 40 m", 10), 2) ==
        std::vector<std::string>{"[60 mm,", "40 mm,…"});
}

TEST_CASE("a plot survives data that is empty, flat, missing or huge") {
  for (const std::vector<double>& values :
       std::vector<std::vector<double>>{{}, {0, 0}, {5}, {NAN, NAN}, {1e199, -1e299}, {INFINITY, 1e-320}}) {
    for (const bool logarithmic : {false, true}) {
      std::vector<double> times{0, 1};
      times.resize(values.size());
      CHECK_THAT(plot_svg({"", {{{"level", "V", logarithmic}, {{"level", times, values}}}}}),
                 has("level [V]") && has("time [s]"));
    }
  }
}

TEST_CASE("a sweep is plotted as a family of curves with its limit") {
  const Scratch scratch;
  CHECK_THAT(written(scratch, {"sweep", sensor, "--vary", "l=5mm,10mm,20mm", "--vary", "pz=40kPa,50kPa", "--json",
                               "--plot", "a.svg"}),
             has("l [mm]") && has("criterion [kPa]") && has("pz = 50 kPa") && has("at most 0.1 kPa"));
}

TEST_CASE("MathML has brackets just where the meaning needs them") {
  const auto set = [](const std::string& text) {
    const std::string markup = page::math(parse_expression(yaml_scalar(argument_location("", text))), {}).markup();
    std::string flat = texts_in_xml(markup);
    std::erase(flat, '\n');
    return flat;
  };
  CHECK(set("a - (b - c) + (d*e)") == "a−(b−c)+d·e");
  CHECK(set("(a + b)*-c") == "(a+b)·(−c)");
  CHECK(set("(-2)^x + (a*b)^2") == "(−2)x+(a·b)2");
  CHECK(set("(a + b)/(c + d)") == "a+bc+d");
  CHECK(set("a/(b + c)/d") == "a(b+c)·d");
  CHECK(set("der(der(x))") == "d2xdt2");
  CHECK(set("not (a < b or c)") == "¬(a<b∨c)");
}

TEST_CASE("the report holds the model, its results and its origin, and needs no other file") {
  const Scratch scratch;
  const std::string diagram = scratch.write("a.yaml", R"yaml(
parameters: {tau: {value: 1 s, description: the lag}}
types:
  decay:
    source: a textbook
    parameters: {time_constant: {unit: s}}
    outputs: {y: {initial: 1}}
    equations: [der(y) = -y/time_constant]
    checks: [{require: y > 0.5, warn: past the half}]
blocks: {store: {type: decay, time_constant: tau}}
outputs: {y: {from: store}}
simulation: {stop: 2}
measures: {ratio: {type: amplitude_ratio, of: y, against: y, fundamental: 1 Hz, min: 0.5}}
studies: {lags: {type: sweep, vary: {tau: [1 s, 2 s, 3 s]}}}
validation: {closed_form: {source: exp(-1), expect: [{of: y, at: 1, value: 0.367879, tolerance: 1e-4}]}}
)yaml");
  const std::string page = written(scratch, {"report", diagram, "--rtol", "1e-8", "-o", "a.html"});
  for (const char* part :
       {"the lag", ">store<", "<mfrac>", "Source: a textbook", "1e−08", "time [s]", "past the half", ">ratio<",
        "3 of 3 runs pass", "1 passed, 0 failed", "Made by sensim 1.", "--rtol 1e-8"}) {
    CHECK_THAT(page, has(part));
  }
  CHECK_THAT(page, !has("<script") && !has("<link") && !has(" src=") && !has("href=\"http") && !has("url(http"));
  CHECK_THAT(written(scratch, {"report", diagram, "--no-studies", "-o", "a.html"}), !has("runs pass"));
}

TEST_CASE("the report says what each derived parameter comes to") {
  const Scratch scratch;
  const std::string diagram = scratch.write("a.yaml", R"yaml(
parameters: {d: 2 mm, n: 3, f: 2 Hz, hot: 37 degC, cold: 20 degC,
             area: pi*d^2/4, length: n*d, w: 2*pi*f, rise: hot - cold, twice: 2*n}
types:
  rod:
    parameters: {size: {unit: m}, half: size/2}
    outputs: {y: {from: half}}
blocks: {first: {type: rod, size: length}, second: {type: rod, size: d + 1 cm}}
outputs: {y: {from: first}}
simulation: {stop: 1}
)yaml");
  const std::string page = written(scratch, {"report", diagram, "-o", "a.html"});
  for (const char* value : {"3.14159 mm²", "6 mm", "12.5664 s⁻¹", "17 K", "6", "3 mm", "12 mm"}) {
    CHECK_THAT(page, has(">= " + std::string(value) + "<"));
  }
  CHECK_THAT(written(scratch, {"report", diagram, "--set", "n=5", "-o", "a.html"}),
             has(">= 10 mm<") && has(">= 5 mm<"));
}

TEST_CASE("comparisons and fits are reported, though nothing else drives the diagram") {
  const Scratch scratch;
  scratch.write("bench.csv", "t,u,y\n0,0,0.01\n1,1,2.99\n2,2,5.99\n3,3,9.01\n");
  const std::string diagram = scratch.write("a.yaml", R"(
parameters: {k: 2}
inputs: {u: {}}
outputs: {y: {from: k*u}}
studies:
  before: {type: compare, inputs: {u: "bench.csv:u"}, against: {y: "bench.csv:y"}}
  slope: {type: fit, inputs: {u: "bench.csv:u"}, against: {y: "bench.csv:y"}, free: [k]}
)");
  CHECK_THAT(written(scratch, {"report", diagram, "-o", "a.html"}),
             has("(compare)") && has("y.rms") && has("Fitted to 4 samples") && has("95 % interval") &&
                 has("not run by itself"));
}

TEST_CASE("a run that fails is still reported, with its reason") {
  const Scratch scratch;
  const std::string diagram =
      scratch.write("a.yaml", "variables: {x: {initial: 1}}\nequations: [der(x) = x^2]\nsimulation: {stop: 2}\n");
  CHECK(program({"report", diagram, "-o", scratch.path("a.html")}).status == 1);
  CHECK_THAT(contents_of(scratch.path("a.html")), has("This did not finish.") && has("time [s]"));
}

}  // namespace sensim
