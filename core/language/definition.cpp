#include "core/language/definition.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/language/library.hpp"

namespace sensim {
namespace {

// Finds a name in one of a definition's tables or those of its imports, nearest scope first.
template <class Table>
auto find_visible(const Definition& from, Table Definition::*table, const Member& user)
    -> const Table::mapped_type* {
  for (const Definition* scope = &from; scope != nullptr; scope = scope->enclosing) {
    if (const auto own = (scope->*table).find(user.type); own != (scope->*table).end()) return &own->second;

    const typename Table::mapped_type* found = nullptr;
    for (const auto& import : scope->imports) {
      const auto entry = ((*import).*table).find(user.type);
      if (entry == ((*import).*table).end() || found == &entry->second) continue;
      if (found != nullptr) {
        refuse(user.type_where, fmt::format("two imported files define '{}'", user.type),
               "Rename it in one of them.");
      }
      found = &entry->second;
    }
    if (found != nullptr) return found;
  }
  return nullptr;
}

// Appends the names among which `find_visible` looks.
template <class Table>
void list_visible(const Definition& from, Table Definition::*table, std::vector<std::string>& known) {
  for (const Definition* scope = &from; scope != nullptr; scope = scope->enclosing) {
    for (const auto& entry : scope->*table) known.push_back(entry.first);
    for (const auto& import : scope->imports) {
      for (const auto& entry : (*import).*table) known.push_back(entry.first);
    }
  }
}

}  // namespace

const Argument* Member::find_argument(std::string_view key) const {
  const auto found = std::ranges::find(arguments, key, &Argument::name);
  return found == arguments.end() ? nullptr : &*found;
}

std::string_view kind_name(Member::Kind kind) {
  constexpr std::array<std::string_view, 6> names{"parameter", "input", "output", "port", "variable", "block"};
  return names[static_cast<std::size_t>(kind)];
}

const Member* Definition::find(const std::string& member) const {
  const auto found = member_index.find(member);
  return found == member_index.end() ? nullptr : &members[found->second];
}

std::vector<const Member*> Definition::all(Member::Kind kind) const {
  std::vector<const Member*> found;
  for (const Member& member : members) {
    if (member.kind == kind) found.push_back(&member);
  }
  return found;
}

std::vector<std::string> Definition::member_names() const {
  std::vector<std::string> names;
  names.reserve(members.size());
  for (const Member& member : members) names.push_back(member.name);
  return names;
}

const Definition& Definition::type_of(const Member& block) const {
  if (const auto* local = find_visible(*this, &Definition::types, block)) return **local;
  if (const Definition* built_in = library->find_type(block.type)) return *built_in;
  std::vector<std::string> known;
  list_visible(*this, &Definition::types, known);
  for (const LibraryFile& file : library->block_files()) known.emplace_back(file.name);
  const std::string nearest = suggest(block.type, known);
  const Advice otherwise("{} lists the library; your own types go under 'types'.", {{.operation = "blocks"}});
  refuse(block.type_where, fmt::format("unknown block type '{}'", block.type),
         nearest.starts_with("Did") ? nearest : otherwise);
}

const Domain& Definition::domain_of(const Member& port) const {
  if (const Domain* local = find_visible(*this, &Definition::domains, port)) return *local;
  if (const Domain* built_in = find_visible(library->prelude(), &Definition::domains, port)) return *built_in;
  std::vector<std::string> known;
  list_visible(*this, &Definition::domains, known);
  list_visible(library->prelude(), &Definition::domains, known);
  refuse(port.type_where, fmt::format("unknown domain '{}'", port.type), suggest(port.type, known));
}

}  // namespace sensim
