// What the calling thread has current.
#pragma once

#include <memory>

namespace paneless::egl {

class Context;
class Surface;

struct Binding {
  std::shared_ptr<Context> context;
  std::shared_ptr<Surface> draw;
  std::shared_ptr<Surface> read;
};

const Binding& current();

// Flushes and lets go of the old binding. If it fails, that one stays. A thread that ends lets go by itself.
void make_current(Binding binding);
// Shows the current context the buffers that its surfaces have now.
void refresh_drawables();
// For the child of a fork: nothing is current any more, and nothing is flushed or destroyed.
void abandon_current();

}  // namespace paneless::egl
