// What the two kernels share. records.h has the same structures for the host.

#extension GL_EXT_buffer_reference : require
#extension GL_EXT_control_flow_attributes : require
#extension GL_EXT_shader_explicit_arithmetic_types_int64 : require

// A workgroup of the geometry kernel sets up a cluster of triangles, and one of the tile kernel draws a tile.
const uint kGroupSize = 64;
const int kTileSize = 8;
const int kSubpixelBits = 8;
const int kPixel = 1 << kSubpixelBits;

layout(local_size_x = 64) in;

layout(constant_id = 16) const uint kSamples = 1;
// Each vertex has this many vectors: its varyings by location, and then its clip distances.
layout(constant_id = 17) const uint kLocations = 0;
layout(constant_id = 18) const uint kClipVectors = 0;
layout(constant_id = 19) const uint kScreenSpaceLocations = 0;

#define VERTEX_VECTORS (kLocations + kClipVectors)

// Positions are in subpixels. Doubles hold the products of two exactly.
struct Triangle {
  // Four planes A x + B y + C. The first three are the edges opposite the corners, and positive inside. The last
  // is the depth.
  dvec2 slopes[4];
  dvec2 constants[2];
  // An edge's value times its weight is the corner's barycentric coordinate, over the fragment's clip w.
  vec4 weights_and_offset;
  uvec4 flags_and_indices;  // Those of its uniforms and of its descriptors.
};

// The flags. Below these there is a bit for each edge that has the samples which lie on it.
const uint kFrontFacing = 8;
const uint kCrossesDepthPlane = 16;
const uint kProvokingShift = 5;

// A triangle that covers nothing has a box of zeros.
uvec2 pack_box(ivec4 box) {
  return uvec2(box.xz | box.yw << 16);
}

// The first pixel, and the one past the last.
ivec4 unpack_box(uvec2 bits) {
  return ivec4(bits.x & 0xffffu, bits.x >> 16, bits.y & 0xffffu, bits.y >> 16);
}

// Vulkan's standard locations, with a hexadecimal digit for each.
ivec2 sample_position(uint index) {
  const ivec2 of_four = ivec2(0xa2e6, 0xea62) >> 4 * index & 0xf;
  return (kSamples == 1 ? ivec2(8) : of_four) * (kPixel / 16);
}

// Two triangles get exactly opposite values for the edge that they share.
double plane_at(const dvec3 plane, const dvec2 point) {
  precise double value = fma(plane.x, point.x, fma(plane.y, point.y, plane.z));
  return value;
}

// A bit for each sample of the pixel whose corner is at `origin`.
uint coverage_of(const dvec3 edges[3], const uint flags, const dvec2 origin) {
  uint covered = (1u << kSamples) - 1;
  [[unroll]] for (uint edge = 0; edge < 3; ++edge) {
    const double limit = (flags >> edge & 1u) != 0 ? -1e-300lf : 0.0lf;
    [[unroll]] for (uint i = 0; i < kSamples; ++i)
      covered &= plane_at(edges[edge], origin + sample_position(i)) > limit ? ~0u : ~(1u << i);
  }
  return covered;
}

// See base/kernel_abi.h.
uvec4 stage_outputs[32];
uint uniform_index;
uint descriptor_index;
void run_stage() {}

// By address, which spares each access the checks of a robust buffer.
layout(buffer_reference, buffer_reference_align = 4, std430) restrict buffer Words { uint at[]; };
layout(buffer_reference, buffer_reference_align = 8, std430) SCRATCH_ACCESS buffer Boxes { uvec2 at[]; };
layout(buffer_reference, buffer_reference_align = 16, std430) SCRATCH_ACCESS buffer Triangles { Triangle at[]; };
layout(buffer_reference, buffer_reference_align = 16, std430) SCRATCH_ACCESS buffer Vectors { uvec4 at[]; };

// The triangles that the kernels take at one time. For each bin, a square of tiles, there is a bit for each
// cluster that reaches it: so the lists need no allocation, and are in the order of the draws.
struct Chunk {
  uint64_t bins;
  uint64_t boxes;
  uint64_t triangles;
  uint64_t vertices;
  uint first_triangle;
  uint triangle_count;
  uint words_per_bin;  // 0 if the clusters are too few to be worth binning.
  uint bins_per_row;
  ivec4 bounds;
  vec2 depth_range;
  uint bin_shift;
  uint clamps_depth;
};

uint vertex_vector(const uint triangle, const uint corner, const uint vector) {
  return (triangle * 3 + corner) * VERTEX_VECTORS + vector;
}
