// Reading, clearing and invalidating images: GL 4.6 §8.11.4, §8.20 and §8.21.
#include "gl/api/api_table.h"
#include "gl/legacy/hooks.h"
#include "gl/texture/border.h"
#include "gl/texture/pixel_store.h"
#include "gpu/transfer/masked_clear.h"

namespace paneless::gl {
namespace {

// The part of an image that a call names. Nothing stands for all of it.
struct Box {
  Offset offset;
  Size size;
};
using Part = std::optional<Box>;

Box box_of(const TextureImage& image, const Part& part) {
  return part.value_or(Box{image.origin(), image.size()});
}

void get_image(Context& gl, Naming naming, GLint level, const Part& part, GLenum format, GLenum type,
               std::optional<GLsizei> capacity, void* data) {
  const auto image = find_image(gl, naming, level, kPixelTypes);
  if (!image || !check_pixel_enums(gl, format, type)) return;
  if (!image->has_all_faces && !image->stored().format) {
    // It has a size of 0.
    if (part && (part->size.width | part->offset.x | part->offset.y | part->offset.z) != 0)
      gl.error(GL_INVALID_VALUE, "the region is outside the image, which has not been specified");
    return;
  }
  const auto [offset, size] = box_of(*image, part);
  const auto region = check_region(gl, *image, offset, size);
  if (!region) return;
  const PixelKind has = kind_of(image->stored().format->info());
  const PixelKind wanted = kind_of(client_layout(format, type));
  if (format == GL_COLOR_INDEX ||
      (wanted != has && !(has == PixelKind::depth_stencil && wanted >= PixelKind::depth))) {
    return gl.error(GL_INVALID_OPERATION, "an image of format 0x%04X cannot be read as format 0x%04X",
                    image->stored().requested, format);
  }
  if (auto pixels =
          ClientPixels::plain(gl, Transfer::pack(data, size, image->is_deep(), capacity), format, type)) {
    pixels->add_map(reading_map(*image->stored().format));
    pixels->download(gl, *region);
  }
}

void get_blocks(Context& gl, Naming naming, GLint level, const Part& part, std::optional<GLsizei> capacity,
                void* data) {
  const auto image = find_image(gl, naming, level, kPixelTypes);
  if (!image) return;
  const auto [offset, size] = box_of(*image, part);
  const auto region = check_region(gl, *image, offset, size);
  if (!region) return;
  const InternalFormat& format = *image->stored().format;
  if (!format.info().is_compressed()) return gl.error(GL_INVALID_OPERATION, "the image is not compressed");
  if (!is_block_aligned(*region)) return gl.error(GL_INVALID_VALUE, "the region splits a block");
  if (const auto pixels =
          ClientPixels::compressed(gl, Transfer::pack(data, size, image->is_deep(), capacity), format.layout))
    pixels->download(gl, *region);
}

void clear_image(Context& gl, GLuint name, GLint level, const Part& part, GLenum format, GLenum type,
                 const void* data) {
  const auto image = find_image(gl, {By::name, name}, level, kPixelTypes | kMultisampleTypes);
  if (!image) return;
  if (format == GL_DEPTH_STENCIL && image->stored().bits(kStencilComponent) == 0)
    return gl.error(GL_INVALID_OPERATION, "the image has no stencil");
  if (!check_pixel_enums(gl, format, type)) return;
  const auto [offset, size] = box_of(*image, part);
  const auto region = check_region(gl, *image, offset, size, GL_INVALID_OPERATION);
  if (!region) return;
  const gpu::FormatInfo& stored = image->stored().format->info();
  const gpu::FormatInfo given = client_layout(format, type);
  if (stored.is_compressed() || kind_of(given) != kind_of(stored)) {
    return gl.error(GL_INVALID_OPERATION, "an image of format 0x%04X cannot be cleared with format 0x%04X",
                    image->stored().requested, format);
  }
  if (region->extent.empty()) return;
  constexpr std::array<std::byte, 16> kZeros{};
  gpu::fill(gl.stream(), *region, data ? given : stored,
            data ? static_cast<const std::byte*>(data) : kZeros.data());
  if (!image->has_all_faces) copy_out_of_border(gl, image->stored());
}

// The contents become undefined, which keeping them satisfies.
void invalidate_image(Context& gl, GLuint name, GLint level, const Part& part) {
  Texture* texture = gl.shared().textures.find(name);
  if (!texture) return gl.error(GL_INVALID_VALUE, "%u is not a texture", name);
  if (!check_level(gl, texture->type, level) || !part) return;
  const auto [offset, size] = *part;
  Size whole = TextureImage{texture, static_cast<uint32_t>(level), 0, texture->faces() > 1}.size();
  if (texture->type == TextureType::buffer) whole = {texture->buffer.texels(gl.limits)};
  const auto is_inside = [](int64_t start, int64_t length, int64_t edge) {
    return start >= 0 && length >= 0 && start + length <= edge;
  };
  if (!is_inside(offset.x, size.width, whole.width) || !is_inside(offset.y, size.height, whole.height) ||
      !is_inside(offset.z, size.depth, whole.depth)) {
    gl.error(GL_INVALID_VALUE, "the region is outside the image of %d x %d x %d", whole.width, whole.height,
             whole.depth);
  }
}

void GetTexImage(Context& gl, GLenum target, GLint level, GLenum format, GLenum type, void* data) {
  get_image(gl, {By::target, target}, level, {}, format, type, {}, data);
}

template <By by>
void GetnTexImage(Context& gl, GLuint id, GLint level, GLenum format, GLenum type, GLsizei capacity,
                  void* data) {
  get_image(gl, {by, id}, level, {}, format, type, capacity, data);
}

void GetTextureSubImage(Context& gl, GLuint name, GLint level, GLint x, GLint y, GLint z, GLsizei width,
                        GLsizei height, GLsizei depth, GLenum format, GLenum type, GLsizei capacity,
                        void* data) {
  get_image(gl, {By::name, name}, level, Box{{x, y, z}, {width, height, depth}}, format, type, capacity,
            data);
}

void GetCompressedTexImage(Context& gl, GLenum target, GLint level, void* data) {
  get_blocks(gl, {By::target, target}, level, {}, {}, data);
}

template <By by>
void GetnCompressedTexImage(Context& gl, GLuint id, GLint level, GLsizei capacity, void* data) {
  get_blocks(gl, {by, id}, level, {}, capacity, data);
}

void GetCompressedTextureSubImage(Context& gl, GLuint name, GLint level, GLint x, GLint y, GLint z,
                                  GLsizei width, GLsizei height, GLsizei depth, GLsizei capacity,
                                  void* data) {
  get_blocks(gl, {By::name, name}, level, Box{{x, y, z}, {width, height, depth}}, capacity, data);
}

void ClearTexImage(Context& gl, GLuint name, GLint level, GLenum format, GLenum type, const void* data) {
  clear_image(gl, name, level, {}, format, type, data);
}

void ClearTexSubImage(Context& gl, GLuint name, GLint level, GLint x, GLint y, GLint z, GLsizei width,
                      GLsizei height, GLsizei depth, GLenum format, GLenum type, const void* data) {
  clear_image(gl, name, level, Box{{x, y, z}, {width, height, depth}}, format, type, data);
}

void InvalidateTexImage(Context& gl, GLuint name, GLint level) {
  invalidate_image(gl, name, level, {});
}

void InvalidateTexSubImage(Context& gl, GLuint name, GLint level, GLint x, GLint y, GLint z, GLsizei width,
                           GLsizei height, GLsizei depth) {
  invalidate_image(gl, name, level, Box{{x, y, z}, {width, height, depth}});
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(GetTexImage, desktop),
    GL_BOUND_AND_DIRECT(GetnTexImage, GetTextureImage, gl45),
    GL_ENTRY_AS(GetnTexImageARB, GetnTexImage<By::target>, ARB_robustness),
    GL_ENTRY(GetTextureSubImage, ARB_get_texture_sub_image),
    GL_ENTRY(GetCompressedTexImage, desktop),
    GL_BOUND_AND_DIRECT(GetnCompressedTexImage, GetCompressedTextureImage, gl45),
    GL_ENTRY_AS(GetnCompressedTexImageARB, GetnCompressedTexImage<By::target>, ARB_robustness),
    GL_ENTRY(GetCompressedTextureSubImage, ARB_get_texture_sub_image),
    GL_ENTRY(ClearTexImage, ARB_clear_texture),
    GL_ENTRY(ClearTexSubImage, ARB_clear_texture),
    GL_ENTRY(InvalidateTexImage, ARB_invalidate_subdata),
    GL_ENTRY(InvalidateTexSubImage, ARB_invalidate_subdata),
};

}  // namespace

constinit const ApiTable kTexContentsApi{kEntryPoints};

}  // namespace paneless::gl
