// Immediate mode: GL 4.6 compatibility §10.7. After glEnd the vertices are held for more to join them, and
// calls stay diverted, so that the first one which could tell has them drawn.
#pragma once

#include "gl/legacy/assembly.h"
#include "gl/legacy/materials.h"

namespace paneless::gl {

struct Immediate {
  bool is_idle() const { return assembly.blocks().empty() && assembly.columns() == 0; }

  Assembly assembly;  // The current value of an attribute that has a column is here.
  MaterialHistory materials;
  // Kept from one draw to the next, for their memory.
  std::shared_ptr<Buffer> buffer;
  std::vector<uint32_t> order;  // 0, 1, 2...
  std::vector<uint32_t> indices;
};

// These are what a display list keeps, if one is being compiled. See also give_attribute().
// False, with the error, if no block has begun.
bool begin_block(Context& gl, const Primitive& primitive);
void end_block(Context& gl);
void restart_block(Context& gl);

template <class Give>
void give_block(Context& gl, const Primitive& primitive, Give vertices) {
  if (!begin_block(gl, primitive)) return;
  vertices();
  end_block(gl);
}

// Draws the primitives that wait for more to join them.
void draw_held_vertices(Context& gl);
// Before glMaterial, which can come between glBegin and glEnd.
void make_way_for_material(Context& gl);

// All that the enabled arrays have for a vertex.
void give_array_element(Context& gl, uint32_t vertex);

// The current value, wherever it is.
AttributeValue latest_attribute(const Context& gl, uint32_t array);
// False, with the error, between glBegin and glEnd.
bool check_outside_block(Context& gl);

}  // namespace paneless::gl
