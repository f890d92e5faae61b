#pragma once

#include <cstdint>
#include <map>

namespace paneless::shader {

enum class Aliasing : uint8_t { none, overlap, mismatch };

// The inputs or the outputs that share a location take different components, and agree in all else (GLSL 4.60
// §4.4.1). `Kind` is what they must agree in.
template <class Kind>
class LocationClaims {
 public:
  // For a vector of so many words, which may run on into the next location. Moves `location` past it.
  Aliasing claim(uint64_t& location, uint32_t component, uint32_t words, const Kind& kind) {
    for (uint32_t mask = ((1U << words) - 1) << component; mask != 0; mask >>= 4) {
      Use& use = uses_[location++];
      if (use.components & mask) return Aliasing::overlap;
      if (use.components != 0 && use.kind != kind) return Aliasing::mismatch;
      use = {use.components | (mask & 15), kind};
    }
    return Aliasing::none;
  }

 private:
  struct Use {
    uint32_t components = 0;
    Kind kind{};
  };

  std::map<uint64_t, Use> uses_;
};

}  // namespace paneless::shader
