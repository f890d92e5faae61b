// The engine's keys, in more combinations than scenes can show.
#include "gl/fixed/source.h"

#include <random>

#include "shader/program.h"
#include "support/catch.h"

namespace paneless::gl {
namespace {

class RandomKeys {
 public:
  FixedKey next() {
    FixedKey key;
    key.varyings = {.figure = Figure::triangles,
                    .secondary_color = below<bool>(2),
                    .fog = below<VaryingKey::FogInput>(4),
                    .clip_planes = below<uint8_t>(1 << kMaxClipDistances),
                    .tex_coords = below<uint8_t>(1 << kMaxFixedUnits)};
    key.vertex = {below<uint16_t>(1 << 16), below<bool>(2), key.varyings.clip_planes != 0};
    if (below<bool>(2)) {
      key.varyings.back_colors = below<bool>(2);
      key.vertex.lighting = {true,
                             below<bool>(2),
                             below<bool>(2),
                             key.varyings.back_colors,
                             below<uint8_t>(256),
                             below<uint8_t>(256),
                             below<uint8_t>(256),
                             {below<uint8_t>(16), below<uint8_t>(16)}};
      if (std::popcount(key.vertex.arrays) < 8)
        key.vertex.material_arrays = below<uint16_t>(2 << kShininessPart);
    }
    key.fragment.sampled_units = key.varyings.tex_coords;
    for (const uint32_t unit : SetBits(key.varyings.tex_coords)) {
      // Only s and t can be a sphere map, and q only linear.
      key.vertex.generators[unit] = {below<TexGenMode>(6), below<TexGenMode>(6),
                                     below<bool>(2) ? TexGenMode::normal_map : TexGenMode::none,
                                     below<TexGenMode>(3)};
      using enum TextureType;
      const TextureType type =
          std::array{texture_1d, texture_2d, texture_3d, cube_map, rectangle}[below<size_t>(5)];
      key.fragment.units[unit].lookup = {type, type != texture_3d && below<bool>(2),
                                         below<shader::DepthMode>(4)};
    }
    return key;
  }

 private:
  template <class Value>
  Value below(unsigned end) {
    return static_cast<Value>(random_() % end);
  }

  std::mt19937 random_{1};
};

TEST_CASE("every key of the engine gives a program") {
  const shader::Environment environment{.max_desktop_version = 330,
                                        .has_compatibility = 1,
                                        .extensions = shader::kAllExtensions,
                                        .uniform_vectors = 1024};
  RandomKeys keys;
  for (int i = 0; i < 200; ++i) {
    const FixedKey key = keys.next();
    const std::string vertex = vertex_source(key.varyings, key.vertex);
    const std::string fragment = fragment_source(key.varyings, key.fragment);
    shader::LinkRequest request;
    for (const auto& [stage, source] :
         {std::pair(Stage::vertex, vertex), std::pair(Stage::fragment, fragment)}) {
      request.shaders[static_cast<size_t>(stage)] = shader::compile(environment, stage, source);
      REQUIRE(request.shader(stage)->log == "");
    }
    REQUIRE(shader::link(environment, request)->log.empty());
  }
}

}  // namespace
}  // namespace paneless::gl
