#include "core/language/finding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "core/base/text_file.hpp"

namespace sensim {
namespace {

namespace fs = std::filesystem;

// Anything but a folder counts, so that a diagram can be read from a pipe.
bool is_there(const std::string& path, Context& context) {
  context.note_file_wanted(path);
  std::error_code absent;
  return fs::exists(path, absent) && !fs::is_directory(path, absent);
}

std::shared_ptr<const SourceFile> look_up(const std::string& name, const std::string& path,
                                          const Location& asked_at, const Library& library, Context& context) {
  const bool is_shipped = path.starts_with(shipped_folder);
  const fs::path wanted = is_shipped ? path.substr(shipped_folder.size()) : name;
  const bool is_bare = !wanted.has_extension() && !name.empty();
  if (!is_shipped && is_there(path, context)) return read_source(path, asked_at, context);
  if (!is_shipped && is_bare && is_there(path + ".yaml", context)) {
    return read_source(path + ".yaml", asked_at, context);
  }

  const std::string bare = fs::path(wanted).replace_extension().string();
  const auto found = std::ranges::find(library.diagram_files(), bare, &LibraryFile::name);
  if (found != library.diagram_files().end()) {
    if (is_bare || is_shipped) {
      return std::make_shared<SourceFile>(
          SourceFile{fmt::format("{}{}.yaml", shipped_folder, bare), std::string(found->text)});
    }
    // The user may have meant a modified copy, so the shipped diagram is not silently substituted.
    refuse(asked_at, fmt::format("there is no file '{}'", path),
           fmt::format("For the diagram that comes with sensim, write just '{}'.", bare));
  }
  std::error_code absent;
  if (!is_bare || wanted.has_parent_path() || fs::exists(path, absent)) return read_source(path, asked_at, context);
  std::vector<std::string> names;
  for (const LibraryFile& file : library.diagram_files()) names.emplace_back(file.name);
  refuse(asked_at, fmt::format("there is no file '{}', nor a shipped diagram of that name", path),
         suggest(name, names));
}

}  // namespace

std::shared_ptr<const SourceFile> find_diagram(const std::string& name, const std::string& folder,
                                               const Location& asked_at, const Library& library, Context& context) {
  const std::string path = folder.empty() ? name : (fs::path(folder) / name).lexically_normal().string();
  if (!context.caches()) return look_up(name, path, asked_at, library, context);
  const auto packed = context.cached(
      diagram_key(path), [&] { return packed_source(*look_up(name, path, asked_at, library, context)); });
  const std::size_t end = packed->find('\0');
  return std::make_shared<SourceFile>(SourceFile{packed->substr(0, end), packed->substr(end + 1)});
}

}  // namespace sensim
