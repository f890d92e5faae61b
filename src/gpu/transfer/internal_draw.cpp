#include "gpu/transfer/internal_draw.h"

#include "gpu/program/program.h"
#include "gpu/record/stream.h"

namespace paneless::gpu {
namespace {

#include "gpu/transfer/blit_depth.spv.h"
#include "gpu/transfer/blit_float.spv.h"
#include "gpu/transfer/blit_int.spv.h"
#include "gpu/transfer/blit_linear.spv.h"
#include "gpu/transfer/blit_stencil.spv.h"
#include "gpu/transfer/blit_uint.spv.h"
#include "gpu/transfer/clear_float.spv.h"
#include "gpu/transfer/clear_int.spv.h"
#include "gpu/transfer/clear_stencil.spv.h"
#include "gpu/transfer/clear_uint.spv.h"
#include "gpu/transfer/cover.spv.h"
#include "gpu/transfer/sample_depth.spv.h"
#include "gpu/transfer/sample_float.spv.h"
#include "gpu/transfer/sample_int.spv.h"
#include "gpu/transfer/sample_stencil.spv.h"
#include "gpu/transfer/sample_uint.spv.h"
#include "gpu/transfer/yuv.spv.h"

constexpr DescriptorSlot kSource[] = {{DescriptorKind::sampled_image}};
constexpr uint32_t kBlitUniformBytes = 36;
constexpr DescriptorSlot kYuvSources[] = {kSource[0], kSource[0], kSource[0]};
constexpr uint32_t kYuvUniformBytes = 64;

constexpr ShaderCode blitting(std::span<const uint32_t> spirv) {
  return {Stage::fragment, spirv, kBlitUniformBytes, kSource};
}

constexpr ShaderCode clearing(std::span<const uint32_t> spirv, uint32_t uniform_bytes = sizeof(ClearColor)) {
  return {Stage::fragment, spirv, uniform_bytes};
}

// By InternalShader.
constexpr ShaderCode kFragmentShaders[] = {
    blitting(blit_float_spirv),       blitting(blit_int_spirv),
    blitting(blit_uint_spirv),        blitting(blit_linear_spirv),
    blitting(blit_depth_spirv),       blitting(blit_stencil_spirv),
    blitting(sample_float_spirv),     blitting(sample_int_spirv),
    blitting(sample_uint_spirv),      blitting(sample_depth_spirv),
    blitting(sample_stencil_spirv),   clearing(clear_float_spirv),
    clearing(clear_int_spirv),        clearing(clear_uint_spirv),
    clearing(clear_stencil_spirv, 0), {Stage::fragment, yuv_spirv, kYuvUniformBytes, kYuvSources},
};

}  // namespace

DrawState internal_state(Device& device, InternalShader shader, const RenderTarget& target,
                         const Rect& area) {
  const ShaderCode stages[] = {{Stage::vertex, cover_spirv}, kFragmentShaders[static_cast<size_t>(shader)]};
  return {.target = target,
          .program = device.programs().get(stages),
          .viewport = {.rect = area, .scissor = area}};
}

DepthStencil replacing_stencil(uint8_t value, uint8_t write_mask) {
  const StencilFace face{.on_pass = StencilOp::replace, .reference = value, .write_mask = write_mask};
  return {.depth_write = false, .stencil_test = true, .front = face, .back = face};
}

void draw_over_area(Stream& stream, DrawState& state) {
  stream.draw(state, {.count = 3});
}

}  // namespace paneless::gpu
