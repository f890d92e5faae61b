#include "gl/framebuffer/buffers.h"

#include "gl/api/api_table.h"
#include "gl/texture/texture.h"
#include "gpu/record/handover.h"
#include "gpu/record/sample_locations.h"

namespace paneless::gl {
namespace {

bool can_attach(const Context& gl, const StoredImage& image, uint32_t point) {
  if (!image.has_pixels() || !gl.has(image.format->renderable)) return false;
  if (point == kDepthPoint) return image.bits(kDepthComponent) != 0;
  if (point == kStencilPoint) return image.bits(kStencilComponent) != 0;
  // The extensions that bring these unsized formats to OpenGL ES do not make them renderable.
  const bool is_left_out =
      image.bits(2) == 32 || image.bits(2) == 10 || (image.format->name == GL_RGB16F && !gl.has(es30));
  return image.format->info().is_color() && !(image.is_unsized() && is_left_out && gl.has(es));
}

// ES 3.1 §9.4.1. A level past GL_TEXTURE_MAX_LEVEL is let through, as programs that filter one level into the
// next count on that.
bool has_needed_mipmaps(const Context& gl, const Attachment& attachment) {
  const Texture* texture = attachment.texture.get();
  if (!texture || texture->is_immutable() || !gl.has(es30)) return true;
  const LevelRange levels = texture->levels();
  return attachment.level <= levels.first || texture->is_consistent(levels);
}

GLenum CheckFramebufferStatus(Context& gl, GLenum target) {
  const SidedFramebuffer found = find_framebuffer(gl, {By::target, target});
  return found.framebuffer ? Buffers(gl, found).status : 0;
}

GLenum CheckNamedFramebufferStatus(Context& gl, GLuint name, GLenum target) {
  const SidedFramebuffer bound = find_framebuffer(gl, {By::target, target});
  Framebuffer* named = bound.framebuffer ? find_framebuffer(gl, {By::name, name}).framebuffer : nullptr;
  return named ? Buffers(gl, {named, bound.side}).status : 0;
}

// ES 3.1 §13.2.1
void GetMultisamplefv(Context& gl, GLenum name, GLuint index, GLfloat* out) {
  if (name != GL_SAMPLE_POSITION)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a property of a sample", name);
  const Buffers buffers(gl, Side::draw);
  const auto location = gpu::sample_location(buffers.samples, index);
  if (!location) return gl.error(GL_INVALID_VALUE, "there is no sample %u", index);
  if (!out) return;
  const auto [x, y] = *location;
  const gpu::Image* color = buffers.images[0].picture.image.get();
  out[0] = x;
  out[1] = color && color->desc().flipped ? 1 - y : y;
}

GLint color_bits(Context& gl, size_t component) {
  const Buffers buffers(gl, Side::draw);
  for (size_t index = 0; index < kMaxColorAttachments; ++index) {
    if (const StoredImage* image = buffers.draw_image(index)) return image->bits(component);
  }
  return 0;
}

bool has_color_of_type(Context& gl, std::initializer_list<GLenum> types) {
  const Buffers buffers(gl, Side::draw);
  return std::any_of(buffers.images.begin(), buffers.images.begin() + kDepthPoint,
                     [&](const StoredImage& image) {
                       return image.format && std::ranges::count(types, image.format->value_type()) != 0;
                     });
}

std::array<bool, 4> signed_components(Context& gl) {
  const Buffers buffers(gl, Side::draw);
  const StoredImage* image = buffers.draw_image(0);
  std::array<bool, 4> signs{};
  for (size_t c = 0; image && c < signs.size(); ++c) {
    const gpu::Encoding encoding = image->format->info().encoding();
    signs[c] = (image->bits(c) != 0 || (c < 3 && image->bits(kLuminanceComponent) != 0)) &&
               (encoding == gpu::Encoding::snorm || encoding == gpu::Encoding::sint ||
                encoding == gpu::Encoding::sfloat);
  }
  return signs;
}

bool has_srgb_color(Context& gl) {
  const Buffers buffers(gl, Side::draw);
  return std::ranges::any_of(
      buffers.images, [](const StoredImage& image) { return image.format && image.format->info().srgb; });
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(CheckFramebufferStatus, es20),
    GL_ENTRY_AS(CheckFramebufferStatusOES, CheckFramebufferStatus, OES_framebuffer_object),
    GL_ENTRY(CheckNamedFramebufferStatus, ARB_direct_state_access),
    GL_ENTRY(GetMultisamplefv, es31 | desktop),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_RED_BITS, es | compat, color_bits(gl, 0)),
    GL_STATE(GL_GREEN_BITS, es | compat, color_bits(gl, 1)),
    GL_STATE(GL_BLUE_BITS, es | compat, color_bits(gl, 2)),
    GL_STATE(GL_ALPHA_BITS, es | compat, color_bits(gl, 3)),
    GL_STATE(GL_DEPTH_BITS, es | compat, Buffers(gl, Side::draw).images[kDepthPoint].bits(kDepthComponent)),
    GL_STATE(GL_STENCIL_BITS, es | compat,
             Buffers(gl, Side::draw).images[kStencilPoint].bits(kStencilComponent)),
    GL_STATE(GL_RGBA_INTEGER_MODE_EXT, EXT_texture_integer, has_color_of_type(gl, {GL_INT, GL_UNSIGNED_INT})),
    GL_STATE(GL_RGBA_FLOAT_MODE_ARB, compat, has_color_of_type(gl, {GL_FLOAT})),
    GL_STATE(GL_RGBA_SIGNED_COMPONENTS_EXT, EXT_packed_float, signed_components(gl)),
    GL_STATE(GL_FRAMEBUFFER_SRGB_CAPABLE_EXT, EXT_framebuffer_sRGB, has_srgb_color(gl)),
    GL_STATE(GL_SAMPLES, any_api, Buffers(gl, Side::draw).samples),
    GL_STATE(GL_SAMPLE_BUFFERS, any_api, Buffers(gl, Side::draw).samples != 0 ? 1 : 0),
};

}  // namespace

constinit const ApiTable kCompletenessApi{kEntryPoints, kQueries};

Buffers::Buffers(Context& gl, SidedFramebuffer sided) : framebuffer(*sided.framebuffer) {
  if (framebuffer.is_default()) {
    take_surface(
        (sided.side == Side::draw ? gl.framebuffers.draw_surface : gl.framebuffers.read_surface).get());
  } else {
    take_attachments(gl, sided.side);
  }
}

// The first problem is the one that is reported.
void Buffers::refuse(GLenum new_status, const char* problem) {
  if (status != GL_FRAMEBUFFER_COMPLETE) return;
  status = new_status;
  problem_ = problem;
}

void Buffers::take_surface(const Drawable* surface) {
  if (!surface) return refuse(GL_FRAMEBUFFER_UNDEFINED, "the context is current without a surface");
  extent = surface->extent;
  samples = surface->samples > 1 ? surface->samples : 0;
  const auto image_of = [&](gpu::Format layout, const std::shared_ptr<gpu::Image>& image) {
    const InternalFormat* format = format_with_layout(layout);
    return StoredImage{format, format->name, extent, samples, true, {image}};
  };
  images[0] = image_of(surface->color_format, surface->color);
  images[0].picture.level = surface->color_level;
  const gpu::FormatInfo& depth_stencil = gpu::info(surface->depth_stencil_format);
  if (depth_stencil.depth_bits != 0)
    images[kDepthPoint] = image_of(depth_stencil.format, surface->depth_stencil);
  if (depth_stencil.stencil_bits != 0)
    images[kStencilPoint] = image_of(depth_stencil.format, surface->depth_stencil);
}

void Buffers::take_attachments(Context& gl, Side side) {
  const StoredImage* first = nullptr;
  for (uint32_t point = 0; point < kPointCount; ++point) {
    if (!framebuffer.attachments[point].object()) continue;
    images[point] = framebuffer.attachments[point].image();
    if (!first) first = &images[point];
    if (!can_attach(gl, images[point], point)) {
      refuse(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
             "an attachment is empty, or its format does not suit its attachment point");
    } else if (!can_render_to(gl, *images[point].format)) {
      refuse(GL_FRAMEBUFFER_UNSUPPORTED, "the device cannot render to the format of an attachment");
    } else if (const auto& handover = images[point].picture.image->handover; handover && side == Side::draw) {
      if (const char* obstacle = handover->obstacle_to_writes()) refuse(GL_FRAMEBUFFER_UNSUPPORTED, obstacle);
    }
    if (!has_needed_mipmaps(gl, framebuffer.attachments[point]))
      refuse(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
             "a later level of a texture is attached, and the texture is not mipmap complete");
  }
  if (!first) return take_defaults(gl);

  extent = {first->extent.width, first->extent.height};
  samples = first->samples;
  for (const StoredImage& image : images) {
    if (!image.format) continue;
    if (image.extent != first->extent && !gl.has(es30))
      refuse(GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS, "the attachments differ in size");
    if (image.samples != samples || image.fixed_sample_locations != first->fixed_sample_locations) {
      refuse(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, "the attachments differ in their samples");
    }
    extent = {std::min(extent.width, image.extent.width), std::min(extent.height, image.extent.height)};
  }
  check_layers();
  const StoredImage& depth = images[kDepthPoint];
  const StoredImage& stencil = images[kStencilPoint];
  if (depth.format && stencil.format && depth.picture != stencil.picture) {
    refuse(GL_FRAMEBUFFER_UNSUPPORTED, "depth and stencil are not one image");
  }
}

void Buffers::check_layers() {
  const Attachment* first = nullptr;
  for (uint32_t point = 0; point < kPointCount; ++point) {
    const Attachment& attachment = framebuffer.attachments[point];
    if (!attachment.object()) continue;
    if (!first) first = &attachment;
    if (attachment.is_layered != first->is_layered ||
        (attachment.is_layered && point < kDepthPoint && attachment.texture->type != first->texture->type)) {
      return refuse(GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS,
                    "the attachments are not all layered, or not in one way");
    }
    most_layers = std::max(most_layers, images[point].extent.depth);
  }
}

void Buffers::take_defaults(Context& gl) {
  const Framebuffer::Defaults& defaults = framebuffer.defaults;
  extent = {static_cast<uint32_t>(defaults.width), static_cast<uint32_t>(defaults.height)};
  if (extent.empty()) return refuse(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT, "nothing is attached");
  most_layers = std::max(defaults.layers, 1);
  if (defaults.samples == 0) return;
  const uint32_t counts = gl.device().adapter().limits().framebufferNoAttachmentsSampleCounts;
  for (const uint32_t bit : SetBits(counts & ~1U)) {
    samples = 1U << bit;
    if (samples >= static_cast<uint32_t>(defaults.samples)) break;
  }
}

bool Buffers::check_complete(Context& gl) const {
  if (status == GL_FRAMEBUFFER_COMPLETE) return true;
  return gl.fail(GL_INVALID_FRAMEBUFFER_OPERATION, "framebuffer %u is incomplete: %s", framebuffer.name,
                 problem_);
}

const StoredImage* Buffers::selected(GLenum name) const {
  if (name == GL_NONE) return nullptr;
  const StoredImage& image = images[framebuffer.is_default() ? 0 : name - GL_COLOR_ATTACHMENT0];
  return image.format ? &image : nullptr;
}

const StoredImage* Buffers::draw_image(size_t index) const {
  // The front and the back buffer of a surface are one, which takes only the first output that selects it.
  const auto& names = framebuffer.draw_buffers;
  if (framebuffer.is_default() && std::any_of(names.begin(), names.begin() + index, std::identity()))
    return nullptr;
  return selected(names[index]);
}

gpu::RenderTarget Buffers::target(const Context& gl, uint32_t first_layer) const {
  const gpu::Image* first = images[0].picture.image.get();
  gpu::RenderTarget target{
      .extent = extent, .samples = std::max(samples, 1U), .flipped = first && first->desc().flipped};
  target.layers = std::min<uint32_t>(most_layers - first_layer, std::max(gl.limits.framebuffer_layers, 1));
  const auto take = [&](const StoredImage* image, gpu::Subresource& attachment) {
    if (!image || !image->has_pixels() || image->extent.depth <= first_layer) return false;
    attachment = as_color_buffer(gl, image->layer(first_layer));
    target.layers = std::min(target.layers, image->extent.depth - first_layer);
    return true;
  };
  for (size_t index = 0; index < kMaxColorAttachments; ++index) take(draw_image(index), target.colors[index]);
  target.has_depth = take(&images[kDepthPoint], target.depth_stencil);
  target.has_stencil = take(&images[kStencilPoint], target.depth_stencil);
  return target;
}

std::optional<StoredImage> readable_buffer(Context& gl, PixelKind kind) {
  const Buffers buffers(gl, Side::read);
  if (!buffers.check_complete(gl)) return {};
  if (buffers.samples != 0 && !buffers.framebuffer.is_default())
    return gl.fail(GL_INVALID_OPERATION, "the read framebuffer is multisampled");
  if (kind < PixelKind::depth) {
    if (!buffers.read_image()) return gl.fail(GL_INVALID_OPERATION, "the read buffer selects no image");
    return *buffers.read_image();
  }
  const StoredImage& depth = buffers.images[kDepthPoint];
  const StoredImage& stencil = buffers.images[kStencilPoint];
  if ((kind != PixelKind::stencil && !depth.format) || (kind != PixelKind::depth && !stencil.format))
    return gl.fail(GL_INVALID_OPERATION,
                   "the read framebuffer lacks the depth or the stencil that is asked for");
  return kind == PixelKind::stencil ? stencil : depth;
}

std::optional<gpu::RenderTarget> draw_target(Context& gl) {
  const Buffers buffers(gl, Side::draw);
  if (!buffers.check_complete(gl)) return {};
  return buffers.target(gl);
}

}  // namespace paneless::gl
