#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/bytes.h"
#include "gl/gl.h"

namespace paneless::gl {

// Bindings and attachments share the ownership of an object, so it outlives its name (ES 3.1 §5.1.3).
struct Object {
  explicit Object(GLuint name) : name(name) {}
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;

  const GLuint name;
  std::string label;
};

template <class T>
GLuint name_of(const std::shared_ptr<T>& object) {
  return object ? object->name : 0;
}

// One name space. A name can be reserved before it has an object, which usually comes with the first bind.
class NameTable {
 public:
  GLuint reserve();
  bool is_reserved(GLuint name) const { return slots_[place_of(name)].is_taken; }
  Object* find_object(GLuint name) const { return shared_object(name).get(); }
  void erase(GLuint name);

 protected:
  struct Slot {
    GLuint name = 0;
    bool is_taken = false;
    std::shared_ptr<Object> object;
  };

  const std::shared_ptr<Object>& shared_object(GLuint name) const { return slots_[place_of(name)].object; }
  Slot& take(GLuint name);

  // Open addressing, at most half full: every bind looks a name up.
  std::vector<Slot> slots_ = std::vector<Slot>(2);

 private:
  // Names are made in order, and often used so. Each eight stay together, where the cache has them.
  size_t home_of(GLuint name) const {
    return spread(name / 8, slots_.size()) ^ (name % 8 & (slots_.size() - 1));
  }
  size_t after(size_t place) const { return (place + 1) & (slots_.size() - 1); }
  // Where the name is, or would go.
  size_t place_of(GLuint name) const {
    size_t place = home_of(name);
    while (slots_[place].is_taken && slots_[place].name != name) place = after(place);
    return place;
  }

  size_t count_ = 0;
  GLuint last_ = 0;
};

template <class T>
class Names : public NameTable {
 public:
  T* find(GLuint name) const { return static_cast<T*>(find_object(name)); }
  std::shared_ptr<T> share(GLuint name) const { return std::static_pointer_cast<T>(shared_object(name)); }

  template <class Kind = T, class... Arguments>
  std::shared_ptr<Kind> create(GLuint name, Arguments&&... arguments) {
    auto object = std::make_shared<Kind>(name, std::forward<Arguments>(arguments)...);
    take(name).object = object;
    return object;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (const Slot& slot : slots_) {
      if (slot.object) visit(static_cast<T&>(*slot.object));
    }
  }
};

}  // namespace paneless::gl
