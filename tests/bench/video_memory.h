#pragma once

#include <optional>

namespace paneless::bench {

// What all processes use of all GPUs' memory, if NVIDIA's management library or amdgpu tells.
std::optional<double> used_video_mib();

}  // namespace paneless::bench
