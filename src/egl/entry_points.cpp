#include "egl/entry_points.h"

#include "egl/chapter.h"
#include "gl/entry_points.h"

namespace paneless::egl {

void* find_entry_point(std::string_view name) {
  if (!name.starts_with("egl")) return gl::find_entry_point(name);
  for (const auto chapter : {config_chapter, context_chapter, device_chapter, display_chapter,
                             dma_buf_chapter, error_chapter, image_chapter, surface_chapter, sync_chapter}) {
    for (const EntryPoint& entry_point : chapter()) {
      if (entry_point.name == name) return entry_point.address;
    }
  }
  return nullptr;
}

}  // namespace paneless::egl
