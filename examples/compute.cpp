// Multiplies two matrices in an OpenGL ES 3.1 compute shader, and checks the product on the CPU.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <random>
#include <vector>

#include "headless.h"

namespace {

constexpr int kTile = 8;  // As in the shader.
constexpr int kSize = 32 * kTile;
constexpr GLsizeiptr kBytes = sizeof(float) * kSize * kSize;

// Each work group computes one tile of the product, and loads each tile of the factors once, to shared
// memory.
constexpr char kShader[] = R"(#version 310 es
layout(local_size_x = 8, local_size_y = 8) in;
layout(std430, binding = 0) readonly buffer Left { float left[]; };
layout(std430, binding = 1) readonly buffer Right { float right[]; };
layout(std430, binding = 2) writeonly buffer Product { float product[]; };
uniform uint size;
const uint kTile = gl_WorkGroupSize.x;
shared float left_tile[kTile][kTile], right_tile[kTile][kTile];

void main() {
  uvec2 cell = gl_GlobalInvocationID.xy, local = gl_LocalInvocationID.xy;
  float sum = 0.0;
  for (uint start = 0u; start < size; start += kTile) {
    left_tile[local.y][local.x] = left[cell.y * size + start + local.x];
    right_tile[local.y][local.x] = right[(start + local.y) * size + cell.x];
    memoryBarrierShared();
    barrier();
    for (uint i = 0u; i < kTile; ++i) sum += left_tile[local.y][i] * right_tile[i][local.x];
    barrier();
  }
  product[cell.y * size + cell.x] = sum;
})";

std::vector<float> random_matrix(unsigned seed) {
  std::mt19937 generator(seed);
  std::vector<float> matrix(kSize * kSize);
  for (float& cell : matrix) cell = std::uniform_real_distribution<float>(-1, 1)(generator);
  return matrix;
}

void bind_storage(GLuint binding, const float* cells, GLenum usage) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, buffer);
  glBufferData(GL_SHADER_STORAGE_BUFFER, kBytes, cells, usage);
}

}  // namespace

int main() {
  const HeadlessContext context(3, 1);
  const std::vector<float> left = random_matrix(1);
  const std::vector<float> right = random_matrix(2);
  bind_storage(0, left.data(), GL_STATIC_DRAW);
  bind_storage(1, right.data(), GL_STATIC_DRAW);
  bind_storage(2, nullptr, GL_STREAM_READ);

  const GLuint program = make_program({{GL_COMPUTE_SHADER, kShader}});
  glUseProgram(program);
  glUniform1ui(glGetUniformLocation(program, "size"), kSize);
  glDispatchCompute(kSize / kTile, kSize / kTile, 1);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  const auto* product =
      static_cast<const float*>(glMapBufferRange(GL_SHADER_STORAGE_BUFFER, 0, kBytes, GL_MAP_READ_BIT));
  fail_on_gl_error();

  double largest_error = 0;
  for (int row = 0; row < kSize; ++row) {
    for (int column = 0; column < kSize; ++column) {
      double sum = 0;
      for (int i = 0; i < kSize; ++i) sum += double{left[row * kSize + i]} * right[i * kSize + column];
      const double error = std::abs(product[row * kSize + column] - sum);
      if (std::isnan(error) || error > 1e-3) fail("the product is wrong in row " + std::to_string(row));
      largest_error = std::max(largest_error, error);
    }
  }
  glUnmapBuffer(GL_SHADER_STORAGE_BUFFER);
  std::printf("The %d x %d product matches the CPU's within %.1e\n", kSize, kSize, largest_error);
}
