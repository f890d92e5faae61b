#include "egl/display_setup.h"

#include <set>

#include "gbm/error.h"
#include "gpu/adapter/adapter.h"
#include "gpu/external/sync_file.h"

namespace paneless::egl {
namespace {

constexpr const char* kCommonExtensions =
    "EGL_EXT_create_context_robustness EGL_EXT_pixel_format_float EGL_IMG_context_priority "
    "EGL_KHR_config_attribs EGL_KHR_context_flush_control "
    "EGL_KHR_create_context EGL_KHR_create_context_no_error "
    "EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace "
    "EGL_KHR_gl_renderbuffer_image EGL_KHR_gl_texture_2D_image EGL_KHR_gl_texture_3D_image "
    "EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base EGL_KHR_no_config_context "
    "EGL_KHR_surfaceless_context EGL_KHR_wait_sync EGL_MESA_configless_context";

const char* keep_forever(const std::string& text) {
  static auto* const kept = new std::pair<std::mutex, std::set<std::string>>;
  const std::scoped_lock lock(kept->first);
  return kept->second.insert(text).first->c_str();
}

// The nodes on which GBM may allocate for the device, best first. A CPU serves any, but without a GPU
// driver GBM has only dumb buffers, which render nodes refuse.
std::vector<std::string> nodes_for(const Device& device) {
  std::vector<std::string> paths{device.nodes.render, device.nodes.primary};
  if (device.identity.is_software) {
    for (const gbm::Nodes& nodes : gbm::list_nodes()) paths.push_back(nodes.primary);
  }
  std::erase(paths, "");
  return paths;
}

// Whether the machine has anything that makes dma-bufs.
bool has_dma_buf_source() {
  return !gbm::list_nodes().empty() || access("/dev/udmabuf", F_OK) == 0 ||
         access("/dev/dma_heap", F_OK) == 0;
}

}  // namespace

DisplaySetup::DisplaySetup(const DisplayKey& key) {
  if (key.platform == EGL_PLATFORM_GBM_KHR) {
    set_up_gbm(key.native);
  } else {
    device_ = key.native ? &device_from(key.native) : &default_device();
  }
  adapter_ = &adapter_of(*device_);
  imports_dma_bufs_ = is_gbm() || adapter().has(gpu::Capability::dma_buf_images) || has_dma_buf_source();
  for (size_t api = 0; api < features_.size(); ++api)
    features_[api] = gl::features_of(adapter(), static_cast<gl::Api>(api));
  const EGLint apis = (features(gl::Api::es1).any(gl::es11) ? EGL_OPENGL_ES_BIT : 0) | EGL_OPENGL_ES2_BIT |
                      (features(gl::Api::es2).any(gl::es30) ? EGL_OPENGL_ES3_BIT : 0) |
                      (features(gl::Api::core).any(gl::desktop) ? EGL_OPENGL_BIT : 0);
  configs_ = make_configs(adapter(), apis, is_gbm());
  extensions_ = list_extensions();
}

void DisplaySetup::set_up_gbm(void* native) try {
  if (native) {
    if (!gbm::Device::is_device(native)) fail(EGL_NOT_INITIALIZED, "the gbm_device %p was destroyed", native);
    allocator_ = std::make_shared<gbm::Device>(static_cast<gbm_device*>(native));
  }
  device_ = native ? &device_for_node(allocator_->descriptor()) : &default_device();
  hooks_.emplace(*allocator());
} catch (const gbm::Error& error) {
  fail(EGL_NOT_INITIALIZED, "%s", error.what());
}

std::shared_ptr<gbm::Device> DisplaySetup::allocator() const {
  const std::scoped_lock lock(allocator_mutex_);
  if (allocator_) return allocator_;
  std::string causes;
  for (const std::string& path : nodes_for(*device_)) {
    try {
      return allocator_ = std::make_shared<gbm::Device>(path);
    } catch (const gbm::Error& error) {
      causes += (causes.empty() ? "" : "; ") + std::string(error.what());
    }
  }
  throw gbm::Error(gbm::Error::Kind::no_access,
                   causes.empty() ? "the device has no DRM node in /dev/dri" : causes);
}

const char* DisplaySetup::list_extensions() const {
  const std::vector<std::string> nodes = nodes_for(*device_);
  std::string list = kCommonExtensions;
  if (is_gbm()) list += " EGL_EXT_buffer_age EGL_KHR_image EGL_KHR_image_pixmap";
  if (imports_dma_bufs_) list += " EGL_EXT_image_dma_buf_import EGL_EXT_image_dma_buf_import_modifiers";
  if (is_gbm() || std::any_of(nodes.begin(), nodes.end(), gbm::may_open))
    list += " EGL_MESA_image_dma_buf_export";
  if (gpu::has_sync_files(adapter())) list += " EGL_ANDROID_native_fence_sync";
  return keep_forever(list);
}

}  // namespace paneless::egl
