#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "egl/config.h"
#include "egl/device.h"
#include "gbm/queue.h"
#include "gl/context/features.h"

namespace paneless::egl {

// What eglGetPlatformDisplay was asked for. Equal requests get the same display.
struct DisplayKey {
  EGLenum platform = EGL_NONE;
  void* native = nullptr;
  bool counts_references = false;  // EGL_KHR_display_reference
  EGLint master_descriptor = -1;   // EGL_EXT_device_drm. Only setting modes would need it.

  bool operator==(const DisplayKey&) const = default;
};

// What eglInitialize finds out. Thread-safe.
class DisplaySetup {
 public:
  // Fails with EGL_NOT_INITIALIZED.
  explicit DisplaySetup(const DisplayKey& key);

  const Device& device() const { return *device_; }
  const gpu::Adapter& adapter() const { return *adapter_; }
  const gl::FeatureSet& features(gl::Api api) const { return features_[static_cast<size_t>(api)]; }
  const std::vector<Config>& configs() const { return configs_; }
  // The text lasts as long as the process.
  const char* extensions() const { return extensions_; }
  bool is_gbm() const { return hooks_.has_value(); }
  bool imports_dma_bufs() const { return imports_dma_bufs_; }
  // The program's device on the GBM platform. Elsewhere one of our own, opened at first need.
  std::shared_ptr<gbm::Device> allocator() const;

  mutable std::mutex export_mutex;  // Taken before any share group's lock.

 private:
  void set_up_gbm(void* native);
  const char* list_extensions() const;

  const Device* device_ = nullptr;
  const gpu::Adapter* adapter_ = nullptr;
  mutable std::mutex allocator_mutex_;
  mutable std::shared_ptr<gbm::Device> allocator_;
  std::optional<gbm::SurfaceHooks> hooks_;
  bool imports_dma_bufs_ = false;
  std::array<gl::FeatureSet, gl::kApiCount> features_;
  std::vector<Config> configs_;
  const char* extensions_ = "";
};

}  // namespace paneless::egl
