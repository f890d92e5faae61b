// Polygon modes, smoothing and stipples: GL 4.6 compatibility §13.7 and §14.4 to §14.6. Its interface is that
// of shader/entry/outline_stage.h.
//
// A primitive has pieces: its three edges, its interior, and the cuts of the planes that clip it. Each
// becomes triangles that face as the polygon does, so one draw can mix the modes, in order.
#include "gl/legacy/outlines/source.h"

#include "base/log.h"

namespace paneless::gl {
namespace {

constexpr char kSource[] = R"(
layout(triangles_adjacency, invocations = INVOCATIONS) in;
layout(triangle_strip, max_vertices = 4 * (END_PIECE - FIRST_PIECE) / INVOCATIONS) out;

struct Record { int primitive_id; uint edges; int provoking; float stipple_starts[3]; };
layout(std430) readonly buffer Draw {
  vec4 viewports[16];
  vec4 offset;
  uint offset_modes, front_is_clockwise, clamps_depth, has_whole_points;
  float line_width, sprite_direction, stipple_factor;
  uint stipple_pattern;
  Record records[];
};

in vec4 low_distances[], high_distances[], extras[];
out vec3 weights, window_weights, details;
out vec4 edges;
flat out int provoking;
flat out uvec2 marks;
#if CLIPS > 0
out float gl_ClipDistance[CLIPS];
#endif

const int FILL = 0, LINE = 1, POINT = 2, CULLED = 3;
const int ALIASED = 0, SMOOTH = 2;
const int INTERIOR = 3;
// A cut by the sides of the view makes no edge, as on other drivers. They only keep the numbers in range.
const int CUTTING_PLANES = 2 + CLIPS, PLANES = CUTTING_PLANES + 4;
const float GUARD_BAND = 2.0;

// A place in the triangle is a weight for each corner, and a plane is its distance at each.
mat3x4 corners;
vec3 corner_w, planes[PLANES];
vec4 viewport;
uint boundary;
float winding;

// A piece runs from one place to another. Its four vertices are these, moved by so many pixels.
struct Piece { vec3 from, to; vec2 from_shift, to_shift, left, right; vec2 along; };

#if CLIPS + CULLS > 4
#define DISTANCE(vertex, i) ((i) < 4 ? low_distances[vertex][(i) & 3] : high_distances[vertex][(i) & 3])
#else
#define DISTANCE(vertex, i) low_distances[vertex][i]
#endif
#define DISTANCES(i) vec3(DISTANCE(0, i), DISTANCE(1, i), DISTANCE(2, i))

float cross2(vec2 a, vec2 b) { return a.x * b.y - a.y * b.x; }
vec3 corner(int i) { return vec3(equal(ivec3(i % 3), ivec3(0, 1, 2))); }
bool is_boundary(int i) { return (boundary >> i & 1u) != 0u; }

// Exact at a corner, and in what all corners share.
vec4 position_at(vec3 place) {
  vec4 base = place.x >= max(place.y, place.z) ? corners[0] : place.y >= place.z ? corners[1] : corners[2];
  return base + mat3x4(corners[0] - base, corners[1] - base, corners[2] - base) * place;
}

vec2 window_at(vec3 place) {
  vec4 position = position_at(place);
  return viewport.xy + (position.xy / position.w + 1.0) * viewport.zw / 2.0;
}

// The area in z, and in x and y how the depth changes, times that. The signs are right even where w is negative.
vec3 plane_of(vec4 a, vec4 b, vec4 c) {
  return vec3(determinant(mat3(a.zyw, b.zyw, c.zyw)), determinant(mat3(a.xzw, b.xzw, c.xzw)),
              determinant(mat3(a.xyw, b.xyw, c.xyw)));
}

float depth_offset_of(vec3 plane) {
  vec2 slopes = plane.z != 0.0 ? abs(plane.xy / plane.z) * 2.0 / viewport.zw : vec2(0);
  float depth = offset.x * max(slopes.x, slopes.y) * abs(offset.w) + offset.y;
  depth = offset.z > 0.0 ? min(depth, offset.z) : offset.z < 0.0 ? max(depth, offset.z) : depth;
  return offset.w != 0.0 ? depth / offset.w : 0.0;
}

void find_planes() {
  mat4x3 rows = transpose(corners);
  corner_w = rows[3];
  planes[0] = clamps_depth != 0u ? vec3(1) : rows[2];
  planes[1] = clamps_depth != 0u ? vec3(1) : corner_w - rows[2];
#if CLIPS > 0
  for (int i = 0; i < CLIPS; ++i) planes[2 + i] = DISTANCES(i);
#endif
  for (int i = 0; i < 2; ++i) {
    planes[CUTTING_PLANES + 2 * i] = GUARD_BAND * corner_w + rows[i];
    planes[CUTTING_PLANES + 2 * i + 1] = GUARD_BAND * corner_w - rows[i];
  }
}

// From where the boundary leaves the plane's inside to where it comes back.
bool find_cut(vec3 plane, int mode, inout Piece piece) {
  bool exists = false;
  for (int i = 0; i < 3; ++i) {
    float here = plane[i], next = plane[(i + 1) % 3];
    if ((here < 0.0) != (next < 0.0)) {
      vec3 place = mix(corner(i), corner(i + 1), here / (here - next));
      if (next < 0.0) {
        piece.from = place;
        exists = mode == LINE || is_boundary(i);
      } else {
        piece.to = place;
      }
    }
  }
  return exists;
}

bool clip(int skipped_plane, inout Piece piece) {
  float first = 0.0, last = 1.0;
  for (int i = 0; i < PLANES; ++i) {
    float here = dot(planes[i], piece.from), there = dot(planes[i], piece.to);
    if (i != skipped_plane) {
      if (here < 0.0) first = max(first, there < 0.0 ? 2.0 : here / (here - there));
      else if (there < 0.0) last = min(last, here / (here - there));
    }
  }
  vec3 from = piece.from, to = piece.to;
  piece.from = mix(from, to, first);
  piece.to = mix(from, to, last);
  return first <= last && min(dot(corner_w, piece.from), dot(corner_w, piece.to)) > 0.0;
}

bool shape_point(inout Piece piece) {
  vec4 position = position_at(piece.from);
  vec2 centre = window_at(piece.from), shift = vec2(0);
  float size = max(dot(piece.from, vec3(extras[0].x, extras[1].x, extras[2].x)), 1.0);
  if (has_whole_points != 0u) {
    size = floor(size + 0.5);
    shift = floor(centre - size / 2.0 + 0.5) + size / 2.0 - centre;
  }
  vec2 reach = vec2(size / 2.0, 0);
  piece = Piece(piece.from, piece.from, shift - reach, shift + reach, reach.yx * winding, -reach.yx * winding, vec2(0));
  return all(lessThanEqual(abs(position.xy), position.ww));
}

// By the diamond-exit rule, how far a line that starts or ends here has to move to lie between two pixels.
float step_to_pixel_edge(vec2 end, vec2 axis) {
  vec2 off = fract(end - vec2(1.0 / 512.0, 1.0 / 1024.0)) - 0.5;
  bool is_past = dot(off, axis) > 0.0 && abs(off.x) + abs(off.y) >= 0.5;
  return (is_past ? 0.5 : -0.5) - dot(end - floor(end - vec2(1.0 / 512.0, 1.0 / 1024.0)) - 0.5, axis);
}

// The place that lies this part of the way in the window. Beyond the ends it may stop short.
vec3 place_along(Piece piece, inout float part) {
  float near = 1.0 / dot(corner_w, piece.from), far = 1.0 / dot(corner_w, piece.to);
  part = clamp(part, -1.0, 2.0);
  if (mix(near, far, part) < min(near, far) / 2.0) part = clamp(part, 0.0, 1.0);
  return mix(piece.from * near, piece.to * far, part) / mix(near, far, part);
}

bool shape_line(inout Piece piece) {
  vec2 from = window_at(piece.from), to = window_at(piece.to), run = to - from;
  bool is_flat = abs(run.x) >= abs(run.y);
  vec2 axis = LINES != ALIASED ? normalize(run) : is_flat ? vec2(sign(run.x), 0) : vec2(0, sign(run.y));
  float span = dot(run, axis), rim = LINES == SMOOTH ? 0.5 : 0.0;
  vec2 steps = vec2(-rim, rim);
  if (LINES == ALIASED) steps = vec2(step_to_pixel_edge(from, axis), step_to_pixel_edge(to, axis));
  vec2 parts = vec2(0, 1) + steps / span, reached = parts;
  vec2 left = vec2(-axis.y, axis.x) * (line_width / 2.0 + rim) * winding;
  vec3 first = place_along(piece, reached.x), last = place_along(piece, reached.y);
  piece = Piece(first, last, run * (parts.x - reached.x), run * (parts.y - reached.y), left, -left,
                vec2(0, span + steps.y - steps.x) - rim);
  return span > 0.0 && piece.along.y > 0.25;
}

// The pixels outside an edge that the polygon covers in part.
bool shape_rim(inout Piece piece, float area) {
  vec2 axis = normalize(window_at(piece.to) - window_at(piece.from));
  vec2 outward = vec2(axis.y, -axis.x) * sign(area) / 2.0;
  piece.left = area * winding > 0.0 ? vec2(0) : outward;
  piece.right = outward - piece.left;
  return true;
}

float inside_edge(int i, vec2 at, float area) {
  vec2 from = window_at(corner(i));
  return is_boundary(i) ? cross2(normalize(window_at(corner(i + 1)) - from), at - from) * sign(area) : 1.0;
}

void main() {
  Record record = records[gl_PrimitiveIDIn];
  boundary = record.edges;
  corners = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position);
#if HAS_VIEWPORT
  viewport = viewports[floatBitsToInt(extras[record.provoking].z) & 15];
#else
  viewport = viewports[0];
#endif
  find_planes();

  vec3 plane = plane_of(corners[0], gl_in[3].gl_Position, gl_in[4].gl_Position) +
               plane_of(corners[0], gl_in[4].gl_Position, gl_in[5].gl_Position);
  bool is_anticlockwise = TAKES_LINES ? front_is_clockwise == 0u : plane.z > 0.0;
  winding = is_anticlockwise ? 1.0 : -1.0;
  int mode = is_anticlockwise == (front_is_clockwise == 0u) ? FRONT : BACK;
#if CULLS > 0
  for (int i = CLIPS; i < CLIPS + CULLS; ++i) mode = all(lessThan(DISTANCES(i), vec3(0))) ? CULLED : mode;
#endif
  float depth_offset = (offset_modes >> mode & 1u) != 0u ? depth_offset_of(plane) : 0.0;
  // Edges are smooth where they all have a place in the window.
  float area = plane_of(corners[0], corners[1], corners[2]).z;
  bool is_smooth = SMOOTHS && mode == FILL && area != 0.0 && all(greaterThan(corner_w, vec3(0)));

  for (int turn = 0; turn < (END_PIECE - FIRST_PIECE) / INVOCATIONS; ++turn) {
    int number = FIRST_PIECE + turn + gl_InvocationID, cutting = number - INTERIOR - 1;
    Piece piece = Piece(corner(number), corner(number + 1), vec2(0), vec2(0), vec2(0), vec2(0), vec2(0));
    bool exists = mode != CULLED && (number == INTERIOR ? mode == FILL : number > INTERIOR || is_boundary(number));
    if (mode == FILL) {
      if (number != INTERIOR) exists = exists && is_smooth && number < INTERIOR && shape_rim(piece, area);
    } else if (exists) {
      if (number > INTERIOR) exists = find_cut(planes[max(cutting, 0)], mode, piece);
      exists = exists && clip(cutting, piece);
#if HAS_POINTS
      if (mode == POINT) exists = exists && shape_point(piece);
#endif
      if (mode == LINE) exists = exists && shape_line(piece);
    }

    float stipple_start = number < INTERIOR ? records[gl_PrimitiveIDIn].stipple_starts[min(number, 2)] : 0.0;
    if (LINES == ALIASED) stipple_start = floor(stipple_start + 0.5);
    for (int i = 0; i < 4; ++i) {
      bool is_last = (i & 1) != 0, is_left = i >= 2;
      if (exists && (number != INTERIOR || i < 3)) {
        weights = number == INTERIOR ? corner(i) : is_last ? piece.to : piece.from;
        vec2 shift = (is_last ? piece.to_shift : piece.from_shift) + (is_left ? piece.left : piece.right);
        vec4 position = position_at(weights);
        position.xyz += vec3(shift * 2.0 / viewport.zw, depth_offset) * position.w;
        if (mode != FILL && clamps_depth == 0u) position.z = clamp(position.z, 0.0, position.w);
        gl_Position = position;
        window_weights = number == INTERIOR ? weights : weights * corner_w / position.w;
        provoking = record.provoking;

        float along = is_last ? piece.along.y : piece.along.x;
        edges = vec4(1);
        if (LINES == SMOOTH && mode == LINE) {
          float across = (line_width + 1.0) * (is_left ? 0.5 : -0.5);
          edges = vec4(line_width / 2.0 + vec2(across, -across), along, piece.along.x + piece.along.y - along);
        } else if (is_smooth) {
          vec2 at = window_at(weights) + shift;
          edges.xyz = vec3(inside_edge(0, at, area), inside_edge(1, at, area), inside_edge(2, at, area));
        }
        // A period more keeps the rim before a smooth line above zero.
        details = vec3(is_last, 0.5 + (is_left ? 0.5 : -0.5) * winding * sprite_direction,
                       (stipple_start + along) / stipple_factor + 16.0);
        marks = uvec2(mode, mode == LINE ? stipple_pattern : 0xFFFFu);
#if CLIPS > 0
        for (int k = 0; k < CLIPS; ++k) gl_ClipDistance[k] = mode == FILL ? dot(weights, planes[2 + k]) : 1.0;
#endif
#if HAS_LAYER
        gl_Layer = floatBitsToInt(extras[record.provoking].y);
#endif
#if HAS_VIEWPORT
        gl_ViewportIndex = floatBitsToInt(extras[record.provoking].z);
#endif
#if HAS_PRIMITIVE_ID
        gl_PrimitiveID = record.primitive_id;
#endif
        EmitVertex();
      }
    }
    EndPrimitive();
  }
}
)";

constexpr uint32_t kInterior = 3;

// The first that can exist, and one past the last.
std::pair<uint32_t, uint32_t> pieces_of(const OutlineKey& key) {
  if (key.takes_lines) return {0, 1};
  if (key.has(FaceMode::line) || key.has(FaceMode::point)) return {0, kInterior + 1 + 2 + key.clip_distances};
  return {key.smooths_polygons ? 0 : kInterior, kInterior + 1};
}

}  // namespace

uint32_t outline_vertices(const OutlineKey& key) {
  const auto [first, end] = pieces_of(key);
  return 4 * (end - first);
}

std::string outline_source(const OutlineKey& key) {
  const auto [first, end] = pieces_of(key);
  std::string text = "#version 440\n";
  const auto define = [&](const char* name, auto value) {
    text += format_text("#define %s %d\n", name, static_cast<int>(value));
  };
  const auto define_flag = [&](const char* name, bool value) {
    text += format_text("#define %s %s\n", name, value ? "true" : "false");
  };
  define("FIRST_PIECE", first);
  define("END_PIECE", end);
  define("INVOCATIONS", key.has_many_varyings ? end - first : 1);
  define("FRONT", key.faces[0]);
  define("BACK", key.faces[1]);
  define("LINES", key.lines);
  define("CLIPS", key.clip_distances);
  define("CULLS", key.cull_distances);
  define("HAS_POINTS", key.has(FaceMode::point));
  define("HAS_LAYER", key.has_layer);
  define("HAS_VIEWPORT", key.has_viewport);
  define("HAS_PRIMITIVE_ID", key.has_primitive_id);
  define_flag("TAKES_LINES", key.takes_lines);
  define_flag("SMOOTHS", key.smooths_polygons);
  return text + kSource;
}

}  // namespace paneless::gl
