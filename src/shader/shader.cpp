#include "shader/shader.h"

#include <algorithm>
#include <atomic>
#include <stdexcept>

#include "base/deep_stack.h"
#include "shader/content_cache.h"
#include "shader/error.h"
#include "shader/foreign.h"
#include "shader/language/version.h"
#include "shader/spirv/import.h"
#include "shader/spirv/passes.h"
#include "shader/translate.h"

namespace paneless::shader {
namespace {

constexpr size_t kCacheBytes = 16 << 20;
// Several times what the passes need for all the nesting that the limits allow.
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

// The front end checks these for a source. SPIR-V was made for another context, or for none.
void check_context_limits(const Environment& environment, const Shader& shader) {
  if (shader.version > environment.max_version && !shader.foreign)
    fail("this context has no GLSL version %u", shader.version);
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

// GLSL asks for the extension by name. SPIR-V from outside may just use the type.
void check_long_integers(const Environment& environment, Module& module) {
  const auto is_long = [&](const Instruction& each) {
    return each.op == spv::OpTypeInt && module.is_wide(each.result);
  };
  if (std::ranges::none_of(module.definitions(), is_long)) return;
  constexpr const char* kName = "GL_ARB_gpu_shader_int64";
  if (!std::ranges::find(language_extensions(), kName, &LanguageExtension::name)->is_offered(environment))
    fail("integers of 64 bits need %s, which this context lacks", kName);
  module.require(spv::CapabilityInt64);
}

void lower(const Environment& environment, Module& module, Shader& shader) {
  check_long_integers(environment, module);
  check_sizes(module);
  reflect_stage(module, shader);
  clamp_indices(module);
  lower_resources(environment, module, shader);
  lower_subgroups(environment, module, shader);
  lower_dialect(module, shader);
  shader.spirv = module.words();
}

void compile_into(Shader& shader, const Environment& environment, std::span<const std::string_view> sources) {
  Translation translation = translate(environment, shader.stage, sources,
                                      [&](Module& module) { lower(environment, module, shader); });
  shader.log = std::move(translation.log);
  shader.link_error = std::move(translation.link_error);
  shader.sources.assign(sources.begin(), sources.end());
  for (const auto& [name, index] : translation.subroutines) {
    if (index >= shader.subroutines.size()) shader.subroutines.resize(index + 1);
    shader.subroutines[index] = name;
  }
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

std::shared_ptr<const Shader> compile_all(const Environment& environment, Stage stage,
                                          std::span<const std::string_view> sources) {
  static auto& cache = *new ContentCache<Shader>(kCacheBytes);  // Never destroyed: calls may come at exit.

  static_assert(std::has_unique_object_representations_v<Environment>);
  std::string key(reinterpret_cast<const char*>(&environment), sizeof environment);
  key.append(1, static_cast<char>(stage));
  for (const std::string_view source : sources)
    key.append(std::to_string(source.size()) + ':').append(source);
  if (auto known = cache.find(key)) return known;

  log(LogLevel::debug, "compiling a shader of %zu bytes", sources[0].size());
  auto shader = make_shader(stage, [&](Shader& made) { compile_into(made, environment, sources); });
  cache.insert(std::move(key), shader, approximate_bytes(*shader));
  return shader;
}

}  // namespace

// What describes the shader takes about as much again as its SPIR-V.
size_t approximate_bytes(const Shader& shader) {
  size_t bytes = sizeof shader + shader.log.size() + shader.spirv.size() * 8 +
                 (shader.stored_spirv.size() + shader.tables.size()) * 4;
  for (const std::string& source : shader.sources) bytes += source.size();
  return bytes + (shader.foreign ? shader.foreign->words.size() * 4 : 0);
}

std::shared_ptr<const Shader> compile(const Environment& environment, Stage stage, std::string_view source) {
  return compile_all(environment, stage, {&source, 1});
}

std::shared_ptr<const Shader> combine(const Environment& environment,
                                      std::span<const std::shared_ptr<const Shader>> parts) {
  if (parts.size() == 1) return parts[0];
  const Stage stage = parts[0]->stage;
  const auto refusal = [&](const std::string& log) {
    return make_shader(stage, [&](Shader& shader) { shader.link_error = log; });
  };
  std::vector<std::string_view> sources;
  for (const auto& part : parts) {
    if (!part->compiled) return part;
    if (part->foreign)
      return refusal(format_text("ERROR: SPIR-V must be the only %s shader\n", name_of(stage)));
    sources.insert(sources.end(), part->sources.begin(), part->sources.end());
  }
  const auto whole = compile_all(environment, stage, sources);
  return whole->compiled ? whole : refusal(whole->log);
}

std::shared_ptr<const Shader> specialize(const Environment& environment, Stage stage, ForeignModule foreign) {
  return make_shader(stage, [&](Shader& shader) {
    if (environment.max_desktop_version == 0) fail("this context takes no SPIR-V");
    if (const std::string lack = what_is_lacking(foreign, stage); !lack.empty()) fail("%s", lack.c_str());
    Module module = import_module(foreign, stage);
    shader.foreign = std::move(foreign);
    lower(environment, module, shader);
    check_context_limits(environment, shader);
  });
}

std::shared_ptr<const Shader> restore(const Environment& environment, std::vector<uint32_t> spirv) {
  return make_shader({}, [&](Shader& shader) {
    Module module(spirv);
    shader.stored_spirv = std::move(spirv);
    lower(environment, module, shader);
    check_context_limits(environment, shader);
  });
}

}  // namespace paneless::shader
