// Reads a diagram for a program to hold, which then no longer needs its files.
#include "operations/detail/call.hpp"
#include "studies/model/recording_cache.hpp"

namespace sensim::operations {
namespace {

void load_model(Call& call) {
  // For a model that is loaded already, only the request's set-up had to be read.
  if (call.request.model) return;
  cache_recordings(*call.diagram, call.context);
  Result& result = call.result;
  result.model = call.diagram;
  result.text = call.diagram->title;
  result.table = {"parameters", {{"parameter"}, {"value"}}};
  for (const Member* each : call.diagram->all(Member::Kind::parameter)) {
    result.table.add_row({}, std::array{each->name, std::string(each->value ? each->value->where.text() : "")});
  }
}

}  // namespace

Operation load_operation() {
  return {"load", "Put a diagram's imports and recordings in the cache", load_model, Operation::Subject::run,
          Operation::Product::internal};
}

}  // namespace sensim::operations
