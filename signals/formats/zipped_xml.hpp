// The XML parts of a zip archive, read as streams through libzip and Expat.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "signals/formats/format.hpp"

struct zip;

namespace sensim::formats {

/// The most that a part may unpack to.
inline constexpr std::size_t largest_part = 1U << 30U;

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

  /// False if the archive has no such part.
  bool parse(const std::string& part, const Open& open, const Close& close = {}) const;

 private:
  const Reading& reading_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace sensim::formats
