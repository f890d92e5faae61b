// Specifying images from a program's pixels: GL 4.6 §8.5 to §8.7.
#include "gl/api/api_table.h"
#include "gl/texture/paletted.h"
#include "gl/texture/pixel_store.h"

namespace paneless::gl {
namespace {

void specify(Context& gl, const TextureImage& image, const StoredImage& shape, const ClientPixels& pixels) {
  image.texture->specify(gl, image.level, image.face, shape);
  pixels.upload(gl, image.whole());
  image.changed(gl);
}

void propose(Context& gl, const TextureImage& proxy, const StoredImage& shape) {
  const bool fits = is_within_limits(gl.limits, proxy.texture->type, proxy.level, shape.extent);
  proxy.texture->specify(gl, proxy.level, 0, fits ? shape : StoredImage());
}

bool is_name_for_pixels(const Context& gl, GLenum name) {
  const InternalFormat* format = texture_format(gl, name);
  if (gl.has(desktop)) return format != nullptr;
  return format ? (gl.has(es20) ? format->takes_pixels() : !format->info().is_compressed())
                : is_unsized_name(gl, name);
}

void refuse_pixels(Context& gl, GLenum internal_format, GLenum format, GLenum type) {
  gl.error(GL_INVALID_OPERATION, "internal format 0x%04X does not take format 0x%04X with type 0x%04X",
           internal_format, format, type);
}

// Programs count on an unsized format to keep pixels of 16 bits. All images of a texture must have one
// format.
const InternalFormat* fitted_to_pixels(const Context& gl, const TextureImage& image,
                                       const InternalFormat* chosen, GLenum internal_format, GLenum format,
                                       GLenum type) {
  static constexpr EnumRow<GLenum> kOf16Bits[] = {{GL_RED, GL_R16},
                                                  {GL_RG, GL_RG16},
                                                  {GL_RGB, GL_RGB16},
                                                  {GL_RGBA, GL_RGBA16},
                                                  {GL_ALPHA, GL_ALPHA16},
                                                  {GL_LUMINANCE, GL_LUMINANCE16},
                                                  {GL_LUMINANCE_ALPHA, GL_LUMINANCE16_ALPHA16}};
  const auto* row = std::ranges::find(kOf16Bits, internal_format, &EnumRow<GLenum>::name);
  if (!gl.has(desktop) || row == std::end(kOf16Bits)) return chosen;
  for (const StoredImage& other : image.texture->images()) {
    if (&other != &image.stored() && other.requested == internal_format) return other.format;
  }
  return format == internal_format && type == GL_UNSIGNED_SHORT ? sized_format(gl, row->value) : chosen;
}

void tex_image(Context& gl, TextureTypes types, GLenum target, GLint level, GLenum internal_format, Size size,
               GLint border, GLenum format, GLenum type, const void* data) {
  const auto image = replaceable_image(gl, target, level, types);
  if (!image) return;
  if (!is_name_for_pixels(gl, internal_format))
    return gl.error(GL_INVALID_VALUE, "0x%04X is not an internal format that this call takes",
                    internal_format);
  if (!check_pixel_enums(gl, format, type)) return;
  const auto extent = check_extent(gl, *image->texture, image->level, size, border);
  if (!extent) return;
  const InternalFormat* chosen = combined_format(gl, internal_format, format, type);
  if (!chosen) return refuse_pixels(gl, internal_format, format, type);
  if (!check_format_suits(gl, image->texture->type, *chosen) || !check_compressible(gl, *chosen)) return;
  if (border != 0 && chosen->info().is_compressed())
    return gl.error(GL_INVALID_OPERATION, "a compressed image has no border");
  const StoredImage shape{.format = fitted_to_pixels(gl, *image, chosen, internal_format, format, type),
                          .requested = reported_name(internal_format),
                          .extent = *extent,
                          .border = static_cast<uint32_t>(border)};
  if (image->texture->is_proxy) return propose(gl, *image, shape);
  if (const auto pixels =
          ClientPixels::plain(gl, Transfer::unpack(data, size, image->is_deep()), format, type))
    specify(gl, *image, shape, *pixels);
}

void tex_sub_image(Context& gl, TextureTypes types, Naming naming, GLint level, Offset offset, Size size,
                   GLenum format, GLenum type, const void* data) {
  const auto image = find_image_to_update(gl, naming, level, types);
  if (!image || !check_pixel_enums(gl, format, type)) return;
  const auto region = check_region(gl, *image, offset, size);
  if (!region) return;
  const StoredImage& stored = image->stored();
  // An image that EGL supplied has a sized format even where the context has only unsized ones.
  const bool is_exact =
      gl.has(es) && format == stored.format->format && core_type(type) == stored.format->types[0];
  if (is_paletted(stored.requested)) return gl.error(GL_INVALID_OPERATION, "the image is paletted");
  if (!is_exact && !combined_format(gl, stored.requested, format, type) &&
      !combined_format(gl, stored.format->name, format, type)) {
    return refuse_pixels(gl, stored.requested, format, type);
  }
  if (!check_compressible(gl, *stored.format, *region)) return;
  if (const auto pixels =
          ClientPixels::plain(gl, Transfer::unpack(data, size, image->is_deep()), format, type)) {
    pixels->upload(gl, *region);
    image->changed(gl);
  }
}

const InternalFormat* compressed_format(Context& gl, GLenum name, GLenum error) {
  const InternalFormat* format = sized_format(gl, name);
  if (format && format->info().is_compressed()) return format;
  return gl.fail(error, "0x%04X is not a specific compressed format", name);
}

TextureTypes without_rectangles(TextureTypes types) {
  types.remove(TextureType::rectangle);
  return types;
}

bool check_byte_count(Context& gl, const InternalFormat& format, gpu::Extent extent, GLsizei bytes) {
  const int64_t needed = gpu::PixelLayout::tight(format.layout, extent).layer_pitch * extent.depth;
  if (bytes == needed) return true;
  return gl.fail(GL_INVALID_VALUE, "the image takes %lld bytes, not %d", static_cast<long long>(needed),
                 bytes);
}

void compressed_image(Context& gl, TextureTypes types, GLenum target, GLint level, GLenum internal_format,
                      Size size, GLint border, GLsizei bytes, const void* data) {
  const auto image = replaceable_image(gl, target, level, without_rectangles(types));
  const InternalFormat* format = image ? compressed_format(gl, internal_format, GL_INVALID_ENUM) : nullptr;
  if (!format) return;
  if (border != 0)
    return gl.error(gl.has(es) ? GL_INVALID_VALUE : GL_INVALID_OPERATION, "a compressed image has no border");
  const auto extent = check_extent(gl, *image->texture, image->level, size);
  if (!extent || !check_format_suits(gl, image->texture->type, *format)) return;
  const StoredImage shape{format, internal_format, *extent};
  if (image->texture->is_proxy) return propose(gl, *image, shape);
  if (!check_byte_count(gl, *format, *extent, bytes)) return;
  if (const auto pixels =
          ClientPixels::compressed(gl, Transfer::unpack(data, size, image->is_deep()), format->layout))
    specify(gl, *image, shape, *pixels);
}

void compressed_sub_image(Context& gl, TextureTypes types, Naming naming, GLint level, Offset offset,
                          Size size, GLenum internal_format, GLsizei bytes, const void* data) {
  const auto image = find_image_to_update(gl, naming, level, without_rectangles(types));
  if (!image) return;
  const InternalFormat* format =
      compressed_format(gl, internal_format, gl.has(es) ? GL_INVALID_OPERATION : GL_INVALID_ENUM);
  if (!format || !check_format_suits(gl, image->texture->type, *format)) return;
  const auto region = check_region(gl, *image, offset, size);
  if (!region) return;
  if (format != image->stored().format)
    return gl.error(GL_INVALID_OPERATION, "the image has format 0x%04X", image->stored().requested);
  if (format->name == GL_ETC1_RGB8_OES)
    return gl.error(GL_INVALID_OPERATION, "ETC1 images can only be replaced whole");
  if (!is_block_aligned(*region)) return gl.error(GL_INVALID_OPERATION, "the region splits a block");
  if (!check_byte_count(gl, *format, region->extent, bytes)) return;
  if (const auto pixels =
          ClientPixels::compressed(gl, Transfer::unpack(data, size, image->is_deep()), format->layout))
    pixels->upload(gl, *region);
}

void TexImage1D(Context& gl, GLenum target, GLint level, GLint internal_format, GLsizei width, GLint border,
                GLenum format, GLenum type, const void* data) {
  tex_image(gl, kLineTypes, target, level, internal_format, {width}, border, format, type, data);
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

template <By by>
void TexSubImage1D(Context& gl, GLuint id, GLint level, GLint x, GLsizei width, GLenum format, GLenum type,
                   const void* data) {
  tex_sub_image(gl, kLineTypes, {by, id}, level, {x}, {width}, format, type, data);
}

template <By by>
void TexSubImage2D(Context& gl, GLuint id, GLint level, GLint x, GLint y, GLsizei width, GLsizei height,
                   GLenum format, GLenum type, const void* data) {
  tex_sub_image(gl, kFlatTypes, {by, id}, level, {x, y}, {width, height}, format, type, data);
}

template <By by>
void TexSubImage3D(Context& gl, GLuint id, GLint level, GLint x, GLint y, GLint z, GLsizei width,
                   GLsizei height, GLsizei depth, GLenum format, GLenum type, const void* data) {
  tex_sub_image(gl, kDeepTypes, {by, id}, level, {x, y, z}, {width, height, depth}, format, type, data);
}

void CompressedTexImage1D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width, GLint border,
                          GLsizei bytes, const void* data) {
  compressed_image(gl, kLineTypes, target, level, format, {width}, border, bytes, data);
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

template <By by>
void CompressedTexSubImage1D(Context& gl, GLuint id, GLint level, GLint x, GLsizei width, GLenum format,
                             GLsizei bytes, const void* data) {
  compressed_sub_image(gl, kLineTypes, {by, id}, level, {x}, {width}, format, bytes, data);
}

template <By by>
void CompressedTexSubImage2D(Context& gl, GLuint id, GLint level, GLint x, GLint y, GLsizei width,
                             GLsizei height, GLenum format, GLsizei bytes, const void* data) {
  compressed_sub_image(gl, kFlatTypes, {by, id}, level, {x, y}, {width, height}, format, bytes, data);
}

template <By by>
void CompressedTexSubImage3D(Context& gl, GLuint id, GLint level, GLint x, GLint y, GLint z, GLsizei width,
                             GLsizei height, GLsizei depth, GLenum format, GLsizei bytes, const void* data) {
  compressed_sub_image(gl, kDeepTypes, {by, id}, level, {x, y, z}, {width, height, depth}, format, bytes,
                       data);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(TexImage1D, desktop),
    GL_ENTRY(TexImage2D, any_api),
    GL_ENTRY_AS(TexImage3D, TexImage3D<GLint>, es30),
    GL_ENTRY_AS(TexImage3DOES, TexImage3D<GLenum>, OES_texture_3D),
    GL_BOUND_AND_DIRECT(TexSubImage1D, TextureSubImage1D, desktop),
    GL_BOUND_AND_DIRECT(TexSubImage2D, TextureSubImage2D, any_api),
    GL_BOUND_AND_DIRECT(TexSubImage3D, TextureSubImage3D, es30),
    GL_ENTRY_AS(TexSubImage3DOES, TexSubImage3D<By::target>, OES_texture_3D),
    GL_ENTRY(CompressedTexImage1D, desktop),
    GL_ENTRY(CompressedTexImage2D, any_api),
    GL_ENTRY(CompressedTexImage3D, es30),
    GL_ENTRY_AS(CompressedTexImage3DOES, CompressedTexImage3D, OES_texture_3D),
    GL_BOUND_AND_DIRECT(CompressedTexSubImage1D, CompressedTextureSubImage1D, desktop),
    GL_BOUND_AND_DIRECT(CompressedTexSubImage2D, CompressedTextureSubImage2D, any_api),
    GL_BOUND_AND_DIRECT(CompressedTexSubImage3D, CompressedTextureSubImage3D, es30),
    GL_ENTRY_AS(CompressedTexSubImage3DOES, CompressedTexSubImage3D<By::target>, OES_texture_3D),
};

}  // namespace

constinit const ApiTable kTexImageApi{kEntryPoints};

}  // namespace paneless::gl
