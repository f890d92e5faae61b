#pragma once

#include <map>

#include "gl/program/executable.h"
#include "shader/program.h"

namespace paneless::gl {

// A successful link, with the state that GL calls change afterwards.
class LinkedProgram : public std::enable_shared_from_this<LinkedProgram> {
 public:
  explicit LinkedProgram(std::shared_ptr<const shader::Program> program);

  const shader::Program& program() const { return *program_; }
  bool has(Stage stage) const { return program_->request.shader(stage) != nullptr; }
  StageExecutable stage(Stage stage, bool capturing) const;
  // The code of this program's first stage together with the fragment stage of `last`, which may be this one.
  const shader::Code& code_with(Context& gl, LinkedProgram& last) { return *pairing(gl, last).code; }
  const std::shared_ptr<gpu::Program>& gpu_program(Context& gl, LinkedProgram& last, bool capturing);

  // The stage's block of loose uniforms. Call touch_uniforms() after a change to it.
  std::byte* uniform_data(size_t stage) { return uniforms_[stage].data(); }
  void touch_uniforms(size_t stage) { ++uniform_revisions_[stage]; }
  // Call refresh_sources() after a change to these.
  std::vector<uint32_t> units;
  std::vector<uint32_t> uniform_block_bindings;
  void refresh_sources();

 private:
  struct Pairing {
    std::shared_ptr<const shader::Code> code;
    std::array<std::shared_ptr<gpu::Program>, 2> gpu_programs;  // Without and with capture.
  };

  Pairing& pairing(Context& gl, LinkedProgram& last);
  DescriptorSource source_of(const shader::Slot& slot, uint32_t resource, uint32_t element) const;

  std::shared_ptr<const shader::Program> program_;
  std::array<std::vector<std::byte>, kStageCount> uniforms_;
  std::array<uint64_t, kStageCount> uniform_revisions_{};
  // Those of the vertex stage end with the feedback buffers.
  std::array<std::vector<DescriptorSource>, kStageCount> sources_;
  Pairing own_;
  std::map<std::weak_ptr<LinkedProgram>, Pairing, std::owner_less<>> pairings_;  // By the other program.
};

}  // namespace paneless::gl
