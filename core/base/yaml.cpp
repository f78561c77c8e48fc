#include "core/base/yaml.hpp"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <span>
#include <sstream>
#include <unordered_map>
#include <utility>

#include "core/base/typography.hpp"
#include "core/base/yaml_quotes.hpp"

namespace sensim {
namespace {

// These bound the recursion and the memory, which aliases could otherwise multiply; see docs/limits.md.
constexpr std::size_t deepest_nesting = 64;
constexpr std::size_t most_values = 2'000'000;

// Estimates memory in nodes. Once an expression is parsed, each of its operators takes about as much as a node.
std::size_t size_of(const Yaml& node) {
  std::size_t size = 1 + node.text.size() / 64 + std::ranges::count_if(node.text, [](char c) {
                       return std::string_view("+-*/^,([").find(c) != std::string_view::npos;
                     });
  for (const Yaml& key : node.keys) size += size_of(key);
  for (const Yaml& item : node.items) size += size_of(item);
  return size;
}

std::size_t depth_of(const Yaml& node) {
  std::size_t depth = 0;
  for (const Yaml& item : node.items) depth = std::max(depth, 1 + depth_of(item));
  return depth;
}

// In quotes, `<<` is an ordinary key.
bool is_merge_key(const Yaml& key) {
  if (key.text != "<<") return false;
  const char before = key.where.offset == 0 ? ' ' : key.where.file->text[key.where.offset - 1];
  return before != '"' && before != '\'';
}

// Replaces the key `<<` by the entries of the map, or the maps, that it holds. The map's own values win, and then
// those of the earlier maps. Each key stands where it first appears, as the order of outputs, measures and axes
// matters.
void merge_into(Yaml& map) {
  if (std::ranges::none_of(map.keys, is_merge_key)) return;
  std::vector<Yaml> keys = std::exchange(map.keys, {});
  std::vector<Yaml> items = std::exchange(map.items, {});
  std::unordered_map<std::string, std::size_t> places;
  const auto add = [&](Yaml& key, Yaml& item, bool wins) {
    const auto [place, fresh] = places.try_emplace(key.text, map.keys.size());
    if (!fresh && !wins) return;
    (fresh ? map.keys.emplace_back() : map.keys[place->second]) = std::move(key);
    (fresh ? map.items.emplace_back() : map.items[place->second]) = std::move(item);
  };
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (!is_merge_key(keys[i])) {
      add(keys[i], items[i], true);
      continue;
    }
    for (Yaml& source : items[i].is_list() ? std::span(items[i].items) : std::span(&items[i], 1)) {
      if (!source.is_map()) {
        refuse(keys[i].where, "'<<' merges a map or a list of maps, and this is neither",
               "Mark a map with &name, and write <<: *name or <<: [*first, *second].");
      }
      for (std::size_t k = 0; k < source.keys.size(); ++k) add(source.keys[k], source.items[k], false);
    }
  }
}

void check_keys(const Yaml& map, bool in_braces) {
  std::unordered_map<std::string_view, const Yaml*> seen;
  for (std::size_t i = 0; i < map.keys.size(); ++i) {
    const Yaml& key = map.keys[i];
    if (key.kind != Yaml::Kind::scalar) refuse(key.where, "a key must be a plain name");
    // Within braces YAML ends a value at any comma, and takes the rest for a key.
    if (in_braces && i > 0 && map.items[i].kind == Yaml::Kind::empty &&
        map.items[i - 1].kind == Yaml::Kind::scalar) {
      const std::string& before = map.items[i - 1].text;
      const bool decimal = std::isdigit(static_cast<unsigned char>(key.text[0])) != 0 &&
                           key.where.offset == map.items[i - 1].where.offset + before.size() + 1 &&
                           before.find('(') == std::string::npos;
      refuse(key.where, fmt::format("'{}' stands alone, because a comma within {{...}} ends a value", key.text),
             decimal ? fmt::format("Write decimals with a point: {}.{}", before, key.text)
                     : fmt::format("Put the whole value in quotes (\"{}, {}\"), or give the key a value.", before,
                                   key.text));
    }
    if (const auto [first, fresh] = seen.emplace(key.text, &key); !fresh) {
      throw InputError({key.where,
                        fmt::format("the key '{}' is given twice", key.text),
                        is_merge_key(key) ? "Merge several maps as a list: <<: [*first, *second]."
                                          : "Remove or rename one of the two.",
                        {{first->second->where, "the first is here"}}});
    }
  }
}

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::shared_ptr<const SourceFile> file) : file_(std::move(file)) {}

  Yaml root;
  std::size_t read_up_to = 0;  // the offset of the end of the last scalar, or a little less

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (started_) {
      refuse(place(mark), "the file goes on after the end of its diagram",
             "Keep one diagram to a file, and look for a stray '---', comma or bracket.");
    }
    started_ = true;
    root.where = place(mark);
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    Location where = place(mark);
    if (!open_.empty() && open_.back().node.keys.size() > open_.back().node.items.size()) {
      where = open_.back().node.keys.back().where;
    }
    count({}, where);
    add({Yaml::Kind::empty, {}, where}, anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) refuse(place(mark), "this alias stands inside what it names");
    count(found->second, place(mark));
    require_depth(depth_of(found->second), mark);
    add(found->second, YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    Location where = place(mark);
    if (tag != "?" && tag != "!") refuse(where, "YAML tags have no meaning here", "Remove the tag, or add quotes.");
    const std::string& source = file_->text;
    if (anchor != YAML::NullAnchor && (!value.empty() || tag == "!")) {
      // The parser's mark points at the anchor, so skip to the value.
      const std::size_t after = source.find_first_of(" \t\r\n", where.offset);
      where.offset = std::min(source.find_first_not_of(" \t\r\n", after), source.size());
    }
    read_up_to = where.offset + value.size();
    if (tag == "!" && where.offset < source.size()) {
      if (source[where.offset] == '"' || source[where.offset] == '\'') read_up_to = end_of_quoted(where);
      if (source[where.offset] == '!') refuse(where, "YAML drops a leading '!'", "Write 'not' instead.");
      const bool block = source[where.offset] == '|' || source[where.offset] == '>';
      where.offset = block ? std::min(source.find('\n', where.offset), source.size()) : where.offset + 1;
    }
    where.length = value.size();
    Yaml scalar{Yaml::Kind::scalar, value, where};
    count(scalar, where);
    add(std::move(scalar), anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value style) override {
    open(Yaml::Kind::list, mark, anchor, style);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value style) override {
    open(Yaml::Kind::map, mark, anchor, style);
  }
  void OnMapEnd() override {
    check_keys(open_.back().node, open_.back().in_braces);
    merge_into(open_.back().node);
    close();
  }

  Location place(const YAML::Mark& mark) const {
    return {file_, std::min<std::size_t>(std::max(mark.pos, 0), file_->text.size()), 1};
  }

 private:
  struct Open {
    Yaml node;
    YAML::anchor_t anchor;
    bool in_braces;
  };

  void count(const Yaml& node, const Location& where) {
    values_ += size_of(node);
    if (values_ <= most_values) return;
    refuse(where,
           fmt::format(
               "with its aliases spelt out, the file holds more than {} values and operators, which is the limit",
               most_values),
           "Repeat things with a type, a count or a 'for', and keep long data in a recording.");
  }

  void require_depth(std::size_t more, const YAML::Mark& mark) const {
    if (open_.size() + more <= deepest_nesting) return;
    refuse(place(mark), fmt::format("the file nests deeper than {} levels, which is the limit", deepest_nesting));
  }

  void open(Yaml::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor, YAML::EmitterStyle::value style) {
    count({}, place(mark));
    require_depth(1, mark);
    open_.push_back({{kind, {}, place(mark)}, anchor, style == YAML::EmitterStyle::Flow});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    add(std::move(done.node), done.anchor);
  }

  void add(Yaml node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      count(node, node.where);
      anchors_[anchor] = node;
    }
    if (open_.empty()) {
      root = std::move(node);
      return;
    }
    Yaml& parent = open_.back().node;
    const bool is_key = parent.is_map() && parent.keys.size() == parent.items.size();
    (is_key ? parent.keys : parent.items).push_back(std::move(node));
  }

  std::shared_ptr<const SourceFile> file_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Yaml> anchors_;
  std::size_t values_ = 0;
  bool started_ = false;
};

std::string syntax_advice(const Location& where) {
  if (where.file->text.starts_with("```")) return "Remove the ``` lines around the diagram.";
  const std::string_view text = where.file->text;
  const std::size_t start = where.offset == 0 ? 0 : text.rfind('\n', where.offset - 1) + 1;
  if (text.substr(start, text.find('\n', where.offset) - start).find('\t') != std::string_view::npos) {
    return "Indent with spaces: YAML allows no tabs.";
  }
  return "Check the indentation and the brackets here and just above. A value needs quotes if it holds ': ' or "
         "starts "
         "with one of * & % @.";
}

}  // namespace

const Yaml* Yaml::find(std::string_view key) const {
  const auto found = std::ranges::find(keys, key, &Yaml::text);
  return found == keys.end() ? nullptr : &items[found - keys.begin()];
}

const Yaml& Yaml::at(std::string_view key) const {
  const Yaml* found = map().find(key);
  if (found == nullptr) refuse(where, fmt::format("'{}' is missing here", key), fmt::format("Add '{}: ...'.", key));
  return *found;
}

const std::string& Yaml::scalar() const {
  if (kind == Kind::empty) refuse(where, "a value is missing here", "Write it after the colon, on the same line.");
  if (kind != Kind::scalar) {
    refuse(where, fmt::format("a single value is expected here, not a {}", is_map() ? "map" : "list"),
           "If this is one text, put it in quotes.");
  }
  return text;
}

const std::vector<Yaml>& Yaml::list() const {
  if (kind != Kind::list && kind != Kind::empty) {
    refuse(where, "a list is expected here", "Start each item with '- ' on its own line, or write [a, b].");
  }
  return items;
}

const Yaml& Yaml::map() const {
  if (kind != Kind::map && kind != Kind::empty) {
    refuse(where, "'name: value' pairs are expected here", "Mind the space after each colon.");
  }
  return *this;
}

void Yaml::allow_keys(const std::vector<std::string>& allowed) const {
  for (const Yaml& key : map().keys) {
    if (std::ranges::find(allowed, key.text) == allowed.end()) {
      refuse(key.where, fmt::format("unknown key '{}'", key.text), suggest(key.text, allowed));
    }
  }
}

Yaml& Yaml::entry(const Yaml& key) {
  const auto found = std::ranges::find(keys, key.text, &Yaml::text);
  if (found != keys.end()) return items[found - keys.begin()];
  kind = Kind::map;
  keys.push_back(key);
  return items.emplace_back(Yaml{Kind::map, {}, key.where});
}

void Yaml::erase(std::string_view key) {
  const auto found = std::ranges::find(keys, key, &Yaml::text);
  if (found == keys.end()) return;
  items.erase(items.begin() + (found - keys.begin()));
  keys.erase(found);
}

void Yaml::put(const std::string& key, Yaml value) {
  Yaml& place = entry({Kind::scalar, key, value.where});
  place = std::move(value);
}

std::string on_one_line(const std::string& text) {
  std::istringstream words(text);
  std::string line;
  for (std::string word; words >> word;) line += (line.empty() ? "" : " ") + word;
  return line;
}

std::string Yaml::flow_text() const {
  if (!is_map() && !is_list()) return on_one_line(text);
  std::vector<std::string> parts(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    parts[i] = (is_map() ? keys[i].text + ": " : "") + items[i].flow_text();
  }
  return is_map() ? "{" + joined(parts, ", ") + "}" : "[" + joined(parts, ", ") + "]";
}

std::string Yaml::text_at(std::string_view key) const {
  const Yaml* found = find(key);
  if (found == nullptr) return {};
  return found->scalar().substr(0, found->text.find_last_not_of('\n') + 1);
}

std::vector<Yaml> Yaml::one_or_more() const {
  return is_list() || kind == Kind::empty ? items : std::vector{*this};
}

Location Yaml::part(std::size_t from, std::size_t count) const { return ScalarLocations(*this).part(from, count); }

ScalarLocations::ScalarLocations(const Yaml& scalar) : where_(scalar.where) {
  if (!where_.file || where_.text() == scalar.text) return;
  // Folding changes only white space, so the other characters can be matched one to one.
  const std::string& source = where_.file->text;
  std::size_t offset = where_.offset;
  for (std::size_t i = 0; i <= scalar.text.size(); ++i) {
    while (offset < source.size() && is_plain_space(source[offset])) ++offset;
    offsets_.push_back(offset);
    if (offset < source.size() && !is_plain_space(scalar.text[i])) ++offset;
  }
}

Location ScalarLocations::part(std::size_t from, std::size_t count) const {
  if (!where_.file) return where_;
  if (offsets_.empty()) return where_.part(from, count);
  const auto offset_of = [&](std::size_t index) { return offsets_[std::min(index, offsets_.size() - 1)]; };
  const std::size_t first = offset_of(from);
  return {where_.file, first, offset_of(from + std::max<std::size_t>(count, 1) - 1) + 1 - first};
}

Yaml parse_yaml(const std::shared_ptr<const SourceFile>& source) {
  // Text pasted from a web page or a word processor may have Unicode spaces, which YAML would treat as letters.
  const auto file = std::make_shared<const SourceFile>(
      SourceFile{source->name, with_plain_spaces(source->text), source->built_in, source->first_line});
  TreeBuilder builder(file);
  builder.root.where = {file, 0, 1};
  std::istringstream stream(file->text);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    const Location where = builder.place(error.mark);
    // After a quote that is left open, the parser stumbles only at the next one.
    require_closed_quotes({file, builder.read_up_to}, where.offset);
    refuse(where, "this is not valid YAML: " + error.msg, syntax_advice(where));
  }
  return std::move(builder.root);
}

Yaml yaml_scalar(const Location& where) { return {Yaml::Kind::scalar, std::string(where.text()), where}; }

}  // namespace sensim
