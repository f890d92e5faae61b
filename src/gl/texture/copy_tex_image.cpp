// Specifying images from the read framebuffer: ES 3.2 §8.6 and GL 4.6 §8.6.
#include "gl/api/api_table.h"
#include "gl/framebuffer/buffers.h"
#include "gl/legacy/hooks.h"
#include "gl/texture/paletted.h"
#include "gpu/transfer/blit.h"

namespace paneless::gl {
namespace {

// ES 3.2 table 8.13, and the rules that follow it. Desktop GL converts between any colours of one numeric
// type.
bool check_convertible(Context& gl, const InternalFormat& from, const InternalFormat& to) {
  const gpu::FormatInfo& layout = to.info();
  const bool encode_alike = gl.has(es)
                                ? from.value_type() == to.value_type() && from.info().srgb == layout.srgb
                                : from.info().numeric == layout.numeric;
  if (!encode_alike)
    return gl.fail(GL_INVALID_OPERATION, "formats 0x%04X and 0x%04X encode their values differently",
                   from.name, to.name);
  if (gl.has(desktop)) return true;
  if (!layout.is_color() || layout.is_compressed() || to.name == GL_RGB9_E5) {
    return gl.fail(GL_INVALID_OPERATION, "colours cannot be copied to format 0x%04X", to.name);
  }
  for (size_t component = 0; component < 4; ++component) {
    if (to.bits(component) != 0 && from.bits(component) == 0) {
      return gl.fail(GL_INVALID_OPERATION, "the read buffer lacks a component of format 0x%04X", to.name);
    }
  }
  return true;
}

// The format of a new image in OpenGL ES; else null, with the error.
const InternalFormat* effective_format(Context& gl, GLenum internal_format, const InternalFormat& source) {
  if (is_unsized_name(gl, internal_format)) {
    // Table 8.15 has no row for floats, or for channels of 10 bits.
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

std::optional<StoredImage> source_for(Context& gl, const InternalFormat* format) {
  return readable_buffer(gl, format && gl.has(desktop) ? kind_of(format->info()) : PixelKind::color);
}

// The rows of the area become the layers of a 1D array. sRGB values are copied as they are.
void copy(Context& gl, const StoredImage& source, gpu::Rect area, const gpu::Region& to) {
  if (to.extent.empty() || !source.has_pixels()) return;
  const gpu::Subresource from = gl.legacy ? transferred(gl, source, area) : source.picture;
  area.height = static_cast<int32_t>(to.extent.height);
  for (uint32_t layer = 0; layer < to.extent.depth && area.y < INT32_MAX; ++layer, ++area.y) {
    gpu::copy_picture(gl.stream(), from.without_srgb(), area, to.first.moved(0, layer).without_srgb(),
                      to.rect().x, to.rect().y);
  }
}

void copy_image(Context& gl, TextureTypes types, GLenum target, GLint level, GLenum internal_format,
                gpu::Rect area, GLint border) {
  const auto image = replaceable_image(gl, target, level, types);
  if (!image) return;
  Texture& texture = *image->texture;
  if (texture.is_proxy) return gl.error(GL_INVALID_ENUM, "nothing can be copied to a proxy");
  const auto extent = check_extent(gl, texture, image->level, {area.width, area.height}, border);
  const InternalFormat* format = texture_format(gl, internal_format);
  const auto source = extent ? source_for(gl, format) : std::nullopt;
  if (!source) return;
  if (gl.has(es)) {
    format = effective_format(gl, internal_format, *source->format);
  } else if (!format || internal_format <= 4) {  // Only glTexImage takes a count of components.
    return gl.error(GL_INVALID_ENUM, "0x%04X is not an internal format", internal_format);
  }
  if (!format || !check_convertible(gl, *source->format, *format) ||
      !check_format_suits(gl, texture.type, *format) || !check_compressible(gl, *format)) {
    return;
  }
  texture.specify(gl, image->level, image->face,
                  {.format = format,
                   .requested = reported_name(internal_format),
                   .extent = *extent,
                   .border = static_cast<uint32_t>(border)});
  copy(gl, *source, area, image->whole());
  image->changed(gl);
}

void copy_sub_image(Context& gl, TextureTypes types, Naming naming, GLint level, Offset offset,
                    gpu::Rect area) {
  auto image = find_image_to_update(gl, naming, level, types);
  if (!image) return;
  if (image->has_all_faces && offset.z >= 0 && offset.z < 6)
    image = {image->texture, image->level, static_cast<uint32_t>(std::exchange(offset.z, 0))};
  const InternalFormat* format = image->stored().format;
  const auto source = source_for(gl, format);
  const auto region = source ? check_region(gl, *image, offset, {area.width, area.height}) : std::nullopt;
  if (!region || !check_convertible(gl, *source->format, *format) ||
      !check_compressible(gl, *format, *region))
    return;
  if (is_paletted(image->stored().requested)) return gl.error(GL_INVALID_OPERATION, "the image is paletted");
  copy(gl, *source, area, *region);
  image->changed(gl);
}

void CopyTexImage1D(Context& gl, GLenum target, GLint level, GLenum format, GLint x, GLint y, GLsizei width,
                    GLint border) {
  copy_image(gl, kLineTypes, target, level, format, {x, y, width, 1}, border);
}

void CopyTexImage2D(Context& gl, GLenum target, GLint level, GLenum format, GLint x, GLint y, GLsizei width,
                    GLsizei height, GLint border) {
  copy_image(gl, kFlatTypes, target, level, format, {x, y, width, height}, border);
}

template <By by>
void CopyTexSubImage1D(Context& gl, GLuint id, GLint level, GLint to_x, GLint x, GLint y, GLsizei width) {
  copy_sub_image(gl, kLineTypes, {by, id}, level, {to_x}, {x, y, width, 1});
}

template <By by>
void CopyTexSubImage2D(Context& gl, GLuint id, GLint level, GLint to_x, GLint to_y, GLint x, GLint y,
                       GLsizei width, GLsizei height) {
  copy_sub_image(gl, kFlatTypes, {by, id}, level, {to_x, to_y}, {x, y, width, height});
}

template <By by>
void CopyTexSubImage3D(Context& gl, GLuint id, GLint level, GLint to_x, GLint to_y, GLint to_z, GLint x,
                       GLint y, GLsizei width, GLsizei height) {
  copy_sub_image(gl, kDeepTypes, {by, id}, level, {to_x, to_y, to_z}, {x, y, width, height});
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(CopyTexImage1D, desktop),
    GL_ENTRY(CopyTexImage2D, any_api),
    GL_BOUND_AND_DIRECT(CopyTexSubImage1D, CopyTextureSubImage1D, desktop),
    GL_BOUND_AND_DIRECT(CopyTexSubImage2D, CopyTextureSubImage2D, any_api),
    GL_BOUND_AND_DIRECT(CopyTexSubImage3D, CopyTextureSubImage3D, es30),
    GL_ENTRY_AS(CopyTexSubImage3DOES, CopyTexSubImage3D<By::target>, OES_texture_3D),
};

}  // namespace

constinit const ApiTable kCopyTexImageApi{kEntryPoints};

}  // namespace paneless::gl
