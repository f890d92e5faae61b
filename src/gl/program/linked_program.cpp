#include "gl/program/linked_program.h"

#include "gl/context.h"
#include "gl/program/types.h"
#include "shader/facts.h"
#include "shader/instancing.h"

namespace paneless::gl {
namespace {

// `programs` has the one that each stage of `code` came from.
std::shared_ptr<gpu::Program> make_gpu_program(
    gpu::Device& device, const shader::Code& code,
    const std::array<const shader::Program*, kStageCount>& programs, bool capturing) {
  std::array<std::vector<DescriptorSlot>, kStageCount> slots;
  std::vector<gpu::ShaderCode> stages;
  for (size_t i = 0; i < kStageCount; ++i) {
    if (code.spirv[i].empty()) continue;
    const shader::Shader& shader = *programs[i]->request.shaders[i];
    for (const shader::Slot& slot : shader.slots) slots[i].push_back(slot.descriptor);
    const bool captures = capturing && shader.stage == Stage::vertex;
    if (captures)
      slots[i].insert(slots[i].end(), programs[i]->feedback_strides.size(),
                      {DescriptorKind::storage_buffer, true});
    const std::span<const uint32_t> spirv = captures ? code.capturing_spirv : code.spirv[i];
    stages.push_back({shader.stage, spirv, shader.uniform_bytes, slots[i], shader::facts_of(spirv)});
  }
  return device.programs().get(stages, shader::index_uniforms_by_instance);
}

}  // namespace

LinkedProgram::LinkedProgram(std::shared_ptr<const shader::Program> program)
    : units(program->units), program_(std::move(program)), own_{{program_, &program_->code}} {
  for (const shader::Resource& block : program_->uniform_blocks)
    uniform_block_bindings.push_back(block.binding);
  for (size_t stage = 0; stage < kStageCount; ++stage) {
    if (const auto& shader = program_->request.shaders[stage]) uniforms_[stage].resize(shader->uniform_bytes);
  }
  refresh_sources();
}

DescriptorSource LinkedProgram::source_of(const shader::Slot& slot, uint32_t resource,
                                          uint32_t element) const {
  using Kind = DescriptorSource::Kind;
  switch (slot.kind) {
    case shader::Slot::Kind::uniform_block:
      return {.kind = Kind::uniform_block,
              .index = uniform_block_bindings[resource + element],
              .min_bytes = program_->uniform_blocks[resource].data_size};
    case shader::Slot::Kind::storage_block: {
      const shader::Resource& block = program_->storage_blocks[resource + element];
      return {.kind = Kind::storage_block, .index = block.binding, .min_bytes = block.data_size};
    }
    case shader::Slot::Kind::counter_buffer:
      return {.kind = Kind::atomic_counters,
              .index = slot.binding,
              .min_bytes = program_->counter_buffers[resource].data_size};
    default: {
      const shader::Resource& uniform = program_->uniforms[resource];
      return {slot.kind == shader::Slot::Kind::sampler ? Kind::texture : Kind::image,
              units[uniform.first_unit + element], sampler_type_of(uniform.type),
              gl_format_of(uniform.format)};
    }
  }
}

// The sizes never change, so neither do the addresses that an Executable has.
void LinkedProgram::refresh_sources() {
  for (size_t stage = 0; stage < kStageCount; ++stage) {
    sources_[stage].clear();
    for (size_t i = 0; i < program_->slot_resources[stage].size(); ++i) {
      const shader::Slot& slot = program_->request.shaders[stage]->slots[i];
      for (uint32_t element = 0; element < slot.descriptor.count; ++element) {
        sources_[stage].push_back(source_of(slot, program_->slot_resources[stage][i], element));
      }
    }
  }
  for (uint32_t buffer = 0; buffer < program_->feedback_strides.size(); ++buffer) {
    sources_[static_cast<size_t>(Stage::vertex)].push_back({DescriptorSource::Kind::feedback, buffer});
  }
}

StageExecutable LinkedProgram::stage(Stage stage, bool capturing) const {
  const auto index = static_cast<size_t>(stage);
  const std::span sources = sources_[index];
  const size_t left_out = stage == Stage::vertex && !capturing ? program_->feedback_strides.size() : 0;
  return {uniforms_[index], &uniform_revisions_[index], sources.first(sources.size() - left_out)};
}

LinkedProgram::Pairing& LinkedProgram::pairing(Context& gl, LinkedProgram& last) {
  if (&last == this) return own_;
  if (const auto found = pairings_.find(last.weak_from_this()); found != pairings_.end())
    return found->second;
  gl.claim_objects();
  std::erase_if(pairings_, [](const auto& entry) { return entry.first.expired(); });
  return pairings_[last.weak_from_this()] = {shader::connect(*program_, *last.program_)};
}

const std::shared_ptr<gpu::Program>& LinkedProgram::gpu_program(Context& gl, LinkedProgram& last,
                                                                bool capturing) {
  Pairing& pair = pairing(gl, last);
  std::shared_ptr<gpu::Program>& made = pair.gpu_programs[capturing ? 1 : 0];
  if (made) return made;
  gl.claim_objects();
  made = make_gpu_program(gl.device(), *pair.code,
                          {program_.get(), nullptr, nullptr, nullptr, last.program_.get(), program_.get()},
                          capturing);
  return made;
}

}  // namespace paneless::gl
