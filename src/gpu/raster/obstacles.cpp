#include "gpu/raster/obstacles.h"

#include "gpu/program/program.h"
#include "gpu/raster/run.h"

namespace paneless::gpu {
namespace {

const char* obstacle_in(const Program& program) {
  if (!program.is_plain()) return "the program has other stages than a vertex and a fragment shader";
  if (program.writes_memory()) return "a shader stores to memory";
  for (const Stage stage : kRasterStages) {
    for (const DescriptorSlot& slot : program.shader(stage).slots) {
      if (slot.kind != DescriptorKind::sampled_image && slot.kind != DescriptorKind::uniform_buffer &&
          slot.kind != DescriptorKind::storage_buffer)
        return "a shader has an image unit or a buffer texture";
    }
    if (const char* obstacle = program.survey(stage).obstacle) return obstacle;
  }
  return nullptr;
}

const char* obstacle_in(const Subresource& color, const Blend& blend) {
  const FormatInfo& format = info(color.storage_format());
  const Encoding encoding = format.encoding();
  if (format.is_integer() || encoding == Encoding::snorm)
    return "a colour buffer has integers or signed fractions";
  if (!color.image->takes_compute_draws() || format.linear != info(color.image->storage_format()).linear)
    return "shaders cannot store to a colour buffer";
  if (!blend.enabled) return nullptr;
  if (encoding == Encoding::ufloat) return "it blends into packed floats";
  const BlendFactor last =
      std::max({blend.color.source, blend.color.destination, blend.alpha.source, blend.alpha.destination});
  return last >= BlendFactor::src1_color ? "it blends with a second colour" : nullptr;
}

}  // namespace

const char* obstacle_in(const Draw& draw) {
  if (draw.topology < Topology::triangles || draw.topology > Topology::triangle_fan)
    return "it is not of triangles";
  if (draw.indirect.block || draw.counter.block || draw.predicate) return "only the device knows its counts";
  if (draw.restart) return "its primitives can restart";
  return uint64_t{triangles_of(draw)} * draw.instances > kMostRunTriangles ? "it has too many triangles"
                                                                           : nullptr;
}

const char* obstacle_in(const RenderTarget& target) {
  if (target.layers != 1 || target.flipped) return "the target has layers, or is a window";
  return target.samples != 1 && target.samples != 4 ? "the target has neither 1 nor 4 samples" : nullptr;
}

const char* obstacle_in(const DrawState& state) {
  const RenderTarget& target = state.target;
  const Output& output = state.output;
  if (const char* obstacle = obstacle_in(target)) return obstacle;
  if (!state.queries.empty() || state.feedback.counters.block || state.raster.discard)
    return "it is counted, captured or discarded";
  // Capturing must not change the pixels, and the two rasterizers round apart.
  if (state.program->facts().may_capture) return "its program has outputs to capture";
  if (state.raster.polygon_mode != PolygonMode::fill) return "its polygons are not filled";
  if (output.logic_op != LogicOp::copy) return "it has a logic operation";
  if (target.samples > 1 && (output.alpha_to_coverage || output.alpha_to_one || output.shaded_samples > 1))
    return "it treats samples apart";
  if (const char* obstacle = obstacle_in(*state.program)) return obstacle;
  for (const uint32_t i : SetBits(state.attribute_mask)) {
    if (state.attributes[i].format.type == VertexFormat::Type::f11_11_10)
      return "an attribute has packed floats";
  }
  for (uint32_t i = 0; i < kMaxColorAttachments; ++i) {
    if (!target.colors[i].image || !output.write_masks[i]) continue;
    if (const char* obstacle = obstacle_in(target.colors[i], output.blends[i])) return obstacle;
  }
  return nullptr;
}

}  // namespace paneless::gpu
