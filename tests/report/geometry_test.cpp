// What is checked here is the picture: wires are traced by where they lie, and compared with the diagram's text.
#include <fmt/core.h>

#include <map>
#include <numeric>
#include <random>

#include "core/compiler/flatten/elaborator.hpp"
#include "diagram_testing.hpp"
#include "report/drawing/drawing.hpp"

namespace sensim {
namespace {

using namespace drawing;
using Complaints = std::vector<std::string>;

bool overlap(const Box& a, const Box& b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}
bool touch(const Box& a, const Box& b) { return overlap(a.grown(0.1), b); }

struct Segment {
  Point from;
  Point to;
  std::size_t net;

  Box box() const {
    return {std::min(from.x, to.x), std::min(from.y, to.y), std::max(from.x, to.x), std::max(from.y, to.y)};
  }
  bool ends_on(const Segment& other) const {
    return touch(Box::at(from), other.box()) || touch(Box::at(to), other.box());
  }
};

// Segments are joined where one ends on another. Those that only cross are not.
class Tracing {
 public:
  explicit Tracing(const Schematic& sheet) {
    for (std::size_t net = 0; net < sheet.nets.size(); ++net) {
      for (const std::vector<Point>& wire : sheet.nets[net].wires) {
        for (std::size_t i = 1; i < wire.size(); ++i) segments.push_back({wire[i - 1], wire[i], net});
      }
    }
    groups_.resize(segments.size());
    std::iota(groups_.begin(), groups_.end(), 0);
    for (std::size_t i = 0; i < segments.size(); ++i) {
      for (std::size_t j = 0; j < segments.size(); ++j) {
        if (groups_[i] != groups_[j] && segments[i].ends_on(segments[j])) {
          std::ranges::replace(groups_, int{groups_[i]}, int{groups_[j]});
        }
      }
    }
  }

  /// -1 where no wire is.
  int wire_at(Point at) const {
    for (std::size_t i = 0; i < segments.size(); ++i) {
      if (touch(Box::at(at), segments[i].box())) return groups_[i];
    }
    return -1;
  }

  std::vector<Segment> segments;

 private:
  std::vector<int> groups_;
};

struct Ink {
  Box box;
  const Part* part;
  std::string what;
  bool is_body;
};

void check_clearance(const Schematic& sheet, const Tracing& tracing, Complaints& found) {
  std::vector<Ink> inks;
  for (const Part& part : sheet.parts) {
    if (part.kind == Part::Kind::block) {
      inks.push_back({part.glyph.body.moved(part.at), &part, "block " + part.name, true});
    }
    for (const Label& label : part.glyph.labels) {
      inks.push_back({label.box().moved(part.at), &part, "label " + label.text, false});
    }
  }
  for (const Ink& ink : inks) {
    for (const Ink* other = inks.data(); other != &ink; ++other) {
      const bool is_inscribed = other->part == ink.part && other->is_body;
      if (!is_inscribed && overlap(ink.box, other->box)) found.push_back(ink.what + " overlaps " + other->what);
    }
    for (const Segment& segment : tracing.segments) {
      if (overlap(ink.box, segment.box())) found.push_back("a wire runs through " + ink.what);
    }
    const bool is_within = sheet.extent.left <= ink.box.left && ink.box.right <= sheet.extent.right &&
                           sheet.extent.top <= ink.box.top && ink.box.bottom <= sheet.extent.bottom;
    if (!is_within) found.push_back(ink.what + " is off the sheet");
  }
}

void check_wires(const Schematic& sheet, const Tracing& tracing, Complaints& found) {
  for (const Segment& a : tracing.segments) {
    if (a.from.x != a.to.x && a.from.y != a.to.y) found.emplace_back("a wire is slanted");
    for (const Segment& b : tracing.segments) {
      if (a.net != b.net && a.ends_on(b)) found.emplace_back("wires of two nets touch or overlap");
    }
  }
  for (const Net& net : sheet.nets) {
    const int wire = tracing.wire_at(sheet.pin(net.ends[0]).at);
    for (const End end : net.ends) {
      if (wire < 0 || tracing.wire_at(sheet.pin(end).at) != wire) {
        found.push_back("no wire reaches " + sheet.parts[end.part].name);
      }
    }
    // A tree with n ends branches n - 2 times, and a dot may stand for two branchings.
    if (2 * net.dots.size() + 2 < net.ends.size() || net.dots.size() + 2 > net.ends.size()) {
      found.emplace_back("the dots are wrong");
    }
  }
}

// Asks the compiler which terminals each connection names.
class Connections {
 public:
  Connections(Elaborator& elaborator, InstanceId level, const Schematic& sheet, const Tracing& tracing)
      : e_(elaborator), level_(level), sheet_(sheet), tracing_(tracing) {}

  void check(Complaints& found) {
    for (const Repeated<WireSyntax>& wire : e_.definition(level_).connections) {
      e_.for_each(wire.ranges, {level_}, [&](const Scope& scope) {
        for (std::size_t i = 0; i < wire.item.links.size(); ++i) {
          const bool physical = wire.item.links[i].physical;
          const auto from = reached(wire.item.ends[i], scope, physical ? "b" : "", Member::Kind::output);
          const auto to = reached(wire.item.ends[i + 1], scope, physical ? "a" : "", Member::Kind::input);
          if (from && to && (*from != *to || from->empty())) {
            found.push_back("wrongly wired at " + wire.item.links[i].where.position());
          }
        }
      });
    }
  }

 private:
  // A name for the wire at a block's terminal. Wires to copies of one ground have the same name.
  std::optional<std::string> reached(const Syntax& path, const Scope& scope, const std::string& port,
                                     Member::Kind kind) {
    std::optional<Reference> named = e_.resolve(path, scope);
    if (named && named->member->kind == Member::Kind::block && !port.empty()) {
      const InstanceId block = e_.instance_of(*named);
      const std::vector<const Member*> ports = e_.definition(block).all(Member::Kind::port);
      named = {block, ports.size() == 1 ? ports[0] : e_.definition(block).find(port)};
    }
    if (named) named = e_.only(kind, *named, scope.at(path.where));
    if (!named || e_.model.instances[named->owner].parent != level_ || named->field != nullptr) return std::nullopt;
    const std::string block =
        e_.model.path_of(named->owner).substr(level_ == 0 ? 0 : e_.model.path_of(level_).size() + 1);
    const auto part = std::ranges::find_if(
        sheet_.parts, [&](const Part& each) { return each.name == block && each.kind == Part::Kind::block; });
    if (part == sheet_.parts.end()) {
      return e_.model.instances[named->owner].element != 0 ? std::nullopt : std::optional<std::string>("");
    }
    const std::string name = named->member->name + (named->element == 0 ? "" : std::to_string(named->element));
    const auto terminal = std::ranges::find(part->terminals, name, &Terminal::name);
    if (terminal == part->terminals.end()) return "";
    const int wire = tracing_.wire_at(part->at + part->glyph.pins[terminal - part->terminals.begin()].at);
    for (const Part& each : sheet_.parts) {
      if (each.shape->is_reference() && tracing_.wire_at(each.at + each.glyph.pins[0].at) == wire) return each.name;
    }
    return wire < 0 ? "" : std::to_string(wire);
  }

  Elaborator& e_;
  InstanceId level_;
  const Schematic& sheet_;
  const Tracing& tracing_;
};

void check_level(Elaborator& elaborator, InstanceId level, const Schematic& sheet, Complaints& found) {
  const Tracing tracing(sheet);
  check_clearance(sheet, tracing, found);
  check_wires(sheet, tracing, found);
  Connections(elaborator, level, sheet, tracing).check(found);
  for (const Part& part : sheet.parts) {
    if (!part.inside) continue;
    const Syntax path = parse_expression(yaml_scalar(argument_location("", part.name)));
    check_level(elaborator, elaborator.instance_of(*elaborator.resolve(path, {level})), *part.inside, found);
  }
}

Complaints complaints_about(const std::shared_ptr<const Definition>& diagram, const Drawing& drawing) {
  FlatModel model{diagram, {}, Graph()};
  const FlattenOptions options;
  Elaborator elaborator(model, options);
  Complaints found;
  check_level(elaborator, 0, drawing.schematic, found);
  return found;
}

// Signal blocks wired at random, loops and all, with a circuit and a pneumatic network among them.
std::string random_diagram(unsigned seed, std::size_t size) {
  std::mt19937 random(seed);
  const auto any = [&](const std::vector<std::string>& choice) { return choice[random() % choice.size()]; };
  struct Type {
    std::string text;
    std::vector<std::string> inputs;
    std::vector<std::string> outputs;
    std::vector<std::string> ports;
  };
  const std::vector<Type> types{
      {"gain, gain: 2.5", {"u"}, {"y"}},
      {"sum, signs: +-", {"in1", "in2"}, {"y"}},
      {"sum, signs: ++-", {"in1", "in2", "in3"}, {"y"}},
      {"integrator", {"u", "reset"}, {"y"}},
      {"transfer_function, denominator: [1, 2, 3]", {"u"}, {"y"}},
      {"pulse_wave, rate: 70 bpm", {}, {"y"}},
      {"mixer", {"first", "second"}, {"total", "excess"}},
      {"capillary, length: 1 mm", {}, {"q"}, {"a", "b"}},
      {"hose_volume, diameter: 1 mm", {}, {"p"}, {"a"}},
      {"nozzle_flapper, diameter: 1 mm, offset: 0.1 mm", {"displacement"}, {"gap"}, {"a", "b"}},
      {"resistor, resistance: 1 kohm", {}, {}, {"a", "b"}},
      {"voltage_source", {"voltage"}, {}, {"a", "b"}},
  };
  std::string text = R"(types:
  mixer:
    inputs: {first: {}, second: {}}
    outputs: {total: {from: add}, excess: {from: first - second}}
    blocks: {add: {type: sum}, half: {type: gain, gain: 0.5}}
    connections: [first -> add.in1, second -> half -> add.in2]
blocks:
  air: {type: atmosphere}
  earth: {type: ground}
  source: {type: constant, value: 1}
)";
  std::vector<std::string> inputs;
  std::vector<std::string> outputs{"source"};
  std::map<bool, std::vector<std::string>> ports{{false, {"air"}}, {true, {"earth"}}};
  std::string connections = "connections:\n  - source -> sink\n";
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t kind = random() % (seed % 2 == 0 ? types.size() : 7);
    const std::string name = fmt::format("b{}{}", i, std::string(random() % 3 * 6, 'x'));
    text += fmt::format("  {}: {{type: {}}}\n", name, types[kind].text);
    for (const std::string& input : types[kind].inputs) {
      if (random() % 5 == 0) {
        inputs.push_back(fmt::format("{}.{}", name, input));
      } else {
        const std::size_t back = random() % std::min<std::size_t>(outputs.size(), 6);
        connections += fmt::format("  - {} -> {}.{}\n", outputs[outputs.size() - 1 - back], name, input);
      }
    }
    for (const std::string& output : types[kind].outputs) outputs.push_back(fmt::format("{}.{}", name, output));
    std::vector<std::string>& network = ports[kind >= 10];
    for (const std::string& port : types[kind].ports) {
      if (port == "a" || random() % 2 == 0) {
        connections += fmt::format("  - {} -- {}.{}\n", any(network), name, port);
      }
      network.push_back(fmt::format("{}.{}", name, port));
    }
  }
  for (const std::string& input : inputs) connections += fmt::format("  - {} -> {}\n", any(outputs), input);
  return fmt::format("{}{}outputs:\n  sink: {{}}\n  last: {{from: {}}}\n  other: {{from: {}, unit: kPa}}\n", text,
                     connections, outputs.back(), any(outputs));
}

const Part& part_named(const Drawing& drawing, const std::string& name) {
  const auto found = std::ranges::find(drawing.schematic.parts, name, &Part::name);
  REQUIRE(found != drawing.schematic.parts.end());
  return *found;
}

}  // namespace

TEST_CASE("every shipped diagram is drawn without a fault, an overlap or a wrong wire") {
  std::size_t drawn = 0;
  for (const char* folder : {"diagrams", "examples"}) {
    for (const auto& file : std::filesystem::recursive_directory_iterator(testing::source_path(folder))) {
      if (file.path().extension() != ".yaml") continue;
      const auto diagram = testing::diagram_in(file.path());
      for (const int depth : {0, 3}) {
        INFO(file.path() << " at depth " << depth);
        const Drawing drawing =
            draw(diagram, {testing::shared_context}, {.depth = depth, .marks_loops = depth > 0});
        CHECK(drawing.faults.empty());
        CHECK_THAT(complaints_about(diagram, drawing), Catch::Matchers::Equals(Complaints{}));
        ++drawn;
      }
    }
  }
  CHECK(drawn > 0);
}

TEST_CASE("random diagrams are drawn without an overlap or a wrong wire") {
  const testing::Scratch scratch;
  const char* wanted = std::getenv("SENSIM_DRAWINGS");
  for (unsigned seed = 1; seed <= (wanted != nullptr ? std::stoul(wanted) : 40); ++seed) {
    const std::string text = random_diagram(seed, seed == 40 ? 200 : 3 + seed % 25);
    INFO("seed " << seed << "\n" << text);
    const auto diagram = testing::diagram_in(scratch.write("random.yaml", text));
    CHECK_THAT(
        complaints_about(diagram, draw(diagram, {testing::shared_context}, {.depth = seed % 3 == 0 ? 1 : 0})),
        Catch::Matchers::Equals(Complaints{}));
  }
}

TEST_CASE("the check of geometry notices wires on the wrong ports and a block on a wire") {
  const auto diagram = testing::diagram_in(testing::source_path("diagrams/pneumatic_sensor.yaml"));
  Drawing drawing = draw(diagram, {testing::shared_context}, {});
  Part& sum = *std::ranges::find(drawing.schematic.parts, "balance", &Part::name);
  SECTION("swapped inputs") {
    std::swap(sum.terminals[0].name, sum.terminals[1].name);
    CHECK(complaints_about(diagram, drawing).size() == 2);
  }
  SECTION("a moved block") {
    sum.at.x += grid;
    CHECK(std::ranges::count(complaints_about(diagram, drawing), "a wire runs through block balance") > 0);
  }
}

TEST_CASE("the forward path is one line from left to right, and feedback returns beneath it") {
  const testing::Scratch scratch;
  const Drawing drawing = draw(testing::diagram_in(scratch.write("loop.yaml", R"(
blocks:
  sensor: {type: gain, gain: 3}
  plant: {type: integrator}
  error: {type: sum, signs: +-}
  target: {type: constant, value: 1}
connections: [target -> error.in1, error -> plant -> sensor -> error.in2]
outputs: {y: {from: plant}}
)")),
                               {testing::shared_context}, {});
  const std::vector<std::string> path{"target", "error", "plant", "y"};
  for (std::size_t i = 1; i < path.size(); ++i) {
    CHECK(part_named(drawing, path[i]).at.x > part_named(drawing, path[i - 1]).at.x);
    CHECK(part_named(drawing, path[i]).at.y == part_named(drawing, path[0]).at.y);
  }
  const Part& sensor = part_named(drawing, "sensor");
  CHECK(sensor.at.y > part_named(drawing, "plant").at.y);
  CHECK(sensor.glyph.pins[1].at.x < sensor.glyph.pins[0].at.x);
  CHECK(part_named(drawing, "error").glyph.pins[1].side == Side::bottom);
}

TEST_CASE("an input in a row is wired to what the block is given for it") {
  const testing::Scratch scratch;
  const Drawing drawing =
      draw(testing::diagram_in(
               scratch.write("a.yaml", "blocks: {a: {type: constant, value: 1}, s: {type: sum, in1: a, in2: 3}}")),
           {testing::shared_context}, {});
  const Schematic& sheet = drawing.schematic;
  const auto source_of = [&](std::size_t input) {
    return sheet.parts[sheet.nets.at(part_named(drawing, "s").terminals.at(input).net).ends[0].part];
  };
  CHECK(source_of(0).name == "a");
  CHECK(source_of(1).text == std::vector<std::string>{"3"});
}

TEST_CASE("the elements of a row, and pieces that nothing joins, stand in the order of the file") {
  const auto check = [](const Drawing& drawing, const std::vector<std::string>& names) {
    for (std::size_t i = 1; i < names.size(); ++i) {
      INFO(names[i]);
      CHECK(part_named(drawing, names[i]).at.y > part_named(drawing, names[i - 1]).at.y);
    }
  };
  const Drawing array = draw(testing::diagram_in(testing::source_path("diagrams/local_compensation_array.yaml")),
                             {testing::shared_context}, {});
  for (const std::string row : {"tissue", "throttle", "chamber", "skin"}) {
    check(array, {row + "(1)", row + "(2)", row + "(3)"});
  }
  const testing::Scratch scratch;
  check(draw(testing::diagram_in(scratch.write("apart.yaml", R"(
blocks:
  a: {type: constant, value: 1}
  b: {type: constant, value: 2}
  c: {type: constant, value: 3}
  lag: {type: integrator, u: b}
outputs: {z: {from: c}, x: {from: a}, y: {from: lag}}
)")),
             {testing::shared_context}, {}),
        {"a", "b", "c"});
}

}  // namespace sensim
