// The state belongs to a context, and a program to a share group. So a stage that reads state is drawn with
// the context's own copy of its loose uniforms, in which the state is filled in.
#pragma once

#include <unordered_map>

#include "gl/fixed/values.h"
#include "gl/program/executable.h"

namespace paneless::gl {

class StateUniforms {
 public:
  // Points the executable at the copies. All uniforms of `fixed` are state; of other programs, the built-in
  // ones.
  void adopt(Executable& executable, const Shading& shading, const LinkedProgram* fixed);
  // Follows the programs' uniforms, and the state that is dirty.
  void refresh(Context& gl, const DrawInputs& draw);
  bool shaders_read_material() const { return shaders_read_material_; }

 private:
  struct Slot {
    const FixedValue* value;
    uint32_t index;
    uint32_t offset;
  };
  using Slots = std::vector<Slot>;  // By offset.

  struct Copy {
    void follow_original();

    std::vector<std::byte> bytes;
    uint64_t revision = 0;
    Slots slots;
    StageExecutable original;
    std::optional<uint64_t> original_revision;  // Nothing until all is written.
  };

  const Slots& slots_of(const shader::Shader& shader, bool is_fixed);

  std::unordered_map<uint64_t, Slots> known_;  // By the shader's serial.
  std::array<Copy, kSetCount> copies_;
  uint32_t copies_in_use_ = 0;
  bool shaders_read_material_ = false;
};

}  // namespace paneless::gl
