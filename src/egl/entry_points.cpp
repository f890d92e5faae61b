#include "egl/entry_points.h"

#include "egl/api_table.h"
#include "gl/api/entry_points.h"

namespace paneless::egl {

void* find_entry_point(std::string_view name) {
  if (!name.starts_with("egl")) return gl::find_entry_point(name);
  for (const auto api : {config_api, context_api, device_api, display_api, dma_buf_api, error_api, image_api,
                         surface_api, sync_api}) {
    for (const EntryPoint& entry_point : api()) {
      if (entry_point.name == name) return entry_point.address;
    }
  }
  return nullptr;
}

}  // namespace paneless::egl
