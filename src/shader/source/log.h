// What a compile has to say about places in its source.
#pragma once

#include <concepts>
#include <initializer_list>

#include "shader/source/token.h"

namespace paneless::shader {

inline std::string spell(std::string_view text) {
  return std::string(text);
}

std::string spell(std::integral auto number) {
  return std::to_string(number);
}

std::string fill_in(std::string_view pattern, std::initializer_list<std::string> parts);

// Replaces each {} with the next of `parts`, which can be anything that has a spell().
template <class... Parts>
std::string sentence(std::string_view pattern, const Parts&... parts) {
  return fill_in(pattern, {spell(parts)...});
}

// Ends a compile.
struct SourceError {
  Place place;
  std::string message;
  std::string details;  // Whole lines, to follow the excerpt.
};

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail_at(const Token& token, std::string_view pattern,
                                                    const Parts&... parts) {
  throw SourceError{token.place, sentence(pattern, parts...)};
}

// The info log. Each entry starts as tools expect, `ERROR: 0:12:`, and shows its line with a caret.
class Log {
 public:
  // `source` is normalized text, and must outlive this.
  explicit Log(std::string_view source) : source_(source) {}

  void warn(const Token& token, std::string_view message);
  void add(const SourceError& error);
  const std::string& text() const { return text_; }

 private:
  void add(const char* severity, const Place& place, std::string_view message);

  std::string_view source_;
  std::string text_;
  size_t warnings_ = 0;
};

}  // namespace paneless::shader
