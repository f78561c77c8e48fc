// libFuzzer's way into the parsers: `fuzz --parser=NAME CORPUS`. Whatever the bytes, a parser must give a sound
// result or throw an Error.
#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <map>
#include <thread>

#include "blocks/built_in.hpp"
#include "core/base/context.hpp"
#include "core/language/parse.hpp"
#include "studies/model/compiled_model.hpp"

namespace {

using namespace sensim;
using Clock = std::chrono::steady_clock;

void require(bool holds, const char* promise) {
  if (holds) return;
  std::cerr << "broken: " << promise << '\n';
  std::abort();
}

// A sound model may take any time, so each gets only a moment.
std::atomic<Clock::time_point> deadline = Clock::time_point::max();

std::atomic<bool> is_overdue = false;
Context context;

void watch_the_deadline() {
  while (true) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    if (Clock::now() > deadline.load()) is_overdue = true;
  }
}

std::shared_ptr<const Definition> diagram_of(const std::string& text) {
  return parse_diagram(std::make_shared<SourceFile>(SourceFile{"fuzz.yaml", text}), built_in_library(), context);
}

void diagram(const std::string& bytes) {
  const CompiledModel compiled(diagram_of(bytes), {context});
  for (const Diagnostic& warning : compiled.warnings()) warning.render("warning");
  deadline = Clock::now();
  compiled.run();
}

void expression(const std::string& bytes) {
  static const auto around = diagram_of(R"(
parameters: {a: 2 mm, n: 3, xs: [1, 2, 4], m: [[1, 2], [3, 4]], kind: {value: low, choices: [low, high]}, o: {optional: true}}
variables: {x: {initial: 1}, row: {count: 2}}
blocks: {k: {type: constant, value: 1 kPa}}
equations: [der(x) = -x, row(1) = x, row(2) = t])");
  const Yaml text = yaml_scalar(argument_location("fuzz", bytes));
  const auto attempt = [&](auto parse) {
    try {
      parse(text);
    } catch (const InputError& error) {
      require(error.diagnostic().where.offset <= bytes.size(), "an error points into the text");
    }
  };
  attempt(parse_equation);
  attempt(parse_wire);
  attempt(parse_range);
  const CompiledModel compiled(around, {.context = context, .logged = {parse_expression(text)}});
}

void unit(const std::string& bytes) {
  if (const std::optional<Unit> found = find_unit(bytes)) {
    require(found->scale > 0 && std::isfinite(found->scale), "a unit has a size");
    const std::optional<Unit> again = find_unit(found->text);
    require(again && again->dimension == found->dimension && again->scale == found->scale,
            "a unit is shown as it can be read");
    require(find_unit(si_unit(found->dimension).text).has_value(), "its SI unit can be read");
  }
  require(std::isfinite(parse_quantity(bytes, argument_location("fuzz", bytes)).value), "a quantity is finite");
}

void write(const std::string& name, const std::string& bytes) { std::ofstream(name, std::ios::binary) << bytes; }

void recording(const std::string& name) {
  for (const Waveform& channel : read_recording({.file = name, .where = file_location(name)}, context).channels) {
    require(channel.times.size() == channel.values.size(), "each sample has a time");
    require(std::ranges::all_of(channel.times, [](double time) { return std::isfinite(time); }),
            "times are finite");
    require(std::ranges::is_sorted(channel.times), "times do not go back");
  }
}

void text(const std::string& bytes) {
  write("r.txt", bytes);
  recording("r.txt");
}

// A form feed parts the record's header, that of a segment, and the samples.
void wfdb(const std::string& bytes) {
  std::size_t from = 0;
  for (const std::string name : {"r.hea", "s.hea", "r.dat"}) {
    const std::size_t end = name == "r.dat" ? bytes.size() : std::min(bytes.find('\f', from), bytes.size());
    write(name, bytes.substr(from, end - from));
    from = std::min(end + 1, bytes.size());
  }
  recording("r.hea");
}

void (*parser)(const std::string&) = nullptr;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  const std::map<std::string, decltype(parser)> parsers{
      {"diagram", diagram}, {"expression", expression}, {"unit", unit}, {"text", text}, {"wfdb", wfdb}};
  for (const auto& [name, each] : parsers) {
    if (std::count(*arguments, *arguments + *count, "--parser=" + name) > 0) parser = each;
  }
  require(parser != nullptr, "--parser names diagram, expression, unit, text or wfdb");
  context.interruption = Interruption(is_overdue);
  std::thread(watch_the_deadline).detach();
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  deadline = Clock::now() + std::chrono::milliseconds(200);
  is_overdue = false;
  try {
    parser({reinterpret_cast<const char*>(data), size});
  } catch (const Error& error) {
    require(!error.diagnostic().message.empty(), "an error says something");
  } catch (const Interrupted&) {
    return -1;
  }
  return 0;
}
// NOLINTEND(readability-identifier-naming)
