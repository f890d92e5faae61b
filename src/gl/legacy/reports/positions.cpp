#include "gl/legacy/reports/positions.h"

#include <numeric>

#include "gl/buffer/buffer.h"
#include "gl/fixed/state.h"
#include "gl/legacy/polygons.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {
namespace {

// Nothing if they are not floats, or if the array does not have them all.
std::optional<std::vector<Vec4>> fetch_positions(Context& gl, const DrawCall& call, Vertices indices) {
  const VertexArray& array = *gl.vertices.array;
  const uint32_t source = array.array_for(0);
  const gpu::VertexFormat format = array.attributes[source].format;
  const VertexBinding& binding = array.binding_of(source);
  const auto [least, greatest] = std::ranges::minmax(indices);
  const int64_t first = int64_t{least} + call.first_vertex;
  const auto stride = static_cast<uint64_t>(binding.stride);
  const uint64_t offset = binding.offset + array.attributes[source].relative_offset + first * stride;
  const uint64_t size = (greatest - least) * stride + format.size();
  const bool is_there =
      binding.buffer ? binding.buffer->contains(static_cast<GLintptr>(offset), static_cast<GLsizeiptr>(size))
                     : binding.is_client_pointer;
  if (format.numeric() != NumericType::floating || binding.divisor != 0 || first < 0 || !is_there)
    return std::nullopt;

  const gpu::HostBytes stored = binding.buffer ? binding.buffer->read(gl, offset, size) : nullptr;
  const std::byte* start = binding.buffer ? stored.get() : reinterpret_cast<const std::byte*>(offset);
  std::vector<Vec4> positions(indices.size(), {0, 0, 0, 1});
  for (size_t i = 0; i < indices.size(); ++i)
    gpu::convert_vertices(format, start + (indices[i] - least) * stride, 0, 1,
                          reinterpret_cast<std::byte*>(&positions[i]));
  return positions;
}

}  // namespace

std::optional<std::vector<ReportedVertex>> transform_positions(Context& gl, const DrawCall& call) {
  const FixedState& fixed = *gl.fixed;
  if (!fixed.engine->has_vertex_stage() || call.instances != 1 ||
      call.primitive.kind > PrimitiveKind::triangles)
    return std::nullopt;
  std::vector<uint32_t> indices;
  for (const auto& run : vertex_runs(gl, call)) append_list(call.primitive, run, {}, indices);
  std::vector<ReportedVertex> vertices(indices.size());
  if (indices.empty()) return vertices;
  const std::optional<std::vector<Vec4>> positions = fetch_positions(gl, call, indices);
  if (!positions) return std::nullopt;

  const Matrix transform = fixed.projection.top() * fixed.modelview.top();
  for (size_t i = 0; i < vertices.size(); ++i) vertices[i].position = transform * (*positions)[i];
  for (const uint32_t plane : SetBits(mask_of(gl.render.clip_distances))) {
    const Vec4 in_object = transposed(fixed.modelview.top()) * fixed.transform.clip_planes[plane];
    for (size_t i = 0; i < vertices.size(); ++i)
      vertices[i].clip_distances[plane] =
          std::inner_product(in_object.begin(), in_object.end(), (*positions)[i].begin(), 0.0F);
  }
  return vertices;
}

}  // namespace paneless::gl
