// libFuzzer targets for the project's own parsers. The last argument is a corpus folder named for the target;
// it is seeded here with valid inputs.
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>
#include <spirv-tools/libspirv.hpp>

#include "base/checksum.h"
#include "base/disk_cache.h"
#include "egl/device_choice.h"
#include "shader/error.h"
#include "shader/program.h"
#include "shader/source/preprocessor.h"
#include "shader/translate.h"

namespace paneless {

namespace {

using Seeds = std::vector<std::string>;

constexpr shader::Environment kEnvironment{
    .max_version = 320, .max_desktop_version = 460, .extensions = shader::kAllExtensions};
constexpr const char* kSources[kStageCount] = {
    R"(#version 310 es
       #define TWICE(x) ((x) + (x))
       #if defined(GL_ES) && __VERSION__ >= 300
       struct Light { vec3 at; bool on; }; uniform Light lights[2]; uniform Block { mat2x3 m; } block;
       #endif
       in vec4 position; out vec2 uv; flat out int id;
       void main() { uv = TWICE(position.xy) + block.m[1].xy; id = gl_VertexID; gl_Position = vec4(lights[id].at, 1); })",
    R"(#version 320 es
       layout(vertices = 3) out; in vec2 uv[]; out Corner { vec2 at; } corner[]; patch out int sum[3];
       void main() { corner[gl_InvocationID].at = uv[1]; sum[gl_InvocationID] = 1; gl_TessLevelOuter[0] = 2.; })",
    R"(#version 320 es
       layout(quads) in; in Corner { vec2 at; } corner[]; patch in int sum[3]; out vec2 place;
       void main() { place = corner[sum[1]].at * gl_TessCoord.xy; })",
    R"(#version 320 es
       layout(triangles) in; layout(points, max_vertices = 1) out; in vec2 place[]; out vec2 uv; flat out int id;
       void main() { uv = place[2]; id = gl_PrimitiveIDIn; gl_Layer = 1; EmitVertex(); })",
    R"(#version 310 es
       precision mediump float; struct S { sampler2D map; float gain; }; uniform S s;
       in vec2 uv; flat in highp int id; out vec4 color;
       vec4 read(S from) { return texture(from.map, uv) * from.gain; }
       void main() { for (int i = 0; i < id; ++i) color += read(s) + dFdy(gl_FragCoord); })",
    R"(#version 310 es
       layout(local_size_x = 2) in; layout(binding = 0) uniform atomic_uint counter; shared int sum;
       layout(binding = 0) buffer Data { uint values[]; }; layout(r32f) uniform highp image2D image;
       void main() { sum = values.length(); values[atomicCounterIncrement(counter)] = 1u; imageStore(image, ivec2(sum), vec4(1)); })",
};

std::string text_of(Bytes data) {
  return {reinterpret_cast<const char*>(data.data()), data.size()};
}

shader::LinkRequest request_with(Stage stage) {
  shader::LinkRequest request;
  for (size_t i = 0; i < kStageCount; ++i) {
    const bool is_plain = stage == Stage::vertex || stage == Stage::fragment;
    const bool is_wanted = !is_plain || Stage(i) == Stage::vertex || Stage(i) == Stage::fragment;
    if (is_wanted && (Stage(i) == Stage::compute) == (stage == Stage::compute))
      request.shaders[i] = shader::compile(kEnvironment, Stage(i), kSources[i]);
  }
  if (stage == Stage::vertex) request.feedback_varyings = {"uv"};
  return request;
}

Seeds cache_entry_seeds() {
  const std::filesystem::path folder = std::filesystem::temp_directory_path() / "paneless-fuzz-seed";
  DiskCache(folder, 1 << 20).store("key", "value");
  Seeds seeds;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file()) continue;
    std::ifstream file(entry.path());
    seeds.emplace_back(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>());
  }
  std::filesystem::remove_all(folder);
  return seeds;
}

void cache_entry(std::string_view input) {
  const std::optional<std::string_view> value = read_cache_entry(input, "key");
  if (value && !input.ends_with(*value)) std::abort();
}

Seeds device_selector_seeds() {
  return {"0",    " hardware", "GPU-aaaaaaaa-aaaa", "00000000:3B:00.0", "/dev/dri/renderD128",
          "A100", "\nGPU-aa,1"};
}

// A second line is CUDA_VISIBLE_DEVICES.
void device_selector(std::string_view input) {
  egl::Device gpu{.identity = {.name = "NVIDIA A100", .pci = PciAddress{0, 0x3b, 0, 0}}};
  gpu.identity.uuid.fill(0xaa);
  const std::string_view selector = input.substr(0, input.find('\n'));
  const egl::Choice choice =
      egl::choose_devices({gpu, {.identity = {.name = "llvmpipe", .is_software = true}}}, selector,
                          input.substr(std::min(input.size(), selector.size() + 1)));
  if (choice.devices.empty() && choice.complaint.empty()) std::abort();
}

Seeds source_seeds() {
  Seeds seeds(std::begin(kSources), std::end(kSources));
  seeds.emplace_back(R"(#extension GL_EXT_shader_texture_lod : enable
       precision lowp float; const mat2 m = matrixCompMult(mat2(1), mat2(2)); struct { vec2 a[2]; } s;
       varying vec2 uv; uniform samplerCube cube; float f(in float x[2], int); invariant gl_FragCoord;
       void main() { do s.a[1] += uv * m; while (s.a[0] == uv); gl_FragData[0] = textureCubeLodEXT(cube, uv.xyy, 1.); })");
  seeds.emplace_back(R"(#version 300 es
       precision highp float; struct P { bvec2 on; mat3x2 m; int n[300]; }; layout(std140, row_major) uniform B { P p[2]; };
       uniform int i; uniform highp sampler2DShadow shadow; const ivec3 t[2] = ivec3[](ivec3(1), ivec3(sinh(2.), 3u, true));
       layout(location = 1) out uvec4 o[2];
       P pick(inout int k, out vec2 v) { v.yx = modf(vec2(k++), v); return k > 1 && p[0] != p[k] ? p[0] : p[1]; }
       void main() {
         int k = t[i].y % 3; vec4 v;
         for (;;) switch (k <<= 1) { case 0: float x = 1.; default: v.zw[k] += x; continue; case 2: if (pick(k, v.xy).on.y) return; else discard; }
         while (bool b = any(isnan(inverse(mat2(v)) * v.st))) o[1] = uvec4(packHalf2x16(v.rg), textureProjOffset(shadow, v, ivec2(1)), ~k, (k, b));
       })");
  return seeds;
}

// It skips the cache and the link, and so gets through many more inputs than `compiler`.
void preprocessor(std::string_view input) {
  try {
    const std::string text = shader::normalize_text(input);
    shader::Log log(text);
    const shader::Preprocessor source(kEnvironment, Stage::fragment, text, log);
  } catch (const shader::Error&) {
    // A refusal is a right answer.
  } catch (const shader::SourceError&) {
  }
}

// Whatever text compiles and links must give modules that Vulkan takes.
void require_valid(const std::vector<uint32_t>& spirv) {
  spvtools::SpirvTools tools(SPV_ENV_VULKAN_1_3);
  tools.SetMessageConsumer([](spv_message_level_t, const char*, const spv_position_t&, const char* text) {
    std::fprintf(stderr, "%s\n", text);
  });
  if (!spirv.empty() && !tools.Validate(spirv)) std::abort();
}

// A vertex or a fragment shader gets a partner of its version, which takes no varyings or else the seed's.
std::shared_ptr<const shader::Program> link_with_the_rest(
    const std::shared_ptr<const shader::Shader>& shader) {
  shader::LinkRequest request = request_with(shader->stage);
  request.shaders[static_cast<size_t>(shader->stage)] = shader;
  auto program = shader::link(kEnvironment, request);
  if (program->linked || !shader->compiled || shader->stage == Stage::compute) return program;

  const Stage other = shader->stage == Stage::vertex ? Stage::fragment : Stage::vertex;
  const std::string version =
      std::to_string(shader->version) + (shader->version == 100 || shader->is_desktop ? "" : " es");
  request.shaders[static_cast<size_t>(other)] =
      shader::compile(kEnvironment, other, "#version " + version + "\nvoid main() {}");
  request.feedback_varyings.clear();
  return shader::link(kEnvironment, request);
}

void compiler(std::string_view input) {
  const auto has = [&](std::string_view word) { return input.find(word) != input.npos; };
  const Stage stage = has("local_size")     ? Stage::compute
                      : has("max_vertices") ? Stage::geometry
                      : has("vertices")     ? Stage::tess_control
                      : has("gl_TessCoord") ? Stage::tess_evaluation
                      : has("gl_Position")  ? Stage::vertex
                                            : Stage::fragment;
  const auto compiled = shader::compile(kEnvironment, stage, input);
  if (!compiled->compiled) return;
  const auto program = link_with_the_rest(compiled);
  for (const std::vector<uint32_t>& spirv : program->code.spirv) require_valid(spirv);
  require_valid(program->code.capturing_spirv);
}

// Inputs have no checksum: it is added, so that changes get past it.
Seeds program_binary_seeds() {
  Seeds seeds;
  for (Stage stage : kStages) {
    seeds.push_back(text_of(shader::serialize(*shader::link(kEnvironment, request_with(stage))))
                        .substr(sizeof(uint64_t)));
  }
  return seeds;
}

void program_binary(std::string_view input) {
  const std::string binary = text_of(bytes_of(checksum(bytes(input.data(), input.size())))).append(input);
  shader::deserialize(kEnvironment, bytes(binary.data(), binary.size()));
}

Seeds spirv_seeds() {
  Seeds seeds;
  for (Stage stage : kStages) {
    const std::string_view text = kSources[static_cast<size_t>(stage)];
    shader::translate(kEnvironment, stage, {&text, 1}, [&](shader::Module& module) {
      const shader::Binary words = module.words();
      seeds.push_back(text_of(std::as_bytes(std::span(words))));
    });
  }
  return seeds;
}

void spirv(std::string_view input) {
  std::vector<uint32_t> words(input.size() / sizeof(uint32_t));
  input.copy(reinterpret_cast<char*>(words.data()), words.size() * sizeof(uint32_t));
  for (Stage stage : kStages) link_with_the_rest(shader::specialize(kEnvironment, stage, {words, "main"}));
  link_with_the_rest(shader::restore(kEnvironment, std::move(words)));
}

struct Target {
  Seeds (*seeds)();
  void (*run)(std::string_view input);
};

Target target;

}  // namespace
}  // namespace paneless

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  using namespace paneless;
  const std::map<std::string, Target> targets = {
      {"cache-entry", {cache_entry_seeds, cache_entry}},
      {"compiler", {source_seeds, compiler}},
      {"device-selector", {device_selector_seeds, device_selector}},
      {"preprocessor", {source_seeds, preprocessor}},
      {"program-binary", {program_binary_seeds, program_binary}},
      {"spirv", {spirv_seeds, spirv}},
  };
  // To replay an input, put it in a folder of its target's name.
  const std::filesystem::path last = (*arguments)[*count - 1];
  const std::filesystem::path corpus = std::filesystem::is_regular_file(last) ? last.parent_path() : last;
  target = targets.at(corpus.filename());
  std::filesystem::create_directories(corpus);
  int number = 0;
  for (const std::string& seed : target.seeds())
    std::ofstream(corpus / ("seed-" + std::to_string(++number))) << seed;
  return 0;
}

extern "C" size_t LLVMFuzzerMutate(char* data, size_t size, size_t capacity);

// Most changes to bytes break SPIR-V at once. Swapping one id for another gets much further.
extern "C" size_t LLVMFuzzerCustomMutator(char* data, size_t size, size_t capacity, unsigned seed) {
  std::minstd_rand random(seed);
  const size_t words = size / sizeof(uint32_t);
  if (paneless::target.run != paneless::spirv || words == 0 || random() % 4 == 0)
    return LLVMFuzzerMutate(data, size, capacity);
  for (int tries = 0; tries < 8; ++tries) {
    char* word = data + random() % words * sizeof(uint32_t);
    const auto other = paneless::load_unaligned<uint32_t>(data + random() % words * sizeof(uint32_t));
    if (paneless::load_unaligned<uint32_t>(word) > UINT16_MAX || other > UINT16_MAX) continue;
    paneless::store_unaligned(word, other);
    break;
  }
  return size;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  paneless::target.run({data, size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
