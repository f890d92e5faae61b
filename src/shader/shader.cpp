#include "shader/shader.h"

#include <algorithm>
#include <atomic>
#include <stdexcept>

#include "base/deep_stack.h"
#include "shader/content_cache.h"
#include "shader/error.h"

#include "shader/spirv/passes.h"
#include "shader/translate.h"

namespace paneless::shader {
namespace {

constexpr size_t kCacheBytes = 16 << 20;
// Several times what the recursion needs: for all the nesting that the limits allow.
constexpr size_t kStackForNesting = 4 << 20;

void check_bindings(const std::vector<Variable>& variables, TypeClass kind, uint32_t limit) {
  for (const Variable& variable : variables) {
    if (variable.type.kind != kind || !variable.binding) continue;
    if (uint64_t{*variable.binding} + variable.elements() > limit) {
      const std::string& name = kind == TypeClass::structure ? variable.structure_name : variable.name;
      fail("'%s' : the binding must be below %u", name.c_str(), limit);
    }
  }
}

// A stored shader was checked against the limits of the context that compiled it.
void check_stored(const Environment& environment, const Shader& shader) {
  if (shader.version > environment.max_version) fail("this context has no GLSL version %u", shader.version);
  check_bindings(shader.uniforms, TypeClass::sampler, environment.combined.textures);
  check_bindings(shader.uniforms, TypeClass::image, environment.image_units);
  check_bindings(shader.uniform_blocks, TypeClass::structure, environment.uniform_buffer_bindings);
  check_bindings(shader.storage_blocks, TypeClass::structure, environment.storage_buffer_bindings);
  for (const Slot& slot : shader.slots) {
    if (slot.kind == Slot::Kind::counter_buffer && slot.binding >= environment.counter_buffer_bindings)
      fail("the binding of a counter must be below %u", environment.counter_buffer_bindings);
  }
  for (size_t axis = 0; axis < shader.local_size.size(); ++axis) {
    if (shader.local_size[axis] > environment.work_group_size[axis])
      fail("the work group is too large for this context");
  }
}

void lower(Module& module, Shader& shader) {
  check_sizes(module);
  reflect_stage(module, shader);
  clamp_indices(module);
  lower_resources(module, shader);
  lower_dialect(module);
  shader.spirv = module.words();
}

void compile_into(Shader& shader, const Environment& environment, std::string_view source) {
  const Translation translation =
      translate(environment, shader.stage, {&source, 1}, [&](Module& module) { lower(module, shader); });
  shader.link_error = translation.link_error;
  shader.log = translation.log;
  shader.source = source;
}

std::shared_ptr<const Shader> make_shader(Stage stage, const std::function<void(Shader&)>& fill) {
  static std::atomic<uint64_t> last_serial = 0;
  auto shader = std::make_shared<Shader>(Shader{stage});
  try {
    run_with_stack(kStackForNesting, [&] {
      try {
        fill(*shader);
      } catch (const std::out_of_range&) {
        fail_malformed();
      }
    });
    shader->compiled = true;
  } catch (const Error& error) {
    *shader = {.stage = stage, .log = error.log};
  }
  shader->serial = ++last_serial;
  return shader;
}

}  // namespace

std::shared_ptr<const Shader> compile(const Environment& environment, Stage stage, std::string_view source) {
  static auto& cache = *new ContentCache<Shader>(kCacheBytes);  // Never destroyed: calls may come at exit.

  static_assert(std::has_unique_object_representations_v<Environment>);
  std::string key(reinterpret_cast<const char*>(&environment), sizeof environment);
  key.append(1, static_cast<char>(stage)).append(source);
  if (auto known = cache.find(key)) return known;

  log(LogLevel::debug, "compiling a shader of %zu bytes", source.size());
  auto shader = make_shader(stage, [&](Shader& made) { compile_into(made, environment, source); });
  // What describes the shader takes about as much again as its SPIR-V.
  cache.insert(std::move(key), shader,
               sizeof(Shader) + shader->log.size() + shader->source.size() + shader->spirv.size() * 8);
  return shader;
}

std::shared_ptr<const Shader> restore(const Environment& environment, std::vector<uint32_t> spirv) {
  return make_shader({}, [&](Shader& shader) {
    Module module(spirv);
    shader.stored_spirv = std::move(spirv);
    lower(module, shader);
    check_stored(environment, shader);
  });
}

}  // namespace paneless::shader
