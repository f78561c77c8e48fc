// The shapes that a schema is built from, and its larger parts.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "core/language/library.hpp"

namespace sensim::schema {

using Schema = nlohmann::ordered_json;
using Words = std::vector<std::string>;

/// An entry of `definitions`.
Schema named(const std::string& name);
/// To sensim every scalar is a text, whatever type YAML gives it.
Schema scalar();
/// A scalar, or a list that may be nested.
Schema value();
Schema truth();
Schema one_of(const Words& words);
/// The words are offered, and any other scalar passes too.
Schema offering(const Words& words, const Words& descriptions = {});
/// `schema` with the keywords of `more` added or replaced.
Schema with(Schema schema, const Schema& more);
/// The short form of a map: a scalar passes as well.
Schema or_scalar(Schema schema);
/// `item`, a list of them, or nothing. `item` must state its `type`.
Schema one_or_more(const Schema& item);
/// A map from names that the user chooses.
Schema map_of(const Schema& item);

struct Property {
  std::string name;
  std::string description;
  Schema holds = scalar();
};
using Properties = std::vector<Property>;

Properties operator+(Properties first, const Properties& second);
Schema properties(const Properties& keys);
/// A map with these keys and no others. It may be left empty unless some are required.
Schema record(const Properties& keys, const Words& required = {});
/// Applies `then` to a map whose `type` is `name`.
Schema if_type(const std::string& name, const Schema& then);

/// A text as the value that YAML would make of it, so that editors insert it without quotes.
Schema literal(const std::string& text);

/// Adds `block`, `domain` and `environment`, which describe, and `known_keys`, which refuses the keys that a
/// block's type does not have wherever that type is certain.
void define_blocks(const Library& library, const Definition* diagram, Schema& definitions);
/// Adds `simulation`, `measures`, `study` and `case`, and what they share.
void define_studies(Schema& definitions);
/// Lets every map that the schema describes have YAML's merge key, `<<`, and then asks for no other key of it.
void allow_merge_keys(Schema& schema);

}  // namespace sensim::schema
