#pragma once

#include <algorithm>
#include <initializer_list>

#include "egl/error.h"

namespace paneless::egl {

struct Attribute {
  EGLAttrib name;
  EGLAttrib value;

  // The value, which must be one of `allowed`.
  EGLint one_of(std::initializer_list<EGLint> allowed, EGLint error = EGL_BAD_ATTRIBUTE) const {
    if (std::find(allowed.begin(), allowed.end(), value) == allowed.end()) {
      fail(error, "0x%04lX is not a value of attribute 0x%04lX", value, name);
    }
    return static_cast<EGLint>(value);
  }
  bool boolean() const { return one_of({EGL_FALSE, EGL_TRUE}) == EGL_TRUE; }
  EGLint integer() const { return static_cast<EGLint>(value); }
};

// `owner` completes "an attribute of ...".
[[noreturn]] inline void unknown_attribute(EGLAttrib name, const char* owner,
                                           EGLint error = EGL_BAD_ATTRIBUTE) {
  fail(error, "0x%04X is not an attribute of %s", static_cast<unsigned>(name), owner);
}

// The pairs of a program's list, of either width, up to EGL_NONE. A null list is empty.
class Attributes {
 public:
  struct End {};

  Attributes(const EGLint* list) : narrow_(list) {}
  Attributes(const EGLAttrib* list) : wide_(list) {}

  Attributes begin() const { return *this; }
  static End end() { return {}; }
  bool empty() const { return *this == end(); }
  Attribute operator*() const { return {at(0), at(1)}; }
  void operator++() { position_ += 2; }
  bool operator==(End) const { return (!narrow_ && !wide_) || at(0) == EGL_NONE; }

 private:
  EGLAttrib at(size_t offset) const {
    return narrow_ ? narrow_[position_ + offset] : wide_[position_ + offset];
  }

  const EGLint* narrow_ = nullptr;
  const EGLAttrib* wide_ = nullptr;
  size_t position_ = 0;
};

}  // namespace paneless::egl
