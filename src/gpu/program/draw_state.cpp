#include "gpu/program/draw_state.h"

#include "gpu/adapter/adapter.h"
#include "gpu/program/program.h"

namespace paneless::gpu {

float depth_bias_units_of(const Adapter& adapter, const DrawState& state) {
  const bool has_floats = state.target.has_depth &&
                          info(state.target.depth_stencil.storage_format()).encoding() != Encoding::unorm;
  const bool doubles = adapter.has(Quirk::depth_units_are_small) ||
                       (has_floats && adapter.has(Quirk::float_depth_units_are_small));
  return state.raster.depth_bias_units * (doubles ? 2.F : 1.F);
}

DriverUniforms driver_uniforms_of(const DrawState& state) {
  DriverUniforms values = state.driver;
  values.depth_near = state.viewport.near;
  values.depth_far = state.viewport.far;
  values.y_scale = state.target.flipped ? -1 : 1;
  values.y_offset = state.target.flipped ? static_cast<float>(state.target.extent.height) : 0;
  values.target_height = static_cast<float>(state.target.extent.height);
  values.samples = state.target.samples;
  // These change from draw to draw, and each change is a command.
  if (!state.program->facts().reads_vertex_index)
    values.vertex_id_bias = values.draw_id_bias = values.is_indexed = 0;
  return values;
}

}  // namespace paneless::gpu
