#pragma once

#include "gl/context/object.h"
#include "gpu/memory/resource.h"

namespace paneless::gl {

class Context;

// ES 3.1 §4.1. Its GLsync is its name, so that a handle is looked up and never dereferenced.
class Sync : public Object {
 public:
  Sync(GLuint name, gpu::Serial serial) : Object(name), serial(serial) {}

  const gpu::Serial serial;
};

// Null, with the error, if the handle is not a sync object.
Sync* named_sync(Context& gl, const void* handle);

}  // namespace paneless::gl
