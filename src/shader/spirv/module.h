// A SPIR-V module with one entry point, in a form that passes can edit.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

// For HasResultAndType.
#define SPV_ENABLE_UTILITY_CODE
#include <spirv/unified1/spirv.hpp>

namespace paneless::shader {

using Id = uint32_t;
using Words = std::vector<uint32_t>;

struct Instruction {
  spv::Op op = spv::OpNop;
  Id type = 0;
  Id result = 0;
  Words operands;

  // Throws Error where there is none, so that a damaged module cannot be read past its end.
  uint32_t operator[](size_t index) const;
  // False for a literal.
  bool is_id(size_t index) const;
};

// From OpFunction to OpFunctionEnd.
using Function = std::vector<Instruction>;

// An id, or a member of a structure type.
struct Target {
  static constexpr uint32_t kWhole = ~0U;
  Target(Id target, uint32_t index = kWhole) : id(target), member(index) {}
  bool operator<(const Target& other) const { return id != other.id ? id < other.id : member < other.member; }

  Id id;
  uint32_t member;
};

// The operands of each decoration, by its number.
using Decorations = std::map<uint32_t, Words>;

// Decorations of our own, which carry what glslang leaves out. Module::strip removes them.
enum Note : uint32_t {
  note_low_precision = 0x7FFF0000,
  note_boolean,
  note_external,
  note_row_major,
  // On the entry point.
  note_version,
  note_all_invariant,
  note_broadcasts_color,
  note_invariant_position,
  note_invariant_point,
};

class Module {
 public:
  // Throws Error if `words` are not a module.
  explicit Module(std::span<const uint32_t> words);
  Words words() const;
  // Removes names, notes, and every type, constant and variable that the code does not use.
  void strip();

  Id new_id() { return bound_++; }
  // The ids that the functions refer to.
  std::unordered_set<Id> used_ids() const;

  // A type or a constant.
  const Instruction& definition(Id id) const;
  spv::Op kind(Id id) const { return definition(id).op; }
  std::optional<uint32_t> constant_value(Id id) const;
  // Returns the definition that is there already, if there is one.
  Id define(spv::Op op, Id type, const Words& operands);
  // For arrays and structures, whose decorations tell equal definitions apart.
  Id define_distinct(spv::Op op, const Words& operands);

  Id float_type() { return define(spv::OpTypeFloat, 0, {32}); }
  Id int_type() { return define(spv::OpTypeInt, 0, {32, 1}); }
  Id uint_type() { return define(spv::OpTypeInt, 0, {32, 0}); }
  Id bool_type() { return define(spv::OpTypeBool, 0, {}); }
  // One component gives the scalar.
  Id vector_type(Id scalar, uint32_t components);
  Id pointer_type(uint32_t storage, Id pointee) { return define(spv::OpTypePointer, 0, {storage, pointee}); }
  Id uint_constant(uint32_t value) { return define(spv::OpConstant, uint_type(), {value}); }
  Id float_constant(float value);
  Id null_constant(Id type) { return define(spv::OpConstantNull, type, {}); }

  // Of a vector, matrix, array or structure; zero for other types and for an array with no size.
  uint32_t element_count(Id type) const;
  Id element_type(Id type, uint32_t index = 0) const;
  bool is_array(Id type) const;
  Id without_arrays(Id type) const;
  Id pointee(Id pointer_type) const { return definition(pointer_type)[1]; }

  Id add_variable(uint32_t storage, Id type);
  Instruction& variable(Id id);

  std::string name(Target target) const;
  const Decorations& decorations(Target target) const;
  bool has(Target target, uint32_t decoration) const { return decorations(target).contains(decoration); }
  std::optional<uint32_t> value(Target target, uint32_t decoration) const;
  void decorate(Target target, uint32_t decoration, Words operands = {});
  void undecorate(Target target, uint32_t decoration);
  void copy_decorations(Target from, Target to);

  std::vector<Instruction> preamble;  // Capabilities, extensions, imports and the memory model.
  uint32_t execution_model = 0;
  Id entry_point = 0;
  std::map<uint32_t, Words> execution_modes;
  std::vector<Instruction> variables;
  std::map<Id, Function> functions;

 private:
  void read_global(Instruction instruction);
  Id add_definition(Instruction instruction);

  Id bound_ = 0;
  std::deque<Instruction> definitions_;  // A deque, so that references outlive additions.
  std::unordered_map<Id, size_t> position_by_id_;
  std::map<Words, Id> id_by_content_;
  std::map<Target, std::string> names_;
  std::map<Target, Decorations> decorations_;
};

}  // namespace paneless::shader
