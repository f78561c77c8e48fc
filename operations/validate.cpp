// Runs the validation cases of diagrams.
#include <fmt/core.h>

#include <algorithm>

#include "operations/detail/call.hpp"
#include "report/page/results.hpp"

namespace sensim::operations {
namespace {

std::string text_of_case(const CaseResult& each) {
  constexpr std::array verdicts{"pass", "FAIL", "not reproduced"};
  std::string text = fmt::format("  {}: {}{}\n", verdicts.at(static_cast<std::size_t>(each.verdict)), each.name,
                                 each.source.empty() ? "" : " (" + each.source + ")");
  for (const Finding& finding : each.findings) {
    text += fmt::format("      {} = {}, {} {}\n", finding.subject,
                        finding.word.empty() ? with_unit(finding.value, finding.unit) : finding.word,
                        finding.met ? "expected" : "BUT expected", finding.expected);
  }
  return each.remark.empty() ? text : text + "      " + each.remark + '\n';
}

void validate_diagrams(Call& call) {
  std::vector<std::pair<std::string, std::shared_ptr<const Definition>>> diagrams;
  for (const Yaml& name : call.keys.items("diagram")) {
    diagrams.emplace_back(name.scalar(), diagrams.empty() ? call.diagram : open_diagram(name.text, call.context));
  }
  if (diagrams.empty()) diagrams.emplace_back(call.diagram->yaml.where.file->name, call.diagram);
  for (const auto& entry : diagrams) cases_of(*entry.second);

  // A program validates the one model that it holds, so its table does not name it.
  const bool names_diagram = !call.is_for(Audience::program) || diagrams.size() > 1;
  std::vector<Column> columns{{"value"}, {"unit"}, {"expected"}, {"case"}, {"of"}, {"verdict"}};
  if (names_diagram) columns.insert(columns.begin() + 3, {"diagram"});
  Result& result = call.result;
  result.table = {"findings", columns};
  std::vector<CaseResult> cases;
  for (const auto& [name, diagram] : diagrams) {
    result.text += name + '\n';
    for (const CaseResult& each : validate(diagram, call.setup(), call.workers().jobs)) {
      call.warn(each.warnings);
      result.text += text_of_case(each);
      result.fields.push_back({{"cases", name, each.name}, verdict_name(each.verdict)});
      if (!each.remark.empty()) result.remarks.push_back(each.name + ": " + each.remark);
      for (const Finding& finding : each.findings) {
        std::vector words{finding.unit.text, finding.expected, each.name, finding.subject,
                          verdict_name(each.verdict)};
        if (names_diagram) words.insert(words.begin() + 2, name);
        result.table.add_row(std::array{finding.value}, words);
      }
      cases.push_back(each);
    }
  }
  using enum CaseResult::Verdict;
  for (const auto& [name, verdict] :
       {std::pair{"passed", passed}, {"failed", failed}, {"not_reproduced", not_reproduced}}) {
    call.add_stat(name, static_cast<std::size_t>(std::ranges::count(cases, verdict, &CaseResult::verdict)));
  }
  result.text += tally_of(cases) + '\n';
  result.has_failing_rows = std::ranges::count(cases, failed, &CaseResult::verdict) > 0;
  if (result.has_failing_rows) result.status = Result::Status::unmet;
  if (call.is_for(Audience::report)) result.section = page::validation_cases(cases).markup();
}

}  // namespace

Operation validate_operation() {
  return {"validate",
          "Run the validation cases of diagrams",
          validate_diagrams,
          Operation::Subject::diagrams,
          Operation::Product::facts,
          {table_key("the findings"), jobs_key()}};
}

}  // namespace sensim::operations
