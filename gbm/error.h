#pragma once

#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string>

namespace paneless::gbm {

class Error : public std::runtime_error {
 public:
  enum class Kind { bad_descriptor, no_access, no_memory };

  Error(Kind kind, const std::string& sentence) : std::runtime_error(sentence), kind_(kind) {}
  // `action` completes "cannot ...".
  static Error from_errno(Kind kind, const std::string& action) {
    return {kind, "cannot " + action + ": " + std::strerror(errno)};
  }
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

}  // namespace paneless::gbm
