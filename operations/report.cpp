// Everything about a model on one self-contained HTML page. It is made of other operations.
#include <filesystem>

#include "operations/detail/call.hpp"
#include "operations/detail/study.hpp"
#include "report/drawing/drawing.hpp"
#include "report/instances.hpp"
#include "report/page/model.hpp"
#include "report/page/results.hpp"

namespace sensim::operations {
namespace {

using page::Html;

class Reporter {
 public:
  explicit Reporter(Call& call) : call_(call), diagram_(*call.diagram) {}

  void perform() {
    using page::element, page::section;
    const Drawing drawing = draw(call_.diagram, call_.setup(), {});
    const Html results = undriven_inputs(diagram_, call_.setup()).empty() ? run() : without_run(drawing);
    const page::ModelSections model = page::model_sections(call_.diagram, call_.setup());
    const std::string file = std::filesystem::path(diagram_.yaml.where.file->name).filename();
    const std::string& title = diagram_.title.empty() ? file : diagram_.title;
    Html body = element("h1", title) + page::introduction(diagram_) + page::figure(drawing.svg()) +
                section("Parameters", model.parameters) + results;
    if (call_.keys.flag("studies")) body += section("Studies", studies());
    if (call_.keys.flag("studies") && diagram_.yaml.find("validation") != nullptr) {
      body += section("Validation", or_failure([&] { return section_of(part(find_operation("validate"))); }));
    }
    body += section("Equations", model.equations);
    body +=
        element("footer", Html("Made by sensim " + version() + " with ") + element("code", call_.request.origin));
    call_.result.text = page::document(title, body);
    call_.result.documents = {{"html", call_.result.text}, {"htm", call_.result.text}};
  }

 private:
  Result part(const Operation& operation, const std::string& study = {}) const {
    Request request{.operation = operation.name, .audience = Audience::report};
    if (!study.empty()) request.keys.put("study", yaml_scalar(argument_location("study", study)));
    for (const char* key : {"jobs", "against"}) {
      if (call_.keys.has(key) && find_key(operation.own_keys, key) != nullptr) {
        request.keys.put(key, *call_.keys.find(key));
      }
    }
    return Call(operation, request, call_).finish();
  }

  // The studies of a diagram that nothing drives bring their own recordings.
  static Html without_run(const Drawing& drawing) {
    if (!drawing.faults.empty()) throw InputError(drawing.faults[0]);
    return page::section("Results",
                         page::paragraph("The diagram is not run by itself, as nothing drives its inputs."));
  }

  Html run() {
    const Result result = part(find_operation("run"));
    call_.warn(result.warnings);
    call_.result.failure = result.failure;
    return Html::trusted(result.section);
  }

  static Html section_of(const Result& result) {
    if (result.failure) throw RunError(*result.failure);
    return Html::trusted(result.section) + page::messages(result.warnings);
  }

  // A part that fails is marked on the page, and the others are still made.
  Html or_failure(const std::function<Html()>& make) {
    try {
      return make();
    } catch (const Error& error) {
      if (!call_.result.failure) call_.result.failure = error.diagnostic();
      return page::failure_notice(error.diagnostic());
    }
  }

  Html study(const std::string& name, const Yaml& node) const {
    const Operation& operation = type_of_study(node);
    const bool has_recording =
        call_.keys.has("against") || node.find("against") != nullptr || node.find("experiments") != nullptr;
    if (find_key(operation.own_keys, "against") != nullptr && !has_recording) {
      return page::paragraph("It is not run, as neither it nor the request for this report names a recording.");
    }
    return section_of(part(operation, name));
  }

  Html studies() {
    Html all;
    const Yaml* listed = diagram_.yaml.find("studies");
    for (std::size_t i = 0; listed != nullptr && i < listed->map().keys.size(); ++i) {
      const std::string& name = listed->keys[i].text;
      const Yaml& node = listed->items[i].map();
      all += page::element("h3", Html(name + " ") + page::element("small", "(" + node.text_at("type") + ")"));
      all += page::paragraph(node.text_at("description"));
      all += or_failure([&] { return study(name, node); });
    }
    return all;
  }

  Call& call_;
  const Definition& diagram_;
};

}  // namespace

Operation report_operation() {
  return {.name = "report",
          .help = "Put everything about a model on one page",
          .perform = [](Call& call) { Reporter(call).perform(); },
          .product = Operation::Product::document,
          .own_keys = {document_key("the page to this file", {"html", "htm"}),
                       against_key("A recording for the comparisons and fits"),
                       {"studies", Key::Kind::flag, "", "Run the studies and the validation cases", "true"},
                       jobs_key()},
          .leading_keys = {"path"}};
}

}  // namespace sensim::operations
