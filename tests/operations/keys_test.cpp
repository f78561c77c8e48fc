// What follows from the tables of keys, for every operation alike.
#include <set>

#include "diagram_testing.hpp"
#include "operations/operations.hpp"

using namespace sensim;
using namespace sensim::testing;

TEST_CASE("the name of every output is checked before the work") {
  const Scratch scratch;
  // Any work on this diagram would fail with another message, as it does not compile.
  const std::string diagram = scratch.write("d.yaml", "variables: {x: {}}\nvalidation: {a: {expect: []}}");
  const std::map<std::string, std::vector<std::string>> needed{
      {"sweep", {"--vary", "k=1,2"}},
      {"map", {"--vary", "k=1,2"}},
      {"tolerance", {"--vary", "k=normal:1"}},
      {"optimize", {"--free", "k"}},
      {"bode", {"--from", "k", "--to", "x"}},
      {"compare", {"--against", "x=absent.csv"}},
      {"fit", {"--against", "x=absent.csv", "--free", "k"}}};
  int checked = 0;
  for (const operations::Operation& operation : operations::all_operations()) {
    for (const Key& key : operation.own_keys) {
      if (key.kind != Key::Kind::output || operation.product == operations::Operation::Product::internal) continue;
      const auto refusal = [&](const std::string& file) {
        std::vector<std::string> arguments{operation.name, diagram, key.name == "path" ? "-o" : "--" + key.name,
                                           scratch.path(file)};
        if (needed.contains(operation.name)) {
          std::ranges::copy(needed.at(operation.name), std::back_inserter(arguments));
        }
        const Ran ran = program(arguments);
        CHECK(ran.status == 2);
        return ran.errors;
      };
      CAPTURE(operation.name, key.name);
      CHECK_THAT(refusal("absent/out." + (key.choices.empty() ? "csv" : key.choices[0])), has("cannot write"));
      if (key.name != "save") {
        CHECK_THAT(refusal("out.xlsx"), has("cannot be written as .xlsx") || has("cannot tell what format"));
      }
      ++checked;
    }
  }
  CHECK(checked > 20);
}

TEST_CASE("a recording block that a study reads is spared before the runs") {
  const Scratch scratch;
  const std::string trace = scratch.write("u.csv", "t,u\n0,1\n1,1\n");
  const std::string diagram = scratch.write(
      "d.yaml",
      "parameters: {k: 1}\nblocks: {u: {type: recording, file: u.csv}}\nmeasures: {m: {type: mean, of: k*u}}");
  operations::Request request{.operation = "tolerance"};
  const Keys keys = operations::find_operation("tolerance").request_keys();
  for (const auto& [name, text] :
       {std::pair<std::string, std::string>{"diagram", diagram}, {"vary", "k=normal:1%"}, {"path", trace}}) {
    request.add_text(*find_key(keys, name), argument_location(name, text));
  }
  Context context;
  std::size_t runs = 0;
  context.on_progress = [&](std::size_t done, std::size_t /*total*/) { runs = done; };
  CHECK_THAT(message_of<InputError>([&] { operations::perform(request, context); }), has("is an input"));
  CHECK(runs == 0);
}

TEST_CASE("the recording block has the keys of a recording") {
  std::set<std::string> declared{"file", "channel"};
  for (const Key& key : recording_keys()) declared.insert(key.name);
  std::set<std::string> on_block;
  for (const Member* each : built_in_library().find_type("recording")->all(Member::Kind::parameter)) {
    on_block.insert(each->name);
  }
  CHECK(on_block == declared);
}

TEST_CASE("options amend a study: its limits yield, and its alignment is added to") {
  const Scratch scratch;
  scratch.write("y.csv", "t [s],y\n0,1\n1,3\n2,5\n");
  const std::string diagram = scratch.write("d.yaml",
                                            "outputs: {y: {from: t/1 s}}\nstudies: {c: {type: compare, against: "
                                            "{y: y.csv}, align: gain, limits: {y.rms: 1e-6}}}");
  CHECK(program({"compare", diagram}).status == 1);
  CHECK(program({"compare", diagram, "--limit", "rms=1"}).status == 0);
  const Ran aligned = program({"compare", diagram, "--align", "offset", "--json"});
  CHECK(aligned.status == 0);
  CHECK(number_in(aligned.out, "value", "y.gain") == Approx(2));
}
