// ES 3.2 §20.3 and GL 4.6 §22.3
#include "gl/api/api_table.h"
#include "gl/texture/image_units.h"
#include "gl/texture/pixel_formats.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

// A texture or a renderbuffer that could exist.
struct Resource {
  bool is(TextureTypes types) const { return type && types.any(*type); }
  bool is_texture() const { return type.has_value(); }
  bool has_storage() const { return !is(TextureType::buffer); }
  bool is_filtered() const { return is(kPixelTypes); }
  bool is_renderable() const { return has_storage() && can_render_to(gl, format); }
  bool is_image() const { return is_texture() && is_image_format(gl, name); }
  bool has_mipmaps() const { return is_filtered() && !is(kSingleLevelTypes); }
  bool has_depth() const { return format.bits(kDepthComponent) != 0; }
  bool has_stencil() const { return format.bits(kStencilComponent) != 0; }
  bool is_gathered() const {
    return is_filtered() && !is({TextureType::texture_1d, TextureType::array_1d, TextureType::texture_3d});
  }
  GLenum type_of(size_t component) const {
    return format.bits(component) != 0 ? format.value_type() : GL_NONE;
  }
  GLenum pixel_format() const {
    return format.info().is_compressed() ? GL_RGBA : preferred_format(gl, format);
  }
  GLenum pixel_type() const {
    if (!format.info().is_compressed()) return format.types[0];
    return format.value_type() == GL_UNSIGNED_NORMALIZED ? GL_UNSIGNED_BYTE : GL_FLOAT;
  }
  Size largest() const {
    return type ? largest_size(gl.limits, *type)
                : Size{gl.limits.renderbuffer_size, gl.limits.renderbuffer_size};
  }
  std::vector<GLint> samples() const {
    return !type || is(kMultisampleTypes) ? sample_counts(gl, format) : std::vector<GLint>();
  }

  std::vector<GLint> tilings() const {
    std::vector<GLint> names;
    if (!type || !has_storage()) return names;
    const gpu::ImageDesc desc{format.layout,
                              {1, 1},
                              info(*type).image_type,
                              1,
                              is(kCubeTypes) ? 6U : 1U,
                              is(kMultisampleTypes) ? 4U : 1U};
    if (gpu::can_import_image(gl.device(), desc, gpu::Tiling::optimal))
      names.push_back(GL_OPTIMAL_TILING_EXT);
    if (gpu::can_import_image(gl.device(), desc, gpu::Tiling::linear)) names.push_back(GL_LINEAR_TILING_EXT);
    return names;
  }

  Context& gl;
  std::optional<TextureType> type;  // Nothing for a renderbuffer.
  GLenum name;
  const InternalFormat& format;
};

GLenum support(bool is_supported) {
  return is_supported ? GL_FULL_SUPPORT : GL_NONE;
}

// Sizes of 1 are those of dimensions that it lacks.
GLint dimension(GLint size) {
  return size > 1 ? size : 0;
}

GLint64 combined_dimensions(const Resource& it) {
  const Size size = it.largest();
  const GLint64 samples = it.is(kMultisampleTypes) ? it.samples()[0] : 1;
  return samples * size.width * size.height * size.depth * (it.is(kCubeTypes) ? 6 : 1);
}

GLenum image_class(const gpu::FormatInfo& layout) {
  if (layout.red_bits == 11) return GL_IMAGE_CLASS_11_11_10;
  if (layout.red_bits == 10) return GL_IMAGE_CLASS_10_10_10_2;
  const GLenum four_channels = layout.red_bits == 32   ? GL_IMAGE_CLASS_4_X_32
                               : layout.red_bits == 16 ? GL_IMAGE_CLASS_4_X_16
                                                       : GL_IMAGE_CLASS_4_X_8;
  return four_channels + (layout.alpha_bits != 0 ? 0 : layout.green_bits != 0 ? 1 : 2);
}

// Each is 0 for a resource that cannot exist.
struct Property {
  GLenum name;
  GLint64 (*get)(const Resource& it);
  Features needs = ARB_internalformat_query2;
};

#define PROPERTY(name, ...)                                                               \
  {                                                                                       \
    GL_##name, []([[maybe_unused]] const Resource& it) -> GLint64 { return __VA_ARGS__; } \
  }
#define COMPONENT(name, index)                                   \
  PROPERTY(INTERNALFORMAT_##name##_SIZE, it.format.bits(index)), \
      PROPERTY(INTERNALFORMAT_##name##_TYPE, it.type_of(index))

constexpr Property kProperties[] = {
    {GL_NUM_SAMPLE_COUNTS, [](const Resource& it) -> GLint64 { return std::ssize(it.samples()); }, es30},
    {GL_NUM_TILING_TYPES_EXT, [](const Resource& it) -> GLint64 { return std::ssize(it.tilings()); },
     EXT_memory_object},
    PROPERTY(INTERNALFORMAT_SUPPORTED, true),
    PROPERTY(INTERNALFORMAT_PREFERRED, it.name),
    COMPONENT(RED, 0),
    COMPONENT(GREEN, 1),
    COMPONENT(BLUE, 2),
    COMPONENT(ALPHA, 3),
    COMPONENT(DEPTH, kDepthComponent),
    PROPERTY(INTERNALFORMAT_STENCIL_SIZE, it.format.bits(kStencilComponent)),
    PROPERTY(INTERNALFORMAT_STENCIL_TYPE, it.has_stencil() ? GL_UNSIGNED_INT : GL_NONE),
    PROPERTY(INTERNALFORMAT_SHARED_SIZE, it.name == GL_RGB9_E5 ? 5 : 0),
    PROPERTY(MAX_WIDTH, it.largest().width),
    PROPERTY(MAX_HEIGHT, dimension(it.largest().height)),
    PROPERTY(MAX_DEPTH, dimension(it.largest().depth)),
    PROPERTY(MAX_LAYERS, it.is(kArrayTypes) ? it.gl.limits.array_texture_layers : 0),
    PROPERTY(MAX_COMBINED_DIMENSIONS, combined_dimensions(it)),
    PROPERTY(COLOR_COMPONENTS, it.format.info().is_color()),
    PROPERTY(DEPTH_COMPONENTS, it.has_depth()),
    PROPERTY(STENCIL_COMPONENTS, it.has_stencil()),
    PROPERTY(COLOR_RENDERABLE, it.is_renderable() && it.format.info().is_color()),
    PROPERTY(DEPTH_RENDERABLE, it.is_renderable() && it.has_depth()),
    PROPERTY(STENCIL_RENDERABLE, it.is_renderable() && it.has_stencil()),
    PROPERTY(FRAMEBUFFER_RENDERABLE, support(it.is_renderable())),
    PROPERTY(FRAMEBUFFER_RENDERABLE_LAYERED, support(it.is_renderable() && it.is(kLayeredTypes))),
    PROPERTY(FRAMEBUFFER_BLEND,
             support(it.is_renderable() && gpu::is_blendable(it.gl.device().adapter(), it.format.layout))),
    PROPERTY(READ_PIXELS, support(it.is_renderable())),
    PROPERTY(READ_PIXELS_FORMAT, it.is_renderable() ? it.pixel_format() : GL_NONE),
    PROPERTY(READ_PIXELS_TYPE, it.is_renderable() ? it.pixel_type() : GL_NONE),
    PROPERTY(TEXTURE_IMAGE_FORMAT, it.is_filtered() ? it.pixel_format() : GL_NONE),
    PROPERTY(TEXTURE_IMAGE_TYPE, it.is_filtered() ? it.pixel_type() : GL_NONE),
    PROPERTY(GET_TEXTURE_IMAGE_FORMAT, it.is_filtered() ? it.pixel_format() : GL_NONE),
    PROPERTY(GET_TEXTURE_IMAGE_TYPE, it.is_filtered() ? it.pixel_type() : GL_NONE),
    PROPERTY(MIPMAP, it.has_mipmaps()),
    PROPERTY(MANUAL_GENERATE_MIPMAP,
             support(it.has_mipmaps() && can_generate_mipmaps(it.gl, it.format, false))),
    PROPERTY(AUTO_GENERATE_MIPMAP,
             support(it.gl.has(compat) && it.has_mipmaps() && can_generate_mipmaps(it.gl, it.format, false))),
    PROPERTY(COLOR_ENCODING, !it.format.info().is_color() ? GL_NONE
                             : it.format.info().srgb      ? GL_SRGB
                                                          : GL_LINEAR),
    PROPERTY(SRGB_READ, support(it.format.info().srgb)),
    PROPERTY(SRGB_WRITE, support(it.format.info().srgb&& it.is_renderable())),
    PROPERTY(SRGB_DECODE_ARB, support(it.format.info().srgb&& it.is_texture())),
    PROPERTY(FILTER, support(it.is_filtered() && it.gl.has(it.format.filterable))),
    PROPERTY(VERTEX_TEXTURE, support(it.is_texture())),
    PROPERTY(TESS_CONTROL_TEXTURE, support(it.is_texture() && it.gl.has(tessellation_shaders))),
    PROPERTY(TESS_EVALUATION_TEXTURE, support(it.is_texture() && it.gl.has(tessellation_shaders))),
    PROPERTY(GEOMETRY_TEXTURE, support(it.is_texture())),
    PROPERTY(FRAGMENT_TEXTURE, support(it.is_texture())),
    PROPERTY(COMPUTE_TEXTURE, support(it.is_texture() && it.gl.has(ARB_compute_shader))),
    PROPERTY(TEXTURE_SHADOW, support(it.is_filtered() && it.has_depth())),
    PROPERTY(TEXTURE_GATHER, support(it.is_gathered())),
    PROPERTY(TEXTURE_GATHER_SHADOW, support(it.is_gathered() && it.has_depth())),
    PROPERTY(SHADER_IMAGE_LOAD, support(it.is_image())),
    PROPERTY(SHADER_IMAGE_STORE, support(it.is_image())),
    PROPERTY(SHADER_IMAGE_ATOMIC, support(it.is_image() && (it.name == GL_R32I || it.name == GL_R32UI))),
    PROPERTY(IMAGE_TEXEL_SIZE, it.is_image() ? it.format.info().bytes * 8 : 0),
    PROPERTY(IMAGE_COMPATIBILITY_CLASS, it.is_image() ? image_class(it.format.info()) : GL_NONE),
    PROPERTY(IMAGE_PIXEL_FORMAT, it.is_image() ? it.pixel_format() : GL_NONE),
    PROPERTY(IMAGE_PIXEL_TYPE, it.is_image() ? it.pixel_type() : GL_NONE),
    PROPERTY(IMAGE_FORMAT_COMPATIBILITY_TYPE,
             it.is_texture() && it.has_storage() ? GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE : GL_NONE),
    PROPERTY(SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST, support(it.is_texture() && it.has_depth())),
    PROPERTY(SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST, support(it.is_texture() && it.has_stencil())),
    PROPERTY(SIMULTANEOUS_TEXTURE_AND_DEPTH_WRITE, GL_NONE),
    PROPERTY(SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE, GL_NONE),
    PROPERTY(TEXTURE_COMPRESSED, it.format.info().is_compressed()),
    PROPERTY(TEXTURE_COMPRESSED_BLOCK_WIDTH, dimension(it.format.info().block_width)),
    PROPERTY(TEXTURE_COMPRESSED_BLOCK_HEIGHT, dimension(it.format.info().block_height)),
    PROPERTY(TEXTURE_COMPRESSED_BLOCK_SIZE, it.format.info().is_compressed() ? it.format.info().bytes : 0),
    PROPERTY(CLEAR_BUFFER, support(it.is(TextureType::buffer))),
    PROPERTY(CLEAR_TEXTURE,
             support(it.is_texture() && it.has_storage() && !it.format.info().is_compressed())),
    PROPERTY(TEXTURE_VIEW, support(it.is_texture() && it.has_storage())),
    PROPERTY(VIEW_COMPATIBILITY_CLASS, it.is_texture() && it.has_storage() && it.name == it.format.name
                                           ? it.format.view_class()
                                           : GL_NONE),
};

#undef COMPONENT
#undef PROPERTY

// Null if there is no such resource.
const InternalFormat* format_of(Context& gl, std::optional<TextureType> type, GLenum name) {
  if (gl.has(es) && (name == GL_RGB || name == GL_RGBA)) return unsized_format(gl, name, GL_UNSIGNED_BYTE);
  if (type == TextureType::buffer) return buffer_texture_format(gl, name);
  if (type && kPixelTypes.any(*type)) {
    const InternalFormat* format = texture_format(gl, name);
    return format && suits(gl, *type, *format) ? format : nullptr;
  }
  const InternalFormat* format = renderable_format(gl, name);
  return format && type && gl.has(desktop) && sample_counts(gl, *format).empty() ? nullptr : format;
}

template <class Number>
void GetInternalformat(Context& gl, GLenum target, GLenum internal_format, GLenum name, GLsizei capacity,
                       Number* out) {
  std::optional<TextureType> type;
  if (target != GL_RENDERBUFFER) {
    const bool is_of_tiling = name == GL_NUM_TILING_TYPES_EXT || name == GL_TILING_TYPES_EXT;
    const auto found =
        texture_target(gl, target, gl.has(es) && !is_of_tiling ? kMultisampleTypes : TextureTypes::all());
    if (!found) return;
    type = found->type;
  }
  const InternalFormat* format = format_of(gl, type, internal_format);
  if (!format && gl.has(es))
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a renderable format", internal_format);
  const bool is_list = name == GL_SAMPLES || (name == GL_TILING_TYPES_EXT && gl.has(EXT_memory_object));
  const Property* property = is_list ? nullptr : gl.look_up(kProperties, name, "property of a format");
  if (!property && !is_list) return;
  if (capacity < 0) return gl.error(GL_INVALID_VALUE, "the buffer size is negative");
  if (!out || capacity == 0) return;

  if (property)
    return StateValue(format ? property->get({gl, type, internal_format, *format}) : 0).write_to(out);
  if (!format) return;
  const Resource resource{gl, type, internal_format, *format};
  const std::vector<GLint> list = name == GL_SAMPLES ? resource.samples() : resource.tilings();
  std::copy_n(list.begin(), std::min<size_t>(capacity, list.size()), out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY_AS(GetInternalformativ, GetInternalformat<GLint>, es30),
    GL_ENTRY_AS(GetInternalformati64v, GetInternalformat<GLint64>, ARB_internalformat_query2),
};

}  // namespace

constinit const ApiTable kFormatQueryApi{kEntryPoints};

}  // namespace paneless::gl
