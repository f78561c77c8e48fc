// Lists the shipped diagrams, or copies one out.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "blocks/built_in.hpp"
#include "core/base/text_file.hpp"
#include "core/language/finding.hpp"
#include "core/language/parse.hpp"
#include "operations/detail/call.hpp"

namespace sensim::operations {
namespace {

namespace fs = std::filesystem;

std::shared_ptr<const Definition> shipped(std::string_view name, Context& context) {
  return load_diagram(fmt::format("{}{}", shipped_folder, name), built_in_library(), context);
}

std::string list_of_shipped(Context& context) {
  std::string text;
  for (const LibraryFile& file : built_in_library().diagram_files()) {
    if (file.group.empty()) text += fmt::format("{:26}{}\n", file.name, shipped(file.name, context)->title);
  }
  return text + "\n'sensim run NAME' runs one, and 'sensim diagrams NAME -o FILE' copies it out.\n";
}

// What a shipped diagram imports, by its path from the folder of the copy.
void gather_imports(const Definition& definition, const fs::path& folder, std::map<fs::path, std::string>& texts) {
  for (const auto& import : definition.imports) {
    if (const auto& file = import->yaml.where.file) {
      texts[fs::path(file->name).lexically_relative(folder)] = file->text;
    }
    gather_imports(*import, folder, texts);
  }
}

void copy_out(const Definition& diagram, const fs::path& path, Call& call) {
  const SourceFile& source = *diagram.yaml.where.file;
  std::map<fs::path, std::string> texts{{path.filename(), source.text}};
  gather_imports(diagram, fs::path(source.name).parent_path(), texts);
  // A file of the same name is likely an earlier copy, with the user's changes in it.
  std::error_code absent;
  for (const auto& [name, text] : texts) {
    const std::string target = (path.parent_path() / name).string();
    if (fs::exists(target, absent) && read_source(target, file_location(target), call.context)->text != text) {
      refuse(file_location(target), "this file exists, and differs from the shipped one",
             "Move it, or copy to another place.");
    }
  }
  for (const auto& [name, text] : texts) {
    const fs::path target = path.parent_path() / name;
    fs::create_directories(target.parent_path(), absent);
    if (!fs::exists(target, absent)) save_text(text, target.string(), call.context);
    call.result.text += "wrote " + target.string() + '\n';
  }
}

void show_shipped(Call& call) {
  const Yaml* given = call.keys.find("name");
  if (given == nullptr) {
    if (call.keys.has("path")) refuse({}, "no diagram is named", {"{} lists them.", {{.operation = "diagrams"}}});
    call.result.text = list_of_shipped(call.context);
    return;
  }
  std::vector<std::string> names;
  for (const LibraryFile& file : built_in_library().diagram_files()) names.emplace_back(file.name);
  const std::string name = fs::path(given->scalar()).replace_extension().string();
  if (std::ranges::count(names, name) == 0) {
    refuse(given->where, "no shipped diagram has this name", suggest(name, names));
  }
  const auto diagram = shipped(name, call.context);
  const fs::path path = call.path();
  std::error_code absent;
  if (path.empty() || path == "-") {
    call.result.text = diagram->yaml.where.file->text;
  } else {
    const bool is_folder = !path.has_filename() || fs::is_directory(path, absent);
    copy_out(*diagram, is_folder ? path / (diagram->name + ".yaml") : path, call);
  }
}

}  // namespace

Operation diagrams_operation() {
  return {.name = "diagrams",
          .help = "List the shipped diagrams, or copy one out to start from",
          .perform = show_shipped,
          .subject = Operation::Subject::nothing,
          .product = Operation::Product::document,
          .own_keys = {{.name = "name", .help = "A shipped diagram; alone, show it", .option = "NAME"},
                       {.name = "path",
                        .placeholder = "PATH",
                        .help = "Copy it to this file or folder, with the files that it imports",
                        .option = "-o,--output"}},
          .leading_keys = {"name"}};
}

}  // namespace sensim::operations
