#pragma once

#include "gl/object.h"

namespace paneless::gl {

class Context;
class Feedback;
class Query;
struct DrawCache;

struct DrawBindings {
  DrawBindings();

  // Whether transform feedback is active and not paused, which keeps the program from being changed.
  bool is_capturing() const;
  // Whether conditional rendering discards a draw, a dispatch, a clear or a blit that is issued now.
  bool is_suppressed(Context& gl) { return condition && is_condition_false(gl); }
  bool is_condition_false(Context& gl);

  Names<Feedback> feedbacks;
  std::shared_ptr<Feedback> default_feedback;
  std::shared_ptr<Feedback> feedback;  // Never null.

  Names<Query> queries;
  std::shared_ptr<Query> occlusion_query;
  std::shared_ptr<Query> feedback_query;
  std::shared_ptr<Query> timer_query;
  std::shared_ptr<Query> condition;

  std::shared_ptr<DrawCache> cache;  // Made by the first draw.
};

}  // namespace paneless::gl
