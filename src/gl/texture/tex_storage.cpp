// The calls that make several levels or samples at once.
#include "gl/api/api_table.h"
#include "gl/texture/targets.h"

// The header for OpenGL ES hides these two.
extern "C" {
void glTexStorageMem1DEXT(GLenum target, GLsizei levels, GLenum format, GLsizei width, GLuint memory,
                          GLuint64 offset);
void glTextureStorageMem1DEXT(GLuint texture, GLsizei levels, GLenum format, GLsizei width, GLuint memory,
                              GLuint64 offset);
}

namespace paneless::gl {
namespace {

// The extent of a texture's new immutable storage; else nothing, with the error.
std::optional<gpu::Extent> check_storage(Context& gl, const Texture& texture, GLsizei levels, Size size) {
  const auto extent = check_extent(gl, texture, 0, size);
  if (!extent) return {};
  if (extent->empty() || levels < 1) return gl.fail(GL_INVALID_VALUE, "the storage would be empty");
  if (static_cast<uint32_t>(levels) > full_level_count(texture.type, *extent)) {
    return gl.fail(GL_INVALID_OPERATION, "a texture of this size cannot have %d levels", levels);
  }
  if (texture.name == 0 && !texture.is_proxy)
    return gl.fail(GL_INVALID_OPERATION, "the default texture cannot be immutable");
  if (texture.is_immutable()) return gl.fail(GL_INVALID_OPERATION, "the texture is immutable");
  return extent;
}

using Where = std::optional<MemoryPlace>;

// The forms of EXT_memory_object have a memory object and an offset after their other arguments.
template <class... Place>
Where where(Place... place) {
  return sizeof...(Place) ? Where(MemoryPlace{place...}) : std::nullopt;
}

void give_storage(Context& gl, Texture& texture, uint32_t levels, const StoredImage& shape,
                  const Where& place) {
  if (place && !texture.is_proxy) {
    texture.place(gl, levels, shape, *place);
  } else {
    texture.allocate(gl, levels, shape);
  }
}

// GL 4.6 §8.19
void tex_storage(Context& gl, TextureTypes types, Naming naming, GLsizei levels, GLenum internal_format,
                 Size size, const Where& place) {
  Texture* texture = find_texture_or_proxy(gl, naming, types);
  if (!texture || (place && !imported_memory(gl, place->name))) return;
  const InternalFormat* format = sized_format(gl, internal_format);
  if (!format || internal_format == GL_ETC1_RGB8_OES) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a sized internal format", internal_format);
  }
  const auto extent = check_storage(gl, *texture, levels, size);
  if (!extent || !check_format_suits(gl, texture->type, *format)) return;
  if (!is_within_limits(gl.limits, texture->type, 0, *extent)) return texture->adopt({});  // A proxy.
  give_storage(gl, *texture, levels, {format, internal_format, *extent}, place);
}

enum class Storage : bool { mutable_, immutable };

// GL 4.6 §8.8
void multisample(Context& gl, Storage storage, TextureType type, Naming naming, GLsizei samples,
                 GLenum internal_format, Size size, GLboolean fixed_locations, const Where& place) {
  Texture* texture = find_texture_or_proxy(gl, naming, type);
  if (!texture || (place && !imported_memory(gl, place->name))) return;
  const InternalFormat* format = renderable_format(gl, internal_format);
  if (!format || (storage == Storage::immutable && gl.has(desktop) && !sized_format(gl, internal_format)))
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a renderable format that this call takes",
                    internal_format);
  if (samples < 1) return gl.error(GL_INVALID_VALUE, "the sample count is below 1");
  const auto extent = storage == Storage::immutable ? check_storage(gl, *texture, 1, size)
                                                    : check_extent(gl, *texture, 0, size);
  if (!extent) return;
  if (texture->is_immutable()) return gl.error(GL_INVALID_OPERATION, "the texture is immutable");
  if (texture->is_proxy) {
    const std::vector<GLint> counts = sample_counts(gl, *format);
    if (counts.empty() || samples > counts[0] || !is_within_limits(gl.limits, type, 0, *extent))
      return texture->adopt({});
  }
  const StoredImage shape{format, internal_format, *extent, choose_samples(gl, *format, samples),
                          fixed_locations != GL_FALSE};
  if (shape.samples == 0) return;
  if (storage == Storage::immutable) return give_storage(gl, *texture, 1, shape, place);
  texture->specify(gl, 0, 0, shape);
}

template <By by, class... Place>
void TexStorage1D(Context& gl, GLuint id, GLsizei levels, GLenum format, GLsizei width, Place... place) {
  tex_storage(gl, kLineTypes, {by, id}, levels, format, {width}, where(place...));
}

template <By by, class... Place>
void TexStorage2D(Context& gl, GLuint id, GLsizei levels, GLenum format, GLsizei width, GLsizei height,
                  Place... place) {
  tex_storage(gl, kFlatTypes, {by, id}, levels, format, {width, height}, where(place...));
}

template <By by, class... Place>
void TexStorage3D(Context& gl, GLuint id, GLsizei levels, GLenum format, GLsizei width, GLsizei height,
                  GLsizei depth, Place... place) {
  tex_storage(gl, kDeepTypes, {by, id}, levels, format, {width, height, depth}, where(place...));
}

template <By by, Storage storage = Storage::immutable, class... Place>
void TexStorage2DMultisample(Context& gl, GLuint id, GLsizei samples, GLenum format, GLsizei width,
                             GLsizei height, GLboolean fixed_locations, Place... place) {
  multisample(gl, storage, TextureType::multisample_2d, {by, id}, samples, format, {width, height},
              fixed_locations, where(place...));
}

template <By by, Storage storage = Storage::immutable, class... Place>
void TexStorage3DMultisample(Context& gl, GLuint id, GLsizei samples, GLenum format, GLsizei width,
                             GLsizei height, GLsizei depth, GLboolean fixed_locations, Place... place) {
  multisample(gl, storage, TextureType::multisample_2d_array, {by, id}, samples, format,
              {width, height, depth}, fixed_locations, where(place...));
}

// GL 4.6 §8.14.4
template <By by>
void GenerateMipmap(Context& gl, GLuint id) {
  TextureTypes types = kPixelTypes;
  types.remove(kSingleLevelTypes);
  Texture* texture = find_texture(gl, {by, id}, types);
  if (!texture) return;
  const uint32_t level = texture->levels().first;
  const StoredImage& base = texture->image(level);
  if (kCubeTypes.any(texture->type) && !texture->is_consistent({level, level})) {
    return gl.error(GL_INVALID_OPERATION, "the faces of the cube map differ or are missing");
  }
  if (!base.format && gl.has(es))
    return gl.error(GL_INVALID_OPERATION, "the base level has not been specified");
  if (base.format && !can_generate_mipmaps(gl, *base.format, base.is_unsized()))
    return gl.error(GL_INVALID_OPERATION, "no mipmaps can be generated in format 0x%04X", base.requested);
  if (base.has_pixels()) texture->generate_mipmaps(gl);
}

constexpr Features kStorage = es30 | EXT_texture_storage;

#define IN_MEMORY(shape)                                                                    \
  GL_ENTRY_AS(TexStorageMem##shape##EXT, TexStorage##shape<By::target>, EXT_memory_object), \
      GL_ENTRY_AS(TextureStorageMem##shape##EXT, TexStorage##shape<By::name>, EXT_memory_object)

constexpr EntryPoint kEntryPoints[] = {
    GL_BOUND_AND_DIRECT(TexStorage1D, TextureStorage1D, desktop | EXT_texture_storage),
    GL_BOUND_AND_DIRECT(TexStorage2D, TextureStorage2D, kStorage),
    GL_BOUND_AND_DIRECT(TexStorage3D, TextureStorage3D, kStorage),
    GL_BOUND_AND_DIRECT(TexStorage2DMultisample, TextureStorage2DMultisample, es31 | desktop),
    GL_BOUND_AND_DIRECT(TexStorage3DMultisample, TextureStorage3DMultisample, multisample_arrays),
    GL_ENTRY_AS(TexImage2DMultisample, (TexStorage2DMultisample<By::target, Storage::mutable_>), desktop),
    GL_ENTRY_AS(TexImage3DMultisample, (TexStorage3DMultisample<By::target, Storage::mutable_>), desktop),
    GL_BOUND_AND_DIRECT(GenerateMipmap, GenerateTextureMipmap, es20),
    GL_ENTRY_AS(GenerateMipmapOES, GenerateMipmap<By::target>, OES_framebuffer_object),
    IN_MEMORY(1D),
    IN_MEMORY(2D),
    IN_MEMORY(3D),
    IN_MEMORY(2DMultisample),
    IN_MEMORY(3DMultisample),
};

#undef IN_MEMORY

}  // namespace

constinit const ApiTable kTexStorageApi{kEntryPoints};

}  // namespace paneless::gl
