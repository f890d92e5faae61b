#pragma once

#include <memory>
#include <mutex>
#include <span>

#include "gbm/dma_buf.h"

struct gbm_bo;
struct gbm_device;

namespace paneless::gbm {

struct BufferDeleter {
  void operator()(gbm_bo* buffer) const;
};

// The memory stays for as long as anything holds the layout's planes, even after the handle is gone.
struct Buffer {
  std::unique_ptr<gbm_bo, BufferDeleter> handle;
  Layout layout;
};

struct BufferRequest {
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t fourcc = 0;
  bool scanout = false;
  std::vector<uint64_t> modifiers;  // Those that will do.
};

// A gbm_device: the program's, or one of our own. Thread-safe.
class Device {
 public:
  // Whether the address, which may be anything, is of a gbm_device.
  static bool is_device(const void* address);

  explicit Device(gbm_device* borrowed) : handle_(borrowed) {}
  // This loads GBM's back end, which may be a whole GL driver.
  explicit Device(const std::string& node);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  ~Device();

  gbm_device* handle() const { return handle_; }
  int descriptor() const;
  Buffer allocate(const BufferRequest& request);
  // Whether the address, which may be anything, is of a buffer or a surface of this device.
  bool owns(const void* address) const;

 private:
  FileDescriptor own_node_;
  gbm_device* handle_ = nullptr;
  std::mutex mutex_;
};

// See settle_modifier() for a buffer that states none.
Layout layout_of(gbm_bo* buffer);

}  // namespace paneless::gbm
