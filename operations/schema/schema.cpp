// The keys of a definition. tests/schema.py holds them against those that the parser takes.
#include "operations/schema/schema.hpp"

#include "operations/operations.hpp"
#include "operations/schema/parts.hpp"
#include "report/drawing/shapes.hpp"

namespace sensim {
namespace schema {
namespace {

Property description() { return {"description", "What it is, for reports and editors"}; }
Property unit() { return {"unit", "Such as kPa or kg/s/Pa; inferred if it is left out"}; }
Property count() { return {"count", "Makes a row of this many", value()}; }

Properties variable_keys() {
  return {unit(),
          {"initial", "The value that must hold at the start", value()},
          {"guess", "Seeds iteration, and picks among roots", value()},
          {"nominal", "A typical size, for the tolerance", value()},
          description(),
          count()};
}

Schema parameter() {
  Schema schema =
      record({{"value", "An expression of other parameters, or a list. Without it the user must give one", value()},
              {"unit", "Such as mm; with 'any', a bare number takes whatever unit fits"},
              {"min", "A hard limit", value()},
              {"max", "A hard limit", value()},
              description(),
              {"choices", "The words that it may be", {{"type", Words{"array", "null"}}, {"items", scalar()}}},
              {"optional", "It may be left out; given(NAME) tells", truth()}});
  schema["type"].push_back("array");
  return or_scalar(schema);
}

Schema input() {
  return record({unit(), {"default", "Its value where nothing is wired to it", value()}, description(), count()});
}

Schema output() {
  return record(
      Properties{{"from", "A path or an expression. Without it, a wire or an equation sets the output", value()}} +
      variable_keys());
}

Schema domain() {
  const Schema fields = map_of(or_scalar(record({{"unit", "Such as K"}, description()}, {"unit"})));
  return record({description(),
                 {"potential", "NAME: UNIT of what is equal at a node", fields},
                 {"flow", "NAME: UNIT of what sums to zero at a node, positive into the block", fields},
                 {"reference", "The advice for a network in which nothing fixes the potential"}},
                {"potential", "flow"});
}

Schema symbol() {
  Words names;
  for (const drawing::Shape& shape : drawing::shapes()) names.emplace_back(shape.name);
  const Schema shape{{"anyOf", Schema::array({one_of(names), {{"type", "string"}, {"pattern", "^\\$"}}})}};
  const Schema in_full =
      record({{"shape", "A shape, or $NAME for the choice that a parameter has", shape},
              {"text", "Lines within the shape; $NAME stands for a parameter's value", one_or_more(scalar())},
              {"over", "The denominator, which makes a fraction of 'text'"},
              {"show", "The parameters listed under the block", one_or_more(scalar())}});
  return with(or_scalar(in_full), {{"if", scalar()}, {"then", shape}});
}

// The list called `name`, whose items may stand under `for i in 1..n`.
Schema repeatable(const std::string& name, Schema item) {
  if (!item.contains("properties")) item = or_scalar(with(map_of(false), {{"type", "object"}}));
  item["patternProperties"]["^for "] = named(name);
  return one_or_more(item);
}

// A record that has the key `always` and one of two others, unless it is a `for`.
Schema either(const Properties& keys, const std::string& always, const std::string& first,
              const std::string& second) {
  const auto needs = [](const std::string& key) { return Schema{{"required", Words{key}}}; };
  return with(record(keys),
              {{"type", "object"},
               {"if", {{"type", "object"}, {"propertyNames", {{"not", {{"pattern", "^for "}}}}}}},
               {"then", with(needs(always), {{"oneOf", Schema::array({needs(first), needs(second)})}})}});
}

Schema event() {
  return either({{"when", "Fires as this condition becomes true"},
                 {"every", "The period of a clock"},
                 {"offset", "How long after the start the clock first ticks"},
                 {"then", "Assignments, in which pre(x) is the value before; or 'stop'", named("lines")}},
                "then", "when", "every");
}

Schema check() {
  return either({{"require", "A condition that should hold"},
                 {"warn", "The warning if it does not"},
                 {"error", "The error if it does not"}},
                "require", "warn", "error");
}

Schema definition() {
  return record({
      {"format", "The version of the format", {{"enum", Schema::array({1, "1"})}}},
      {"title", "For drawings and reports"},
      description(),
      {"source", "Where the model comes from"},
      {"symbol", "How it is drawn as a block", named("symbol")},
      {"import", "Files, relative to this one. Their types and domains become visible, and each is a type itself",
       one_or_more(scalar())},
      {"types", "Local types of block, each written as a diagram is", map_of(named("definition"))},
      {"domains", "New kinds of physical port", map_of(domain())},
      {"parameters", "NAME: VALUE, or NAME: {value, unit, min, max, ...}", map_of(parameter())},
      {"inputs", "Signals that come in", map_of(input())},
      {"outputs", "Signals that go out, and the columns of a run", map_of(output())},
      {"ports", "NAME: DOMAIN of each physical port", map_of(named("domain"))},
      {"variables", "What the equations determine", map_of(record(variable_keys()))},
      {"blocks", "NAME: {type: TYPE, PARAMETER: VALUE, ...}", map_of(named("block"))},
      {"connections", "Wires: a -> b carries a signal, and a -- b joins physical ports", named("lines")},
      {"equations", "left = right, in any order", named("lines")},
      {"events", "{when, then} or {every, offset, then}", named("events")},
      {"checks", "{require, warn} or {require, error}", named("checks")},
      {"environment", "The surroundings, read anywhere as env.NAME", named("environment")},
      {"simulation", "The span of a run, and the settings of the solver", named("simulation")},
      {"measures", "Numbers taken from the waveforms", named("measures")},
      {"studies", "Named sweeps, fits and design studies", map_of(named("study"))},
      {"validation", "Named cases with expected values, for sensim validate", map_of(named("case"))},
  });
}

}  // namespace
}  // namespace schema

std::string json_schema(const Library& library, const Definition* diagram) {
  using namespace schema;
  Schema definitions{{"definition", definition()},
                     {"symbol", symbol()},
                     {"lines", repeatable("lines", scalar())},
                     {"events", repeatable("events", event())},
                     {"checks", repeatable("checks", check())}};
  define_studies(definitions);
  define_blocks(library, diagram, definitions);
  Schema root{{"$schema", "http://json-schema.org/draft-07/schema#"},
              {"$comment", "Written by sensim " + operations::version()},
              {"title", "sensim diagram"},
              {"allOf", Schema::array({named("definition"), named("known_keys")})},
              {"definitions", definitions}};
  allow_merge_keys(root);
  return root.dump(1, ' ', false, Schema::error_handler_t::replace) + "\n";
}

}  // namespace sensim
