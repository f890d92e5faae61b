// ES 3.1 §16.1.2
#include "gl/chapter.h"
#include "gl/framebuffer/buffers.h"
#include "gl/texture/pixel_store.h"

namespace paneless::gl {
namespace {

// The pairs that every buffer of a kind can be read with, besides the one of its own format.
struct ReadPair {
  GLenum value_type;
  GLenum format;
  GLenum type;
  Features needs = any_api;
  GLint red_bits = 0;  // 0 for any.
};

constexpr ReadPair kReadPairs[] = {
    {GL_UNSIGNED_NORMALIZED, GL_RGBA, GL_UNSIGNED_BYTE},
    {GL_UNSIGNED_NORMALIZED, GL_BGRA_EXT, GL_UNSIGNED_BYTE, EXT_read_format_bgra},
    {GL_UNSIGNED_NORMALIZED, GL_RGBA, GL_UNSIGNED_SHORT, EXT_texture_norm16, 16},
    {GL_FLOAT, GL_RGBA, GL_FLOAT},
    {GL_INT, GL_RGBA_INTEGER, GL_INT},
    {GL_UNSIGNED_INT, GL_RGBA_INTEGER, GL_UNSIGNED_INT},
};

bool can_read_as(const Context& gl, const InternalFormat& buffer, GLenum format, GLenum type) {
  if (format == buffer.format && core_type(type) == buffer.types[0]) return true;
  return std::any_of(std::begin(kReadPairs), std::end(kReadPairs), [&](const ReadPair& pair) {
    return pair.value_type == buffer.value_type() && pair.format == format && pair.type == type &&
           gl.has(pair.needs) && (pair.red_bits == 0 || pair.red_bits == buffer.bits(0));
  });
}

void read_pixels(Context& gl, const gpu::Rect& area, GLenum format, GLenum type,
                 std::optional<GLsizei> capacity, void* data) {
  if (area.width < 0 || area.height < 0) return gl.error(GL_INVALID_VALUE, "the size is negative");
  const auto source = readable_color_buffer(gl);
  if (!source) return;
  if (!can_read_as(gl, *source->format, format, type)) {
    if (!check_pixel_enums(gl, format, type)) return;
    return gl.error(GL_INVALID_OPERATION,
                    "a buffer of format 0x%04X cannot be read as format 0x%04X with type 0x%04X",
                    source->requested, format, type);
  }
  const auto pixels = ClientPixels::to_pack(
      gl, data, format, type, {static_cast<uint32_t>(area.width), static_cast<uint32_t>(area.height)});
  if (!pixels) return;
  if (capacity && !pixels->is_in_buffer() &&
      pixels->reach() > static_cast<uint64_t>(std::max(*capacity, 0))) {
    return gl.error(GL_INVALID_OPERATION, "the pixels take more than the %d bytes there is room for",
                    *capacity);
  }
  const gpu::Rect inside = intersect(area, gpu::Rect::of(source->extent));
  if (inside.empty()) return;
  pixels->download(gl, gpu::Region::of(source->picture, inside), inside.x - area.x, inside.y - area.y);
}

void ReadPixels(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                void* data) {
  read_pixels(gl, {x, y, width, height}, format, type, std::nullopt, data);
}

void ReadnPixels(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type,
                 GLsizei capacity, void* data) {
  read_pixels(gl, {x, y, width, height}, format, type, capacity, data);
}

// Answers with no value, and the error, if there is nothing to read.
StateValue preferred_pair(Context& gl, GLenum name) {
  const Buffers buffers(gl, Side::read);
  if (buffers.status != GL_FRAMEBUFFER_COMPLETE || !buffers.read_image()) {
    gl.error(GL_INVALID_OPERATION, "the read framebuffer is incomplete, or its read buffer selects no image");
    return std::vector<GLenum>();
  }
  const InternalFormat& format = *buffers.read_image()->format;
  if (name == GL_IMPLEMENTATION_COLOR_READ_FORMAT) return Symbol{format.format};
  return Symbol{format.types[0] == GL_HALF_FLOAT && !gl.has(es30) ? GL_HALF_FLOAT_OES : format.types[0]};
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(ReadPixels, any_api),
    GL_DRAW_ENTRY(ReadnPixels, KHR_robustness),
    GL_DRAW_ENTRY_AS(ReadnPixelsKHR, ReadnPixels, KHR_robustness),
    GL_DRAW_ENTRY_AS(ReadnPixelsEXT, ReadnPixels, EXT_robustness),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_IMPLEMENTATION_COLOR_READ_FORMAT, any_api,
             preferred_pair(gl, GL_IMPLEMENTATION_COLOR_READ_FORMAT)),
    GL_STATE(GL_IMPLEMENTATION_COLOR_READ_TYPE, any_api,
             preferred_pair(gl, GL_IMPLEMENTATION_COLOR_READ_TYPE)),
};

}  // namespace

constinit const Chapter kReadPixelsChapter{kEntryPoints, kQueries};

}  // namespace paneless::gl
