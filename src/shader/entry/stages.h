// The parts of the entry points that belong to one stage.
#pragma once

#include "shader/entry/packed_varyings.h"

namespace paneless::shader {

// vertex_inputs.cpp
void read_attributes(Routine& entry, const Program& program);
// The value of a built-in input of the vertex stage, as GL has it.
Value read_vertex_built_in(Routine& entry, const Program& program, uint32_t built_in);

// vertex_outputs.cpp, for the last stage before the rasterizer. `next` is the fragment shader, or null.
void write_vertex_built_ins(Routine& routine, const Shader& shader, const Shader* next);
// Transform feedback for a device that has none.
void capture_by_stores(Routine& entry, const Program& program);

// fragment.cpp
Value read_fragment_built_in(Routine& entry, const Shader& shader, uint32_t built_in, Id type);
// By location and index. A channel that the shader lacks has no id.
using FragmentColors = std::map<std::pair<uint32_t, uint32_t>, std::array<Value, 4>>;
// Writes the other outputs, and gives the colours.
FragmentColors collect_fragment_outputs(Routine& entry, const Program& program);
void write_colors(Routine& entry, const FragmentColors& colors);

}  // namespace paneless::shader
