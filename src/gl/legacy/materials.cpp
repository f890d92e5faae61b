#include "gl/legacy/materials.h"

namespace paneless::gl {
namespace {

Vec4 part_of(const Materials& materials, uint32_t part) {
  if (part == kShininessPart) return {materials[0].shininess, materials[1].shininess};
  return materials[part / 4].colors[part % 4];
}

}  // namespace

void MaterialHistory::note(uint32_t vertices, const Materials& current) {
  if (vertices > (runs_.empty() ? 0 : runs_.back().end)) runs_.push_back({vertices, current});
}

Materials MaterialHistory::finish(uint32_t vertices, const Materials& current) {
  note(vertices, current);
  // The vertices of an incomplete primitive have been dropped.
  while (runs_.size() > 1 && runs_[runs_.size() - 2].end >= vertices) runs_.pop_back();
  return runs_.back().materials;
}

uint16_t MaterialHistory::describe(VertexArray& array) {
  uint16_t arrays = 0;
  const Materials& last = runs_.back().materials;
  for (uint32_t part = 0; part < parts_.size(); ++part) {
    const auto is_as_last = [&](const Run& run) {
      return part_of(run.materials, part) == part_of(last, part);
    };
    if (std::ranges::all_of(runs_, is_as_last)) continue;
    std::vector<Vec4>& values = parts_[part];
    values.clear();
    for (const Run& run : runs_) values.resize(run.end, part_of(run.materials, part));
    const uint32_t index = kFirstMaterialArray + part;
    array.attributes[index] = {.binding = index};
    array.bindings[index] = {nullptr, reinterpret_cast<GLintptr>(values.data()), true, sizeof(Vec4)};
    array.enable(index, true);
    arrays |= 1U << part;
  }
  return arrays;
}

}  // namespace paneless::gl
