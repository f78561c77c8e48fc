// The build and `./dev reference` run this; it is not installed.
#include <fstream>
#include <iostream>

#include "cli/reference/pages.hpp"

int main(int count, char** arguments) {
  if (count == 2) {
    const bool is_markdown = std::string_view(arguments[1]).ends_with(".md");
    if (std::ofstream(arguments[1]) << (is_markdown ? sensim::cli::key_reference() : sensim::cli::man_page())
                                    << std::flush) {
      return 0;
    }
  }
  std::cerr
      << "usage: write_reference FILE, which gets the table of keys if it ends in .md, and else the man page\n";
  return 1;
}
