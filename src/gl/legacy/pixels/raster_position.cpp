// glRasterPos and glWindowPos: GL 4.6 compatibility §12.2.
#include <numeric>

#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/fixed/clamping.h"
#include "gl/legacy/pixels/window_draw.h"
#include "gl/legacy/reports/report.h"
#include "gl/legacy/reports/vertices.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

// With the current values as they are.
ReportedVertex untransformed_vertex(const FixedState& state) {
  const auto color = [&](uint32_t attribute) {
    return state.lighting.clamp_vertex_color == GL_FALSE ? state.current[attribute]
                                                         : clamped(state.current[attribute]);
  };
  ReportedVertex vertex{};
  vertex.colors[0][0] = color(kColorAttribute);
  vertex.colors[1][0] = color(kSecondaryColorAttribute);
  if (state.fog.reads_coordinate) vertex.fog = state.current[kFogCoordAttribute];
  std::copy_n(&state.current[kFirstTexCoordAttribute], kMaxFixedUnits, vertex.tex_coords.begin());
  return vertex;
}

// Whether the vertex stage is more than matrices.
bool needs_device(const Context& gl) {
  const auto generates = [](const FixedUnit& unit) {
    return std::ranges::any_of(unit.generators, &TexGen::enabled);
  };
  return shading_in_use(gl).of(Stage::vertex) || gl.fixed->lighting.enabled ||
         std::ranges::any_of(std::span(gl.fixed->units).first(kMaxFixedUnits), generates);
}

ReportedVertex transform_on_host(const FixedState& state, const Vec4& position) {
  ReportedVertex vertex = untransformed_vertex(state);
  const Vec4 eye = state.modelview.top() * position;
  vertex.position = state.projection.top() * eye;
  if (!state.fog.reads_coordinate) vertex.fog[0] = std::abs(eye[2]);
  for (size_t i = 0; i < kMaxFixedUnits; ++i)
    vertex.tex_coords[i] = state.texture_matrices[i].top() * vertex.tex_coords[i];
  for (size_t i = 0; i < kMaxClipDistances; ++i)
    vertex.clip_distances[i] =
        std::inner_product(eye.begin(), eye.end(), state.transform.clip_planes[i].begin(), 0.0F);
  return vertex;
}

std::vector<ReportedVertex> transform(Context& gl, const Vec4& position) {
  if (!needs_device(gl)) return {transform_on_host(*gl.fixed, position)};
  const BoundArray array = bind_floats(gl, {position.data(), 4});
  return capture_vertices(gl, {{gpu::Topology::points, 1, false, PrimitiveKind::points}, 1},
                          PrimitiveKind::points);
}

void place(Context& gl, const Vec4& window, const ReportedVertex& vertex) {
  gl.legacy->pixels.raster = {
      true, window, vertex.fog[0], vertex.colors[0][0], vertex.colors[1][0], vertex.tex_coords};
  if (gl.legacy->reports.mode == GL_SELECT) report_raster_position(gl, GL_POINT_TOKEN);
}

void raster_position(Context& gl, const Vec4& position) {
  const std::vector<ReportedVertex> vertices = transform(gl, position);
  gl.legacy->pixels.raster.is_valid = !vertices.empty() && !clipped(gl, {vertices.data(), 1}).empty();
  if (gl.legacy->pixels.raster.is_valid) place(gl, window_position(gl, vertices[0].position), vertices[0]);
}

void window_pos(Context& gl, const Vec4& position) {
  place(gl, {position[0], position[1], window_depth(gl, position[2]), 1}, untransformed_vertex(*gl.fixed));
}

template <auto set, class... Numbers>
void Position(Context& gl, Numbers... numbers) {
  Vec4 position{static_cast<GLfloat>(numbers)...};
  if (sizeof...(numbers) < 4) position[3] = 1;
  set(gl, position);
}

template <auto set, size_t count, class Number>
void Positionv(Context& gl, const Number* numbers) {
  if (!check_values(gl, numbers)) return;
  Vec4 position{0, 0, 0, 1};
  for (size_t i = 0; i < count; ++i) position[i] = static_cast<GLfloat>(numbers[i]);
  set(gl, position);
}

#define OF_TYPE(Name, set, count, type)                       \
  GL_DRAW_ENTRY_AS(Name##count##type, Position<set>, compat), \
      GL_DRAW_ENTRY_AS(Name##count##type##v, (Positionv<set, count>), compat)
#define OF_SIZE(...) \
  OF_TYPE(__VA_ARGS__, s), OF_TYPE(__VA_ARGS__, i), OF_TYPE(__VA_ARGS__, f), OF_TYPE(__VA_ARGS__, d)

constexpr EntryPoint kEntryPoints[] = {
    OF_SIZE(RasterPos, raster_position, 2), OF_SIZE(RasterPos, raster_position, 3),
    OF_SIZE(RasterPos, raster_position, 4), OF_SIZE(WindowPos, window_pos, 2),
    OF_SIZE(WindowPos, window_pos, 3),
};

#undef OF_SIZE
#undef OF_TYPE

StateValue raster_tex_coord(Context& gl) {
  if (!check_active_unit(gl)) return std::vector<GLfloat>();
  return gl.legacy->pixels.raster.tex_coords[gl.textures.active_unit];
}

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_CURRENT_RASTER_POSITION_VALID, compat, gl.legacy->pixels.raster.is_valid),
    GL_STATE(GL_CURRENT_RASTER_POSITION, compat, gl.legacy->pixels.raster.window),
    GL_STATE(GL_CURRENT_RASTER_DISTANCE, compat, gl.legacy->pixels.raster.distance),
    GL_STATE(GL_CURRENT_RASTER_COLOR, compat, StateValue::normalized(gl.legacy->pixels.raster.color)),
    GL_STATE(GL_CURRENT_RASTER_SECONDARY_COLOR, compat,
             StateValue::normalized(gl.legacy->pixels.raster.secondary_color)),
    GL_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, compat, raster_tex_coord(gl)),
};

}  // namespace

constinit const ApiTable kRasterPositionApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
