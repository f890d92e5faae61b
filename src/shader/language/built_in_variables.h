// The built-in variables and constants (GLSL ES 3.10 §7).
#pragma once

#include "shader/language/operation.h"
#include "shader/language/type.h"

namespace paneless::shader::glsl {

enum class Storage : uint8_t { local, parameter, global, constant, input, output, uniform, buffer, shared };

struct BuiltInVariable {
  std::string_view name;
  Availability availability;
  Storage storage;
  Type type;
  MaybePrecision precision;
  spv::BuiltIn meaning = spv::BuiltInMax;  // Where SPIR-V has one.
  Flags<Qualifier> qualifiers;
  uint32_t Environment::*length = nullptr;  // Of an array: its size or, if its type is open, its greatest.
};

// An extension's name for a variable.
struct BuiltInAlias {
  std::string_view name;
  Availability availability;
  std::string_view variable;
};

// The members of gl_PerVertex.
inline constexpr std::array<std::string_view, 11> kPerVertexNames = {
    "gl_Position",           "gl_PointSize",  "gl_ClipDistance", "gl_CullDistance",
    "gl_ClipVertex",         "gl_FrontColor", "gl_BackColor",    "gl_FrontSecondaryColor",
    "gl_BackSecondaryColor", "gl_TexCoord",   "gl_FogFragCoord"};

struct BuiltInConstant {
  using Value = std::array<uint32_t, 3>;

  std::string_view name;
  Availability availability;
  Value (*value)(const Environment&);
  uint32_t components = 1;
};

// The rows of every version and stage.
std::span<const BuiltInVariable> find_built_in_variable(std::string_view name);
std::span<const BuiltInConstant> find_built_in_constant(std::string_view name);
std::span<const BuiltInAlias> find_built_in_alias(std::string_view name);
const Structure* find_built_in_structure(const Language& language, std::string_view name);

// That of a type before any precision statement (GLSL ES 3.10 §4.7.4).
MaybePrecision initial_precision(const Language& language, const Type& type);

}  // namespace paneless::shader::glsl
