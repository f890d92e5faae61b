// Specifying images from the read framebuffer: ES 3.1 §8.6.
#include "gl/chapter.h"
#include "gl/framebuffer/buffers.h"
#include "gl/texture/paletted.h"
#include "gl/texture/targets.h"
#include "gpu/transfer/blit.h"

namespace paneless::gl {
namespace {

// Table 8.15, and the rules that follow it.
bool check_convertible(Context& gl, const InternalFormat& from, const InternalFormat& to) {
  const gpu::FormatInfo& layout = to.info();
  if (!layout.is_color() || layout.is_compressed() || to.name == GL_RGB9_E5) {
    return gl.fail(GL_INVALID_OPERATION, "colours cannot be copied to format 0x%04X", to.name);
  }
  for (size_t component = 0; component < 4; ++component) {
    if (to.bits(component) != 0 && from.bits(component) == 0) {
      return gl.fail(GL_INVALID_OPERATION, "the read buffer lacks a component of format 0x%04X", to.name);
    }
  }
  if (from.value_type() != to.value_type() || from.info().srgb != layout.srgb) {
    return gl.fail(GL_INVALID_OPERATION, "formats 0x%04X and 0x%04X encode their values differently",
                   from.name, to.name);
  }
  return true;
}

// The format of the new image; else null, with the error.
const InternalFormat* effective_format(Context& gl, GLenum internal_format, const InternalFormat& source) {
  if (is_unsized_name(gl, internal_format)) {
    // Table 8.17 has no row for floats, or for channels of 10 bits.
    if (gl.has(es30) && (source.value_type() == GL_FLOAT || source.bits(0) == 10))
      return gl.fail(GL_INVALID_OPERATION, "a read buffer of format 0x%04X needs a sized internal format",
                     source.name);
    for (const GLenum type : {source.types[0], GLenum{GL_UNSIGNED_BYTE}}) {
      if (const InternalFormat* format = unsized_format(gl, internal_format, type)) return format;
    }
    return gl.fail(GL_INVALID_OPERATION, "colours cannot be copied to format 0x%04X", internal_format);
  }
  const InternalFormat* format = sized_format(gl, internal_format);
  if (!format || format->info().is_compressed())
    return gl.fail(GL_INVALID_ENUM, "0x%04X is not an uncompressed internal format", internal_format);
  for (size_t component = 0; component < 4; ++component) {
    if (format->bits(component) != 0 && format->bits(component) != source.bits(component)) {
      return gl.fail(GL_INVALID_OPERATION, "the component sizes differ from the read buffer's");
    }
  }
  return format;
}

void CopyTexImage2D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLint x, GLint y,
                    GLsizei width, GLsizei height, GLint border) {
  const auto image = replaceable_image(gl, target, level, kFlatTypes);
  if (!image) return;
  const auto extent = check_extent(gl, image->texture->type, image->level, {width, height}, border);
  const auto source = extent ? readable_color_buffer(gl) : std::nullopt;
  if (!source) return;
  const InternalFormat* format = effective_format(gl, internal_format, *source->format);
  if (!format || !check_convertible(gl, *source->format, *format)) return;

  image->texture->specify(gl, image->level, image->face, {format, internal_format, *extent});
  if (extent->empty() || !source->has_pixels()) return;
  gpu::copy_picture(gl.stream(), source->picture, {x, y, width, height}, image->stored().picture, 0, 0);
  image->texture->update_mipmaps(gl, image->level);
}

void copy_sub_image(Context& gl, TextureTypes types, GLenum target, GLint level, Offset offset,
                    gpu::Rect area) {
  const auto image = bound_image(gl, target, level, types);
  const auto source = image ? readable_color_buffer(gl) : std::nullopt;
  if (!source) return;
  const auto region = check_region(gl, image->stored(), offset, {area.width, area.height});
  if (!region || !check_convertible(gl, *source->format, *image->stored().format)) return;
  if (is_paletted(image->stored().requested)) return gl.error(GL_INVALID_OPERATION, "the image is paletted");
  if (area.empty() || !source->has_pixels()) return;
  gpu::copy_picture(gl.stream(), source->picture, area, region->first, offset.x, offset.y);
  image->texture->update_mipmaps(gl, image->level);
}

void CopyTexSubImage2D(Context& gl, GLenum target, GLint level, GLint to_x, GLint to_y, GLint x, GLint y,
                       GLsizei width, GLsizei height) {
  copy_sub_image(gl, kFlatTypes, target, level, {to_x, to_y}, {x, y, width, height});
}

void CopyTexSubImage3D(Context& gl, GLenum target, GLint level, GLint to_x, GLint to_y, GLint to_z, GLint x,
                       GLint y, GLsizei width, GLsizei height) {
  copy_sub_image(gl, kDeepTypes, target, level, {to_x, to_y, to_z}, {x, y, width, height});
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(CopyTexImage2D, any_api),
    GL_ENTRY(CopyTexSubImage2D, any_api),
    GL_ENTRY(CopyTexSubImage3D, es30),
    GL_ENTRY_AS(CopyTexSubImage3DOES, CopyTexSubImage3D, OES_texture_3D),
};

}  // namespace

constinit const Chapter kCopyTexImageChapter{kEntryPoints};

}  // namespace paneless::gl
