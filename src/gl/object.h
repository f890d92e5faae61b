#pragma once

#include <memory>
#include <string>
#include <unordered_map>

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
  bool is_reserved(GLuint name) const { return objects_.contains(name); }
  Object* find_object(GLuint name) const { return shared_object(name).get(); }
  void erase(GLuint name) { objects_.erase(name); }

 protected:
  const std::shared_ptr<Object>& shared_object(GLuint name) const;

  std::unordered_map<GLuint, std::shared_ptr<Object>> objects_;

 private:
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
    objects_[name] = object;
    return object;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (const auto& [name, object] : objects_) {
      if (object) visit(static_cast<T&>(*object));
    }
  }
};

}  // namespace paneless::gl
