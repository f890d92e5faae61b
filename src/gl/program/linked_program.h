#pragma once

#include <list>

#include "base/work_queue.h"
#include "gl/program/executable.h"
#include "shader/program.h"

namespace paneless::gl {

// A successful link, with the state that GL calls change afterwards.
class LinkedProgram : public std::enable_shared_from_this<LinkedProgram> {
 public:
  explicit LinkedProgram(std::shared_ptr<const shader::Program> program);

  const shader::Program& program() const { return *program_; }
  bool has(Stage stage) const { return program_->request.shader(stage) != nullptr; }
  // The stages that it has code for by itself.
  const Shading& own_shading() const { return own_.shading; }
  StageExecutable stage(Stage stage, bool capturing) const;
  // These are of a shading whose first stage is this program's. Null if there is none yet, and the context
  // may not change objects.
  const shader::Code* code_with(Context& gl, const Shading& shading);
  const Executable* executable(Context& gl, const Shading& shading);

  // The stage's block of loose uniforms. Call touch_uniforms() after a change to it.
  std::byte* uniform_data(size_t stage) { return uniforms_[stage].data(); }
  void touch_uniforms(size_t stage) { ++uniform_revisions_[stage]; }
  // The array of a vertex array that feeds each location of the vertex stage.
  std::array<uint8_t, kMaxVertexAttributes> attribute_arrays{0, 1, 2,  3,  4,  5,  6,  7,
                                                             8, 9, 10, 11, 12, 13, 14, 15};

  // Call refresh_sources() after a change to these.
  std::vector<uint32_t> units;
  std::vector<uint32_t> uniform_block_bindings;
  std::vector<uint32_t> storage_block_bindings;
  void refresh_sources();

  std::shared_ptr<const Job> building;  // Its likely pipeline, or null.

 private:
  struct Joined {
    Shading shading;
    std::vector<std::weak_ptr<LinkedProgram>> members;  // If one is gone, another may have its address.
    std::shared_ptr<const shader::Code> code;
    std::unique_ptr<Executable> executable;
  };

  Joined* joined(Context& gl, const Shading& shading);
  static std::shared_ptr<gpu::Program> make_gpu_program(Context& gl, const Joined& whole);
  void upload_tables(Context& gl, Stage stage);
  size_t feedback_descriptors(Stage stage) const;
  DescriptorSource source_of(size_t stage, const shader::Slot& slot, uint32_t resource,
                             uint32_t element) const;

  std::shared_ptr<const shader::Program> program_;
  std::array<std::vector<std::byte>, kStageCount> uniforms_;
  std::array<uint64_t, kStageCount> uniform_revisions_{};
  // Those of the vertex stage end with the feedback buffers, if it stores to them.
  std::array<std::vector<DescriptorSource>, kStageCount> sources_;
  std::array<gpu::BufferRange, kStageCount> tables_;  // Filled by the first executable that has the stage.
  Joined own_;
  std::list<Joined> joined_;  // For each other shading.
};

}  // namespace paneless::gl
