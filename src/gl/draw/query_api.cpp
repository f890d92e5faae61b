// Asynchronous queries and conditional rendering: GL 4.6 §4.2, §4.3 and §10.9.
#include "gl/api/api_table.h"
#include "gl/api/direct.h"
#include "gl/buffer/buffer.h"
#include "gl/draw/query.h"

namespace paneless::gl {
namespace {

using gpu::Counter;
using Result = QueryTarget::Result;
using Streams = QueryTarget::Streams;

constexpr Features kHasTimers = EXT_disjoint_timer_query | ARB_timer_query;
constexpr Features kHasQueries = es30 | EXT_disjoint_timer_query;

constexpr QueryTarget statistic(GLenum name, uint8_t field) {
  return {name, ARB_pipeline_statistics_query, Counter::statistics, Result::sum, Streams::first, field};
}

constexpr QueryTarget kTargets[] = {
    {GL_ANY_SAMPLES_PASSED, es30, Counter::any_samples, Result::any},
    {GL_ANY_SAMPLES_PASSED_CONSERVATIVE, es30, Counter::any_samples, Result::any},
    {GL_SAMPLES_PASSED, desktop, Counter::samples},
    {GL_PRIMITIVES_GENERATED, geometry_shaders, Counter::generated, Result::sum, Streams::indexed},
    {GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, es30, Counter::captured, Result::sum, Streams::indexed},
    {GL_TRANSFORM_FEEDBACK_OVERFLOW, ARB_transform_feedback_overflow_query, Counter::captured,
     Result::overflow, Streams::all},
    {GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW, ARB_transform_feedback_overflow_query, Counter::captured,
     Result::overflow, Streams::indexed},
    {GL_TIME_ELAPSED, kHasTimers, Counter::time, Result::interval},
    {GL_TIMESTAMP, kHasTimers, Counter::time},
    statistic(GL_VERTICES_SUBMITTED, 0),
    statistic(GL_PRIMITIVES_SUBMITTED, 1),
    statistic(GL_VERTEX_SHADER_INVOCATIONS, 2),
    statistic(GL_GEOMETRY_SHADER_INVOCATIONS, 3),
    statistic(GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED, 4),
    statistic(GL_CLIPPING_INPUT_PRIMITIVES, 5),
    statistic(GL_CLIPPING_OUTPUT_PRIMITIVES, 6),
    statistic(GL_FRAGMENT_SHADER_INVOCATIONS, 7),
    statistic(GL_TESS_CONTROL_SHADER_PATCHES, 8),
    statistic(GL_TESS_EVALUATION_SHADER_INVOCATIONS, 9),
    statistic(GL_COMPUTE_SHADER_INVOCATIONS, 10),
};

// Null, with the error, unless the target has that index.
const QueryTarget* find_target(Context& gl, GLenum name, GLuint index) {
  const QueryTarget* target = gl.look_up(kTargets, name, "query target");
  const GLuint count = target && target->streams == Streams::indexed ? gl.limits.vertex_streams : 1;
  return !target || index < count ? target
                                  : gl.fail(GL_INVALID_VALUE, "index %u is not below %u", index, count);
}

const QueryTarget* target_to_bind(Context& gl, GLenum name, GLuint index) {
  return name == GL_TIMESTAMP ? gl.fail(GL_INVALID_ENUM, "a timestamp has no begin or end")
                              : find_target(gl, name, index);
}

// The targets of occlusion share one place.
std::shared_ptr<Query> active_query(Context& gl, const QueryTarget& target, GLuint index) {
  for (const std::shared_ptr<Query>& query : gl.draws.active_queries) {
    if (query->index == index &&
        (&query->target == &target || (target.is_occlusion() && query->target.is_occlusion())))
      return query;
  }
  return nullptr;
}

void begin(Context& gl, const QueryTarget& target, GLuint index, GLuint name) {
  if (gl.has(compat) ? name == 0 : !gl.draws.queries.is_reserved(name))
    return gl.error(GL_INVALID_OPERATION, "%u is not a query name", name);
  const std::shared_ptr<Query> query = object_to_bind(gl, gl.draws.queries, name, &target);
  if (&query->target != &target) return gl.error(GL_INVALID_OPERATION, "query %u is of another type", name);
  if (query->is_active(gl) || query == gl.draws.condition.query)
    return gl.error(GL_INVALID_OPERATION, "query %u is in use", name);
  query->begin(gl, query, index);
}

void GenQueries(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.draws.queries, count, names);
}

void CreateQueries(Context& gl, GLenum target, GLsizei count, GLuint* names) {
  if (const QueryTarget* row = find_target(gl, target, 0))
    create_objects(gl, gl.draws.queries, count, names, row);
}

// In OpenGL ES an active query loses its name, and goes on until it is ended.
void DeleteQueries(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.draws.queries, count, names, Dirty::query, [&](Query& query) {
    if (gl.has(desktop) && query.is_active(gl)) query.end(gl);
  });
}

GLboolean IsQuery(Context& gl, GLuint name) {
  return gl.draws.queries.find(name) != nullptr;
}

void BeginQueryIndexed(Context& gl, GLenum target, GLuint index, GLuint name) {
  const QueryTarget* row = target_to_bind(gl, target, index);
  if (!row) return;
  if (const auto active = active_query(gl, *row, index))
    return gl.error(GL_INVALID_OPERATION, "query %u is already active for this target", active->name);
  begin(gl, *row, index, name);
}

void BeginQuery(Context& gl, GLenum target, GLuint name) {
  BeginQueryIndexed(gl, target, 0, name);
}

void EndQueryIndexed(Context& gl, GLenum target, GLuint index) {
  const QueryTarget* row = target_to_bind(gl, target, index);
  if (!row) return;
  const std::shared_ptr<Query> query = active_query(gl, *row, index);
  if (!query || &query->target != row)
    return gl.error(GL_INVALID_OPERATION, "no query is active for this target");
  query->end(gl);
}

void EndQuery(Context& gl, GLenum target) {
  EndQueryIndexed(gl, target, 0);
}

void QueryCounter(Context& gl, GLuint name, GLenum target) {
  if (target != GL_TIMESTAMP) return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_TIMESTAMP", target);
  begin(gl, *find_target(gl, target, 0), 0, name);
}

GLuint counter_bits(const Context& gl, const QueryTarget& target) {
  if (target.counter == Counter::time) return gl.device().adapter().timestamp_bits();
  return target.result == Result::sum ? 64 : 1;
}

void GetQueryIndexediv(Context& gl, GLenum target, GLuint index, GLenum name, GLint* value) {
  const QueryTarget* row = find_target(gl, target, index);
  if (!row) return;
  const std::shared_ptr<Query> active = active_query(gl, *row, index);
  const EnumRow<GLuint> parameters[] = {
      {GL_CURRENT_QUERY, active && &active->target == row ? active->name : 0},
      {GL_QUERY_COUNTER_BITS, counter_bits(gl, *row), EXT_disjoint_timer_query | desktop},
  };
  if (const auto* parameter = gl.look_up(parameters, name, "query parameter"))
    StateValue(parameter->value).write_to(value);
}

void GetQueryiv(Context& gl, GLenum target, GLenum name, GLint* value) {
  GetQueryIndexediv(gl, target, 0, name, value);
}

// Null, with the error, unless the query has this property now.
const Query* query_to_ask(Context& gl, GLuint id, GLenum name) {
  static constexpr EnumRow<bool> kNames[] = {{GL_QUERY_RESULT},
                                             {GL_QUERY_RESULT_AVAILABLE},
                                             {GL_QUERY_RESULT_NO_WAIT, {}, ARB_query_buffer_object},
                                             {GL_QUERY_TARGET, {}, ARB_direct_state_access}};
  return gl.look_up(kNames, name, "query result") ? idle_query(gl, id) : nullptr;
}

// Nothing if there is no answer yet.
std::optional<StateValue> answer(Context& gl, const Query& query, GLenum name) {
  if (name == GL_QUERY_TARGET) return query.target.name;
  if (name == GL_QUERY_RESULT_AVAILABLE) return query.is_ready(gl);
  if (name == GL_QUERY_RESULT_NO_WAIT && !query.is_ready(gl)) return std::nullopt;
  return query.result(gl);
}

template <class Number>
void answer_in(Context& gl, Buffer& buffer, GLuint id, GLenum name, GLintptr offset) {
  gl.claim_objects();
  if (offset < 0) return gl.error(GL_INVALID_VALUE, "the offset is negative");
  if (!buffer.contains(offset, sizeof(Number)))
    return gl.error(GL_INVALID_OPERATION, "the result would be outside the buffer");
  const Query* query = check_not_locked(gl, buffer) ? query_to_ask(gl, id, name) : nullptr;
  if (!query) return;
  const gpu::QueryResult result = query->device_result();
  if (name != GL_QUERY_TARGET && result.suits_device(gl.stream())) {
    // The device waits for the readings, so the result is available by the time that it writes.
    const gpu::BufferRange place = buffer.writable_range(gl, offset, sizeof(Number));
    if (name != GL_QUERY_RESULT_AVAILABLE)
      return result.write(gl.stream(), place, std::numeric_limits<Number>::max());
    return gpu::fill_buffer(gl.stream(), place, bytes_of(Number{GL_TRUE}));
  }
  const std::optional<StateValue> value = answer(gl, *query, name);
  if (!value) return;
  Number number{};
  value->write_to(&number);
  buffer.write(gl, offset, bytes_of(number));
}

template <class Number>
void GetQueryObject(Context& gl, GLuint id, GLenum name, Number* value) {
  // A lost context answers as available, so that polling ends.
  if (gl.is_lost() && name == GL_QUERY_RESULT_AVAILABLE && !gl.buffers.query)
    StateValue(true).write_to(value);
  if (!gl.require(kHasQueries)) return;
  if (gl.buffers.query)
    return answer_in<Number>(gl, *gl.buffers.query, id, name, reinterpret_cast<GLintptr>(value));
  const Query* query = query_to_ask(gl, id, name);
  if (const std::optional<StateValue> found = query ? answer(gl, *query, name) : std::nullopt)
    found->write_to(value);
}

template <class Number>
void GetQueryBufferObject(Context& gl, GLuint id, GLuint buffer, GLenum name, GLintptr offset) {
  OnObject<named_buffer, answer_in<Number>, void>(gl, buffer, id, name, offset);
}

void BeginConditionalRender(Context& gl, GLuint name, GLenum mode) {
  struct Mode {
    bool waits;
    bool is_inverted;
  };
  static constexpr EnumRow<Mode> kModes[] = {
      {GL_QUERY_WAIT, {true, false}},
      {GL_QUERY_NO_WAIT, {false, false}},
      {GL_QUERY_BY_REGION_WAIT, {true, false}},
      {GL_QUERY_BY_REGION_NO_WAIT, {false, false}},
      {GL_QUERY_WAIT_INVERTED, {true, true}},
      {GL_QUERY_NO_WAIT_INVERTED, {false, true}},
      {GL_QUERY_BY_REGION_WAIT_INVERTED, {true, true}},
      {GL_QUERY_BY_REGION_NO_WAIT_INVERTED, {false, true}},
  };
  if (gl.draws.condition.query)
    return gl.error(GL_INVALID_OPERATION, "conditional rendering has already begun");
  const std::shared_ptr<Query> query = gl.draws.queries.share(name);
  if (!query) return gl.error(GL_INVALID_VALUE, "%u is not the name of a query", name);
  const auto* row = gl.look_up(kModes, mode, "mode of conditional rendering");
  if (!row || !idle_query(gl, name)) return;
  if (!query->target.is_occlusion() && query->target.result != Result::overflow)
    return gl.error(GL_INVALID_OPERATION, "query %u is of neither samples nor overflow", name);
  gl.draws.condition = {query, row->value.waits, row->value.is_inverted};
}

void EndConditionalRender(Context& gl) {
  if (!gl.draws.condition.query) return gl.error(GL_INVALID_OPERATION, "conditional rendering has not begun");
  gl.draws.condition = {};
}

uint64_t device_time(Context& gl) {
  Query clock(0, find_target(gl, GL_TIMESTAMP, 0));
  clock.take_time(gl);
  return clock.result(gl);
}

// The registry does not give these names of EXT_disjoint_timer_query as aliases.
#define WITH_EXT_NAME(function) \
  GL_DRAW_ENTRY(function, es30), GL_DRAW_ENTRY_AS(function##EXT, function, EXT_disjoint_timer_query)
#define RESULT_AS(suffix, Number)                                           \
  GL_DRAW_ENTRY_AS(GetQueryObject##suffix, GetQueryObject<Number>, always), \
      GL_ENTRY_AS(GetQueryBufferObject##suffix, GetQueryBufferObject<Number>, ARB_direct_state_access)
constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(BeginConditionalRender, desktop),
    WITH_EXT_NAME(BeginQuery),
    GL_DRAW_ENTRY(BeginQueryIndexed, ARB_transform_feedback3),
    GL_DRAW_ENTRY(CreateQueries, ARB_direct_state_access),
    WITH_EXT_NAME(DeleteQueries),
    GL_DRAW_ENTRY(EndConditionalRender, desktop),
    WITH_EXT_NAME(EndQuery),
    GL_DRAW_ENTRY(EndQueryIndexed, ARB_transform_feedback3),
    WITH_EXT_NAME(GenQueries),
    GL_DRAW_ENTRY(GetQueryIndexediv, ARB_transform_feedback3),
    WITH_EXT_NAME(GetQueryiv),
    WITH_EXT_NAME(IsQuery),
    GL_DRAW_ENTRY(QueryCounter, kHasTimers),
    RESULT_AS(i64v, GLint64),
    RESULT_AS(iv, GLint),
    RESULT_AS(ui64v, GLuint64),
    RESULT_AS(uiv, GLuint),
    GL_DRAW_ENTRY_AS(GetQueryObjectuivEXT, GetQueryObject<GLuint>, always),
};
#undef RESULT_AS
#undef WITH_EXT_NAME

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_GPU_DISJOINT_EXT, EXT_disjoint_timer_query, false),
    GL_STATE(GL_TIMESTAMP, kHasTimers, device_time(gl)),
};

}  // namespace

const ApiTable kQueryApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
