// sensim._core: turns Python's values into a request, waits for it without the lock, and turns the result back.
#include <fmt/core.h>
#include <pybind11/pybind11.h>

#include <cmath>
#include <future>
#include <utility>

#include "operations/simulation.hpp"
#include "spelling.hpp"
#include "unlocked.hpp"

namespace sensim::python {
namespace {

namespace py = pybind11;

// NumPy takes these over without a copy. Only the buffer protocol is used, so any version of it will do.
struct Numbers {
  std::vector<double> values;
};

// What a file or a model names may be any bytes.
py::str text_of(const std::string& text) { return py::bytes(text).attr("decode")("utf-8", "replace"); }

std::vector<double> numbers_in(const py::handle& array) {
  const py::buffer_info view = py::reinterpret_borrow<py::buffer>(array).request();
  const auto* first = static_cast<const double*>(view.ptr);
  return {first, first + view.size};
}

std::vector<std::string> texts_in(const py::handle& list) {
  std::vector<std::string> texts;
  for (const py::handle item : list) texts.push_back(item.cast<std::string>());
  return texts;
}

template <class Items, class Convert>
py::list list_from(Items& items, const Convert& convert) {
  py::list list;
  for (auto& item : items) list.append(convert(item));
  return list;
}

// Takes what `_values.plain` gives: texts, lists, dicts and waves. Messages call it by `name`.
Yaml yaml_of(const py::handle& value, const std::string& name, FileCache& cache) {
  if (py::isinstance<py::str>(value)) return yaml_scalar(argument_location(name, value.cast<std::string>()));
  Yaml node{py::isinstance<py::list>(value) ? Yaml::Kind::list : Yaml::Kind::map, {}, file_location(name)};
  if (node.is_list()) {
    for (const py::handle item : value) node.items.push_back(yaml_of(item, name, cache));
    return node;
  }
  if (py::isinstance<py::dict>(value)) {
    for (const auto [key, item] : py::reinterpret_borrow<py::dict>(value)) {
      const std::string& text = node.keys.emplace_back(yaml_of(key, name.empty() ? "sensim" : name, cache)).text;
      // The keys of a measure are arguments themselves.
      node.items.push_back(yaml_of(
          item, name.empty() || name == "keys" ? argument_name(text) : fmt::format("{}['{}']", name, text), cache));
    }
    return node;
  }
  return operations::recording_from_samples(
      cache, name, numbers_in(value.attr("t")), numbers_in(value.attr("values")),
      value.attr("unit").cast<std::string>(), value.attr("hold").cast<bool>());
}

py::object truth_of(std::optional<bool> truth) { return truth ? py::object(py::bool_(*truth)) : py::none(); }

py::tuple tuple_of(const Reading& reading) {
  const bool is_word = !reading.words.empty() && !std::isnan(reading.value);
  return py::make_tuple(text_of(reading.name),
                        is_word ? py::object(text_of(reading.text())) : py::float_(reading.shown()),
                        text_of(reading.unit.text), truth_of(reading.passes()));
}

py::str warning_text(const Diagnostic& warning) { return text_of(warning.render("warning", spelt_in_python)); }

struct HeldPlot {
  std::shared_ptr<const Plot> plot;
};

py::dict dict_of(operations::Detail& detail) {
  ResultTable& table = detail.table;
  py::list columns;
  for (const Column& column : table.columns) {
    columns.append(py::make_tuple(text_of(column.name), text_of(column.unit), list_from(column.words, text_of),
                                  Numbers{table.take_column(columns.size())}));
  }
  py::dict all;
  all["name"] = text_of(table.name);
  all["table"] = columns;
  all["plot"] = detail.plot ? py::cast(HeldPlot{detail.plot}) : py::none();
  all["remarks"] = list_from(detail.remarks, text_of);
  return all;
}

py::dict answer_of(operations::Result& result) {
  operations::Detail main{std::move(result.table), result.plot, result.remarks};
  for (const Advice& notice : result.notices) main.remarks.push_back(notice.spelt(spelt_in_python));
  std::vector<operations::Detail> details;
  details.reserve(result.short_tables.size() + result.details.size());
  for (ResultTable& table : result.short_tables) details.push_back({std::move(table)});
  std::ranges::move(result.details, std::back_inserter(details));
  const auto stats = result.stats();
  const auto pair_of = [](const auto& entry) { return py::make_tuple(entry.first, text_of(entry.second)); };

  py::dict all = dict_of(main);
  all["details"] = list_from(details, dict_of);
  all["measures"] = list_from(result.readings, tuple_of);
  all["parameters"] = list_from(result.parameters, tuple_of);
  all["stats"] = list_from(stats, [](const auto& entry) { return py::make_tuple(entry.first, entry.second); });
  all["text"] = text_of(result.text);
  all["documents"] = py::dict(list_from(result.documents, pair_of));
  all["saved_values"] = text_of(result.saved_values);
  all["parts"] = list_from(result.parts, text_of);
  all["passed"] = result.passes();
  all["warnings"] = list_from(result.warnings, warning_text);
  all["failure"] = text_of(result.failure ? result.failure->render("error", spelt_in_python) : "");
  all["is_refused"] = result.status == operations::Result::Status::refused;
  return all;
}

// A request with its context. The work has a thread of its own, so that Python's can look for Ctrl-C and report
// progress.
class Work {
 public:
  Work(const py::dict& asked, FileCache cache)
      : request{.operation = asked["operation"].cast<std::string>(),
                .keys = yaml_of(asked["keys"], "", cache),
                .origin = "Model.report() in Python",
                .parts = texts_in(asked["parts"])},
        context(std::move(cache)) {
    for (const std::string& file : texts_in(asked["files"])) context.add_input(file);
    context.interruption = Interruption(is_interrupted_);
    context.on_progress = [this](std::size_t done, std::size_t total) {
      const std::lock_guard lock(mutex_);
      reached_ = {done, total};
    };
  }

  void wait_for(const std::function<void()>& work, const py::object& progress = py::none()) {
    is_interrupted_ = false;
    AwaitedAtExit awaited(&is_interrupted_);
    std::future<void> ended = std::async(std::launch::async, [&] { awaited.run(work); });
    std::exception_ptr failure;
    try {
      std::pair<std::size_t, std::size_t> shown;
      for (bool done = false; !done;) {
        without_lock([&] { done = ended.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready; });
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        std::unique_lock lock(mutex_);
        const bool moved = std::exchange(shown, reached_) != reached_;
        lock.unlock();
        if (moved && !progress.is_none()) call_back(progress, py::make_tuple(shown.first, shown.second));
      }
    } catch (...) {
      failure = std::current_exception();
    }
    // The lock is not given up within the handler, where the ending of this thread could not be caught.
    if (failure) {
      is_interrupted_ = true;
      without_lock([&] { ended.wait(); });
      std::rethrow_exception(failure);
    }
    ended.get();
  }

  operations::Request request;
  Context context;

 private:
  std::atomic<bool> is_interrupted_ = false;
  std::mutex mutex_;
  std::pair<std::size_t, std::size_t> reached_;
};

py::dict perform_request(const py::dict& asked, const FileCache& cache, const py::object& progress) {
  Work work(asked, cache);
  operations::Result result;
  work.wait_for([&] { result = operations::perform(work.request, work.context); }, progress);
  py::dict all = answer_of(result);
  all["cache"] = work.context.cache();
  const std::set<std::string> files = work.context.inputs();
  all["files"] = list_from(files, [](const std::string& path) { return py::bytes(path); });
  return all;
}

struct Stepped {
  Stepped(const py::dict& asked, const FileCache& cache) : work(asked, cache) {
    work.wait_for([&] { run.emplace(work.request, work.context); });
  }

  Work work;
  std::optional<operations::Simulation> run;
};

Yaml argument(const py::handle& value, const std::string& name) {
  FileCache unused;
  return yaml_of(value, name, unused);
}

void define_simulation(py::module_& module) {
  py::class_<Stepped>(module, "Simulation")
      .def(py::init<const py::dict&, const FileCache&>())
      .def("time", [](Stepped& self) { return self.run->time(); })
      .def("is_finished", [](Stepped& self) { return self.run->is_finished(); })
      .def("advance_to",
           [](Stepped& self, const py::handle& time) {
             self.work.wait_for([&, target = argument(time, "advance_to")] { self.run->advance_to(target); });
           })
      .def("names",
           [](Stepped& self) {
             const auto names = self.run->names();
             return list_from(names, text_of);
           })
      .def("read",
           [](Stepped& self, const py::str& name) { return tuple_of(self.run->read(argument(name, "name"))); })
      .def("set", [](Stepped& self, const py::dict& values) { self.run->set(argument(values, "set")); })
      .def("warnings", [](Stepped& self) {
        const auto warnings = self.run->warnings();
        return list_from(warnings, warning_text);
      });
}

py::dict table_of(const operations::Operation& operation) {
  using operations::Operation;
  py::list own;
  py::list of_setup;
  const bool has_setup = operation.subject != Operation::Subject::nothing;
  for (const Key& key : operation.request_keys()) {
    if (has_setup && key.name == "diagram") continue;
    const bool is_of_setup = has_setup && find_key(operations::request_setup_keys(), key.name) != nullptr;
    (is_of_setup ? of_setup : own)
        .append(py::dict(py::arg("name") = key.name, py::arg("argument") = argument_name(key.name),
                         py::arg("help") = key.description(), py::arg("is_flag") = key.kind == Key::Kind::flag));
  }
  return py::dict(py::arg("name") = operation.name, py::arg("help") = operation.help, py::arg("keys") = own,
                  py::arg("setup_keys") = of_setup,
                  py::arg("leading_keys") = list_from(operation.leading_keys, text_of),
                  py::arg("makes_document") = operation.product == Operation::Product::document);
}

py::list tables_of_operations() {
  py::list tables;
  for (const operations::Operation& operation : operations::all_operations()) {
    if (operation.product != operations::Operation::Product::internal) tables.append(table_of(operation));
  }
  tables.append(table_of(operations::Simulation::operation()));
  return tables;
}

py::dict pickle_of(const FileCache& cache) {
  py::dict state;
  for (const auto& [key, bytes] : cache) state[py::bytes(key)] = py::bytes(*bytes);
  return state;
}

FileCache cache_in(const py::dict& state) {
  FileCache cache;
  for (const auto [key, bytes] : state) {
    cache[key.cast<std::string>()] = std::make_shared<std::string>(bytes.cast<std::string>());
  }
  return cache;
}

// For work that is brief and cannot be interrupted.
void finish_without_lock(const std::function<void()>& work) {
  AwaitedAtExit awaited;
  without_lock([&] { awaited.run(work); });
}

std::string svg_in(const HeldPlot& held) {
  std::string svg;
  finish_without_lock([&] { svg = operations::svg_of(*held.plot); });
  return svg;
}

// Does the writing in a context that has read `files`, so that none of them is replaced.
void save_sparing(const py::handle& files, const std::function<void(const Context& context)>& save) {
  Context context;
  for (const std::string& file : texts_in(files)) context.add_input(file);
  finish_without_lock([&] { save(context); });
}

// Each column is (name, unit, words, values).
void save_columns(const py::list& columns, const std::string& path, const py::handle& files) {
  ResultTable table;
  for (const py::handle item : columns) {
    const auto column = py::reinterpret_borrow<py::tuple>(item);
    table.add_column({column[0].cast<std::string>(), column[1].cast<std::string>(), texts_in(column[2])},
                     numbers_in(column[3]));
  }
  save_sparing(files, [&](const Context& context) { operations::save_table(table, path, context); });
}

void save_formats(const py::dict& formats, const std::string& path, const py::handle& files) {
  operations::Documents documents;
  for (const auto [ending, text] : formats) documents[ending.cast<std::string>()] = text.cast<std::string>();
  save_sparing(files, [&](const Context& context) { operations::save_document(documents, path, context); });
}

void save_string(const std::string& text, const std::string& path, const py::handle& files) {
  save_sparing(files, [&](const Context& context) { operations::save_text(text, path, context); });
}

void raise_as(const char* name, const Error& error) {
  PyErr_SetObject(py::module_::import("sensim._errors").attr(name).ptr(),
                  text_of(error.diagnostic().render("error", spelt_in_python)).ptr());
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise_as("InputError", error);
  } catch (const RunError& error) {
    raise_as("RunError", error);
  }
}

void define(py::module_& module) {
  AwaitedAtExit::install();
  py::register_local_exception_translator(translate);
  module.attr("version") = operations::version();
  py::class_<Numbers>(module, "Numbers", py::buffer_protocol()).def_buffer([](Numbers& numbers) {
    return py::buffer_info(numbers.values.data(), static_cast<py::ssize_t>(numbers.values.size()));
  });
  py::class_<FileCache>(module, "FileCache").def(py::init(&cache_in)).def("contents", pickle_of);
  py::class_<HeldPlot>(module, "Plot").def("svg", svg_in);
  define_simulation(module);
  module.def("operations", tables_of_operations);
  module.def("cache_with_diagram", operations::cache_with_diagram);
  module.def("perform", perform_request);
  module.def("save_table", save_columns);
  module.def("save_document", save_formats);
  module.def("save_text", save_string);
}

}  // namespace
}  // namespace sensim::python

PYBIND11_MODULE(_core, module) { sensim::python::define(module); }
