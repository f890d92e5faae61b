// A million triangles in 256 indexed meshes, in perspective, with mipmapped textures and three lights.
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "workloads.h"

namespace paneless::bench {
namespace {

constexpr int kSide = 16;  // Of the square in which the meshes stand.
constexpr int kMaterials = 16;
constexpr float kTurn = 2 * std::numbers::pi_v<float>;

constexpr char kVertexShader[] = R"(#version 330
    layout(location = 0) in vec3 position;
    layout(location = 1) in vec3 normal;
    layout(location = 2) in vec2 coordinates;
    uniform mat4 model;
    uniform mat4 projection;
    out vec3 view_position;
    out vec3 view_normal;
    out vec2 uv;
    void main() {
      view_position = (model * vec4(position, 1.0)).xyz;
      view_normal = mat3(model) * normal;
      uv = coordinates;
      gl_Position = projection * vec4(view_position, 1.0);
    })";

constexpr char kFragmentShader[] = R"(#version 330
    uniform sampler2D albedo;
    uniform vec3 light_positions[3];
    uniform vec3 light_colors[3];
    uniform float shininess;
    in vec3 view_position;
    in vec3 view_normal;
    in vec2 uv;
    out vec4 color;
    void main() {
      vec3 paint = texture(albedo, uv).rgb;
      vec3 n = normalize(view_normal);
      vec3 to_eye = normalize(-view_position);
      vec3 sum = 0.15 * paint;
      for (int i = 0; i < 3; ++i) {
        vec3 to_light = light_positions[i] - view_position;
        float falloff = 1.0 / (1.0 + 0.004 * dot(to_light, to_light));
        to_light = normalize(to_light);
        float shine = pow(max(dot(n, normalize(to_light + to_eye)), 0.0), shininess);
        sum += light_colors[i] * falloff * (paint * max(dot(n, to_light), 0.0) + 0.3 * shine);
      }
      color = vec4(sum, 1.0);
    })";

struct SurfaceVertex {
  float position[3];
  float normal[3];
  float coordinates[2];
};

struct Torus {
  GLuint vertex_array;
  GLsizei index_count;
};

// Of 4,096 triangles on a GPU.
Torus make_torus(float thickness) {
  const int columns = sized(16, 64);
  const int rows = columns / 2;
  std::vector<SurfaceVertex> vertices;
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      const float u = static_cast<float>(column) / static_cast<float>(columns);
      const float v = static_cast<float>(row) / static_cast<float>(rows);
      const float x = std::cos(kTurn * u);
      const float y = std::sin(kTurn * u);
      const float out = std::cos(kTurn * v);
      const float up = std::sin(kTurn * v);
      const float radius = 0.7f + thickness * out;
      vertices.push_back({{x * radius, y * radius, thickness * up}, {x * out, y * out, up}, {2 * u, v}});
    }
  }
  const std::vector<GLuint> indices = grid_indices(columns, rows);
  const GLuint array = make_vertex_array();
  make_buffer(GL_ARRAY_BUFFER, vertices.size() * sizeof(SurfaceVertex), vertices.data());
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices.size() * sizeof(GLuint), indices.data());
  const auto feed = [](GLuint location, GLint size, size_t offset) {
    glVertexAttribPointer(location, size, GL_FLOAT, GL_FALSE, sizeof(SurfaceVertex),
                          reinterpret_cast<const void*>(offset));
    glEnableVertexAttribArray(location);
  };
  feed(0, 3, offsetof(SurfaceVertex, position));
  feed(1, 3, offsetof(SurfaceVertex, normal));
  feed(2, 2, offsetof(SurfaceVertex, coordinates));
  return {array, static_cast<GLsizei>(indices.size())};
}

// Waves of colour. They are smooth, since implementations may differ a little in the level of detail.
GLuint make_material(int number) {
  constexpr int kTexels = 256;
  const Pixels paint = make_noise(4, 1000 * number + 7);
  Pixels texels;
  for (int y = 0; y < kTexels; ++y) {
    for (int x = 0; x < kTexels; ++x) {
      const float wave =
          0.75f + 0.25f * std::sin(kTurn * static_cast<float>(2 * x + number % 2 * y) / kTexels);
      for (const uint8_t channel : paint)
        texels.push_back(static_cast<uint8_t>(wave * (63 + 0.75f * static_cast<float>(channel))));
    }
  }
  const GLuint texture = make_texture(kTexels, kTexels, texels.data(), GL_RGBA8);
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  for (GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T}) glTexParameteri(GL_TEXTURE_2D, wrap, GL_REPEAT);
  return texture;
}

void set_camera_and_lights(GLuint program, Extent extent) {
  constexpr float kFocal = 2;
  constexpr float kNear = 1;
  constexpr float kFar = 50;
  float projection[4][4] = {};
  projection[0][0] = kFocal * static_cast<float>(extent.height) / static_cast<float>(extent.width);
  projection[1][1] = kFocal;
  projection[2][2] = (kFar + kNear) / (kNear - kFar);
  projection[2][3] = -1;
  projection[3][2] = 2 * kFar * kNear / (kNear - kFar);
  glUniformMatrix4fv(glGetUniformLocation(program, "projection"), 1, GL_FALSE, projection[0]);
  const auto set = [&](const char* name, float x, float y, float z) {
    glUniform3f(glGetUniformLocation(program, name), x, y, z);
  };
  set("light_positions[0]", -9, 5, -6);
  set("light_positions[1]", 9, 6, -10);
  set("light_positions[2]", 0, -4, -2);
  set("light_colors[0]", 1, 0.8f, 0.6f);
  set("light_colors[1]", 0.6f, 0.8f, 1);
  set("light_colors[2]", 0.6f, 0.6f, 0.6f);
}

// The meshes turn, and overlap on a slope that fills the view.
std::array<float, 16> place_torus(int number, int frame) {
  const int row = number / kSide;
  const float across = static_cast<float>(number % kSide) - 7.5f;
  const float up = static_cast<float>(row) - 7.5f;
  const float depth = 14 + 0.5f * up;
  const float angle = 0.7f * static_cast<float>(number) + 0.02f * static_cast<float>(frame);
  const float cosine = std::cos(angle);
  const float sine = std::sin(angle);
  return {cosine, 0, -sine, 0, 0, 1, 0, 0, sine, 0, cosine, 0, 0.11f * across * depth, 0.062f * up * depth,
          -depth, 1};
}

}  // namespace

void lit_scene(Run& run) {
  const Extent extent = frame_extent();
  open_display();
  start_desktop_context(Profile::core);
  make_target(extent.width, extent.height);
  attach_depth(GL_DEPTH_COMPONENT24, extent.width, extent.height);
  glEnable(GL_CULL_FACE);
  glClearColor(0.2f, 0.2f, 0.4f, 1);
  const GLuint program = make_versioned_program(kVertexShader, kFragmentShader);
  set_camera_and_lights(program, extent);
  const GLint model = glGetUniformLocation(program, "model");
  const GLint shininess = glGetUniformLocation(program, "shininess");
  GLuint materials[kMaterials];
  for (int i = 0; i < kMaterials; ++i) materials[i] = make_material(i);
  Torus scene[kSide * kSide];
  for (int i = 0; i < kSide * kSide; ++i) scene[i] = make_torus(0.2f + 0.02f * static_cast<float>(i % 9));

  run.measure_frames(sized(2, 80), [&](int frame) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int i = 0; i < kSide * kSide; ++i) {
      glUniformMatrix4fv(model, 1, GL_FALSE, place_torus(i, frame).data());
      glUniform1f(shininess, static_cast<float>(16 + i % 5 * 8));
      glBindTexture(GL_TEXTURE_2D, materials[(i + i / kSide * 5) % kMaterials]);
      glBindVertexArray(scene[i].vertex_array);
      glDrawElements(GL_TRIANGLES, scene[i].index_count, GL_UNSIGNED_INT, nullptr);
    }
  });
}

}  // namespace paneless::bench
