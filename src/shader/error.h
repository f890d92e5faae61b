#pragma once

#include <string>

#include "base/log.h"

namespace paneless::shader {

// Ends a compile or a link. It never leaves this library: the text becomes the info log.
struct Error {
  std::string log;
  bool exceeds_limit = false;  // The program may be valid, and run on another driver.
};

constexpr std::string_view kErrorPrefix = "ERROR: ";

[[noreturn, gnu::format(printf, 1, 2)]] inline void fail(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const std::string message = format_text_list(format, arguments);
  va_end(arguments);
  throw Error{std::string(kErrorPrefix) + message + "\n"};
}

[[noreturn, gnu::format(printf, 1, 2)]] inline void fail_limit(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const std::string message = format_text_list(format, arguments);
  va_end(arguments);
  throw Error{std::string(kErrorPrefix) + message + "\n", true};
}

// For a row of the language's tables that the constant evaluator has no case for.
[[noreturn]] inline void fail_unknown_instruction(uint32_t number) {
  fail("the compiler cannot evaluate instruction %u", number);
}

// For what the compiler never writes, but a stored shader might hold.
[[noreturn]] inline void fail_malformed() {
  fail("the shader's SPIR-V is malformed");
}

}  // namespace paneless::shader
