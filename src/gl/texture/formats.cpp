#include "gl/texture/formats.h"

#include "gl/api/api_table.h"
#include "gl/texture/paletted.h"
#include "gl/texture/pixel_formats.h"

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

const FormatChoice* find_choice(GLenum name) {
  for (const FormatChoice& choice : format_choices()) {
    if (choice.name == name) return &choice;
  }
  return nullptr;
}

// The name of the row that serves this one, if it is of this kind or an earlier one.
GLenum chosen_name(const Context& gl, GLenum name, FormatChoice::Kind most) {
  const FormatChoice* choice = gl.has(desktop) ? find_choice(name) : nullptr;
  return choice && gl.has(choice->needs) && choice->kind <= most ? choice->chosen : name;
}

std::vector<Symbol> compressed_formats(const Context& gl) {
  // Desktop GL lists only those that are fit for any picture.
  const auto is_listed = [&](const gpu::FormatInfo& layout) {
    if (layout.compression == gpu::Compression::astc) return gl.has(es);
    return gl.has(es) || layout.compression != gpu::Compression::bc ||
           layout.format == gpu::Format::bc1_rgb || layout.format == gpu::Format::bc2 ||
           layout.format == gpu::Format::bc3;
  };
  std::vector<Symbol> names = paletted_formats(gl);
  for (const InternalFormat& row : internal_formats()) {
    if (row.info().is_compressed() && gl.has(row.sized) && is_listed(row.info())) names.push_back({row.name});
  }
  return names;
}

GLenum compressed_class(const gpu::FormatInfo& layout) {
  using enum gpu::Format;
  constexpr std::pair<gpu::Format, GLenum> kClasses[] = {
      {bc1_rgb, GL_VIEW_CLASS_S3TC_DXT1_RGB}, {bc1_rgba, GL_VIEW_CLASS_S3TC_DXT1_RGBA},
      {bc2, GL_VIEW_CLASS_S3TC_DXT3_RGBA},    {bc3, GL_VIEW_CLASS_S3TC_DXT5_RGBA},
      {bc4, GL_VIEW_CLASS_RGTC1_RED},         {bc4_snorm, GL_VIEW_CLASS_RGTC1_RED},
      {bc5, GL_VIEW_CLASS_RGTC2_RG},          {bc5_snorm, GL_VIEW_CLASS_RGTC2_RG},
      {bc6h, GL_VIEW_CLASS_BPTC_FLOAT},       {bc6h_signed, GL_VIEW_CLASS_BPTC_FLOAT},
      {bc7, GL_VIEW_CLASS_BPTC_UNORM}};
  for (const auto& [format, view_class] : kClasses) {
    if (format == layout.linear) return view_class;
  }
  return GL_NONE;
}

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_COMPRESSED_TEXTURE_FORMATS, any_api, compressed_formats(gl)),
    GL_STATE(GL_NUM_COMPRESSED_TEXTURE_FORMATS, any_api, compressed_formats(gl).size()),
};

}  // namespace

constinit const ApiTable kFormatApi{{}, kQueries};

GLint InternalFormat::bits(size_t component) const {
  if (is_luminance_or_alpha() && component < 3) return 0;
  const gpu::FormatInfo& row = info();
  if (component == kLuminanceComponent)
    return format == GL_LUMINANCE || format == GL_LUMINANCE_ALPHA ? row.red_bits : 0;
  if (component == kIntensityComponent) return format == GL_INTENSITY ? row.red_bits : 0;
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

GLenum InternalFormat::view_class() const {
  const gpu::FormatInfo& row = info();
  if (row.is_compressed()) return compressed_class(row);
  const bool is_packed_short = row.bytes == 2 && row.blue_bits != 0;
  if (!row.is_color() || is_packed_short || is_luminance_or_alpha() || name == GL_RGB10) return GL_NONE;
  // The names of the classes are in this order.
  constexpr uint8_t kBytes[] = {16, 12, 8, 6, 4, 3, 2, 1};
  return GL_VIEW_CLASS_128_BITS + (std::find(std::begin(kBytes), std::end(kBytes), row.bytes) - kBytes);
}

const InternalFormat* sized_format(const Context& gl, GLenum name) {
  name = chosen_name(gl, name, FormatChoice::Kind::sized);
  return find_format([&](const InternalFormat& row) { return row.name == name && gl.has(row.sized); });
}

const InternalFormat* texture_format(const Context& gl, GLenum name) {
  return sized_format(gl, chosen_name(gl, name, FormatChoice::Kind::generic_compressed));
}

const InternalFormat* unsized_format(const Context& gl, GLenum format, GLenum type) {
  return find_format([&](const InternalFormat& row) {
    return row.format == format && row.types[0] == core_type(type) && gl.has(row.unsized);
  });
}

const InternalFormat* renderable_format(const Context& gl, GLenum name) {
  name = chosen_name(gl, name, FormatChoice::Kind::unsized);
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

const InternalFormat* combined_format(const Context& gl, GLenum internal_format, GLenum format, GLenum type) {
  if (gl.has(desktop)) {
    const auto family = [](PixelKind kind) {
      return kind == PixelKind::depth_stencil ? PixelKind::depth : kind;
    };
    const InternalFormat* row = texture_format(gl, internal_format);
    return row && family(kind_of(row->info())) == family(kind_of(client_layout(format, type))) ? row
                                                                                               : nullptr;
  }
  // Unsized formats come from OES_texture_half_float, which has a type of its own.
  if (internal_format == format) return type == GL_HALF_FLOAT ? nullptr : unsized_format(gl, format, type);
  const InternalFormat* row = sized_format(gl, internal_format);
  if (row && row->info().is_compressed()) {
    const bool is_color = is_color_pair(gl, format, type) && !client_layout(format, type).is_integer();
    return is_color && row->takes_pixels() && gl.has(es20) ? row : nullptr;
  }
  return row && row->format == format && takes_type(*row, type) ? row : nullptr;
}

GLenum reported_name(GLenum name) {
  // Those are never compressed, so they turn into their base formats (GL 4.6 §8.5).
  const FormatChoice* choice = find_choice(name);
  if (!choice || choice->kind != FormatChoice::Kind::generic_compressed) return name;
  return find_format([&](const InternalFormat& row) { return row.name == choice->chosen; })->format;
}

GLenum preferred_format(const Context& gl, const InternalFormat& format) {
  if (gl.has(desktop) && format.is_luminance_or_alpha()) {
    if (format.bits(3) == 0) return format.info().is_integer() ? GL_RED_INTEGER : GL_RED;
    return format.info().is_integer() ? GL_RGBA_INTEGER : GL_RGBA;
  }
  if (format.info().srgb) return format.bits(3) != 0 ? GL_RGBA : GL_RGB;
  return gl.has(desktop) && format.layout == gpu::Format::rgb10_x2 ? GL_RGBA : format.format;
}

bool can_render_to(const Context& gl, const InternalFormat& format) {
  // Blending would need intensity as both colour and alpha, and hardly any device renders to a shared
  // exponent.
  if (format.format == GL_INTENSITY || format.name == GL_RGB9_E5) return false;
  // Only signed normalized formats have no stand-in that every device renders to.
  return gl.has(format.renderable) && (format.info().encoding() != gpu::Encoding::snorm ||
                                       gpu::is_renderable(gl.device().adapter(), format.layout));
}

bool can_generate_mipmaps(const Context& gl, const InternalFormat& format, bool is_unsized) {
  const PixelKind kind = kind_of(format.info());
  if (gl.has(desktop)) return (kind == PixelKind::color || kind == PixelKind::depth) && format.takes_pixels();
  if (format.format == GL_SRGB) return false;
  return kind == PixelKind::color && (is_unsized || (gl.has(format.renderable) && gl.has(format.filterable)));
}

std::vector<GLint> sample_counts(Context& gl, const InternalFormat& format) {
  std::vector<GLint> counts;
  if (format.info().is_integer() && !gl.has(es31 | desktop)) return counts;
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
