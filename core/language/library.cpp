#include "core/language/library.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/language/parse.hpp"

namespace sensim {

const Definition* Library::find_type(std::string_view name) const {
  const auto found = std::ranges::find(blocks_, name, &LibraryFile::name);
  return found == blocks_.end() ? nullptr : &parsed(*found);
}

const Definition& Library::parsed(const LibraryFile& file) const {
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const Definition>& definition = parsed_[&file];
  if (!definition) {
    const SourceFile source{fmt::format("<library>/{}.yaml", file.name), std::string(file.text), true};
    Context reads_no_file;
    definition = parse_diagram(std::make_shared<SourceFile>(source), *this, reads_no_file);
  }
  return *definition;
}

}  // namespace sensim
