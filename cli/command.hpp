// A command is a file here and a line in command_line.cpp.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/diagnostic.hpp"

namespace sensim {

struct Option {
  enum class Takes : std::uint8_t { nothing, one, many };

  std::string name;  ///< `--stop`, `-o,--output`, or in capitals for a positional argument
  Takes takes;
  std::string value_name;
  std::string help;
  bool required = false;
};

/// What a command was given, by the last of each option's names, and where it writes.
struct Invocation {
  std::map<std::string, std::vector<std::string>> values;
  std::ostream& out;
  std::ostream& errors;

  bool has(const std::string& name) const { return values.contains(name); }
  /// Empty if it is not given.
  std::string text(const std::string& name) const { return has(name) ? values.at(name).back() : ""; }
  Location one(const std::string& name) const { return argument_location(name, text(name)); }
  std::vector<Location> all(const std::string& name) const;
};

enum class Exit : std::uint8_t { done = 0, failed = 1, bad_input = 2, interrupted = 130 };

struct Command {
  std::string name;
  std::string help;
  std::vector<Option> options;
  std::function<Exit(const Invocation& invocation)> perform;
};

Command run_command();
Command check_command();
Command draw_command();
Command read_command();
Command measure_command();
Command compare_command();
Command fit_command();
Command sweep_command();
Command steady_command();
Command bode_command();
Command map_command();
Command tolerance_command();
Command optimize_command();
Command validate_command();
Command report_command();
Command blocks_command();
Command diagrams_command();
Command schema_command();

/// The command with the option `--watch`.
Command watchable(Command command);

/// All of them, in the order of `--help`.
std::vector<Command> commands();

/// Does the work. If that throws, prints the message and gives the status that goes with it.
Exit reporting_errors(std::ostream& errors, const std::function<Exit()>& work);

/// The whole program. `arguments` does not include its name.
int run_program(std::vector<std::string> arguments, std::ostream& out, std::ostream& errors);

}  // namespace sensim
