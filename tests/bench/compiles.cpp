// Workloads that time only the GL's own compiler and linker. They draw afterwards, to have pixels to compare.
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>

#include "workloads.h"

namespace paneless::bench {
namespace {

std::string read_file(const std::filesystem::path& path) {
  std::ifstream file(path);
  if (!file) fail("cannot read " + path.string());
  return {std::istreambuf_iterator<char>(file), {}};
}

// The vertex and the fragment shader, by name, of each NAME.vert and NAME.frag in $BENCH_CORPUS.
std::map<std::string, std::pair<std::string, std::string>> read_corpus() {
  const char* folder = std::getenv("BENCH_CORPUS");
  if (!folder) fail("BENCH_CORPUS must name a folder of shaders");
  std::map<std::string, std::pair<std::string, std::string>> corpus;
  for (std::filesystem::path path : std::filesystem::directory_iterator(folder)) {
    if (path.extension() != ".vert") continue;
    const std::string vertex = read_file(path);
    corpus[path.stem()] = {vertex, read_file(path.replace_extension(".frag"))};
  }
  if (corpus.empty()) fail("the corpus has no NAME.vert");
  return corpus;
}

GLuint compile(GLenum stage, const std::string& source) {
  const GLuint shader = glCreateShader(stage);
  const char* text = source.c_str();
  glShaderSource(shader, 1, &text, nullptr);
  glCompileShader(shader);
  GLint compiled = GL_FALSE;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  if (!compiled) fail("this does not compile:\n" + source);
  return shader;
}

// Each round gets sources that no cache in memory has seen.
void build(const std::string& vertex, const std::string& fragment, int round) {
  const std::string mark = "\nconst int kRound" + std::to_string(round) + " = 0;\n";
  const GLuint program = glCreateProgram();
  glAttachShader(program, compile(GL_VERTEX_SHADER, vertex + mark));
  glAttachShader(program, compile(GL_FRAGMENT_SHADER, fragment + mark));
  glLinkProgram(program);
  GLint linked = GL_FALSE;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (!linked) fail("this does not link:\n" + vertex + fragment);
}

void start() {
  open_display();
  start_context(3, 1);
}

void draw_something(Run& run) {
  make_target(1, 1);
  bind_full_screen_triangle();
  make_filter("gl_FragColor = vec4(1);");
  draw_triangle();
  append_pixels(run.pixels, 1, 1);
}

}  // namespace

void first_compile(Run& run) {
  start();
  run.measure([] {
    compile(GL_COMPUTE_SHADER, R"(#version 310 es
        layout(local_size_x = 64) in;
        struct Particle { vec4 position; vec4 velocity; };
        layout(std430, binding = 0) buffer Particles { Particle particles[]; };
        uniform float step_seconds;
        void main() {
          Particle p = particles[gl_GlobalInvocationID.x];
          p.velocity.xyz -= normalize(p.position.xyz) * step_seconds / max(dot(p.position, p.position), 0.01);
          p.position += p.velocity * step_seconds;
          particles[gl_GlobalInvocationID.x] = p;
        })");
  });
  draw_something(run);
}

void compile_corpus(Run& run) {
  const auto corpus = read_corpus();
  start();
  run.measure_rounds(20, [&](int round) {
    for (const auto& [name, sources] : corpus) build(sources.first, sources.second, round);
  });
  draw_something(run);
}

void compile_long(Run& run) {
  std::string functions;
  std::string calls;
  for (int i = 0; i < 100 * scale(); ++i) {
    const std::string number = std::to_string(i);
    functions.append("vec4 f")
        .append(number)
        .append("(vec4 v) { const float k = ")
        .append(number)
        .append(R"(.5;
        vec3 n = normalize(v.xyz * k + value.zyx);
        if (dot(n, value.xyz) > k) v.xy += sin(n.zx); else v = mix(v, value, fract(k * n.y));
        return v; })");
    calls.append("v = f").append(number).append("(v);\n");
  }
  const std::string fragment = "precision highp float; uniform vec4 value;" + functions +
                               "void main() { vec4 v = gl_FragCoord;" + calls + "gl_FragColor = v; }";
  start();
  run.measure_rounds(5, [&](int round) { build("void main() { gl_Position = vec4(0); }", fragment, round); });
  draw_something(run);
}

}  // namespace paneless::bench
