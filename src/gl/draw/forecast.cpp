// KHR_parallel_shader_compile. Compiles and links are quick, and done when they return. What takes long is
// the device's compiler, so that is what runs in parallel, and what GL_COMPLETION_STATUS_KHR tells of.
#include "gl/draw/forecast.h"

#include "base/log.h"
#include "gl/api/api_table.h"
#include "gl/draw/render_state.h"
#include "gl/framebuffer/buffers.h"
#include "gl/program/linked_program.h"
#include "gl/vertex/vertex_array.h"
#include "gpu/program/pipeline_cache.h"

namespace paneless::gl {
namespace {

uint8_t components_at(const shader::Program& program, uint32_t location) {
  for (const shader::Resource& input : program.inputs) {
    if (input.location >= 0 && location - input.location < input.locations_per_element * input.array_size)
      return input.type.rows;
  }
  return 4;
}

// An array that is enabled now; else one of the input's own type.
void guess_attributes(const Context& gl, const shader::Program& program, DrawCache& cache) {
  const Executable& executable = cache.executable;
  cache.state.attribute_mask = executable.inputs.mask;
  for (const uint32_t location : SetBits(executable.inputs.mask)) {
    const NumericType numeric = executable.inputs.types[location];
    const uint32_t index = executable.inputs.arrays[location];
    const VertexAttribute& array = gl.vertices.array->attributes[index];
    const bool fits =
        gl.vertices.array->is_enabled(index) && array.fetchable && array.format.numeric() == numeric;
    cache.state.attributes[location].format =
        fits ? array.format : gpu::VertexFormat::plain(numeric, components_at(program, location));
  }
}

// Triangles, drawn with the state of now. Nothing if the guess would be a poor one.
std::optional<gpu::PipelineKey> likely_key(Context& gl, const LinkedProgram& linked, DrawCache& cache) {
  if (linked.has(Stage::compute)) return gpu::PipelineKey();
  const auto current_key = [&] {
    update_pipeline_state(gl, cache);
    const bool tessellates = linked.has(Stage::tess_evaluation);
    return gpu::PipelineKey(cache.state, tessellates ? gpu::Topology::patches : gpu::Topology::triangles,
                            !gl.device().has(gpu::Capability::dynamic_vertex_input));
  };
  if (const gpu::PipelineKey key = current_key(); cache.executable.program->pipelines()->uses_library(key))
    return key;
  const Buffers buffers(gl, Side::draw);
  if (buffers.status != GL_FRAMEBUFFER_COMPLETE ||
      cache.executable.inputs.doubles != decltype(cache.origins)())
    return {};
  cache.state.target = buffers.target(gl);
  guess_attributes(gl, linked.program(), cache);
  return current_key();
}

void MaxShaderCompilerThreadsKHR(Context& gl, GLuint count) {
  gl.programs.compiler_threads = count;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(MaxShaderCompilerThreadsKHR, KHR_parallel_shader_compile),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_MAX_SHADER_COMPILER_THREADS_KHR, KHR_parallel_shader_compile,
             static_cast<GLint>(gl.programs.compiler_threads)),
};

}  // namespace

void build_likely_pipeline(Context& gl, LinkedProgram& linked) noexcept try {
  if (gl.programs.compiler_threads == 0 || !gl.device().adapter().has_costly_pipelines()) return;
  const Executable* executable = whole_executable(gl, linked);
  if (!executable) return;
  DrawCache cache{*executable};
  if (const std::optional<gpu::PipelineKey> key = likely_key(gl, linked, cache))
    linked.building = cache.executable.program->pipelines()->build_ahead(*key, gl.programs.compiler_threads);
} catch (const std::exception& error) {
  // The link stands. The first draw meets the cause again, and reports it.
  log(LogLevel::info, "%s", error.what());
}

const ApiTable kForecastApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
