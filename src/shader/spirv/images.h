// Lowers the instructions that use a sampler or an image.
#pragma once

#include "shader/spirv/descriptors.h"

namespace paneless::shader {

struct ImageUse {
  const Instruction& instruction;
  const Instruction* texel;  // For an atomic operation, the OpImageTexelPointer that it works on.
};

class Images {
 public:
  Images(const Environment& environment, Descriptors& descriptors)
      : can_index_(environment.indexes_image_arrays != 0), descriptors_(descriptors) {}

  Value lower(Builder& builder, const ImageUse& use, const Path& path);
  // lower() can split a block, so it has to know where it is.
  void start_block(Id label) { block_ = first_block_ = label; }
  void finish_function(Function& code);

 private:
  Value branch_on(size_t position, Builder& builder, const ImageUse& use, Path path);
  Value use_directly(Builder& builder, const ImageUse& use, const Path& path);

  const bool can_index_;
  Descriptors& descriptors_;
  Id block_ = 0;
  Id first_block_ = 0;
  std::map<Id, Id> last_blocks_;  // What each block that was split ends with.
};

}  // namespace paneless::shader
