#include "gl/legacy/reports/report.h"

#include "gl/legacy/outlines/fans.h"
#include "gl/legacy/reports/positions.h"
#include "gl/legacy/reports/vertices.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

using Corners = std::span<const ReportedVertex>;

constexpr uint32_t kAllEdges = 0b111;

void report_token(Reports& reports, GLenum token) {
  if (reports.mode == GL_FEEDBACK) reports.feedback.add(static_cast<GLfloat>(token));
}

// GL 4.6 compatibility table 21.2
void report_vertex(Reports& reports, const Vec4& window, const Vec4& color, const Vec4& tex_coord) {
  if (reports.mode == GL_SELECT) {
    const auto [least, greatest] = reports.hit_depths.value_or(std::pair(window[2], window[2]));
    reports.hit_depths = {std::min(least, window[2]), std::max(greatest, window[2])};
    return;
  }
  const GLenum type = reports.feedback_type;
  const auto add = [&](const Vec4& vector, size_t count) {
    for (size_t i = 0; i < count; ++i) reports.feedback.add(vector[i]);
  };
  add(window, type == GL_2D ? 2 : type == GL_4D_COLOR_TEXTURE ? 4 : 3);
  if (type >= GL_3D_COLOR) add(color, 4);
  if (type >= GL_3D_COLOR_TEXTURE) add(tex_coord, 4);
}

void report_primitive(Context& gl, GLenum token, Corners corners, size_t face) {
  Reports& reports = gl.legacy->reports;
  report_token(reports, token);
  if (token == GL_POLYGON_TOKEN) report_token(reports, corners.size());
  for (const ReportedVertex& corner : corners)
    report_vertex(reports, window_position(gl, corner.position), corner.colors[0][face],
                  corner.tex_coords[0]);
}

bool is_front(const Context& gl, Corners corners) {
  double area = 0;
  Vec4 last = window_position(gl, corners.back().position);
  for (const ReportedVertex& corner : corners) {
    const Vec4 next = window_position(gl, corner.position);
    area += double{last[0]} * next[1] - double{next[0]} * last[1];
    last = next;
  }
  return ((area > 0) != gl.render.origin_is_upper_left) != gl.render.front_is_clockwise;
}

// §14.6.1 and §14.6.4. `is_begun` says whether an edge of its polygon has been reported.
void report_triangle(Context& gl, Corners triangle, uint32_t edges, bool& is_begun) {
  const RenderState& render = gl.render;
  const std::vector<ReportedVertex> corners = clipped(gl, triangle);
  if (corners.size() < 3) return;
  const bool front = is_front(gl, corners);
  if (render.cull_face && render.cull_mode != (front ? gpu::CullMode::back : gpu::CullMode::front)) return;
  const FixedState& fixed = *gl.fixed;
  const size_t face =
      !front && (shading_in_use(gl).of(Stage::vertex) ? fixed.two_sided_shaders
                                                      : fixed.lighting.enabled && fixed.lighting.two_sided);
  const gpu::PolygonMode mode = front ? render.polygon_mode : render.back_polygon_mode;
  if (mode == gpu::PolygonMode::fill) return report_primitive(gl, GL_POLYGON_TOKEN, corners, face);
  const auto report_edge = [&](Corners ends) {
    if (ends.size() < 2) return;
    if (mode == gpu::PolygonMode::point) return report_primitive(gl, GL_POINT_TOKEN, ends.first(1), face);
    report_primitive(gl, std::exchange(is_begun, true) ? GL_LINE_TOKEN : GL_LINE_RESET_TOKEN, ends, face);
  };
  for (size_t i = 0; edges == kAllEdges && i < corners.size(); ++i)
    report_edge(std::array{corners[i], corners[(i + 1) % corners.size()]});
  for (const uint32_t i : SetBits(edges == kAllEdges ? 0 : edges))
    report_edge(clipped(gl, std::array{triangle[i], triangle[(i + 1) % 3]}));
}

PrimitiveKind rasterized_kind(const Executable& executable, const DrawCall& call) {
  using enum PrimitiveKind;
  const PrimitiveKind kind =
      executable.geometry_output.value_or(executable.tessellation_output.value_or(call.primitive.kind));
  return kind == lines_adjacency ? lines : kind == triangles_adjacency ? triangles : kind;
}

}  // namespace

void report_draw(Context& gl, const DrawCache& cache, const DrawCall& call,
                 std::span<const FanRecord> triangles) {
  if (!cache.executable.program || gl.render.rasterizer_discard) return;
  const PrimitiveKind kind = rasterized_kind(cache.executable, call);
  const size_t size = kind == PrimitiveKind::points ? 1 : kind == PrimitiveKind::lines ? 2 : 3;
  auto from_host = gl.legacy->reports.mode == GL_SELECT && triangles.empty() ? transform_positions(gl, call)
                                                                             : std::nullopt;
  std::vector<ReportedVertex> vertices = from_host ? std::move(*from_host) : capture_vertices(gl, call, kind);
  bool is_begun = false;
  for (size_t first = 0; first + size <= vertices.size(); first += size) {
    const std::span primitive = std::span(vertices).subspan(first, size);
    if (gl.fixed->lighting.flat_shading) {
      const auto colors = (gl.render.first_vertex_provokes ? primitive.front() : primitive.back()).colors;
      for (ReportedVertex& vertex : primitive) vertex.colors = colors;
    }
    if (size == 3) {
      const FanRecord* record = triangles.empty() ? nullptr : &triangles[first / 3 % triangles.size()];
      is_begun &= record && record != triangles.data() && record[-1].primitive_id == record->primitive_id;
      report_triangle(gl, primitive, record ? record->edges : kAllEdges, is_begun);
    } else if (const std::vector<ReportedVertex> corners = clipped(gl, primitive); corners.size() == size) {
      const bool resets_stipple = first == 0 || call.primitive.list_vertices != 0;
      report_primitive(gl,
                       size == 1        ? GL_POINT_TOKEN
                       : resets_stipple ? GL_LINE_RESET_TOKEN
                                        : GL_LINE_TOKEN,
                       corners, 0);
    }
  }
}

void report_raster_position(Context& gl, GLenum token) {
  const RasterPosition& raster = gl.legacy->pixels.raster;
  report_token(gl.legacy->reports, token);
  report_vertex(gl.legacy->reports, raster.window, raster.color, raster.tex_coords[0]);
}

}  // namespace paneless::gl
