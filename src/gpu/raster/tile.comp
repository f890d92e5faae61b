#version 450
// A workgroup draws one tile, and an invocation one pixel. Each quad takes its own triangles in order, whatever
// the others do, so small triangles are shaded side by side. Its four invocations stay together throughout, for
// the derivatives.
#extension GL_GOOGLE_include_directive : require
#extension GL_KHR_shader_subgroup_quad : require
#extension GL_EXT_shader_image_load_formatted : require

#define SCRATCH_ACCESS restrict readonly
#include "common.glsl"

layout(constant_id = 20) const uint kSampleMask = 1;
// What the fragment shader does that the tests must wait for.
layout(constant_id = 39) const uint kLateEffects = 0;
const uint kWritesDepth = 1;

layout(binding = 0, std140) uniform Parameters {
  Chunk chunk;
  uint64_t depth_plane;
  uint64_t stencil_plane;
  vec4 clear_colors[8];
  vec4 blend_constant;
  uvec4 stencil_faces;
  ivec2 first_tile;
  ivec2 extent;
  uint clears;
  float clear_depth;
  uint clear_stencil;
  uint depth_compare;
  uint writes_depth;
};

dvec3 plane_of(const uint triangle, const uint index) {
  const dvec2 constants = Triangles(chunk.triangles).at[triangle].constants[index / 2];
  return dvec3(Triangles(chunk.triangles).at[triangle].slopes[index], index % 2 == 0 ? constants.x : constants.y);
}

#include "colors.glsl"
#include "depth_stencil.glsl"
#include "tile_lists.glsl"

const uint kFlat = 1, kCentroid = 2;

vec4 frag_coord;
float frag_depth;
bool is_front_facing;
bool is_discarded;

ivec2 pixel;
dvec2 origin;  // Its corner, in subpixels.
uint own_samples;  // Those that it may draw.

// Of the fragment.
uint own_triangle;
uvec4 flags_and_indices;
uint coverage;
uint live_samples;
uint new_depths[kSamples];
vec3 centre_weights;
vec3 centroid_weights;

dvec3[3] own_edges() {
  return dvec3[](plane_of(own_triangle, 0), plane_of(own_triangle, 1), plane_of(own_triangle, 2));
}

// Their sum is 1 / w.
vec3 weights_at(const dvec3 edges[3], const ivec2 in_pixel) {
  const dvec2 point = origin + in_pixel;
  const dvec3 values = dvec3(plane_at(edges[0], point), plane_at(edges[1], point), plane_at(edges[2], point));
  return vec3(values) * Triangles(chunk.triangles).at[own_triangle].weights_and_offset.xyz;
}

uvec4 corner_value(const uint corner, const uint vector) {
  return Vectors(chunk.vertices).at[vertex_vector(own_triangle, corner, vector)];
}

mat3x4 corner_values(const uint vector) {
  return mat3x4(uintBitsToFloat(corner_value(0, vector)), uintBitsToFloat(corner_value(1, vector)),
                uintBitsToFloat(corner_value(2, vector)));
}

uvec4 stage_input(const uint location, const uint mode) {
  if ((mode & kFlat) != 0) return corner_value(flags_and_indices.x >> kProvokingShift, location);
  const vec3 weights = (mode & kCentroid) != 0 ? centroid_weights : centre_weights;
  const mat3x4 values = corner_values(location);
  if ((kScreenSpaceLocations >> location & 1u) != 0) return floatBitsToUint(values * weights);
  // In this form, a value that all three corners have is exact.
  const vec2 shares = weights.yz / (weights.x + weights.y + weights.z);
  return floatBitsToUint(values[0] + shares.x * (values[1] - values[0]) + shares.y * (values[2] - values[0]));
}

bool any_in_quad(const bool holds) {
  const uint in_row = uint(holds) | subgroupQuadSwapHorizontal(uint(holds));
  return (in_row | subgroupQuadSwapVertical(in_row)) != 0;
}

uint clamped_depth(const double depth) {
  const dvec2 limits = chunk.clamps_depth != 0 ? dvec2(chunk.depth_range) : dvec2(0, 1);
  return encode_depth(depth < limits.x ? limits.x : depth > limits.y ? limits.y : depth);
}

// Sets `live_samples`, and returns whether the quad has any.
bool rasterize() {
  const dvec3 edges[] = own_edges();
  flags_and_indices = Triangles(chunk.triangles).at[own_triangle].flags_and_indices;
  coverage = coverage_of(edges, flags_and_indices.x, origin);
  live_samples = coverage & own_samples;
  if (live_samples != 0) {
    const dvec3 plane = plane_of(own_triangle, 3);
    const double offset = Triangles(chunk.triangles).at[own_triangle].weights_and_offset.w;
    [[unroll]] for (uint i = 0; i < kSamples; ++i) {
      const double depth = plane_at(plane, origin + sample_position(i));
      new_depths[i] = clamped_depth(depth + offset);
      if ((flags_and_indices.x & kCrossesDepthPlane) != 0 && (depth < chunk.depth_range.x || depth > chunk.depth_range.y))
        live_samples &= ~(1u << i);
      [[unroll]] for (uint k = 0; k < kClipVectors; ++k) {
        const vec4 distances = corner_values(kLocations + k) * weights_at(edges, sample_position(i));
        if (any(lessThan(distances, vec4(0)))) live_samples &= ~(1u << i);
      }
    }
    if (kLateEffects == 0)
      live_samples = test_samples(live_samples, new_depths, (flags_and_indices.x & kFrontFacing) != 0);
  }
  return any_in_quad(live_samples != 0);
}

void shade() {
  const dvec3 edges[] = own_edges();
  const ivec2 centre = ivec2(kPixel / 2);
  centroid_weights = centre_weights = weights_at(edges, centre);
  // The first covered sample, as on NVIDIA's hardware.
  if (kSamples > 1 && coverage != 0 && coverage != (1u << kSamples) - 1)
    centroid_weights = weights_at(edges, sample_position(findLSB(coverage)));
  const double offset = Triangles(chunk.triangles).at[own_triangle].weights_and_offset.w;
  frag_depth = float(plane_at(plane_of(own_triangle, 3), origin + centre) + offset);
  frag_coord = vec4(pixel + 0.5, frag_depth, centre_weights.x + centre_weights.y + centre_weights.z);
  is_front_facing = (flags_and_indices.x & kFrontFacing) != 0;
  is_discarded = false;
  uniform_index = flags_and_indices.y;
  descriptor_index = flags_and_indices.z;
  run_stage();

  if (is_discarded) live_samples = 0;
  [[unroll]] for (uint i = 0; (kLateEffects & kWritesDepth) != 0 && i < kSamples; ++i)
    new_depths[i] = clamped_depth(frag_depth);
  if (kLateEffects != 0) live_samples = test_samples(live_samples, new_depths, is_front_facing);
  write_depths(live_samples, new_depths);
  merge_colors(live_samples);
}

// Each quad first skips to a triangle that it must shade, so that all of them shade at once.
void draw_list(const uint quad) {
  for (begin_list(quad); has_triangles();) {
    bool is_live = false;
    do {
      own_triangle = next_triangle(quad);
      is_live = rasterize();
    } while (!is_live && has_triangles());
    if (is_live) shade();
  }
}

void main() {
  const uint own = gl_LocalInvocationIndex;
  const uint quad = own / 4;
  const ivec2 corner = (first_tile + ivec2(gl_WorkGroupID.xy)) * kTileSize;
  pixel = corner + 2 * ivec2(quad % kQuadsPerRow, quad / kQuadsPerRow) + ivec2(own % 2, own / 2 % 2);
  origin = pixel * kPixel;
  const bool is_in_bounds = all(bvec4(greaterThanEqual(pixel, chunk.bounds.xy), lessThan(pixel, chunk.bounds.zw)));
  own_samples = is_in_bounds ? kSampleMask : 0;

  begin_bin(corner);
  uint clusters = next_round();
  if (clusters == 0 && clears == 0) return;
  const bool is_in_target = all(lessThan(pixel, extent));
  if (is_in_target) {
    load_colors(pixel);
    load_depth_stencil(pixel.y * extent.x + pixel.x);
  }
  while (clusters != 0) {
    make_lists(corner, clusters);
    draw_list(quad);
    if (clusters < kRoundClusters) break;
    barrier();
    clusters = next_round();
  }
  if (is_in_target) {
    store_colors(pixel);
    store_depth_stencil(pixel.y * extent.x + pixel.x);
  }
}
