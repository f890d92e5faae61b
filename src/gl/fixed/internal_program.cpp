#include "gl/fixed/internal_program.h"

#include "gl/context/context.h"
#include "gl/program/objects.h"

namespace paneless::gl {
namespace {

void check(bool succeeded, const std::string& log) {
  if (!succeeded) throw std::runtime_error("a program of the driver's own is wrong: " + log);
}

}  // namespace

std::shared_ptr<LinkedProgram> make_internal_program(Context& gl, std::string_view vertex,
                                                     std::string_view fragment, std::string_view geometry) {
  shader::Environment environment = shader_environment(gl);
  environment.max_desktop_version = 440;
  environment.has_compatibility = 1;
  environment.hides_uniforms = 0;
  environment.extensions = shader::kAllExtensions;
  shader::LinkRequest request{.separable = vertex.empty() || fragment.empty()};
  for (const auto& [stage, text] : {std::pair(Stage::vertex, vertex), std::pair(Stage::geometry, geometry),
                                    std::pair(Stage::fragment, fragment)}) {
    if (text.empty()) continue;
    const auto& compiled = request.shaders[static_cast<size_t>(stage)] =
        shader::compile(environment, stage, text);
    check(compiled->compiled, compiled->log);
  }
  const auto program = shader::link(environment, request);
  check(program->linked, program->log);

  auto linked = std::make_shared<LinkedProgram>(program);
  for (const shader::Resource& uniform : program->uniforms) {
    if (uniform.type.has_unit() && uniform.name.starts_with(kSamplerPrefix))
      linked->units[uniform.first_unit] = std::stoul(uniform.name.substr(kSamplerPrefix.size()));
  }
  linked->refresh_sources();
  return linked;
}

}  // namespace paneless::gl
