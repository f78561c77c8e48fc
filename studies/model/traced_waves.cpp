#include "studies/model/traced_waves.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace sensim {
namespace {

constexpr std::size_t most_pieces_kept = 1U << 20U;    // about 100 MB, for all waves and lanes together
constexpr std::size_t fewest_pieces_kept = 1U << 12U;  // of each wave, however many there are
constexpr double most_pieces_tried = 4e6;              // a few seconds, and some 300 000 periods of a sine

// A looser tolerance could take a fast wave for a smooth one by chance, and a finer one is lost in rounding.
double tracing_tolerance(const RunSettings& settings) { return std::clamp(settings.rtol, 1e-10, 1e-4); }

std::vector<double> edges_within(const RunSettings& settings, std::vector<double> edges) {
  for (double& edge : edges) edge = std::clamp(edge, settings.start, settings.stop);
  std::ranges::sort(edges);
  return edges;
}

}  // namespace

TracedWaves::TracedWaves(const System& system, const RunSettings& settings, const std::vector<std::size_t>& outputs,
                         const std::vector<std::size_t>& limits, const std::vector<double>& edges, int used)
    : settings_(settings),
      outputs_(outputs),
      edges_(edges_within(settings, edges)),
      used_(used),
      pieces_(outputs.size() * used),
      most_pieces_(std::max(std::bit_floor(most_pieces_kept / pieces_.size()), fewest_pieces_kept)),
      tracer_(system, settings, {outputs, limits, edges_, tracing_tolerance(settings), most_pieces_tried}, used,
              [this](std::size_t wave, int lane, const WavePiece& piece) {
                add(pieces_[lane * outputs_.size() + wave], piece);
              }) {}

void TracedWaves::add(std::vector<WavePiece>& pieces, const WavePiece& piece) const {
  if (!pieces.empty() && pieces.back().from == pieces.back().to) pieces.pop_back();
  if (pieces.size() == most_pieces_) {
    if (used_ > 1) throw RunError({{}, "the waves have too much detail to be kept side by side"});
    merge(pieces);
  }
  constexpr std::size_t usual_pieces = 256;
  if (pieces.empty()) pieces.reserve(usual_pieces);
  pieces.push_back(piece);
}

// The rounding of an event's time must not put it on the wrong side of an edge.
double TracedWaves::nearness(double time) const {
  constexpr double instants = 32;
  return instants * settings_.instant(time);
}

void TracedWaves::merge(std::vector<WavePiece>& pieces) const {
  // A summary and the piece after it exceed this width together, so at most a quarter of the room stays in use.
  const double width = 8 * (edges_.back() - edges_.front()) / static_cast<double>(most_pieces_);
  std::size_t kept = 0;
  for (std::size_t first = 0, end = 0; first < pieces.size(); first = end) {
    const double from = pieces[first].from;
    const auto edge = std::ranges::upper_bound(edges_, from + nearness(from));
    const double to = edge == edges_.end() ? from : std::min(from + width, *edge + nearness(*edge));
    for (end = first + 1; end < pieces.size() && pieces[end].to <= to;) ++end;
    pieces[kept++] =
        end == first + 1 ? pieces[first] : WavePiece::merged(std::span(pieces).subspan(first, end - first));
  }
  pieces.resize(kept);
}

std::optional<Trajectory> TracedWaves::window(std::size_t output, int lane, double after, double before) const {
  const std::vector<WavePiece>& all =
      pieces_[lane * outputs_.size() + (std::ranges::lower_bound(outputs_, output) - outputs_.begin())];
  const bool is_cut_at_start = after > settings_.start;
  const auto first =
      is_cut_at_start ? std::ranges::upper_bound(all, after + nearness(after), {}, &WavePiece::to) : all.begin();
  before = std::min(before, settings_.stop);
  auto end = std::ranges::lower_bound(all, before - nearness(before), {}, &WavePiece::from);
  if (end > first && (end - 1)->from == (end - 1)->to) --end;
  if (end <= first) return std::nullopt;
  Trajectory trajectory{{first, end}, (end - 1)->last};
  for (auto next = end; next != all.end() && next->from <= before + nearness(before); ++next) {
    trajectory.final_value = next->first;
  }
  const auto [least, greatest] = std::ranges::minmax(trajectory.pieces, {}, &WavePiece::first);
  // The real error of the polynomials is far below the estimate that the tolerance bounds.
  constexpr double error_share = 0.01;
  trajectory.noise = error_share * tracing_tolerance(settings_) * (greatest.first - least.first) +
                     1e-13 * std::abs(greatest.first);
  return trajectory;
}

}  // namespace sensim
