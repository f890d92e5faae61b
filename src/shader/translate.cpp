#include "shader/translate.h"

#include <algorithm>
#include <deque>

#include "base/deep_stack.h"
#include "shader/error.h"
#include "shader/parse/parse.h"
#include "shader/write/write.h"

namespace paneless::shader {
namespace {

// Several times what the recursion needs: for all the nesting that the limits allow, and for a chained
// operator.
constexpr size_t kStackForNesting = 4 << 20;
constexpr size_t kStackPerOperator = 2 << 10;

struct Source {
  explicit Source(std::string_view given) : text(normalize_text(given)) {}

  std::string text;
  Log log{text};
  std::optional<Preprocessor> preprocessed;
};

// An expression has fewer levels than its statement has tokens.
size_t stack_bytes_for(const Tokens& tokens) {
  size_t longest = 0;
  size_t length = 0;
  for (const Token& token : tokens) {
    length = token.is(";") ? 0 : length + 1;
    longest = std::max(longest, length);
  }
  return kStackForNesting + std::min(longest, kMaxChainedOperators) * kStackPerOperator;
}

// What goes wrong here is a limit on the shader as a whole, so it is reported at the shader's end.
void write_and_lower(const glsl::Unit& unit, const Token& end, const std::function<void(Module&)>& lower) {
  try {
    Module module = glsl::write_module(unit);
    lower(module);
  } catch (const Error& error) {
    const std::string message = error.log.substr(kErrorPrefix.size());
    fail_at(end, message.substr(0, message.find('\n')));
  }
}

}  // namespace

Translation translate(const Environment& environment, Stage stage, std::span<const std::string_view> sources,
                      const std::function<void(Module&)>& lower) {
  std::deque<Source> all;
  Log* log = nullptr;  // Of the source that is being read.
  Translation translation;
  try {
    size_t stack_bytes = 0;
    for (const std::string_view text : sources) {
      Source& source = all.emplace_back(text);
      log = &source.log;
      source.preprocessed.emplace(environment, stage, source.text, source.log);
      stack_bytes = std::max(stack_bytes, stack_bytes_for(source.preprocessed->tokens()));
    }
    run_with_stack(stack_bytes, [&] {
      glsl::UnitReader reader(environment, all.size());
      for (Source& source : all) {
        log = &source.log;
        reader.read(*source.preprocessed, source.log);
      }
      const glsl::Unit& unit = reader.unit();
      translation.link_error = unit.link_error;
      for (const glsl::Function* function : unit.subroutines)
        translation.subroutines.push_back({std::string(function->name), *function->index});
      if (unit.link_error.empty()) write_and_lower(unit, all.back().preprocessed->tokens().back(), lower);
    });
  } catch (const SourceError& error) {
    log->add(error);
    throw Error{log->text()};
  }
  for (const Source& source : all) translation.log += source.log.text();
  return translation;
}

}  // namespace paneless::shader
