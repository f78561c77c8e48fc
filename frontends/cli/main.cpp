#include <csignal>
#include <iostream>

#include "cli/command_line.hpp"

int main(int count, char** arguments) {
  // A closed pipe is then an error that is reported, like a full disk.
  std::signal(SIGPIPE, SIG_IGN);
  return sensim::run_program({arguments + 1, arguments + count}, std::cout, std::cerr);
}
