// A program that lists devices to use another vendor's should not pay for starting Vulkan. So the list is
// kept in the disk cache, under a key of all that it depends on.
#pragma once

#include <optional>
#include <vector>

#include "gpu/adapter/identity.h"

namespace paneless::egl {

std::optional<std::vector<gpu::Identity>> recall_devices();
void remember_devices(const std::vector<gpu::Identity>& devices);

}  // namespace paneless::egl
