// Makes a part for each block of one level of a diagram, and finds the terminals that paths such as `hose.p` name.
#pragma once

#include <set>

#include "report/drawing/read.hpp"
#include "report/drawing/wiring.hpp"

namespace sensim::drawing {

/// A path in three pieces. In `segment(2).a.p`, `head` is `segment`, `element` is `2` and `within` is `a.p`.
struct Path {
  const Syntax* head = nullptr;
  const Syntax* element = nullptr;
  std::string within;
};
/// Returns nothing if the expression is not a path. The result points into `syntax`.
std::optional<Path> split_path(const Syntax& syntax);

class Blocks {
 public:
  struct Block {
    const Member* member = nullptr;    ///< null for a name that the diagram lacks
    const Definition* type = nullptr;  ///< null if the type is unknown
    const Yaml* written = nullptr;     ///< the block's entry in the YAML file
    InstanceId instance = no_index;    ///< `no_index` if the block could not be instantiated
    int element = 0;                   ///< its index in a row of blocks, from 1, or else 0
    int stacked = 0;                   ///< the length of a row that is drawn as one part, or else 0
    std::set<std::string> in_formula;  ///< the parameters and inputs that its symbol shows
  };
  /// How a path is used, which decides the terminal that a bare block name means: an output is read, an input is
  /// written, and a physical line enters by port `a` and leaves by port `b`.
  enum class Use : std::uint8_t { read, written, entered, left };

  /// Adds the parts to `wiring`. A faulty block is marked rather than refused.
  Blocks(SharedState& shared, InstanceId level, Wiring& wiring);

  /// The blocks by part index. The declared blocks are the first parts.
  const std::map<int, Block>& all() const { return blocks_; }
  /// The index of the part that a path names. An unknown name gets a placeholder part, marked with a fault.
  int part_at(const Path& path, const Scope& scope);
  /// The terminal that `syntax`, which must be a path, names. It is added if the part lacks it.
  Wiring::Node terminal_at(const Syntax& syntax, Use use, const Scope& scope);
  /// Whether `name` is a row of blocks that is drawn as one part.
  bool is_stacked(const std::string& name) const;
  /// Records a fault, and shows its number on the part.
  void mark(int part, const Diagnostic& fault);

 private:
  void add_block(const Member& member);
  void add_part(Block block);
  void add_terminals(int part, const Block& block);
  bool can_stack(const Member& row) const;
  Terminal default_terminal(int part, Use use, const Syntax& syntax);

  SharedState& shared_;
  Elaborator& e_;
  InstanceId level_;
  const Definition& definition_;
  Wiring& wiring_;
  std::map<int, Block> blocks_;
  std::map<std::string, int> by_name_;
};

}  // namespace sensim::drawing
