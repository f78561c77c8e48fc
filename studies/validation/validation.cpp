#include "studies/validation/validation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "studies/model/setup_keys.hpp"
#include "studies/sweep/grid.hpp"
#include "studies/sweep/ordered_work.hpp"

namespace sensim {
namespace {

constexpr std::size_t most_runs_in_a_case = 10000;

// One entry of `expect`. `Constants` keeps pointers into it, so it must not move before `Constants::hand_out`.
class Expectation {
 public:
  Expectation(const Yaml& node, Constants& constants) : node_(node) {
    if (node.find("warning") != nullptr) {
      node.allow_keys({"warning"});
      return;
    }
    if (node.find("is") != nullptr) {
      node.allow_keys({"of", "is"});
      return;
    }
    KeyReader(find_key(case_keys(), "expect")->parts, node).refuse_others();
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

  bool is_of_warning() const { return node_.find("warning") != nullptr; }

  /// Takes the warnings that it expects out of the list.
  Finding evaluate(std::vector<Diagnostic>& warnings) const {
    const std::string& text = node_.at("warning").scalar();
    const bool met = std::erase_if(warnings, [&](const Diagnostic& each) {
                       return each.message.find(text) != std::string::npos;
                     }) > 0;
    return {"warning", fmt::format("one with '{}'", text), not_a_number, {}, met, met ? "given" : "not given"};
  }

  Finding evaluate(const Reading& reading) const {
    const Yaml* word = node_.find("is");
    if (word == nullptr && reading.words.empty()) return evaluate(reading.value, reading.unit);
    std::vector<std::string> words = reading.words;
    words.emplace_back("none");
    if (std::ranges::count(words, node_.at("is").scalar()) == 0) {
      refuse(word->where, fmt::format("'{}' cannot be '{}'", of().text, word->text), suggest(word->text, words));
    }
    const std::string found = std::isnan(reading.value) ? "none" : reading.text();
    return {of().text, word->text, reading.shown(), reading.unit, found == word->text, found};
  }

  Finding evaluate(double value, const Unit& unit) const {
    const auto number = [&](const char* key) { return value_in_si(numbers_.at(key), unit, node_.at(key).where); };
    Finding finding{
        time ? fmt::format("{} at {:g} s", of().text, *time) : of().text, {}, unit.from_si(value), unit, true};
    std::vector<std::string> parts;
    if (numbers_.contains("value")) {
      const std::string& written = node_.at("tolerance").text;
      if (written.find("degC") != std::string::npos || written.find("°C") != std::string::npos) {
        refuse(node_.at("tolerance").where, "degC is absolute", "Write a difference in K.");
      }
      if (unit.text == "%" && numbers_.at("tolerance").unit.text.empty() && numbers_.at("tolerance").value != 0) {
        refuse(node_.at("tolerance").where, "a bare number could be a fraction or percentage points",
               "Write the points, as in 0.05 %.");
      }
      const bool relative = (written.ends_with('%') || written.ends_with("percent")) && unit.text != "%";
      const double tolerance =
          relative ? numbers_.at("tolerance").si() * std::abs(number("value")) : number("tolerance");
      finding.met = std::abs(value - number("value")) <= tolerance;
      parts.push_back(fmt::format("{} +- {}{}", node_.at("value").text, written, relative ? " of that" : ""));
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

// One run of a case.
struct CaseRun {
  std::size_t of_case;
  Setup setup;
  std::string point;  ///< describes the values, if the case varies something
};

struct RunFindings {
  std::size_t of_case;
  std::vector<Finding> findings;
  std::vector<Diagnostic> warnings;
  std::optional<Diagnostic> failure;
};

void add_runs(std::size_t of_case, const Yaml& node, Setup setup, std::vector<CaseRun>& runs) {
  KeyReader(case_keys(), node).refuse_others();
  const Grid grid(node.find("vary") != nullptr ? read_axes(node.at("vary"), setup.settings) : std::vector<Axis>{});
  if (grid.size() > most_runs_in_a_case) {
    refuse(node.at("vary").where, fmt::format("a case has at most {} runs", most_runs_in_a_case),
           "Make it a sweep.");
  }
  setup.add_from(node);
  for (std::size_t i = 0; i < grid.size(); ++i) {
    runs.push_back(
        {of_case, setup_at(setup, grid.axes(), grid.point(i), false), describe(grid.axes(), grid.point(i))});
  }
}

RunFindings run_case(const std::shared_ptr<const Definition>& diagram, const CaseRun& run, const Yaml& name,
                     const Yaml& node) {
  Setup setup = run.setup;
  Constants constants;
  std::deque<Expectation> expectations;
  for (const Yaml& item : node.at("expect").list()) {
    const Expectation& added = expectations.emplace_back(item, constants);
    if (item.find("at") != nullptr) setup.logged.push_back(parse_expression(added.of()));
  }
  if (expectations.empty()) {
    refuse(name.where, "this case expects nothing, so it cannot fail", "List values under 'expect'.");
  }
  const CompiledModel compiled(diagram, setup, constants);

  std::map<double, std::vector<double>> rows;
  for (const Expectation& each : expectations) {
    if (each.time) rows[*each.time].assign(compiled.outputs().size(), not_a_number);
  }
  RowSink sink{std::vector<double>{}, [&](double time, std::span<const double> values) {
                 rows[time].assign(values.begin(), values.end());
               }};
  for (const auto& row : rows) sink.times->push_back(compiled.require_within(row.first, name.where));
  const Outcome outcome = compiled.run(sink);

  RunFindings checked{run.of_case, {}, outcome.warnings, outcome.failure};
  for (const Expectation& each : expectations) {
    if (each.is_of_warning()) {
      checked.findings.push_back(each.evaluate(checked.warnings));
    } else if (each.time) {
      const std::size_t output = index_of(compiled.outputs(), each.of(), "output", "");
      const Unit& unit = compiled.outputs()[output].unit;
      checked.findings.push_back(each.evaluate(unit.to_si(rows[*each.time][output]), unit));
    } else {
      checked.findings.push_back(each.evaluate(
          outcome.readings[index_of(outcome.readings, each.of(), "measure", " An output needs 'at'.")]));
    }
    if (!run.point.empty()) checked.findings.back().subject += " (" + run.point + ")";
  }
  return checked;
}

void give_verdict(CaseResult& result, const std::optional<Diagnostic>& failure) {
  using Verdict = CaseResult::Verdict;
  const bool met = std::ranges::all_of(result.findings, &Finding::met);
  const bool has_values = std::ranges::none_of(
      result.findings, [](const Finding& each) { return std::isnan(each.value) && each.word.empty(); });
  if (result.remark.empty()) {
    result.verdict = met && !failure ? Verdict::passed : Verdict::failed;
  } else {
    result.verdict = !met && has_values && !failure ? Verdict::not_reproduced : Verdict::failed;
    if (met) result.remark = "It is marked 'not_reproduced', yet it now is. Remove the mark.";
  }
  if (failure) result.remark = failure->render("error");
}

}  // namespace

std::string verdict_name(CaseResult::Verdict verdict) {
  return std::array{"pass", "fail", "not_reproduced"}.at(static_cast<std::size_t>(verdict));
}

std::string tally_of(const std::vector<CaseResult>& cases) {
  using enum CaseResult::Verdict;
  const auto with = [&](CaseResult::Verdict verdict) {
    return std::ranges::count(cases, verdict, &CaseResult::verdict);
  };
  return fmt::format("{} passed, {} failed{}", with(passed), with(failed),
                     with(not_reproduced) == 0 ? "" : fmt::format(", {} not reproduced", with(not_reproduced)));
}

const Keys& case_keys() {
  static const Keys expectation{
      {.name = "of", .help = "A measure, or with 'at' any path"},
      {.name = "at", .help = "A time"},
      {.name = "value", .help = "The expected value"},
      {.name = "tolerance", .help = "How far from 'value' it may be, in its unit or in per cent"},
      {.name = "min", .help = "The least that passes"},
      {.name = "max", .help = "The most that passes"},
      {.name = "is", .help = "The expected class; 'none' expects no value"},
      {.name = "warning", .help = "Part of a warning that the run must give"}};
  static const Keys keys = Keys{description_key(),
                                {.name = "source", .help = "Where the expected values come from"},
                                {.name = "not_reproduced",
                                 .help = "Why the model misses this figure. The case fails if it comes to be met"},
                                vary_key("The case must hold at every point of this grid"),
                                measures_key(),
                                {.name = "expect",
                                 .kind = Key::Kind::list,
                                 .help = "What must hold",
                                 .parts = expectation,
                                 .required = true}} +
                           setup_keys();
  return keys;
}

const Yaml& cases_of(const Definition& diagram) {
  const Yaml* cases = diagram.yaml.find("validation");
  if (cases == nullptr || cases->map().keys.empty()) {
    refuse(diagram.yaml.where, "the diagram has no validation cases", "Add them under 'validation'.");
  }
  return *cases;
}

std::vector<CaseResult> validate(const std::shared_ptr<const Definition>& diagram, const Setup& setup, int jobs) {
  const Yaml* cases = &cases_of(*diagram);
  std::vector<CaseResult> results;
  std::vector<CaseRun> runs;
  for (std::size_t i = 0; i < cases->keys.size(); ++i) {
    const Yaml& node = cases->items[i];
    add_runs(i, node, setup, runs);
    results.push_back({cases->keys[i].text, node.text_at("source"), node.text_at("not_reproduced")});
  }
  std::vector<std::optional<Diagnostic>> failures(results.size());
  work_in_order(
      runs.size(), jobs,
      [&](std::size_t i) {
        return run_case(diagram, runs[i], cases->keys[runs[i].of_case], cases->items[runs[i].of_case]);
      },
      [&](const RunFindings& checked) {
        CaseResult& result = results[checked.of_case];
        std::ranges::copy(checked.findings, std::back_inserter(result.findings));
        std::ranges::copy(checked.warnings, std::back_inserter(result.warnings));
        if (checked.failure) failures[checked.of_case] = checked.failure;
      });
  for (std::size_t i = 0; i < results.size(); ++i) give_verdict(results[i], failures[i]);
  return results;
}

}  // namespace sensim
