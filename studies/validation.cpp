#include "studies/validation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "studies/ordered_work.hpp"

namespace sensim {
namespace {

// Stays where it is until the constants are handed out.
class Expectation {
 public:
  Expectation(const Yaml& node, Constants& constants) : node_(node) {
    node.allow_keys({"of", "at", "value", "tolerance", "min", "max"});
    node.at("of").scalar();
    if (node.find("value") != nullptr) node.at("tolerance");
    if (node.find("tolerance") != nullptr || (node.find("min") == nullptr && node.find("max") == nullptr)) {
      node.at("value");
    }
    if (const Yaml* at = node.find("at")) constants.ask(*at, "s", time);
    for (const char* key : {"value", "tolerance", "min", "max"}) {
      if (const Yaml* given = node.find(key)) {
        constants.ask(*given, [this, key](const Quantity& value, const Location&) { numbers_[key] = value; });
      }
    }
  }

  std::optional<double> time;

  const Yaml& of() const { return node_.at("of"); }

  Finding judge(double value, const Unit& unit) const {
    const auto number = [&](const char* key) { return value_in_si(numbers_.at(key), unit, node_.at(key).where); };
    Finding finding{
        time ? fmt::format("{} at {:g} s", of().text, *time) : of().text, {}, unit.from_si(value), unit, true};
    std::vector<std::string> parts;
    if (numbers_.contains("value")) {
      const std::string& written = node_.at("tolerance").text;
      if (written.find("degC") != std::string::npos || written.find("°C") != std::string::npos) {
        refuse(node_.at("tolerance").where, "degC is absolute", "Write a difference in K.");
      }
      const bool relative = (written.ends_with('%') || written.ends_with("percent")) && unit.text != "%";
      const double tolerance =
          relative ? numbers_.at("tolerance").si() * std::abs(number("value")) : number("tolerance");
      finding.met = std::abs(value - number("value")) <= tolerance;
      parts.push_back(fmt::format("{} +- {}", node_.at("value").text, written));
    }
    if (numbers_.contains("min")) {
      finding.met = finding.met && value >= number("min");
      parts.push_back("at least " + node_.at("min").text);
    }
    if (numbers_.contains("max")) {
      finding.met = finding.met && value <= number("max");
      parts.push_back("at most " + node_.at("max").text);
    }
    finding.expected = list_of(parts);
    return finding;
  }

 private:
  const Yaml& node_;
  std::map<std::string, Quantity> numbers_;
};

template <class Items>
std::size_t index_of(const Items& items, const Yaml& name, const char* kind, const char* otherwise) {
  std::vector<std::string> known;
  for (const auto& item : items) {
    if (item.name == name.text) return known.size();
    known.push_back(item.name);
  }
  refuse(name.where, fmt::format("the diagram has no {} '{}'", kind, name.text),
         suggest(name.text, known) + otherwise);
}

CaseResult run_case(const std::shared_ptr<const Definition>& diagram, Setup setup, const Yaml& name,
                    const Yaml& node) {
  node.allow_keys({"description", "source", "not_reproduced", "set", "inputs", "simulation", "measures", "expect"});
  CaseResult result{name.text, node.text_at("source"), node.text_at("not_reproduced")};
  setup.add_from(node);
  Constants constants;
  std::deque<Expectation> expectations;
  for (const Yaml& item : node.at("expect").list()) {
    const Expectation& added = expectations.emplace_back(item, constants);
    if (item.find("at") != nullptr) setup.logged.push_back(parse_expression(added.of()));
  }
  if (expectations.empty()) {
    refuse(name.where, "this case expects nothing, so it cannot fail", "List values under 'expect'.");
  }
  const Experiment experiment(diagram, setup, constants);

  std::map<double, std::vector<double>> rows;
  for (const Expectation& each : expectations) {
    if (each.time) rows[*each.time].assign(experiment.outputs().size(), not_a_number);
  }
  RowTaker taker{std::vector<double>{}, [&](double time, std::span<const double> values) {
                   rows[time].assign(values.begin(), values.end());
                 }};
  for (const auto& row : rows) taker.times->push_back(experiment.require_within(row.first, name.where));
  const Outcome outcome = experiment.run(taker);
  result.warnings = outcome.warnings;

  for (const Expectation& each : expectations) {
    if (each.time) {
      const std::size_t output = index_of(experiment.outputs(), each.of(), "output", "");
      const Unit& unit = experiment.outputs()[output].unit;
      result.findings.push_back(each.judge(unit.to_si(rows[*each.time][output]), unit));
    } else {
      const Reading& reading =
          outcome.readings[index_of(outcome.readings, each.of(), "measure", " An output needs 'at'.")];
      result.findings.push_back(each.judge(reading.value, reading.unit));
    }
  }

  using Verdict = CaseResult::Verdict;
  const bool met = std::ranges::all_of(result.findings, &Finding::met);
  const bool has_values =
      std::ranges::none_of(result.findings, [](const Finding& each) { return std::isnan(each.value); });
  if (result.remark.empty()) {
    result.verdict = met && !outcome.failure ? Verdict::passed : Verdict::failed;
  } else {
    result.verdict = !met && has_values && !outcome.failure ? Verdict::not_reproduced : Verdict::failed;
    if (met) result.remark = "It is marked 'not_reproduced', yet it now is. Remove the mark.";
  }
  if (outcome.failure) result.remark = outcome.failure->render("error");
  return result;
}

}  // namespace

std::vector<CaseResult> validate(const std::shared_ptr<const Definition>& diagram, const Setup& setup, int jobs) {
  const Yaml* cases = diagram->yaml.find("validation");
  if (cases == nullptr || cases->map().keys.empty()) {
    refuse(diagram->yaml.where, "the diagram has no validation cases", "Add them under 'validation'.");
  }
  std::vector<CaseResult> results;
  work_in_order(
      cases->keys.size(), jobs,
      [&](std::size_t i) { return run_case(diagram, setup, cases->keys[i], cases->items[i]); },
      [&](const CaseResult& result) { results.push_back(result); });
  return results;
}

}  // namespace sensim
