// Gives each random block of the library whose seed is not stated a sequence of its own. Whether a block is the
// only such one is known only when all have been made, so until then its seed is a placeholder: a tunable beyond
// those of the settings.
#include <algorithm>
#include <cstdint>

#include "core/compiler/flatten/elaborator.hpp"

namespace sensim {
namespace {

bool is_random_block(const Definition& type) {
  return type.yaml.where.file->built_in && type.find("seed") != nullptr;
}

// The FNV-1a hash of a block's path, as a whole number from 2^52 to 2^53: exact, and far from any stated seed.
double seed_of_path(std::string_view path) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const char letter : path) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3U;
  constexpr std::uint64_t least = std::uint64_t{1} << 52U;
  return static_cast<double>(least + hash % least);
}

}  // namespace

Expr Elaborator::note_seed(InstanceId owner, const Member& member, Expr value, bool is_default) {
  if (member.name != "seed" || !is_random_block(definition(owner))) return value;
  if (!is_default) return stated_seeds_.emplace_back(value);
  default_seeds_.emplace_back(owner, value);
  model.tunables.push_back({.value = model.value_of(value)});
  return graph.leaf(Op::parameter, static_cast<int>(model.tunables.size()) - 1);
}

void Elaborator::choose_seeds() {
  if (default_seeds_.empty()) return;
  const auto first = static_cast<int>(model.tunables.size() - default_seeds_.size());
  std::vector<Expr> seeds;
  seeds.reserve(default_seeds_.size());
  for (const auto& entry : default_seeds_) {
    seeds.push_back(graph.constant(seed_of_path(model.path_of(entry.first))));
  }

  // A block that a setting has replaced still counts, so that silencing one source does not change another.
  const std::size_t blocks = std::ranges::count_if(
      model.instances, [](const Instance& each) { return is_random_block(*each.definition); });
  if (blocks == stated_seeds_.size() + 1) {
    const Expr usual = default_seeds_[0].second;
    Expr is_taken = Expr::zero;
    for (const Expr stated : stated_seeds_) {
      if (std::ranges::count(graph.leaves(stated, Op::parameter), first) > 0) continue;
      is_taken = graph.make(Op::logical_or, is_taken, graph.make(Op::equal, stated, usual));
    }
    seeds[0] = graph.make(Op::select, is_taken, seeds[0], usual);
  }

  Rewriter rewriter(graph, reads::parameters, [&](Expr expr) {
    const Node& node = graph[expr];
    return node.op == Op::parameter && node.id() >= first ? seeds[node.id() - first] : expr;
  });
  model.rewrite(std::ref(rewriter));
  const auto rewrite = [&](Expr& expr) { expr = expr == Expr::none ? expr : rewriter(expr); };
  for (Variable& variable : model.variables) {
    rewrite(variable.guess);
    rewrite(variable.nominal);
  }
  for (Event& event : model.events) {
    rewrite(event.period);
    rewrite(event.offset);
  }
  model.tunables.resize(first);
}

}  // namespace sensim
