#include "studies/sweep/sweep.hpp"

#include <cmath>
#include <numeric>

#include "studies/sweep/columns.hpp"

namespace sensim {

Sweep::Sweep(std::shared_ptr<const Definition> diagram, Setup setup, const std::vector<Axis>& axes)
    : Runner(std::move(diagram), std::move(setup), Grid(axes).axes()), grid_(axes) {
  std::vector<Column> all = columns();
  all.insert(all.end(), {{"pass"}, {"status"}});
  require_distinct(all, axes.empty() ? Location{} : axes[0].path.where);
}

RunPlan Sweep::plan() const {
  return {size(), [this](std::size_t index) { return grid_.point(index); }};
}

Effects::Effects(const Sweep& sweep)
    : sweep_(sweep), readings_(sweep.compiled().blank_readings()), squares_(readings_.size()) {
  std::vector<std::vector<double>> zeros;
  for (const Axis& axis : sweep.axes()) zeros.emplace_back(axis.values.size());
  sums_.assign(readings_.size(), zeros);
}

void Effects::add(const SweepRow& row) {
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    if (origins_.size() == i) origins_.push_back(row.outcome.readings[i].shown());
    const double value = row.outcome.readings[i].shown() - origins_[i];
    squares_[i] += value * value;
    std::size_t index = row.index;
    for (auto sums = sums_[i].rbegin(); sums != sums_[i].rend(); index /= sums->size(), ++sums) {
      (*sums)[index % sums->size()] += value;
    }
  }
}

ResultTable Effects::table() const {
  ResultTable table{"effects", {{"measure"}, {"parameter"}, {"effect"}, {"share", "%"}}};
  for (const Axis& axis : sweep_.axes()) table.columns[1].words.push_back(axis.path.text);
  const auto runs = static_cast<double>(sweep_.size());
  for (std::size_t i = 0; i < readings_.size(); ++i) {
    table.columns[0].words.push_back(readings_[i].column().heading());
    for (std::size_t axis = 0; axis < sums_[i].size() && readings_[i].words.empty(); ++axis) {
      const std::vector<double>& sums = sums_[i][axis];
      const double each = runs / static_cast<double>(sums.size());
      const double mean = std::reduce(sums.begin(), sums.end()) / runs;
      double explained = 0;
      for (const double sum : sums) explained += each * std::pow(sum / each - mean, 2);
      const double all = squares_[i] - runs * mean * mean;
      table.add_row({static_cast<double>(i), static_cast<double>(axis), (sums.back() - sums.front()) / each,
                     all == 0 ? 0 : 100 * explained / all});
    }
  }
  return table;
}

}  // namespace sensim
