// ES 3.2 §16.1.2 and GL 4.6 §18.2
#include "gl/api/api_table.h"
#include "gl/fixed/state.h"
#include "gl/framebuffer/buffers.h"
#include "gl/legacy/hooks.h"
#include "gl/texture/pixel_store.h"

namespace paneless::gl {
namespace {

// The pairs that OpenGL ES reads every buffer of a kind with, besides the one of its own format.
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
  if (gl.has(desktop))
    return format != GL_COLOR_INDEX && (kind_of(client_layout(format, type)) == PixelKind::integer) ==
                                           (kind_of(buffer.info()) == PixelKind::integer);
  if (format == preferred_format(gl, buffer) && core_type(type) == buffer.types[0]) return true;
  return std::any_of(std::begin(kReadPairs), std::end(kReadPairs), [&](const ReadPair& pair) {
    return pair.value_type == buffer.value_type() && pair.format == format && pair.type == type &&
           gl.has(pair.needs) && (pair.red_bits == 0 || pair.red_bits == buffer.bits(0));
  });
}

// An unsigned fixed-point colour needs no clamp, unless it has been changed.
bool needs_clamp(const Context& gl, const InternalFormat& buffer, bool is_changed) {
  if (gl.has(es) || kind_of(buffer.info()) != PixelKind::color) return false;
  const GLenum mode = gl.framebuffers.clamp_read_color;
  return buffer.value_type() == GL_FLOAT
             ? mode == GL_TRUE
             : (is_changed || buffer.value_type() == GL_SIGNED_NORMALIZED) && mode != GL_FALSE;
}

void read_pixels(Context& gl, const gpu::Rect& area, GLenum format, GLenum type,
                 std::optional<GLsizei> capacity, void* data) {
  if (area.width < 0 || area.height < 0) return gl.error(GL_INVALID_VALUE, "the size is negative");
  if (gl.has(desktop) && !check_pixel_enums(gl, format, type)) return;
  if (gl.buffers.pixel_pack) gl.claim_objects();
  const auto source =
      readable_buffer(gl, gl.has(desktop) ? kind_of(client_layout(format, type)) : PixelKind::color);
  if (!source) return;
  if (!can_read_as(gl, *source->format, format, type)) {
    if (!check_pixel_enums(gl, format, type)) return;
    return gl.error(GL_INVALID_OPERATION,
                    "a buffer of format 0x%04X cannot be read as format 0x%04X with type 0x%04X",
                    source->requested, format, type);
  }
  if (type == GL_BITMAP) return read_stencil_bits(gl, *source, area, capacity, data);
  auto pixels =
      ClientPixels::plain(gl, Transfer::pack(data, {area.width, area.height}, false, capacity), format, type);
  if (!pixels) return;
  if (gl.legacy) pixels->add_map(packing_map(gl, *source->format, format, type));
  if (needs_clamp(gl, *source->format, pixels->layout().map != nullptr))
    pixels->add_map(gpu::clamped_to_unit);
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

void ClampColor(Context& gl, GLenum target, GLenum mode) {
  if (target != GL_CLAMP_READ_COLOR &&
      !(gl.fixed && (target == GL_CLAMP_VERTEX_COLOR || target == GL_CLAMP_FRAGMENT_COLOR)))
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a colour that can be clamped", target);
  if (mode != GL_TRUE && mode != GL_FALSE && mode != GL_FIXED_ONLY)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a way to clamp", mode);
  if (target == GL_CLAMP_READ_COLOR) gl.framebuffers.clamp_read_color = mode;
  if (target == GL_CLAMP_VERTEX_COLOR) gl.fixed->lighting.clamp_vertex_color = mode;
  if (target == GL_CLAMP_FRAGMENT_COLOR) gl.fixed->clamp_fragment_color = mode;
  gl.touch({Dirty::fixed_key, Dirty::fixed_values});
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(ReadPixels, any_api),
    GL_DRAW_ENTRY(ReadnPixels, KHR_robustness),
    GL_DRAW_ENTRY_AS(ReadnPixelsEXT, ReadnPixels, EXT_robustness),
    GL_DRAW_ENTRY(ClampColor, desktop),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_IMPLEMENTATION_COLOR_READ_FORMAT, any_api,
             preferred_read_pair(gl, Buffers(gl, Side::read), GL_IMPLEMENTATION_COLOR_READ_FORMAT)),
    GL_STATE(GL_IMPLEMENTATION_COLOR_READ_TYPE, any_api,
             preferred_read_pair(gl, Buffers(gl, Side::read), GL_IMPLEMENTATION_COLOR_READ_TYPE)),
    GL_STATE(GL_CLAMP_READ_COLOR, desktop, Symbol{gl.framebuffers.clamp_read_color}),
};

}  // namespace

constinit const ApiTable kReadPixelsApi{kEntryPoints, kQueries};

StateValue preferred_read_pair(Context& gl, const Buffers& buffers, GLenum name) {
  if (buffers.status != GL_FRAMEBUFFER_COMPLETE || !buffers.read_image()) {
    gl.error(GL_INVALID_OPERATION, "the read framebuffer is incomplete, or its read buffer selects no image");
    return std::vector<GLenum>();
  }
  const InternalFormat& format = *buffers.read_image()->format;
  if (name == GL_IMPLEMENTATION_COLOR_READ_FORMAT) return Symbol{preferred_format(gl, format)};
  return Symbol{format.types[0] == GL_HALF_FLOAT && !gl.has(es30) ? GL_HALF_FLOAT_OES : format.types[0]};
}

}  // namespace paneless::gl
