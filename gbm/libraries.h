// libgbm and libdrm are loaded at first use: most programs need neither, and a server may have neither.
#pragma once

#include <sys/ioctl.h>

#include <atomic>
#include <cerrno>

// The function of that name. Throws Error if it is not installed.
#define LIBDRM(name) PANELESS_LOAD(paneless::gbm::kLibdrm, name)
#define LIBGBM(name) PANELESS_LOAD(paneless::gbm::kLibgbm, name)
// An atomic and not a guarded static, whose lock a fork could leave held.
#define PANELESS_LOAD(library, name)                             \
  [] {                                                           \
    static std::atomic<void*> address;                           \
    if (!address) address = paneless::gbm::load(library, #name); \
    return reinterpret_cast<decltype(&(name))>(address.load());  \
  }()

namespace paneless::gbm {

constexpr const char* kLibdrm = "libdrm.so.2";
constexpr const char* kLibgbm = "libgbm.so.1";

bool is_installed(const char* library);
void* load(const char* library, const char* function);

// As drmIoctl, for what works with no libdrm.
inline int retry_ioctl(int descriptor, unsigned long request, void* argument) {
  while (true) {
    const int result = ioctl(descriptor, request, argument);
    if (result != -1 || (errno != EINTR && errno != EAGAIN)) return result;
  }
}

}  // namespace paneless::gbm
