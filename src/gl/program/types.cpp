#include "gl/program/types.h"

namespace paneless::gl {
namespace {

using shader::TypeClass;

// By NumericType, then by rows.
constexpr GLenum kVectors[3][4] = {
    {GL_FLOAT, GL_FLOAT_VEC2, GL_FLOAT_VEC3, GL_FLOAT_VEC4},
    {GL_INT, GL_INT_VEC2, GL_INT_VEC3, GL_INT_VEC4},
    {GL_UNSIGNED_INT, GL_UNSIGNED_INT_VEC2, GL_UNSIGNED_INT_VEC3, GL_UNSIGNED_INT_VEC4},
};
constexpr GLenum kBooleans[4] = {GL_BOOL, GL_BOOL_VEC2, GL_BOOL_VEC3, GL_BOOL_VEC4};
// By columns, then by rows.
constexpr GLenum kMatrices[3][3] = {
    {GL_FLOAT_MAT2, GL_FLOAT_MAT2x3, GL_FLOAT_MAT2x4},
    {GL_FLOAT_MAT3x2, GL_FLOAT_MAT3, GL_FLOAT_MAT3x4},
    {GL_FLOAT_MAT4x2, GL_FLOAT_MAT4x3, GL_FLOAT_MAT4},
};

struct Shape {
  TextureType texture;
  GLenum samplers[3];  // By NumericType.
  GLenum images[3];
  GLenum shadow_sampler;
};

// In the order of shader::TextureShape.
constexpr Shape kShapes[] = {
    {TextureType::texture_2d,
     {GL_SAMPLER_2D, GL_INT_SAMPLER_2D, GL_UNSIGNED_INT_SAMPLER_2D},
     {GL_IMAGE_2D, GL_INT_IMAGE_2D, GL_UNSIGNED_INT_IMAGE_2D},
     GL_SAMPLER_2D_SHADOW},
    {TextureType::texture_3d,
     {GL_SAMPLER_3D, GL_INT_SAMPLER_3D, GL_UNSIGNED_INT_SAMPLER_3D},
     {GL_IMAGE_3D, GL_INT_IMAGE_3D, GL_UNSIGNED_INT_IMAGE_3D}},
    {TextureType::cube_map,
     {GL_SAMPLER_CUBE, GL_INT_SAMPLER_CUBE, GL_UNSIGNED_INT_SAMPLER_CUBE},
     {GL_IMAGE_CUBE, GL_INT_IMAGE_CUBE, GL_UNSIGNED_INT_IMAGE_CUBE},
     GL_SAMPLER_CUBE_SHADOW},
    {TextureType::array_2d,
     {GL_SAMPLER_2D_ARRAY, GL_INT_SAMPLER_2D_ARRAY, GL_UNSIGNED_INT_SAMPLER_2D_ARRAY},
     {GL_IMAGE_2D_ARRAY, GL_INT_IMAGE_2D_ARRAY, GL_UNSIGNED_INT_IMAGE_2D_ARRAY},
     GL_SAMPLER_2D_ARRAY_SHADOW},
    {TextureType::multisample_2d,
     {GL_SAMPLER_2D_MULTISAMPLE, GL_INT_SAMPLER_2D_MULTISAMPLE, GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE}},
    {TextureType::external, {GL_SAMPLER_EXTERNAL_OES}},
};

// In the order of shader::ImageFormat.
constexpr GLenum kImageFormats[] = {GL_NONE,        GL_RGBA32F,  GL_RGBA16F, GL_R32F,   GL_RGBA8,
                                    GL_RGBA8_SNORM, GL_RGBA32I,  GL_RGBA16I, GL_RGBA8I, GL_R32I,
                                    GL_RGBA32UI,    GL_RGBA16UI, GL_RGBA8UI, GL_R32UI};

const Shape& shape_of(const shader::BasicType& type) {
  return kShapes[static_cast<size_t>(type.shape)];
}

}  // namespace

GLenum gl_type_of(const shader::BasicType& type) {
  const auto numeric = static_cast<size_t>(type.numeric);
  switch (type.kind) {
    case TypeClass::boolean: return kBooleans[type.rows - 1];
    case TypeClass::sampler:
      return type.shadow ? shape_of(type).shadow_sampler : shape_of(type).samplers[numeric];
    case TypeClass::image: return shape_of(type).images[numeric];
    case TypeClass::atomic_counter: return GL_UNSIGNED_INT_ATOMIC_COUNTER;
    default:
      return type.columns > 1 ? kMatrices[type.columns - 2][type.rows - 2] : kVectors[numeric][type.rows - 1];
  }
}

GLenum gl_format_of(shader::ImageFormat format) {
  return kImageFormats[static_cast<size_t>(format)];
}

SamplerType sampler_type_of(const shader::BasicType& type) {
  return {shape_of(type).texture, type.numeric, type.shadow};
}

}  // namespace paneless::gl
