#include "engine.hpp"

#include <algorithm>

namespace sensim::cpp {
namespace {

Diagnostic with_advice_spelt(Diagnostic diagnostic) {
  diagnostic.advice = diagnostic.advice.spelt(spelt_in_cpp);
  return diagnostic;
}

Answer::Table table_from(ResultTable& table) {
  Answer::Table made;
  for (const Column& column : table.columns) {
    std::vector<double> values = table.take_column(made.columns.size());
    Answer::Column& added = made.columns.emplace_back(Answer::Column{column.name, column.unit});
    for (std::size_t i = 0; !column.words.empty() && i < values.size(); ++i) {
      added.words.push_back(column.word(values[i]));
    }
    if (column.words.empty()) added.values = std::move(values);
  }
  return made;
}

std::vector<Result::Measure> measures_from(const std::vector<Reading>& readings) {
  std::vector<Result::Measure> all;
  all.reserve(readings.size());
  for (const Reading& each : readings) {
    all.push_back({each.name, each.unit.text, each.shown(), each.text(), each.passes()});
  }
  return all;
}

}  // namespace

std::string spelt_in_cpp(const Mention& mention) {
  if (mention.key.empty() && mention.operation.empty()) return spelt_as_yaml(mention);
  if (mention.key == "help") return "'" + mention.operation + "' in docs/keys.md";
  const std::string value = (mention.entry.empty() ? "" : mention.entry + "=") +
                            joined(mention.values, mention.form == Mention::Form::bounds ? ".." : ",");
  if (mention.operation.empty() && value.empty()) return "the option \"" + mention.key + "\"";
  const std::string option = "{\"" + mention.key + "\", \"" + value + "\"}";
  if (mention.operation.empty()) return "the option " + option;
  return "perform(\"" + mention.operation + (mention.key.empty() ? "\")" : "\", {" + option + "})");
}

Yaml argument(const std::string& function, const std::string& text) {
  return yaml_scalar(argument_location(function, text));
}

void add_options(const Options& options, const operations::Operation& operation, operations::Request& request) {
  const Keys keys = operation.request_keys();
  for (const auto& [name, text] : options) {
    // A key that is not declared is refused with the rest of the request.
    const Key* declared = find_key(keys, name);
    request.add_text(declared != nullptr ? *declared : Key{name}, argument_location(name, text));
  }
}

void advising(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    throw InputError(with_advice_spelt(error.diagnostic()));
  } catch (const RunError& error) {
    throw RunError(with_advice_spelt(error.diagnostic()));
  }
}

std::vector<std::string> texts_of(const std::vector<Diagnostic>& warnings) {
  std::vector<std::string> texts;
  texts.reserve(warnings.size());
  for (const Diagnostic& warning : warnings) texts.push_back(warning.render("warning", spelt_in_cpp));
  return texts;
}

Answer answer_to(const operations::Request& request, Context& context, const Control& control) {
  context.on_progress = control.progress;
  if (control.interrupt != nullptr) context.interruption = Interruption(*control.interrupt);
  operations::Result result;
  advising([&] { result = operations::perform(request, context); });

  Answer answer{.table = table_from(result.table),
                .measures = measures_from(result.readings),
                .parameters = measures_from(result.parameters),
                .remarks = result.remarks,
                .warnings = texts_of(result.warnings),
                .text = std::move(result.text),
                .passed = result.passes()};
  for (ResultTable& table : result.short_tables) answer.details[table.name] = table_from(table);
  for (operations::Detail& detail : result.details) {
    std::string name = detail.table.name;
    while (answer.details.contains(name)) name += "'";  // two channels of a recording may have one name
    answer.details[name] = table_from(detail.table);
  }
  for (const auto& [name, value] : result.stats()) answer.stats[name] = value;
  for (const Advice& notice : result.notices) answer.remarks.push_back(notice.spelt(spelt_in_cpp));
  if (result.status == operations::Result::Status::refused) throw InputError(with_advice_spelt(*result.failure));
  if (result.failure) throw IncompleteError(RunError(with_advice_spelt(*result.failure)), std::move(answer));
  return answer;
}

}  // namespace sensim::cpp

sensim::Answer sensim::perform(const std::string& operation, const Options& options, const Control& control) {
  operations::Request request{.operation = operation, .origin = "sensim::perform in C++"};
  cpp::add_options(options, operations::find_operation(operation), request);
  Context context;
  return cpp::answer_to(request, context, control);
}
