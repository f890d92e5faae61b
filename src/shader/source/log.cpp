#include "shader/source/log.h"

#include <algorithm>
#include <utility>

#include "shader/environment.h"

namespace paneless::shader {
namespace {

// How much of a long line is shown on each side of the caret.
constexpr size_t kExcerptReach = 100;

// Two lines. Each byte takes one column, so that the caret is under the right one.
std::string excerpt(std::string_view source, size_t offset) {
  offset = std::min(offset, source.size());
  std::string_view before = source.substr(0, offset).substr(offset - std::min(offset, kExcerptReach));
  before.remove_prefix(before.rfind('\n') + 1);
  before.remove_prefix(std::min(before.find_first_not_of(" \t"), before.size()));
  std::string_view after = source.substr(offset, kExcerptReach);
  after = after.substr(0, after.find('\n'));

  std::string line = std::string(before).append(after);
  for (char& c : line) {
    if (c < ' ' || c > '~') c = c == '\t' ? ' ' : '?';
  }
  return "  " + line + "\n  " + std::string(before.size(), ' ') + "^\n";
}

}  // namespace

std::string fill_in(std::string_view pattern, std::initializer_list<std::string> parts) {
  std::string text;
  for (const std::string& part : parts) {
    const size_t gap = std::min(pattern.find("{}"), pattern.size());
    text.append(pattern.substr(0, gap)).append(part);
    pattern.remove_prefix(std::min(gap + 2, pattern.size()));
  }
  return text.append(pattern);
}

void Log::warn(const Token& token, std::string_view message) {
  if (++warnings_ <= kMaxWarnings) add("WARNING", token.place, message);
}

void Log::add(const SourceError& error) {
  // The error goes first, since many programs show only the start of a log.
  const std::string warnings = std::exchange(text_, {});
  add("ERROR", error.place, error.message);
  text_.append(error.details).append(warnings);
}

void Log::add(const char* severity, const Place& place, std::string_view message) {
  text_ +=
      sentence("{}: {}:{}: {}\n", severity, place.file, place.line, message) + excerpt(source_, place.offset);
}

}  // namespace paneless::shader
