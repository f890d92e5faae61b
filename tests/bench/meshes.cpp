// An ordinary scene: 1,000 indexed meshes, each with its own buffers, matrix and texture.
#include <cmath>
#include <cstddef>
#include <numbers>

#include "workloads.h"

namespace paneless::bench {
namespace {

constexpr int kSize = 512;
constexpr int kMeshes = 1000;

struct Vertex {
  float position[3];
  float normal[3];
};

struct Mesh {
  GLuint vertices, indices, texture;
  GLsizei index_count;
};

// A lumpy ball of 32 to 242 triangles.
Mesh make_mesh(int number) {
  const int steps = 4 + number % 8;
  const float step = std::numbers::pi_v<float> / static_cast<float>(steps);
  const Pixels noise = make_noise(size_t{4} * 16 * 16, number);
  std::vector<Vertex> vertices;
  const std::vector<GLuint> grid = grid_indices(steps, steps);
  const std::vector<GLushort> indices(grid.begin(), grid.end());
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column) {
      const float down = step * static_cast<float>(row);
      const float around = 2 * step * static_cast<float>(column);
      const float x = std::sin(down) * std::cos(around);
      const float y = std::cos(down);
      const float z = std::sin(down) * std::sin(around);
      const float radius = 0.7f + static_cast<float>(noise[row * steps + column % steps]) / 850;
      vertices.push_back({{x * radius, y * radius, z * radius}, {x, y, z}});
    }
  }
  return {make_buffer(GL_ARRAY_BUFFER, vertices.size() * sizeof(Vertex), vertices.data()),
          make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices.size() * sizeof(GLushort), indices.data()),
          make_texture(16, 16, noise.data()), static_cast<GLsizei>(indices.size())};
}

void draw_mesh(const Mesh& mesh, GLint model, int number, int frame) {
  constexpr float kScale = 0.04f;
  const float angle = 0.1f * static_cast<float>(number + frame);
  const float cosine = kScale * std::cos(angle);
  const float sine = kScale * std::sin(angle);
  const int row = number / 32;
  const float x = static_cast<float>(number % 32) * 0.06f - 0.93f;
  const float y = static_cast<float>(row) * 0.06f - 0.93f;
  const float matrix[] = {
      cosine, 0, -sine, 0, 0, kScale, 0, 0, sine, 0, cosine, 0, x, y, 0.5f * std::sin(angle), 1};
  glUniformMatrix4fv(model, 1, GL_FALSE, matrix);
  glBindTexture(GL_TEXTURE_2D, mesh.texture);
  glBindBuffer(GL_ARRAY_BUFFER, mesh.vertices);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh.indices);
  glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, sizeof(Vertex), nullptr);
  glVertexAttribPointer(1, 3, GL_FLOAT, GL_FALSE, sizeof(Vertex),
                        reinterpret_cast<const void*>(offsetof(Vertex, normal)));
  glDrawElements(GL_TRIANGLES, mesh.index_count, GL_UNSIGNED_SHORT, nullptr);
}

}  // namespace

void meshes(Run& run) {
  open_display();
  start_context();
  make_target(kSize, kSize);
  attach_depth(GL_DEPTH_COMPONENT16, kSize, kSize);
  glEnable(GL_CULL_FACE);
  glEnableVertexAttribArray(0);
  glEnableVertexAttribArray(1);
  const GLuint program = make_program(R"(
      attribute vec3 position, normal;
      uniform mat4 model;
      varying vec3 uv_and_light;
      void main() {
        uv_and_light = vec3(normal.xy * 0.5 + 0.5, 0.6 + 0.4 * normalize((model * vec4(normal, 0.0)).xyz).y);
        gl_Position = model * vec4(position, 1.0);
      })",
                                      R"(
      uniform sampler2D source;
      varying vec3 uv_and_light;
      void main() { gl_FragColor = vec4(texture2D(source, uv_and_light.xy).rgb * uv_and_light.z, 1.0); })");
  const GLint model = glGetUniformLocation(program, "model");
  std::vector<Mesh> scene(static_cast<size_t>(kMeshes) * scale());
  const int count = static_cast<int>(scene.size());
  for (int i = 0; i < count; ++i) scene[i] = make_mesh(i);

  run.measure_rounds(sized(10, 100), [&](int frame) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int i = 0; i < count; ++i) draw_mesh(scene[i], model, i % kMeshes, frame);
    append_pixels(run.pixels, 1, 1);
  });
  append_pixels(run.pixels, kSize, kSize);
}

}  // namespace paneless::bench
