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
  spv::BuiltIn meaning = spv::BuiltInMax;   // Where SPIR-V has one.
  uint32_t Environment::*length = nullptr;  // Of an array.
};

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
const Structure* find_built_in_structure(std::string_view name);

// That of a type before any precision statement (GLSL ES 3.10 §4.7.4).
MaybePrecision initial_precision(Stage stage, const Type& type);

}  // namespace paneless::shader::glsl
