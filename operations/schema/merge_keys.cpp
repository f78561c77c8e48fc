// Some validators resolve YAML's merge key before they apply a schema, and others see `<<` as a key like any other.
#include "operations/schema/parts.hpp"

namespace sensim::schema {

void allow_merge_keys(Schema& schema) {
  if (!schema.is_object()) return;
  // The conditions under `if` and `oneOf` are left as they are.
  for (const char* keyword : {"definitions", "properties", "patternProperties", "allOf", "anyOf"}) {
    if (!schema.contains(keyword)) continue;
    for (Schema& inner : schema[keyword]) allow_merge_keys(inner);
  }
  for (const char* keyword : {"additionalProperties", "items", "then"}) {
    if (schema.contains(keyword)) allow_merge_keys(schema[keyword]);
  }
  if (schema.contains("additionalProperties")) {
    schema["patternProperties"]["^<<$"] = {{"type", Words{"object", "array"}}, {"items", {{"type", "object"}}}};
  }

  // What is asked of the keys as a whole cannot be judged while some of them are hidden in a merge.
  Schema of_all_keys = Schema::object();
  for (const char* keyword : {"required", "oneOf", "dependencies", "maxProperties"}) {
    if (!schema.contains(keyword)) continue;
    of_all_keys[keyword] = schema[keyword];
    schema.erase(keyword);
  }
  if (of_all_keys.empty()) return;
  schema["allOf"].push_back({{"anyOf", Schema::array({of_all_keys, {{"required", Words{"<<"}}}})}});
}

}  // namespace sensim::schema
