// Compute shaders: ES 3.1 §17.
#include "gl/api/api_table.h"
#include "gl/buffer/buffer.h"
#include "gl/draw/descriptors.h"
#include "gl/texture/image_units.h"
#include "gpu/record/query.h"

namespace paneless::gl {
namespace {

// All of a dispatch but its size; else nothing, with the error.
std::optional<gpu::Dispatch> translate_dispatch(Context& gl) {
  const Executable* executable = current_executable(gl, Work::dispatch);
  if (!executable) return std::nullopt;
  if (!executable->program) return gl.fail(GL_INVALID_OPERATION, "no compute program is in use");
  const StageExecutable& stage = executable->of(Stage::compute);
  gpu::Dispatch dispatch{executable->program, {stage.uniforms}};
  const auto bind = [&] {
    return bind_descriptors(gl, stage, Flags<Dirty>::all(), dispatch.bindings, dispatch.driver) !=
           Binding::failed;
  };
  if (!validate_sampler_units(gl, *executable) || !bind_until_settled(gl, bind)) return std::nullopt;
  for (const std::shared_ptr<gpu::Query>& counter : gl.draws.counters) {
    if (counter->counter() == gpu::Counter::statistics) dispatch.statistics = counter;
  }
  return dispatch;
}

std::optional<gpu::Dispatch> prepare_dispatch(Context& gl) {
  return gl.prepare([&] { return translate_dispatch(gl); });
}

void record(Context& gl, const gpu::Dispatch& dispatch) {
  if (gl.draws.is_suppressed(gl)) return;
  const SliceCopies slices(gl, {&dispatch.bindings, 1});
  gl.stream().dispatch(dispatch);
  slices.write_back(gl);
}

void DispatchCompute(Context& gl, GLuint x, GLuint y, GLuint z) {
  const std::array<uint32_t, 3> groups{x, y, z};
  for (size_t i = 0; i < groups.size(); ++i) {
    const GLuint limit = gl.limits.work_group_count[i];
    if (groups[i] > limit)
      return gl.error(GL_INVALID_VALUE, "%u work groups are more than %u", groups[i], limit);
  }
  auto dispatch = prepare_dispatch(gl);
  if (!dispatch || x == 0 || y == 0 || z == 0) return;
  dispatch->groups = groups;
  record(gl, *dispatch);
}

void DispatchComputeIndirect(Context& gl, GLintptr offset) {
  constexpr uint64_t kCommandSize = 12;
  if (offset < 0) return gl.error(GL_INVALID_VALUE, "the offset is negative");
  Buffer* commands = gl.buffers.dispatch_indirect.get();
  if (!check_indirect_buffer(gl, commands, offset, kCommandSize)) return;
  auto dispatch = prepare_dispatch(gl);
  if (!dispatch) return;
  dispatch->indirect = commands->range(gl, offset, kCommandSize);
  record(gl, *dispatch);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(DispatchCompute, es31),
    GL_ENTRY(DispatchComputeIndirect, es31),
};

}  // namespace

const ApiTable kDispatchApi{kEntryPoints};

}  // namespace paneless::gl
