#pragma once

#include "shader/spirv/builder.h"
#include "shader/variable.h"

namespace paneless::shader {

// No device has more locations between two stages.
constexpr uint32_t kMaxVaryingLocations = 32;

// The 32-bit scalars of a value, in order. A double gives two.
std::vector<Value> words_of(Builder& builder, Value value);
// Builds a value from the front of `words`, and removes what it took. Zeros stand in for those that are
// missing.
Value assemble(Builder& builder, Id type, std::span<const Value>& words);
// The module's real input or output for a built-in variable, with all that Vulkan wants declared for it.
Id built_in_variable(Module& module, spv::StorageClass storage, uint32_t built_in, Id type);
// The indices, as ids, from an input's or an output's variable to it, in one element of its block.
Words path_to(Module& module, const Variable& variable, uint32_t copy);
inline bool is_distance(uint32_t built_in) {
  return built_in == spv::BuiltInClipDistance || built_in == spv::BuiltInCullDistance;
}
const Variable* used_built_in(const std::vector<Variable>& variables, spv::BuiltIn built_in);

struct RoutineCode {
  Function code;
};

// A function with no parameters and no result, as it is being written.
class Routine : private RoutineCode, public Builder {
 public:
  explicit Routine(Module& module);

  // Adds it to the module.
  Id finish();
  // Likewise, and gives the module with this as its entry point.
  Binary finish_module();
  void call_main() { emit(spv::OpFunctionCall, module().void_type(), {module().entry_point}); }

  // Of the private copy of an input or an output.
  Value read(const Variable& variable) { return load(access(variable.id, path_to(module(), variable, 0))); }
  std::vector<Value> read_words(const Variable& variable);
  void write_words(const Variable& variable, std::span<const Value> words);
  void write(const Variable& variable, Value value) { write_words(variable, scalars(value)); }

  Id scalar_type(NumericType type);
  Id floats(uint32_t components) { return module().vector_type(module().float_type(), components); }
  Value number(float value) { return {module().float_constant(value), floats(1)}; }
  Value float_uniform(size_t offset) { return driver_uniform(offset, floats(1)); }
  // The member of Specialization at a byte offset.
  Value specialization(size_t offset);
  // `yes` unless `flags`, an integer, is zero.
  Value choose(Value flags, Value yes, Value no);

  // A pointer to a new real input or output.
  Value add_at(spv::StorageClass storage, Id type, uint32_t location);
  Value read_built_in(uint32_t built_in, Id type) {
    return load(access(built_in_variable(module(), spv::StorageClassInput, built_in, type)));
  }
  Id write_built_in(uint32_t built_in, Value value);
};

}  // namespace paneless::shader
