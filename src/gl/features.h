#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace paneless::gpu {
class Adapter;
}

namespace paneless::gl {

// A family of contexts. All contexts of one have the same features on a device.
enum class Api : uint8_t { es1, es2 };

// A version or an extension. Entry points, enums and formats name the features that bring them.
enum class Feature : uint16_t {  // NOLINT(performance-enum-size): desktop GL has hundreds.
  no_feature,
  always,   // Even a lost context has it.
  any_api,  // Every other context has it.
  es11,
  es20,
  es30,
  es31,
#define PANELESS_EXTENSION(name, apis, condition) name,
#include "gl/extensions.inc"
#undef PANELESS_EXTENSION
  count,
};

// A requirement that any one of up to seven features meets: `es30 | OES_texture_3D`. An empty one is never
// met.
class Features {
 public:
  static constexpr unsigned kIdBits = 9;

  constexpr Features(Feature feature = Feature::no_feature) : ids_(static_cast<uint64_t>(feature)) {}

  consteval Features operator|(Features other) const {
    for (uint64_t rest = ids_; rest != 0; rest >>= kIdBits) {
      if (other.ids_ >> (6 * kIdBits)) throw "too many features";
      other.ids_ = other.ids_ << kIdBits | rest % (1 << kIdBits);
    }
    return other;
  }

 private:
  friend class FeatureSet;

  uint64_t ids_;
};
static_assert(static_cast<unsigned>(Feature::count) <= 1U << Features::kIdBits);

consteval Features operator|(Feature a, Feature b) {
  return Features(a) | Features(b);
}

// The features that a context has. To test for a constant one is to test one byte.
class FeatureSet {
 public:
  FeatureSet() = default;
  constexpr FeatureSet(std::initializer_list<Feature> features) {
    for (const Feature feature : features) set(feature, true);
  }

  constexpr void set(Feature feature, bool present) { present_[static_cast<size_t>(feature)] = present; }
  constexpr bool any(Feature feature) const { return present_[static_cast<size_t>(feature)]; }
  constexpr bool any(Features features) const {
    for (uint64_t rest = features.ids_; rest != 0; rest >>= Features::kIdBits) {
      if (present_[rest % (1 << Features::kIdBits)]) return true;
    }
    return false;
  }

 private:
  std::array<bool, static_cast<size_t>(Feature::count)> present_{};
};

using enum Feature;

// All of the API that the device can fully serve, which may be nothing. A version implies the earlier ones.
FeatureSet features_of(const gpu::Adapter& adapter, Api api);
// The full names, such as "GL_KHR_debug".
std::vector<const char*> extension_names(const FeatureSet& features);

struct Version {
  int major = 0;
  int minor = 0;

  auto operator<=>(const Version&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm.
};

Version version_of(const FeatureSet& features);

}  // namespace paneless::gl
