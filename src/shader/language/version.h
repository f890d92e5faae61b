// Which GLSL a shader is written in, and how a row of a table says which ones have it.
#pragma once

#include <string>

#include "base/flags.h"
#include "shader/language/extensions.h"

namespace paneless::shader {

enum class Profile : uint8_t { es, core, compatibility };

struct Version {
  uint32_t number = 100;
  Profile profile = Profile::es;

  bool is_es() const { return profile == Profile::es; }
  bool can_enable(const LanguageExtension& extension) const {
    return (is_es() ? extension.es : extension.desktop).contains(number);
  }
};

inline constexpr std::array<uint32_t, 4> kEsVersions = {100, 300, 310, 320};
inline constexpr std::array<uint32_t, 13> kDesktopVersions = {110, 120, 130, 140, 150, 330, 400,
                                                              410, 420, 430, 440, 450, 460};

struct Availability {
  VersionRange es;
  VersionRange desktop;
  Extensions extensions;  // Each of these brings it to other versions.
  Flags<Stage> stages = Flags<Stage>::all();
  bool is_deprecated = false;  // Then the compatibility profile has it after the last version too.
  bool is_tolerated = false;   // And so has the core profile, with a warning.

  constexpr Availability until(uint16_t last_es, uint16_t last_desktop = kNever) const {
    return {{es.first, last_es}, {desktop.first, last_desktop}, extensions, stages, is_deprecated,
            is_tolerated};
  }
  constexpr Availability deprecated(bool tolerated = false) const {
    return {es, desktop, extensions, stages, true, tolerated};
  }
  constexpr Availability or_with(Extensions any) const {
    return {es, desktop, extensions | any, stages, is_deprecated, is_tolerated};
  }
  constexpr Availability in(Flags<Stage> only) const {
    return {es, desktop, extensions, only, is_deprecated, is_tolerated};
  }
};

constexpr Availability since(uint16_t es, uint16_t desktop) {
  return {{es}, {desktop}};
}

constexpr Availability desktop_since(uint16_t number) {
  return since(kNever, number);
}

constexpr Availability with(Extensions any) {
  return Availability().or_with(any);
}

constexpr Availability kAlways = since(100, 110);
constexpr Availability kOnDesktop = desktop_since(110);
// What the core profile dropped stays until 4.10, since programs count on that.
constexpr Availability kLegacy = kAlways.until(100, 410).deprecated();
constexpr Availability kCompatibility = kOnDesktop.until(kNever, 0).deprecated();

// The parts of the language that rows of several tables belong to.
namespace part {

// clang-format off
constexpr Availability
    atomic_counters   = since(310, 420).or_with(Extension::atomic_counters),
    compute           = since(310, 430).or_with(Extension::compute),
    doubles           = desktop_since(400).or_with(Extension::fp64),
    enhanced_layouts  = desktop_since(440).or_with(Extension::enhanced_layouts),
    geometry          = since(320, 150).or_with(Extension::geometry),
    gpu_shader4       = since(300, 130).or_with(Extension::gpu_shader4),
    gpu_shader5       = since(320, 400).or_with(Extension::gpu_shader5),
    gpu_shader5_arb   = desktop_since(400).or_with(Extension::gpu_shader5_arb),
    images            = since(310, 420).or_with(Extension::image_load_store),
    integer_functions = gpu_shader5_arb.or_with(Extension::integer_functions),
    long_integers     = with(Extension::int64),
    pack_420          = desktop_since(420).or_with(Extension::pack_420),
    per_sample        = since(320, 400).or_with(Extension::multisample_interpolation),
    storage_blocks    = since(310, 430).or_with(Extension::storage_blocks),
    subroutines       = desktop_since(400).or_with(Extension::subroutines),
    tessellation      = since(320, 400).or_with(Extension::tessellation),
    uniform_blocks    = since(300, 140).or_with({Extension::uniform_blocks, Extension::storage_blocks});
// clang-format on

}  // namespace part

constexpr Flags<Stage> kTessellationStages{Stage::tess_control, Stage::tess_evaluation};
// Those that can hand vertices to the rasterizer.
constexpr Flags<Stage> kVertexStages{Stage::vertex, Stage::tess_evaluation, Stage::geometry};

struct Language {
  Version version;
  Stage stage{};
  Extensions enabled;

  bool is_es() const { return version.is_es(); }
  bool has(const Availability& availability) const;
  bool tolerates(const Availability& availability) const;
  // For what it does not have, the end of a sentence that says why: "needs GLSL ES 3.00".
  std::string why_not(const Availability& availability) const;
};

const char* name_of(Stage stage);

}  // namespace paneless::shader
