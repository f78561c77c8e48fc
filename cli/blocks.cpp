#include <ostream>

#include "blocks/built_in.hpp"
#include "blocks/reference.hpp"
#include "cli/command.hpp"

namespace sensim {
namespace {

Exit perform(const Invocation& invocation) {
  const Library& library = built_in_library();
  if (invocation.has("TYPE")) {
    const Member wanted{.type = invocation.text("TYPE"), .type_where = invocation.one("TYPE")};
    invocation.out << block_help(library.prelude().type_of(wanted));
  } else {
    invocation.out << (invocation.has("--markdown") ? reference_markdown(library) : block_list(library));
  }
  return Exit::done;
}

}  // namespace

Command blocks_command() {
  return {"blocks",
          "List the block library, or describe one block",
          {{"TYPE", Option::Takes::one, "", "A block of the library"},
           {"--markdown", Option::Takes::nothing, "", "Write the whole reference page"}},
          perform};
}

}  // namespace sensim
