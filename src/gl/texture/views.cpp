// GL 4.6 §8.18
#include "gl/api/api_table.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

using enum TextureType;

// Table 8.21
bool can_view(TextureType original, TextureType view) {
  constexpr TextureTypes kFamilies[] = {{texture_1d, array_1d},
                                        {texture_2d, array_2d, cube_map, cube_map_array},
                                        kMultisampleTypes,
                                        texture_3d,
                                        rectangle};
  if (original == texture_2d && kCubeTypes.any(view)) return false;
  return std::any_of(std::begin(kFamilies), std::end(kFamilies), [&](TextureTypes family) {
    return family.all({original, view});
  });
}

const InternalFormat* check_view_format(Context& gl, const StoredImage& original, GLenum name) {
  if (name == original.requested) return original.format;
  const InternalFormat* format = sized_format(gl, name);
  const bool have_classes = format && format->name == name && original.format->name == original.requested;
  if (have_classes && format->view_class() != GL_NONE &&
      format->view_class() == original.format->view_class())
    return format;
  return gl.fail(GL_INVALID_OPERATION, "format 0x%04X cannot be viewed as 0x%04X", original.requested, name);
}

bool check_view_shape(Context& gl, TextureType type, gpu::Extent extent, GLuint given_layers,
                      uint32_t layers) {
  const bool has_right_layers = type == cube_map         ? layers == 6
                                : type == cube_map_array ? layers % 6 == 0
                                                         : kArrayTypes.any(type) || given_layers == 1;
  if (!has_right_layers)
    return gl.fail(GL_INVALID_VALUE, "a view of this type cannot have %u layers", given_layers);
  if (layers == 0) return gl.fail(GL_INVALID_OPERATION, "the view has no layers");
  if (kCubeTypes.any(type) && extent.width != extent.height)
    return gl.fail(GL_INVALID_OPERATION, "the faces of a cube map must be square");
  return is_within_limits(gl.limits, type, 0, {extent.width, extent.height}) ||
         gl.fail(GL_INVALID_OPERATION, "the texture is too large for a view of this type");
}

void TextureView(Context& gl, GLuint name, GLenum target, GLuint original_name, GLenum internal_format,
                 GLuint first_level, GLuint given_levels, GLuint first_layer, GLuint given_layers) {
  Names<Texture>& textures = gl.shared().textures;
  Texture* original = textures.find(original_name);
  if (name == 0 || !original)
    return gl.error(GL_INVALID_VALUE, "%u is not a texture", name == 0 ? 0 : original_name);
  if (!textures.is_reserved(name) || textures.find(name))
    return gl.error(GL_INVALID_OPERATION, "%u is not a generated name that has never been bound", name);
  if (!original->is_immutable())
    return gl.error(GL_INVALID_OPERATION, "texture %u is not immutable", original_name);
  const auto* row =
      std::find_if(std::begin(kTextureTypes), std::end(kTextureTypes),
                   [&](const TextureTypeInfo& type) { return type.name == target && gl.has(type.needs); });
  const auto type = static_cast<TextureType>(row - kTextureTypes);
  if (!can_view(original->type, type))
    return gl.error(GL_INVALID_OPERATION, "texture %u cannot be viewed as target 0x%04X", original_name,
                    target);
  if (first_level >= original->stored_levels() || first_layer >= original->layers())
    return gl.error(GL_INVALID_VALUE, "texture %u has no level %u, or no layer %u", original_name,
                    first_level, first_layer);
  const InternalFormat* format = check_view_format(gl, original->image(0), internal_format);
  const uint32_t levels = std::min(given_levels, original->stored_levels() - first_level);
  const uint32_t layers = std::min(given_layers, original->layers() - first_layer);
  if (!format || !check_view_shape(gl, type, original->image(first_level).extent, given_layers, layers))
    return;
  if (levels == 0) return gl.error(GL_INVALID_OPERATION, "the view has no levels");

  // Storage that two textures share cannot move, so it is made ready for anything now.
  original->make_writable(gl);
  StoredImage first = original->image(first_level);
  const gpu::Image& storage = *first.picture.image;
  const bool has_cubes = storage.desc().writable || storage.desc().type != gpu::ImageType::array;
  if (!storage.can_be_seen_as(format->layout) || (kCubeTypes.any(type) && !has_cubes))
    return gl.error(GL_INVALID_OPERATION, "the device cannot make this view of the storage of texture %u",
                    original_name);
  first.format = format;
  first.requested = internal_format;
  first.picture = first.layer(first_layer).seen_as(format->layout);
  if (type != texture_3d) first.extent.depth = type == cube_map ? 1 : layers;
  textures.create(name, type)->become_view(*original, first, levels, first_level, first_layer);
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(TextureView, ARB_texture_view)};

}  // namespace

constinit const ApiTable kTextureViewApi{kEntryPoints};

}  // namespace paneless::gl
