// The JSON Schema of diagrams.
#include "operations/schema/schema.hpp"

#include "blocks/built_in.hpp"
#include "operations/detail/call.hpp"
#include "studies/model/compiled_model.hpp"

namespace sensim::operations {
namespace {

void write_schema(Call& call) {
  const Yaml* name = call.keys.find("diagram");
  const auto diagram = name != nullptr ? open_diagram(name->scalar(), call.context) : call.diagram;
  call.result.text = json_schema(built_in_library(), diagram.get());
  call.result.documents = {{"json", call.result.text}};
}

}  // namespace

Operation schema_operation() {
  return {
      .name = "schema",
      .help = "Write a JSON Schema of diagrams, for an editor",
      .perform = write_schema,
      .subject = Operation::Subject::nothing,
      .product = Operation::Product::document,
      .own_keys = {{.name = "diagram", .help = "Add the local and imported types of this one", .option = "DIAGRAM"},
                   document_key("the schema to this file", {"json"})},
      .leading_keys = {"diagram"}};
}

}  // namespace sensim::operations
