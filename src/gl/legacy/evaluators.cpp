#include "gl/legacy/evaluators.h"

#include <cmath>

#include "gl/api/api_table.h"
#include "gl/api/parameter.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/state.h"

namespace paneless::gl {
namespace {

// Table 21.1
struct MapKind {
  uint32_t attribute;
  GLint size;
  Vec4 initial;
};

constexpr MapKind kMapKinds[kMapCount] = {
    {kColorAttribute, 4, {1, 1, 1, 1}},         {kColorIndexAttribute, 1, {1, 0, 0, 1}},
    {kNormalAttribute, 3, {0, 0, 1, 1}},        {kFirstTexCoordAttribute, 1, {0, 0, 0, 1}},
    {kFirstTexCoordAttribute, 2, {0, 0, 0, 1}}, {kFirstTexCoordAttribute, 3, {0, 0, 0, 1}},
    {kFirstTexCoordAttribute, 4, {0, 0, 0, 1}}, {kPositionAttribute, 3, {0, 0, 0, 1}},
    {kPositionAttribute, 4, {0, 0, 0, 1}},
};

struct MapTarget {
  size_t dimensions;
  size_t kind;
};

std::optional<MapTarget> find_target(GLenum name) {
  if (name - GL_MAP1_COLOR_4 < kMapCount) return MapTarget{1, name - GL_MAP1_COLOR_4};
  if (name - GL_MAP2_COLOR_4 < kMapCount) return MapTarget{2, name - GL_MAP2_COLOR_4};
  return std::nullopt;
}

template <class Number>
void set_map(Context& gl, size_t dimensions, GLenum name, EvaluatorMap map, std::array<GLint, 2> strides,
             const Number* numbers) {
  const std::optional<MapTarget> target = find_target(name);
  if (!target || target->dimensions != dimensions)
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a map of this call", name);
  if (map.domain[0].start == map.domain[0].end || map.domain[1].start == map.domain[1].end)
    return gl.error(GL_INVALID_VALUE, "the domain is empty");
  if (control_point_span(name, strides, map.orders) == 0)
    return gl.error(GL_INVALID_VALUE, "an order is not 1 to %d, or a stride is less than a point",
                    kMaxEvalOrder);
  if (!check_values(gl, numbers)) return;
  if (gl.textures.active_unit != 0)
    return gl.error(GL_INVALID_OPERATION, "the active texture is not GL_TEXTURE0");
  for (int64_t i = 0; i < map.orders[0]; ++i) {
    for (int64_t j = 0; j < map.orders[1]; ++j)
      std::copy_n(numbers + i * strides[0] + j * strides[1], kMapKinds[target->kind].size,
                  map.points.emplace_back(Vec4{0, 0, 0, 1}).begin());
  }
  gl.legacy->evaluators.maps[dimensions - 1][target->kind] = std::move(map);
}

template <class Number>
Interval interval(Number start, Number end) {
  return {static_cast<float>(start), static_cast<float>(end)};
}

template <class Number>
void Map1(Context& gl, GLenum target, Number u1, Number u2, GLint stride, GLint order, const Number* points) {
  set_map(gl, 1, target, {{interval(u1, u2)}, {order, 1}}, {stride, stride}, points);
}

template <class Number>
void Map2(Context& gl, GLenum target, Number u1, Number u2, GLint u_stride, GLint u_order, Number v1,
          Number v2, GLint v_stride, GLint v_order, const Number* points) {
  set_map(gl, 2, target, {{interval(u1, u2), interval(v1, v2)}, {u_order, v_order}}, {u_stride, v_stride},
          points);
}

std::optional<std::vector<GLfloat>> map_state(Context& gl, GLenum name, GLenum query) {
  const std::optional<MapTarget> target = find_target(name);
  if (!target) return gl.fail(GL_INVALID_ENUM, "0x%04X is not a map", name);
  const MapKind& kind = kMapKinds[target->kind];
  const EvaluatorMap& map = gl.legacy->evaluators.maps[target->dimensions - 1][target->kind];
  std::vector<GLfloat> numbers;
  if (query == GL_COEFF) {
    for (const Vec4& point : map.points.empty() ? std::vector{kind.initial} : map.points)
      numbers.insert(numbers.end(), point.begin(), point.begin() + kind.size);
  } else if (query == GL_ORDER) {
    numbers.assign(map.orders.begin(), map.orders.begin() + target->dimensions);
  } else if (query == GL_DOMAIN) {
    numbers = {map.domain[0].start, map.domain[0].end, map.domain[1].start, map.domain[1].end};
    numbers.resize(2 * target->dimensions);
  } else {
    return gl.fail(GL_INVALID_ENUM, "0x%04X is not GL_COEFF, GL_ORDER or GL_DOMAIN", query);
  }
  return numbers;
}

template <class Number>
void GetnMap(Context& gl, GLenum target, GLenum query, GLsizei capacity, Number* out) {
  const auto numbers = map_state(gl, target, query);
  if (!numbers) return;
  if (static_cast<int64_t>(numbers->size() * sizeof(Number)) > capacity)
    return gl.error(GL_INVALID_OPERATION, "the values take more than the %d bytes there is room for",
                    capacity);
  StateValue(*numbers).write_to(out);
}

template <class Number>
void GetMap(Context& gl, GLenum target, GLenum query, Number* out) {
  GetnMap(gl, target, query, INT32_MAX, out);
}

template <class Number>
void MapGrid1(Context& gl, GLint segments, Number u1, Number u2) {
  if (segments <= 0) return gl.error(GL_INVALID_VALUE, "the number of segments is not positive");
  gl.legacy->evaluators.switches.grid1 = {segments, interval(u1, u2)};
}

template <class Number>
void MapGrid2(Context& gl, GLint u_segments, Number u1, Number u2, GLint v_segments, Number v1, Number v2) {
  if (u_segments <= 0 || v_segments <= 0)
    return gl.error(GL_INVALID_VALUE, "a number of segments is not positive");
  gl.legacy->evaluators.switches.grid2 = {{{u_segments, interval(u1, u2)}, {v_segments, interval(v1, v2)}}};
}

struct Sample {
  Vec4 value;
  Vec4 slope{};
};

// De Casteljau's algorithm, which uses up the points.
Sample sample_curve(std::span<Vec4> points, const Interval& domain, float place) {
  const float t = (place - domain.start) / (domain.end - domain.start);
  Sample sample{points[0]};
  for (size_t count = points.size() - 1; count > 0; --count) {
    for (size_t i = 0; i < count; ++i) {
      for (size_t c = 0; c < 4; ++c) {
        sample.slope[c] = (points[i + 1][c] - points[i][c]) * static_cast<float>(points.size() - 1);
        sample.value[c] = points[i][c] = std::lerp(points[i][c], points[i + 1][c], t);
      }
    }
  }
  return sample;
}

// The value, and its derivatives along u and v.
std::array<Vec4, 3> sample_map(const EvaluatorMap& map, const MapKind& kind, float u, float v) {
  if (map.points.empty()) return {kind.initial};
  const size_t rows = map.orders[0];
  const size_t columns = map.orders[1];
  std::array<Vec4, kMaxEvalOrder> row{};
  std::array<Vec4, kMaxEvalOrder> values{};
  std::array<Vec4, kMaxEvalOrder> slopes{};
  for (size_t i = 0; i < rows; ++i) {
    std::copy_n(&map.points[i * columns], columns, row.begin());
    const Sample along_v = sample_curve({row.data(), columns}, map.domain[1], v);
    values[i] = along_v.value;
    slopes[i] = along_v.slope;
  }
  const Sample along_u = sample_curve({values.data(), rows}, map.domain[0], u);
  return {along_u.value, along_u.slope, sample_curve({slopes.data(), rows}, map.domain[0], u).value};
}

Vec4 normal_of(const std::array<Vec4, 3>& sample) {
  auto [place, du, dv] = sample;
  // The derivatives of x / w, but for a common factor.
  for (size_t c = 0; c < 3; ++c) {
    du[c] = du[c] * place[3] - place[c] * du[3];
    dv[c] = dv[c] * place[3] - place[c] * dv[3];
  }
  return normalized(
      {du[1] * dv[2] - du[2] * dv[1], du[2] * dv[0] - du[0] * dv[2], du[0] * dv[1] - du[1] * dv[0], 0});
}

void evaluate(Context& gl, size_t dimensions, float u, float v) {
  const Evaluators& evaluators = gl.legacy->evaluators;
  const EvaluatorSwitches::Enabled& enabled = evaluators.switches.enabled;
  // A later map of an attribute goes before an earlier one.
  std::array<std::optional<Vec4>, kFirstTexCoordAttribute + 1> values;
  for (size_t i = 0; i < kMapCount; ++i) {
    if (!enabled.maps[dimensions - 1][i]) continue;
    const auto sample = sample_map(evaluators.maps[dimensions - 1][i], kMapKinds[i], u, v);
    values[kMapKinds[i].attribute] = sample[0];
    if (kMapKinds[i].attribute == kPositionAttribute && dimensions == 2 && enabled.auto_normal)
      values[kNormalAttribute] = normal_of(sample);
  }
  if (!values[kPositionAttribute]) return;

  // The current values stay as they are.
  const auto swap_with_current = [&] {
    for (uint32_t i = kPositionAttribute + 1; i < values.size(); ++i) {
      if (values[i])
        give_attribute(gl, array_of(i),
                       *std::exchange(values[i], latest_attribute(gl, array_of(i)).floats()));
    }
  };
  swap_with_current();
  give_attribute(gl, array_of(kPositionAttribute), *values[kPositionAttribute]);
  swap_with_current();
}

template <class... Numbers>
void EvalCoord(Context& gl, Numbers... numbers) {
  const std::array<float, 2> place{static_cast<float>(numbers)...};
  evaluate(gl, sizeof...(Numbers), place[0], place[1]);
}

template <size_t dimensions, class Number>
void EvalCoordv(Context& gl, const Number* numbers) {
  if (numbers)
    evaluate(gl, dimensions, static_cast<float>(numbers[0]), static_cast<float>(numbers[dimensions - 1]));
}

float place_on(const GridAxis& axis, int64_t step) {
  return std::lerp(axis.domain.start, axis.domain.end,
                   static_cast<float>(step) / static_cast<float>(axis.segments));
}

template <class Integer>
void EvalPoint1(Context& gl, Integer i) {
  evaluate(gl, 1, place_on(gl.legacy->evaluators.switches.grid1, i), 0);
}

template <class Integer>
void EvalPoint2(Context& gl, Integer i, Integer j) {
  const auto& [u, v] = gl.legacy->evaluators.switches.grid2;
  evaluate(gl, 2, place_on(u, i), place_on(v, j));
}

constexpr Primitive kLineStrip{gpu::Topology::line_strip, 0, false, PrimitiveKind::lines};

// A block, with what give(step) makes of each step.
template <class Give>
void give_row(Context& gl, const Primitive& primitive, int64_t first, int64_t last, Give give) {
  give_block(gl, primitive, [&] {
    for (int64_t step = first; step <= last; ++step) give(step);
  });
}

bool check_mesh(Context& gl, GLenum mode, GLenum last_mode, double points) {
  if (mode < GL_POINT || mode > last_mode)
    return gl.fail(GL_INVALID_ENUM, "0x%04X is not a mode of this mesh", mode);
  if (points > kMostHostVertices)
    return gl.fail(GL_OUT_OF_MEMORY, "the mesh has more than %u points", kMostHostVertices);
  return check_outside_block(gl) && points > 0;
}

double steps(GLint first, GLint last) {
  return std::max(1.0 + last - first, 0.0);
}

void EvalMesh1(Context& gl, GLenum mode, GLint first, GLint last) {
  if (!check_mesh(gl, mode, GL_LINE, steps(first, last))) return;
  give_row(gl, mode == GL_POINT ? list_of(PrimitiveKind::points) : kLineStrip, first, last,
           [&](int64_t i) { EvalPoint1(gl, i); });
}

void EvalMesh2(Context& gl, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2) {
  if (!check_mesh(gl, mode, GL_FILL, steps(i1, i2) * steps(j1, j2))) return;
  const bool fills = mode == GL_FILL;
  const Primitive primitive = fills             ? kQuadStrip
                              : mode == GL_LINE ? kLineStrip
                                                : list_of(PrimitiveKind::points);
  for (int64_t j = j1; j + fills <= j2; ++j) {
    give_row(gl, primitive, i1, i2, [&](int64_t i) {
      EvalPoint2(gl, i, j);
      if (fills) EvalPoint2(gl, i, j + 1);
    });
  }
  for (int64_t i = i1; mode == GL_LINE && i <= i2; ++i)
    give_row(gl, primitive, j1, j2, [&](int64_t j) { EvalPoint2(gl, i, j); });
}

#define GETTERS(suffix)                                         \
  GL_DRAW_ENTRY_AS(GetMap##suffix##v, GetMap, compat),          \
      GL_DRAW_ENTRY_AS(GetnMap##suffix##vARB, GetnMap, compat), \
      GL_DRAW_ENTRY_AS(GetnMap##suffix##v, GetnMap, compat)
#define IN_DIMENSION(n, suffix)                                  \
  GL_DRAW_ENTRY_AS(Map##n##suffix, Map##n, compat),              \
      GL_DRAW_ENTRY_AS(MapGrid##n##suffix, MapGrid##n, compat),  \
      GL_DRAW_ENTRY_AS(EvalCoord##n##suffix, EvalCoord, compat), \
      GL_DRAW_ENTRY_AS(EvalCoord##n##suffix##v, EvalCoordv<n>, compat)
constexpr EntryPoint kEntryPoints[] = {
    IN_DIMENSION(1, d),
    IN_DIMENSION(1, f),
    IN_DIMENSION(2, d),
    IN_DIMENSION(2, f),
    GETTERS(d),
    GETTERS(f),
    GETTERS(i),
    GL_DRAW_ENTRY(EvalMesh1, compat),
    GL_DRAW_ENTRY(EvalMesh2, compat),
    GL_DRAW_ENTRY(EvalPoint1, compat),
    GL_DRAW_ENTRY(EvalPoint2, compat),
};
#undef IN_DIMENSION
#undef GETTERS

#define GRID(axis) gl.legacy->evaluators.switches.grid##axis
constexpr StateQuery kQueries[] = {
    GL_STATE(GL_MAP1_GRID_DOMAIN, compat, std::array{GRID(1).domain.start, GRID(1).domain.end}),
    GL_STATE(GL_MAP1_GRID_SEGMENTS, compat, GRID(1).segments),
    GL_STATE(GL_MAP2_GRID_DOMAIN, compat,
             std::array{GRID(2)[0].domain.start, GRID(2)[0].domain.end, GRID(2)[1].domain.start,
                        GRID(2)[1].domain.end}),
    GL_STATE(GL_MAP2_GRID_SEGMENTS, compat, std::array{GRID(2)[0].segments, GRID(2)[1].segments}),
    GL_STATE(GL_MAX_EVAL_ORDER, compat, kMaxEvalOrder),
};
#undef GRID

}  // namespace

constinit const ApiTable kEvaluatorApi{kEntryPoints, kQueries};

int64_t control_point_span(GLenum target, std::array<GLint, 2> strides, std::array<GLint, 2> orders) {
  const std::optional<MapTarget> found = find_target(target);
  if (!found) return 0;
  const GLint size = kMapKinds[found->kind].size;
  int64_t span = size;
  for (size_t i = 0; i < 2; ++i) {
    if (orders[i] < 1 || orders[i] > kMaxEvalOrder || strides[i] < size) return 0;
    span += int64_t{orders[i] - 1} * strides[i];
  }
  return span;
}

}  // namespace paneless::gl
