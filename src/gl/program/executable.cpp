#include "gl/program/executable.h"

#include <algorithm>

#include "base/log.h"
#include "gl/context.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

LinkedProgram* linked_stage(const std::shared_ptr<Program>& program, Stage stage) {
  return program && program->linked && program->linked->has(stage) ? program->linked.get() : nullptr;
}

LinkedProgram* linked_stage(const ProgramPipeline& pipeline, Stage stage) {
  return linked_stage(pipeline.stages[static_cast<size_t>(stage)], stage);
}

// ES 3.1 §7.4
const std::shared_ptr<Program>& program_for(const ProgramBindings& bindings, Stage stage) {
  return bindings.current || !bindings.pipeline ? bindings.current
                                                : bindings.pipeline->stages[static_cast<size_t>(stage)];
}

// A unit that samplers of two types read.
std::optional<uint32_t> conflicting_unit(std::span<const StageExecutable> stages) {
  std::array<const SamplerType*, kMaxTextureUnits> readers{};
  for (const StageExecutable& stage : stages) {
    for (const DescriptorSource& source : stage.sources) {
      if (source.kind != DescriptorSource::Kind::texture) continue;
      const SamplerType* other = std::exchange(readers.at(source.index), &source.sampler);
      if (other && *other != source.sampler) return source.index;
    }
  }
  return std::nullopt;
}

template <class Owner>
std::string sampler_conflict(const Owner& owner) {
  std::vector<StageExecutable> stages;
  for (const Stage stage : kStages) {
    if (const LinkedProgram* linked = owner(stage)) stages.push_back(linked->stage(stage, false));
  }
  const std::optional<uint32_t> unit = conflicting_unit(stages);
  return unit ? format_text("samplers of different types read unit %u", *unit) : "";
}

std::string stage_mismatch(Context& gl, const ProgramPipeline& pipeline) {
  if (std::ranges::none_of(kStages, [&](Stage stage) { return linked_stage(pipeline, stage); })) {
    return "the pipeline has no programs";
  }
  for (const std::shared_ptr<Program>& program : pipeline.stages) {
    if (!program) continue;
    if (!program->linked->program().request.separable)
      return format_text("program %u is no longer separable", program->name);
    for (const Stage stage : kStages) {
      if (program->linked->has(stage) && pipeline.stages[static_cast<size_t>(stage)] != program) {
        return format_text("program %u is active for only some of its stages", program->name);
      }
    }
  }
  LinkedProgram* vertex = linked_stage(pipeline, Stage::vertex);
  LinkedProgram* fragment = linked_stage(pipeline, Stage::fragment);
  return vertex && fragment ? vertex->code_with(gl, *fragment).mismatch : "";
}

Executable draw_executable(Context& gl, LinkedProgram& vertex, LinkedProgram& fragment, bool capturing) {
  const shader::Program& first = vertex.program();
  const shader::Program& last = fragment.program();
  Executable executable{
      .program = vertex.gpu_program(gl, fragment, capturing),
      .stages = {vertex.stage(Stage::vertex, capturing), fragment.stage(Stage::fragment, false)},
      .attribute_mask = first.attributes.mask,
      .attribute_types = first.attributes.types,
      .output_mask = last.colors.mask};
  std::copy_n(last.colors.types.begin(), kMaxColorAttachments, executable.output_types.begin());
  return executable;
}

}  // namespace

std::string validation_failure(Context& gl, const ProgramPipeline& pipeline) {
  const std::string mismatch = stage_mismatch(gl, pipeline);
  return !mismatch.empty() ? mismatch
                           : sampler_conflict([&](Stage stage) { return linked_stage(pipeline, stage); });
}

std::string validation_failure(const Program& program) {
  if (!program.link_status) return "the program is not linked";
  return sampler_conflict([&](Stage /*stage*/) { return program.linked.get(); });
}

std::optional<Executable> current_executable(Context& gl, Work work) {
  const ProgramBindings& bindings = gl.programs;
  if (!bindings.current && bindings.pipeline) {
    const std::string mismatch = stage_mismatch(gl, *bindings.pipeline);
    if (!mismatch.empty()) {
      gl.error(GL_INVALID_OPERATION, "%s", mismatch.c_str());
      return std::nullopt;
    }
  }
  const auto current = [&](Stage stage) {
    LinkedProgram* own = linked_stage(program_for(bindings, stage), stage);
    return own || stage == Stage::compute ? own : bindings.fixed;
  };

  if (work == Work::dispatch) {
    LinkedProgram* compute = current(Stage::compute);
    if (!compute) return Executable{};
    return Executable{compute->gpu_program(gl, *compute, false), {compute->stage(Stage::compute, false)}};
  }
  LinkedProgram* vertex = current(Stage::vertex);
  LinkedProgram* fragment = current(Stage::fragment);
  if (!vertex || !fragment) return Executable{};
  return draw_executable(gl, *vertex, *fragment,
                         work == Work::draw_and_capture && !vertex->program().captures.empty());
}

bool validate_sampler_units(Context& gl, const Executable& executable) {
  const std::optional<uint32_t> unit = conflicting_unit(executable.stages);
  if (unit) gl.error(GL_INVALID_OPERATION, "samplers of different types read unit %u", *unit);
  return !unit;
}

FeedbackLayout current_feedback_layout(Context& gl) {
  const std::shared_ptr<Program>& program = program_for(gl.programs, Stage::vertex);
  const LinkedProgram* linked = linked_stage(program, Stage::vertex);
  if (!linked) return {};
  std::shared_ptr<void> hold = program->feedback_hold.lock();
  if (!hold) program->feedback_hold = hold = std::make_shared<std::shared_ptr<Program>>(program);
  return {{hold, program.get()}, linked->program().feedback_strides};
}

}  // namespace paneless::gl
