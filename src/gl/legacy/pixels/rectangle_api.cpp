// glBitmap, glDrawPixels, glCopyPixels and the polygon stipple: GL 4.6 compatibility §14.6.2, §14.8, §18.1
// and §18.3.
#include <cmath>

#include "gl/api/api_table.h"
#include "gl/framebuffer/buffers.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/pixels/bits.h"
#include "gl/legacy/pixels/window_draw.h"
#include "gl/legacy/reports/report.h"
#include "gl/legacy/state.h"
#include "gpu/transfer/blit.h"

namespace paneless::gl {
namespace {

// Larger rectangles are drawn in parts.
constexpr GLsizei kTile = 2048;
constexpr size_t kMostHeldCorners = 1 << 14;

bool check_size(Context& gl, GLsizei width, GLsizei height) {
  return std::min(width, height) >= 0 || gl.fail(GL_INVALID_VALUE, "the size is negative");
}

bool check_destination(Context& gl, PixelKind kind) {
  const Buffers buffers(gl, Side::draw);
  if (!buffers.check_complete(gl)) return false;
  const bool lacks_depth =
      (kind == PixelKind::depth || kind == PixelKind::depth_stencil) && !buffers.images[kDepthPoint].format;
  if (!lacks_depth && (kind < PixelKind::stencil || buffers.images[kStencilPoint].format)) return true;
  return gl.fail(GL_INVALID_OPERATION, "the draw framebuffer lacks the depth or the stencil that is given");
}

// Whether there is anything to rasterize. If there is a feedback buffer, it gets the token instead.
bool begin_rectangle(Context& gl, GLenum token) {
  if (!gl.legacy->pixels.raster.is_valid) return false;
  if (gl.legacy->reports.mode == GL_FEEDBACK) report_raster_position(gl, token);
  return gl.legacy->reports.mode == GL_RENDER;
}

Placement placement_of(const Context& gl, int64_t x, int64_t y) {
  const Vec4& corner = gl.legacy->pixels.raster.window;
  const Vec2 zoom = gl.legacy->pixels.transfer.zoom;
  return {{corner[0] + static_cast<GLfloat>(x) * zoom[0], corner[1] + static_cast<GLfloat>(y) * zoom[1]},
          zoom};
}

// Two triangles for each run of set bits, over as many rows as are alike.
void add_triangles(std::vector<Vec2>& corners, Bytes bits, size_t width, Vec2 origin) {
  const auto row = [&](size_t y) { return bits.subspan(y * width, width); };
  const auto corner = [&](size_t x, size_t y) {
    return Vec2{origin[0] + static_cast<GLfloat>(x), origin[1] + static_cast<GLfloat>(y)};
  };
  for (size_t bottom = 0, top = 0; bottom * width < bits.size(); bottom = top) {
    const auto line = row(bottom);
    while (++top * width < bits.size() && std::ranges::equal(row(top), line)) continue;
    for (size_t left = 0, right = 0; left < width; left = right) {
      while (++right < width && line[right] == line[left]) continue;
      if (line[left] == std::byte{0}) continue;
      corners.insert(corners.end(), {corner(left, bottom), corner(right, bottom), corner(left, top),
                                     corner(left, top), corner(right, bottom), corner(right, top)});
    }
  }
}

void Bitmap(Context& gl, GLsizei width, GLsizei height, GLfloat origin_x, GLfloat origin_y, GLfloat move_x,
            GLfloat move_y, const GLubyte* data) {
  // A position that was meant to be whole may have come out a little lower.
  constexpr GLfloat kSlack = 1e-4F;
  RasterPosition& raster = gl.legacy->pixels.raster;
  const bool follows_bitmap = !gl.legacy->pixels.held_bitmaps.empty();
  if (!check_size(gl, width, height) || !(follows_bitmap || check_destination(gl, PixelKind::color))) return;
  const auto bits = unpack_bits(gl, Transfer::unpack(data, {width, height}, false));
  if (!bits || !raster.is_valid) return;
  if (begin_rectangle(gl, GL_BITMAP_TOKEN)) {
    const Vec2 origin{std::floor(raster.window[0] - origin_x + kSlack),
                      std::floor(raster.window[1] - origin_y + kSlack)};
    std::vector<Vec2>& held = gl.legacy->pixels.held_bitmaps;
    add_triangles(held, *bits, width, origin);
    held.size() > kMostHeldCorners ? draw_held_bitmaps(gl) : update_diversion(gl);
  }
  raster.window[0] += move_x;
  raster.window[1] += move_y;
}

// What holds the pixels with no loss.
gpu::Format staging_format(const gpu::PixelLayout& layout, GLenum type) {
  switch (kind_of(layout.format)) {
    case PixelKind::depth: return gpu::Format::d32f;
    case PixelKind::stencil: return gpu::Format::s8;
    case PixelKind::depth_stencil: return gpu::Format::d32f_s8;
    default: return type == GL_UNSIGNED_BYTE && !layout.map ? gpu::Format::rgba8 : gpu::Format::rgba32f;
  }
}

void DrawPixels(Context& gl, GLsizei width, GLsizei height, GLenum format, GLenum type, const void* data) {
  if (are_pixel_enums(gl, format, GL_INT) && kind_of(client_layout(format, GL_INT)) == PixelKind::integer)
    return gl.error(GL_INVALID_OPERATION, "integer colours cannot be drawn");
  if (!check_size(gl, width, height) || !check_pixel_enums(gl, format, type)) return;
  const PixelKind kind = kind_of(client_layout(format, type));
  if (!check_destination(gl, kind)) return;
  const auto pixels = ClientPixels::plain(gl, Transfer::unpack(data, {width, height}, false), format, type);
  if (!pixels || !begin_rectangle(gl, GL_DRAW_PIXEL_TOKEN) || pixels->is_null() || width == 0) return;
  for (int64_t y = 0; y < height; y += kTile) {
    for (int64_t x = 0; x < width; x += kTile) {
      const gpu::Extent size{static_cast<uint32_t>(std::min<int64_t>(width - x, kTile)),
                             static_cast<uint32_t>(std::min<int64_t>(height - y, kTile))};
      const gpu::Subresource picture{gpu::Image::create(
          gl.device(), {.format = staging_format(pixels->layout(), type), .extent = size})};
      ClientPixels tile = *pixels;
      tile.skip({static_cast<GLint>(x), static_cast<GLint>(y)});
      tile.upload(gl, gpu::Region::of(picture));
      draw_picture(gl, picture, kind, placement_of(gl, x, y));
    }
  }
}

void CopyPixels(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum buffer) {
  static constexpr EnumRow<PixelKind> kKinds[] = {{GL_COLOR, PixelKind::color},
                                                  {GL_DEPTH, PixelKind::depth},
                                                  {GL_STENCIL, PixelKind::stencil},
                                                  {GL_DEPTH_STENCIL, PixelKind::depth_stencil}};
  const auto* kind = check_size(gl, width, height) ? gl.look_up(kKinds, buffer, "buffer to copy") : nullptr;
  auto source = kind && check_destination(gl, kind->value) ? readable_buffer(gl, kind->value) : std::nullopt;
  if (!source) return;
  if (kind_of(source->format->info()) == PixelKind::integer)
    return gl.error(GL_INVALID_OPERATION, "integer colours cannot be copied");
  gpu::Rect inside = intersect({x, y, width, height}, gpu::Rect::of(source->extent));
  if (!begin_rectangle(gl, GL_COPY_PIXEL_TOKEN) || inside.empty()) return;
  const Placement placement = placement_of(gl, int64_t{inside.x} - x, int64_t{inside.y} - y);
  const gpu::Subresource from = as_color_buffer(gl, transferred(gl, *source, inside));
  draw_picture(gl, gpu::snapshot(gl.stream(), gpu::Region::of(from, inside), from.format()).first,
               kind->value, placement);
}

constexpr GLsizei kStippleSide = 32;

void PolygonStipple(Context& gl, const GLubyte* data) {
  const auto bits = unpack_bits(gl, Transfer::unpack(data, {kStippleSide, kStippleSide}, false));
  if (!bits || bits->empty()) return;
  auto& rows = gl.fixed->polygon_stipple = {};
  for (size_t i = 0; i < bits->size(); ++i)
    rows[i / kStippleSide] |= static_cast<uint32_t>((*bits)[i]) << i % kStippleSide;
  gl.touch(Dirty::fixed_values);
}

void get_stipple(Context& gl, std::optional<GLsizei> capacity, GLubyte* out) {
  std::array<std::byte, size_t{kStippleSide} * kStippleSide> bits{};
  for (size_t i = 0; i < bits.size(); ++i)
    bits[i] = static_cast<std::byte>(gl.fixed->polygon_stipple[i / kStippleSide] >> i % kStippleSide);
  pack_bits(gl, Transfer::pack(out, {kStippleSide, kStippleSide}, false, capacity),
            {0, 0, kStippleSide, kStippleSide}, bits);
}

void GetPolygonStipple(Context& gl, GLubyte* out) {
  get_stipple(gl, {}, out);
}

void GetnPolygonStipple(Context& gl, GLsizei capacity, GLubyte* out) {
  get_stipple(gl, capacity, out);
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(Bitmap, compat),
    GL_ENTRY(DrawPixels, compat),
    GL_ENTRY(CopyPixels, compat),
    GL_ENTRY(PolygonStipple, compat),
    GL_ENTRY(GetPolygonStipple, compat),
    GL_ENTRY(GetnPolygonStipple, compat),
    GL_ENTRY_AS(GetnPolygonStippleARB, GetnPolygonStipple, compat),
};

}  // namespace

constinit const ApiTable kRectangleApi{kEntryPoints};

}  // namespace paneless::gl
