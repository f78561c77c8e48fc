// Quotes that are left open, and YAML's merge key.
#include "diagram_testing.hpp"

using namespace sensim;
using namespace sensim::testing;

namespace {

Yaml tree_of(const std::string& text) {
  return parse_yaml(std::make_shared<SourceFile>(SourceFile{"test.yaml", text}));
}

std::string yaml_refusal(const std::string& text) {
  return message_of<InputError>([&] { tree_of(text); });
}

}  // namespace

TEST_CASE("a quote that is left open is refused where it opens") {
  for (const auto& [text, place] :
       std::vector<std::pair<std::string, std::string>>{{"a: \"one\nb: 2\n", "1:4"},
                                                        {"a: 'one\nb: 2\n", "1:4"},
                                                        {"a: \"one", "1:4"},
                                                        {"a: \"one\\\"\n", "1:4"},
                                                        {"a: 'one''\n", "1:4"},
                                                        {"a: &name \"one\n", "1:10"},
                                                        {"a: \"one\nb: 2\nc: three\"\n", "1:4"},
                                                        {"a: \"one\nb: 2\nc: \"three\"\n", "1:4"},
                                                        {"a: \"one\nb: 2  # a 6\"\n", "1:4"},
                                                        {"a: 'one\nb: the user's own\n", "1:4"},
                                                        {"a:\n  b: \"one\n  c: two\"\n", "2:6"},
                                                        {"a:\n  - \"x = 1\n  - y = 2\"\n", "2:5"},
                                                        {"a:\n  - when: \"x > 1\n    then: stop\"\n", "2:11"},
                                                        {"a:\n  b: {c: \"one}\n  d: {c: two\"}\n", "2:10"},
                                                        {"a:\n  b: {c: \"one}\n  d: {c: \"two\"}\n", "2:10"},
                                                        {"a: \"fine\"  # it's\nb: [1, 'two]\nc: 3\n", "2:8"}}) {
    CAPTURE(text);
    CHECK_THAT(yaml_refusal(text), has("test.yaml:" + place + ": error: this quote is n"));
  }
}

TEST_CASE("a quoted text may go on over several lines") {
  CHECK(tree_of("a: \"one\n  note: two\n  - three\"\nb: 2\n").at("a").text == "one note: two - three");
  CHECK(tree_of("a: 'it''s\nunindented prose'\n").at("a").text == "it's unindented prose");
  CHECK(tree_of("a:\n  \"one\n  note: two\"\n").at("a").text == "one note: two");
  CHECK(tree_of("a: |\n  \"one\nb: 6\" of hose\n").at("b").text == "6\" of hose");
  CHECK_THAT(yaml_refusal("a: it's\nb: [1\nc: 2\n"), has("not valid YAML"));
}

TEST_CASE("own keys win over merged ones, and earlier merges over later ones") {
  const auto merged = [](const std::string& map) {
    return tree_of("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: &c {<<: *b, z: 3}\nm: " + map).at("m").flow_text();
  };
  CHECK(merged("{<<: *a, x: 9}") == "{x: 9, y: 1}");
  CHECK(merged("{y: 9, <<: *a}") == "{y: 9, x: 1}");
  CHECK(merged("{<<: [*a, *b]}") == "{x: 1, y: 1, z: 2}");
  CHECK(merged("{<<: [*b, *a]}") == "{y: 2, z: 2, x: 1}");
  CHECK(merged("{<<: *c}") == "{y: 2, z: 3}");
  CHECK(merged("\n  <<: {x: {p: 1}}\n  x: {q: 2}") == "{x: {q: 2}}");
  CHECK(merged("{'<<': 1}") == "{<<: 1}");
}

TEST_CASE("a merge key takes only maps, once, and within the limit on aliases") {
  for (const std::string value : {"a", "", "[1]", "[[{x: 1}]]"}) {
    CHECK_THAT(yaml_refusal("m:\n  <<: " + value), has("test.yaml:2:3: error: '<<' merges a map"));
  }
  CHECK_THAT(yaml_refusal("m: {<<: {x: 1}, <<: {y: 1}}"), has("as a list"));
  CHECK_THAT(yaml_refusal("m: &m {<<: *m}"), has("inside what it names"));
  std::string doubling = "a0: &a0 {x: " + std::string(10'000, '+') + "}\n";
  for (int i = 1; i < 40; ++i) {
    const std::string before = "*a" + std::to_string(i - 1);
    doubling.append("a" + std::to_string(i)).append(": &a" + std::to_string(i));
    doubling.append(" {p: {<<: ").append(before).append("}, q: {<<: ").append(before).append("}}\n");
  }
  CHECK_THAT(yaml_refusal(doubling), has("2000000 values"));
}
