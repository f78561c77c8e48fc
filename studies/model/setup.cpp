#include "studies/model/setup.hpp"

#include <algorithm>
#include <filesystem>

#include "core/base/text_file.hpp"

namespace sensim {
namespace {

void add_missing(const Yaml* from, Yaml& into) {
  for (std::size_t i = 0; from != nullptr && i < from->map().keys.size(); ++i) {
    if (into.find(from->keys[i].text) != nullptr) continue;
    into.keys.push_back(from->keys[i]);
    into.items.push_back(from->items[i]);
  }
}

Setting recorded_setting(Setup& setup, const std::string& path, const Location& where, const RecordingSpec& spec,
                         bool sets_span) {
  Waveform wave = read_waveform(spec, setup.context, setup.warnings);
  for (double& value : wave.values) value = wave.unit.to_si(value);
  setup.recorded_spans.push_back({wave.times.front(), wave.times.back(), spec.where, sets_span});
  return {.path = path,
          .where = where,
          .recording = std::make_shared<Table>(std::move(wave.times), std::move(wave.values), spec.hold),
          .recording_unit = wave.unit};
}

}  // namespace

std::string path_at(const Location& where, std::string_view path) {
  if (!where.is_on_a_line()) return std::string(path);
  return (std::filesystem::path(where.file->name).parent_path() / path).string();
}

RecordingSpec recording_at(const Location& text) {
  RecordingSpec spec = parse_recording_spec(text);
  spec.file = path_at(text, spec.file);
  return spec;
}

void Setup::set(const Yaml& path, const Yaml& value) {
  settings.push_back({path.text, path.where, parse_expression(value)});
}

void Setup::drive(const Yaml& path, const Location& recording) {
  settings.push_back(recorded_setting(*this, path.text, path.where, recording_at(recording), true));
}

FlatModel Setup::flatten(const std::shared_ptr<const Definition>& diagram, const std::vector<Syntax>& constants) {
  return sensim::flatten(
      diagram, {settings, logged, constants, [this](const Member& block) { return open_recording(block); }, source,
                context.get().interruption});
}

Setting Setup::open_recording(const Member& block) {
  const Argument* file = block.find_argument("file");
  if (file == nullptr) {
    refuse(block.where, "a recording needs a 'file'", "Add it to the block, as in file: trace.csv.");
  }
  RecordingSpec spec{.file = path_at(file->value.where, file->value.where.text()), .where = file->value.where};
  for (const Argument& argument : block.arguments) {
    if (argument.name == "channel") {
      spec.channel = argument.value.where.text();
    } else if (&argument != file) {
      set_recording_key(spec, argument.where, argument.value.where);
    }
  }
  return recorded_setting(*this, block.name, block.where, spec, false);
}

void Setup::load(const std::string& path) {
  const auto read = [&] { return read_source(path, file_location(path), context)->text; };
  const Yaml saved = parse_yaml(std::make_shared<SourceFile>(
      SourceFile{path, context.get().caches() ? *context.get().cached("values " + path, read) : read()}));
  saved.allow_keys({"format", "description", "set"});
  if (saved.find("format") != nullptr && saved.text_at("format") != "1") {
    refuse(saved.at("format").where, "this sensim reads format 1");
  }
  saved.at("set");
  add_from(saved);
}

void Setup::set_simulation(const std::string& key, const Yaml& value) { simulation.put(key, value); }

void Setup::add_from(const Yaml& section) {
  const std::size_t own = settings.size();
  if (const Yaml* values = section.find("set")) {
    for (std::size_t i = 0; i < values->map().keys.size(); ++i) set(values->keys[i], values->items[i]);
  }
  if (const Yaml* inputs = section.find("inputs")) {
    for (std::size_t i = 0; i < inputs->map().keys.size(); ++i) {
      drive(inputs->keys[i], inputs->items[i].part(0, inputs->items[i].scalar().size()));
    }
  }
  std::rotate(settings.begin(), settings.begin() + static_cast<std::ptrdiff_t>(own), settings.end());
  add_missing(section.find("simulation"), simulation);
  add_missing(section.find("measures"), measures);
}

}  // namespace sensim
