// Scores a diagram's outputs against recordings.
#include <fmt/core.h>

#include "operations/detail/comparison.hpp"
#include "operations/detail/study.hpp"
#include "report/page/studies.hpp"
#include "report/plot/overlay_plot.hpp"

namespace sensim::operations {
namespace {

const std::vector<std::string> alignable{"time", "gain", "offset"};

CompareOptions comparison_options(const KeyReader& keys) {
  CompareOptions options{.limits = by_precedence(keys.find("limits"), '.')};
  const std::array flags{&options.align_time, &options.align_gain, &options.align_offset};
  for (const Yaml& part : keys.items("align")) *flags.at(parse_choice(part, alignable, "alignment")) = true;
  if (const Yaml* given = keys.find("fundamental")) {
    options.fundamental =
        value_in_si(parse_quantity(given->scalar(), given->where), *find_unit("Hz"), given->where);
    if (!(*options.fundamental > 0)) refuse(given->where, "the fundamental must be above zero");
  }
  return options;
}

std::vector<double> errors_in(const Overlay& overlay) {
  std::vector<double> errors = overlay.model;
  for (std::size_t i = 0; i < errors.size(); ++i) errors[i] -= overlay.recorded.values[i];
  return errors;
}

void write_overlays(Call& call, const std::vector<Overlay>& overlays) {
  std::vector<Column> columns{{"t", "s"}};
  for (const Overlay& overlay : overlays) {
    for (const char* ending : {"", ".recorded", ".error"}) {
      columns.push_back({overlay.recorded.name + ending, overlay.recorded.unit.text});
    }
  }
  if (!call.open_table(columns, false)) return;
  std::vector<Waveform> waves;
  for (const Overlay& overlay : overlays) {
    for (const std::vector<double>& values : {overlay.model, overlay.recorded.values, errors_in(overlay)}) {
      waves.push_back({{}, {}, overlay.recorded.times, values});
    }
  }
  for_each_row(waves, [&](std::span<const double> row) { call.add_row(row); });
}

void compare_model(Call& call) {
  ExperimentPlan plan{call.setup()};
  plan.add_against(call.request.keys.find("against"));
  plan.add_against(call.study.find("against"));
  const CompareOptions options = comparison_options(call.keys);
  const Experiment experiment(call.diagram, plan, options.align_gain);
  call.warn(experiment.warnings());
  const Comparison comparison = compare(experiment, {}, options);
  call.warn(comparison.warnings);
  present_comparison(call, comparison);
  write_overlays(call, comparison.overlays);
  call.result.text = text_of(comparison.readings);
  if (!call.result.passes()) call.result.status = Result::Status::unmet;
  if (call.is_for(Audience::report)) call.result.section = page::comparison_section(comparison).markup();
}

}  // namespace

void present_comparison(Call& call, const Comparison& comparison) {
  call.result.readings = comparison.readings;
  if (call.wants_plot()) call.set_plot(overlay_plot("", comparison.overlays));
  for (std::size_t i = 0; call.is_for(Audience::program) && i < comparison.overlays.size(); ++i) {
    const Overlay& overlay = comparison.overlays[i];
    const std::string& unit = overlay.recorded.unit.text;
    ResultTable table(overlay.recorded.name, {});
    table.add_column({"t", "s"}, overlay.recorded.times);
    table.add_column({"model", unit}, overlay.model);
    table.add_column({"recorded", unit}, overlay.recorded.values);
    table.add_column({"error", unit}, errors_in(overlay));
    call.result.details.push_back({std::move(table)});
  }
}

Operation compare_operation() {
  return {.name = "compare",
          .help = "Score a diagram's outputs against recordings",
          .perform = compare_model,
          .own_keys = {against_key(),
                       {"align", Key::Kind::list, "A,B", "Take these differences out first", "", alignable},
                       {"fundamental", Key::Kind::value, "FREQUENCY", "The first harmonic, for the harmonic errors",
                        "the recording's strongest line"},
                       {.name = "limits",
                        .kind = Key::Kind::quantities,
                        .placeholder = "RESULT=VALUE",
                        .help = "The comparison fails if a result, such as rms, is beyond this",
                        .option = "--limit"},
                       table_key("the model, the recording and the error"),
                       plot_key("the overlay and the errors")},
          .whole_study = {{"against"}},
          .leading_keys = {"against"}};
}

}  // namespace sensim::operations
