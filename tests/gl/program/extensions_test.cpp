// Extensions of the shading language.
#include <sstream>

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
  // Those whose specification in Khronos's registry has an #extension line for desktop GLSL.
  std::istringstream names(R"(
    AMD_conservative_depth ARB_ES3_1_compatibility ARB_ES3_2_compatibility ARB_conservative_depth
    ARB_cull_distance ARB_derivative_control ARB_draw_instanced ARB_enhanced_layouts
    ARB_explicit_attrib_location ARB_explicit_uniform_location ARB_fragment_coord_conventions
    ARB_fragment_layer_viewport ARB_gpu_shader5 ARB_gpu_shader_fp64 ARB_gpu_shader_int64 ARB_sample_shading
    ARB_separate_shader_objects ARB_shader_atomic_counters ARB_shader_ballot ARB_shader_draw_parameters
    ARB_shader_group_vote ARB_shader_image_load_store ARB_shader_image_size ARB_shader_precision
    ARB_shader_storage_buffer_object ARB_shader_subroutine ARB_shader_texture_image_samples
    ARB_shader_texture_lod ARB_shader_viewport_layer_array ARB_shading_language_420pack
    ARB_shading_language_packing ARB_tessellation_shader ARB_texture_cube_map_array ARB_texture_gather
    ARB_texture_multisample ARB_texture_query_levels ARB_texture_query_lod ARB_texture_rectangle
    ARB_uniform_buffer_object ARB_vertex_attrib_64bit EXT_gpu_shader4
    EXT_shader_integer_mix EXT_texture_array EXT_texture_shadow_lod KHR_blend_equation_advanced
    MESA_shader_integer_functions NV_shader_atomic_float)");
  for (std::string name; names >> name;) {
    if (has_gl_extension("GL_" + name))
      use_stages({{GL_FRAGMENT_SHADER, "#version " + std::to_string(gl_version()) + "0\n#extension GL_" +
                                           name + " : require\nvoid main() {}"}});
  }
}

TEST_CASE("GLSL ES 1.00 compares depths, and images take more formats", "[es31]") {
  const Context gl;
  make_texture(1, 1);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, 1, 1, 0, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
               std::array<GLushort, 2>{0x8000}.data());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  use_fragment_shader(R"(#extension GL_EXT_shadow_samplers : require
    uniform lowp sampler2DShadow depths;
    void main() { gl_FragColor = vec4(shadow2DEXT(depths, vec3(0.75)), shadow2DProjEXT(depths, vec4(1, 1, 1, 4)), 0, 1); })");
  draw_quad();
  CHECK(viewport_is(kGreen));

  SKIP_UNLESS(has_gl_extension("GL_NV_image_formats"), "the device lacks the formats");
  const GLuint texture = make_texture(1, 1);
  glTexStorage2D(GL_TEXTURE_2D, 1, GL_RG8, 1, 1);
  glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RG8);
  use_compute_program(R"(#version 310 es
    #extension GL_NV_image_formats : require
    layout(local_size_x = 1) in;
    layout(rg8) writeonly uniform highp image2D target;
    void main() { imageStore(target, ivec2(0), vec4(1)); })");
  glDispatchCompute(1, 1, 1);
  make_framebuffer_on(texture);
  CHECK(pixel_is(0, 0, kYellow));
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
