#include "signals/formats/zipped_xml.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <exception>

#include "signals/formats/binary_file.hpp"
#include "signals/formats/loaded_library.hpp"

namespace sensim::formats {
namespace {

constexpr std::size_t mebibyte = 1U << 20U;
constexpr std::size_t deepest = 100;
constexpr std::size_t longest_text = 4 * mebibyte;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

struct Handlers {
  const ZippedXml::Open& open;
  const ZippedXml::Close& close;
  std::string text;
  std::exception_ptr failure;
  std::size_t depth = 0;
  std::size_t since_tag = 0;  ///< bytes, counted in whole pieces
};

// No exception may pass through Expat.
template <class Action>
void guarded(void* parser, Action action) {
  Handlers& handlers = *static_cast<Handlers*>(XML_GetUserData(static_cast<XML_Parser>(parser)));
  try {
    if (!handlers.failure) action(handlers);
  } catch (...) {
    handlers.failure = std::current_exception();
  }
}

void on_open(void* parser, const char* name, const char** attributes) {
  guarded(parser, [&](Handlers& handlers) {
    handlers.text.clear();
    handlers.since_tag = 0;
    ++handlers.depth;
    handlers.open({without_prefix(name), attributes});
  });
}

void on_close(void* parser, const char* name) {
  guarded(parser, [&](Handlers& handlers) {
    --handlers.depth;
    if (handlers.close) handlers.close(without_prefix(name), handlers.text);
    handlers.text.clear();
  });
}

void on_text(void* parser, const char* text, int length) {
  guarded(parser, [&](Handlers& handlers) { handlers.text.append(text, length); });
}

// The format allows no document type, whose entities could swell a small text.
void on_document_type(void* parser, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                      int /*subset*/) {
  XML_StopParser(static_cast<XML_Parser>(parser), XML_FALSE);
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
  // A worksheet packs to about a tenth, and it may be read twice.
  const std::size_t size = BinaryFile(reading.spec.file, reading.spec.where, reading.context).size();
  allowance_ = std::clamp(200 * size, 64 * mebibyte, 2048 * mebibyte);
  archive_.reset(SENSIM_LOADED(ZIP, zip_open)(reading.spec.file.c_str(), ZIP_RDONLY, nullptr));
  if (archive_) return;
  reading.refuse("this is no .xlsx workbook, or it is damaged or has a password", "Save it again as .xlsx or CSV.");
}

void ZippedXml::count_unpacked(std::size_t bytes) {
  require_allowance(bytes);
  unpacked_ += bytes;
}

void ZippedXml::require_allowance(std::size_t bytes) const {
  if (bytes <= allowance_ - unpacked_) return;
  reading_.refuse(fmt::format("the workbook unpacks to more than {} MiB, the limit for a file of its size",
                              allowance_ / mebibyte),
                  "Save the sheet as CSV.");
}

bool ZippedXml::parse(const std::string& part, const Open& open, const Close& close) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      SENSIM_LOADED(ZIP, zip_fopen)(archive_.get(), part.c_str(), ZIP_FL_NOCASE), SENSIM_LOADED(ZIP, zip_fclose));
  if (!file) return false;
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  Handlers handlers{open, close};
  XML_SetUserData(parser.get(), &handlers);
  XML_UseParserAsHandlerArg(parser.get());
  XML_SetStartDoctypeDeclHandler(parser.get(), on_document_type);
  XML_SetElementHandler(parser.get(), on_open, on_close);
  XML_SetCharacterDataHandler(parser.get(), on_text);

  zip_stat_t stated;
  if (SENSIM_LOADED(ZIP, zip_stat)(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stated) == 0) {
    require_allowance(stated.size);
  }
  std::string piece(mebibyte / 4, '\0');
  while (true) {
    reading_.context.interruption.check();
    const zip_int64_t count = SENSIM_LOADED(ZIP, zip_fread)(file.get(), piece.data(), piece.size());
    const bool sound =
        count >= 0 && XML_Parse(parser.get(), piece.data(), static_cast<int>(count), count == 0) == XML_STATUS_OK;
    if (handlers.failure) std::rethrow_exception(handlers.failure);
    if (!sound) reading_.refuse(fmt::format("the part '{}' is damaged", part), "Save the workbook again.");
    if (count == 0) return true;
    handlers.since_tag += count;
    if (handlers.depth > deepest || handlers.since_tag > longest_text) {
      reading_.refuse(fmt::format("the part '{}' is past the limit of {} levels, or of {} MiB between two tags",
                                  part, deepest, longest_text / mebibyte));
    }
    count_unpacked(count);
  }
}

}  // namespace sensim::formats
