// Which GLSL a shader is written in, and how a row of a table says which ones have it.
#pragma once

#include <string>

#include "base/flags.h"
#include "shader/environment.h"

namespace paneless::shader {

enum class Profile : uint8_t { es, core, compatibility };

struct Version {
  uint32_t number = 100;
  Profile profile = Profile::es;
};

struct KnownVersion {
  std::string_view spelling;  // What follows #version.
  Version version;
};

inline constexpr std::array kVersions = {
    KnownVersion{"100", {100, Profile::es}},
    KnownVersion{"300 es", {300, Profile::es}},
    KnownVersion{"310 es", {310, Profile::es}},
};

constexpr uint16_t kNever = 1000;

struct Availability {
  struct Range {
    uint16_t first = kNever;
    uint16_t last = kNever;
  };

  Range es;
  Range desktop;                // The compatibility profile has no last version.
  Flags<Extension> extensions;  // Each of these brings it to other versions.
  Flags<Stage> stages = Flags<Stage>::all();

  constexpr Availability until(uint16_t last_es, uint16_t last_core = kNever) const {
    return {{es.first, last_es}, {desktop.first, last_core}, extensions, stages};
  }
  constexpr Availability or_with(Flags<Extension> any) const { return {es, desktop, any, stages}; }
  constexpr Availability in(Flags<Stage> only) const { return {es, desktop, extensions, only}; }
};

constexpr Availability since(uint16_t es, uint16_t desktop) {
  return {{es}, {desktop}};
}

constexpr Availability with(Flags<Extension> any) {
  return Availability().or_with(any);
}

constexpr Availability kAlways = since(100, 110);

struct Language {
  Version version;
  Stage stage{};
  Flags<Extension> enabled;

  bool has(const Availability& availability) const;
  // For what it does not have, the end of a sentence that says why: "needs GLSL ES 3.00".
  std::string why_not(const Availability& availability) const;
};

const char* name_of(Stage stage);

}  // namespace paneless::shader
