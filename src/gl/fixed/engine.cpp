#include "gl/fixed/engine.h"

#include <numeric>
#include <unordered_map>

#include "gl/fixed/source.h"
#include "gl/program/objects.h"
#include "gl/texture/texture.h"
#include "gl/vertex/vertex_array.h"
#include "gpu/transfer/blit.h"

namespace paneless::gl {
namespace {

// Far more than a scene uses, so that only a program which never repeats itself starts over.
constexpr size_t kMaxPrograms = 1024;

constexpr std::array kFixedStages = {Stage::vertex, Stage::fragment};

class FixedProgram {
 public:
  FixedProgram(Context& gl, const FixedKey& key) {
    const std::array sources = {vertex_source(key.varyings, key.vertex),
                                fragment_source(key.varyings, key.fragment)};
    linked = std::make_shared<LinkedProgram>(link(gl, sources));
    for (const shader::Resource& uniform : linked->program().uniforms) {
      if (uniform.name.starts_with(kSamplerPrefix))
        linked->units[uniform.first_unit] = std::stoul(uniform.name.substr(kSamplerPrefix.size()));
      for (size_t i = 0; i < sources.size(); ++i) {
        const auto stage = static_cast<size_t>(kFixedStages[i]);
        const auto use = sources[i].uniforms().find(uniform.name);
        if (use == sources[i].uniforms().end() || !uniform.stage_offsets[stage]) continue;
        slots_.push_back({*use->second.value, use->second.index, stage, *uniform.stage_offsets[stage]});
      }
    }
    std::iota(linked->attribute_arrays.begin(), linked->attribute_arrays.end(), kFirstConventionalArray);
    linked->refresh_sources();
  }

  void write_values(Context& gl, const DrawInputs& draw, Flags<Dirty> dirty) const {
    for (const Slot& slot : slots_) {
      if (!dirty.any(slot.value.stale_after)) continue;
      slot.value.write(gl, draw, slot.index, linked->uniform_data(slot.stage) + slot.offset);
      linked->touch_uniforms(slot.stage);
    }
  }

  std::shared_ptr<LinkedProgram> linked;

 private:
  struct Slot {
    FixedValue value;
    uint32_t index;
    size_t stage;
    uint32_t offset;
  };

  static std::shared_ptr<const shader::Program> link(Context& gl, const std::array<StageSource, 2>& sources) {
    shader::Environment environment = shader_environment(gl);
    environment.max_version = 300;
    environment.extensions = shader::kAllExtensions;
    shader::LinkRequest request;
    for (size_t i = 0; i < sources.size(); ++i) {
      const Stage stage = kFixedStages[i];
      auto& compiled = request.shaders[static_cast<size_t>(stage)];
      compiled = shader::compile(environment, stage, sources[i].text());
      if (!compiled->compiled) throw failure(compiled->log);
    }
    auto program = shader::link(environment, request);
    if (!program->linked) throw failure(program->log);
    return program;
  }

  static std::runtime_error failure(const std::string& log) {
    return std::runtime_error("the fixed-function state makes no program: " + log);
  }

  std::vector<Slot> slots_;
};

// Copies the colour buffer to the texture that a logic op in the shader reads.
void copy_backdrop(Context& gl, const gpu::Subresource& color) {
  gl.claim_objects();
  auto& texture = gl.textures.units[kBackdropUnit].textures[static_cast<size_t>(TextureType::texture_2d)];
  if (!texture) {
    texture = std::make_shared<Texture>(0, TextureType::texture_2d);
    texture->sampler = {.desc = {}};
  }
  const InternalFormat* format = format_with_layout(color.format());
  const StoredImage shape{format, format->name, color.extent()};
  if (!texture->image(0).has_shape_of(shape)) texture->specify(gl, 0, 0, shape);
  gpu::copy_picture(gl.stream(), color, texture->image(0).picture);
}

}  // namespace

class FixedEngine {
 public:
  void update(Context& gl, Figure figure, const DrawInputs& draw) {
    const uint32_t arrays = gl.vertices.array->conventional_arrays();
    // Without positions there are no vertices (§2.8).
    const bool is_idle = gl.programs.current || gl.programs.pipeline ||
                         (figure != Figure::rectangles && !(arrays >> kPositionAttribute & 1));
    if (is_idle) return program_ ? use(gl, nullptr) : void();
    if (!program_ || figure != key_.varyings.figure || arrays != arrays_ ||
        gl.dirty().any({Dirty::fixed_key, Dirty::textures, Dirty::framebuffer})) {
      const FixedKey key = key_of(gl, figure, draw.target);
      if (!program_ || key != key_) use(gl, program_for(gl, key));
      key_ = key;
      arrays_ = arrays;
    }
    if (key_.fragment.logic_op != gpu::LogicOp::copy) copy_backdrop(gl, draw.target.colors[0]);
    const Flags<Dirty> dirty = gl.dirty();
    if (dirty.any())
      program_->write_values(gl, draw, dirty.any(Dirty::program) ? Flags<Dirty>::all() : dirty);
  }

 private:
  const FixedProgram* program_for(Context& gl, const FixedKey& key) {
    if (const auto found = programs_.find(key); found != programs_.end()) return &found->second;
    gl.claim_objects();
    if (programs_.size() == kMaxPrograms) {
      use(gl, nullptr);
      programs_.clear();
    }
    return &programs_.try_emplace(key, gl, key).first->second;
  }

  void use(Context& gl, const FixedProgram* program) {
    program_ = program;
    gl.programs.fixed = program ? program->linked.get() : nullptr;
    gl.touch(Dirty::program);
  }

  std::unordered_map<FixedKey, FixedProgram, BytewiseHash> programs_;
  const FixedProgram* program_ = nullptr;
  FixedKey key_;
  uint32_t arrays_ = 0;
};

void update_fixed_program(Context& gl, Figure figure, const DrawInputs& draw) {
  if (!gl.fixed->engine) gl.fixed->engine = std::make_shared<FixedEngine>();
  gl.fixed->engine->update(gl, figure, draw);
}

}  // namespace paneless::gl
