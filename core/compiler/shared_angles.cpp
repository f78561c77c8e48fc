#include "core/compiler/shared_angles.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace sensim {
namespace {

// The recurrence needs a sine, a cosine and some products, which fewer terms than this would not repay.
constexpr std::size_t fewest_worth_sharing = 4;
// The cost and the rounding error of the recurrence both grow with the multiple.
constexpr double highest_multiple = 32;

}  // namespace

Angle angle_of(Graph& graph, Expr expr) {
  const auto moves = [&](Expr part) { return graph.depends(part, reads::continuous); };
  Angle angle{expr};
  const Node sum = graph[expr];
  if (sum.op == Op::add && moves(sum.slots[0]) != moves(sum.slots[1])) {
    const int side = moves(sum.slots[0]) ? 0 : 1;
    angle = {sum.slots[side], 1, sum.slots[1 - side]};
  } else if (sum.op == Op::subtract && !moves(sum.slots[1])) {
    angle = {sum.slots[0], 1, graph.negate(sum.slots[1])};
  }
  while (graph[angle.base].op == Op::multiply) {
    const Node product = graph[angle.base];
    const int side = graph.constant_of(product.slots[0]) ? 0 : 1;
    const std::optional<double> factor = graph.constant_of(product.slots[side]);
    if (!factor) break;
    angle.factor *= *factor;
    angle.base = product.slots[1 - side];
  }
  return angle;
}

namespace {

// Returns factor/fundamental if that is a small whole number, and otherwise zero.
std::size_t multiple_of(double factor, double fundamental) {
  // The factor may miss the multiple by about two machine epsilons.
  constexpr double rounding = 4e-16;
  const double multiple = std::round(factor / fundamental);
  const bool is_whole = multiple >= 1 && multiple <= highest_multiple &&
                        std::abs(multiple * fundamental - factor) <= rounding * std::abs(factor);
  return is_whole ? static_cast<std::size_t>(multiple) : 0;
}

class HarmonicSeries {
 public:
  void add(double factor) { factors_.push_back(factor); }

  // Returns the sine and the cosine of factor*base, if that is a harmonic of a series with enough terms to share.
  std::optional<std::array<Expr, 2>> term(Graph& graph, const Angle& angle) {
    if (terms_.empty()) begin(graph, angle.base);
    const std::size_t multiple = multiple_of(angle.factor, fundamental_);
    if (terms_.size() < 2 || multiple == 0) return std::nullopt;
    // This is Chebyshev's recurrence, whose rounding error grows only with the square of the multiple.
    const Expr twice = graph.add(terms_[1][1], terms_[1][1]);
    for (std::size_t k = terms_.size(); k <= multiple; ++k) {
      const auto next = [&](int which) {
        return graph.subtract(graph.multiply(twice, terms_[k - 1][which]), terms_[k - 2][which]);
      };
      terms_.push_back({next(0), next(1)});
    }
    return terms_[multiple];
  }

 private:
  void begin(Graph& graph, Expr base) {
    terms_.push_back({Expr::zero, Expr::one});
    fundamental_ = std::ranges::min(factors_, {}, [](double factor) { return std::abs(factor); });
    const auto belongs = [&](double factor) { return multiple_of(factor, fundamental_) > 0; };
    if (static_cast<std::size_t>(std::ranges::count_if(factors_, belongs)) < fewest_worth_sharing) return;
    const Expr angle = graph.multiply(graph.constant(fundamental_), base);
    terms_.push_back({graph.make(Op::sin, angle), graph.make(Op::cos, angle)});
  }

  std::vector<double> factors_;
  double fundamental_ = 0;
  std::vector<std::array<Expr, 2>> terms_;  // by multiple
};

bool is_sinusoid(const Node& node) { return node.op == Op::sin || node.op == Op::cos; }

}  // namespace

void share_angles(Graph& graph, std::span<Expr> roots) {
  std::map<Expr, HarmonicSeries> all;  // by base
  std::size_t sinusoids = 0;
  for (const Expr expr : graph.cone(roots, [&](Expr each) { return graph.depends(each, reads::continuous); })) {
    if (!is_sinusoid(graph[expr])) continue;
    const Angle angle = angle_of(graph, graph[expr].slots[0]);
    all[angle.base].add(angle.factor);
    ++sinusoids;
  }
  if (sinusoids < fewest_worth_sharing) return;
  Rewriter rewriter(graph, reads::continuous, [&](Expr expr) {
    const Node node = graph[expr];
    if (!is_sinusoid(node)) return expr;
    const Angle angle = angle_of(graph, node.slots[0]);
    const auto series = all.find(angle.base);
    const auto term = series == all.end() ? std::nullopt : series->second.term(graph, angle);
    if (!term) return expr;
    const auto [sine, cosine] = *term;
    const Expr sin_phase = graph.make(Op::sin, angle.phase);
    const Expr cos_phase = graph.make(Op::cos, angle.phase);
    return node.op == Op::sin ? graph.add(graph.multiply(sine, cos_phase), graph.multiply(cosine, sin_phase))
                              : graph.subtract(graph.multiply(cosine, cos_phase), graph.multiply(sine, sin_phase));
  });
  for (Expr& root : roots) root = rewriter(root);
}

}  // namespace sensim
