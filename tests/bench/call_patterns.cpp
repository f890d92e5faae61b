// Changes of state, and kinds of draw.
#include <numeric>

#include "tiny_draws.h"

namespace paneless::bench {
namespace {

void pushed_attributes(Run& run) {
  start_fixed();
  measure_each(run, 40, [](int draw) {
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glEnable(GL_BLEND);
    draw_nth(draw);
    glPopAttrib();
  });
}

void atomic_draws(Run& run) {
  start_with(
      "layout(binding = 0) uniform atomic_uint count; void main() { atomicCounterIncrement(count); color = "
      "vec4(1); }");
  const GLuint zero = 0;
  glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0,
                   make_buffer(GL_ATOMIC_COUNTER_BUFFER, 4, &zero, GL_DYNAMIC_COPY));
  measure_each(run, 40, draw_nth);
}

void state_queries(Run& run) {
  start_with();
  run.measure_frames(20, [](int /*frame*/) {
    draw_nth(0);
    GLint values[4];
    for (int i = 0; i < 20 * kDraws; ++i) {
      for (const GLenum name :
           {GL_CURRENT_PROGRAM, GL_TEXTURE_BINDING_2D, GL_VIEWPORT, GL_ARRAY_BUFFER_BINDING})
        glGetIntegerv(name, values);
      for (const GLenum name : {GL_BLEND, GL_DEPTH_TEST, GL_CULL_FACE, GL_LIGHTING}) glIsEnabled(name);
    }
  });
}

void multi_draws(Run& run) {
  start_with();
  std::vector<GLushort> indices(size_t{3} * kDraws);
  std::iota(indices.begin(), indices.end(), 0);
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, indices.size() * sizeof(GLushort), indices.data());
  const std::vector<GLsizei> counts(kDraws, 3);
  std::vector<const void*> offsets(kDraws);
  for (size_t draw = 0; draw < kDraws; ++draw)
    offsets[draw] = reinterpret_cast<const void*>(draw * 7 % kDraws * 6);
  run.measure_frames(40, [&](int /*frame*/) {
    glClear(GL_COLOR_BUFFER_BIT);
    for (int i = 0; i < 10; ++i)
      glMultiDrawElements(GL_TRIANGLES, counts.data(), GL_UNSIGNED_SHORT, offsets.data(), kDraws);
  });
}

void conditional_draws(Run& run) {
  start_with();
  std::vector<GLuint> queries(kDraws);
  glGenQueries(kDraws, queries.data());
  measure_each(run, 6, [&](int draw) {
    glBeginQuery(GL_ANY_SAMPLES_PASSED, queries[draw]);
    draw_nth(draw / 2 * 2);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    glBeginConditionalRender(queries[draw], GL_QUERY_WAIT);
    draw_nth(draw);
    glEndConditionalRender();
  });
}

void block_ranges(Run& run) {
  constexpr size_t kStride = 256;
  start_with("layout(binding = 0) uniform Block { vec4 value; }; void main() { color = value; }");
  std::vector<float> values(kDraws * kStride / sizeof(float));
  for (size_t i = 0; i < values.size(); ++i) values[i] = static_cast<float>(i % 251) / 255;
  const GLuint buffer = make_buffer(GL_UNIFORM_BUFFER, kDraws * kStride, values.data());
  measure_each(run, 80, [&](int draw) {
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, buffer, static_cast<GLintptr>(draw * kStride), 16);
    draw_nth(draw);
  });
}

void uniform_names(Run& run) {
  const GLuint program = start_with(
      "uniform vec4 ambient, diffuse, specular, emission; void main() { color = ambient + diffuse + specular "
      "+ emission; }");
  measure_each(run, 80, [&](int draw) {
    for (const char* name : {"ambient", "diffuse", "specular", "emission"})
      glUniform4f(glGetUniformLocation(program, name), static_cast<float>(draw % 60) / 255, 0, 0, 0);
    draw_nth(draw);
  });
}

void lit_draws(Run& run) {
  start_fixed();
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  measure_each(run, 80, [](int draw) {
    const GLfloat diffuse[] = {static_cast<float>(draw % 2), 1, 0, 1};
    glLoadIdentity();
    glTranslatef(static_cast<float>(draw % 3) * kPixel, 0, 0);
    glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE, diffuse);
    draw_nth(draw);
  });
}

void scissored_tiles(Run& run) {
  start_with();
  glEnable(GL_SCISSOR_TEST);
  measure_each(run, 40, [](int draw) {
    glScissor(draw % 25 * 10, draw / 25 * 10, 10, 10);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_nth(draw);
  });
}

void many_targets(Run& run) {
  constexpr int kTargets = 64;
  constexpr int kSide = 84;
  start_with();
  std::vector<GLuint> targets(kTargets);
  for (GLuint& target : targets) target = make_framebuffer(make_texture(kSide, kSide), kSide, kSide);
  run.measure_frames(60, [&](int /*frame*/) {
    for (const GLuint target : targets) {
      glBindFramebuffer(GL_FRAMEBUFFER, target);
      glClear(GL_COLOR_BUFFER_BIT);
      draw_nth(0);
    }
  });
}

void double_arrays(Run& run) {
  start_with();
  const std::vector<double> corners = all_triangles<double>();
  make_buffer(GL_ARRAY_BUFFER, corners.size() * sizeof(double), corners.data());
  glVertexAttribPointer(0, 2, GL_DOUBLE, GL_FALSE, 0, nullptr);
  // Each draw has a triangle at either end of the array.
  const GLushort indices[] = {0, 1, 2, 3 * kDraws - 3, 3 * kDraws - 2, 3 * kDraws - 1};
  make_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices);
  measure_each(run, 20, [](int /*draw*/) { glDrawElements(GL_TRIANGLES, 6, GL_UNSIGNED_SHORT, nullptr); });
}

void selection(Run& run) {
  start_fixed();
  std::vector<GLuint> hits(size_t{4} * kDraws);
  glSelectBuffer(static_cast<GLsizei>(hits.size()), hits.data());
  run.measure_rounds(10, [&](int /*frame*/) {
    glRenderMode(GL_SELECT);
    glPushName(0);
    for (int draw = 0; draw < kDraws; ++draw) {
      glLoadName(draw);
      draw_nth(draw);
    }
    run.pixels.push_back(glRenderMode(GL_RENDER) == kDraws);
  });
}

void blend_changes(Run& run) {
  constexpr GLenum kFactors[] = {GL_ONE, GL_SRC_ALPHA, GL_ONE_MINUS_DST_COLOR};
  start_with();
  glEnable(GL_BLEND);
  measure_each(run, 40, [&](int draw) {
    glBlendFunc(kFactors[draw % 3], draw % 2 ? GL_ZERO : GL_ONE);
    draw_nth(draw);
  });
}

void vertex_arrays(Run& run) {
  start_with();
  std::vector<GLuint> arrays(kDraws);
  for (int draw = 0; draw < kDraws; ++draw) {
    const auto [x, y] = place_of(draw);
    const float corners[] = {x, y, 0, x + 4.25f * kPixel, y, 0, x, y + 4.25f * kPixel, 0};
    arrays[draw] = make_vertex_array();
    make_buffer(GL_ARRAY_BUFFER, sizeof corners, corners);
    glVertexAttribPointer(0, 2 + draw % 2, GL_FLOAT, GL_FALSE, 3 * sizeof(float), nullptr);
    glEnableVertexAttribArray(0);
  }
  measure_each(run, 40, [&](int draw) {
    glBindVertexArray(arrays[draw]);
    draw_nth(0);
  });
}

void client_arrays(Run& run) {
  start_pattern();
  const std::vector<double> corners = all_triangles<double>();
  glVertexAttribPointer(0, 2, GL_DOUBLE, GL_FALSE, 0, corners.data());
  glEnableVertexAttribArray(0);
  measure_each(run, 40, [](int draw) { glDrawArrays(GL_TRIANGLES, draw / 10 * 30, 30); });
}

void indirect_draws(Run& run) {
  start_with();
  std::vector<GLuint> commands;
  for (GLuint draw = 0; draw < kDraws; ++draw) commands.insert(commands.end(), {3, 1, 3 * draw, 0});
  make_buffer(GL_DRAW_INDIRECT_BUFFER, commands.size() * sizeof(GLuint), commands.data());
  measure_each(run, 80, [](int draw) {
    glDrawArraysIndirect(GL_TRIANGLES, reinterpret_cast<const void*>(size_t{16} * draw));
  });
}

void bitmap_text(Run& run) {
  start_pattern();
  const GLubyte glyph[] = {0xc3, 0xc3, 0xc6, 0xcc, 0xfc, 0xc6, 0xc3, 0xc3, 0xc6, 0xfc};  // R
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  measure_each(run, 20, [&](int draw) {
    if (draw % 25 == 0) glWindowPos2i(0, draw / 25 * 12);
    glBitmap(8, 10, 0, 0, 10, 0, glyph);
  });
}

constexpr Pattern kPatterns[] = {
    {"blend-changes", blend_changes}, {"vertex-arrays", vertex_arrays},
    {"client-arrays", client_arrays}, {"indirect-draws", indirect_draws},
    {"bitmap-text", bitmap_text},     {"pushed-attributes", pushed_attributes},
    {"atomic-draws", atomic_draws},   {"state-queries", state_queries},
    {"multi-draws", multi_draws},     {"conditional-draws", conditional_draws},
    {"block-ranges", block_ranges},   {"uniform-names", uniform_names},
    {"lit-draws", lit_draws},         {"scissored-tiles", scissored_tiles},
    {"many-targets", many_targets},   {"double-arrays", double_arrays},
    {"selection", selection},
};

}  // namespace

std::span<const Pattern> call_patterns() {
  return kPatterns;
}

}  // namespace paneless::bench
