#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "base/file_descriptor.h"

namespace paneless::gbm {

enum class Use : uint8_t { read, write };

// A reference to memory that other processes and devices can reach.
class DmaBuf {
 public:
  // Fails unless the descriptor is of a dma-buf.
  explicit DmaBuf(FileDescriptor descriptor);
  // The caller keeps its descriptor.
  static std::shared_ptr<DmaBuf> borrow(int descriptor);

  int descriptor() const { return descriptor_.get(); }
  uint64_t size() const { return size_; }
  bool is_same_memory(const DmaBuf& other) const { return inode_ == other.inode_; }
  // Whether the descriptor allows a mapping that writes.
  bool is_writable() const;

  // Implicit synchronization: the fences that the kernel keeps with the memory.
  bool is_ready(Use use) const;
  void wait(Use use) const;
  // A sync file of all that this use must wait for. Empty before Linux 6.0.
  FileDescriptor export_fence(Use use) const;
  // Makes others wait for this use until the sync file is signalled. False before Linux 6.0.
  bool attach_fence(int sync_file, Use use) const;

 private:
  FileDescriptor descriptor_;
  uint64_t size_ = 0;
  uint64_t inode_ = 0;
};

// A dma-buf in the host's address space.
class Mapping {
 public:
  // For writing too, if there is any way.
  explicit Mapping(std::shared_ptr<const DmaBuf> memory);
  Mapping(const Mapping&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  ~Mapping();

  bool is_writable() const { return is_writable_; }

  // Waits for devices, and keeps caches coherent with them while it lives.
  class Access {
   public:
    Access(const Mapping& mapping, Use use);
    Access(const Access&) = delete;
    Access& operator=(const Access&) = delete;
    ~Access();

    std::byte* data() const { return mapping_.data_; }

   private:
    const Mapping& mapping_;
    Use use_;
  };

 private:
  std::shared_ptr<const DmaBuf> memory_;
  std::byte* data_ = nullptr;
  bool is_writable_ = true;
};

struct Plane {
  std::shared_ptr<const DmaBuf> memory;
  uint32_t offset = 0;
  uint32_t pitch = 0;
};

// A picture in dma-bufs, as drm_fourcc.h describes it.
struct Layout {
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t fourcc = 0;
  uint64_t modifier = 0;
  std::vector<Plane> planes;
};

// Such as "XR24", or the number if it is not text.
std::string fourcc_name(uint32_t fourcc);

}  // namespace paneless::gbm
