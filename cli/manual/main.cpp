// Writes the man page, from the tables that --help is made from. The build runs it; it is not installed.
#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <iostream>

#include "cli/shared.hpp"

namespace sensim {
namespace {

std::string escaped(const std::string& text) {
  std::string safe = text.starts_with('.') ? "\\&" : "";
  for (const char letter : text) {
    switch (letter) {
      case '\\': safe += "\\e"; break;
      case '-': safe += "\\-"; break;
      case '\'': safe += "\\(aq"; break;
      default: safe += letter;
    }
  }
  return safe;
}

std::string bold(const std::string& text) { return "\\fB" + escaped(text) + "\\fR"; }
std::string italic(const std::string& text) { return "\\fI" + escaped(text) + "\\fR"; }

bool is_positional(const Option& option) { return !option.name.starts_with('-'); }

std::string spelling(const Option& option) {
  const std::string more = option.takes == Option::Takes::many ? "..." : "";
  if (is_positional(option)) return italic(option.value_name.empty() ? option.name : option.value_name) + more;
  const std::size_t comma = option.name.find(',');
  return (comma == std::string::npos ? "" : bold(option.name.substr(0, comma)) + ", ") +
         bold(option.name.substr(comma + 1)) + (option.value_name.empty() ? "" : " " + italic(option.value_name));
}

std::string entry(const Option& option) {
  const bool repeats = option.takes == Option::Takes::many && !is_positional(option);
  return fmt::format(".TP\n{}\n{}.{}{}\n", spelling(option), escaped(option.help),
                     repeats ? " May be repeated." : "",
                     option.required && !is_positional(option) ? " Required." : "");
}

bool has(const Command& command, const Option& wanted) {
  return std::ranges::any_of(command.options,
                             [&](const Option& own) { return own.name == wanted.name && own.help == wanted.help; });
}

// The options of a run are listed once, and not under each command that has them all.
std::string section(const Command& command, const std::vector<Option>& of_a_run) {
  std::string usage = "sensim " + command.name;
  std::string entries;
  const bool runs = std::ranges::all_of(of_a_run, [&](const Option& option) { return has(command, option); });
  for (const Option& option : command.options) {
    if (is_positional(option)) usage += " " + (option.required ? spelling(option) : "[" + spelling(option) + "]");
    if (!runs || !has({.options = of_a_run}, option)) entries += entry(option);
  }
  return fmt::format(".SS \"{}\"\n{}.{}\n{}", usage, escaped(command.help),
                     runs ? " It also takes the\n.BR \"OPTIONS OF A RUN\" ." : "", entries);
}

constexpr const char* opening = R"(.nh
.ad l
.SH NAME
sensim \- simulate pressure, pulse and blood-oxygen sensors
.SH SYNOPSIS
.B sensim
.I COMMAND
.RI [ ARGUMENT ...]
.RI [ OPTION ...]
.br
.B sensim
.RI [ COMMAND ]
.B \-\-help
.br
.B sensim \-\-version
.SH DESCRIPTION
A sensor is described in a YAML file, the
.IR DIAGRAM ,
as a graph of blocks.
.B sensim
checks its units, compiles it to a system of differential and algebraic equations, and solves it.
.PP
A value has its unit, as in
.BR l=10mm ;
with a space in it, it needs quotes.
A
.I RECORDING
is
.IR FILE [: CHANNEL ][, KEY = VALUE ...],
where the channel is a name, or a column counted from 1.
An output file is replaced only once the new one is whole.
.SH COMMANDS
)";

constexpr const char* closing = R"(.SH EXIT STATUS
.TP
.B 0
Done, even if a measure does not pass.
.TP
.B 1
The solver, a fit or a search failed, or
.B validate
or
.B compare
missed a limit.
.TP
.B 2
Bad input or usage. The message on standard error gives the file, the line and the column.
.TP
.B 130
Ctrl-C ended a sweep or
.BR \-\-watch .
.SH EXAMPLES
Simulate with another value, and write the waveforms:
.IP
.EX
sensim run sensor.yaml \-\-set d3=1.5mm \-o out.csv
.EE
.PP
Fit two parameters to the second column of a recording:
.IP
.EX
sensim fit sensor.yaml \-\-against p2=trace.csv:2 \-\-free l,x0
.EE
.PP
Keep a drawing up to date while editing:
.IP
.EX
sensim draw sensor.yaml \-o sensor.svg \-\-watch
.EE
.SH SEE ALSO
.BR dot (1),
.BR gnuplot (1)
and
.BR rsvg\-convert (1),
which drawings and plots need.
.PP
The format of diagrams is in
.IR docs/format.md ,
which comes with the source.
)";

std::string page() {
  const std::vector<Option> of_a_run = with_setup_options({});
  std::string text = ".TH SENSIM 1 \"\" \"sensim " SENSIM_VERSION "\" \"User Commands\"\n";
  text += opening;
  for (const Command& command : commands()) text += section(command, of_a_run);
  text += ".SH OPTIONS OF A RUN\n";
  for (const Option& option : of_a_run) text += entry(option);
  return text + closing;
}

}  // namespace
}  // namespace sensim

int main(int count, char** arguments) {
  if (count == 2 && std::ofstream(arguments[1]) << sensim::page() << std::flush) return 0;
  std::cerr << "usage: write_manual FILE, where FILE can be written\n";
  return 1;
}
