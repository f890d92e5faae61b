#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace paneless::gpu {
class Adapter;
}

namespace paneless::gl {

// A family of contexts. All contexts of one have the same features on a device.
enum class Api : uint8_t { es1, es2, core, compat };
constexpr size_t kApiCount = 4;

// A version or an extension. Entry points, enums and formats name the features that bring them.
enum class Feature : uint16_t {  // NOLINT(performance-enum-size): desktop GL has hundreds.
  no_feature,
  always,   // Even a lost context has it.
  any_api,  // Every other context has it.
  es,       // Every OpenGL ES context, and no other.
  desktop,  // Every desktop one.
  core,     // For what the core profile forbids.
  compat,   // For what only the compatibility profile has.
  es11,
  // Desktop GL holds nearly all of these, so its contexts have those that the device can serve. What only
  // OpenGL ES has needs `es`, or one of its extensions.
  es20,
  es30,
  es31,
  es32,
  gl32,
  gl33,
  gl40,
  gl41,
  gl42,
  gl43,
  gl44,
  gl45,
  gl46,
#define PANELESS_EXTENSION(name, apis, version, condition) name,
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

// What the APIs know by different names. A version has the extensions that it is made of, so only those are
// named.
constexpr Features base_vertices = OES_draw_elements_base_vertex | desktop;
constexpr Features border_colors = EXT_texture_border_clamp | desktop;
constexpr Features bptc = EXT_texture_compression_bptc | ARB_texture_compression_bptc;
constexpr Features cube_map_arrays = OES_texture_cube_map_array | ARB_texture_cube_map_array;
constexpr Features dual_source_blending = EXT_blend_func_extended | ARB_blend_func_extended;
constexpr Features fixed_function = es11 | compat;
constexpr Features geometry_shaders = OES_geometry_shader | desktop;
constexpr Features indexed_blending = OES_draw_buffers_indexed | desktop;
constexpr Features multisample_arrays = OES_texture_storage_multisample_2d_array | desktop;
constexpr Features sample_shading = OES_sample_shading | ARB_sample_shading;
constexpr Features tessellation_shaders = OES_tessellation_shader | ARB_tessellation_shader;
constexpr Features texture_buffers = OES_texture_buffer | desktop;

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
// What keeps the device from the API's next version, as a sentence. Empty if it has the last.
std::string what_holds_back(const gpu::Adapter& adapter, Api api);

}  // namespace paneless::gl
