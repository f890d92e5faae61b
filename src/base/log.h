#pragma once

#include <cstdarg>
#include <string>

namespace paneless {

enum class LogLevel {
  off,
  warning,  // The user must act. The default: a healthy run prints nothing.
  info,     // Why a call failed, and which fallback was taken.
  debug,
};

bool log_enabled(LogLevel level);

// Writes one line to standard error.
[[gnu::format(printf, 2, 3)]] void log(LogLevel level, const char* format, ...);

[[gnu::format(printf, 1, 2)]] std::string format_text(const char* format, ...);
[[gnu::format(printf, 1, 0)]] std::string format_text_list(const char* format, va_list arguments);

}  // namespace paneless
