#include "operations/detail/call.hpp"
#include "report/picture.hpp"

namespace sensim::operations {

Key only_in_requests(Key key) {
  key.scope = Key::Scope::request;
  return key;
}

Key document_key(const std::string& contents, std::vector<std::string> endings) {
  Key key = only_in_requests({"path", Key::Kind::output, "FILE", "Write " + contents, "", std::move(endings)});
  key.option = "-o,--output";
  return key;
}

Key table_key(const std::string& contents) { return document_key(contents + " as .csv or .mat", {}); }

Key plot_key(const std::string& subject) {
  return only_in_requests({"plot", Key::Kind::output, "FILE", "Plot " + subject, "", picture_formats()});
}

Key save_key(const std::string& contents) {
  return only_in_requests({"save", Key::Kind::output, "FILE", "Save " + contents + ", to be loaded later"});
}

Key jobs_key() {
  constexpr int most_threads = 4096;
  Key key = only_in_requests(
      {"jobs", Key::Kind::whole_number, "N", "Threads to use", "one for each core", {}, 1, most_threads});
  key.option = "-j,--jobs";
  return key;
}

Key log_key() { return {"log", Key::Kind::texts, "PATH", "Add an output, such as nozzle.gap"}; }

Key against_key(std::string help) {
  return {"against", Key::Kind::recordings, "OUTPUT=RECORDING", std::move(help)};
}

Key free_key(std::string help) { return {"free", Key::Kind::free, "A,B=MIN..MAX", std::move(help)}; }

Key seed_key(std::string help, std::string fallback) {
  return {"seed", Key::Kind::whole_number, "N", std::move(help), std::move(fallback)};
}

Key study_measures_key() {
  Key key = measures_key();
  key.scope = Key::Scope::file;
  return key;
}

}  // namespace sensim::operations
