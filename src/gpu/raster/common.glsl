// What the two kernels share. records.h has the same structures for the host.

#extension GL_EXT_control_flow_attributes : require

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

const uint kFrontFacing = 1;
const uint kCrossesDepthPlane = 2;
const uint kProvokingShift = 2;

// Positions are in subpixels. Doubles hold the products of two exactly.
struct Triangle {
  // For each corner, the edge opposite: A x + B y + C, which is positive inside.
  double edges[9];
  double depth[3];  // Likewise a plane.
  // An edge's value times this is the corner's barycentric weight, over the fragment's clip w.
  float weights[3];
  float depth_offset;
  uint flags;
  uint uniform_index;
  uint descriptor_index;
  uint padding;
};

// A triangle that covers nothing has a box of zeros.
uvec2 pack_box(ivec4 box) {
  return uvec2(box.xz | box.yw << 16);
}

// The first pixel, and the one past the last.
ivec4 unpack_box(uvec2 bits) {
  return ivec4(bits.x & 0xffffu, bits.x >> 16, bits.y & 0xffffu, bits.y >> 16);
}

// Vulkan's standard locations.
ivec2 sample_position(uint index) {
  const ivec2 of_four[] = {{6, 2}, {14, 6}, {2, 10}, {10, 14}};
  return (kSamples == 1 ? ivec2(8) : of_four[index]) * (kPixel / 16);
}

// Two triangles get opposite values for the edge that they share, so exactly one has a sample that is on it:
// the one for which it is a left or a top edge.
bool is_inside(const dvec3 edge, const dvec2 point) {
  precise double value = fma(edge.x, point.x, fma(edge.y, point.y, edge.z));
  return value > 0 || (value == 0 && (edge.x > 0 || (edge.x == 0 && edge.y > 0)));
}

// A bit for each sample of the pixel.
uint coverage_of(const dvec3 edges[3], const ivec2 pixel) {
  uint covered = 0;
  [[unroll]] for (uint i = 0; i < kSamples; ++i) {
    const dvec2 point = dvec2(pixel * kPixel + sample_position(i));
    const bvec3 inside = bvec3(is_inside(edges[0], point), is_inside(edges[1], point), is_inside(edges[2], point));
    covered |= uint(all(inside)) << i;
  }
  return covered;
}

// See base/kernel_abi.h.
uvec4 stage_outputs[32];
uint uniform_index;
uint descriptor_index;
void run_stage() {}

// The triangles that the kernels take at one time. For each bin, a square of tiles, there is a bit for each
// cluster that reaches it: so the lists need no allocation, and are in the order of the draws.
#define CHUNK_MEMBERS                                                         \
  uint first_triangle;                                                        \
  uint triangle_count;                                                        \
  uint words_per_bin; /* 0 if the clusters are too few to be worth binning. */ \
  uint bins_per_row;                                                          \
  ivec4 bounds;                                                               \
  vec2 depth_range;                                                           \
  uint bin_shift;                                                             \
  uint clamps_depth;

layout(binding = 1, std430) SCRATCH_ACCESS buffer Bins { uint bins[]; };
layout(binding = 2, std430) SCRATCH_ACCESS buffer Boxes { uvec2 boxes[]; };
layout(binding = 3, std430) SCRATCH_ACCESS buffer Triangles { Triangle triangles[]; };
layout(binding = 4, std430) SCRATCH_ACCESS buffer Vertices { uvec4 vertices[]; };

uint vertex_vector(const uint triangle, const uint corner, const uint vector) {
  return (triangle * VERTEX_VECTORS + vector) * 3 + corner;
}
