// The built-in functions (GLSL ES 3.10 §8). A row of their tables stands for many overloads.
#pragma once

#include <vector>

#include "shader/language/operation.h"
#include "shader/language/type.h"

namespace paneless::shader::glsl {

// `memory` is the variable itself, as an atomic function takes it.
enum class Passing : uint8_t { in, out, inout, memory };

struct Parameter {
  Type type;
  Passing passing = Passing::in;
};

struct Overload {
  static constexpr size_t kMaxParameters = 6;

  Availability availability;
  Operation operation;
  Type result;
  bool always_highp = false;
  std::array<Parameter, kMaxParameters> storage{};
  size_t count = 0;

  void add(const Type& type, Passing passing = Passing::in) { storage.at(count++) = {type, passing}; }
  std::span<const Parameter> parameters() const { return {storage.data(), count}; }
};

// Adds the overloads of `name`, of every version, that come nearest to these arguments: for each row, those
// with the arguments' sizes, or their kind of sampler.
void add_overloads(std::string_view name, std::span<const Type> arguments, std::vector<Overload>& overloads);
// The part of that for the functions of samplers and images.
void add_texture_overloads(std::string_view name, std::span<const Type> arguments,
                           std::vector<Overload>& overloads);

// Likewise, of KHR_shader_subgroup and ARB_shader_ballot.
void add_subgroup_overloads(std::string_view name, std::span<const Type> arguments,
                            std::vector<Overload>& overloads);

}  // namespace paneless::shader::glsl
