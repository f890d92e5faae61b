// The ids of a unit's types, constants, variables and functions. Each is defined once, when it is first
// needed.
#pragma once

#include "shader/spirv/builder.h"
#include "shader/tree/tree.h"

namespace paneless::shader::glsl {

// A variable, or the part of it that some indices select.
struct Place {
  Id variable = 0;
  spv::StorageClass storage = spv::StorageClassFunction;
  Id type = 0;  // Of the part, before the swizzle.
  Words indices;
  Swizzle swizzle;
};

inline bool is_relaxed(MaybePrecision precision) {
  return precision && *precision != Precision::high;
}

spv::StorageClass storage_of_opaque(const Type& type);

class Definitions {
 public:
  // Where discards `demote`, an invocation goes on as a helper.
  Definitions(Module& module, const Unit& unit, bool demote);

  Module& module() const { return module_; }
  const Unit& unit() const { return unit_; }

  Id type(const Type& type, ImageFormat format = ImageFormat::none);
  // The result of an instruction that has two.
  Id pair_type(Id first, Id second);
  Value constant(const Type& type, const Constant& value);
  Value scalar(Scalar scalar, Component value);
  // A small whole number, in any type of scalar or vector.
  Value number(const Type& type, int32_t value);
  Id index(uint32_t value) { return scalar(Scalar::int32, value).id; }
  // A variable that holds a constant, for a computed index to select from.
  Place table(const Type& type, const Constant& value);

  // Counts the iterations of loops since the invocation was demoted, from 1; or is 0. No id if discards kill.
  Value helper_iterations() const { return helper_iterations_; }

  void add_global(const Variable& variable);
  // Its `variable` is zero until the variable is made. For one that is a value, it is that value.
  Place& place_of(const Variable& variable) { return places_[variable.number]; }

  Id function(const Function& function);
  // One that has been asked for, or null.
  const Function* next_unwritten();

 private:
  Id basic_type(const Type& type);
  Id opaque_type(const Type& type, ImageFormat format);
  Id structure_type(const Structure& structure);
  void describe(Target target, const Member& declared);

  Module& module_;
  const Unit& unit_;
  std::array<std::array<std::array<Id, 4>, 4>, kScalarCount> basic_types_{};
  std::map<std::pair<Id, uint32_t>, Id> array_types_;
  std::map<std::pair<Id, Id>, Id> pair_types_;
  std::unordered_map<const Structure*, Id> structure_types_;
  std::unordered_map<const Constant*, Id> aggregates_;
  std::unordered_map<Id, Id> tables_;  // By the constant.
  Value helper_iterations_;
  std::vector<Place> places_;
  std::vector<Id> functions_;
  std::vector<const Function*> unwritten_;
};

}  // namespace paneless::shader::glsl
