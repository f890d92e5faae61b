// The rules of std140 and std430 (GL 4.6 §7.6.2.2), for the types of GLSL and of SPIR-V alike.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "base/bytes.h"

namespace paneless::shader {

enum class Packing : uint8_t { std140, std430 };

// What a type takes in a buffer, in bytes.
struct Footprint {
  static Footprint of_vector(uint32_t components, bool is_wide) {
    const uint64_t bytes = is_wide ? 8 : 4;
    return {components * bytes, std::bit_ceil(components) * bytes};
  }

  // As an element of an array or a vector of a matrix, where the size is the stride; or as a structure that
  // is complete.
  Footprint padded(Packing packing) const {
    const uint64_t least = std::max<uint64_t>(alignment, packing == Packing::std140 ? 16 : 4);
    return {align_up(size, least), least};
  }
  Footprint repeated(uint64_t count, Packing packing) const {
    return {padded(packing).size * count, padded(packing).alignment};
  }
  // Of a structure: where a member would come next.
  uint64_t offset_for(Footprint member) const { return align_up(size, member.alignment); }
  void add(Footprint member, uint64_t offset) {
    *this = {offset + member.size, std::max(alignment, member.alignment)};
  }

  uint64_t size = 0;
  uint64_t alignment = 1;
};

}  // namespace paneless::shader
