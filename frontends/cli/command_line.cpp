#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "cli/clean_stop.hpp"
#include "cli/options.hpp"
#include "cli/watch.hpp"

namespace sensim::cli {
namespace {

using operations::Operation;

/// The texts of the options that were given, by the names of their keys.
using Given = std::map<std::string, std::vector<std::string>>;

void declare(CLI::App& app, const Key& key, Given& given) {
  if (key.kind == Key::Kind::flag) {
    const std::string value = key.fallback == "true" ? "false" : "true";
    app.add_flag_callback(
        option_names(key), [&given, name = key.name, value] { given[name] = {value}; }, option_help(key));
    return;
  }
  const auto store = [&given, name = key.name](const CLI::results_t& results) {
    given[name] = results;
    return true;
  };
  CLI::Option* added = app.add_option(option_names(key), store, option_help(key))
                           ->type_name(key.placeholder)
                           ->required(key.required);
  if (may_repeat(key)) added->take_all();
  if (may_repeat(key) && is_positional(key)) added->expected(1, -1)->allow_extra_args();
}

// CLI11 says only that something was not expected.
void refuse_unknown(const std::vector<std::string>& arguments) {
  if (arguments[0].starts_with('-')) return;
  const Operation& operation = operations::find_operation(arguments[0]);
  std::vector<std::string> known{"--help"};
  for (const Key& key : options_of(operation)) known.push_back(option_name(key));
  for (const std::string& argument : arguments) {
    const std::string name = argument.substr(0, argument.find('='));
    if (name == "--") return;
    if (!name.starts_with("--") || std::ranges::find(known, name) != known.end()) continue;
    refuse({}, "'" + operation.name + "' has no option '" + name + "'", suggest(name, known));
  }
}

// The command in a standard form, with its options in the order of the alphabet.
std::string command_of(const Operation& operation, Given given) {
  std::string command = "sensim " + operation.name;
  std::map<std::string, std::string> options;
  for (const Key& key : operation.request_keys()) {
    for (const std::string& text : given[key.name]) {
      const std::string value = key.kind == Key::Kind::flag ? "" : " " + shell_word(text);
      (is_positional(key) ? command : options[option_name(key)]) +=
          is_positional(key) ? value : " " + option_name(key) + value;
    }
  }
  for (const auto& entry : options) command += entry.second;
  return command;
}

Exit perform_command(const Operation& operation, Given given, const Terminal& terminal) {
  const bool watches = given.erase("watch") > 0;
  operations::Request request{
      .operation = operation.name,
      .audience = given.erase("json") > 0 ? operations::Audience::json : operations::Audience::terminal};
  request.origin = command_of(operation, given);
  for (const Key& key : operation.request_keys()) {
    for (const std::string& text : given[key.name]) {
      request.add_text(key, argument_location(option_name(key), text));
    }
  }
  if (watches) return watch(request, terminal);
  // Work that can be resumed is worth ending in order. Any other simply dies of Ctrl-C.
  std::optional<CleanStop> stop;
  Context context;
  if (find_key(operation.own_keys, "resume") != nullptr) {
    stop.emplace();
    context.interruption = Interruption(CleanStop::is_asked);
  }
  return terminal.perform(request, context);
}

Exit dispatch(const std::vector<std::string>& arguments, const Terminal& terminal) {
  CLI::App app("Simulates pressure, pulse and blood-oxygen sensors, described as YAML diagrams of blocks.",
               "sensim");
  app.set_version_flag("--version", "sensim " + operations::version());
  app.require_subcommand(1);
  Given given;
  for (const Operation* operation : commands()) {
    CLI::App& own = *app.add_subcommand(operation->name, operation->help);
    // Declaring all options of all commands would take longer than a small run does.
    if (std::ranges::count(arguments, operation->name) == 0) continue;
    for (const Key& key : options_of(*operation)) declare(own, key, given);
  }
  if (arguments.empty()) {
    terminal.errors << app.help();
    return Exit::bad_input;
  }
  refuse_unknown(arguments);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    app.exit(request, terminal.out, terminal.errors);
    return Exit::done;
  } catch (const CLI::ParseError& error) {
    refuse({}, error.what(), "A value with a space in it needs quotes. See --help.");
  }
  return perform_command(operations::find_operation(app.get_subcommands()[0]->get_name()), given, terminal);
}

}  // namespace
}  // namespace sensim::cli

int sensim::run_program(const std::vector<std::string>& arguments, std::ostream& out, std::ostream& errors) {
  const cli::Terminal terminal{out, errors};
  return static_cast<int>(terminal.reporting_errors([&] {
    const cli::Exit status = cli::dispatch(arguments, terminal);
    if (!out.flush()) refuse({}, "standard output could not be written");
    return status;
  }));
}
