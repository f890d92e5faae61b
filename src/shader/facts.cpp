#include "shader/facts.h"

#include <algorithm>

#include "shader/spirv/module.h"

namespace paneless::shader {

ShaderFacts facts_of(std::span<const uint32_t> spirv) {
  constexpr size_t kHeaderWords = 5;
  ShaderFacts facts;
  for (size_t at = kHeaderWords; at + 4 <= spirv.size();
       at += std::max(spirv[at] >> spv::WordCountShift, 1U)) {
    const uint32_t op = spirv[at] & spv::OpCodeMask;
    if (op == spv::OpFunction) break;
    facts.reads_driver_uniforms |= op == spv::OpVariable && spirv[at + 3] == spv::StorageClassPushConstant;
    facts.runs_for_each_sample |=
        op == spv::OpCapability && spirv[at + 1] == spv::CapabilitySampleRateShading;
    if (op != spv::OpDecorate || spirv[at + 2] != spv::DecorationBuiltIn) continue;
    switch (spirv[at + 3]) {
      case spv::BuiltInVertexIndex:
      case spv::BuiltInPrimitiveId:
      case spv::BuiltInBaseVertex:
      case spv::BuiltInDrawIndex: facts.reads_vertex_index = true; break;
      case spv::BuiltInInstanceIndex:
      case spv::BuiltInBaseInstance: facts.reads_instance_index = true; break;
      case spv::BuiltInViewportIndex: facts.writes_viewport_index = true; break;
      default: break;
    }
  }
  return facts;
}

}  // namespace paneless::shader
