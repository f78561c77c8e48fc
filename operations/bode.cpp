// The frequency response from an input to an output: linearised at the operating point, or measured with sines.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "core/compiler/system.hpp"
#include "operations/detail/call.hpp"
#include "studies/design/response_curve.hpp"
#include "studies/design/sine_response.hpp"
#include "studies/model/operating_point_model.hpp"
#include "studies/sweep/columns.hpp"
#include "studies/sweep/ordered_work.hpp"
#include "studies/sweep/runner.hpp"

namespace sensim::operations {
namespace {

using std::numbers::pi;

constexpr std::size_t most_responses = 100'000;

double decibels(double gain) { return 20 * std::log10(gain); }
double degrees(double angle) { return angle * 180 / pi; }

std::vector<double> frequencies_in(const Yaml* node) {
  if (node == nullptr) return {};
  if (node->is_list() && node->items.size() == 1) return frequencies_in(node->items.data());
  Yaml values = *node;
  // LOW..HIGH, without a number of points, is its two ends.
  if (const std::size_t dots = node->text.find("..");
      dots != std::string::npos && node->text.find(':') == std::string::npos) {
    values = {Yaml::Kind::list,
              {},
              node->where,
              {},
              {yaml_scalar(node->part(0, dots)), yaml_scalar(node->part(dots + 2, node->text.size() - dots - 2))}};
  }
  const Axis axis = parse_axis({}, values);
  require_room(axis.values.size(), 1, node->where, most_responses);
  std::vector<double> all;
  for (const double value : axis.values) {
    all.push_back(axis.unit.text.empty() ? value : value_in_si({value, axis.unit}, *find_unit("Hz"), axis.where));
    if (std::clamp(all.back(), 1e-12, 1e15) != all.back()) {
      refuse(axis.where, "frequencies lie between 1e-12 and 1e15 Hz");
    }
  }
  return all;
}

ResultTable table_of_poles(const std::vector<std::complex<double>>& poles) {
  ResultTable table{"poles", {{"real", "1/s"}, {"imaginary", "1/s"}, {"frequency", "Hz"}, {"damping"}}};
  for (const std::complex<double> pole : poles) {
    table.add_row({pole.real(), pole.imag(), std::abs(pole) / (2 * pi),
                   pole == 0.0 ? NAN : 0 - pole.real() / std::abs(pole)});
  }
  return table;
}

std::string block_of(const StateSpace& form) {
  if (form.a.empty()) return fmt::format("# In SI. There are no states.\ntype: gain\ngain: {}\n", form.d);
  std::string text = fmt::format("# In SI. The states are the changes in {}.\ntype: state_space\nA:\n",
                                 list_of(form.states, form.states.size()));
  for (const std::vector<double>& row : form.a) text += fmt::format("  - [{}]\n", fmt::join(row, ", "));
  return text + fmt::format("B: [[{}]]\nC: [[{}]]\nD: [[{}]]\n", fmt::join(form.b, "], ["), fmt::join(form.c, ", "),
                            form.d);
}

// A quantiser passes no small change, so it opens a loop that it is in. The rounding within `mod` does not.
std::vector<Diagnostic> warnings_of_quantisers(const System& system) {
  const FlatModel& model = system.model;
  const auto is_quantiser = [&](const Switch& each) {
    return model.graph[each.live].op == Op::floor && model.graph.depends(each.live, reads::variables) &&
           !each.origin.where->text().starts_with("mod");
  };
  if (std::ranges::none_of(model.switches, is_quantiser)) return {};
  Graph graph = model.graph;
  for (const VariableId state : system.sorted.states) {
    for (const int held : graph.leaves(system.solutions[model.variables[state].rate], Op::held)) {
      if (!is_quantiser(model.switches[held])) continue;
      return {
          model.blame(model.switches[held].origin,
                      "this rounding passes no small change, so any loop through it is open in the linear model",
                      "Leave the rounding out, or measure the response to sines with 'amplitude'.")};
    }
  }
  return {};
}

class Bode {
 public:
  explicit Bode(Call& call)
      : call_(call),
        result_(call.result),
        from_(call.keys.map().at("from")),
        to_(call.keys.map().at("to")),
        setup_(call.setup()),
        chosen_(frequencies_in(call.keys.find("at"))),
        between_(frequencies_in(call.keys.find("between"))) {
    const Yaml* between = call.keys.find("between");
    if (between != nullptr && (between_.size() != 2 || between_[0] >= between_[1])) {
      refuse(between->where, "'between' is two frequencies, the lower first");
    }
    result_.table = {"response", {{"frequency", "Hz"}, {"gain", "dB"}, {"phase", "deg"}}};
    plot_ = {.panels = {{{"gain", "dB"}}, {{"phase", "deg"}}}, .x = {"frequency", "Hz", true}};
    setup_.logged = {parse_expression(to_)};
  }

  void perform() {
    const Yaml* amplitude = call_.keys.find("amplitude");
    hold_input();
    try {
      linearise();
    } catch (const RunError&) {
      if (amplitude == nullptr) throw;
      curve_.reset();
    }
    if (amplitude != nullptr) measure_with_sines(*amplitude);
    call_.set_plot(std::move(plot_));
    present_design_study(call_, runs_, !chosen_.empty() || amplitude != nullptr);
    if (matrices_) add_matrices(*matrices_);
  }

 private:
  // Finds the input's value at rest, and makes it a tunable that holds it there.
  void hold_input() {
    const Member* member = call_.diagram->find(from_.scalar());
    if (member != nullptr && member->kind == Member::Kind::input && !member->value) {
      setup_.settings.insert(setup_.settings.begin(), {from_.text, from_.where, {.where = from_.where}});
    }
    Setup asking = setup_;
    asking.source = parse_expression(from_);
    const OperatingPointModel model(call_.diagram, asking);
    const std::span<const Output> outputs = model.compiled().outputs();
    output_ = std::ranges::find(outputs, to_.text, &Output::name) - outputs.begin();
    from_unit_ = outputs.back().unit;
    to_unit_ = outputs[output_].unit;
    call_.warn(model.compiled().warnings());
    double level = 0;
    try {
      const std::vector<double> values = model.at()->outputs();
      level = values[outputs.size() - 1];
      closed_output_ = values[output_];
    } catch (const RunError&) {
      // A source that runs by itself, as an oscillator does, rests only once it is replaced.
      const CompiledModel running(call_.diagram, asking, {}, [](FlatModel&, double) {});
      level = running.start_values().at(outputs.size() - 1);
    }
    Unit unit = si_unit(from_unit_.dimension);
    unit.turn = Turn::unspecified;
    setup_ = setup_at(setup_, {{from_, unit, {}, from_.where}}, std::array{level}, true);
    result_.parameters.push_back({.name = from_.text,
                                  .unit = to_unit_.dimension == from_unit_.dimension ? to_unit_ : from_unit_,
                                  .value = level});
  }

  void linearise() {
    const OperatingPointModel model(call_.diagram, setup_, OperatingPointModel::Last::linear_input);
    const std::unique_ptr<Equilibrium> state = model.at();
    linear_ = state->linearise(output_);
    call_.warn(state->warnings());
    call_.warn(warnings_of_quantisers(model.compiled().system()));
    if (closed_output_) require_same_rest(state->outputs()[output_]);
    const std::vector<std::complex<double>> found = find_poles(*state);
    auto [low, high] = range_for(found, model.compiled().settings());
    if (!between_.empty()) std::tie(low, high) = std::pair{std::min(low, between_[0]), std::max(high, between_[1])};
    std::vector<double> marks = chosen_;
    if (!between_.empty()) {
      for (int i = 0; i <= 100; ++i) {
        marks.push_back(i == 100 ? between_[1] : between_[0] * std::pow(between_[1] / between_[0], i / 100.0));
      }
    }
    for (const double mark : marks) std::tie(low, high) = std::pair{std::min(low, mark), std::max(high, mark)};
    const auto response = [exact = frequency_response(linear_),
                           stop = call_.context.interruption](double frequency) {
      stop.check();
      return exact(frequency);
    };
    curve_.emplace(response, low, high, marks, found);
    if (std::ranges::none_of(curve_->points(), [](const auto& point) { return point.second.gain > 0; })) {
      throw RunError(
          {to_.where,
           fmt::format("{} does not answer to small changes of {} at this operating point", to_.text, from_.text),
           "Move the operating point off any limit or dead zone, or measure the response to sines with "
           "'amplitude'."});
    }
    add_readings(found);
    add_linear_rows();
    if (call_.keys.flag("matrices")) matrices_ = state_space(linear_);
  }

  // The table has a row for each state's rate and one for the output, and a column for each state and one for the
  // input.
  void add_matrices(const StateSpace& form) {
    result_.text += '\n' + block_of(form);
    result_.fields.push_back({{"listing"}, block_of(form)});
    std::vector<Column> columns;
    for (std::size_t i = 0; i <= form.states.size(); ++i) columns.push_back({std::to_string(i)});
    ResultTable table("matrices", columns);
    for (std::size_t i = 0; i <= form.states.size(); ++i) {
      const bool is_output = i == form.states.size();
      std::vector<double> row = is_output ? form.c : form.a[i];
      row.push_back(is_output ? form.d : form.b[i]);
      table.add_row(row);
    }
    result_.details.push_back({std::move(table), nullptr, form.states});
  }

  // Holding an input that a wire drives opens a loop, and an integrator in it would then rest anywhere.
  void require_same_rest(double output) const {
    if (std::abs(output - *closed_output_) <= 1e-6 * std::abs(output) + 1e-12) return;
    throw RunError({from_.where,
                    fmt::format("with this held, {} rests at {} instead of {}", to_.text,
                                with_unit(to_unit_.from_si(output), to_unit_),
                                with_unit(to_unit_.from_si(*closed_output_), to_unit_)),
                    "Take the response from a source, or give the states a 'guess' at the operating point."});
  }

  std::vector<std::complex<double>> find_poles(Equilibrium& state) {
    try {
      const std::vector<std::complex<double>> found = poles(state.linearise(std::nullopt));
      if (!found.empty()) result_.short_tables.push_back(table_of_poles(found));
      if (!linear_.delays.empty()) {
        result_.remarks.push_back(fmt::format(
            "The response has the exact delays. In the poles they are Padé approximants, good below {:.3g} Hz.",
            1 / std::ranges::max(linear_.delays)));
      }
      if (growth_rate(found) > 0) {
        call_.warn({{{},
                     "the operating point is unstable, so the model would not show this response but oscillate or "
                     "drift"}});
      }
      return found;
    } catch (const RunError& error) {
      result_.remarks.push_back("There are no poles, as " + error.diagnostic().message + ".");
      return {};
    }
  }

  std::pair<double, double> range_for(const std::vector<std::complex<double>>& found,
                                      const RunSettings& settings) const {
    std::vector<double> corners;
    for (const std::complex<double> pole : found) {
      if (pole != 0.0) corners.push_back(std::abs(pole) / (2 * pi));
    }
    if (corners.empty()) corners = {1 / (settings.stop - settings.start), 100 / (settings.stop - settings.start)};
    const double low = std::pow(10, std::floor(std::log10(std::ranges::min(corners) / 30)));
    double high = std::pow(10, std::ceil(std::log10(std::ranges::max(corners) * 10)));
    // Beyond this the phase of a delay only goes round and round.
    for (const double delay : linear_.delays) high = std::min(high, std::max(10 / delay, 100 * low));
    return {low, high};
  }

  void add_readings(const std::vector<std::complex<double>>& found) {
    Unit ratio = si_unit(to_unit_.dimension / from_unit_.dimension);
    const Unit hertz = *find_unit("Hz");
    const auto add = [&](const char* name, const Unit& unit, double value) {
      if (std::isfinite(value)) result_.readings.push_back({.name = name, .unit = unit, .value = value});
    };
    add("static_gain", ratio, curve_->static_gain());
    add("bandwidth", hertz, curve_->bandwidth());
    add("peak_frequency", hertz, curve_->peak());
    add("peak_gain", {"dB"}, decibels(curve_->peak_gain()));
    add("growth_rate", *find_unit("1/s"), growth_rate(found));
    if (!ratio.text.empty()) result_.remarks.push_back(fmt::format("0 dB is 1 {}.", ratio.text));
  }

  void add_linear_rows() {
    for (Panel& panel : plot_.panels) panel.series.push_back({"linear"});
    for (const auto& [frequency, point] : curve_->points()) {
      if (!between_.empty() && (frequency < between_[0] || frequency > between_[1])) continue;
      if (chosen_.empty()) result_.table.add_row({frequency, decibels(point.gain), degrees(point.phase)});
      add_to_plot(frequency, decibels(point.gain), degrees(point.phase));
    }
    std::vector<std::string> lost;
    for (const double frequency : chosen_) {
      const auto found = curve_->points().find(frequency);
      if (found == curve_->points().end()) lost.push_back(fmt::format("{:.6g} Hz", frequency));
      const auto [gain, phase] = found == curve_->points().end() ? ResponseCurve::Point{NAN, NAN} : found->second;
      result_.table.add_row({frequency, decibels(gain), degrees(phase)});
    }
    if (!lost.empty()) {
      call_.warn(
          {{call_.keys.where("at"),
            fmt::format("at {} the response is lost in rounding error: it is all but zero, or on an undamped pole",
                        list_of(lost))}});
    }
    if (chosen_.empty() && curve_->has_gaps()) {
      result_.remarks.emplace_back("Frequencies at which the response is lost in rounding error are left out.");
    }
    if (call_.keys.find("amplitude") != nullptr) return;
    for (Panel& panel : plot_.panels) panel.series[0].name = panel.y.label;
  }

  void add_to_plot(double frequency, double gain, double phase) {
    for (const auto& [panel, value] : {std::pair{0, gain}, {1, phase}}) {
      plot_.panels[panel].series.back().x.push_back(frequency);
      plot_.panels[panel].series.back().y.push_back(value);
    }
  }

  std::vector<double> sine_frequencies(const Location& where) const {
    if (!chosen_.empty()) return chosen_;
    std::vector<double> range = between_;
    if (range.empty() && curve_) {
      const double corner =
          std::isnan(curve_->bandwidth()) || curve_->static_gain() == 0 ? curve_->peak() : curve_->bandwidth();
      if (!std::isnan(corner)) {
        range = {std::pow(10, std::floor(std::log10(corner)) - 2),
                 std::pow(10, std::floor(std::log10(corner)) + 1)};
      }
    }
    if (range.empty()) refuse(where, "nothing says at which frequencies to measure", "Give 'between' or 'at'.");
    const double steps = std::max(std::round(6 * std::log10(range[1] / range[0])), 12.0);
    std::vector<double> all;
    for (int i = 0; i <= steps; ++i) all.push_back(range[0] * std::pow(range[1] / range[0], i / steps));
    return all;
  }

  void measure_with_sines(const Yaml& node) {
    const Axis amplitudes = parse_axis({.text = "amplitude"}, node);
    std::vector<double> sizes;
    for (const double value : amplitudes.values) {
      sizes.push_back(value_in_si({value, amplitudes.unit}, from_unit_, amplitudes.where));
      if (!(sizes.back() > 0) || amplitudes.unit.offset != 0) {
        refuse(amplitudes.where, "an amplitude is a difference above zero");
      }
    }
    const std::vector<double> frequencies = sine_frequencies(node.where);
    require_room(sizes.size() * frequencies.size(), 1, node.where, most_responses);
    const SineResponse response(call_.diagram, setup_, output_);
    std::vector<Column> columns = result_.table.columns;
    columns.insert(columns.end(), {{"distortion", "%"}, {"amplitude", amplitudes.unit.text}});
    result_.table = {result_.table.name, columns};
    runs_ = sizes.size() * frequencies.size();
    Tally tally;
    double phase = 0;
    work_in_order(
        runs_, call_.workers().jobs,
        [&](std::size_t i) {
          return response.at(sizes[i / frequencies.size()], frequencies[i % frequencies.size()]);
        },
        [&](const SineResponse::Point& point) {
          const std::size_t i = result_.table.size();
          const double amplitude = amplitudes.values[i / frequencies.size()];
          const double frequency = frequencies[i % frequencies.size()];
          if (i % frequencies.size() == 0) {
            for (Panel& panel : plot_.panels) {
              panel.series.push_back(
                  {"±" + with_unit(amplitude, amplitudes.unit), {}, {}, Series::Style::line_and_points});
            }
            phase = 0;
          }
          // The turn is that of the linear response at first, and from then on that of the neighbour.
          if (curve_ && i % frequencies.size() == 0) {
            phase = std::prev(curve_->points().upper_bound(std::max(frequency, curve_->points().begin()->first)))
                        ->second.phase;
          }
          const double own =
              std::arg(point.ratio) + 2 * pi * std::round((phase - std::arg(point.ratio)) / (2 * pi));
          if (!std::isnan(own)) phase = own;
          result_.table.add_row(
              {frequency, decibels(std::abs(point.ratio)), degrees(own), 100 * point.distortion, amplitude});
          add_to_plot(frequency, decibels(std::abs(point.ratio)), degrees(own));
          tally.add(point.outcome, [&] {
            return fmt::format("{} and {:.6g} Hz", with_unit(amplitude, amplitudes.unit), frequency);
          });
          if (point.outcome.failure) result_.failure = {{}, "the response to some sines was not found"};
          call_.workers().report(i + 1, runs_);
        });
    call_.warn(tally.warnings());
  }

  Call& call_;
  Result& result_;
  const Yaml& from_;
  const Yaml& to_;
  Setup setup_;
  std::vector<double> chosen_;
  std::vector<double> between_;
  std::size_t output_ = 0;
  Unit from_unit_;
  Unit to_unit_;
  std::optional<double> closed_output_;
  LinearModel linear_;
  std::optional<ResponseCurve> curve_;
  std::optional<StateSpace> matrices_;
  std::size_t runs_ = 0;
  Plot plot_;
};

}  // namespace

Operation bode_operation() {
  using enum Key::Kind;
  return {.name = "bode",
          .help = "Find the frequency response and the poles at the operating point",
          .perform = [](Call& call) { Bode(call).perform(); },
          .own_keys = {{"from", value, "INPUT", "An input or a source block"},
                       {"to", value, "OUTPUT", "An output, a path or an expression"},
                       {"at", range, "F1,F2", "Write rows at these frequencies only"},
                       {"between", range, "LOW,HIGH", "The range of frequencies"},
                       {"amplitude", range, "A1,A2", "Measure the nonlinear response to sines of this size"},
                       {"matrices", flag, "", "Show the linear model as a state_space block"},
                       table_key("the response"),
                       plot_key("the gain and the phase"),
                       jobs_key()},
          .whole_study = {{"from", "to"}},
          .leading_keys = {"from", "to"}};
}

}  // namespace sensim::operations
