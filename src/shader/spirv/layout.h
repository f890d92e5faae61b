// Gives offsets and strides to the types that have none yet.
#pragma once

#include <tuple>

#include "shader/spirv/builder.h"
#include "shader/spirv/footprint.h"

namespace paneless::shader {

class Layouts {
 public:
  struct LaidOut {
    Id type = 0;  // Zero if there are only samplers or images in it.
    Footprint footprint;
    uint32_t matrix_stride = 0;
  };

  explicit Layouts(Module& module) : module_(module) {}

  // The twin of `type` that can lie in a buffer: with offsets and strides, with uint for bool, and without
  // opaque members.
  const LaidOut& lay_out(Id type, Packing packing, bool row_major = false);
  // Where a structure's member is in the structure's twin, once that is made.
  uint32_t twin_member_index(Id structure, uint32_t member) const {
    return twin_members_.at({structure, member});
  }

 private:
  LaidOut lay_out_matrix(Id type, Packing packing, bool row_major);
  LaidOut lay_out_array(Id type, Packing packing, bool row_major);
  LaidOut lay_out_structure(Id type, Packing packing, bool row_major);

  Module& module_;
  std::map<std::tuple<Id, Packing, bool>, LaidOut> known_;
  std::map<Target, uint32_t> twin_members_;
};

bool is_block(const Module& module, Id type);
bool is_opaque(const Module& module, Id type);
bool contains_opaque(const Module& module, Id type);
bool contains_data(const Module& module, Id type);
// Converts a value to its type's twin, or back.
Value convert(Builder& builder, Value value, Id type);

}  // namespace paneless::shader
