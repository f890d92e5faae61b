#include "gbm/backend_abi.h"

#include "base/file_descriptor.h"
#include "gbm/error.h"

namespace paneless::gbm::abi {

// Through a pipe, so that the kernel does the reading and a bad address is only an error.
bool try_read(const void* address, void* copy, size_t size) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) throw Error::from_errno(Error::Kind::no_memory, "make a pipe");
  const FileDescriptor reader(ends[0]);
  const FileDescriptor writer(ends[1]);
  const auto whole = static_cast<ssize_t>(size);
  return address && write(writer.get(), address, size) == whole && read(reader.get(), copy, size) == whole;
}

}  // namespace paneless::gbm::abi
