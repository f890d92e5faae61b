#include "gl/program/executable.h"

#include <algorithm>

#include "base/log.h"
#include "gl/context/context.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

template <class ProgramFor>
Shading shading_of(ProgramFor program_for) {
  Shading shading;
  for (const Stage stage : kDrawStages) shading.of(stage) = linked_stage(program_for(stage), stage);
  return shading;
}

Shading with_patch_size(const Context& gl, Shading shading) {
  if (shading.of(Stage::tess_evaluation) && !shading.of(Stage::tess_control))
    shading.patch_vertices = gl.render.patch_vertices;
  return shading;
}

// A unit that samplers of two types read.
std::optional<uint32_t> conflicting_unit(std::span<const StageExecutable> stages) {
  std::array<const SamplerType*, kMaxTextureUnits> readers{};
  for (const StageExecutable& stage : stages) {
    for (const DescriptorSource& source : stage.sources) {
      if (source.kind != DescriptorSource::Kind::texture) continue;
      const SamplerType* other = std::exchange(readers.at(source.index), &source.sampler);
      if (other && !is_same_type(*other, source.sampler)) return source.index;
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

// GL 4.6 §11.1.3.11
std::string stage_mismatch(Context& gl, const Shading& shading) {
  const auto has = [&](Stage stage) { return shading.of(stage) != nullptr; };
  if (has(Stage::tess_control) != has(Stage::tess_evaluation) && (has(Stage::tess_control) || gl.has(es)))
    return "there is only one of the two tessellation shaders";
  if (has(Stage::vertex)) {
    const shader::Code* code = shading.of(Stage::vertex)->code_with(gl, shading);
    return code ? code->mismatch : "";
  }
  return shading.last_vertex_stage() != Stage::vertex ? "there is no vertex shader before the other stages"
                                                      : "";
}

std::string pipeline_mismatch(const ProgramPipeline& pipeline) {
  std::vector<const Program*> in_order;
  for (const std::shared_ptr<Program>& program : pipeline.stages) {
    if (!program) continue;
    if (!program->linked->program().request.separable)
      return format_text("program %u is no longer separable", program->name);
    for (const Stage stage : kStages) {
      if (program->linked->has(stage) && pipeline.stages[static_cast<size_t>(stage)] != program)
        return format_text("program %u is active for only some of its stages", program->name);
    }
    if (!in_order.empty() && in_order.back() != program.get() &&
        std::ranges::count(in_order, program.get()) != 0)
      return format_text("another program comes between two stages of program %u", program->name);
    in_order.push_back(program.get());
  }
  return in_order.empty() ? "the pipeline has no programs" : "";
}

const Executable* executable_of(Context& gl, const Shading& shading, Stage first) {
  static const auto* const kNone = new Executable;
  if (!shading.of(first)) return kNone;
  const Executable* executable = shading.of(first)->executable(gl, shading);
  for (size_t i = 0; executable && executable->has_subroutines && i < kStageCount; ++i) {
    if (shading.programs[i]) apply_subroutines(gl, *shading.programs[i], kStages[i]);
  }
  return executable;
}

// Then the link has checked all that a draw would.
bool draws_by_itself(const LinkedProgram& linked) {
  const Shading& own = linked.own_shading();
  return own.of(Stage::vertex) && own.of(Stage::fragment) && !linked.program().request.separable &&
         linked.has(Stage::tess_control) == linked.has(Stage::tess_evaluation);
}

}  // namespace

std::string validation_failure(Context& gl, const ProgramPipeline& pipeline) {
  const auto program_for = [&](Stage stage) { return pipeline.stages[static_cast<size_t>(stage)]; };
  std::string failure = pipeline_mismatch(pipeline);
  if (failure.empty()) failure = stage_mismatch(gl, with_patch_size(gl, shading_of(program_for)));
  if (!failure.empty()) return failure;
  return sampler_conflict([&](Stage stage) { return linked_stage(program_for(stage), stage); });
}

std::string validation_failure(const Program& program) {
  if (!program.link_status) return "the program is not linked";
  return sampler_conflict([&](Stage /*stage*/) { return program.linked.get(); });
}

const shader::Shader* Shading::shader(Stage stage) const {
  return of(stage) ? of(stage)->program().request.shader(stage) : nullptr;
}

Shading shading_in_use(const Context& gl) {
  return shading_of([&](Stage stage) -> auto& { return program_for(gl.programs, stage); });
}

const Executable* current_executable(Context& gl, Work work, const Shading* instead) {
  const ProgramBindings& bindings = gl.programs;
  if (work == Work::draw && !instead && bindings.current && draws_by_itself(*bindings.current->linked))
    return executable_of(gl, bindings.current->linked->own_shading(), Stage::vertex);
  const std::string invalid =
      !bindings.current && bindings.pipeline ? pipeline_mismatch(*bindings.pipeline) : "";
  if (!invalid.empty()) return gl.fail(GL_INVALID_OPERATION, "%s", invalid.c_str());
  if (work == Work::dispatch) {
    Shading shading;
    shading.of(Stage::compute) = linked_stage(program_for(bindings, Stage::compute), Stage::compute);
    return executable_of(gl, shading, Stage::compute);
  }

  Shading shading = with_patch_size(gl, instead ? *instead : shading_in_use(gl));
  const LinkedProgram* last = shading.of(shading.last_vertex_stage());
  shading.captures = work == Work::draw_and_capture && last && !last->program().captures.empty() &&
                     !shading.steps.reports_vertices;
  const std::string mismatch = stage_mismatch(gl, shading);
  if (!mismatch.empty()) return gl.fail(GL_INVALID_OPERATION, "%s", mismatch.c_str());
  return executable_of(gl, shading, Stage::vertex);
}

const Executable* whole_executable(Context& gl, const LinkedProgram& linked) {
  const Shading& own = linked.own_shading();
  if (own.of(Stage::compute)) return executable_of(gl, own, Stage::compute);
  return draws_by_itself(linked) ? executable_of(gl, own, Stage::vertex) : nullptr;
}

bool validate_sampler_units(Context& gl, const Executable& executable) {
  if (!executable.mixes_sampler_types) return true;
  const std::optional<uint32_t> unit = conflicting_unit(executable.stages);
  if (unit) gl.error(GL_INVALID_OPERATION, "samplers of different types read unit %u", *unit);
  return !unit;
}

FeedbackLayout current_feedback_layout(Context& gl) {
  const Stage last = shading_in_use(gl).last_vertex_stage();
  const std::shared_ptr<Program>& program = program_for(gl.programs, last);
  const LinkedProgram* linked = linked_stage(program, last);
  if (!linked) return {};
  std::shared_ptr<void> hold = program->feedback_hold.lock();
  if (!hold) program->feedback_hold = hold = std::make_shared<std::shared_ptr<Program>>(program);
  return {{hold, program.get()}, linked->program().feedback_strides, linked->program().feedback_streams};
}

}  // namespace paneless::gl
