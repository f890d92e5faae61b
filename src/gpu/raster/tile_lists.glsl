// Finds the triangles of a tile. In each round the group marks which triangles of up to 32 clusters reach which
// of its quads.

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

void begin_bin(const ivec2 corner) {
  const ivec2 bin = corner >> chunk.bin_shift;
  bin_start = (bin.y * chunk.bins_per_row + bin.x) * chunk.words_per_bin;
  if (chunk.words_per_bin == 0) waiting_clusters = (1u << (chunk.triangle_count + kGroupSize - 1) / kGroupSize) - 1;
}

void move_window() {
  const uint own = gl_LocalInvocationIndex;
  const uint word = words_read + own < chunk.words_per_bin ? Words(chunk.bins).at[bin_start + words_read + own] : 0;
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
    } else if (words_read < chunk.words_per_bin) {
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
    const dvec3 edge = plane_of(triangle, i);
    const ivec2 innermost = mix(area.xy, area.zw, greaterThan(edge.xy, dvec2(0))) * kPixel;
    misses = any(bvec2(misses, plane_at(edge, innermost) < 0));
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
      loaded[i] = first + i < clusters ? Boxes(chunk.boxes).at[round_clusters[first + i] * kGroupSize + own] : uvec2(0);
    [[unroll]] for (uint i = 0; i < kAhead; ++i) list_triangle(corner, first + i, loaded[i]);
  }
  barrier();
}

// How far a quad has come in its list.
uvec2 waiting_list_words;
uint first_waiting_triangle;
uint waiting_triangles;

void begin_list(const uint quad) {
  waiting_list_words = uvec2(list_summaries[quad][0] | list_summaries[kWholeTile][0],
                             list_summaries[quad][1] | list_summaries[kWholeTile][1]);
  waiting_triangles = 0;
}

bool has_triangles() {
  return (waiting_triangles | waiting_list_words.x | waiting_list_words.y) != 0;
}

uint next_triangle(const uint quad) {
  if (waiting_triangles == 0) {
    const uint word = take_first(waiting_list_words);
    waiting_triangles = lists[quad][word] | lists[kWholeTile][word];
    first_waiting_triangle = round_clusters[word / 2] * kGroupSize + word % 2 * 32;
  }
  const uint triangle = first_waiting_triangle + findLSB(waiting_triangles);
  waiting_triangles &= waiting_triangles - 1;
  return triangle;
}
