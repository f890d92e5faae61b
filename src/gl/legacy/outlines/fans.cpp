#include "gl/legacy/outlines/fans.h"

#include <cmath>
#include <numeric>

#include "gl/legacy/attribute.h"
#include "gl/legacy/reports/vertices.h"

namespace paneless::gl {
namespace {

constexpr uint32_t kEdgeFlags = array_of(kEdgeFlagAttribute);

// In clip coordinates, for the first instance.
std::vector<Vec4> positions_of(Context& gl, const DrawCall& call, Vertices vertices) {
  std::vector<Vec4> positions;
  if (gl.fixed->engine->has_vertex_stage()) {
    const Matrix transform = gl.fixed->projection.top() * gl.fixed->modelview.top();
    for (const uint32_t vertex : vertices)
      positions.push_back(transform * fetch_attribute(gl, 0, vertex + call.first_vertex).floats());
    return positions;
  }
  DrawCall points = with_list(call, PrimitiveKind::points, vertices);
  points.instances = 1;
  for (const ReportedVertex& vertex : capture_vertices(gl, points, PrimitiveKind::points))
    positions.push_back(vertex.position);
  return positions;
}

// A place counts the vertices of a run.
class FanBuilder {
 public:
  FanBuilder(Context& gl, const DrawCall& call, bool is_flat, StippleRule stipple)
      : gl_(gl),
        call_(call),
        cut_{gl.render.first_vertex_provokes, is_flat},
        stipple_(stipple),
        has_flags_(obeys_edge_flags(gl, call.primitive)) {}

  void add_run(Vertices run) {
    run_ = run;
    std::vector<uint32_t> places(run.size());
    std::iota(places.begin(), places.end(), 0);
    const bool takes_lines = call_.primitive.kind == PrimitiveKind::lines;
    const bool runs_on = run.size() > 2 && !(takes_lines && call_.primitive.list_vertices);
    positions_ =
        stipple_ != StippleRule::none && runs_on ? positions_of(gl_, call_, run) : std::vector<Vec4>();
    if (takes_lines) return add_lines(places);
    for_each_polygon(call_.primitive, places, cut_, [&](Vertices corners) { add_polygon(corners); });
  }

  Fans fans;

 private:
  // How far along the pattern an edge ends. Where it is clipped, that is undefined.
  float advanced(float start, uint32_t from, uint32_t to) const {
    if (std::max(from, to) >= positions_.size() || positions_[from][3] <= 0 || positions_[to][3] <= 0)
      return start;
    const Vec4 a = window_position(gl_, positions_[from]);
    const Vec4 b = window_position(gl_, positions_[to]);
    const float length = stipple_ == StippleRule::by_length
                             ? std::hypot(b[0] - a[0], b[1] - a[1])
                             : std::max(std::abs(b[0] - a[0]), std::abs(b[1] - a[1]));
    const auto period = static_cast<float>(16 * gl_.fixed->line_stipple.factor);
    return std::isfinite(length) ? std::fmod(start + length, period) : start;
  }

  uint32_t starts_edge(uint32_t place) const {
    return !has_flags_ || fetch_attribute(gl_, kEdgeFlags, run_[place] + call_.first_vertex).floats()[0] != 0;
  }

  void add(const FanRecord& record, const std::array<uint32_t, Fans::kVertices>& places) {
    fans.records.push_back(record);
    for (const uint32_t place : places) fans.indices.push_back(run_[place]);
  }

  void add_lines(Vertices places) {
    std::vector<uint32_t> ends;
    append_list(call_.primitive, places, cut_, ends);
    float start = 0;
    for (size_t i = 0; i < ends.size(); i += 2) {
      const uint32_t to = ends[i + 1];
      add({primitives_++, 1, cut_.first_provokes ? 0U : 1U, {start}}, {ends[i], to, to, to, to, to});
      start = advanced(start, ends[i], to);
    }
  }

  void add_polygon(Vertices corners) {
    const size_t count = corners.size();
    // The pattern starts at the corner that was given first.
    starts_.assign(count, 0);
    const size_t first = std::ranges::min_element(corners) - corners.begin();
    for (size_t i = first; (i + 1) % count != first; i = (i + 1) % count)
      starts_[(i + 1) % count] = advanced(starts_[i], corners[i], corners[(i + 1) % count]);

    // Of a quad, these are the other three corners, the last of which provokes.
    const auto quarter = [&](size_t n) { return corners[std::min((n * count + 3) / 4, count - 1) - 1]; };
    const uint32_t provoking =
        call_.primitive.shape == Shape::quads && !cut_.is_flat ? Fans::kVertices - 1 : 0;
    for (size_t i = 0; i + 2 < count; ++i) {
      const uint32_t edges = (i == 0 ? starts_edge(corners.back()) : 0) | starts_edge(corners[i]) << 1 |
                             (i + 3 == count ? starts_edge(corners[i + 1]) : 0) << 2;
      add({primitives_, edges, provoking, {starts_.back(), starts_[i], starts_[i + 1]}},
          {corners.back(), corners[i], corners[i + 1], quarter(1), quarter(2), quarter(3)});
    }
    ++primitives_;
  }

  Context& gl_;
  const DrawCall& call_;
  const Cut cut_;
  const StippleRule stipple_;
  const bool has_flags_;
  uint32_t primitives_ = 0;
  Vertices run_;
  std::vector<Vec4> positions_;  // By place, if the stipple needs them.
  std::vector<float> starts_;
};

}  // namespace

bool obeys_edge_flags(const Context& gl, const Primitive& primitive) {
  return (primitive.list_vertices != 0 || primitive.shape == Shape::polygon) &&
         (gl.vertices.array->is_enabled(kEdgeFlags) || gl.fixed->current[kEdgeFlagAttribute][0] == 0);
}

Fans fans_of(Context& gl, const DrawCall& call, bool is_flat, StippleRule stipple) {
  FanBuilder builder(gl, call, is_flat, stipple);
  for (const auto& run : vertex_runs(gl, call)) builder.add_run(run);
  return std::move(builder.fans);
}

}  // namespace paneless::gl
