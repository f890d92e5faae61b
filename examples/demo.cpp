// Renders a lit, textured scene with shadows in OpenGL ES 2.0, and writes it as a PNG.
#include <png.h>

#include <cstdio>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <numbers>
#include <vector>

#include "headless.h"

namespace {

using glm::mat4;
using glm::vec2;
using glm::vec3;

constexpr int kWidth = 1200;
constexpr int kHeight = 600;
constexpr int kSupersampling = 2;
constexpr int kShadowMapSize = 2048;
constexpr float kTurn = 2 * std::numbers::pi_v<float>;

constexpr char kSceneVertexShader[] = R"(
attribute vec3 position, normal;
attribute vec2 uv;
uniform mat4 model, camera, sun_camera;
varying vec3 world_position, world_normal, shadow_position;
varying vec2 texture_position;
void main() {
  vec4 world = model * vec4(position, 1.0);
  world_position = world.xyz;
  world_normal = (model * vec4(normal, 0.0)).xyz;
  // Lifted off the surface, so that it does not shadow itself.
  shadow_position = (sun_camera * (world + vec4(0.02 * normalize(world_normal), 0.0))).xyz * 0.5 + 0.5;
  texture_position = uv;
  gl_Position = camera * world;
})";

constexpr char kSceneFragmentShader[] = R"(
precision highp float;
uniform sampler2D pattern;
uniform highp sampler2D shadow_map;
uniform vec3 eye, sun, paint, trim;
uniform float gloss;
varying vec3 world_position, world_normal, shadow_position;
varying vec2 texture_position;
const vec3 kHaze = vec3(0.012, 0.018, 0.04), kSunlight = vec3(2.3, 2.0, 1.65), kSkylight = vec3(0.16, 0.22, 0.38);

float sunlit_share() {
  float share = 0.0;
  for (int i = 0; i < 24; ++i) {
    vec2 spiral = 0.0008 * sqrt(float(i)) * vec2(cos(2.4 * float(i)), sin(2.4 * float(i)));
    share += step(min(shadow_position.z, 1.0) - 0.003, texture2D(shadow_map, shadow_position.xy + spiral).r);
  }
  return share / 24.0;
}

void main() {
  vec3 normal = normalize(world_normal), view = normalize(eye - world_position);
  vec3 albedo = mix(paint, trim, texture2D(pattern, texture_position).r);
  vec3 direct = kSunlight * max(dot(normal, sun), 0.0) * sunlit_share();
  float highlight = pow(max(dot(normal, normalize(sun + view)), 0.0), 90.0);
  float rim = pow(1.0 - clamp(dot(normal, view), 0.0, 1.0), 4.0);
  vec3 light = albedo * (direct + kSkylight * (1.0 + 0.6 * normal.y)) + gloss * (highlight * direct + 2.0 * rim * kSkylight);
  light = mix(light, kHaze, smoothstep(2.5, 8.5, length(world_position.xz)));
  gl_FragColor = vec4(pow(1.0 - exp(-light), vec3(1.0 / 2.2)), 1.0);
})";

constexpr char kDepthFragmentShader[] = "void main() {}";

// Each pixel samples where four texels meet, so the linear filter averages them.
constexpr char kShrinkVertexShader[] = R"(
attribute vec2 position;
varying vec2 uv;
void main() { uv = position * 0.5 + 0.5; gl_Position = vec4(position, 0.0, 1.0); })";
constexpr char kShrinkFragmentShader[] = R"(
uniform sampler2D picture;
varying highp vec2 uv;
void main() { gl_FragColor = texture2D(picture, uv); })";

struct Vertex {
  vec3 position;
  vec3 normal;
  vec2 uv;
};

struct Mesh {
  GLuint vertices = 0;
  GLuint indices = 0;
  GLsizei index_count = 0;
};

struct Thing {
  Mesh mesh;
  mat4 model;
  GLuint pattern;
  vec3 paint;
  vec3 trim;
  float gloss;
};

template <class Element>
GLuint make_buffer(GLenum target, const std::vector<Element>& elements) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(elements.size() * sizeof(Element)), elements.data(),
               GL_STATIC_DRAW);
  return buffer;
}

// A grid on a surface whose two parameters run from 0 to 1.
Mesh make_mesh(int columns, int rows, Vertex (*surface)(vec2)) {
  std::vector<Vertex> vertices;
  std::vector<GLushort> indices;
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      if (row < rows && column < columns) {
        for (int step : {0, 1, columns + 1, 1, columns + 2, columns + 1})
          indices.push_back(vertices.size() + step);
      }
      vertices.push_back(surface(vec2(column, row) / vec2(columns, rows)));
    }
  }
  return {make_buffer(GL_ARRAY_BUFFER, vertices), make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices),
          static_cast<GLsizei>(indices.size())};
}

Vertex floor_surface(vec2 at) {
  return {vec3(at.x - 0.5f, 0, at.y - 0.5f) * 20.f, vec3(0, 1, 0), at * 12.f};
}

Vertex sphere_surface(vec2 at) {
  const vec2 angle = at * vec2(kTurn, kTurn / 2);
  const vec3 normal(std::sin(angle.y) * std::cos(angle.x), std::cos(angle.y),
                    std::sin(angle.y) * std::sin(angle.x));
  return {normal, normal, at * vec2(0, 5)};
}

// A tube around a trefoil.
Vertex knot_surface(vec2 at) {
  const auto curve = [](float t) {
    return 0.42f * vec3(std::sin(t) + 2 * std::sin(2 * t), std::cos(t) - 2 * std::cos(2 * t),
                        -1.2f * std::sin(3 * t));
  };
  const vec2 angle = at * kTurn;
  const vec3 along = glm::normalize(curve(angle.x + 0.01f) - curve(angle.x - 0.01f));
  const vec3 side = glm::normalize(glm::cross(along, vec3(0, 0, 1)));
  const vec3 normal = std::cos(angle.y) * side + std::sin(angle.y) * glm::cross(along, side);
  return {curve(angle.x) + 0.27f * normal, normal, vec2(0, 24 * at.x + 2 * at.y)};
}

// A repeating, mipmapped mask that is white where the trim goes.
GLuint make_pattern(bool (*is_trim)(int x, int y)) {
  constexpr int kSize = 256;
  std::vector<GLubyte> texels(kSize * kSize);
  for (int i = 0; i < kSize * kSize; ++i) texels[i] = is_trim(i % kSize, i / kSize) ? 255 : 0;
  const GLuint texture = make_texture(kSize, kSize, GL_LUMINANCE, GL_UNSIGNED_BYTE, GL_LINEAR, texels.data());
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
  return texture;
}

std::vector<Thing> make_scene() {
  const GLuint tiles = make_pattern([](int x, int y) { return (x < 128) != (y < 128); });
  const GLuint stripes = make_pattern([](int /*x*/, int y) { return y > 96 && y < 160; });
  const auto place = [](vec3 at, float size, float angle, vec3 axis) {
    return glm::scale(glm::rotate(glm::translate(mat4(1), at), angle, axis), vec3(size));
  };
  const vec3 ivory(0.9, 0.85, 0.72);
  std::vector<Thing> things = {
      {make_mesh(1, 1, floor_surface), mat4(1), tiles, vec3(0.1, 0.12, 0.17), vec3(0.2, 0.23, 0.29), 0},
      {make_mesh(400, 40, knot_surface),
       place({0, 1.53, 0}, 1, 0.35f, {0, 1, 0}),
       stripes,
       {0.85, 0.1, 0.025},
       ivory,
       1},
  };
  const Mesh sphere = make_mesh(64, 32, sphere_surface);
  const auto add_ball = [&](float x, float z, float radius, vec3 paint) {
    things.push_back({sphere, place({x, radius, z}, radius, x, {0.6, 0.2, 1}), stripes, paint, ivory, 1});
  };
  add_ball(-2.7f, 0.2f, 0.75f, {0.01, 0.3, 0.36});
  add_ball(-1.5f, 1.7f, 0.33f, {0.9, 0.45, 0.02});
  add_ball(2.05f, 1.1f, 0.52f, {0.03, 0.12, 0.6});
  add_ball(4.1f, -1.5f, 0.62f, {0.3, 0.04, 0.35});
  add_ball(1.1f, 2.1f, 0.22f, {0.12, 0.45, 0.05});
  return things;
}

void draw_things(const std::vector<Thing>& things, GLuint program, const mat4& camera) {
  const auto uniform = [&](const char* name) { return glGetUniformLocation(program, name); };
  const auto offset = [](size_t bytes) { return reinterpret_cast<const void*>(bytes); };
  glUniformMatrix4fv(uniform("camera"), 1, GL_FALSE, glm::value_ptr(camera));
  for (const Thing& thing : things) {
    glUniformMatrix4fv(uniform("model"), 1, GL_FALSE, glm::value_ptr(thing.model));
    glUniform3fv(uniform("paint"), 1, glm::value_ptr(thing.paint));
    glUniform3fv(uniform("trim"), 1, glm::value_ptr(thing.trim));
    glUniform1f(uniform("gloss"), thing.gloss);
    glBindTexture(GL_TEXTURE_2D, thing.pattern);
    glBindBuffer(GL_ARRAY_BUFFER, thing.mesh.vertices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, thing.mesh.indices);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, sizeof(Vertex), offset(offsetof(Vertex, position)));
    glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, sizeof(Vertex), offset(offsetof(Vertex, normal)));
    glVertexAttribPointer(2, 2, GL_FLOAT, GL_FALSE, sizeof(Vertex), offset(offsetof(Vertex, uv)));
    glDrawElements(GL_TRIANGLES, thing.mesh.index_count, GL_UNSIGNED_SHORT, nullptr);
  }
}

GLuint use_program(const char* vertex_shader, const char* fragment_shader) {
  const GLuint program =
      make_program({{GL_VERTEX_SHADER, vertex_shader}, {GL_FRAGMENT_SHADER, fragment_shader}},
                   {"position", "normal", "uv"});
  glUseProgram(program);
  return program;
}

GLuint make_depth_texture(int width, int height) {
  return make_texture(width, height, GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, GL_NEAREST);
}

// Returns the picture's texture.
GLuint render(int width, int height) {
  const std::vector<Thing> things = make_scene();
  const vec3 up(0, 1, 0);
  const vec3 eye(0, 3.3, 7.6);
  const vec3 sun = glm::normalize(vec3(-0.65, 0.9, 0.45));
  const mat4 sun_camera = glm::ortho(-6.f, 6.f, -6.f, 6.f, 0.f, 20.f) * glm::lookAt(10.f * sun, vec3(0), up);
  const mat4 camera =
      glm::perspectiveFov<float>(0.56f, width, height, 1, 30) * glm::lookAt(eye, vec3(0, 1.1, 0), up);
  for (GLuint attribute : {0, 1, 2}) glEnableVertexAttribArray(attribute);
  glEnable(GL_DEPTH_TEST);

  const GLuint shadow_map = make_depth_texture(kShadowMapSize, kShadowMapSize);
  make_framebuffer(0, shadow_map);
  glViewport(0, 0, kShadowMapSize, kShadowMapSize);
  glClear(GL_DEPTH_BUFFER_BIT);
  draw_things(things, use_program(kSceneVertexShader, kDepthFragmentShader), sun_camera);

  const GLuint picture = make_texture(width, height, GL_RGBA, GL_UNSIGNED_BYTE, GL_LINEAR);
  make_framebuffer(picture, make_depth_texture(width, height));
  glViewport(0, 0, width, height);
  glClearColor(0.1336f, 0.1604f, 0.2294f, 1);  // The haze, as the shader encodes it.
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  const GLuint program = use_program(kSceneVertexShader, kSceneFragmentShader);
  glUniformMatrix4fv(glGetUniformLocation(program, "sun_camera"), 1, GL_FALSE, glm::value_ptr(sun_camera));
  glUniform3fv(glGetUniformLocation(program, "eye"), 1, glm::value_ptr(eye));
  glUniform3fv(glGetUniformLocation(program, "sun"), 1, glm::value_ptr(sun));
  glUniform1i(glGetUniformLocation(program, "shadow_map"), 1);
  glActiveTexture(GL_TEXTURE1);
  glBindTexture(GL_TEXTURE_2D, shadow_map);
  glActiveTexture(GL_TEXTURE0);
  draw_things(things, program, camera);
  for (GLuint attribute : {1, 2}) glDisableVertexAttribArray(attribute);
  return picture;
}

std::vector<GLubyte> shrink_and_read(GLuint picture) {
  make_framebuffer(make_texture(kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, GL_NEAREST));
  glViewport(0, 0, kWidth, kHeight);
  use_program(kShrinkVertexShader, kShrinkFragmentShader);
  glBindTexture(GL_TEXTURE_2D, picture);
  make_buffer(GL_ARRAY_BUFFER, std::vector<vec2>{{-1, -1}, {3, -1}, {-1, 3}});
  glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  std::vector<GLubyte> pixels(4 * kWidth * kHeight);
  glReadPixels(0, 0, kWidth, kHeight, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  fail_on_gl_error();
  return pixels;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) fail("usage: demo FILE.png");
  const HeadlessContext context(2, 0);
  const std::vector<GLubyte> pixels =
      shrink_and_read(render(kSupersampling * kWidth, kSupersampling * kHeight));

  png_image image{
      .version = PNG_IMAGE_VERSION, .width = kWidth, .height = kHeight, .format = PNG_FORMAT_RGBA};
  // The stride is negative because GL's first row is the bottom one.
  if (!png_image_write_to_file(&image, argv[1], 0, pixels.data(), -4 * kWidth, nullptr)) {
    fail(std::string("cannot write ") + argv[1] + ": " + image.message);
  }
  std::printf("Wrote %s\n", argv[1]);
}
