#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace sensim {

/// The object that `--json` prints. Keys keep the order in which they are first set.
class Json {
 public:
  /// A key of an object, or a place in an array.
  using Step = std::variant<std::string, std::size_t>;
  using Path = std::vector<Step>;

  Json();
  ~Json();

  /// NaN is written as null.
  void set_number(const Path& path, double value);
  void set_count(const Path& path, std::size_t value);
  void set_text(const Path& path, const std::string& value);
  void set_truth(const Path& path, std::optional<bool> value);
  void set_texts(const Path& path, const std::vector<std::string>& values);
  void set_empty_object(const Path& path);
  std::string text() const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace sensim
