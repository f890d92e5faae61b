#version 450
// An invocation takes one triangle: it shades the corners, culls, sets up the edges and marks the bins.
// Shading a vertex for each of its triangles costs less than another pass through memory would.
#extension GL_GOOGLE_include_directive : require

#define SCRATCH_ACCESS restrict
#include "common.glsl"

// By location: VertexFormat's type, reading, components and order, a byte each.
layout(constant_id = 20) const uint kFormat0 = 0;
layout(constant_id = 21) const uint kFormat1 = 0;
layout(constant_id = 22) const uint kFormat2 = 0;
layout(constant_id = 23) const uint kFormat3 = 0;
layout(constant_id = 24) const uint kFormat4 = 0;
layout(constant_id = 25) const uint kFormat5 = 0;
layout(constant_id = 26) const uint kFormat6 = 0;
layout(constant_id = 27) const uint kFormat7 = 0;
layout(constant_id = 28) const uint kFormat8 = 0;
layout(constant_id = 29) const uint kFormat9 = 0;
layout(constant_id = 30) const uint kFormat10 = 0;
layout(constant_id = 31) const uint kFormat11 = 0;
layout(constant_id = 32) const uint kFormat12 = 0;
layout(constant_id = 33) const uint kFormat13 = 0;
layout(constant_id = 34) const uint kFormat14 = 0;
layout(constant_id = 35) const uint kFormat15 = 0;
layout(constant_id = 36) const uint kAttributeMask = 0;

// As the host's enumerations count.
const uint kTypeF16 = 6, kTypeF32 = 7, kTypeI10 = 10, kTypeU10 = 11;
const uint kNormalized = 1, kInteger = 2;
const uint kStrip = 4, kFan = 5;
const uint kCullsFront = 1, kCullsBack = 2;

struct Draw {
  uint64_t indices;
  uint index_size;  // 0 if it has none.
  uint topology;
  uint first_triangle;
  uint triangles_per_instance;
  int first_vertex;
  uint first_instance;
  uint uniform_indices[2];
  uint descriptor_indices[2];
};

struct Attribute {
  uint64_t address;
  uint size;
  uint stride;
};

layout(binding = 0, std140) uniform Parameters {
  Chunk chunk;
  uint64_t draws;
  uint64_t attributes;
  uvec4 divisors[4];
  vec3 viewport_scale;
  uint draw_count;
  vec3 viewport_centre;
  uint culled_faces;
  float offset_factor;
  float offset_units;  // In depths; or for a buffer of floats, in the last bits of a depth of 1.
  float offset_clamp;
  uint has_float_depths;
  uint front_is_clockwise;
  uint first_vertex_provokes;
};
layout(buffer_reference, buffer_reference_align = 16, std430) restrict readonly buffer Draws { Draw at[]; };
layout(buffer_reference, buffer_reference_align = 16, std430) restrict readonly buffer Attributes { Attribute at[]; };
layout(buffer_reference, buffer_reference_align = 4) restrict readonly buffer Word { uint word; };

int base_instance;
int base_vertex;
int draw_index = 0;
int instance_index;
int vertex_index;
vec4 position;
float point_size;
float clip_distances[8];

uint own_draw;

// Up to 4 bytes that are aligned to their size.
uint load_bytes(const uint64_t address, const uint size) {
  if (size == 4) return Word(address).word;
  return bitfieldExtract(Word(address & ~3UL).word, int(address & 3UL) * 8, int(size) * 8);
}

uint convert_component(const uint raw, const uint type, const uint reading, const int bits) {
  if (type == kTypeF32) return raw;
  if (type == kTypeF16) return floatBitsToUint(unpackHalf2x16(raw).x);
  const bool is_signed = type % 2 == 0;
  const int value = is_signed ? bitfieldExtract(int(raw), 0, bits) : int(raw);
  if (reading == kInteger) return uint(value);
  const float largest = float((1 << (bits - int(is_signed))) - 1);
  // In doubles, so that the largest value gives exactly 1.
  return floatBitsToUint(reading == kNormalized ? max(float(value * (1.0lf / largest)), -1) : float(value));
}

uvec4 stage_input(const uint location, const uint mode) {
  const uint formats[] = {kFormat0, kFormat1, kFormat2,  kFormat3,  kFormat4,  kFormat5,  kFormat6,  kFormat7,
                          kFormat8, kFormat9, kFormat10, kFormat11, kFormat12, kFormat13, kFormat14, kFormat15};
  const uint format = formats[location];
  const uint type = format & 0xffu, reading = format >> 8 & 0xffu, components = format >> 16 & 0xffu;
  const bool is_packed = type >= kTypeI10;
  const uint size = type == kTypeF16 ? 2 : min(1u << type / 2, 4);

  const uint rank = bitCount(kAttributeMask & (1u << location) - 1);
  const Attribute source = Attributes(attributes).at[own_draw * bitCount(kAttributeMask) + rank];
  const uint divisor = divisors[location / 4][location % 4];
  const uint element =
      divisor == 0 ? uint(vertex_index) : uint(base_instance) + uint(instance_index - base_instance) / divisor;
  const uint64_t offset = uint64_t(element) * source.stride;

  uvec4 value = uvec4(0, 0, 0, reading == kInteger ? 1 : floatBitsToUint(1.0));
  if (offset + (is_packed ? 4 : size * components) > source.size) return value;
  [[unroll]] for (int i = 0; i < 4; ++i) {
    if (i >= components) break;
    const int bits = !is_packed ? int(size) * 8 : i < 3 ? 10 : 2;
    const uint raw = load_bytes(source.address + offset + (is_packed ? 0 : i * size), size);
    value[i] = convert_component(is_packed ? bitfieldExtract(raw, 10 * i, bits) : raw, type, reading, bits);
  }
  return format >> 24 != 0 ? value.zyxw : value;
}

uint draw_of(const uint triangle) {
  uint first = 0;
  for (uint count = draw_count; count > 1;) {
    const uint half_count = count / 2;
    if (Draws(draws).at[first + half_count].first_triangle <= triangle) first += half_count;
    count -= half_count;
  }
  return first;
}

// Selects the draw and the instance. Returns the vertices of the corners, and which of them provokes.
ivec4 assemble(const uint triangle) {
  own_draw = draw_of(triangle);
  const Draw draw = Draws(draws).at[own_draw];
  const uint instance = (triangle - draw.first_triangle) / draw.triangles_per_instance;
  const uint i = triangle - draw.first_triangle - instance * draw.triangles_per_instance;
  base_vertex = draw.first_vertex;
  base_instance = int(draw.first_instance);
  instance_index = int(draw.first_instance + instance);
  uniform_index = draw.uniform_indices[0];
  descriptor_index = draw.descriptor_indices[0];

  uvec4 corners = draw.topology == kStrip ? uvec4(i, i + 1 + i % 2, i + 2 - i % 2, 2 - i % 2)
                  : draw.topology == kFan ? uvec4(i + 1, i + 2, 0, 1)
                                          : uvec4(3 * i, 3 * i + 1, 3 * i + 2, 2);
  if (draw.index_size != 0) {
    [[unroll]] for (uint k = 0; k < 3; ++k)
      corners[k] = load_bytes(draw.indices + uint64_t(corners[k]) * draw.index_size, draw.index_size);
  }
  return ivec4(ivec3(corners.xyz) + base_vertex, first_vertex_provokes != 0 ? 0 : corners.w);
}

// A bit for each plane that has the vertex outside.
const uint kDepthPlanes = 3;
uint outcode() {
  uint planes = uint(position.z < 0) | uint(position.z > position.w) << 1;
  if (chunk.clamps_depth != 0) planes = 0;
  planes |= uint(position.x < -position.w) << 2 | uint(position.x > position.w) << 3 |
            uint(position.y < -position.w) << 4 | uint(position.y > position.w) << 5 | uint(position.w <= 0) << 6;
  [[unroll]] for (uint i = 0; i < 4 * kClipVectors; ++i) planes |= uint(clip_distances[i] < 0) << (8 + i);
  return planes;
}

// No triangle is cut into pieces. A corner that can be projected is snapped, and has a w of 1. Any other keeps
// its homogeneous coordinates, from which edges follow just the same (Olano and Greer 1997).
struct Corner {
  dvec3 point;
  double depth;
  float scale;  // What its clip coordinates were divided by.
  bool is_snapped;
};

Corner project(const vec4 clip) {
  const float kGuardBand = float(1 << 24);
  precise vec2 snapped = roundEven((clip.xy / clip.w * viewport_scale.xy + viewport_centre.xy) * kPixel);
  if (clip.w > 0 && all(lessThanEqual(abs(snapped), vec2(kGuardBand)))) {
    precise double depth = double(clip.z) / clip.w * viewport_scale.z + viewport_centre.z;
    return Corner(dvec3(snapped, 1), depth, clip.w, true);
  }
  precise dvec3 window = dvec3(clip.xyz) * viewport_scale + dvec3(viewport_centre) * clip.w;
  return Corner(dvec3(window.xy * kPixel, clip.w), window.z, 1, false);
}

// Exactly the opposite with the corners swapped.
dvec3 edge_between(const dvec3 from, const dvec3 to) {
  precise dvec3 edge = from.yzx * to.zxy - from.zxy * to.yzx;
  return edge;
}

// The pixels that may have a sample inside.
ivec4 box_of(const Corner a, const Corner b, const Corner c) {
  if (!a.is_snapped || !b.is_snapped || !c.is_snapped) return chunk.bounds;
  const ivec2 p = ivec2(a.point.xy), q = ivec2(b.point.xy), r = ivec2(c.point.xy);
  const int margin = kSamples == 1 ? kPixel / 2 : kPixel / 8;
  const ivec2 first = (min(min(p, q), r) + margin - 1) >> kSubpixelBits;
  const ivec2 last = (max(max(p, q), r) - margin) >> kSubpixelBits;
  return ivec4(max(first, chunk.bounds.xy), min(last + 1, chunk.bounds.zw));
}

// Most triangles of a fine mesh end here.
bool misses_all_samples(const dvec3 edges[3], const uint flags, const ivec4 box) {
  const ivec2 size = box.zw - box.xy;
  if (min(size.x, size.y) <= 0) return true;
  if (size.x * size.y > 4) return false;
  for (int y = box.y; y < box.w; ++y) {
    for (int x = box.x; x < box.z; ++x) {
      if (coverage_of(edges, flags, dvec2(ivec2(x, y) * kPixel)) != 0) return false;
    }
  }
  return true;
}

// GL 4.6 §14.6.5
float polygon_offset(const dvec3 plane, const float deepest) {
  int exponent = 1;
  if (has_float_depths != 0) frexp(deepest, exponent);
  const float offset = float(max(abs(plane.x), abs(plane.y))) * kPixel * offset_factor + ldexp(offset_units, exponent - 1);
  return offset_clamp > 0 ? min(offset, offset_clamp) : offset_clamp < 0 ? max(offset, offset_clamp) : offset;
}

void store_vertex(const uint slot, const uint corner) {
  [[unroll]] for (uint i = 0; i < kLocations; ++i) {
    const bool is_in_screen_space = (kScreenSpaceLocations >> i & 1u) != 0;
    Vectors(chunk.vertices).at[vertex_vector(slot, corner, i)] =
        is_in_screen_space ? floatBitsToUint(uintBitsToFloat(stage_outputs[i]) * position.w) : stage_outputs[i];
  }
  [[unroll]] for (uint i = 0; i < kClipVectors; ++i) {
    Vectors(chunk.vertices).at[vertex_vector(slot, corner, kLocations + i)] = floatBitsToUint(vec4(
        clip_distances[4 * i], clip_distances[4 * i + 1], clip_distances[4 * i + 2], clip_distances[4 * i + 3]));
  }
}

// Returns its box, or zeros.
ivec4 set_up(const uint slot) {
  const ivec4 indices = assemble(chunk.first_triangle + slot);
  // The compiler drops what only the varyings need.
  Corner corners[3];
  uint all_outside = ~0u, any_outside = 0;
  [[unroll]] for (uint i = 0; i < 3; ++i) {
    vertex_index = indices[i];
    run_stage();
    corners[i] = project(position);
    const uint planes = outcode();
    all_outside &= planes;
    any_outside |= planes;
  }
  if (all_outside != 0) return ivec4(0);

  dvec3 edges[3];
  [[unroll]] for (uint i = 0; i < 3; ++i)
    edges[i] = edge_between(corners[(i + 1) % 3].point, corners[(i + 2) % 3].point);
  const double area = dot(edges[0], corners[0].point);
  const bool is_front = (area < 0) == (front_is_clockwise != 0);
  if (!(abs(area) > 0) || isinf(area) || (culled_faces & (is_front ? kCullsFront : kCullsBack)) != 0) return ivec4(0);
  uint flags = (is_front ? kFrontFacing : 0) | ((any_outside & kDepthPlanes) != 0 ? kCrossesDepthPlane : 0) |
               uint(indices.w) << kProvokingShift;
  [[unroll]] for (uint i = 0; i < 3; ++i) {
    edges[i] = area < 0 ? -edges[i] : edges[i];
    // A left or a top edge.
    flags |= uint((edges[i].x != 0 ? edges[i].x : edges[i].y) > 0) << i;
  }
  const ivec4 box = box_of(corners[0], corners[1], corners[2]);
  if (misses_all_samples(edges, flags, box)) return ivec4(0);

  const double inverse_area = 1 / abs(area);
  // From a depth that is near them all, so that a level triangle has exactly its own.
  const double level = corners[0].is_snapped ? corners[0].depth : 0;
  precise dvec3 plane = dvec3(0, 0, level);
  float deepest = 0;
  vec3 weights;
  [[unroll]] for (uint i = 0; i < 3; ++i) {
    plane += edges[i] * ((corners[i].depth - level * corners[i].point.z) * inverse_area);
    weights[i] = float(inverse_area) / corners[i].scale;
    deepest = max(deepest, corners[i].is_snapped ? min(float(corners[i].depth), 1) : 1);
  }
  [[unroll]] for (uint i = 0; i < 3; ++i) Triangles(chunk.triangles).at[slot].slopes[i] = edges[i].xy;
  Triangles(chunk.triangles).at[slot].slopes[3] = plane.xy;
  Triangles(chunk.triangles).at[slot].constants[0] = dvec2(edges[0].z, edges[1].z);
  Triangles(chunk.triangles).at[slot].constants[1] = dvec2(edges[2].z, plane.z);
  Triangles(chunk.triangles).at[slot].weights_and_offset = vec4(weights, polygon_offset(plane, deepest));
  Triangles(chunk.triangles).at[slot].flags_and_indices =
      uvec4(flags, Draws(draws).at[own_draw].uniform_indices[1], Draws(draws).at[own_draw].descriptor_indices[1], 0);

  [[dont_unroll]] for (uint i = 0; VERTEX_VECTORS != 0 && i < 3; ++i) {
    vertex_index = i == 0 ? indices.x : i == 1 ? indices.y : indices.z;
    run_stage();
    store_vertex(slot, i);
  }
  return box;
}

// Marks every `step`th of the bins from `range.xy` to `range.zw`.
void mark_bins(const ivec4 range, const uint first, const uint step) {
  const uvec2 size = uvec2(range.zw - range.xy + 1);
  for (uint i = first; i < size.x * size.y; i += step) {
    const uint bin = (range.y + i / size.x) * chunk.bins_per_row + range.x + i % size.x;
    atomicOr(Words(chunk.bins).at[bin * chunk.words_per_bin + gl_WorkGroupID.x / 32], 1u << gl_WorkGroupID.x % 32);
  }
}

shared uint large_count;
shared ivec4 large_ranges[kGroupSize];

void main() {
  const uint slot = gl_GlobalInvocationID.x;
  const ivec4 box = slot < chunk.triangle_count ? set_up(slot) : ivec4(0);
  Boxes(chunk.boxes).at[slot] = pack_box(box);
  if (chunk.words_per_bin == 0) return;

  // The whole group marks the bins of a large triangle.
  if (gl_LocalInvocationIndex == 0) large_count = 0;
  barrier();
  if (box.z != 0) {
    const ivec4 range = ivec4(box.xy, box.zw - 1) >> chunk.bin_shift;
    if ((range.z - range.x + 1) * (range.w - range.y + 1) <= 16) {
      mark_bins(range, 0, 1);
    } else {
      large_ranges[atomicAdd(large_count, 1)] = range;
    }
  }
  barrier();
  for (uint i = 0; i < large_count; ++i) mark_bins(large_ranges[i], gl_LocalInvocationIndex, kGroupSize);
}
