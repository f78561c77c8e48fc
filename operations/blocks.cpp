// The help on the block library.
#include "blocks/built_in.hpp"
#include "blocks/reference.hpp"
#include "operations/detail/call.hpp"

namespace sensim::operations {
namespace {

void describe_blocks(Call& call) {
  const Library& library = built_in_library();
  if (const Yaml* type = call.keys.find("type")) {
    const Member wanted{.type = type->scalar(), .type_where = type->where};
    call.result.text = block_help(library.prelude().type_of(wanted));
  } else {
    call.result.text = call.keys.flag("markdown") ? reference_markdown(library) : block_list(library);
  }
}

}  // namespace

Operation blocks_operation() {
  return {.name = "blocks",
          .help = "List the block library, or describe one block",
          .perform = describe_blocks,
          .subject = Operation::Subject::nothing,
          .product = Operation::Product::document,
          .own_keys = {{.name = "type", .help = "A block of the library", .option = "TYPE"},
                       {"markdown", Key::Kind::flag, "", "Write the whole reference page"}},
          .leading_keys = {"type"}};
}

}  // namespace sensim::operations
