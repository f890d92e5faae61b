#pragma once

#include "gpu/memory/block.h"
#include "gpu/record/query.h"

namespace paneless::gpu {

// How a result follows from the readings of several queries.
enum class Reduction : uint8_t { sum, any, overflow, interval };

struct QueryResult {
  // Waits for the readings.
  uint64_t read(Stream& stream) const;
  // Whether the device has yet to take them, and can work the result out by itself.
  bool suits_device(Stream& stream) const;
  // Has it write the result, or `most` if that is less, as a number that fills `to`.
  void write(Stream& stream, const BufferRange& to, uint64_t most) const;

  std::span<const std::shared_ptr<Query>> parts;
  Reduction reduction{};
  uint8_t field = 0;  // Of a reading.
};

}  // namespace paneless::gpu
