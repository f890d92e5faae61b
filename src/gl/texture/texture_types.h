// What tells the types of texture apart.
#pragma once

#include "gl/texture/bindings.h"

namespace paneless::gl {

struct TextureTypeInfo {
  GLenum name;  // Of its target.
  GLenum proxy;
  GLenum binding;
  Features needs;
  gpu::ImageType image_type;
  TextureType layer_type;  // What one layer, face or slice of it is to an image unit.
};

// By TextureType.
// clang-format off
inline constexpr TextureTypeInfo kTextureTypes[kTextureTypeCount] = {
    {GL_TEXTURE_2D,                   GL_PROXY_TEXTURE_2D,                   GL_TEXTURE_BINDING_2D,                   any_api,                     gpu::ImageType::flat,       TextureType::texture_2d},
    {GL_TEXTURE_CUBE_MAP,             GL_PROXY_TEXTURE_CUBE_MAP,             GL_TEXTURE_BINDING_CUBE_MAP,             es20 | OES_texture_cube_map, gpu::ImageType::cube,       TextureType::texture_2d},
    {GL_TEXTURE_3D,                   GL_PROXY_TEXTURE_3D,                   GL_TEXTURE_BINDING_3D,                   es30 | OES_texture_3D,       gpu::ImageType::volume,     TextureType::texture_2d},
    {GL_TEXTURE_2D_ARRAY,             GL_PROXY_TEXTURE_2D_ARRAY,             GL_TEXTURE_BINDING_2D_ARRAY,             es30,                        gpu::ImageType::array,      TextureType::texture_2d},
    {GL_TEXTURE_2D_MULTISAMPLE,       GL_PROXY_TEXTURE_2D_MULTISAMPLE,       GL_TEXTURE_BINDING_2D_MULTISAMPLE,       es31 | desktop,              gpu::ImageType::flat,       TextureType::multisample_2d},
    {GL_TEXTURE_EXTERNAL_OES,         GL_NONE,                               GL_TEXTURE_BINDING_EXTERNAL_OES,         OES_EGL_image_external,      gpu::ImageType::flat,       TextureType::texture_2d},
    {GL_TEXTURE_1D,                   GL_PROXY_TEXTURE_1D,                   GL_TEXTURE_BINDING_1D,                   desktop,                     gpu::ImageType::line,       TextureType::texture_1d},
    {GL_TEXTURE_1D_ARRAY,             GL_PROXY_TEXTURE_1D_ARRAY,             GL_TEXTURE_BINDING_1D_ARRAY,             desktop,                     gpu::ImageType::line_array, TextureType::texture_1d},
    {GL_TEXTURE_RECTANGLE,            GL_PROXY_TEXTURE_RECTANGLE,            GL_TEXTURE_BINDING_RECTANGLE,            desktop,                     gpu::ImageType::flat,       TextureType::rectangle},
    {GL_TEXTURE_BUFFER,               GL_NONE,                               GL_TEXTURE_BINDING_BUFFER,               texture_buffers,             gpu::ImageType::line,       TextureType::buffer},
    {GL_TEXTURE_CUBE_MAP_ARRAY,       GL_PROXY_TEXTURE_CUBE_MAP_ARRAY,       GL_TEXTURE_BINDING_CUBE_MAP_ARRAY,       cube_map_arrays,             gpu::ImageType::cube_array, TextureType::texture_2d},
    {GL_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY, GL_TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY, multisample_arrays,          gpu::ImageType::array,      TextureType::multisample_2d},
};
// clang-format on

constexpr const TextureTypeInfo& info(TextureType type) {
  return kTextureTypes[static_cast<size_t>(type)];
}

using TextureTypes = Flags<TextureType>;
// The targets of the calls that end in 1D, in 2D and in 3D.
constexpr TextureTypes kLineTypes = TextureType::texture_1d;
constexpr TextureTypes kFlatTypes = {TextureType::texture_2d, TextureType::cube_map, TextureType::array_1d,
                                     TextureType::rectangle};
constexpr TextureTypes kDeepTypes = {TextureType::texture_3d, TextureType::array_2d,
                                     TextureType::cube_map_array};
constexpr TextureTypes kPixelTypes = kLineTypes | kFlatTypes | kDeepTypes;

constexpr TextureTypes kMultisampleTypes = {TextureType::multisample_2d, TextureType::multisample_2d_array};
constexpr TextureTypes kCubeTypes = {TextureType::cube_map, TextureType::cube_map_array};
constexpr TextureTypes kArrayTypes = {TextureType::array_1d, TextureType::array_2d,
                                      TextureType::cube_map_array, TextureType::multisample_2d_array};
constexpr TextureTypes kLayeredTypes =
    kArrayTypes | TextureTypes{TextureType::cube_map, TextureType::texture_3d};
constexpr TextureTypes kSingleLevelTypes =
    kMultisampleTypes | TextureTypes{TextureType::rectangle, TextureType::buffer, TextureType::external};

}  // namespace paneless::gl
