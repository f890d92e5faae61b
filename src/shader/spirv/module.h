// A SPIR-V module with one entry point, in a form that passes can edit.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/shader_abi.h"
#include "shader/spirv/enums.h"
#include "shader/spirv/words.h"

namespace paneless::shader {

using Id = uint32_t;
using Binary = std::vector<uint32_t>;

struct Instruction {
  spv::Op op = spv::OpNop;
  Id type = 0;
  Id result = 0;
  Words operands;
  bool relaxed = false;  // In a function, this stands for the decoration RelaxedPrecision.

  // Throws Error where there is none, so that a damaged module cannot be read past its end.
  uint32_t operator[](size_t index) const;
  // False for a literal.
  bool is_id(size_t index) const;
  // The string that starts at an operand.
  std::string text(size_t first) const;
};

// A module as a plain list.
struct Listing {
  Id bound = 0;
  std::vector<Instruction> instructions;
};

// Throws Error if `words` are not a header and whole instructions.
Listing decode(std::span<const uint32_t> words);

// From OpFunction to OpFunctionEnd.
using Function = std::vector<Instruction>;

// Any id can be asked for, but only those below the bound are kept.
class IdSet {
 public:
  explicit IdSet(Id bound) : members_(bound) {}

  bool contains(Id id) const { return id < members_.size() && members_[id] != 0; }
  void insert(Id id) {
    if (id < members_.size()) members_[id] = 1;
  }

 private:
  std::vector<uint8_t> members_;
};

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

// Decorations of our own, for what GL asks about and SPIR-V cannot say. Module::strip removes them. Program
// binaries of format 1 hold these numbers, so new ones go at the end.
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
  // On a block that has no offsets yet.
  note_std140,
  note_std430,
  // On the entry point.
  note_desktop,
  note_blend_support,     // A bit for each advanced equation, in the order of KHR_blend_equation_advanced.
  note_feedback_strides,  // For each buffer, its xfb_stride or zero.
  note_per_vertex_in,     // Of a gl_PerVertex that is declared again: a bit for each member that it keeps.
  note_per_vertex_out,
  // On a subroutine uniform, which is a uint: the indices of the functions that it can select.
  note_subroutine,
  // On a built-in colour that is declared `smooth`, and so does not follow glShadeModel.
  note_smooth,
  // On the vector that shadow2D() and its like make of their result.
  note_depth_vector,
};

// By Stage.
inline constexpr std::array kModelsOfStages = {spv::ExecutionModelVertex,
                                               spv::ExecutionModelTessellationControl,
                                               spv::ExecutionModelTessellationEvaluation,
                                               spv::ExecutionModelGeometry,
                                               spv::ExecutionModelFragment,
                                               spv::ExecutionModelGLCompute};

class Module {
 public:
  explicit Module(spv::ExecutionModel model);
  // Throws Error if `words` are not a module.
  explicit Module(std::span<const uint32_t> words) : Module(decode(words)) {}
  explicit Module(Listing listing);
  Binary words() const;
  // Removes names, notes, and every type, constant and variable that the code does not use.
  void strip();

  Stage stage() const;
  Id new_id() { return bound_++; }
  Id bound() const { return bound_; }
  // The ids that the functions refer to.
  IdSet used_ids() const;
  bool has_capability(spv::Capability capability) const;
  void require(spv::Capability capability);
  void require(std::string_view extension);
  // The import of GLSL.std.450.
  Id glsl_instructions();

  // A type or a constant.
  const Instruction& definition(Id id) const;
  bool is_defined(Id id) const { return is_in(Position::List::definitions, id); }
  const std::deque<Instruction>& definitions() const { return definitions_; }
  spv::Op kind(Id id) const { return definition(id).op; }
  std::optional<uint32_t> constant_value(Id id) const;
  // Returns the definition that is there already, if there is one.
  Id define(spv::Op op, Id type, const Words& operands);
  // For arrays, structures and specialization constants, whose decorations tell equal definitions apart.
  Id define_distinct(spv::Op op, const Words& operands, Id type = 0);
  Id array_type(Id element, uint32_t length) {
    return define_distinct(spv::OpTypeArray, {element, uint_constant(length)});
  }

  Id void_type() { return define(spv::OpTypeVoid, 0, {}); }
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
  // A scalar of 64 bits.
  bool is_wide(Id type) const {
    return (kind(type) == spv::OpTypeFloat || kind(type) == spv::OpTypeInt) && definition(type)[0] == 64;
  }
  Id without_arrays(Id type) const;
  Id pointee(Id pointer_type) const { return definition(pointer_type)[1]; }

  Id add_variable(uint32_t storage, Id type);
  Instruction& variable(Id id);
  Id type_of_variable(Id id) { return pointee(variable(id).type); }
  // The one block of push constants, or zero.
  Id push_constants() const { return push_constants_; }

  const std::string& name(Target target) const;
  void set_name(Target target, std::string_view name) { names_[target] = name; }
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
  std::vector<Instruction> variables;  // Only add_variable() and strip() change their number or order.
  std::map<Id, Function> functions;

 private:
  // Where an id is in `definitions_` or in `variables`.
  struct Position {
    enum class List : uint8_t { none, definitions, variables } list = List::none;
    uint32_t index = 0;
  };
  struct ContentHash {
    size_t operator()(const Words& content) const noexcept;
  };

  void read_global(Instruction instruction);
  Id add_definition(Instruction instruction);
  Id add_variable(Instruction instruction);
  void set_position(Id id, Position::List list, size_t index);
  bool is_in(Position::List list, Id id) const {
    return id < positions_.size() && positions_[id].list == list;
  }

  Id bound_ = 1;
  Id push_constants_ = 0;
  std::deque<Instruction> definitions_;  // A deque, so that references outlive additions.
  std::vector<Position> positions_;
  std::unordered_map<Words, Id, ContentHash> id_by_content_;
  std::map<Target, std::string> names_;
  std::map<Target, Decorations> decorations_;
};

}  // namespace paneless::shader
