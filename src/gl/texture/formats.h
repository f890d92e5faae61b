// The internal formats, and the versions and extensions that bring each of their uses.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "gl/features.h"
#include "gl/gl.h"
#include "gpu/pixels/format.h"

namespace paneless::gl {

class Context;

// A row of ES 3.1 tables 8.2, 8.3, 8.13, 8.14 and 8.19 together.
struct InternalFormat {
  GLenum name;
  gpu::Format layout;
  GLenum format;                // Of a program's pixels. GL_NONE if it is compressed.
  std::array<GLenum, 3> types;  // Of a program's pixels. The first needs no conversion.
  Features sized;               // A texture can ask for it by name.
  Features unsized;             // A texture can ask for it with `format` and the first type.
  Features renderable;
  Features filterable;

  const gpu::FormatInfo& info() const { return gpu::info(layout); }
  bool is_luminance_or_alpha() const {
    return format == GL_LUMINANCE || format == GL_ALPHA || format == GL_LUMINANCE_ALPHA;
  }
  // The size of red, green, blue, alpha, depth or stencil, counted from 0, as GL reports it.
  GLint bits(size_t component) const;
  // GL_UNSIGNED_NORMALIZED, GL_FLOAT and so on. Depth counts before stencil.
  GLenum value_type() const;
};

constexpr size_t kDepthComponent = 4;
constexpr size_t kStencilComponent = 5;

std::span<const InternalFormat> internal_formats();
// These return null, and record no error, if there is no such format in the context.
const InternalFormat* sized_format(const Context& gl, GLenum name);
const InternalFormat* unsized_format(const Context& gl, GLenum format, GLenum type);
const InternalFormat* renderable_format(const Context& gl, GLenum name);
// The format of storage that comes from EGL.
const InternalFormat* format_with_layout(gpu::Format layout);
bool is_unsized_name(const Context& gl, GLenum name);

// False, with GL_INVALID_ENUM, unless the context knows both of them.
bool check_pixel_enums(Context& gl, GLenum format, GLenum type);
// What glTexImage makes of its arguments, or null if they do not go together.
const InternalFormat* combined_format(const Context& gl, GLenum internal_format, GLenum format, GLenum type);
// The layout of a program's pixels, for a pair that some internal format takes.
gpu::Format client_layout(GLenum format, GLenum type);
// GL_HALF_FLOAT for GL_HALF_FLOAT_OES, and any other type as it is.
GLenum core_type(GLenum type);
// What an offset into a pixel buffer must be a multiple of.
uint32_t type_size(GLenum type);

// The sample counts above 1 with which the format can be rendered to, highest first.
std::vector<GLint> sample_counts(Context& gl, const InternalFormat& format);
// The least of them that is enough; else 0, with the error.
uint32_t choose_samples(Context& gl, const InternalFormat& format, GLsizei wanted);

}  // namespace paneless::gl
