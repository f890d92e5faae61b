#include "gbm/dma_buf.h"

#include <linux/dma-buf.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <xf86drm.h>

#include <algorithm>
#include <cctype>

#include "base/log.h"
#include "gbm/error.h"
#include "gbm/libraries.h"
#include "gbm/node.h"
#include "gbm/sync_file.h"

namespace paneless::gbm {
namespace {

// Linux 6.0's two requests, which older headers lack.
struct SyncFileRequest {
  uint32_t flags;
  int32_t descriptor;
};
constexpr unsigned long kExportSyncFile = _IOWR(DMA_BUF_BASE, 2, SyncFileRequest);
constexpr unsigned long kImportSyncFile = _IOW(DMA_BUF_BASE, 3, SyncFileRequest);

uint32_t sync_flags(Use use) {
  return use == Use::write ? DMA_BUF_SYNC_RW : DMA_BUF_SYNC_READ;
}

short poll_events(Use use) {
  return use == Use::write ? POLLOUT : POLLIN;
}

std::byte* map(int descriptor, uint64_t size, int protection, uint64_t offset = 0) {
  void* address = mmap(nullptr, size, protection, MAP_SHARED, descriptor, static_cast<off_t>(offset));
  return address == MAP_FAILED ? nullptr : static_cast<std::byte*>(address);
}

// Mesa's GBM hands out read-only descriptors for buffers that are meant to be rendered to. The device that
// made such a buffer still maps it for writing.
std::byte* map_through_owner(const DmaBuf& memory) {
  for (const Nodes& nodes : list_nodes()) {
    // A descriptor of our own, so that closing it cannot close the program's handle of the same buffer.
    const FileDescriptor node = open_node(nodes.primary);
    drm_mode_map_dumb request{};
    if (!node || LIBDRM(drmPrimeFDToHandle)(node.get(), memory.descriptor(), &request.handle) != 0 ||
        retry_ioctl(node.get(), DRM_IOCTL_MODE_MAP_DUMB, &request) != 0) {
      continue;
    }
    if (std::byte* data = map(node.get(), memory.size(), PROT_READ | PROT_WRITE, request.offset)) return data;
  }
  return nullptr;
}

void sync_caches(const DmaBuf& memory, uint64_t flags) {
  dma_buf_sync request{flags};
  retry_ioctl(memory.descriptor(), DMA_BUF_IOCTL_SYNC, &request);
}

}  // namespace

DmaBuf::DmaBuf(FileDescriptor descriptor) : descriptor_(std::move(descriptor)) {
  struct statfs file_system {};
  struct stat status {};
  if (fstatfs(descriptor_.get(), &file_system) != 0 || file_system.f_type != DMA_BUF_MAGIC ||
      fstat(descriptor_.get(), &status) != 0) {
    throw Error(Error::Kind::bad_descriptor, "the descriptor is not of a dma-buf");
  }
  inode_ = status.st_ino;
  size_ = status.st_size;
}

std::shared_ptr<DmaBuf> DmaBuf::borrow(int descriptor) {
  FileDescriptor copy = FileDescriptor::duplicate(descriptor);
  if (!copy && errno == EBADF)
    throw Error(Error::Kind::bad_descriptor, format_text("descriptor %d is not open", descriptor));
  if (!copy) throw Error::from_errno(Error::Kind::no_memory, "duplicate a descriptor");
  return std::make_shared<DmaBuf>(std::move(copy));
}

bool DmaBuf::is_writable() const {
  return (fcntl(descriptor(), F_GETFL) & O_ACCMODE) == O_RDWR;
}

bool DmaBuf::is_ready(Use use) const {
  return wait_for_events(descriptor(), poll_events(use), 0);
}

void DmaBuf::wait(Use use) const {
  wait_for_events(descriptor(), poll_events(use), kForever);
}

FileDescriptor DmaBuf::export_fence(Use use) const {
  SyncFileRequest request{sync_flags(use), -1};
  return FileDescriptor(retry_ioctl(descriptor(), kExportSyncFile, &request) == 0 ? request.descriptor : -1);
}

bool DmaBuf::attach_fence(int sync_file, Use use) const {
  SyncFileRequest request{sync_flags(use), sync_file};
  return retry_ioctl(descriptor(), kImportSyncFile, &request) == 0;
}

Mapping::Mapping(std::shared_ptr<const DmaBuf> memory) : memory_(std::move(memory)) {
  data_ = map(memory_->descriptor(), memory_->size(), PROT_READ | PROT_WRITE);
  if (!data_) data_ = map_through_owner(*memory_);
  if (data_) return;
  is_writable_ = false;
  data_ = map(memory_->descriptor(), memory_->size(), PROT_READ);
  if (!data_) throw Error::from_errno(Error::Kind::no_access, "map a dma-buf that Vulkan cannot import");
}

Mapping::~Mapping() {
  munmap(data_, memory_->size());
}

Mapping::Access::Access(const Mapping& mapping, Use use) : mapping_(mapping), use_(use) {
  sync_caches(*mapping_.memory_, DMA_BUF_SYNC_START | sync_flags(use_));
}

Mapping::Access::~Access() {
  sync_caches(*mapping_.memory_, DMA_BUF_SYNC_END | sync_flags(use_));
}

std::string fourcc_name(uint32_t fourcc) {
  std::string name;
  for (int shift = 0; shift < 32; shift += 8) name += static_cast<char>(fourcc >> shift);
  const bool is_text = std::all_of(name.begin(), name.end(), [](unsigned char c) { return std::isprint(c); });
  return is_text ? name : format_text("0x%08X", fourcc);
}

}  // namespace paneless::gbm
