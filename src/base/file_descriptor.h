#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <utility>

namespace paneless {

// The owner of a file descriptor, or of none.
class FileDescriptor {
 public:
  FileDescriptor() = default;
  explicit FileDescriptor(int number) : number_(number) {}
  FileDescriptor(FileDescriptor&& other) noexcept : number_(other.release()) {}
  FileDescriptor& operator=(FileDescriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~FileDescriptor() {
    if (number_ >= 0) close(number_);
  }

  // Empty, with errno set, if it fails.
  static FileDescriptor duplicate(int number) { return FileDescriptor(fcntl(number, F_DUPFD_CLOEXEC, 0)); }

  explicit operator bool() const { return number_ >= 0; }
  int get() const { return number_; }
  int release() { return std::exchange(number_, -1); }

 private:
  int number_ = -1;
};

}  // namespace paneless
