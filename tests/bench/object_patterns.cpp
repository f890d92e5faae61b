// Small work on buffers, textures and queries, between draws.
#include <cstring>

#include "tiny_draws.h"

namespace paneless::bench {
namespace {

constexpr int kTriangleBytes = 6 * sizeof(float);
constexpr int kSide = 16;

void start_sampling() {
  start_with("uniform sampler2D source; void main() { color = texelFetch(source, ivec2(1), 0); }");
  make_texture(kSide, kSide, make_noise(size_t{4} * kSide * kSide, 1).data());
}

void brief_buffers(Run& run) {
  start_with();
  const std::vector<float> corners = all_triangles();
  measure_each(run, 20, [&](int draw) {
    const GLuint buffer =
        make_buffer(GL_ARRAY_BUFFER, kTriangleBytes, &corners[size_t{6} * draw], GL_STREAM_DRAW);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
    draw_nth(0);
    glDeleteBuffers(1, &buffer);
  });
}

void mapped_ranges(Run& run) {
  start_with();
  const std::vector<float> corners = all_triangles();
  measure_each(run, 40, [&](int draw) {
    if (draw == 0)
      glBufferData(GL_ARRAY_BUFFER, GLsizeiptr{kDraws} * kTriangleBytes, nullptr, GL_STREAM_DRAW);
    std::memcpy(glMapBufferRange(GL_ARRAY_BUFFER, GLintptr{draw} * kTriangleBytes, kTriangleBytes,
                                 GL_MAP_WRITE_BIT | GL_MAP_UNSYNCHRONIZED_BIT | GL_MAP_INVALIDATE_RANGE_BIT),
                &corners[size_t{6} * draw], kTriangleBytes);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    draw_nth(draw);
  });
}

void texel_updates(Run& run) {
  start_sampling();
  const Pixels noise = make_noise(size_t{4} * (kDraws + 16), 2);
  measure_each(run, 4, [&](int draw) {
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, GL_RGBA, GL_UNSIGNED_BYTE, &noise[size_t{4} * draw]);
    draw_nth(draw);
  });
}

void texture_parameters(Run& run) {
  start_sampling();
  measure_each(run, 40, [](int draw) {
    for (const GLenum name : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
      glTexParameteri(GL_TEXTURE_2D, name, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, draw % 2 ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    draw_nth(draw);
  });
}

void small_copies(Run& run) {
  start_sampling();
  measure_each(run, 4, [](int draw) {
    draw_nth(draw);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, kSide, kSide);
  });
}

void small_dispatches(Run& run) {
  const GLuint drawing = start_with();
  const GLuint kernel = make_compute_program(
      "#version 430\nlayout(local_size_x = 64) in; layout(binding = 0) buffer Values { uint values[]; };"
      "void main() { values[gl_LocalInvocationIndex] += 1u; }");
  const std::vector<GLuint> zeros(64);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0,
                   make_buffer(GL_SHADER_STORAGE_BUFFER, 256, zeros.data(), GL_DYNAMIC_COPY));
  measure_each(run, 10, [&](int draw) {
    if (draw == 0) {
      glUseProgram(drawing);
      draw_nth(0);
      glUseProgram(kernel);
    }
    glDispatchCompute(1, 1, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);
  });
}

void query_buffers(Run& run) {
  start_with();
  std::vector<GLuint> queries(kDraws);
  glGenQueries(kDraws, queries.data());
  make_buffer(GL_QUERY_BUFFER, kDraws * sizeof(GLuint), nullptr, GL_DYNAMIC_COPY);
  measure_each(run, 4, [&](int draw) {
    glBeginQuery(GL_SAMPLES_PASSED, queries[draw]);
    draw_nth(draw);
    glEndQuery(GL_SAMPLES_PASSED);
    for (size_t i = 0; draw == kDraws - 1 && i < kDraws; ++i)
      glGetQueryObjectuiv(queries[i], GL_QUERY_RESULT, reinterpret_cast<GLuint*>(i * sizeof(GLuint)));
  });
}

constexpr Pattern kPatterns[] = {
    {"brief-buffers", brief_buffers}, {"mapped-ranges", mapped_ranges},
    {"texel-updates", texel_updates}, {"texture-parameters", texture_parameters},
    {"small-copies", small_copies},   {"small-dispatches", small_dispatches},
    {"query-buffers", query_buffers},
};

}  // namespace

std::span<const Pattern> object_patterns() {
  return kPatterns;
}

}  // namespace paneless::bench
