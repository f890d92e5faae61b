#pragma once

#include <memory>
#include <vector>

#include "gl/context/features.h"
#include "gl/context/object.h"
#include "gpu/transfer/query_result.h"

namespace paneless::gl {

class Context;

struct QueryTarget {
  using Result = gpu::Reduction;
  enum class Streams : uint8_t { first, indexed, all };

  GLenum name;
  Features needs;
  gpu::Counter counter;
  Result result = Result::sum;
  Streams streams = Streams::first;
  uint8_t field = 0;  // Of a reading.

  bool is_occlusion() const {
    return counter == gpu::Counter::any_samples || counter == gpu::Counter::samples;
  }
};

// GL 4.6 §4.2. The device has one counter of a kind, which several queries may read, each for its own span.
// So a counter starts anew whenever one of its queries begins or ends, and a query adds up the parts that it
// saw.
class Query : public Object {
 public:
  Query(GLuint name, const QueryTarget* target) : Object(name), target(*target) {}

  bool is_active(const Context& gl) const;
  void begin(Context& gl, const std::shared_ptr<Query>& self, GLuint stream);
  void end(Context& gl);
  void take_time(Context& gl);
  // Flushes if need be, so that polling ends.
  bool is_ready(Context& gl) const;
  // Waits for it.
  uint64_t result(Context& gl) const;
  // Without what the host has counted.
  gpu::QueryResult device_result() const { return {parts_, target.result, target.field}; }

  // Null unless the result is one count of samples, which the device has yet to deliver.
  gpu::Query* pending_samples(Context& gl) const;

  const QueryTarget& target;
  GLuint index = 0;
  uint64_t counted_on_host = 0;  // Primitives, where the device has no transform feedback.

 private:
  bool reads(gpu::Counter counter, uint32_t stream) const;
  void restart_counters(Context& gl) const;

  std::vector<std::shared_ptr<gpu::Query>> parts_;
};

// The query with this name, which has begun or been created, and is not active; else null, with the error.
Query* idle_query(Context& gl, GLuint name);

}  // namespace paneless::gl
