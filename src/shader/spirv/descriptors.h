// Where each uniform, block and counter of a shader lies in the stage's descriptor set.
#pragma once

#include "shader/shader.h"
#include "shader/spirv/layout.h"

namespace paneless::shader {

// A part of a uniform, a block or a counter, as the source names it.
struct Path {
  Id root = 0;
  Words indices;  // Ids.
};

class Descriptors {
 public:
  // Describes the uniforms and blocks in `shader`. Their slots are added to it as the code asks for them.
  Descriptors(const Environment& environment, Module& module, Shader& shader);

  bool is_root(Id variable) const { return roots_.contains(variable); }
  bool is_uniform(const Path& path) const;
  Id type_at(const Path& path) const;
  // A pointer to where the part is now, in a buffer of a twin type. Of the indices that lead to a sampler or
  // an image, only the last may be computed.
  Value pointer(Builder& builder, const Path& path, bool written);
  // For the sampler that pointer() gave last.
  void mark_fetched() { shader_.slots[last_opaque_slot_].fetched = true; }
  // Once all code is lowered: cuts each array of samplers or images after the last element that it reaches.
  void trim_arrays();

 private:
  enum class Kind : uint8_t { loose, block, counter, table };
  struct Root {
    Kind kind{};
    Id type = 0;
    std::vector<Variable>* list = nullptr;
    size_t position = 0;
    uint32_t member = 0;  // In the block of loose uniforms, or of tables.

    const Variable& variable() const { return (*list)[position]; }
  };
  struct Bound {
    Id variable = 0;
    size_t slot = 0;
  };

  void add_block(Instruction& declared, bool used);
  void add_uniform(const Instruction& declared, bool used);
  void make_loose_block();
  void make_table_block(const std::vector<Id>& tables);
  template <class MakeVariable>
  Bound bind(const Slot& slot, MakeVariable make_variable);

  Id vulkan_type_of(Id opaque, bool drops_format);
  Value loose_pointer(Builder& builder, const Root& root, const Words& indices);
  Value opaque_pointer(Builder& builder, const Root& root, const Words& indices);
  Value block_pointer(Builder& builder, const Root& root, const Words& indices, bool written);
  Value counter_pointer(Builder& builder, const Root& root, const Words& indices);

  Module& module_;
  Shader& shader_;
  Layouts layouts_;
  std::map<Id, Root> roots_;
  std::map<std::pair<Slot::Kind, std::string>, Bound> bound_;
  Id loose_block_ = 0;
  Id table_block_ = 0;
  size_t last_opaque_slot_ = 0;
};

}  // namespace paneless::shader
