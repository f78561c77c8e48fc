#include "core/compiler/flatten/budget.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace sensim {
namespace {

// These bound memory, time and the depth of recursion. They are listed in docs/limits.md.
constexpr std::size_t most_parts = 5'000'000;
constexpr std::size_t most_terms = 50'000'000;
constexpr int deepest_term = 4000;

// A lower bound on the number of elements. A count that is not a literal may evaluate to zero.
double least_count(const Member& member) {
  if (!member.count) return 1;
  return member.count->kind == Syntax::Kind::number ? std::clamp(member.count->value, 0.0, 2.0 * most_parts) : 0;
}

}  // namespace

void Budget::add_parts(std::size_t count, Origin origin) {
  parts_ += count;
  if (parts_ > most_parts) refuse_parts(origin);
}

void Budget::require_room_for(std::size_t count, const Definition& type, Origin origin) {
  if (count > 0) {
    require_room_for(count, static_cast<std::size_t>(std::min(least_parts(type, 0), 2.0 * most_parts)), origin);
  }
}

void Budget::require_room_for(std::size_t count, std::size_t parts_each, Origin origin) const {
  if (count * parts_each > most_parts - parts_) refuse_parts(origin);
}

void Budget::add_work(std::size_t terms, Origin origin) {
  interruption_.check();
  terms_ += terms;
  if (terms_ <= most_terms) return;
  model_.refuse(origin,
                fmt::format("the model's expressions expand to more than {} terms, which is the limit", most_terms),
                "Lower a count, or give a name to what is worked out again and again.");
}

Budget::Term::Term(Budget& budget, Origin origin) : budget_(budget) {
  budget.add_work(1, origin);
  if (++budget.depth_ <= deepest_term) return;
  budget.model_.refuse(
      origin,
      fmt::format("with the parameters that it waits on, this is more than {} levels deep, which is the limit",
                  deepest_term),
      "Declare each parameter after those that it uses.");
}

double Budget::least_parts(const Definition& type, int depth) {
  // A recursive use of a type counts as zero here. It is refused later, when its instances nest too deep.
  const auto [entry, fresh] = least_parts_.try_emplace(&type, 0);
  if (!fresh || depth > deepest_hierarchy) return entry->second;
  auto parts = static_cast<double>(1 + type.members.size());
  for (const Member& member : type.members) {
    const double count = least_count(member);
    if (member.kind == Member::Kind::parameter || count == 0) continue;
    parts += count * (member.kind == Member::Kind::block ? least_parts(type.type_of(member), depth + 1) : 1);
  }
  return least_parts_[&type] = parts;
}

void Budget::refuse_parts(Origin origin) const {
  model_.refuse(origin, fmt::format("the model expands to more than {} parts, which is the limit", most_parts),
                "Lower a count, and see whether a type multiplies itself.");
}

}  // namespace sensim
