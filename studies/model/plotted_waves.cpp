#include "studies/model/plotted_waves.hpp"

#include <algorithm>
#include <numeric>

namespace sensim {
namespace {

constexpr double plot_columns = 2000;            // more than a picture has
constexpr double plot_tolerance = 1e-3;          // of a wave's range: less than the width of a line
constexpr double most_pieces_plotted = 200'000;  // a wave that needs more fills a band, which samples show as well

OutputTracer::Plan sketch_plan(const System& system, const RunSettings& settings, std::size_t count) {
  std::vector<std::size_t> outputs(count);
  std::iota(outputs.begin(), outputs.end(), 0);
  return {outputs,
          limits_of_outputs(system, outputs),
          {settings.start, settings.stop},
          plot_tolerance,
          most_pieces_plotted,
          true};
}

// Of the points from `first` on, keeps only the first, the lowest, the highest and the last.
void keep_envelope(Series& series, std::size_t first) {
  if (series.x.size() - first <= 4) return;
  const auto [low, high] =
      std::minmax_element(series.y.begin() + static_cast<std::ptrdiff_t>(first) + 1, series.y.end() - 1);
  const std::array<std::ptrdiff_t, 3> chosen{std::min(low, high) - series.y.begin(),
                                             std::max(low, high) - series.y.begin(), std::ssize(series.y) - 1};
  for (const std::ptrdiff_t point : chosen) {
    series.x[++first] = series.x[point];
    series.y[first] = series.y[point];
  }
  series.x.resize(first + 1);
  series.y.resize(first + 1);
}

}  // namespace

PlottedWaves::PlottedWaves(const System& system, const RunSettings& settings, std::size_t count)
    : system_(system),
      column_width_((settings.stop - settings.start) / plot_columns),
      lines_(count),
      tracer_(system, settings, sketch_plan(system, settings, count), 1,
              [this](std::size_t wave, int /*lane*/, const WavePiece& piece) {
                Line& line = lines_[wave];
                line.least = std::min({line.least, piece.first, piece.last});
                line.greatest = std::max({line.greatest, piece.first, piece.last});
                const bool is_narrow = piece.to - piece.from < column_width_;
                piece.outline([this, &line](double time, double value) { add_point(line, time, value); },
                              is_narrow ? 0 : plot_tolerance * (line.greatest - line.least));
              }) {}

void PlottedWaves::add_point(Line& line, double time, double value) const {
  constexpr std::size_t most_points_waiting = 64;
  Series& series = line.series;
  if (!series.x.empty()) {
    if (time <= series.x.back() && value == series.y.back()) return;
    time = std::max(time, series.x.back());
    const bool ends_column = time > series.x[line.column_start] + column_width_;
    if (ends_column || series.x.size() - line.column_start > most_points_waiting) {
      keep_envelope(series, line.column_start);
    }
    if (ends_column) line.column_start = series.x.size();
  }
  series.x.push_back(time);
  series.y.push_back(value);
}

std::vector<Series> PlottedWaves::finish() {
  std::vector<Series> all;
  all.reserve(lines_.size());
  for (Line& line : lines_) {
    const Unit& unit = system_.model.outputs[all.size()].unit;
    for (double& value : line.series.y) value = unit.from_si(value);
    all.push_back(std::move(line.series));
  }
  return all;
}

}  // namespace sensim
