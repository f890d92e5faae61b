// The engine's keys, with the parts for desktop OpenGL that no entry point sets.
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
                    .flat = below<bool>(2),
                    .clip_planes = below<uint8_t>(1 << kMaxClipPlanes),
                    .tex_coords = below<uint8_t>(1 << kMaxFixedUnits)};
    key.vertex = {below<uint16_t>(1 << 16), below<bool>(2)};
    if (below<bool>(2)) {
      key.vertex.lighting = {true,
                             below<bool>(2),
                             below<uint8_t>(256),
                             below<uint8_t>(256),
                             below<uint8_t>(256),
                             {below<uint8_t>(16), below<uint8_t>(16)}};
      key.varyings.back_colors = below<bool>(2);
      key.varyings.secondary_color = below<bool>(2);
    }
    key.fragment.sampled_units = key.varyings.tex_coords;
    for (const uint32_t unit : SetBits(key.varyings.tex_coords)) {
      // Only s and t can be a sphere map, and q only linear.
      key.vertex.generators[unit] = {below<TexGenMode>(6), below<TexGenMode>(6),
                                     below<bool>(2) ? TexGenMode::normal_map : TexGenMode::none,
                                     below<TexGenMode>(3)};
      key.fragment.units[unit].type = below<TextureType>(3);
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
  const shader::Environment environment{
      .max_version = 300, .extensions = shader::kAllExtensions, .uniform_vectors = 1024};
  RandomKeys keys;
  for (int i = 0; i < 200; ++i) {
    const FixedKey key = keys.next();
    const std::string vertex = vertex_source(key.varyings, key.vertex).text();
    const std::string fragment = fragment_source(key.varyings, key.fragment).text();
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
