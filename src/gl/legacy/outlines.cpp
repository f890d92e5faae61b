#include "gl/legacy/outlines.h"

#include <cmath>

#include "gl/legacy/attribute.h"
#include "gl/legacy/geometry.h"
#include "gl/legacy/override.h"
#include "gl/legacy/polygons.h"

namespace paneless::gl {
namespace {

using gpu::CullMode;
using gpu::PolygonMode;

constexpr uint32_t kEdgeFlags = array_of(kEdgeFlagAttribute);
// The offset goes through a matrix of floats, which a finer step would not survive.
constexpr int kMostOffsetBits = 21;

// Strips and fans show all of their edges.
bool obeys_edge_flags(const Context& gl, const Primitive& primitive) {
  return (primitive.list_vertices != 0 || primitive.shape == Shape::polygon) &&
         (gl.vertices.array->is_enabled(kEdgeFlags) || gl.fixed->current[kEdgeFlagAttribute][0] == 0);
}

// A polygon's area, and how its depth changes with x and with y, in normalized device coordinates.
struct Plane {
  float area = 0;  // Only its sign counts, which is right even where w is negative.
  std::array<float, 2> slopes{};
};

Plane plane_of(Context& gl, const Matrix& transform, Vertices corners, int32_t first_vertex) {
  const auto place = [&](size_t i) {
    return transform * fetch_attribute(gl, 0, corners[i] + first_vertex).floats();
  };
  Plane plane;
  const Vec4 a = place(0);
  Vec4 b = place(1);
  for (size_t i = 2; i < corners.size(); ++i) {
    const Vec4 c = place(i);
    const auto determinant = [&](size_t u, size_t v) {
      return a[u] * (b[v] * c[3] - c[v] * b[3]) - a[v] * (b[u] * c[3] - c[u] * b[3]) +
             a[3] * (b[u] * c[v] - c[u] * b[v]);
    };
    plane.area += determinant(0, 1);
    plane.slopes[0] += determinant(2, 1);
    plane.slopes[1] += determinant(0, 2);
    b = c;
  }
  for (float& slope : plane.slopes) slope = plane.area != 0 ? slope / plane.area : 0;
  return plane;
}

// In normalized device coordinates.
float depth_offset_of(const RenderState& render, const Plane& plane, int depth_bits) {
  const auto& [area, depths, scissor] = render.viewports[0];
  const auto scale = static_cast<float>(depths[1] - depths[0]) / (render.depth_is_zero_to_one ? 1.F : 2.F);
  const float slope = 2 * std::max(std::abs(plane.slopes[0]) / area[2], std::abs(plane.slopes[1]) / area[3]);
  float offset = render.polygon_offset_factor * slope * std::abs(scale) +
                 std::ldexp(render.polygon_offset_units, -std::min(depth_bits, kMostOffsetBits));
  if (const float bound = render.polygon_offset_clamp; bound != 0)
    offset = bound > 0 ? std::min(offset, bound) : std::max(offset, bound);
  return std::isfinite(offset / scale) ? offset / scale : 0;
}

// Turns polygons into lines or points, and draws them in runs that have the same look.
class Outliner {
 public:
  Outliner(Context& gl, const DrawCache& cache, const DrawCall& call)
      : gl_(gl),
        call_(call),
        kind_(gl.render.polygon_mode == PolygonMode::line ? PrimitiveKind::lines : PrimitiveKind::points),
        has_flags_(obeys_edge_flags(gl, call.primitive)),
        transform_(gl.fixed->projection.top() * gl.fixed->modelview.top()) {
    if (!gl.fixed->engine->has_vertex_stage()) return;
    has_back_colors_ = gl.fixed->lighting.enabled && gl.fixed->lighting.two_sided;
    if (gl.render.polygon_offset[static_cast<size_t>(gl.render.polygon_mode)] && cache.state.target.has_depth)
      offset_bits_ = gpu::info(cache.state.target.depth_stencil.format()).depth_bits;
  }

  void add(Vertices corners) {
    const auto starts_edge = [&](uint32_t vertex) {
      return !has_flags_ || fetch_attribute(gl_, kEdgeFlags, vertex + call_.first_vertex).floats()[0] != 0;
    };
    const bool is_whole_triangle = corners.size() == 3 && std::ranges::all_of(corners, starts_edge);
    const std::optional<Look> look = is_whole_triangle ? Look{.is_whole_triangle = true} : look_of(corners);
    if (!look) return;
    if (*look != look_) draw_run();
    look_ = *look;
    if (is_whole_triangle) {
      return append_list({.shape = Shape::polygon}, std::array{corners[2], corners[0], corners[1]},
                         gl_.render.first_vertex_provokes, indices_);
    }
    for (size_t i = 0; i < corners.size(); ++i) {
      if (!starts_edge(corners[i])) continue;
      add_vertex(corners[i], corners.back());
      if (kind_ == PrimitiveKind::lines) add_vertex(corners[(i + 1) % corners.size()], corners.back());
    }
  }

  void draw_run() {
    Matrix offset;
    offset.columns[3][2] = look_.depth_offset;
    const Override projection(gl_.fixed->projection.top(), offset * gl_.fixed->projection.top());
    const Override face(gl_.fixed->detour.shows_back, look_.shows_back);
    const Marks marks(gl_, look_);
    const PrimitiveKind kind = look_.is_whole_triangle ? PrimitiveKind::triangles : kind_;
    draw_natively(gl_, with_list(call_, kind, indices_));
    indices_.clear();
    if (!flat_.is_open()) return;
    flat_.end();
    const auto array = std::make_shared<VertexArray>(0);
    flat_.describe(*array, nullptr);
    draw_geometry(gl_, {array, flat_.blocks(), {list_of(kind), flat_.vertex_count()}});
    flat_.drop_vertices();
  }

 private:
  // What lines and points do not get from their polygon, unless the device is given that.
  struct Look {
    bool is_whole_triangle = false;
    bool shows_back = false;
    float depth_offset = 0;

    bool operator==(const Look&) const = default;
  };

  // Marks what a look changes, before its draw and after.
  class Marks {
   public:
    Marks(Context& gl, const Look& look) : gl_(gl) {
      if (look.shows_back) changed_ |= Dirty::fixed_key;
      if (look.depth_offset != 0) changed_ |= Dirty::fixed_transform;
      gl_.touch(changed_);
    }
    ~Marks() { gl_.touch(changed_); }

   private:
    Context& gl_;
    Flags<Dirty> changed_;
  };

  // Nothing if the polygon is culled.
  std::optional<Look> look_of(Vertices corners) const {
    const RenderState& render = gl_.render;
    if (!render.cull_face && !has_back_colors_ && !offset_bits_) return Look();
    const Plane plane = plane_of(gl_, transform_, corners, call_.first_vertex);
    const bool is_back = (plane.area > 0) == render.front_is_clockwise;
    if (render.cull_face && render.cull_mode != (is_back ? CullMode::front : CullMode::back)) return {};
    return Look{.shows_back = is_back && has_back_colors_,
                .depth_offset = offset_bits_ ? depth_offset_of(render, plane, offset_bits_) : 0};
  }

  // With flat shading, it is a copy that has the colours and the normal of the vertex that provokes.
  void add_vertex(uint32_t vertex, uint32_t provoking) {
    constexpr uint32_t kFlat = 1U << array_of(kColorAttribute) | 1U << array_of(kSecondaryColorAttribute) |
                               1U << array_of(kNormalAttribute);
    if (!gl_.fixed->lighting.flat_shading || call_.instances != 1) return indices_.push_back(vertex);
    if (!flat_.is_open()) flat_.begin(list_of(kind_));
    for (const uint32_t array : SetBits((gl_.vertices.array->enabled & ~(1U << kFirstConventionalArray)) | 1))
      flat_.put(fetch_attribute(gl_, array, (kFlat >> array & 1 ? provoking : vertex) + call_.first_vertex));
    flat_.add_vertex();
  }

  Context& gl_;
  const DrawCall& call_;
  const PrimitiveKind kind_;
  const bool has_flags_;
  const Matrix transform_;
  // These two need the fixed vertex stage, as only its positions are known to the host.
  bool has_back_colors_ = false;
  int offset_bits_ = 0;  // Of the depth buffer, if there is an offset.

  Look look_;
  std::vector<uint32_t> indices_;
  Assembly flat_;
};

}  // namespace

bool needs_outlines(const Context& gl, const DrawCache& cache, const DrawCall& call) {
  const bool hides_edges = gl.render.polygon_mode != PolygonMode::fill &&
                           call.primitive.kind == PrimitiveKind::triangles &&
                           (call.primitive.shape != Shape::native || obeys_edge_flags(gl, call.primitive));
  const bool can_cull = !gl.render.cull_face || gl.fixed->engine->has_vertex_stage();
  return hides_edges && can_cull && !cache.executable.geometry_input && !gl.draws.is_capturing();
}

void draw_outlines(Context& gl, const DrawCache& cache, const DrawCall& call) {
  Outliner outliner(gl, cache, call);
  for (const auto& run : vertex_runs(gl, call)) {
    for_each_polygon(call.primitive, run, gl.render.first_vertex_provokes,
                     [&](Vertices corners) { outliner.add(corners); });
  }
  outliner.draw_run();
}

}  // namespace paneless::gl
