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
constexpr GLenum kWideVectors[3][4] = {
    {GL_DOUBLE, GL_DOUBLE_VEC2, GL_DOUBLE_VEC3, GL_DOUBLE_VEC4},
    {GL_INT64_ARB, GL_INT64_VEC2_ARB, GL_INT64_VEC3_ARB, GL_INT64_VEC4_ARB},
    {GL_UNSIGNED_INT64_ARB, GL_UNSIGNED_INT64_VEC2_ARB, GL_UNSIGNED_INT64_VEC3_ARB,
     GL_UNSIGNED_INT64_VEC4_ARB},
};
constexpr GLenum kBooleans[4] = {GL_BOOL, GL_BOOL_VEC2, GL_BOOL_VEC3, GL_BOOL_VEC4};
// By columns, then by rows.
constexpr GLenum kMatrices[3][3] = {
    {GL_FLOAT_MAT2, GL_FLOAT_MAT2x3, GL_FLOAT_MAT2x4},
    {GL_FLOAT_MAT3x2, GL_FLOAT_MAT3, GL_FLOAT_MAT3x4},
    {GL_FLOAT_MAT4x2, GL_FLOAT_MAT4x3, GL_FLOAT_MAT4},
};
constexpr GLenum kDoubleMatrices[3][3] = {
    {GL_DOUBLE_MAT2, GL_DOUBLE_MAT2x3, GL_DOUBLE_MAT2x4},
    {GL_DOUBLE_MAT3x2, GL_DOUBLE_MAT3, GL_DOUBLE_MAT3x4},
    {GL_DOUBLE_MAT4x2, GL_DOUBLE_MAT4x3, GL_DOUBLE_MAT4},
};

struct Shape {
  TextureType texture;
  GLenum samplers[3];  // By NumericType.
  GLenum images[3];
  GLenum shadow_sampler;
};

#define BY_NUMERIC_TYPE(name) \
  { GL_##name, GL_INT_##name, GL_UNSIGNED_INT_##name }
#define SHAPE(texture, name, shadow) \
  { TextureType::texture, BY_NUMERIC_TYPE(SAMPLER_##name), BY_NUMERIC_TYPE(IMAGE_##name), shadow }

// In the order of shader::TextureShape.
constexpr Shape kShapes[] = {
    SHAPE(texture_2d, 2D, GL_SAMPLER_2D_SHADOW),
    SHAPE(texture_3d, 3D, GL_NONE),
    SHAPE(cube_map, CUBE, GL_SAMPLER_CUBE_SHADOW),
    SHAPE(array_2d, 2D_ARRAY, GL_SAMPLER_2D_ARRAY_SHADOW),
    SHAPE(multisample_2d, 2D_MULTISAMPLE, GL_NONE),
    {TextureType::external, {GL_SAMPLER_EXTERNAL_OES}},
    SHAPE(texture_1d, 1D, GL_SAMPLER_1D_SHADOW),
    SHAPE(array_1d, 1D_ARRAY, GL_SAMPLER_1D_ARRAY_SHADOW),
    SHAPE(rectangle, 2D_RECT, GL_SAMPLER_2D_RECT_SHADOW),
    SHAPE(buffer, BUFFER, GL_NONE),
    SHAPE(cube_map_array, CUBE_MAP_ARRAY, GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW),
    SHAPE(multisample_2d_array, 2D_MULTISAMPLE_ARRAY, GL_NONE),
};

// In the order of shader::ImageFormat.
constexpr GLenum kImageFormats[] = {GL_NONE,           GL_RGBA32F,     GL_RGBA16F,    GL_R32F,
                                    GL_RGBA8,          GL_RGBA8_SNORM, GL_RGBA32I,    GL_RGBA16I,
                                    GL_RGBA8I,         GL_R32I,        GL_RGBA32UI,   GL_RGBA16UI,
                                    GL_RGBA8UI,        GL_R32UI,       GL_RG32F,      GL_RG16F,
                                    GL_R11F_G11F_B10F, GL_R16F,        GL_RGBA16,     GL_RGB10_A2,
                                    GL_RG16,           GL_RG8,         GL_R16,        GL_R8,
                                    GL_RGBA16_SNORM,   GL_RG16_SNORM,  GL_RG8_SNORM,  GL_R16_SNORM,
                                    GL_R8_SNORM,       GL_RG32I,       GL_RG16I,      GL_RG8I,
                                    GL_R16I,           GL_R8I,         GL_RGB10_A2UI, GL_RG32UI,
                                    GL_RG16UI,         GL_RG8UI,       GL_R16UI,      GL_R8UI};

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
    case TypeClass::none: return GL_NONE;
    default:
      if (type.columns > 1)
        return (type.is_wide ? kDoubleMatrices : kMatrices)[type.columns - 2][type.rows - 2];
      return (type.is_wide ? kWideVectors : kVectors)[numeric][type.rows - 1];
  }
}

GLenum gl_format_of(shader::ImageFormat format) {
  return kImageFormats[static_cast<size_t>(format)];
}

SamplerType sampler_type_of(const shader::BasicType& type) {
  return {shape_of(type).texture, type.numeric, type.shadow};
}

}  // namespace paneless::gl
