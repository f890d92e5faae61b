#include "gl/object.h"

namespace paneless::gl {

GLuint NameTable::reserve() {
  // Names are not reused soon, so that a stale one is an error instead of another object.
  while (++last_ == 0 || !objects_.try_emplace(last_).second) {
  }
  return last_;
}

const std::shared_ptr<Object>& NameTable::shared_object(GLuint name) const {
  static const auto* const none = new std::shared_ptr<Object>;
  const auto found = objects_.find(name);
  return found == objects_.end() ? *none : found->second;
}

}  // namespace paneless::gl
