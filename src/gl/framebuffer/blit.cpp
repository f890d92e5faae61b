// ES 3.1 §16.2.1
#include "gpu/transfer/blit.h"

#include "gl/chapter.h"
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
  for (const uint32_t index : SetBits(draw.framebuffer.draw_buffers)) {
    add(GL_COLOR_BUFFER_BIT, read.read_image(), draw.images[index], gpu::Aspect::color);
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

bool check_pair(Context& gl, const Pair& pair, gpu::Filter filter) {
  const InternalFormat& from = *pair.from.format;
  const InternalFormat& to = *pair.to.format;
  const bool must_match = pair.aspect != gpu::Aspect::color || pair.from.samples != 0;
  if (must_match ? from.layout != to.layout : from.info().numeric != to.info().numeric) {
    return gl.fail(GL_INVALID_OPERATION, "format 0x%04X cannot be blitted to format 0x%04X", from.name,
                   to.name);
  }
  if (from.info().is_integer() && filter == gpu::Filter::linear)
    return gl.fail(GL_INVALID_OPERATION, "integers cannot be filtered");
  if (pair.from.has_pixels() && pair.from.picture == pair.to.picture) {
    return gl.fail(GL_INVALID_OPERATION, "the source and the destination are the same image");
  }
  return true;
}

void BlitFramebuffer(Context& gl, GLint from_x0, GLint from_y0, GLint from_x1, GLint from_y1, GLint to_x0,
                     GLint to_y0, GLint to_x1, GLint to_y1, GLbitfield mask, GLenum filter_name) {
  if (mask & ~(GL_COLOR_BUFFER_BIT | kDepthStencilBits))
    return gl.error(GL_INVALID_VALUE, "the mask 0x%X has bits that name no buffer", mask);
  const auto* filter = gl.look_up(kFilters, filter_name, "filter");
  if (!filter) return;
  if ((mask & kDepthStencilBits) && filter_name == GL_LINEAR)
    return gl.error(GL_INVALID_OPERATION, "depth and stencil cannot be filtered");
  const Buffers read(gl, Side::read);
  const Buffers draw(gl, Side::draw);
  if (!read.check_complete(gl) || !draw.check_complete(gl)) return;
  if (draw.samples != 0) return gl.error(GL_INVALID_OPERATION, "the draw framebuffer is multisampled");
  if (read.samples != 0 && (from_x0 != to_x0 || from_y0 != to_y0 || from_x1 != to_x1 || from_y1 != to_y1)) {
    return gl.error(GL_INVALID_OPERATION, "a resolve cannot move or scale");
  }
  const std::vector<Pair> pairs = pairs_of(read, draw, mask);
  for (const Pair& pair : pairs) {
    if (!check_pair(gl, pair, filter->value)) return;
  }

  gpu::Rect clip = gpu::Rect::of(draw.extent);
  clip = gl.render.scissored(clip);
  if (clip.empty() || read.extent.empty()) return;
  for (const Pair& pair : pairs) {
    gpu::blit(gl.stream(), {pair.from.picture,
                            pair.to.picture,
                            {from_x0, from_x1, to_x0, to_x1},
                            {from_y0, from_y1, to_y0, to_y1},
                            clip,
                            pair.aspect,
                            filter->value});
  }
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(BlitFramebuffer, es30)};

}  // namespace

constinit const Chapter kBlitChapter{kEntryPoints};

}  // namespace paneless::gl
