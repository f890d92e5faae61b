// The words that are not names, in one version or another (GLSL ES 3.10 §3.7).
#pragma once

#include "shader/language/type.h"

namespace paneless::shader::glsl {

struct Keyword {
  // The parser knows the words of the grammar, such as `if`, by their spelling.
  enum class Kind : uint8_t { grammar, qualifier, type };

  std::string_view name;
  Availability availability;
  Availability reserved;  // Where it has no meaning, and is no name either.
  Kind kind = Kind::grammar;
  Qualifier qualifier{};
  Type type;
};

// Whatever the version.
const Keyword* find_keyword(std::string_view word);

// As a shader would write them.
std::string spell(const Type& type);
std::string_view spell(Qualifier qualifier);

}  // namespace paneless::shader::glsl
