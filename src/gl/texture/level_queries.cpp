// GL 4.6 §8.11.3
#include "gl/api/api_table.h"
#include "gl/texture/border.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

constexpr EnumRow<size_t> kSizes[] = {
    {GL_TEXTURE_RED_SIZE, 0},
    {GL_TEXTURE_GREEN_SIZE, 1},
    {GL_TEXTURE_BLUE_SIZE, 2},
    {GL_TEXTURE_ALPHA_SIZE, 3},
    {GL_TEXTURE_DEPTH_SIZE, kDepthComponent},
    {GL_TEXTURE_STENCIL_SIZE, kStencilComponent},
    {GL_TEXTURE_LUMINANCE_SIZE, kLuminanceComponent, compat},
    {GL_TEXTURE_INTENSITY_SIZE, kIntensityComponent, compat},
};
constexpr EnumRow<size_t> kTypes[] = {
    {GL_TEXTURE_RED_TYPE, 0},
    {GL_TEXTURE_GREEN_TYPE, 1},
    {GL_TEXTURE_BLUE_TYPE, 2},
    {GL_TEXTURE_ALPHA_TYPE, 3},
    {GL_TEXTURE_DEPTH_TYPE, kDepthComponent},
    {GL_TEXTURE_LUMINANCE_TYPE, kLuminanceComponent, compat},
    {GL_TEXTURE_INTENSITY_TYPE, kIntensityComponent, compat},
};

// What a buffer texture reports as its one image.
StoredImage image_of_buffer(const Context& gl, const TexelBuffer& texels) {
  const GLenum name = texels.format_name(gl);
  if (!texels.binding.buffer) return {.requested = name};
  return {texels.format, name, {static_cast<uint32_t>(texels.texels(gl.limits)), 1}};
}

std::optional<StateValue> buffer_parameter(const IndexedBinding& binding, GLenum name) {
  switch (name) {
    case GL_TEXTURE_BUFFER_DATA_STORE_BINDING: return name_of(binding.buffer);
    case GL_TEXTURE_BUFFER_OFFSET: return binding.offset;
    case GL_TEXTURE_BUFFER_SIZE:
      return binding.size == 0 && binding.buffer ? binding.buffer->size() : binding.size;
    default: return {};
  }
}

std::optional<StateValue> level_parameter(const Context& gl, const Texture& texture, const StoredImage& image,
                                          GLenum name) {
  for (const auto& row : kSizes) {
    if (row.name == name && gl.has(row.needs)) return image.bits(row.value);
  }
  for (const auto& row : kTypes) {
    if (row.name == name && gl.has(row.needs))
      return image.bits(row.value) != 0 ? image.format->value_type() : GL_NONE;
  }
  if (name == GL_TEXTURE_BORDER && gl.has(compat)) return image.border;
  const gpu::Extent extent = with_border(texture.type, image).extent;
  const bool layers_are_rows = texture.type == TextureType::array_1d;
  switch (name) {
    case GL_TEXTURE_WIDTH: return extent.width;
    case GL_TEXTURE_HEIGHT: return layers_are_rows ? extent.depth : extent.height;
    case GL_TEXTURE_DEPTH: return layers_are_rows ? extent.height : extent.depth;
    case GL_TEXTURE_SAMPLES: return image.samples;
    case GL_TEXTURE_FIXED_SAMPLE_LOCATIONS: return image.fixed_sample_locations;
    case GL_TEXTURE_INTERNAL_FORMAT: return image.requested != GL_NONE ? image.requested : GL_RGBA;
    case GL_TEXTURE_SHARED_SIZE: return image.requested == GL_RGB9_E5 ? 5 : 0;
    case GL_TEXTURE_COMPRESSED: return image.format && image.format->info().is_compressed();
    default: return gl.has(texture_buffers) ? buffer_parameter(texture.buffer.binding, name) : std::nullopt;
  }
}

std::optional<StateValue> compressed_size(Context& gl, const TextureImage& image) {
  const StoredImage& stored = image.stored();
  if (image.texture->is_proxy || !stored.format || !stored.format->info().is_compressed())
    return gl.fail(GL_INVALID_OPERATION, "the image is a proxy, or is not compressed");
  return gpu::PixelLayout::tight(stored.format->layout, stored.extent).layer_pitch * stored.extent.depth;
}

std::optional<StateValue> get_level_parameter(Context& gl, Naming naming, GLint level, GLenum name) {
  const auto image = find_image_or_proxy(gl, naming, level, ~TextureTypes(TextureType::external));
  if (!image) return {};
  if (name == GL_TEXTURE_COMPRESSED_IMAGE_SIZE && gl.has(desktop)) return compressed_size(gl, *image);
  const Texture& texture = *image->texture;
  auto value = level_parameter(
      gl, texture,
      texture.type == TextureType::buffer ? image_of_buffer(gl, texture.buffer) : image->stored(), name);
  if (!value) gl.error(GL_INVALID_ENUM, "0x%04X is not a parameter of a level", name);
  return value;
}

template <By by, class Number>
void GetLevelParameter(Context& gl, GLuint id, GLint level, GLenum name, Number* out) {
  if (const auto value = get_level_parameter(gl, {by, id}, level, name)) value->write_to(out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY_AS(GetTexLevelParameteriv, GetLevelParameter<By::target>, es31 | desktop),
    GL_ENTRY_AS(GetTexLevelParameterfv, GetLevelParameter<By::target>, es31 | desktop),
    GL_ENTRY_AS(GetTextureLevelParameteriv, GetLevelParameter<By::name>, ARB_direct_state_access),
    GL_ENTRY_AS(GetTextureLevelParameterfv, GetLevelParameter<By::name>, ARB_direct_state_access),
};

}  // namespace

constinit const ApiTable kTextureLevelApi{kEntryPoints};

}  // namespace paneless::gl
