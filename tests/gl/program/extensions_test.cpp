// Extensions of the shading language.
#include "gl/legacy/fixture.h"

namespace paneless::test {
namespace {

TEST_CASE("EXT_gpu_shader4 brings integers and their textures to GLSL 1.10") {
  LEGACY_CONTEXT(1, 1);
  make_texture(1, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, 2, 1, 0, GL_RED_INTEGER, GL_UNSIGNED_INT,
               std::array{5, 0x70}.data());
  const std::string head =
      "#extension GL_EXT_gpu_shader4 : require\nflat varying unsigned int bits;\n"
      "centroid noperspective varying float one;\n";
  use_stages({{GL_VERTEX_SHADER, head + R"(attribute vec4 position; void main() {
                 gl_Position = position;
                 bits = unsigned int(gl_InstanceID + 7) % 4u;
                 one = truncate(1.5) * round(0.75);
               })"},
              {GL_FRAGMENT_SHADER, head + R"(uniform usampler2D ids; varying out vec4 color; void main() {
                 unsigned int id = texelFetch2DOffset(ids, ivec2(0), 0, ivec2(1, 0)).r >> 4 & bits;
                 uvec4 first = texture2DGradOffset(ids, vec2(0.75), vec2(0), vec2(0), ivec2(-1, 0));
                 color = vec4(0, id == 3u && max(first.r, 1u) == 5u, textureSize2D(ids, 0).x != 2, one);
               })"}});
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("a shader can enable each listed extension that has a part in GLSL") {
  LEGACY_CONTEXT(1, 1);
  for (const std::string name :
       {"GL_ARB_ES3_2_compatibility", "GL_EXT_gpu_shader4", "GL_EXT_texture_shadow_lod"}) {
    if (has_gl_extension(name))
      use_stages({{GL_FRAGMENT_SHADER, "#version 330\n#extension " + name + " : require\nvoid main() {}"}});
  }
}

TEST_CASE("extensions give GLSL ES computed globals, depth layouts and levels for shadows", "[es3]") {
  const Context gl;
  GLuint depths = 0;
  glGenTextures(1, &depths);
  glBindTexture(GL_TEXTURE_2D_ARRAY, depths);
  glTexStorage3D(GL_TEXTURE_2D_ARRAY, 2, GL_DEPTH_COMPONENT16, 2, 2, 1);
  glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 1, 0, 0, 0, 1, 1, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
                  std::array<GLushort, 2>{0xffff}.data());
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  use_fragment_shader(R"(#version 300 es
    #extension GL_EXT_conservative_depth : require
    #extension GL_EXT_shader_non_constant_global_initializers : require
    #extension GL_EXT_texture_shadow_lod : require
    precision highp float; out vec4 color;
    layout(depth_greater) out float gl_FragDepth;
    uniform highp sampler2DArrayShadow depths; uniform float zero;
    vec4 at = vec4(zero, zero, zero, 0.5);
    void main() {
      color = vec4(textureLod(depths, at, 0.0), textureLod(depths, at, 1.0), texture(depths, at, -1.0), 1);
      gl_FragDepth = 1.0;
    })");
  draw_quad();
  CHECK(viewport_is(kGreen));
}

TEST_CASE("every stage can vote, whether or not the device has subgroups there") {
  LEGACY_CONTEXT(1, 1);
  use_stages({{GL_VERTEX_SHADER, R"(#version 330 compatibility
    #extension GL_ARB_shader_group_vote : require
    uniform bool no; in vec4 position;
    void main() {
      gl_Position = position;
      gl_FrontColor = vec4(anyInvocationARB(no), allInvocationsARB(!no), 0, allInvocationsEqualARB(no));
    })"}});
  draw_quad();
  CHECK(viewport_is(kGreen));
}

}  // namespace
}  // namespace paneless::test
