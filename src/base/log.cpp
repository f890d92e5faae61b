#include "base/log.h"

#include <algorithm>
#include <cstdio>

#include "base/settings.h"

namespace paneless {

bool log_enabled(LogLevel level) {
  return level <= settings().log_level;
}

void log(LogLevel level, const char* format, ...) {
  if (!log_enabled(level)) return;
  // A fixed buffer, because the line may be the report that memory ran out.
  char line[2048];
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  std::fprintf(stderr, "paneless: %s\n", line);
}

std::string format_text(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  std::string text = format_text_list(format, arguments);
  va_end(arguments);
  return text;
}

std::string format_text_list(const char* format, va_list arguments) {
  va_list measured;
  va_copy(measured, arguments);
  std::string text(std::max(0, std::vsnprintf(nullptr, 0, format, measured)), '\0');
  va_end(measured);
  std::vsnprintf(text.data(), text.size() + 1, format, arguments);
  return text;
}

}  // namespace paneless
