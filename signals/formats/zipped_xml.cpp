#include "signals/formats/zipped_xml.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <zip.h>

#include <exception>

#include "core/text_file.hpp"
#include "signals/formats/loaded_library.hpp"

namespace sensim::formats {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

struct Handlers {
  const ZippedXml::Open& open;
  const ZippedXml::Close& close;
  std::string text;
  std::exception_ptr failure;
};

// No exception may pass through Expat.
template <class Action>
void guarded(void* data, Action action) {
  Handlers& handlers = *static_cast<Handlers*>(data);
  try {
    if (!handlers.failure) action(handlers);
  } catch (...) {
    handlers.failure = std::current_exception();
  }
}

void on_open(void* data, const char* name, const char** attributes) {
  guarded(data, [&](Handlers& handlers) {
    handlers.text.clear();
    handlers.open({without_prefix(name), attributes});
  });
}

void on_close(void* data, const char* name) {
  guarded(data, [&](Handlers& handlers) {
    if (handlers.close) handlers.close(without_prefix(name), handlers.text);
    handlers.text.clear();
  });
}

void on_text(void* data, const char* text, int length) {
  guarded(data, [&](Handlers& handlers) { handlers.text.append(text, length); });
}

}  // namespace

std::string_view Element::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == wanted) return pair[1];
  }
  return {};
}

ZippedXml::ZippedXml(const Reading& reading)
    : reading_(reading), archive_(nullptr, SENSIM_LOADED(ZIP, zip_discard)) {
  open_file(reading.spec.file, reading.spec.where);
  archive_.reset(SENSIM_LOADED(ZIP, zip_open)(reading.spec.file.c_str(), ZIP_RDONLY, nullptr));
  if (archive_) return;
  reading.refuse("this is no .xlsx workbook, or it is damaged or has a password", "Save it again as .xlsx or CSV.");
}

bool ZippedXml::parse(const std::string& part, const Open& open, const Close& close) const {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      SENSIM_LOADED(ZIP, zip_fopen)(archive_.get(), part.c_str(), ZIP_FL_NOCASE), SENSIM_LOADED(ZIP, zip_fclose));
  if (!file) return false;
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  Handlers handlers{open, close};
  XML_SetUserData(parser.get(), &handlers);
  XML_SetElementHandler(parser.get(), on_open, on_close);
  XML_SetCharacterDataHandler(parser.get(), on_text);

  const auto refuse_size = [&] {
    reading_.refuse(fmt::format("'{}' unpacks to more than the limit of {} MiB", part, largest_part >> 20U),
                    "Save it as CSV.");
  };
  zip_stat_t stated;
  if (SENSIM_LOADED(ZIP, zip_stat)(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) == 0 &&
      stated.size > largest_part) {
    refuse_size();
  }
  std::string piece(1U << 20U, '\0');
  for (std::size_t total = 0;;) {
    const zip_int64_t count = SENSIM_LOADED(ZIP, zip_fread)(file.get(), piece.data(), piece.size());
    const bool sound =
        count >= 0 && XML_Parse(parser.get(), piece.data(), static_cast<int>(count), count == 0) == XML_STATUS_OK;
    if (handlers.failure) std::rethrow_exception(handlers.failure);
    if (!sound) reading_.refuse(fmt::format("the part '{}' is damaged", part), "Save the workbook again.");
    if (count == 0) return true;
    total += count;
    if (total > largest_part) refuse_size();
  }
}

}  // namespace sensim::formats
