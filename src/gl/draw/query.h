#pragma once

#include "gl/object.h"
#include "gpu/record/query.h"

namespace paneless::gl {

// ES 3.1 §4.2
class Query : public Object {
 public:
  Query(GLuint name, GLenum target) : Object(name), target(target) {}

  const GLenum target;
  std::shared_ptr<gpu::Query> readings;  // Null for a count of captured primitives.
  uint64_t primitives = 0;
};

}  // namespace paneless::gl
