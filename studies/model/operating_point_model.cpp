#include "studies/model/operating_point_model.hpp"

#include <algorithm>

#include "core/compiler/operating_point.hpp"
#include "studies/sweep/columns.hpp"
#include "studies/sweep/grid.hpp"

namespace sensim {

OperatingPointModel::OperatingPointModel(const std::shared_ptr<const Definition>& diagram, const Setup& setup,
                                         Last last)
    : compiled_(diagram, setup, {}, [&](FlatModel& model, double start) {
        tunable_count_ = model.tunables.size();
        const int tunable = static_cast<int>(tunable_count_) - 1;
        axis_is_drive_ = last == Last::curve_axis && tunable >= 0 && is_drive(model, tunable);
        freeze_at_operating_point(model, start, last == Last::linear_input ? std::optional(tunable) : std::nullopt);
        if (axis_is_drive_) perturb_drive(model, start, tunable);
      }) {}

std::unique_ptr<Equilibrium> OperatingPointModel::at(std::optional<std::vector<double>> tunables) const {
  std::vector<double> values = tunables ? std::move(*tunables) : compiled_.tunable_values();
  values.resize(tunable_count_);
  return std::make_unique<Equilibrium>(compiled_.shared_system(), compiled_.settings(), std::move(values));
}

double growth_rate(const std::vector<std::complex<double>>& poles) {
  double greatest = -HUGE_VAL;
  for (const std::complex<double> pole : poles) greatest = std::max(greatest, pole.real());
  return greatest;
}

const MeasureType& growth_rate_type() {
  static const MeasureType type{"growth_rate", "The greatest real part of the poles at rest.", {}, {{"", "1/s"}}};
  return type;
}

ModelMeasure growth_rate_measure(const std::shared_ptr<const Definition>& diagram, Setup setup, const Yaml& node) {
  const Yaml* values = node.find("set");
  for (std::size_t i = 0; values != nullptr && i < values->map().keys.size(); ++i) {
    setup.set(values->keys[i], values->items[i]);
  }
  setup.logged.clear();
  const Grid grid(node.find("vary") != nullptr ? read_axes(node.at("vary"), {}) : std::vector<Axis>{});
  if (grid.size() > 1) require_room(grid.size(), 1, node.at("vary").where);
  require_within_limits(diagram, setup, grid.axes());
  const auto model = std::make_shared<const OperatingPointModel>(
      diagram, setup_at(setup, grid.axes(), typical_point(grid.axes()), true));
  for (std::size_t i = 0; i < grid.axes().size(); ++i) {
    if (!model->compiled().tunables()[std::ranges::count_if(setup.settings, &Setting::tunable) + i].is_structural) {
      continue;
    }
    refuse(grid.axes()[i].path.where, "this changes the model's structure, so a measure cannot vary it",
           "Vary it in the study.");
  }
  return [model, grid](std::span<const double> tunables) {
    double greatest = -HUGE_VAL;
    try {
      for (std::size_t i = 0; i < grid.size(); ++i) {
        model->compiled().settings().interruption.check();
        std::vector<double> all(tunables.begin(), tunables.end());
        std::ranges::copy(in_si(grid.axes(), grid.point(i)), std::back_inserter(all));
        greatest = std::max(greatest, growth_rate(poles(model->at(all)->linearise(std::nullopt))));
      }
    } catch (const RunError& error) {
      throw NoReading(error.diagnostic().message);
    }
    if (std::isinf(greatest)) throw NoReading("the model has no states");
    return greatest;
  };
}

}  // namespace sensim
