// The blocks of one level as parts, and the terminals that paths such as `hose.p` name.
#pragma once

#include <set>

#include "report/drawing/read.hpp"
#include "report/drawing/wiring.hpp"

namespace sensim::drawing {

/// `segment(2).a.p`: a name, an element, and what lies within.
struct Path {
  const Syntax* head = nullptr;
  const Syntax* element = nullptr;
  std::string within;
};
std::optional<Path> split_path(const Syntax& syntax);

class Blocks {
 public:
  struct Block {
    const Member* member = nullptr;    ///< null for a name that the diagram lacks
    const Definition* type = nullptr;  ///< null where it is unknown
    const Yaml* written = nullptr;     ///< the member in its file
    InstanceId instance = no_index;    ///< where it could be made
    int element = 0;
    int stacked = 0;  ///< the length of a row that is drawn as one part
    std::set<std::string> in_formula;
  };
  /// What a bare block name means where it stands.
  enum class Use : std::uint8_t { read, written, entered, left };

  Blocks(Source& source, InstanceId level, Wiring& wiring);

  /// By part. The blocks are the first parts.
  const std::map<int, Block>& all() const { return blocks_; }
  /// Makes a faulty part for a name that is unknown.
  int part_at(const Path& path, const Scope& scope);
  Wiring::Node terminal_at(const Syntax& syntax, Use use, const Scope& scope);
  bool is_stacked(const std::string& name) const;
  void mark(int part, const Diagnostic& fault);

 private:
  void add_block(const Member& member);
  void add_part(Block block);
  void add_terminals(int part, const Block& block);
  bool can_stack(const Member& row) const;
  Terminal default_terminal(int part, Use use, const Syntax& syntax);

  Source& source_;
  Elaborator& e_;
  InstanceId level_;
  const Definition& definition_;
  Wiring& wiring_;
  std::map<int, Block> blocks_;
  std::map<std::string, int> by_name_;
};

}  // namespace sensim::drawing
