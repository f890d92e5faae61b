#include "gl/legacy/reports/report.h"

#include "gl/legacy/reports/vertices.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

using Corners = std::span<const ReportedVertex>;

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

// §14.6.1 and §14.6.4
void report_polygon(Context& gl, Corners corners) {
  const RenderState& render = gl.render;
  const bool front = is_front(gl, corners);
  if (render.cull_face && render.cull_mode != (front ? gpu::CullMode::back : gpu::CullMode::front)) return;
  const FixedState& fixed = *gl.fixed;
  const size_t face =
      !front && (shading_in_use(gl).of(Stage::vertex) ? fixed.two_sided_shaders
                                                      : fixed.lighting.enabled && fixed.lighting.two_sided);
  if (render.polygon_mode == gpu::PolygonMode::fill)
    return report_primitive(gl, GL_POLYGON_TOKEN, corners, face);
  for (size_t i = 0; i < corners.size(); ++i) {
    if (render.polygon_mode == gpu::PolygonMode::point) {
      report_primitive(gl, GL_POINT_TOKEN, corners.subspan(i, 1), face);
    } else {
      report_primitive(gl, i == 0 ? GL_LINE_RESET_TOKEN : GL_LINE_TOKEN,
                       std::array{corners[i], corners[(i + 1) % corners.size()]}, face);
    }
  }
}

PrimitiveKind rasterized_kind(const Executable& executable, const DrawCall& call) {
  using enum PrimitiveKind;
  const PrimitiveKind kind =
      executable.geometry_output.value_or(executable.tessellation_output.value_or(call.primitive.kind));
  return kind == lines_adjacency ? lines : kind == triangles_adjacency ? triangles : kind;
}

}  // namespace

void report_draw(Context& gl, const DrawCache& cache, const DrawCall& call) {
  if (!cache.executable.program || gl.render.rasterizer_discard) return;
  const PrimitiveKind kind = rasterized_kind(cache.executable, call);
  const size_t size = kind == PrimitiveKind::points ? 1 : kind == PrimitiveKind::lines ? 2 : 3;
  std::vector<ReportedVertex> vertices = capture_vertices(gl, call, kind);
  for (size_t first = 0; first + size <= vertices.size(); first += size) {
    const std::span primitive = std::span(vertices).subspan(first, size);
    if (gl.fixed->lighting.flat_shading) {
      const auto colors = (gl.render.first_vertex_provokes ? primitive.front() : primitive.back()).colors;
      for (ReportedVertex& vertex : primitive) vertex.colors = colors;
    }
    const std::vector<ReportedVertex> corners = clipped(gl, primitive);
    if (corners.size() < size) continue;
    if (size == 3) {
      report_polygon(gl, corners);
    } else {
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
