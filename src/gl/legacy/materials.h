// glMaterial between glBegin and glEnd: each vertex is lit with the material that it had (GL 2.1 §2.14.2).
#pragma once

#include "gl/fixed/state.h"
#include "gl/vertex/vertex_array.h"

namespace paneless::gl {

using Materials = std::array<Material, 2>;

// What the held vertices had, where that is no longer current.
class MaterialHistory {
 public:
  bool empty() const { return runs_.empty(); }
  void clear() { runs_.clear(); }
  // Before a change, when so many vertices have been given.
  void note(uint32_t vertices, const Materials& current);
  // Ends it for a draw of so many vertices, and gives the materials of the last one.
  Materials finish(uint32_t vertices, const Materials& current);
  // Makes `array` read the parts that vary from this object. Returns a bit for each.
  uint16_t describe(VertexArray& array);

 private:
  struct Run {
    uint32_t end;
    Materials materials;
  };

  std::vector<Run> runs_;
  std::array<std::vector<Vec4>, kShininessPart + 1> parts_;  // By vertex.
};

}  // namespace paneless::gl
