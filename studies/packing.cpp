#include "studies/packing.hpp"

#include "studies/setup.hpp"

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

void carry_named_in(const Yaml& node) {
  for (std::size_t i = 0; i < node.keys.size(); ++i) {
    const Yaml& value = node.items[i];
    const bool names_recordings =
        value.is_map() && (node.keys[i].text == "inputs" || node.keys[i].text == "against");
    for (std::size_t k = 0; names_recordings && k < value.items.size(); ++k) {
      if_readable([&] { Setup().drive(value.keys[k], value.items[k].part(0, value.items[k].scalar().size())); });
    }
    carry_named_in(value);
  }
}

void carry_blocks_of(const Definition& definition) {
  for (const Member& block : definition.members) {
    if (block.kind == Member::Kind::block && block.type == "recording") {
      if_readable([&] { Setup().open_recording(block); });
    }
  }
  for (const auto& entry : definition.types) carry_blocks_of(*entry.second);
  for (const auto& import : definition.imports) carry_blocks_of(*import);
}

}  // namespace

void carry_recordings(const Definition& diagram) {
  carry_blocks_of(diagram);
  for (const char* key : {"studies", "validation"}) {
    if (const Yaml* section = diagram.yaml.find(key)) carry_named_in(*section);
  }
}

}  // namespace sensim
