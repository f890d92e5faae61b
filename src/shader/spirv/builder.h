#pragma once

#include "shader/spirv/module.h"

namespace paneless::shader {

// A result, with its type.
struct Value {
  Id id = 0;
  Id type = 0;
};

// Appends instructions to a function.
class Builder {
 public:
  Builder(Module& module, Function& code) : module_(module), code_(code) {}

  Module& module() const { return module_; }
  Value emit(spv::Op op, Id type, Words operands);
  void emit_void(spv::Op op, Words operands = {}) { code_.push_back({op, 0, 0, std::move(operands)}); }
  void label(Id id) { code_.push_back({spv::OpLabel, 0, id}); }
  // Gives the value that was emitted last the id and the precision of the instruction that it replaces.
  // Any other value is copied.
  void rename(Value value, const Instruction& replaced);

  // The result has the type of `left`.
  Value binary(spv::Op op, Value left, Id right) { return emit(op, left.type, {left.id, right}); }
  // An instruction of GLSL.std.450.
  Value extended(uint32_t instruction, Id type, Words operands);
  Value bitcast(Value value, Id type);
  Value extract(Value composite, uint32_t index);
  Value insert(Value composite, uint32_t index, Value part);
  // A single part that has the type already is the result.
  Value construct(Id type, std::span<const Value> parts);
  Value splat(Value scalar, uint32_t components);
  std::vector<Value> scalars(Value composite);

  // The id of base + index * stride, which is a constant if both of these are.
  Id advance(Id base, Id index, uint32_t stride);
  // Likewise for the least of the two.
  Id at_most(Id index, uint32_t last);

  // A pointer to the part of a global variable that `indices` select. They are ids.
  Value access(Id variable, const Words& indices = {});
  Value load(Value pointer) { return emit(spv::OpLoad, module_.pointee(pointer.type), {pointer.id}); }
  void store(Value pointer, Value value) { emit_void(spv::OpStore, {pointer.id, value.id}); }
  // Reads the word of DriverUniforms that has the byte at this offset.
  Value driver_uniform(size_t offset, Id type);

 private:
  Module& module_;
  Function& code_;
};

// Runs `rewrite(builder, instruction)` on all of the code. What it emits comes before the instruction, or in
// its place if it returns true.
template <class Rewrite>
void rewrite_code(Module& module, Rewrite rewrite) {
  for (auto& [id, function] : module.functions) {
    Function source = std::exchange(function, {});
    function.reserve(source.size());
    Builder builder(module, function);
    for (Instruction& instruction : source) {
      if (!rewrite(builder, instruction)) function.push_back(std::move(instruction));
    }
  }
}

void set_binding(Module& module, Id variable, uint32_t binding);
// A variable for `buffer { uint words[]; }`.
Id add_word_buffer(Module& module, uint32_t binding);

}  // namespace paneless::shader
