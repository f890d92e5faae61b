#pragma once

#include <stdexcept>
#include <string>

namespace paneless::gpu {

// A failure of the device, as opposed to a mistake of the program. The API edge catches it.
class Error : public std::runtime_error {
 public:
  enum class Kind { out_of_memory, device_lost };

  Error(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

}  // namespace paneless::gpu
