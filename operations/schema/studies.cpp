// Measures, simulations, studies and validation cases, from the tables of their keys.
#include "operations/operations.hpp"
#include "operations/schema/parts.hpp"
#include "signals/measures/measure.hpp"
#include "studies/model/operating_point_model.hpp"
#include "studies/model/setup_keys.hpp"
#include "studies/validation/validation.hpp"

namespace sensim::schema {
namespace {

Schema record_of(const Keys& keys);

Schema free_parameters() {
  const Schema bounds = record({{"min", "Within the parameter's own limit"}, {"max", "Within its own limit"}});
  return with(one_or_more(or_scalar(map_of(bounds))), {{"items", scalar()}});
}

Schema distribution() {
  return with(or_scalar(record({{"normal", "The standard deviation"},
                                {"uniform", "The half-width"},
                                {"triangular", "The half-width"},
                                {"lognormal", "The standard deviation, about the median"}})),
              {{"maxProperties", 1}});
}

Schema schema_of(const Key& key) {
  switch (key.kind) {
    case Key::Kind::choice: return one_of(key.choices);
    case Key::Kind::flag: return truth();
    case Key::Kind::list:
    case Key::Kind::texts: {
      if (!key.parts.empty()) return {{"type", "array"}, {"items", record_of(key.parts)}};
      const Schema item = key.choices.empty() ? scalar() : one_of(key.choices);
      return {{"anyOf", Schema::array({item, {{"type", Words{"array", "null"}}, {"items", item}}})}};
    }
    case Key::Kind::range: return named("axis");
    case Key::Kind::settings: return map_of(value());
    case Key::Kind::recordings:
    case Key::Kind::quantities: return map_of(scalar());
    case Key::Kind::axes: return map_of(named("axis"));
    case Key::Kind::distributions: return map_of(distribution());
    case Key::Kind::free: return free_parameters();
    case Key::Kind::measures: return named("measures");
    case Key::Kind::section: return key.name == "simulation" ? named("simulation") : record_of(key.parts);
    case Key::Kind::sections: return map_of(record_of(key.parts));
    default: return scalar();
  }
}

Properties properties_of(const Keys& keys) {
  Properties all;
  for (const Key& key : keys) all.push_back({key.name, key.description(), schema_of(key)});
  return all;
}

Schema record_of(const Keys& keys) {
  Words required;
  for (const Key& key : keys) {
    if (key.required) required.push_back(key.name);
  }
  return record(properties_of(keys), required);
}

Schema axis() {
  const Schema range = record({{"from", "The first value"},
                               {"to", "The last value"},
                               {"points", "How many values"},
                               {"spacing", "Default: linear", one_of({"linear", "log"})}},
                              {"from", "to", "points"});
  return one_or_more(or_scalar(range));
}

// The variants of a map, told apart by `type`.
class Variants {
 public:
  void add(const std::string& name, const std::string& purpose, const Properties& keys,
           const Words& required = {}) {
    names_.push_back(name);
    purposes_.push_back(purpose);
    cases_.push_back(if_type(
        name,
        record(Properties{{"type", "", Schema::object()}} + properties_of({description_key()}) + keys, required)));
  }

  Schema schema(const std::string& noun) const {
    return with(
        properties({{"type", "The kind of " + noun, with(one_of(names_), {{"enumDescriptions", purposes_}})}}),
        {{"type", "object"}, {"required", Words{"type"}}, {"allOf", cases_}});
  }

 private:
  Words names_;
  Words purposes_;
  Schema cases_ = Schema::array();
};

Property key_of(const MeasureKey& given) {
  Property key{given.name, on_one_line(given.description), given.words.empty() ? scalar() : one_of(given.words)};
  if (given.is_waveform()) key.description += "\nAn output, a path, an expression or an earlier measure";
  if (given.unit == like_of || given.unit == difference_like_of || given.unit == like_against) {
    key.description += given.unit == like_against ? "\nUnit: that of 'against'" : "\nUnit: that of 'of'";
  } else if (!given.unit.empty()) {
    key.description += "\nUnit: " + given.unit;
  }
  if (given.fallback.empty() || given.fallback == optional_key) {
    key.description += given.fallback.empty() ? "\nRequired" : "\nOptional";
  } else {
    key.description += "\nDefault: " + given.fallback;
    key.holds["default"] = literal(given.fallback);
  }
  return key;
}

void add_measure(const MeasureType& type, Properties keys, Variants& variants) {
  Properties results;
  for (const MeasureResult& result : type.results) results.push_back({result.name});
  const Schema limit = results.size() == 1 ? scalar() : record(results);
  const std::string which = results.size() == 1 ? "" : ", by the name of each result";
  keys = keys + Properties{{"unit", "The unit to show it in"},
                           {"min", "It fails below this" + which, limit},
                           {"max", "It fails above this" + which, limit}};
  Words required;
  for (const MeasureKey& key : type.keys) {
    keys.push_back(key_of(key));
    if (key.fallback.empty()) required.push_back(key.name);
  }
  variants.add(type.name, on_one_line(type.description), keys, required);
}

Schema measure() {
  Variants variants;
  for (const MeasureType& type : measure_types()) {
    add_measure(type, {{"after", "The start of its window"}, {"before", "The end of its window"}}, variants);
  }
  add_measure(growth_rate_type(),
              properties_of({value_keys().front(), vary_key("It is the greatest over this grid")}), variants);
  return with(variants.schema("measure"), {{"type", Words{"object", "string"}}, {"pattern", "^none$"}});
}

// A request can supply any key of a study, so none is required.
Schema study() {
  Variants variants;
  for (const operations::Operation& operation : operations::all_operations()) {
    if (!operation.whole_study || operation.product == operations::Operation::Product::internal) continue;
    Keys keys = operation.study_keys();
    std::erase_if(keys, [](const Key& key) { return key.name == "type" || key.name == "description"; });
    variants.add(operation.name, operation.help, properties_of(keys));
  }
  return variants.schema("study");
}

Schema validation_case() {
  Schema schema = record_of(case_keys());
  schema["properties"]["expect"]["items"]["dependencies"] = {{"value", Words{"of", "tolerance"}},
                                                             {"tolerance", Words{"value"}}};
  return schema;
}

}  // namespace

void define_studies(Schema& definitions) {
  definitions["simulation"] = record_of(simulation_keys());
  definitions["axis"] = axis();
  definitions["measures"] = map_of(measure());
  definitions["study"] = study();
  definitions["case"] = validation_case();
}

}  // namespace sensim::schema
