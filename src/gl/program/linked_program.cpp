#include "gl/program/linked_program.h"

#include <algorithm>

#include "gl/context/context.h"
#include "gl/fixed/state.h"
#include "gl/program/types.h"
#include "gl/vertex/vertex_array.h"
#include "shader/facts.h"
#include "shader/kernel/link.h"
#include "shader/kernel/survey.h"
#include "shader/link/colors.h"
#include "shader/variants/rewrite.h"

namespace paneless::gl {
namespace {

constexpr size_t kMostVariants = 256;

bool is_flat_varying(const shader::Variable& variable) {
  return variable.used && !variable.passage.built_in &&
         variable.passage.interpolation == shader::Interpolation::flat;
}

void add_stage(Executable& executable, const LinkedProgram& linked, Stage stage, bool capturing) {
  const shader::Program& program = linked.program();
  const shader::Shader& shader = *program.request.shader(stage);
  executable.stages[descriptor_set_of(stage)] = linked.stage(stage, capturing);
  executable.present |= stage;
  executable.has_subroutines |= !shader.subroutines.empty();
  executable.has_flat_varyings |=
      std::ranges::any_of(stage == Stage::fragment ? shader.inputs : shader.outputs, is_flat_varying);
  if (stage == Stage::vertex) {
    executable.inputs = {program.attributes.mask, program.attributes.types, linked.attribute_arrays,
                         program.attribute_doubles, program.upper_halves};
  } else if (stage == Stage::tess_evaluation) {
    static constexpr uint64_t kNoChanges = 0;
    if (!executable.present.any(Stage::tess_control))
      executable.stages[descriptor_set_of(Stage::tess_control)].uniform_revision = &kNoChanges;
    executable.present |= Stage::tess_control;
    executable.tessellation_output = shader.primitives.output;
  } else if (stage == Stage::geometry) {
    executable.geometry_input = shader.primitives.input;
    executable.geometry_output = shader.primitives.output;
  } else if (stage == Stage::fragment) {
    executable.output_mask = program.colors.mask;
    std::copy_n(program.colors.types.begin(), kMaxColorAttachments, executable.output_types.begin());
    executable.advanced_blending = shader.advanced_blending;
    executable.reads_primitive_id = shader::used_variable(shader.inputs, "gl_PrimitiveID") != nullptr;
  }
}

bool mixes_sampler_types(const Executable& executable) {
  const SamplerType* last = nullptr;
  for (const StageExecutable& stage : executable.stages) {
    for (const DescriptorSource& source : stage.sources) {
      if (source.kind != DescriptorSource::Kind::texture) continue;
      if (last && !is_same_type(*last, source.sampler)) return true;
      last = &source.sampler;
    }
  }
  return false;
}

}  // namespace

LinkedProgram::LinkedProgram(std::shared_ptr<const shader::Program> program)
    : units(program->units), program_(std::move(program)) {
  for (const shader::Resource& block : program_->uniform_blocks)
    uniform_block_bindings.push_back(block.binding);
  for (const shader::Resource& block : program_->storage_blocks)
    storage_block_bindings.push_back(block.binding);
  for (size_t stage = 0; stage < kStageCount; ++stage) {
    if (!has(kStages[stage])) continue;
    const Bytes first_values = std::as_bytes(std::span(program_->first_values[stage]));
    uniforms_[stage].assign(first_values.begin(), first_values.end());
    uniforms_[stage].resize(program_->request.shaders[stage]->uniform_bytes);
    if (!program_->code.spirv[stage].empty()) own_.shading.programs[stage] = this;
  }
  for (const auto& [name, location] : program_->attribute_locations) {
    if (name.starts_with("gl_"))
      attribute_arrays[location] = kFirstConventionalArray + conventional_attribute(name);
  }
  own_.code = {program_, &program_->code};
  refresh_sources();
}

DescriptorSource LinkedProgram::source_of(size_t stage, const shader::Slot& slot, uint32_t resource,
                                          uint32_t element) const {
  using Kind = DescriptorSource::Kind;
  switch (slot.kind) {
    case shader::Slot::Kind::uniform_block:
      return {.kind = Kind::uniform_block,
              .index = uniform_block_bindings[resource + element],
              .min_bytes = program_->uniform_blocks[resource].data_size};
    case shader::Slot::Kind::storage_block:
      return {.kind = Kind::storage_block,
              .index = storage_block_bindings[resource + element],
              .min_bytes = program_->storage_blocks[resource].data_size};
    case shader::Slot::Kind::counter_buffer:
      return {.kind = Kind::atomic_counters,
              .index = slot.binding,
              .min_bytes = program_->counter_buffers[resource].data_size};
    case shader::Slot::Kind::tables: return {.kind = Kind::tables, .tables = &tables_[stage]};
    default: {
      const shader::Resource& uniform = program_->uniforms[resource];
      SamplerType type = sampler_type_of(uniform.type);
      type.fetched = slot.fetched;
      return {slot.kind == shader::Slot::Kind::sampler ? Kind::texture : Kind::image,
              units[uniform.first_unit + element], type,
              slot.takes_any_format ? GL_NONE : gl_format_of(uniform.format)};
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
        sources_[stage].push_back(source_of(stage, slot, program_->slot_resources[stage][i], element));
      }
    }
  }
  for (uint32_t buffer = 0; buffer < feedback_descriptors(Stage::vertex); ++buffer) {
    sources_[static_cast<size_t>(Stage::vertex)].push_back({DescriptorSource::Kind::feedback, buffer});
  }
}

void LinkedProgram::upload_tables(Context& gl, Stage stage) {
  const Bytes values = std::as_bytes(std::span(program_->request.shader(stage)->tables));
  gpu::BufferRange& buffer = tables_[static_cast<size_t>(stage)];
  if (values.empty() || buffer.block) return;
  buffer = gpu::make_buffer(gl.device(), values.size(), gpu::Placement::dynamic);
  std::ranges::copy(values, buffer.host());
}

size_t LinkedProgram::feedback_descriptors(Stage stage) const {
  return stage == Stage::vertex && !program_->device_captures ? program_->feedback_strides.size() : 0;
}

StageExecutable LinkedProgram::stage(Stage stage, bool capturing) const {
  const auto index = static_cast<size_t>(stage);
  const std::span sources = sources_[index];
  const size_t left_out = capturing ? 0 : feedback_descriptors(stage);
  return {uniforms_[index], &uniform_revisions_[index], sources.first(sources.size() - left_out)};
}

LinkedProgram::Joined* LinkedProgram::joined(Context& gl, const Shading& shading) {
  if (&shading == &own_.shading || shading == own_.shading) return &own_;
  const auto is_stale = [](const Joined& each) {
    return std::ranges::any_of(each.members, &std::weak_ptr<LinkedProgram>::expired);
  };
  for (Joined& known : joined_) {
    if (known.shading == shading && !is_stale(known)) return &known;
  }
  if (!gl.may_change_objects()) return nullptr;
  joined_.remove_if(is_stale);
  if (joined_.size() >= kMostVariants) {
    joined_.pop_back();
    gl.touch_shared(Dirty::program);
  }
  const StagePrograms& stages = shading.programs;
  Joined made{shading};
  shader::Chain chain{};
  for (size_t stage = 0; stage < chain.size(); ++stage) {
    if (!stages[stage]) continue;
    chain[stage] = &stages[stage]->program();
    made.members.push_back(stages[stage]->weak_from_this());
  }
  const bool is_own_code = stages == own_.shading.programs && shading.steps == own_.shading.steps;
  made.code = is_own_code ? own_.code : shader::connect(chain, shading.patch_vertices, shading.steps);
  return &joined_.emplace_front(std::move(made));
}

const shader::Code* LinkedProgram::code_with(Context& gl, const Shading& shading) {
  const Joined* whole = joined(gl, shading);
  return whole ? whole->code.get() : nullptr;
}

const Executable* LinkedProgram::executable(Context& gl, const Shading& shading) {
  Joined* whole = joined(gl, shading);
  if (!whole) return nullptr;
  if (whole->executable || !gl.may_change_objects()) return whole->executable.get();
  Executable made{make_gpu_program(gl, *whole)};
  for (const Stage stage : kStages) {
    LinkedProgram* linked = shading.of(stage);
    if (!linked) continue;
    linked->upload_tables(gl, stage);
    add_stage(made, *linked, stage, shading.captures);
  }
  made.has_flat_varyings |= shading.steps.flat_colors;
  made.mixes_sampler_types = mixes_sampler_types(made);
  whole->executable = std::make_unique<Executable>(std::move(made));
  return whole->executable.get();
}

std::shared_ptr<gpu::Program> LinkedProgram::make_gpu_program(Context& gl, const Joined& whole) {
  const Shading& shading = whole.shading;
  const StagePrograms& stages = shading.programs;
  std::array<std::vector<DescriptorSlot>, kStageCount> slots;
  std::vector<gpu::ShaderCode> codes;
  bool capturing = shading.captures;
  for (size_t i = kStageCount; i-- > 0;) {
    if (whole.code->spirv[i].empty()) continue;
    const bool captures = kStages[i] != Stage::fragment && std::exchange(capturing, false);
    const std::span<const uint32_t> spirv = captures ? whole.code->capturing_spirv : whole.code->spirv[i];
    uint32_t uniform_bytes = 0;
    if (stages[i]) {
      const shader::Shader& shader = *stages[i]->program().request.shaders[i];
      uniform_bytes = shader.uniform_bytes + shading.step_bytes(kStages[i]);
      for (const shader::Slot& slot : shader.slots) slots[i].push_back(slot.descriptor);
      if (captures)
        slots[i].insert(slots[i].end(), stages[i]->feedback_descriptors(kStages[i]),
                        {DescriptorKind::storage_buffer, true});
    }
    codes.insert(codes.begin(), {kStages[i], spirv, uniform_bytes, slots[i], shader::facts_of(spirv)});
    codes.front().facts.may_capture = stages[i] && !stages[i]->program().captures.empty();
  }
  static constexpr gpu::ShaderTools kTools{shader::rewrite, shader::facts_of, shader::survey_stage,
                                           shader::link_kernel};
  return gl.device().programs().get(codes, &kTools);
}

}  // namespace paneless::gl
