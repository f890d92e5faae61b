#pragma once

#include <compare>
#include <vector>

#include "base/flags.h"

namespace paneless::gpu {
class Adapter;
}

namespace paneless::gl {

// A version or an extension. Entry points, enums and formats name the features that bring them.
enum class Feature : uint8_t {
  always,  // Even a lost context has it.
  es20,
  es30,
  es31,
#define PANELESS_EXTENSION(name, condition) name,
#include "gl/extensions.inc"
#undef PANELESS_EXTENSION
  count,
};

// As a requirement, any one of the set will do: `es30 | OES_texture_3D`. The empty set is never met.
using Features = Flags<Feature>;
static_assert(static_cast<unsigned>(Feature::count) <= 64);

constexpr Features operator|(Feature a, Feature b) {
  return {a, b};
}

using enum Feature;

// All that the device can fully serve. A version implies the earlier ones.
Features features_of(const gpu::Adapter& adapter);
// The full names, such as "GL_KHR_debug".
std::vector<const char*> extension_names(Features features);

struct Version {
  int major = 0;
  int minor = 0;

  auto operator<=>(const Version&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm.
};

Version version_of(Features features);

}  // namespace paneless::gl
