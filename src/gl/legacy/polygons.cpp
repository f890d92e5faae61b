#include "gl/legacy/polygons.h"

#include <numeric>
#include <stdexcept>

#include "gl/buffer/buffer.h"

namespace paneless::gl {

std::vector<std::vector<uint32_t>> vertex_runs(Context& gl, const DrawCall& call) {
  const uint32_t count = call.index_type ? readable_indices(call) : call.count;
  if (count > kMostHostVertices)
    throw std::length_error("the draw has too many vertices for the host to take apart");
  std::vector<std::vector<uint32_t>> runs(1);
  if (!call.index_type || count == 0) {
    runs[0].resize(count);
    std::iota(runs[0].begin(), runs[0].end(), 0);
    return runs;
  }
  const uint64_t length = uint64_t{count} * gpu::index_size(*call.index_type);
  const gpu::HostBytes stored = call.elements ? call.elements->read(gl, call.indices, length) : nullptr;
  const void* data = call.elements ? stored.get() : reinterpret_cast<const void*>(call.indices);
  for (const uint32_t index : rewrite_indices({bytes(data, length), *call.index_type, call.restart}, {})) {
    if (index == kRestartIndex) {
      runs.emplace_back();
    } else {
      runs.back().push_back(index);
    }
  }
  return runs;
}

Primitive list_of(PrimitiveKind kind) {
  if (kind == PrimitiveKind::points) return {gpu::Topology::points, 1, false, kind};
  if (kind == PrimitiveKind::lines) return {gpu::Topology::lines, 2, false, kind};
  return {gpu::Topology::triangles, 3};
}

void append_list(const Primitive& primitive, Vertices run, Cut cut, std::vector<uint32_t>& out) {
  if (primitive.kind == PrimitiveKind::points) {
    out.insert(out.end(), run.begin(), run.end());
  } else if (primitive.kind == PrimitiveKind::lines) {
    for (size_t i = 0; i + 1 < run.size(); i += primitive.list_vertices ? 2 : 1)
      out.insert(out.end(), {run[i], run[i + 1]});
    if (primitive.closed && run.size() > 1) out.insert(out.end(), {run.back(), run.front()});
  } else {
    for_each_polygon(primitive, run, cut, [&](Vertices corners) {
      for (size_t i = 0; i + 2 < corners.size(); ++i) {
        if (cut.first_provokes) out.push_back(corners.back());
        out.push_back(corners[i]);
        out.push_back(corners[i + 1]);
        if (!cut.first_provokes) out.push_back(corners.back());
      }
    });
  }
}

DrawCall with_list(DrawCall call, PrimitiveKind kind, Vertices indices) {
  call.primitive = list_of(kind);
  call.count = indices.size();
  call.was_not_indexed |= !call.index_type;
  call.index_type = gpu::IndexType::u32;
  call.indices = reinterpret_cast<uintptr_t>(indices.data());
  call.elements = nullptr;
  call.restart.reset();
  return call;
}

}  // namespace paneless::gl
