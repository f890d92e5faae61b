#pragma once

#include <optional>
#include <vector>
#include "gl/context/object.h"
#include "gpu/program/draw_state.h"

namespace paneless::gpu {
class Query;
}

namespace paneless::gl {

class Context;
class Feedback;
class Query;
struct DrawCache;

// GL 4.6 §10.9
struct Condition {
  bool fails(Context& gl);
  // Whether the device can test it for a draw, and the host would have to wait.
  bool suits_device(Context& gl);
  // For such a draw.
  const gpu::Predicate* predicate(Context& gl);

  std::shared_ptr<Query> query;
  bool waits = false;
  bool is_inverted = false;
  std::optional<bool> result;  // Once it is known.
  gpu::Predicate on_device;    // Has no value until a draw needs it.
};

struct DrawBindings {
  DrawBindings();

  // Whether transform feedback is active and not paused, which keeps the program from being changed.
  bool is_capturing() const;
  // Whether conditional rendering discards a draw, a dispatch, a clear or a blit that is issued now.
  bool is_suppressed(Context& gl) { return condition.query && condition.fails(gl); }

  Names<Feedback> feedbacks;
  std::shared_ptr<Feedback> default_feedback;
  std::shared_ptr<Feedback> feedback;  // Never null.

  Names<Query> queries;
  std::vector<std::shared_ptr<Query>> active_queries;
  std::vector<std::shared_ptr<gpu::Query>> counters;  // What the device counts in for them.
  Condition condition;
  std::shared_ptr<gpu::Block> predicate_value;  // Each condition uses it in turn.

  std::shared_ptr<DrawCache> cache;  // Made by the first draw.
};

}  // namespace paneless::gl
