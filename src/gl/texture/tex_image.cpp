// Specifying images from a program's pixels: ES 3.1 §8.5 to §8.7.
#include "gl/chapter.h"
#include "gl/texture/paletted.h"
#include "gl/texture/pixel_store.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

void specify(Context& gl, const TextureImage& image, const StoredImage& shape, const ClientPixels& pixels) {
  image.texture->specify(gl, image.level, image.face, shape);
  pixels.upload(gl, {image.stored().picture, 0, 0, shape.extent});
  image.texture->update_mipmaps(gl, image.level);
}

bool is_uncompressed_name(const Context& gl, GLenum name) {
  const InternalFormat* sized = sized_format(gl, name);
  return sized ? !sized->info().is_compressed() : is_unsized_name(gl, name);
}

void tex_image(Context& gl, TextureTypes types, GLenum target, GLint level, GLenum internal_format, Size size,
               GLint border, GLenum format, GLenum type, const void* data) {
  const auto image = replaceable_image(gl, target, level, types);
  if (!image) return;
  if (!is_uncompressed_name(gl, internal_format))
    return gl.error(GL_INVALID_VALUE, "0x%04X is not an uncompressed internal format", internal_format);
  if (!check_pixel_enums(gl, format, type)) return;
  const auto extent = check_extent(gl, image->texture->type, image->level, size, border);
  if (!extent) return;
  const InternalFormat* chosen = combined_format(gl, internal_format, format, type);
  if (!chosen) {
    return gl.error(GL_INVALID_OPERATION,
                    "internal format 0x%04X does not take format 0x%04X with type 0x%04X", internal_format,
                    format, type);
  }
  if (!check_format_suits(gl, image->texture->type, *chosen)) return;
  if (const auto pixels = ClientPixels::to_unpack(gl, data, format, type, *extent, types == kDeepTypes)) {
    specify(gl, *image, {chosen, internal_format, *extent}, *pixels);
  }
}

void tex_sub_image(Context& gl, TextureTypes types, GLenum target, GLint level, Offset offset, Size size,
                   GLenum format, GLenum type, const void* data) {
  const auto image = bound_image(gl, target, level, types);
  if (!image || !check_pixel_enums(gl, format, type)) return;
  const StoredImage& stored = image->stored();
  const auto region = check_region(gl, stored, offset, size);
  if (!region) return;
  // An image that EGL supplied has a sized format even where the context has only unsized ones.
  const bool is_exact = format == stored.format->format && core_type(type) == stored.format->types[0];
  if (is_paletted(stored.requested)) return gl.error(GL_INVALID_OPERATION, "the image is paletted");
  if (!is_exact && !combined_format(gl, stored.requested, format, type) &&
      !combined_format(gl, stored.format->name, format, type)) {
    return gl.error(GL_INVALID_OPERATION,
                    "internal format 0x%04X does not take format 0x%04X with type 0x%04X", stored.requested,
                    format, type);
  }
  if (const auto pixels =
          ClientPixels::to_unpack(gl, data, format, type, region->extent, types == kDeepTypes)) {
    pixels->upload(gl, *region);
    image->texture->update_mipmaps(gl, image->level);
  }
}

const InternalFormat* compressed_format(Context& gl, GLenum name) {
  const InternalFormat* format = sized_format(gl, name);
  if (format && format->info().is_compressed()) return format;
  return gl.fail(GL_INVALID_ENUM, "0x%04X is not a compressed format", name);
}

void compressed_image(Context& gl, TextureTypes types, GLenum target, GLint level, GLenum internal_format,
                      Size size, GLint border, GLsizei bytes, const void* data) {
  const auto image = replaceable_image(gl, target, level, types);
  const InternalFormat* format = image ? compressed_format(gl, internal_format) : nullptr;
  if (!format) return;
  const auto extent = check_extent(gl, image->texture->type, image->level, size, border);
  if (!extent || !check_format_suits(gl, image->texture->type, *format)) return;
  if (const auto pixels = ClientPixels::compressed(gl, data, bytes, format->layout, *extent)) {
    specify(gl, *image, {format, internal_format, *extent}, *pixels);
  }
}

void compressed_sub_image(Context& gl, TextureTypes types, GLenum target, GLint level, Offset offset,
                          Size size, GLenum internal_format, GLsizei bytes, const void* data) {
  const auto image = bound_image(gl, target, level, types);
  if (!image) return;
  const InternalFormat* format = sized_format(gl, internal_format);
  if (!format || !format->info().is_compressed())
    return gl.error(GL_INVALID_OPERATION, "0x%04X is not a compressed format", internal_format);
  if (!check_format_suits(gl, image->texture->type, *format)) return;
  const StoredImage& stored = image->stored();
  const auto region = check_region(gl, stored, offset, size);
  if (!region) return;
  if (format != stored.format)
    return gl.error(GL_INVALID_OPERATION, "the image has format 0x%04X", stored.requested);
  if (format->name == GL_ETC1_RGB8_OES)
    return gl.error(GL_INVALID_OPERATION, "ETC1 images can only be replaced whole");
  if (!is_block_aligned(stored, *region)) return gl.error(GL_INVALID_OPERATION, "the region splits a block");
  if (const auto pixels = ClientPixels::compressed(gl, data, bytes, format->layout, region->extent)) {
    pixels->upload(gl, *region);
  }
}

void TexImage2D(Context& gl, GLenum target, GLint level, GLint internal_format, GLsizei width, GLsizei height,
                GLint border, GLenum format, GLenum type, const void* data) {
  tex_image(gl, kFlatTypes, target, level, internal_format, {width, height}, border, format, type, data);
}

// The extension and the core disagree on the type of the internal format.
template <class Enum>
void TexImage3D(Context& gl, GLenum target, GLint level, Enum internal_format, GLsizei width, GLsizei height,
                GLsizei depth, GLint border, GLenum format, GLenum type, const void* data) {
  tex_image(gl, kDeepTypes, target, level, internal_format, {width, height, depth}, border, format, type,
            data);
}

void TexSubImage2D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLsizei width, GLsizei height,
                   GLenum format, GLenum type, const void* data) {
  tex_sub_image(gl, kFlatTypes, target, level, {x, y}, {width, height}, format, type, data);
}

void TexSubImage3D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLint z, GLsizei width,
                   GLsizei height, GLsizei depth, GLenum format, GLenum type, const void* data) {
  tex_sub_image(gl, kDeepTypes, target, level, {x, y, z}, {width, height, depth}, format, type, data);
}

void CompressedTexImage2D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width,
                          GLsizei height, GLint border, GLsizei bytes, const void* data) {
  if (gl.has(OES_compressed_paletted_texture) && is_paletted(format))
    return specify_paletted(gl, target, level, format, {width, height}, border, bytes, data);
  compressed_image(gl, kFlatTypes, target, level, format, {width, height}, border, bytes, data);
}

void CompressedTexImage3D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width,
                          GLsizei height, GLsizei depth, GLint border, GLsizei bytes, const void* data) {
  compressed_image(gl, kDeepTypes, target, level, format, {width, height, depth}, border, bytes, data);
}

void CompressedTexSubImage2D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLsizei width,
                             GLsizei height, GLenum format, GLsizei bytes, const void* data) {
  compressed_sub_image(gl, kFlatTypes, target, level, {x, y}, {width, height}, format, bytes, data);
}

void CompressedTexSubImage3D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLint z,
                             GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLsizei bytes,
                             const void* data) {
  compressed_sub_image(gl, kDeepTypes, target, level, {x, y, z}, {width, height, depth}, format, bytes, data);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(TexImage2D, any_api),
    GL_ENTRY(TexSubImage2D, any_api),
    GL_ENTRY(CompressedTexImage2D, any_api),
    GL_ENTRY(CompressedTexSubImage2D, any_api),
    GL_ENTRY_AS(TexImage3D, TexImage3D<GLint>, es30),
    GL_ENTRY(TexSubImage3D, es30),
    GL_ENTRY(CompressedTexImage3D, es30),
    GL_ENTRY(CompressedTexSubImage3D, es30),
    GL_ENTRY_AS(TexImage3DOES, TexImage3D<GLenum>, OES_texture_3D),
    GL_ENTRY_AS(TexSubImage3DOES, TexSubImage3D, OES_texture_3D),
    GL_ENTRY_AS(CompressedTexImage3DOES, CompressedTexImage3D, OES_texture_3D),
    GL_ENTRY_AS(CompressedTexSubImage3DOES, CompressedTexSubImage3D, OES_texture_3D),
};

}  // namespace

constinit const Chapter kTexImageChapter{kEntryPoints};

}  // namespace paneless::gl
