#include "cli/json.hpp"

#include <nlohmann/json.hpp>

namespace sensim {

using JsonNode = nlohmann::ordered_json;

struct Json::Tree {
  JsonNode root = JsonNode::object();

  JsonNode& at(const Path& path) {
    JsonNode* node = &root;
    for (const Step& step : path) node = std::visit([&](const auto& key) { return &(*node)[key]; }, step);
    return *node;
  }
};

Json::Json() : tree_(std::make_unique<Tree>()) {}
Json::~Json() = default;

void Json::set_number(const Path& path, double value) { tree_->at(path) = value; }
void Json::set_count(const Path& path, std::size_t value) { tree_->at(path) = value; }
void Json::set_text(const Path& path, const std::string& value) { tree_->at(path) = value; }
void Json::set_truth(const Path& path, std::optional<bool> value) {
  tree_->at(path) = value ? JsonNode(*value) : JsonNode();
}
void Json::set_texts(const Path& path, const std::vector<std::string>& values) { tree_->at(path) = values; }
void Json::set_empty_object(const Path& path) { tree_->at(path) = JsonNode::object(); }

std::string Json::text() const {
  return tree_->root.dump(2, ' ', false, JsonNode::error_handler_t::replace) + "\n";
}

}  // namespace sensim
