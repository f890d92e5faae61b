#version 450
// A workgroup draws one tile, and an invocation one pixel. In each round the group finds which triangles of up
// to 32 clusters reach which quads. Then each quad takes its own triangles in order, whatever the others do,
// so small triangles are shaded side by side.
#extension GL_GOOGLE_include_directive : require
#extension GL_KHR_shader_subgroup_quad : require
#extension GL_EXT_shader_image_load_formatted : require

#define SCRATCH_ACCESS restrict readonly
#include "common.glsl"

layout(binding = 0, std140) uniform Parameters {
  CHUNK_MEMBERS
  vec4 clear_colors[8];
  vec4 blend_constant;
  ivec2 first_tile;
  ivec2 extent;
  uint clears;
  float clear_depth;
  uint depth_compare;
  uint writes_depth;
};

#include "output_merger.glsl"

layout(constant_id = 39) const uint kShaderWritesDepth = 0;

const uint kFlat = 1, kCentroid = 2;

vec4 frag_coord;
float frag_depth;
bool is_front_facing;
bool is_discarded;

// Of the fragment.
ivec2 pixel;
uint own_triangle;
uint coverage;
dvec3 edges[3];

dvec3 edge_of(const uint triangle, const uint corner) {
  return dvec3(triangles[triangle].edges[3 * corner], triangles[triangle].edges[3 * corner + 1],
               triangles[triangle].edges[3 * corner + 2]);
}

double plane_at(const dvec3 plane, const ivec2 in_pixel) {
  const dvec2 point = dvec2(pixel * kPixel + in_pixel);
  precise double value = fma(plane.x, point.x, fma(plane.y, point.y, plane.z));
  return value;
}

// Their sum is 1 / w.
vec3 weights_at(const ivec2 in_pixel) {
  vec3 weights;
  [[unroll]] for (uint i = 0; i < 3; ++i)
    weights[i] = float(plane_at(edges[i], in_pixel)) * triangles[own_triangle].weights[i];
  return weights;
}

mat3x4 corner_values(const uint vector) {
  mat3x4 values;
  [[unroll]] for (uint i = 0; i < 3; ++i) values[i] = uintBitsToFloat(vertices[vertex_vector(own_triangle, i, vector)]);
  return values;
}

// The centre if the pixel is covered whole, and else its first sample that is.
ivec2 covered_point() {
  return coverage == 0 || coverage == (1u << kSamples) - 1 ? ivec2(kPixel / 2) : sample_position(findLSB(coverage));
}

uvec4 stage_input(const uint location, const uint mode) {
  if ((mode & kFlat) != 0)
    return vertices[vertex_vector(own_triangle, triangles[own_triangle].flags >> kProvokingShift, location)];
  const vec3 weights = weights_at(kSamples > 1 && (mode & kCentroid) != 0 ? covered_point() : ivec2(kPixel / 2));
  const mat3x4 values = corner_values(location);
  if ((kScreenSpaceLocations >> location & 1u) != 0) return floatBitsToUint(values * weights);
  // In this form, a value that all three corners have is exact.
  const vec2 shares = weights.yz / (weights.x + weights.y + weights.z);
  return floatBitsToUint(values[0] + shares.x * (values[1] - values[0]) + shares.y * (values[2] - values[0]));
}

bool is_clipped(const ivec2 in_pixel) {
  bool is_outside = false;
  [[unroll]] for (uint i = 0; i < kClipVectors; ++i)
    is_outside = any(bvec2(is_outside, any(lessThan(corner_values(kLocations + i) * weights_at(in_pixel), vec4(0)))));
  return is_outside;
}

bool any_in_quad(const bool holds) {
  const uint in_row = uint(holds) | subgroupQuadSwapHorizontal(uint(holds));
  return (in_row | subgroupQuadSwapVertical(in_row)) != 0;
}

// The four invocations of a quad stay together throughout, for the derivatives.
void draw_triangle() {
  [[unroll]] for (uint i = 0; i < 3; ++i) edges[i] = edge_of(own_triangle, i);
  const bool is_in_bounds = all(bvec4(greaterThanEqual(pixel, bounds.xy), lessThan(pixel, bounds.zw)));
  coverage = coverage_of(edges, pixel) & (is_in_bounds ? ~0u : 0);
  if (!any_in_quad(coverage != 0)) return;

  const uint flags = triangles[own_triangle].flags;
  const dvec3 plane = dvec3(triangles[own_triangle].depth[0], triangles[own_triangle].depth[1], triangles[own_triangle].depth[2]);
  const double offset = triangles[own_triangle].depth_offset;
  const dvec2 limits = clamps_depth != 0 ? dvec2(depth_range) : dvec2(0, 1);
  uint new_depths[kSamples];
  uint samples = coverage & kSampleMask;
  [[unroll]] for (uint i = 0; i < kSamples; ++i) {
    const double depth = plane_at(plane, sample_position(i));
    const bool is_beyond = (flags & kCrossesDepthPlane) != 0 && (depth < depth_range.x || depth > depth_range.y);
    new_depths[i] = encode_depth(clamp(depth + offset, limits.x, limits.y));
    const bool is_hidden = kShaderWritesDepth == 0 && !passes_depth_test(new_depths[i], i);
    samples &= ~(uint(any(bvec3(is_beyond, is_hidden, is_clipped(sample_position(i))))) << i);
  }
  if (!any_in_quad(samples != 0)) return;

  const vec3 weights = weights_at(ivec2(kPixel / 2));
  frag_coord = vec4(pixel + 0.5, plane_at(plane, ivec2(kPixel / 2)) + offset, weights.x + weights.y + weights.z);
  frag_depth = frag_coord.z;
  is_front_facing = (flags & kFrontFacing) != 0;
  is_discarded = false;
  uniform_index = triangles[own_triangle].uniform_index;
  descriptor_index = triangles[own_triangle].descriptor_index;
  run_stage();
  if (is_discarded) samples = 0;

  [[unroll]] for (uint i = 0; i < kSamples; ++i) {
    if (kShaderWritesDepth != 0) {
      new_depths[i] = encode_depth(clamp(frag_depth, limits.x, limits.y));
      samples &= ~(uint(!passes_depth_test(new_depths[i], i)) << i);
    }
    if ((writes_depth & samples >> i & 1u) != 0) depths[i] = new_depths[i];
  }
  changed_depths |= writes_depth != 0 ? samples : 0;
  merge_colors(samples);
}

const uint kRoundClusters = 32;
const uint kRoundWords = kRoundClusters * kGroupSize / 32;
const uint kQuadsPerRow = kTileSize / 2;
// The list after those of the quads is of the triangles that all of them take.
const uint kWholeTile = kQuadsPerRow * kQuadsPerRow;

shared uint round_clusters[kRoundClusters];
// For each list, a bit for each triangle of the round; and one for each of those words that has any.
shared uint lists[kWholeTile + 1][kRoundWords + 1];
shared uint list_summaries[kWholeTile + 1][2];
// A window on the bin's words, and a bit for each of them that has any cluster.
shared uint window[kGroupSize];
shared uint window_summary[2];

// Takes the lowest of 64 bits.
uint take_first(inout uvec2 bits) {
  const uint first = bits.x != 0 ? findLSB(bits.x) : 32 + findLSB(bits.y);
  bits = bits.x != 0 ? uvec2(bits.x & bits.x - 1, bits.y) : uvec2(0, bits.y & bits.y - 1);
  return first;
}

// How far the group has read its bin. All invocations have the same values.
uint bin_start;
uint words_read = 0;
uvec2 waiting_words = uvec2(0);
uint first_waiting_cluster = 0;
uint waiting_clusters = 0;

void move_window() {
  const uint own = gl_LocalInvocationIndex;
  const uint word = words_read + own < words_per_bin ? bins[bin_start + words_read + own] : 0;
  barrier();
  if (own < 2) window_summary[own] = 0;
  barrier();
  window[own] = word;
  if (word != 0) atomicOr(window_summary[own / 32], 1u << own % 32);
  barrier();
  waiting_words = uvec2(window_summary[0], window_summary[1]);
  words_read += kGroupSize;
}

// Fills round_clusters, and returns their number.
uint next_round() {
  uint count = 0;
  while (count < kRoundClusters) {
    if (waiting_clusters != 0) {
      if (gl_LocalInvocationIndex == 0) round_clusters[count] = first_waiting_cluster + findLSB(waiting_clusters);
      waiting_clusters &= waiting_clusters - 1;
      ++count;
    } else if (waiting_words != uvec2(0)) {
      const uint word = take_first(waiting_words);
      waiting_clusters = window[word];
      first_waiting_cluster = (words_read - kGroupSize + word) * 32;
    } else if (words_read < words_per_bin) {
      move_window();
    } else {
      break;
    }
  }
  return count;
}

void add_to_list(const uint list, const uint place) {
  const uint word = place * 2 + gl_LocalInvocationIndex / 32;
  atomicOr(lists[list][word], 1u << gl_LocalInvocationIndex % 32);
  atomicOr(list_summaries[list][word / 32], 1u << word % 32);
}

bool misses_area(const uint triangle, const ivec4 area) {
  bool misses = false;
  [[unroll]] for (uint i = 0; i < 3; ++i) {
    const dvec3 edge = edge_of(triangle, i);
    const ivec2 innermost = mix(area.xy, area.zw, greaterThan(edge.xy, dvec2(0))) * kPixel;
    misses = any(bvec2(misses, !is_inside(edge, innermost)));
  }
  return misses;
}

// Of this invocation's triangle in the round's cluster at `place`.
void list_triangle(const ivec2 corner, const uint place, const uvec2 packed_box) {
  const ivec4 box = unpack_box(packed_box);
  const ivec4 area = ivec4(max(box.xy, corner), min(box.zw, corner + kTileSize));
  if (any(greaterThanEqual(area.xy, area.zw))) return;
  const ivec4 quads = (ivec4(area.xy, area.zw - 1) - corner.xyxy) / 2;
  const int count = (quads.z - quads.x + 1) * (quads.w - quads.y + 1);
  if (count > 3 && misses_area(round_clusters[place] * kGroupSize + gl_LocalInvocationIndex, area)) return;
  if (count > 9) {
    add_to_list(kWholeTile, place);
    return;
  }
  for (int y = quads.y; y <= quads.w; ++y) {
    for (int x = quads.x; x <= quads.z; ++x) add_to_list(y * kQuadsPerRow + x, place);
  }
}

void make_lists(const ivec2 corner, const uint clusters) {
  const uint own = gl_LocalInvocationIndex;
  if (own < 2 * (kWholeTile + 1)) list_summaries[own / 2][own % 2] = 0;
  for (uint i = own; i < 2 * clusters * 16; i += kGroupSize) lists[i % 16][i / 16] = 0;
  lists[kWholeTile][own] = 0;
  barrier();
  // Several loads are under way at once.
  const uint kAhead = 4;
  for (uint first = 0; first < clusters; first += kAhead) {
    uvec2 loaded[kAhead];
    [[unroll]] for (uint i = 0; i < kAhead; ++i)
      loaded[i] = first + i < clusters ? boxes[round_clusters[first + i] * kGroupSize + own] : uvec2(0);
    [[unroll]] for (uint i = 0; i < kAhead; ++i) list_triangle(corner, first + i, loaded[i]);
  }
  barrier();
}

void draw_list(const uint quad) {
  uvec2 words = uvec2(list_summaries[quad][0] | list_summaries[kWholeTile][0],
                      list_summaries[quad][1] | list_summaries[kWholeTile][1]);
  uint bits = 0;
  uint first = 0;
  while ((bits | words.x | words.y) != 0) {
    if (bits == 0) {
      const uint word = take_first(words);
      bits = lists[quad][word] | lists[kWholeTile][word];
      first = round_clusters[word / 2] * kGroupSize + word % 2 * 32;
    }
    own_triangle = first + findLSB(bits);
    bits &= bits - 1;
    draw_triangle();
  }
}

void main() {
  const uint own = gl_LocalInvocationIndex;
  const uint quad = own / 4;
  const ivec2 corner = (first_tile + ivec2(gl_WorkGroupID.xy)) * kTileSize;
  pixel = corner + 2 * ivec2(quad % kQuadsPerRow, quad / kQuadsPerRow) + ivec2(own % 2, own / 2 % 2);
  bin_start = ((corner.y >> bin_shift) * bins_per_row + (corner.x >> bin_shift)) * words_per_bin;
  if (words_per_bin == 0) waiting_clusters = (1u << (triangle_count + kGroupSize - 1) / kGroupSize) - 1;

  uint clusters = next_round();
  if (clusters == 0 && clears == 0) return;
  const bool is_in_target = all(lessThan(pixel, extent));
  if (is_in_target) load_pixel(pixel);
  while (clusters != 0) {
    make_lists(corner, clusters);
    draw_list(quad);
    if (clusters < kRoundClusters) break;
    barrier();
    clusters = next_round();
  }
  if (is_in_target) store_pixel(pixel);
}
