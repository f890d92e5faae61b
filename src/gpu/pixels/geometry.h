#pragma once

#include <algorithm>
#include <cstdint>

namespace paneless::gpu {

struct Extent {
  uint32_t width = 0;
  uint32_t height = 0;
  uint32_t depth = 1;

  bool empty() const { return width == 0 || height == 0 || depth == 0; }
  bool operator==(const Extent&) const = default;
};

// Row 0 is the bottom one, as in GL.
struct Rect {
  int32_t x = 0;
  int32_t y = 0;
  int32_t width = 0;
  int32_t height = 0;

  static Rect of(Extent extent) {
    return {0, 0, static_cast<int32_t>(extent.width), static_cast<int32_t>(extent.height)};
  }
  bool empty() const { return width <= 0 || height <= 0; }
  bool operator==(const Rect&) const = default;
};

// Safe for any values that a program may pass.
inline Rect intersect(const Rect& a, const Rect& b) {
  const int32_t x = std::max(a.x, b.x);
  const int32_t y = std::max(a.y, b.y);
  const int64_t right = std::min(int64_t{a.x} + a.width, int64_t{b.x} + b.width);
  const int64_t top = std::min(int64_t{a.y} + a.height, int64_t{b.y} + b.height);
  if (right <= x || top <= y) return {};
  return {x, y, static_cast<int32_t>(right - x), static_cast<int32_t>(top - y)};
}

}  // namespace paneless::gpu
