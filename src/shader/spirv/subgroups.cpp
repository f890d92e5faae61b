#include "shader/error.h"
#include "shader/spirv/builder.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

using namespace spv;

[[noreturn]] void fail_in_this_stage() {
  fail("the device has no subgroups in this stage: see GL_SUBGROUP_SUPPORTED_STAGES_KHR");
}

// ARB_shader_group_vote and ARB_shader_ballot let a group have one invocation.
void lower_to_one_invocation(Module& module) {
  if (std::erase_if(module.preamble, is_subgroup_capability) == 0) return;
  rewrite_code(module, [&](Builder& builder, Instruction& each) {
    if ((each.op == OpControlBarrier || each.op == OpMemoryBarrier) &&
        module.constant_value(each[0]) == ScopeSubgroup)
      fail_in_this_stage();
    if (each.op < OpGroupNonUniformElect || each.op > OpGroupNonUniformQuadSwap) return false;
    const Id zero = module.uint_constant(0);
    Value result{each.op == OpGroupNonUniformElect ? 0 : each[1], each.type};
    switch (each.op) {
      case OpGroupNonUniformAll:
      case OpGroupNonUniformAny:
      case OpGroupNonUniformBroadcastFirst:
      case OpGroupNonUniformShuffle: break;
      case OpGroupNonUniformAllEqual: result.id = module.define(OpConstantTrue, each.type, {}); break;
      case OpGroupNonUniformBallot:
        result = builder.emit(OpSelect, module.uint_type(), {result.id, module.uint_constant(1), zero});
        result = builder.emit(OpCompositeConstruct, each.type, {result.id, zero, zero, zero});
        break;
      default: fail_in_this_stage();
    }
    builder.rename(builder.emit(OpCopyObject, result.type, {result.id}), each);
    return true;
  });
}

}  // namespace

void lower_subgroups(const Environment& environment, Module& module, Shader& shader) {
  shader.subgroup_size = environment.subgroup_size;
  shader.has_subgroups = (environment.subgroup_stages >> static_cast<uint32_t>(shader.stage) & 1) != 0;
  if (!shader.has_subgroups) lower_to_one_invocation(module);
  for (const Instruction& each : module.preamble) {
    if (is_subgroup_capability(each) &&
        !(environment.subgroup_operations >> (each[0] - CapabilityGroupNonUniform) & 1))
      fail("the device lacks SPIR-V capability %u: see GL_SUBGROUP_SUPPORTED_FEATURES_KHR", each[0]);
  }
  for (const Variable& input : shader.inputs) {
    if (!input.used || !is_of_subgroup(input.passage.built_in)) continue;
    if (!shader.has_subgroups) fail_in_this_stage();
    module.require(input.type.rows > 1 ? CapabilityGroupNonUniformBallot : CapabilityGroupNonUniform);
    if (shader.stage == Stage::fragment) module.decorate(input.id, DecorationFlat);
  }
}

}  // namespace paneless::shader
