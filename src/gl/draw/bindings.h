#pragma once

#include "gl/object.h"

namespace paneless::gl {

class Feedback;
class Query;
struct DrawCache;

struct DrawBindings {
  DrawBindings();

  // Whether transform feedback is active and not paused, which keeps the program from being changed.
  bool is_capturing() const;

  Names<Feedback> feedbacks;
  std::shared_ptr<Feedback> default_feedback;
  std::shared_ptr<Feedback> feedback;  // Never null.

  Names<Query> queries;
  std::shared_ptr<Query> occlusion_query;
  std::shared_ptr<Query> feedback_query;
  std::shared_ptr<Query> timer_query;

  std::shared_ptr<DrawCache> cache;  // Made by the first draw.
};

}  // namespace paneless::gl
