#pragma once

#include "base/bytes.h"

namespace paneless {

// FNV-1a, which unlike std::hash is the same in every build. It finds damage, not forgery.
inline uint64_t checksum(Bytes data) {
  uint64_t hash = 0xCBF29CE484222325;
  for (const std::byte byte : data) hash = (hash ^ static_cast<uint8_t>(byte)) * 0x100000001B3;
  return hash;
}

}  // namespace paneless
