#include "studies/model/recording_cache.hpp"

#include "studies/model/setup.hpp"

namespace sensim {
namespace {

template <class Action>
void if_readable(const Action& action) {
  try {
    action();
  } catch (const InputError&) {
    return;  // the same error comes again when the recording is needed
  }
}

void cache_named_in(const Yaml& node, Context& context) {
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    const Yaml& value = node.items[i];
    const bool names_recordings =
        value.is_map() && (node.keys[i].text == "inputs" || node.keys[i].text == "against");
    for (std::size_t k = 0; names_recordings && k < value.items.size(); ++k) {
      if_readable(
          [&] { Setup{context}.drive(value.keys[k], value.items[k].part(0, value.items[k].scalar().size())); });
    }
    cache_named_in(value, context);
  }
}

void cache_blocks_of(const Definition& definition, Context& context) {
  for (const Member& block : definition.members) {
    if (block.kind == Member::Kind::block && block.type == "recording") {
      if_readable([&] { Setup{context}.open_recording(block); });
    }
  }
  for (const auto& entry : definition.types) cache_blocks_of(*entry.second, context);
  for (const auto& import : definition.imports) cache_blocks_of(*import, context);
}

}  // namespace

void cache_recordings(const Definition& diagram, Context& context) {
  cache_blocks_of(diagram, context);
  for (const char* key : {"studies", "validation"}) {
    if (const Yaml* section = diagram.yaml.find(key)) cache_named_in(*section, context);
  }
}

}  // namespace sensim
