// Estimates parameters from recordings.
#include "studies/fit/fit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "operations/detail/comparison.hpp"
#include "operations/detail/study.hpp"
#include "report/page/studies.hpp"

namespace sensim::operations {
namespace {

Key estimated_key() { return free_key("The parameters to estimate; x.initial is a start value"); }
Keys experiment_keys() { return Keys{description_key(), estimated_key(), against_key()} + setup_keys(); }
Keys test_keys() { return Keys{against_key()} + setup_keys(); }

// The test has the values and the solver of the fit, but none of its recordings, nor their span.
ExperimentPlan test_plan(const Call& call, const Yaml& test) {
  KeyReader(test_keys(), test).refuse_others();
  ExperimentPlan plan{{call.context}};
  std::ranges::copy_if(call.users_setup.settings, std::back_inserter(plan.setup.settings),
                       [](const Setting& each) { return !each.recording; });
  for (const char* key : {"rtol", "method", "initial", "max_step"}) {
    if (const Yaml* value = call.users_setup.simulation.find(key)) plan.setup.set_simulation(key, *value);
  }
  plan.add_from(test);
  Yaml common;
  if (const Yaml* values = call.study.find("set")) common.put("set", *values);
  plan.add_from(common);
  return plan;
}

FitPlan fit_plan(const Call& call) {
  const KeyReader& keys = call.keys;
  FitPlan plan{.free = read_free(keys.find("free")),
               .weights = by_precedence(keys.find("weights"), ':'),
               .loss = static_cast<Loss>(keys.choice("loss")),
               .starts = keys.whole_number("starts"),
               .seed = keys.whole_number("seed")};
  if (keys.has("test")) plan.test = test_plan(call, *keys.find("test"));

  // The request's recordings win over those of the diagram's experiments, but not over its own experiments.
  ExperimentPlan users{call.users_setup};
  if (call.request.keys.find("experiments") == nullptr) users.add_against(call.request.keys.find("against"));
  const Yaml* experiments = keys.find("experiments");
  if (experiments == nullptr) plan.experiments.push_back({{}, users});
  if (experiments != nullptr && experiments->map().keys.empty()) {
    refuse(experiments->where, "there are no experiments here");
  }
  for (std::size_t i = 0; experiments != nullptr && i < experiments->keys.size(); ++i) {
    const Yaml& node = experiments->items[i];
    KeyReader(experiment_keys(), node).refuse_others();
    plan.experiments.push_back({experiments->keys[i].text, users, read_free(node.find("free"))});
    plan.experiments.back().experiment.add_from(node);
  }
  for (FitPlan::Part& part : plan.experiments) part.experiment.add_from(keys.map());
  return plan;
}

std::string text_of_fit(const FitResult& found) {
  std::size_t width = std::string_view("parameter").size();
  for (const Estimate& each : found.estimates) width = std::max(width, each.name.size());
  std::string text =
      fmt::format("{:{}} {:>14} {:>11}   {:>27}\n", "parameter", width, "value", "std. error", "95 % interval");
  for (const Estimate& each : found.estimates) {
    text += fmt::format("{:{}} {:14.8g} {:11.3g}   {:>27}{}{}\n", each.name, width, each.value, each.error,
                        fmt::format("{:.6g} to {:.6g}", each.low, each.high), each.unit.text.empty() ? "" : "  ",
                        each.unit.text);
  }
  if (found.estimates.size() > 1) text += "\ncorrelations\n";
  for (std::size_t j = 0; found.estimates.size() > 1 && j < found.estimates.size(); ++j) {
    text += fmt::format("{:{}}", found.estimates[j].name, width);
    for (std::size_t k = 0; k <= j; ++k) text += fmt::format(" {:6.3f}", found.correlations[j][k]);
    text += '\n';
  }
  text += fmt::format("\n{}, {}\n", count_of(found.samples, "sample"), count_of(found.iterations, "iteration"));
  std::vector<Reading> shown = found.comparison.readings;
  std::erase_if(shown, [](const Reading& each) {
    return !each.name.ends_with(".rms") && !each.name.ends_with(".explained");
  });
  return text + text_of(shown);
}

void add_estimates(const FitResult& found, Result& result) {
  result.table = {"estimates", {{"value"}, {"stderr"}, {"low"}, {"high"}, {"unit"}, {"parameter"}}};
  ResultTable correlations("correlations", {});
  for (std::size_t j = 0; j < found.estimates.size(); ++j) {
    const Estimate& each = found.estimates[j];
    result.table.add_row(std::array{each.value, each.error, each.low, each.high},
                         std::array{each.unit.text, each.name});
    correlations.add_column({each.name}, found.correlations[j]);
    if (j < found.shared) {
      result.parameters.push_back({.name = each.name, .unit = each.unit, .value = each.unit.to_si(each.value)});
    }
    const auto add = [&](const char* key, Field::Value value) {
      result.fields.push_back({{"parameters", each.name, key}, std::move(value)});
    };
    add("value", each.value);
    add("unit", each.unit.text);
    add("stderr", each.error);
    add("low", each.low);
    add("high", each.high);
    for (std::size_t k = 0; k < found.estimates.size(); ++k) {
      result.fields.push_back({{"correlations", each.name, found.estimates[k].name}, found.correlations[j][k]});
    }
  }
  result.details.push_back({std::move(correlations)});
}

void fit_model(Call& call) {
  const FitResult found = fit(call.diagram, fit_plan(call), call.workers().jobs);
  call.warn(found.warnings);
  present_comparison(call, found.comparison);
  Result& result = call.result;
  add_estimates(found, result);
  call.add_stat("samples", found.samples);
  call.add_stat("iterations", static_cast<std::size_t>(found.iterations));
  call.add_stat("sum_of_squares", found.sum_of_squares);
  call.add_stat("converged", found.converged);
  result.text = text_of_fit(found);
  result.saved_values = saved_fit(found, *call.diagram);
  result.failure = found.failure();
  if (call.is_for(Audience::report) && found.converged) result.section = page::fit_section(found).markup();
}

}  // namespace

Operation fit_operation() {
  using enum Key::Kind;
  return {.name = "fit",
          .help = "Estimate parameters from recordings",
          .perform = fit_model,
          .own_keys = {against_key(),
                       estimated_key(),
                       {.name = "experiments",
                        .kind = sections,
                        .help = "Several named experiments, fitted together",
                        .parts = experiment_keys()},
                       {.name = "test",
                        .kind = section,
                        .help = "An experiment that is scored but not fitted",
                        .parts = test_keys()},
                       {.name = "weights",
                        .kind = quantities,
                        .placeholder = "OUTPUT=NUMBER",
                        .help = "Multiplies the errors of an output",
                        .fallback = "one over its noise",
                        .option = "--weight"},
                       {"loss",
                        choice,
                        "NAME",
                        "What is summed; all but the first resist outliers",
                        "squares",
                        {"squares", "huber", "cauchy"}},
                       {"starts", whole_number, "N", "Try this many start points, and keep the best", "1", {}, 1},
                       seed_key("Chooses the further start points", "0"),
                       only_in_requests(
                           {"test.against", recordings, "OUTPUT=RECORDING", "A recording to score but not to fit"}),
                       only_in_requests({.name = "test.inputs",
                                         .kind = recordings,
                                         .placeholder = "NAME=RECORDING",
                                         .help = "An input of that test",
                                         .option = "--test-input"}),
                       save_key("the values"),
                       table_key("the estimates"),
                       plot_key("the overlay and the errors"),
                       jobs_key()},
          .whole_study = {{"free", "against"}},
          .leading_keys = {"against", "free"}};
}

}  // namespace sensim::operations
