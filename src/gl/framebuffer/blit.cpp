// ES 3.2 §16.2.1 and GL 4.6 §18.3.1
#include "gpu/transfer/blit.h"

#include "gl/api/api_table.h"
#include "gl/framebuffer/buffers.h"

namespace paneless::gl {
namespace {

constexpr GLbitfield kDepthStencilBits = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
constexpr EnumRow<gpu::Filter> kFilters[] = {{GL_NEAREST, gpu::Filter::nearest},
                                             {GL_LINEAR, gpu::Filter::linear}};

struct Pair {
  const StoredImage& from;
  const StoredImage& to;
  gpu::Aspect aspect;
};

// A buffer that only one of the framebuffers has is left out.
std::vector<Pair> pairs_of(const Buffers& read, const Buffers& draw, GLbitfield mask) {
  std::vector<Pair> pairs;
  const auto add = [&](GLbitfield bit, const StoredImage* from, const StoredImage& to, gpu::Aspect aspect) {
    if ((mask & bit) && from && from->format && to.format) pairs.push_back({*from, to, aspect});
  };
  for (size_t index = 0; index < kMaxColorAttachments; ++index) {
    if (const StoredImage* to = draw.draw_image(index))
      add(GL_COLOR_BUFFER_BIT, read.read_image(), *to, gpu::Aspect::color);
  }
  add(GL_DEPTH_BUFFER_BIT, &read.images[kDepthPoint], draw.images[kDepthPoint], gpu::Aspect::depth);
  add(GL_STENCIL_BUFFER_BIT, &read.images[kStencilPoint], draw.images[kStencilPoint], gpu::Aspect::stencil);
  // A complete framebuffer has them both in one image.
  if (pairs.size() >= 2 && pairs[pairs.size() - 2].aspect == gpu::Aspect::depth) {
    pairs.pop_back();
    pairs.back().aspect = gpu::Aspect::depth_stencil;
  }
  return pairs;
}

bool formats_suit(const Context& gl, const Pair& pair) {
  const gpu::FormatInfo& from = pair.from.format->info();
  const gpu::FormatInfo& to = pair.to.format->info();
  if (gl.has(es) && (pair.aspect != gpu::Aspect::color || pair.from.samples != 0))
    return from.format == to.format;
  // Desktop GL lets one side lack the aspect that is not copied.
  if (from.depth_bits != 0 && to.depth_bits != 0)
    return from.depth_bits == to.depth_bits && from.encoding() == to.encoding();
  return from.numeric == to.numeric;
}

bool check_samples(Context& gl, const Buffers& read, const Buffers& draw, gpu::BlitAxis x, gpu::BlitAxis y) {
  if (draw.samples != 0 && gl.has(es))
    return gl.fail(GL_INVALID_OPERATION, "the draw framebuffer is multisampled");
  if (draw.samples != 0 && read.samples != 0 && draw.samples != read.samples)
    return gl.fail(GL_INVALID_OPERATION, "the framebuffers differ in their samples");
  for (const auto [from0, from1, to0, to1] : {x, y}) {
    const bool is_kept =
        gl.has(es) ? from0 == to0 && from1 == to1 : std::abs(from1 - from0) == std::abs(to1 - to0);
    if (!is_kept && (read.samples != 0 || draw.samples != 0))
      return gl.fail(GL_INVALID_OPERATION, "the rectangles of a blit with samples differ");
  }
  return true;
}

bool check_pair(Context& gl, const Pair& pair, gpu::Filter filter) {
  const InternalFormat& from = *pair.from.format;
  const InternalFormat& to = *pair.to.format;
  if (!formats_suit(gl, pair)) {
    return gl.fail(GL_INVALID_OPERATION, "format 0x%04X cannot be blitted to format 0x%04X", from.name,
                   to.name);
  }
  if (from.info().is_integer() && filter == gpu::Filter::linear)
    return gl.fail(GL_INVALID_OPERATION, "integers cannot be filtered");
  if (gl.has(es) && pair.from.has_pixels() && pair.from.picture == pair.to.picture) {
    return gl.fail(GL_INVALID_OPERATION, "the source and the destination are the same image");
  }
  return true;
}

// Alpha and luminance-alpha are stored with more channels than they have.
gpu::Swizzle own_channels(const InternalFormat& format) {
  using enum gpu::Component;
  if (!format.is_luminance_or_alpha()) return gpu::kIdentitySwizzle;
  return {format.format == GL_ALPHA ? zero : red, zero, zero, alpha};
}

void blit(Context& gl, SidedFramebuffer from, SidedFramebuffer to, gpu::BlitAxis x, gpu::BlitAxis y,
          GLbitfield mask, GLenum filter_name) {
  if (mask & ~(GL_COLOR_BUFFER_BIT | kDepthStencilBits))
    return gl.error(GL_INVALID_VALUE, "the mask 0x%X has bits that name no buffer", mask);
  const auto* filter = gl.look_up(kFilters, filter_name, "filter");
  if (!filter) return;
  if ((mask & kDepthStencilBits) && filter_name == GL_LINEAR)
    return gl.error(GL_INVALID_OPERATION, "depth and stencil cannot be filtered");
  const Buffers read(gl, from);
  const Buffers draw(gl, to);
  if (!read.check_complete(gl) || !draw.check_complete(gl) || !check_samples(gl, read, draw, x, y)) return;
  const std::vector<Pair> pairs = pairs_of(read, draw, mask);
  for (const Pair& pair : pairs) {
    if (!check_pair(gl, pair, filter->value)) return;
  }

  const gpu::Rect clip = gl.render.scissored(gpu::Rect::of(draw.extent));
  if (clip.empty() || read.extent.empty() || gl.draws.is_suppressed(gl)) return;
  for (const Pair& pair : pairs) {
    gpu::blit(gl.stream(), {as_color_buffer(gl, pair.from.picture), as_color_buffer(gl, pair.to.picture), x,
                            y, clip, pair.aspect, filter->value, own_channels(*pair.from.format)});
  }
}

void BlitFramebuffer(Context& gl, GLint from_x0, GLint from_y0, GLint from_x1, GLint from_y1, GLint to_x0,
                     GLint to_y0, GLint to_x1, GLint to_y1, GLbitfield mask, GLenum filter) {
  blit(gl, bound_framebuffer(gl, Side::read), bound_framebuffer(gl, Side::draw),
       {from_x0, from_x1, to_x0, to_x1}, {from_y0, from_y1, to_y0, to_y1}, mask, filter);
}

void BlitNamedFramebuffer(Context& gl, GLuint from_name, GLuint to_name, GLint from_x0, GLint from_y0,
                          GLint from_x1, GLint from_y1, GLint to_x0, GLint to_y0, GLint to_x1, GLint to_y1,
                          GLbitfield mask, GLenum filter) {
  Framebuffer* from = find_framebuffer(gl, {By::name, from_name}).framebuffer;
  Framebuffer* to = from ? find_framebuffer(gl, {By::name, to_name}).framebuffer : nullptr;
  if (!to) return;
  blit(gl, {from, Side::read}, {to, Side::draw}, {from_x0, from_x1, to_x0, to_x1},
       {from_y0, from_y1, to_y0, to_y1}, mask, filter);
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(BlitFramebuffer, es30),
                                       GL_ENTRY(BlitNamedFramebuffer, ARB_direct_state_access)};

}  // namespace

constinit const ApiTable kBlitApi{kEntryPoints};

}  // namespace paneless::gl
