#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace paneless::gpu {

// Vulkan's standard location in a pixel, with y in the rows that it counts. Nothing if there is no such
// sample.
inline std::optional<std::array<float, 2>> sample_location(uint32_t samples, uint32_t index) {
  // In sixteenths of a pixel: those of n samples start at index n - 2.
  static constexpr uint8_t kLocations[][2] = {
      {12, 12}, {4, 4},  {6, 2},   {14, 6}, {2, 10}, {10, 14}, {9, 5},  {7, 11}, {13, 9},  {5, 3},
      {3, 13},  {1, 7},  {11, 15}, {15, 1}, {9, 9},  {7, 5},   {5, 10}, {12, 7}, {3, 6},   {10, 13},
      {13, 11}, {11, 3}, {6, 14},  {8, 1},  {4, 2},  {2, 12},  {0, 8},  {15, 4}, {14, 15}, {1, 0},
  };
  const size_t row = size_t{samples} - 2 + index;
  if (index >= samples || row >= std::size(kLocations)) return {};
  const auto [x, y] = kLocations[row];
  return std::array{static_cast<float>(x) / 16, static_cast<float>(y) / 16};
}

}  // namespace paneless::gpu
