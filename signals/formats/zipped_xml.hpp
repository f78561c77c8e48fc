// The XML parts of a zip archive, read as streams through libzip and Expat.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "signals/formats/format.hpp"

struct zip;

namespace sensim::formats {

/// Names of elements and attributes are without their prefixes.
struct Element {
  std::string_view name;
  const char** attributes;

  /// Empty if it is absent.
  std::string_view attribute(std::string_view wanted) const;
};

class ZippedXml {
 public:
  using Open = std::function<void(const Element& element)>;
  /// `text` is what stood between the end tag and the tag before it.
  using Close = std::function<void(std::string_view name, std::string_view text)>;

  explicit ZippedXml(const Reading& reading);

  /// Parses one part, calling back at each tag. Returns false if the archive has no such part.
  bool parse(const std::string& part, const Open& open, const Close& close = {});

  /// Guards against zip bombs: counts unpacked bytes, and refuses more than is plausible for the file's size.
  /// `parse` counts its own.
  void count_unpacked(std::size_t bytes);

 private:
  void require_allowance(std::size_t bytes) const;

  const Reading& reading_;
  std::size_t allowance_ = 0;  ///< in bytes
  std::size_t unpacked_ = 0;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace sensim::formats
