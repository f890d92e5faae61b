// One function's instructions, as they are being written: its blocks, its variables, and access to places.
#pragma once

#include "shader/write/definitions.h"

namespace paneless::shader::glsl {

class Code : public Builder {
 public:
  Code(Definitions& definitions, shader::Function& instructions)
      : Builder(definitions.module(), instructions), definitions(definitions), instructions_(instructions) {}

  Definitions& definitions;
  Id type(const Type& type) { return definitions.type(type); }

  Id new_label() { return module().new_id(); }
  void start_block(Id label);
  // The block that is being written, or zero where no instruction can be reached.
  Id block() const { return block_; }
  void end_block(spv::Op op, Words operands = {});
  // Does nothing where it cannot be reached. Tells whether it can.
  bool jump(Id label);
  // Starts a selection that ends at `merge`.
  void branch(Value condition, Id yes, Id no, Id merge);
  // Ends the function.
  void finish();

  size_t position() const { return instructions_.size(); }
  // Gives a precision to the numbers that have been computed from a position on.
  void set_precision(size_t from, MaybePrecision precision);

  Place add_variable(const Type& type, MaybePrecision precision);
  Place element(Place place, Id index);
  Place components(Place place, const Swizzle& swizzle);
  Value pointer(const Place& place);
  Value read(const Place& place);
  void write(const Place& place, Value value);
  Value shuffle(Value vector, const Swizzle& swizzle);
  // Keeps a constant index inside a composite of this type.
  Id bounded(Id index, Id composite_type);

 private:
  shader::Function& instructions_;
  shader::Function variables_;
  Id block_ = 0;
};

}  // namespace paneless::shader::glsl
