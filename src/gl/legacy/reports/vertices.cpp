#include "gl/legacy/reports/vertices.h"

#include <cmath>

#include "gl/buffer/buffer.h"
#include "gl/draw/checks.h"
#include "gl/draw/feedback.h"
#include "gl/fixed/state.h"

namespace paneless::gl {
namespace {

// While it lives, draws go to this transform feedback, and nothing of the program's sees them.
class CaptureScope {
 public:
  CaptureScope(Context& gl, std::shared_ptr<Feedback> feedback) : gl_(gl), feedback_(std::move(feedback)) {
    swap();
  }
  CaptureScope(const CaptureScope&) = delete;
  CaptureScope& operator=(const CaptureScope&) = delete;
  ~CaptureScope() { swap(); }

 private:
  void swap() {
    std::swap(gl_.draws.feedback, feedback_);
    std::swap(gl_.draws.counters, counters_);
    std::swap(gl_.draws.condition, condition_);
    std::swap(gl_.render.rasterizer_discard, discards_);
    std::swap(gl_.fixed->detour.reports_vertices, reports_);
    gl_.touch({Dirty::program, Dirty::raster, Dirty::query, Dirty::fixed_key});
  }

  Context& gl_;
  std::shared_ptr<Feedback> feedback_;
  std::vector<std::shared_ptr<gpu::Query>> counters_;
  Condition condition_;
  bool discards_ = true;
  bool reports_ = true;
};

std::shared_ptr<Feedback> begin_feedback(Context& gl, PrimitiveKind kind, uint64_t vertices) {
  const auto storage = [&](uint64_t size) {
    return gpu::Buffer(gl.stream(), size, nullptr, gpu::Placement::readback, gpu::Buffer::Role::written);
  };
  auto feedback = std::make_shared<Feedback>(0);
  feedback->buffers[0].buffer = std::make_shared<Buffer>(0);
  feedback->buffers[0].buffer->storage = storage(vertices * sizeof(ReportedVertex));
  feedback->running = {std::make_shared<gpu::Buffer>(storage(kMaxFeedbackBuffers * sizeof(uint32_t))),
                       {sizeof(ReportedVertex)}};
  feedback->mode = kind;
  feedback->active = true;
  return feedback;
}

constexpr uint32_t kViewPlanes = 6;

// Negative outside. The planes of the view volume come first.
float distance_to(const RenderState& render, uint32_t plane, const ReportedVertex& vertex) {
  if (plane >= kViewPlanes)
    return render.clip_distances[plane - kViewPlanes] ? vertex.clip_distances[plane - kViewPlanes] : 0;
  const float along = vertex.position[plane / 2];
  if (plane / 2 == 2 && render.depth_clamp) return 0;
  if (plane == 4 && render.depth_is_zero_to_one) return along;
  return vertex.position[3] + (plane % 2 ? -along : along);
}

ReportedVertex between(const ReportedVertex& from, const ReportedVertex& to, float part) {
  using Floats = std::array<float, sizeof(ReportedVertex) / sizeof(float)>;
  auto values = std::bit_cast<Floats>(from);
  const auto ends = std::bit_cast<Floats>(to);
  for (size_t i = 0; i < values.size(); ++i) values[i] += (ends[i] - values[i]) * part;
  return std::bit_cast<ReportedVertex>(values);
}

}  // namespace

std::vector<ReportedVertex> capture_vertices(Context& gl, const DrawCall& call, PrimitiveKind kind) {
  const uint64_t most = gl.limits.feedback_buffer_size / sizeof(ReportedVertex);
  // That is enough unless a stage makes more primitives. Then the draw runs again with more room.
  for (uint64_t room = std::min(uint64_t{3} * call.count * call.instances + 3, most);;
       room = std::min(room * 8, most)) {
    const auto feedback = begin_feedback(gl, kind, room);
    const CaptureScope scope(gl, feedback);
    DrawCache* cache = prepare_draw(gl, call);
    if (!cache) return {};
    submit_native_draw(gl, *cache, call);
    const uint32_t size = load_unaligned<uint32_t>(feedback->running.counters->read(gl.stream(), 0, 4).get());
    const size_t count = size / sizeof(ReportedVertex);
    if (count + 3 > room && room < most) continue;
    std::vector<ReportedVertex> vertices(count);
    if (count > 0)
      std::memcpy(vertices.data(), feedback->buffers[0].buffer->storage.read(gl.stream(), 0, size).get(),
                  size);
    return vertices;
  }
}

std::vector<ReportedVertex> clipped(const Context& gl, std::span<const ReportedVertex> primitive) {
  std::vector<ReportedVertex> corners(primitive.begin(), primitive.end());
  for (uint32_t plane = 0; plane < kViewPlanes + kMaxClipDistances; ++plane) {
    const auto distance = [&](const ReportedVertex& vertex) { return distance_to(gl.render, plane, vertex); };
    const auto is_inside = [&](const ReportedVertex& vertex) { return distance(vertex) >= 0; };
    if (std::ranges::all_of(corners, is_inside)) continue;
    std::vector<ReportedVertex> kept;
    for (size_t i = 0; i < corners.size(); ++i) {
      const ReportedVertex& from = corners[i];
      const ReportedVertex& to = corners[(i + 1) % corners.size()];
      if (is_inside(from)) kept.push_back(from);
      const bool is_edge = primitive.size() > 2 || i == 0;
      if (is_edge && is_inside(from) != is_inside(to))
        kept.push_back(between(from, to, distance(from) / (distance(from) - distance(to))));
    }
    corners = std::move(kept);
  }
  return corners;
}

GLfloat window_depth(const Context& gl, GLfloat depth) {
  const auto [near, far] = gl.render.viewports[0].depth_range;
  return static_cast<GLfloat>(near + (far - near) * clamp_to_unit(depth));
}

Vec4 window_position(const Context& gl, const Vec4& position) {
  const auto [left, bottom, width, height] = gl.render.viewports[0].area;
  const float scale = position[3] != 0 ? 1 / position[3] : 1;
  const float y = position[1] * (gl.render.origin_is_upper_left ? -scale : scale);
  const float z = position[2] * scale;
  return {left + (position[0] * scale + 1) * width / 2, bottom + (y + 1) * height / 2,
          window_depth(gl, gl.render.depth_is_zero_to_one ? z : (z + 1) / 2), position[3]};
}

}  // namespace paneless::gl
