#include "shader/translate.h"

#include <algorithm>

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
  const std::string text = normalize_text(sources[0]);
  Log log(text);
  Translation translation;
  try {
    const Preprocessor preprocessed(environment, stage, text, log);
    run_with_stack(stack_bytes_for(preprocessed.tokens()), [&] {
      glsl::Pool pool;
      const glsl::Unit unit = glsl::parse(environment, preprocessed, pool, log);
      translation.link_error = unit.link_error;
      if (unit.link_error.empty()) write_and_lower(unit, preprocessed.tokens().back(), lower);
    });
  } catch (const SourceError& error) {
    log.add(error);
    throw Error{log.text()};
  }
  translation.log = log.text();
  return translation;
}

}  // namespace paneless::shader
