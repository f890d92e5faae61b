// The internal formats, and the versions and extensions that bring each of their uses.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "gl/context/features.h"
#include "gl/gl.h"
#include "gpu/pixels/format.h"

namespace paneless::gl {

class Context;

// A row of the tables of ES 3.2 §8.4.2, §8.5.2 and §8.7, or of GL 4.6 §8.5.2.
struct InternalFormat {
  GLenum name;
  gpu::Format layout;
  GLenum format;                // Of a program's pixels. GL_NONE if it is compressed.
  std::array<GLenum, 3> types;  // Those that OpenGL ES takes. The first needs no conversion.
  Features sized;               // A texture can ask for it by name.
  Features unsized;             // In OpenGL ES, also with `format` and the first type.
  Features renderable;
  Features filterable;

  const gpu::FormatInfo& info() const { return gpu::info(layout); }
  bool is_luminance_or_alpha() const {
    return format == GL_LUMINANCE || format == GL_ALPHA || format == GL_LUMINANCE_ALPHA ||
           format == GL_INTENSITY;
  }
  // The size of red, green, blue, alpha, depth, stencil, luminance or intensity, counted from 0, as GL
  // reports it.
  GLint bits(size_t component) const;
  // GL_UNSIGNED_NORMALIZED, GL_FLOAT and so on. Depth counts before stencil.
  GLenum value_type() const;
  // Formats of one class can be copied to each other, and viewed as each other (GL 4.6 table 8.22). May be
  // none.
  GLenum view_class() const;
  // Whether uncompressed pixels can be stored in it.
  bool takes_pixels() const { return !info().is_compressed() || info().compression == gpu::Compression::bc; }
};

// A name for which desktop GL lets the implementation choose a format.
struct FormatChoice {
  enum class Kind : uint8_t { sized, unsized, component_count, generic_compressed };

  GLenum name;
  GLenum chosen;
  Kind kind;
  Features needs = desktop;
};

constexpr size_t kDepthComponent = 4;
constexpr size_t kStencilComponent = 5;
constexpr size_t kLuminanceComponent = 6;
constexpr size_t kIntensityComponent = 7;

std::span<const InternalFormat> internal_formats();
std::span<const FormatChoice> format_choices();

// These return null, and record no error, if there is no such format in the context.
const InternalFormat* sized_format(const Context& gl, GLenum name);
// In desktop GL, for any other name too.
const InternalFormat* texture_format(const Context& gl, GLenum name);
const InternalFormat* renderable_format(const Context& gl, GLenum name);
// In OpenGL ES, the type chooses.
const InternalFormat* unsized_format(const Context& gl, GLenum format, GLenum type);
bool is_unsized_name(const Context& gl, GLenum name);
// What glTexImage makes of its arguments, or null if they do not go together.
const InternalFormat* combined_format(const Context& gl, GLenum internal_format, GLenum format, GLenum type);
// The format of storage that comes from EGL.
const InternalFormat* format_with_layout(gpu::Format layout);

// What queries report for an image that was specified with this name.
GLenum reported_name(GLenum name);
// Of the pixels that, with the first type, need the least conversion.
GLenum preferred_format(const Context& gl, const InternalFormat& format);
// Whether both the API and the device allow it.
bool can_render_to(const Context& gl, const InternalFormat& format);
bool can_generate_mipmaps(const Context& gl, const InternalFormat& format, bool is_unsized);

// The sample counts above 1 with which the format can be rendered to, highest first.
std::vector<GLint> sample_counts(Context& gl, const InternalFormat& format);
// The least of them that is enough; else 0, with the error.
uint32_t choose_samples(Context& gl, const InternalFormat& format, GLsizei wanted);

}  // namespace paneless::gl
