// The calls that make several levels or samples at once.
#include "gl/chapter.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

// The extent of a texture's new immutable storage; else nothing, with the error.
std::optional<gpu::Extent> check_storage(Context& gl, const Texture& texture, GLsizei levels, Size size) {
  const auto extent = check_extent(gl, texture.type, 0, size);
  if (!extent) return {};
  if (extent->empty() || levels < 1) return gl.fail(GL_INVALID_VALUE, "the storage would be empty");
  if (static_cast<uint32_t>(levels) > full_level_count(texture.type, *extent)) {
    return gl.fail(GL_INVALID_OPERATION, "a texture of this size cannot have %d levels", levels);
  }
  if (texture.name == 0) return gl.fail(GL_INVALID_OPERATION, "the default texture cannot be immutable");
  if (texture.is_immutable()) return gl.fail(GL_INVALID_OPERATION, "the texture is immutable");
  return extent;
}

// ES 3.1 §8.17
void tex_storage(Context& gl, TextureTypes types, GLenum target, GLsizei levels, GLenum internal_format,
                 Size size) {
  Texture* texture = bound_texture(gl, target, types);
  if (!texture) return;
  const InternalFormat* format = sized_format(gl, internal_format);
  if (!format || internal_format == GL_ETC1_RGB8_OES) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a sized internal format", internal_format);
  }
  const auto extent = check_storage(gl, *texture, levels, size);
  if (!extent || !check_format_suits(gl, texture->type, *format)) return;
  texture->allocate(gl, levels, {format, internal_format, *extent});
}

void TexStorage2D(Context& gl, GLenum target, GLsizei levels, GLenum format, GLsizei width, GLsizei height) {
  tex_storage(gl, kFlatTypes, target, levels, format, {width, height});
}

void TexStorage3D(Context& gl, GLenum target, GLsizei levels, GLenum format, GLsizei width, GLsizei height,
                  GLsizei depth) {
  tex_storage(gl, kDeepTypes, target, levels, format, {width, height, depth});
}

// ES 3.1 §8.8
void TexStorage2DMultisample(Context& gl, GLenum target, GLsizei samples, GLenum internal_format,
                             GLsizei width, GLsizei height, GLboolean fixed_locations) {
  Texture* texture = bound_texture(gl, target, TextureType::multisample_2d);
  if (!texture) return;
  const InternalFormat* format = renderable_format(gl, internal_format);
  if (!format) return gl.error(GL_INVALID_ENUM, "0x%04X is not a sized, renderable format", internal_format);
  if (samples < 1) return gl.error(GL_INVALID_VALUE, "the sample count is below 1");
  const auto extent = check_storage(gl, *texture, 1, {width, height});
  const uint32_t chosen = extent ? choose_samples(gl, *format, samples) : 0;
  if (chosen != 0)
    texture->allocate(gl, 1, {format, internal_format, *extent, chosen, fixed_locations != GL_FALSE});
}

// ES 3.1 §8.13.4
void GenerateMipmap(Context& gl, GLenum target) {
  Texture* texture = bound_texture(gl, target, kFlatTypes | kDeepTypes);
  if (!texture) return;
  const uint32_t level = texture->levels().first;
  const StoredImage& base = texture->image(level);
  if (texture->type == TextureType::cube_map && !texture->is_consistent({level, level})) {
    return gl.error(GL_INVALID_OPERATION, "the faces of the cube map differ or are missing");
  }
  if (!base.format) return gl.error(GL_INVALID_OPERATION, "the base level has not been specified");
  const InternalFormat& format = *base.format;
  if (!format.info().is_color() ||
      !(base.is_unsized() || (gl.has(format.renderable) && gl.has(format.filterable)))) {
    return gl.error(GL_INVALID_OPERATION, "format 0x%04X is not both colour-renderable and filterable",
                    base.requested);
  }
  if (base.has_pixels()) texture->generate_mipmaps(gl);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(TexStorage2D, es30),
    GL_ENTRY(TexStorage3D, es30),
    GL_ENTRY(TexStorage2DMultisample, es31),
    GL_ENTRY(GenerateMipmap, es20),
    GL_ENTRY_AS(GenerateMipmapOES, GenerateMipmap, OES_framebuffer_object),
};

}  // namespace

constinit const Chapter kTexStorageChapter{kEntryPoints};

}  // namespace paneless::gl
