#include "studies/sweep/grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sensim {
namespace {

constexpr double most_runs = 1e8;

bool is_argument(const Location& where) { return where.file && !where.is_on_a_line(); }

Quantity quantity_of(const Yaml& node) { return parse_quantity(node.scalar(), node.where); }

void add_value(Axis& axis, const Yaml& node) {
  const Quantity value = quantity_of(node);
  axis.values.push_back(value.unit.text == axis.unit.text
                            ? value.value
                            : axis.unit.from_si(value_in_si(value, axis.unit, node.where)));
}

// Turns the text FROM..TO:POINTS[:SPACING] into the equivalent map.
Yaml spelt_out(const Yaml& range) {
  Yaml map{Yaml::Kind::map, {}, range.where};
  std::size_t from = 0;
  for (const std::string key : {"from", "to", "points", "spacing"}) {
    if (from > range.text.size()) break;
    const std::size_t end = key == "spacing"
                                ? range.text.size()
                                : std::min(range.text.find(from == 0 ? ".." : ":", from), range.text.size());
    map.keys.push_back({Yaml::Kind::scalar, key, range.where});
    map.items.push_back(yaml_scalar(range.part(from, end - from)));
    from = end + (key == "from" ? 2 : 1);
  }
  if (map.keys.size() < 3) {
    refuse(range.where, "a range needs its number of points", fmt::format("Write {}:11.", range.text));
  }
  return map;
}

}  // namespace

Axis parse_axis(const Yaml& path, const Yaml& values) {
  if (values.is_list() && values.items.size() == 1) return parse_axis(path, values.items[0]);
  if (values.text.find("..") != std::string::npos) return parse_axis(path, spelt_out(values));
  if (values.is_map()) values.allow_keys({"from", "to", "points", "spacing"});
  const std::vector<Yaml> items =
      values.is_map() ? std::vector{values.at("from"), values.at("to")} : values.one_or_more();
  if (items.empty()) {
    refuse(values.where, "there are no values here",
           {"List them, as in {}.", {{.values = {"5 mm", "10 mm"}, .form = Mention::Form::list}}});
  }
  Axis axis{path, {}, {}, items[0].where};
  for (const Yaml& item : items) {
    if (axis.unit.text.empty()) axis.unit = quantity_of(item).unit;
  }
  for (const Yaml& item : items) add_value(axis, item);
  if (!values.is_map()) return axis;

  const double points = value_in_si(quantity_of(values.at("points")), {}, values.at("points").where);
  constexpr double most_axis_points = 1e7;  // the message below states this limit
  if (points != std::round(points) || points < 2 || points > most_axis_points) {
    refuse(values.at("points").where, "'points' is a whole number from 2 to 1e7");
  }
  const std::string spacing = values.text_at("spacing");
  if (!spacing.empty() && spacing != "log" && spacing != "linear") {
    refuse(values.at("spacing").where, "'spacing' is 'linear' or 'log'");
  }
  const double from = axis.values[0];
  const double to = axis.values[1];
  if (spacing == "log" && !(from * to > 0)) refuse(values.where, "log spacing cannot reach or pass zero");
  axis.values.resize(static_cast<std::size_t>(points));
  for (std::size_t i = 0; i < axis.values.size(); ++i) {
    const double share = static_cast<double>(i) / (points - 1);
    axis.values[i] = spacing == "log" ? from * std::pow(to / from, share) : std::lerp(from, to, share);
  }
  axis.values.back() = to;
  return axis;
}

std::vector<Axis> read_axes(const Yaml& vary, const std::vector<Setting>& settings) {
  if (vary.map().keys.empty()) {
    refuse(vary.where, "nothing is varied",
           {"Name a parameter and its values, as in {}.",
            {{.entry = "l", .values = {"5 mm", "10 mm"}, .form = Mention::Form::list}}});
  }
  std::vector<Axis> axes;
  for (std::size_t i = 0; i < vary.keys.size(); ++i) {
    // A value that the user has set takes the place of a file's axis.
    const auto fixed = std::ranges::find(settings, vary.keys[i].text, &Setting::path);
    if (fixed == settings.end() || is_argument(vary.keys[i].where)) {
      axes.push_back(parse_axis(vary.keys[i], vary.items[i]));
    }
    const auto is_set_too = [&](const Setting& each) {
      return each.path == vary.keys[i].text && is_argument(each.where);
    };
    if (is_argument(vary.keys[i].where) && std::ranges::any_of(settings, is_set_too)) {
      refuse(vary.keys[i].where, fmt::format("'{}' is both set and varied", vary.keys[i].text),
             "Leave out one of the two.");
    }
  }
  return axes;
}

Setup setup_at(Setup setup, const std::vector<Axis>& axes, std::span<const double> point, bool tunable) {
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const Axis& axis = axes[i];
    const Location where = argument_location(axis.where.position(),
                                             fmt::format("{} = {} {}", axis.path.text, point[i], axis.unit.text));
    const Syntax value{.where = where,
                       .value = point[i],
                       .unit = axis.unit.text.empty() ? nullptr : std::make_shared<Unit>(axis.unit)};
    setup.settings.push_back({axis.path.text, axis.path.where, value, tunable});
  }
  return setup;
}

// Zero may be written without a unit and may remove terms, so the model is compiled at another value where there is
// one.
std::vector<double> typical_point(const std::vector<Axis>& axes) {
  std::vector<double> typical;
  for (const Axis& axis : axes) {
    const auto found = std::ranges::find_if(axis.values, [](double value) { return value != 0; });
    typical.push_back(found == axis.values.end() ? 0 : *found);
  }
  return typical;
}

void require_within_limits(const std::shared_ptr<const Definition>& diagram, const Setup& setup,
                           const std::vector<Axis>& axes) {
  const std::vector<double> typical = typical_point(axes);
  for (std::size_t i = 0; i < axes.size(); ++i) {
    const auto [least, most] = std::ranges::minmax(axes[i].values);
    for (const double extreme : {least, most}) {
      std::vector<double> point = typical;
      point[i] = extreme;
      if (extreme != typical[i]) setup_at(setup, axes, point, true).flatten(diagram);
    }
  }
}

std::vector<double> in_si(const std::vector<Axis>& axes, std::vector<double> point) {
  for (std::size_t i = 0; i < point.size(); ++i) point[i] = axes[i].unit.to_si(point[i]);
  return point;
}

std::vector<Column> columns_of(const std::vector<Axis>& axes) {
  std::vector<Column> columns;
  columns.reserve(axes.size());
  for (const Axis& axis : axes) columns.push_back({axis.path.text, axis.unit.text});
  return columns;
}

PlotAxis plot_axis(const Axis& axis) {
  std::vector<double> values = axis.values;
  std::ranges::sort(values);
  constexpr std::size_t most_ticks = 4;  // an axis with so few values has a tick at each
  return {axis.path.text, axis.unit.text, values.size() > 2 && spans_decades(values),
          values.size() <= most_ticks ? values : std::vector<double>{}};
}

std::string describe(const std::vector<Axis>& axes, std::span<const double> point) {
  std::string text;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    text += (i == 0 ? "" : ", ") + axes[i].path.text + " = " + with_unit(point[i], axes[i].unit);
  }
  return text;
}

Grid::Grid(std::vector<Axis> axes) : axes_(std::move(axes)) {
  for (const Axis& axis : axes_) {
    if (std::ranges::count(axes_, axis.path.text, [](const Axis& each) { return each.path.text; }) > 1) {
      refuse(axis.path.where, fmt::format("'{}' is varied twice", axis.path.text),
             "Give all its values in one list.");
    }
    if (static_cast<double>(size_) * static_cast<double>(axis.values.size()) > most_runs) {
      refuse(axis.path.where,
             fmt::format("the sweep would have more than {:g} runs, which is the limit", most_runs));
    }
    size_ *= axis.values.size();
  }
}

std::vector<double> Grid::point(std::size_t index) const {
  std::vector<double> point(axes_.size());
  for (std::size_t i = axes_.size(); i-- > 0; index /= axes_[i].values.size()) {
    point[i] = axes_[i].values[index % axes_[i].values.size()];
  }
  return point;
}

}  // namespace sensim
