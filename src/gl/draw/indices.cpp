#include "gl/draw/indices.h"

#include <algorithm>
#include <limits>

namespace paneless::gl {
namespace {

template <class Index, class Visit>
void for_each_as(const IndexList& indices, Visit visit) {
  for (size_t at = 0; at + sizeof(Index) <= indices.data.size(); at += sizeof(Index)) {
    const auto index = load_unaligned<Index>(&indices.data[at]);
    visit(index, indices.restart == index);
  }
}

// Calls visit(index, is_restart).
template <class Visit>
void for_each(const IndexList& indices, Visit visit) {
  switch (indices.type) {
    case gpu::IndexType::u8: return for_each_as<uint8_t>(indices, visit);
    case gpu::IndexType::u16: return for_each_as<uint16_t>(indices, visit);
    case gpu::IndexType::u32: return for_each_as<uint32_t>(indices, visit);
  }
}

}  // namespace

VertexRange vertices_of(const IndexList& indices) {
  uint32_t least = ~0U;
  uint32_t greatest = 0;
  for_each(indices, [&](uint32_t index, bool is_restart) {
    if (is_restart) return;
    least = std::min(least, index);
    greatest = std::max(greatest, index);
  });
  if (least > greatest) return {};
  return {least, uint64_t{greatest} - least + 1};
}

std::vector<uint32_t> rewrite_indices(const IndexList& indices, const Primitive& primitive) {
  std::vector<uint32_t> out;
  out.reserve(indices.data.size() / gpu::index_size(indices.type) + 1);
  size_t run_start = 0;
  const auto end_run = [&] {
    const size_t length = out.size() - run_start;
    if (primitive.list_vertices) out.resize(out.size() - length % primitive.list_vertices);
    if (primitive.closed && length > 1) out.push_back(out[run_start]);
  };
  for_each(indices, [&](uint32_t index, bool is_restart) {
    if (!is_restart) return out.push_back(index);
    end_run();
    if (!primitive.list_vertices) out.push_back(kRestartIndex);
    run_start = out.size();
  });
  end_run();
  return out;
}

}  // namespace paneless::gl
