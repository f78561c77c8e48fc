#include "operations/schema/parts.hpp"

namespace sensim::schema {

Schema named(const std::string& name) { return {{"$ref", "#/definitions/" + name}}; }
Schema scalar() { return {{"type", Words{"string", "number", "boolean"}}}; }
Schema value() { return {{"type", Words{"string", "number", "boolean", "array"}}}; }
Schema truth() { return {{"type", Words{"boolean", "string"}}, {"pattern", "^(true|false)$"}}; }
Schema one_of(const Words& words) { return {{"type", "string"}, {"enum", words}}; }

Schema offering(const Words& words, const Words& descriptions) {
  Schema offered = one_of(words);
  if (!descriptions.empty()) offered["enumDescriptions"] = descriptions;
  return {{"anyOf", Schema::array({offered, {{"not", {{"type", Words{"object", "null"}}}}}})}};
}

Schema with(Schema schema, const Schema& more) {
  schema.update(more);
  return schema;
}

namespace {

Schema or_types(Schema schema, const Words& more) {
  Schema& types = schema.at("type");
  if (!types.is_array()) types = Schema::array({types});
  for (const std::string& type : more) {
    if (std::find(types.begin(), types.end(), type) == types.end()) types.push_back(type);
  }
  return schema;
}

}  // namespace

Schema or_scalar(Schema schema) { return or_types(std::move(schema), scalar()["type"]); }

// Each keyword binds only its own type, so this needs no `anyOf`, under which editors give vague messages.
Schema one_or_more(const Schema& item) { return with(or_types(item, {"array", "null"}), {{"items", item}}); }

Schema map_of(const Schema& item) { return {{"type", Words{"object", "null"}}, {"additionalProperties", item}}; }

Properties operator+(Properties first, const Properties& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Schema properties(const Properties& keys) {
  Schema all = Schema::object();
  for (const Property& key : keys) {
    all[key.name] = key.holds;
    if (!key.description.empty()) all[key.name]["description"] = key.description;
  }
  return {{"properties", all}};
}

Schema record(const Properties& keys, const Words& required) {
  Schema schema = with(map_of(false), properties(keys));
  if (!required.empty()) schema.update({{"type", "object"}, {"required", required}});
  return schema;
}

Schema if_type(const std::string& name, const Schema& then) {
  return {{"if", {{"type", "object"}, {"properties", {{"type", {{"const", name}}}}}, {"required", Words{"type"}}}},
          {"then", then}};
}

Schema literal(const std::string& text) {
  const Schema parsed = Schema::parse(text, nullptr, false);
  return parsed.is_number() || parsed.is_boolean() ? parsed : Schema(text);
}

}  // namespace sensim::schema
