// Subroutines and their uniforms (GL 4.6 §7.10). Each uniform is an index in its stage's block of loose ones.
#include "shader/error.h"
#include "shader/link/steps.h"

namespace paneless::shader {
namespace {

void link_stage(const Environment& environment, const Shader& shader, Subroutines& linked) {
  if (shader.subroutines.size() > environment.subroutines)
    fail_limit("the %s shader has more than %u subroutines", name_of(shader.stage), environment.subroutines);
  for (const std::string& name : shader.subroutines) linked.functions.push_back({.name = name});

  UniformLocations locations(environment.subroutine_locations, linked.locations);
  for (const Variable& variable : shader.uniforms) {
    if (variable.type.kind != TypeClass::subroutine) continue;
    std::optional<uint32_t> location = variable.location;
    if (variable.used && variable.subroutines.empty())
      fail("no subroutine has the type of '%s'", variable.name.c_str());
    for (const Leaf& leaf : leaves_of(variable)) {
      Resource uniform = resource_for(leaf, shader.stage);
      if (location) {
        locations.reserve(*location, leaf);
        uniform.location = static_cast<int32_t>(std::exchange(*location, *location + leaf.elements()));
      }
      uniform.members = variable.subroutines;
      if (variable.used) uniform.stage_offsets[static_cast<size_t>(shader.stage)] = leaf.offset;
      if (!uniform.members.empty()) linked.uniforms.push_back(std::move(uniform));
    }
  }
  locations.assign(linked.uniforms);
}

}  // namespace

void link_subroutines(const Environment& environment, Program& program) {
  for (size_t stage = 0; stage < kStageCount; ++stage) {
    if (const auto& shader = program.request.shaders[stage])
      link_stage(environment, *shader, program.subroutines[stage]);
  }
}

}  // namespace paneless::shader
