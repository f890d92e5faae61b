#include "gl/draw/query.h"

#include <algorithm>

#include "gl/context/context.h"

namespace paneless::gl {

bool Query::is_active(const Context& gl) const {
  return std::ranges::any_of(gl.draws.active_queries, [&](const auto& query) { return query.get() == this; });
}

void Query::begin(Context& gl, const std::shared_ptr<Query>& self, GLuint stream) {
  parts_.clear();
  counted_on_host = 0;
  index = stream;
  if (target.counter == gpu::Counter::time) take_time(gl);
  if (target.name == GL_TIMESTAMP) return;
  gl.draws.active_queries.push_back(self);
  restart_counters(gl);
}

void Query::end(Context& gl) {
  if (target.counter == gpu::Counter::time) take_time(gl);
  // Even one that counted no draw is not ready before those that ended earlier (GL 4.6 §4.2.3).
  if (!parts_.empty()) gl.stream().hold_back(*parts_.back());
  std::erase_if(gl.draws.active_queries, [&](const auto& query) { return query.get() == this; });
  restart_counters(gl);
}

void Query::take_time(Context& gl) {
  gl.stream().write_timestamp(
      *parts_.emplace_back(std::make_shared<gpu::Query>(gl.device(), gpu::Counter::time)));
}

bool Query::is_ready(Context& gl) const {
  return std::ranges::all_of(parts_, [&](const auto& part) { return part->is_ready(gl.stream()); });
}

uint64_t Query::result(Context& gl) const {
  return counted_on_host + device_result().read(gl.stream());
}

gpu::Query* Query::pending_samples(Context& gl) const {
  gpu::Query* part = target.is_occlusion() && parts_.size() == 1 ? parts_[0].get() : nullptr;
  return part && part->reading_count() == 1 && part->has_all_readings() &&
                 !gl.device().is_idle(*part, gpu::Access::read)
             ? part
             : nullptr;
}

bool Query::reads(gpu::Counter counter, uint32_t stream) const {
  return counter == target.counter && (stream == index || target.streams == QueryTarget::Streams::all);
}

void Query::restart_counters(Context& gl) const {
  const gpu::Counter counter = target.counter;
  if (counter == gpu::Counter::time ||
      (counter == gpu::Counter::captured && !gl.device().has(gpu::Capability::transform_feedback)))
    return;
  gl.touch(Dirty::query);
  std::erase_if(gl.draws.counters,
                [&](const auto& old) { return reads(old->counter(), old->vertex_stream()); });
  if (gl.draws.active_queries.empty()) return;
  const bool reads_all = target.streams == QueryTarget::Streams::all;
  const uint32_t end = reads_all ? gl.limits.vertex_streams : index + 1;
  for (uint32_t stream = reads_all ? 0 : index; stream < end; ++stream) {
    std::shared_ptr<gpu::Query> part;
    for (const std::shared_ptr<Query>& query : gl.draws.active_queries) {
      if (!query->reads(counter, stream)) continue;
      if (!part)
        part = gl.draws.counters.emplace_back(std::make_shared<gpu::Query>(gl.device(), counter, stream));
      query->parts_.push_back(part);
    }
  }
}

Query* idle_query(Context& gl, GLuint name) {
  Query* query = gl.draws.queries.find(name);
  return query && !query->is_active(gl)
             ? query
             : gl.fail(GL_INVALID_OPERATION, "%u is not a query that has ended", name);
}

bool Condition::fails(Context& gl) {
  if (!result && (waits || query->is_ready(gl))) result = query->result(gl) != 0;
  return result == is_inverted;
}

bool Condition::suits_device(Context& gl) {
  if (result || gl.draws.is_capturing()) return false;
  if (on_device.value) return true;
  if (!gl.device().has(gpu::Capability::conditional_rendering)) return false;
  gl.stream().end_draws();  // One that is held back may be the query's.
  return query->pending_samples(gl) != nullptr;
}

const gpu::Predicate* Condition::predicate(Context& gl) {
  if (on_device.value) return &on_device;
  gpu::Query* samples = query->pending_samples(gl);
  if (!samples) return nullptr;
  std::shared_ptr<gpu::Block>& value = gl.draws.predicate_value;
  if (!value) value = gpu::make_buffer(gl.device(), sizeof(uint32_t), gpu::Placement::device).block;
  samples->copy_readings(gl.stream(), *value, 0);
  on_device = {value, is_inverted};
  return &on_device;
}

}  // namespace paneless::gl
