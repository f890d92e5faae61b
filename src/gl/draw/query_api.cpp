// Asynchronous queries: ES 3.1 §4.2 and EXT_disjoint_timer_query.
#include "gl/chapter.h"
#include "gl/draw/query.h"

namespace paneless::gl {
namespace {

constexpr Features kHasQueries = es30 | EXT_disjoint_timer_query;

constexpr EnumRow<std::shared_ptr<Query> DrawBindings::*> kTargets[] = {
    {GL_ANY_SAMPLES_PASSED, &DrawBindings::occlusion_query, es30},
    {GL_ANY_SAMPLES_PASSED_CONSERVATIVE, &DrawBindings::occlusion_query, es30},
    {GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, &DrawBindings::feedback_query, es30},
    {GL_TIME_ELAPSED_EXT, &DrawBindings::timer_query, EXT_disjoint_timer_query},
};

bool is_timer(GLenum target) {
  return target == GL_TIME_ELAPSED_EXT || target == GL_TIMESTAMP_EXT;
}

std::shared_ptr<Query>* active_slot(Context& gl, GLenum target) {
  const auto* row = gl.look_up(kTargets, target, "query target");
  return row ? &(gl.draws.*row->value) : nullptr;
}

bool is_active(Context& gl, const Query& query) {
  return std::any_of(std::begin(kTargets), std::end(kTargets),
                     [&](const auto& row) { return (gl.draws.*row.value).get() == &query; });
}

// The query, emptied for a new run; else null, with the error.
std::shared_ptr<Query> restart_query(Context& gl, GLenum target, GLuint name) {
  if (!gl.draws.queries.is_reserved(name))
    return gl.fail(GL_INVALID_OPERATION, "%u is not a query name", name);
  std::shared_ptr<Query> query = object_to_bind(gl, gl.draws.queries, name, target);
  if (query->target != target) return gl.fail(GL_INVALID_OPERATION, "query %u is of another type", name);
  if (is_active(gl, *query)) return gl.fail(GL_INVALID_OPERATION, "query %u is active", name);

  query->primitives = 0;
  if (query->readings && gl.device().is_idle(*query->readings, gpu::Access::write)) {
    query->readings->restart();
  } else if (target != GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN) {
    query->readings = std::make_shared<gpu::Query>(
        gl.device(), is_timer(target) ? gpu::Query::Kind::timestamp : gpu::Query::Kind::occlusion);
  }
  if (is_timer(target)) gl.stream().write_timestamp(*query->readings);
  return query;
}

uint64_t result_of(Context& gl, const Query& query) {
  if (!query.readings) return query.primitives;
  const std::vector<uint64_t> readings = query.readings->readings(gl.stream());
  if (readings.empty()) return 0;
  if (query.target == GL_TIMESTAMP_EXT) return readings.front();
  if (query.target == GL_TIME_ELAPSED_EXT) return readings.back() - readings.front();
  return std::any_of(readings.begin(), readings.end(), [](uint64_t samples) { return samples != 0; });
}

uint64_t device_time(Context& gl) {
  const auto clock = std::make_shared<gpu::Query>(gl.device(), gpu::Query::Kind::timestamp);
  gl.stream().write_timestamp(*clock);
  return clock->readings(gl.stream()).front();
}

void GenQueries(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.draws.queries, count, names);
}

// An active query loses its name, and goes on until it is ended.
void DeleteQueries(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.draws.queries, count, names, [](const Query&) {});
}

GLboolean IsQuery(Context& gl, GLuint name) {
  return gl.draws.queries.find(name) != nullptr;
}

void BeginQuery(Context& gl, GLenum target, GLuint name) {
  std::shared_ptr<Query>* slot = active_slot(gl, target);
  if (!slot) return;
  if (*slot)
    return gl.error(GL_INVALID_OPERATION, "query %u is already active for this target", (*slot)->name);
  *slot = restart_query(gl, target, name);
  gl.touch(Dirty::query);
}

void EndQuery(Context& gl, GLenum target) {
  std::shared_ptr<Query>* slot = active_slot(gl, target);
  if (!slot) return;
  if (!*slot || (*slot)->target != target)
    return gl.error(GL_INVALID_OPERATION, "no query is active for this target");
  if (is_timer(target)) gl.stream().write_timestamp(*(*slot)->readings);
  slot->reset();
  gl.touch(Dirty::query);
}

void QueryCounterEXT(Context& gl, GLuint name, GLenum target) {
  if (target != GL_TIMESTAMP_EXT) return gl.error(GL_INVALID_ENUM, "0x%04X is not GL_TIMESTAMP_EXT", target);
  restart_query(gl, target, name);
}

void GetQueryiv(Context& gl, GLenum target, GLenum name, GLint* value) {
  const Query* active = nullptr;
  if (target != GL_TIMESTAMP_EXT || !gl.has(EXT_disjoint_timer_query)) {
    const std::shared_ptr<Query>* slot = active_slot(gl, target);
    if (!slot) return;
    active = slot->get();
  }
  const EnumRow<GLuint> parameters[] = {
      {GL_CURRENT_QUERY, active && active->target == target ? active->name : 0},
      {GL_QUERY_COUNTER_BITS_EXT, is_timer(target) ? gl.device().adapter().timestamp_bits() : 32,
       EXT_disjoint_timer_query},
  };
  if (const auto* parameter = gl.look_up(parameters, name, "query parameter"))
    StateValue(parameter->value).write_to(value);
}

template <class Number>
void GetQueryObject(Context& gl, GLuint id, GLenum name, Number* value) {
  // A lost context answers as available, so that polling ends.
  if (gl.is_lost() && name == GL_QUERY_RESULT_AVAILABLE) StateValue(true).write_to(value);
  if (!gl.require(kHasQueries)) return;
  if (name != GL_QUERY_RESULT && name != GL_QUERY_RESULT_AVAILABLE) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a valid query result", name);
  }
  const Query* query = gl.draws.queries.find(id);
  if (!query || is_active(gl, *query))
    return gl.error(GL_INVALID_OPERATION, "%u is not a query that has ended", id);
  if (name == GL_QUERY_RESULT) return StateValue(result_of(gl, *query)).write_to(value);
  StateValue(!query->readings || query->readings->is_ready(gl.stream())).write_to(value);
}

#define WITH_EXT_NAME(function) \
  GL_DRAW_ENTRY(function, es30), GL_DRAW_ENTRY_AS(function##EXT, function, EXT_disjoint_timer_query)
constexpr EntryPoint kEntryPoints[] = {
    WITH_EXT_NAME(BeginQuery),
    WITH_EXT_NAME(DeleteQueries),
    WITH_EXT_NAME(EndQuery),
    WITH_EXT_NAME(GenQueries),
    WITH_EXT_NAME(GetQueryiv),
    WITH_EXT_NAME(IsQuery),
    GL_DRAW_ENTRY_AS(GetQueryObjecti64vEXT, GetQueryObject<GLint64>, always),
    GL_DRAW_ENTRY_AS(GetQueryObjectivEXT, GetQueryObject<GLint>, always),
    GL_DRAW_ENTRY_AS(GetQueryObjectui64vEXT, GetQueryObject<GLuint64>, always),
    GL_DRAW_ENTRY_AS(GetQueryObjectuiv, GetQueryObject<GLuint>, always),
    GL_DRAW_ENTRY_AS(GetQueryObjectuivEXT, GetQueryObject<GLuint>, always),
    GL_DRAW_ENTRY(QueryCounterEXT, EXT_disjoint_timer_query),
};
#undef WITH_EXT_NAME

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_GPU_DISJOINT_EXT, EXT_disjoint_timer_query, false),
    GL_STATE(GL_TIMESTAMP_EXT, EXT_disjoint_timer_query, device_time(gl)),
};

}  // namespace

bool DrawBindings::is_condition_false(Context& gl) {
  return result_of(gl, *condition) == 0;
}

const Chapter kQueryChapter{kEntryPoints, kQueries};

}  // namespace paneless::gl
