#include <fmt/core.h>

#include <algorithm>

#include "cli/options.hpp"
#include "cli/reference/pages.hpp"

namespace sensim::cli {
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

std::string synopsis(const Key& key) {
  const std::string names = option_names(key);
  if (is_positional(key)) {
    return italic(key.placeholder.empty() ? names : key.placeholder) + (may_repeat(key) ? "..." : "");
  }
  const std::size_t comma = names.find(',');
  return (comma == std::string::npos ? "" : bold(names.substr(0, comma)) + ", ") + bold(option_name(key)) +
         (key.placeholder.empty() ? "" : " " + italic(key.placeholder));
}

std::string entry(const Key& key) {
  return fmt::format(".TP\n{}\n{}.{}\n", synopsis(key), escaped(option_help(key)),
                     may_repeat(key) && !is_positional(key) ? " May be repeated." : "");
}

bool is_of_setup(const Key& key) { return find_key(operations::request_setup_keys(), key.name) != nullptr; }

// The options of a run are listed once, and not under each command that has them all.
std::string section(const operations::Operation& command) {
  using Subject = operations::Operation::Subject;
  std::string usage = "sensim " + command.name;
  std::string entries;
  const bool runs = command.subject == Subject::run || command.subject == Subject::diagrams;
  for (const Key& key : options_of(command)) {
    if (is_positional(key)) usage += " " + (key.required ? synopsis(key) : "[" + synopsis(key) + "]");
    if (!runs || !is_of_setup(key)) entries += entry(key);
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

}  // namespace

std::string man_page() {
  std::string text =
      fmt::format(".TH SENSIM 1 \"\" \"sensim {}\" \"User Commands\"\n{}", operations::version(), opening);
  for (const operations::Operation* command : commands()) text += section(*command);
  text += ".SH OPTIONS OF A RUN\n";
  for (const Key& key : options_of(operations::find_operation("run"))) text += is_of_setup(key) ? entry(key) : "";
  return text + closing;
}

}  // namespace sensim::cli
