#include "operations/detail/call.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <filesystem>

#include "operations/detail/study.hpp"
#include "report/picture.hpp"
#include "report/plot/plot.hpp"
#include "signals/formats/output_file.hpp"
#include "studies/model/compiled_model.hpp"

namespace sensim::operations {
namespace {

int available_cores() {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

std::filesystem::path place_of(const std::string& name) {
  std::error_code unresolved;
  const auto found = std::filesystem::weakly_canonical(std::filesystem::absolute(name, unresolved), unresolved);
  return unresolved ? std::filesystem::path(name) : found;
}

void read_setup(const Yaml& keys, Setup& setup) {
  setup.add_from(keys);
  for (const Key& key : simulation_keys()) {
    if (const Yaml* value = keys.find(key.name)) setup.set_simulation(key.name, *value);
  }
  // What is loaded yields to what is there already, so the last file is read first.
  const std::vector<Yaml> saved = KeyReader(request_setup_keys(), keys).items("load");
  for (auto file = saved.rbegin(); file != saved.rend(); ++file) setup.load(file->scalar());
}

}  // namespace

Call::Call(const Operation& called, const Request& asked, Context& shared)
    : operation(called),
      request(asked),
      context(shared),
      diagram(asked.model),
      users_setup{shared},
      keys(declared_, amended_),
      declared_(called.request_keys()) {
  for (const Yaml& key : request.keys.keys) {
    // An operation that uses one thread takes `jobs` too, so that one set of arguments serves them all.
    if (key.text == "jobs") KeyReader({jobs_key()}, request.keys).whole_number("jobs");
    if (key.text == "jobs" || find_key(declared_, key.text) != nullptr) continue;
    std::vector<std::string> names(declared_.size());
    std::ranges::transform(declared_, names.begin(), &Key::name);
    refuse(key.where, fmt::format("'{}' has no key '{}'", operation.name, key.text), suggest(key.text, names));
  }
  for (const Key& key : declared_) {
    const Yaml* given = request.keys.find(key.name);
    if (given != nullptr && key.kind == Key::Kind::output && is_plain_file(given->scalar())) {
      context.add_output(given->text);
    }
    if (given == nullptr && key.required && !(key.name == "diagram" && diagram)) {
      refuse({}, fmt::format("'{}' needs the key '{}'", operation.name, key.name), key.help + ".");
    }
  }
  if (operation.subject != Operation::Subject::nothing) {
    if (!diagram) diagram = open_diagram(request.keys.at("diagram").one_or_more().at(0).scalar(), context);
    read_setup(request.keys, users_setup);
  }
  take_keys();
  check_outputs();
}

Call::Call(const Operation& called, const Request& asked, const Call& whole)
    : operation(called),
      request(asked),
      context(whole.context),
      diagram(whole.diagram),
      users_setup(whole.users_setup),
      keys(declared_, amended_),
      declared_(called.request_keys()),
      is_part_(true) {
  take_keys();
}

void Call::take_keys() {
  if (operation.whole_study) study = study_for(*diagram, operation, request.keys);
  amended_ = amended_study(study, operation, request);
}

// No work may be lost for a slip in a name.
void Call::check_outputs() const {
  std::vector<const Key*> earlier;
  for (const Key& key : declared_) {
    const Yaml* given = keys.find(key.name);
    if (given == nullptr || key.kind != Key::Kind::output) continue;
    const std::string& file = given->text;
    if (file == "-" && is_for(Audience::json)) {
      refuse(given->where, "the JSON needs standard output for itself", "Name a file.");
    }
    if (file == "-" && key.name == "plot") {
      refuse(given->where, "the plot needs a file of its own", "Name one, such as plot.svg.");
    }
    for (const Key* other : earlier) {
      if (place_of(keys.map().text_at(other->name)) != place_of(file)) continue;
      refuse(given->where, "another output names this file too",
             {"Give {} and {} a file each.", {{.key = other->name}, {.key = key.name}}});
    }
    earlier.push_back(&key);
    if (!key.choices.empty()) format_of(file, key.choices);
    if (key.choices.empty() && key.name == "path") require_table_ending(file);
    if (is_plain_file(file)) const OutputFile trial(file, context);
  }
}

const Setup& Call::setup() {
  if (!setup_) setup_.emplace(users_setup).add_from(study);
  return *setup_;
}

Workers Call::workers() const {
  return {keys.has("jobs") ? KeyReader({jobs_key()}, keys.map()).whole_number("jobs") : available_cores(),
          context.on_progress};
}

void Call::warn(const std::vector<Diagnostic>& warnings) {
  for (const Diagnostic& warning : warnings) {
    result.warnings.push_back(warning);
    if (context.on_warning && !is_part_) context.on_warning(warning);
  }
}

void Call::notify(Advice notice) {
  if (context.on_notice) context.on_notice(notice);
  result.notices.push_back(std::move(notice));
}

void Call::set_plot(Plot plot) {
  if (diagram) plot.title = diagram->title;
  if (!plot.panels.empty()) result.plot = std::make_shared<Plot>(std::move(plot));
}

void Call::refuse_plot(const std::string& why, Advice advice) const {
  if (keys.has("plot")) refuse(keys.where("plot"), "there is nothing to plot" + why, std::move(advice));
}

bool Call::open_table(std::vector<Column> columns, bool is_answer, bool streaming) {
  is_table_open_ = true;
  if (keys.has("path") || (is_answer && is_for(Audience::terminal))) {
    result.has_used_standard_output = path().empty() || path() == "-";
    writer_.emplace(path(), context, std::move(columns), streaming);
  } else if (is_for(Audience::program)) {
    result.table = {"", std::move(columns)};
  }
  return writer_ || is_for(Audience::program);
}

void Call::add_row(std::span<const double> numbers, std::span<const std::string> words) {
  has_rows_ = true;
  if (writer_) return writer_->add_row(numbers, words);
  if (is_for(Audience::program)) result.table.add_row(numbers, words);
}

void Call::flush_table() {
  if (writer_) writer_->flush();
}

void Call::close_table() {
  if (writer_ && !result.failure) writer_->finish();
  if (writer_ && result.failure && has_rows_) {
    path_for("path");
    writer_->finish_partial();
  }
  writer_.reset();
}

// What a failure has to show goes beside an earlier result, not over it.
std::string Call::path_for(const std::string& key) {
  const std::string wanted = keys.map().text_at(key);
  const bool has_no_answer = result.failure || result.status == Result::Status::no_value;
  const std::string file = has_no_answer ? path_for_partial(wanted) : wanted;
  if (file != wanted) {
    notify(fmt::format("the earlier {} is kept; anything that this failed command has to show is in {}", wanted,
                       file));
  }
  result.has_used_standard_output = result.has_used_standard_output || file.empty() || file == "-";
  return file;
}

void Call::write_outputs() {
  close_table();
  if (keys.has("path") && !result.documents.empty()) {
    save_document(result.documents, path_for("path"), context);
    result.text.clear();
  } else if (keys.has("path") && !is_table_open_ && !result.table.columns.empty()) {
    save_table(result.table, path_for("path"), context);
  }
  if (keys.has("save") && !result.failure) save_text(result.saved_values, path_for("save"), context);
  if (keys.has("plot") && result.plot) {
    write_picture(plot_svg(*result.plot, file_location(keys.map().text_at("plot"))), path_for("plot"), context);
  } else if (result.status == Result::Status::done) {
    refuse_plot("");
  }
}

Result Call::finish() && {
  operation.perform(*this);
  if (result.failure) result.status = Result::Status::failed;
  // Ctrl-C also ends the programs that draw, and their complaint must not become part of a page.
  context.interruption.check();
  try {
    write_outputs();
  } catch (const Error& error) {
    // The readings are still worth having.
    if (operation.product == Operation::Product::document) throw;
    Diagnostic fault = error.diagnostic();
    if (result.failure) fault.notes.push_back({result.failure->where, "before that: " + result.failure->message});
    result.failure = std::move(fault);
    result.status =
        dynamic_cast<const InputError*>(&error) != nullptr ? Result::Status::refused : Result::Status::failed;
  }
  return std::move(result);
}

}  // namespace sensim::operations
