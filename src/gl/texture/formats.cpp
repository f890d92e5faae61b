#include "gl/texture/formats.h"

#include "gl/chapter.h"
#include "gl/texture/paletted.h"

namespace paneless::gl {
namespace {

template <class Predicate>
const InternalFormat* find_format(Predicate matches) {
  for (const InternalFormat& row : internal_formats()) {
    if (matches(row)) return &row;
  }
  return nullptr;
}

bool takes_type(const InternalFormat& row, GLenum type) {
  return type != GL_NONE && std::find(row.types.begin(), row.types.end(), core_type(type)) != row.types.end();
}

std::vector<Symbol> compressed_formats(const Context& gl) {
  std::vector<Symbol> names = paletted_formats(gl);
  for (const InternalFormat& row : internal_formats()) {
    if (row.info().is_compressed() && gl.has(row.sized)) names.push_back({row.name});
  }
  return names;
}

// ES 3.1 §19.3
void GetInternalformativ(Context& gl, GLenum target, GLenum internal_format, GLenum name, GLsizei capacity,
                         GLint* out) {
  if (target != GL_RENDERBUFFER && !(target == GL_TEXTURE_2D_MULTISAMPLE && gl.has(es31))) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a target with samples", target);
  }
  const InternalFormat* format = renderable_format(gl, internal_format);
  if (internal_format == GL_RGB || internal_format == GL_RGBA) {
    format = unsized_format(gl, internal_format, GL_UNSIGNED_BYTE);
  }
  if (!format) return gl.error(GL_INVALID_ENUM, "0x%04X is not a renderable format", internal_format);
  if (name != GL_SAMPLES && name != GL_NUM_SAMPLE_COUNTS) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a property of a format", name);
  }
  if (capacity < 0) return gl.error(GL_INVALID_VALUE, "the buffer size is negative");

  std::vector<GLint> answer = sample_counts(gl, *format);
  if (name == GL_NUM_SAMPLE_COUNTS) answer.assign(1, static_cast<GLint>(answer.size()));
  if (out) std::copy_n(answer.begin(), std::min<size_t>(capacity, answer.size()), out);
}

constexpr EntryPoint kEntryPoints[] = {GL_ENTRY(GetInternalformativ, es30)};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_COMPRESSED_TEXTURE_FORMATS, any_api, compressed_formats(gl)),
    GL_STATE(GL_NUM_COMPRESSED_TEXTURE_FORMATS, any_api, compressed_formats(gl).size()),
};

}  // namespace

constinit const Chapter kFormatChapter{kEntryPoints, kQueries};

GLint InternalFormat::bits(size_t component) const {
  if (is_luminance_or_alpha() && component < 3) return 0;
  const gpu::FormatInfo& row = info();
  return std::array{row.red_bits,   row.green_bits, row.blue_bits,
                    row.alpha_bits, row.depth_bits, row.stencil_bits}[component];
}

GLenum InternalFormat::value_type() const {
  switch (info().encoding()) {
    case gpu::Encoding::unorm: return GL_UNSIGNED_NORMALIZED;
    case gpu::Encoding::snorm: return GL_SIGNED_NORMALIZED;
    case gpu::Encoding::uint: return GL_UNSIGNED_INT;
    case gpu::Encoding::sint: return GL_INT;
    default: return GL_FLOAT;
  }
}

const InternalFormat* sized_format(const Context& gl, GLenum name) {
  return find_format([&](const InternalFormat& row) { return row.name == name && gl.has(row.sized); });
}

const InternalFormat* unsized_format(const Context& gl, GLenum format, GLenum type) {
  return find_format([&](const InternalFormat& row) {
    return row.format == format && row.types[0] == core_type(type) && gl.has(row.unsized);
  });
}

const InternalFormat* renderable_format(const Context& gl, GLenum name) {
  return find_format([&](const InternalFormat& row) { return row.name == name && gl.has(row.renderable); });
}

const InternalFormat* format_with_layout(gpu::Format layout) {
  // GL has no names for these orders of channels.
  using enum gpu::Format;
  constexpr std::pair<gpu::Format, gpu::Format> kNamedAs[] = {{sbgra8, srgba8}, {bgr10_a2, rgb10_a2},
                                                              {rgbx8, rgb8},    {bgrx8, rgb8},
                                                              {sbgrx8, srgb8},  {bgr10_x2, rgb10_x2}};
  for (const auto& [order, named] : kNamedAs) {
    if (layout == order) layout = named;
  }
  return find_format([&](const InternalFormat& row) { return row.layout == layout; });
}

bool is_unsized_name(const Context& gl, GLenum name) {
  return find_format([&](const InternalFormat& row) { return row.format == name && gl.has(row.unsized); });
}

bool check_pixel_enums(Context& gl, GLenum format, GLenum type) {
  const auto has_format = [&](const InternalFormat& row) {
    return format != GL_NONE && row.format == format && (gl.has(row.sized) || gl.has(row.unsized));
  };
  const auto has_type = [&](const InternalFormat& row) {
    return takes_type(row, type) &&
           (gl.has(row.sized) || (gl.has(row.unsized) && row.types[0] == core_type(type)));
  };
  if (!find_format(has_format)) return gl.fail(GL_INVALID_ENUM, "0x%04X is not a pixel format", format);
  if (!find_format(has_type)) return gl.fail(GL_INVALID_ENUM, "0x%04X is not a pixel type", type);
  return true;
}

const InternalFormat* combined_format(const Context& gl, GLenum internal_format, GLenum format, GLenum type) {
  // Unsized formats come from OES_texture_half_float, which has a type of its own.
  if (internal_format == format) return type == GL_HALF_FLOAT ? nullptr : unsized_format(gl, format, type);
  const InternalFormat* row = sized_format(gl, internal_format);
  return row && row->format == format && takes_type(*row, type) ? row : nullptr;
}

gpu::Format client_layout(GLenum format, GLenum type) {
  if (format == GL_DEPTH_COMPONENT && type == GL_UNSIGNED_INT) return gpu::Format::d32;
  const InternalFormat* found = find_format(
      [&](const InternalFormat& row) { return row.format == format && row.types[0] == core_type(type); });
  return found ? found->layout : gpu::Format::none;
}

GLenum core_type(GLenum type) {
  return type == GL_HALF_FLOAT_OES ? GL_HALF_FLOAT : type;
}

uint32_t type_size(GLenum type) {
  switch (core_type(type)) {
    case GL_BYTE:
    case GL_UNSIGNED_BYTE: return 1;
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
    case GL_HALF_FLOAT:
    case GL_UNSIGNED_SHORT_5_6_5:
    case GL_UNSIGNED_SHORT_4_4_4_4:
    case GL_UNSIGNED_SHORT_5_5_5_1: return 2;
    default: return 4;
  }
}

std::vector<GLint> sample_counts(Context& gl, const InternalFormat& format) {
  std::vector<GLint> counts;
  if (format.info().is_integer() && !gl.has(es31)) return counts;
  for (GLint count = gl.limits.samples; count > 1; count /= 2) {
    if (gpu::is_renderable(gl.device().adapter(), format.layout, count)) counts.push_back(count);
  }
  return counts;
}

uint32_t choose_samples(Context& gl, const InternalFormat& format, GLsizei wanted) {
  GLint chosen = 0;
  for (const GLint count : sample_counts(gl, format)) {
    if (count >= wanted) chosen = count;
  }
  if (chosen == 0)
    gl.error(GL_INVALID_OPERATION, "format 0x%04X cannot have %d samples", format.name, wanted);
  return chosen;
}

}  // namespace paneless::gl
