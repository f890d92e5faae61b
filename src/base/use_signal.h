// How the driver tells `paneless run` that a program uses it: it opens the FIFO that a variable names.
#pragma once

#include <fcntl.h>

#include <cstdlib>

#include "base/file_descriptor.h"

namespace paneless {

constexpr const char* kUseSignalVariable = "PANELESS_RUN_FIFO";

inline void signal_use() {
  if (const char* path = secure_getenv(kUseSignalVariable))
    const FileDescriptor opened(open(path, O_WRONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC));
}

}  // namespace paneless
