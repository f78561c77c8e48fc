// No command costs the user an input or an earlier output.
#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

const std::string lag = R"(import: part.yaml
parameters: {tau: {value: 1 s, min: 0.1 s, max: 2 s}}
inputs: {u: {default: 1}}
outputs: {y: {}}
equations: [tau*der(y) = u - y]
simulation: {stop: 3 s}
measures: {end: {type: final, of: y}}
validation: {driven: {inputs: {u: 'trace.csv:u'}, expect: [{of: end, min: 0}]}}
studies: {driven: {type: sweep, inputs: {u: 'trace.csv:u'}, vary: {tau: [1 s, 2 s]}}})";

// It blows up at t = 1/x.initial.
const std::string blowing = "variables: {x: {initial: 1}}\nequations: [der(x) = x^2]\nsimulation: {stop: 2}";

}  // namespace

TEST_CASE("no command replaces a file that it reads, under any name") {
  const Scratch folder;
  const std::string diagram = folder.write("lag.yaml", lag);
  const std::string part = folder.write("part.yaml", "title: part");
  const std::string trace = folder.write("trace.csv", "t,u,y\n0,1,0\n1,1,0.63\n2,1,0.86\n3,1,0.95\n");
  const std::string saved = folder.write("saved.yaml", "set: {tau: 1 s}");
  const std::string record = folder.write("r.hea", "r 1 1 4\nr.dat 16 1/V\n");
  const std::string samples = folder.write("r.dat", std::string("\1\0\2\0\3\0\4\0", 8));
  const std::string against = "y=" + trace + ":y";
  const std::vector<std::pair<std::string, std::vector<std::string>>> commands{
      {diagram, {"run", diagram, "-o"}},
      {part, {"steady", diagram, "-o"}},
      {trace, {"run", diagram, "--input", "u=" + trace + ":u", "-o"}},
      {samples, {"run", diagram, "--input", "u=" + record, "-o"}},
      {samples, {"measure", "mean", "of=" + record, "-o"}},
      {samples, {"read", record, "-o"}},
      {trace, {"validate", diagram, "-o"}},
      {trace, {"sweep", diagram, "-o"}},
      {trace, {"compare", diagram, "--against", against, "-o"}},
      {trace, {"fit", diagram, "--against", against, "--free", "tau", "-o"}},
      {saved, {"fit", diagram, "--against", against, "--free", "tau", "--load", saved, "--save"}},
      {diagram, {"optimize", diagram, "--free", "tau", "--maximize", "end", "--save"}}};
  for (const auto& [input, start] : commands) {
    const std::string before = contents_of(input);
    std::filesystem::create_symlink(input, folder.path("link.csv"));
    std::filesystem::create_hard_link(input, folder.path("twin.csv"));
    for (const std::string& name : {input, folder.path("link.csv"), folder.path("./twin.csv")}) {
      std::vector<std::string> arguments = start;
      arguments.push_back(name);
      const Ran ran = program(arguments);
      CAPTURE(arguments, ran.errors);
      CHECK(ran.status == 2);
      CHECK_THAT(ran.errors, has("is an input"));
      CHECK(contents_of(input) == before);
    }
    std::filesystem::remove(folder.path("link.csv"));
    std::filesystem::remove(folder.path("twin.csv"));
  }
  const Ran twice = program({"fit", diagram, "--against", against, "--free", "tau", "-o", folder.path("a"),
                             "--save", folder.path("./a")});
  CHECK(twice.status == 2);
  CHECK_THAT(twice.errors, has("names this file too"));
}

TEST_CASE("a failed run leaves an earlier output as it was, and puts what it has beside it") {
  const Scratch folder;
  const std::string diagram = folder.write("blowing.yaml", blowing);
  const auto [command, extension] =
      GENERATE(table<std::string, std::string>({{"run", ".csv"}, {"run", ".mat"}, {"report", ".html"}}));
  const std::string earlier = folder.write("out" + extension, "earlier");
  const Ran ran = program({command, diagram, "-o", earlier});
  CHECK(ran.status == 1);
  CHECK(contents_of(earlier) == "earlier");
  CHECK_THAT(ran.errors, has("out.partial" + extension));
  CHECK(contents_of(folder.path("out.partial" + extension)).size() > 1000);
}

TEST_CASE("with no earlier output, the rows before a failure go where they were asked for") {
  const Scratch folder;
  const std::string empty = folder.write("out.csv", "");
  CHECK(program({"run", folder.write("blowing.yaml", blowing), "--at", "0.5,1.5", "-o", empty}).status == 1);
  const auto rows = numbers_of(contents_of(empty));
  REQUIRE(rows.size() == 1);
  CHECK(rows[0][1] == Approx(2).epsilon(1e-4));
}
