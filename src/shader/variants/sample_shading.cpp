#include "shader/variants/sample_shading.h"

#include "shader/spirv/module.h"

namespace paneless::shader {

std::vector<uint32_t> interpolate_at_samples(std::span<const uint32_t> spirv) {
  Module module(spirv);
  for (const Instruction& variable : module.variables) {
    const Id id = variable.result;
    if (variable[0] != spv::StorageClassInput || !module.has(id, spv::DecorationLocation) ||
        module.has(id, spv::DecorationFlat))
      continue;
    module.undecorate(id, spv::DecorationCentroid);
    module.decorate(id, spv::DecorationSample);
    module.require(spv::CapabilitySampleRateShading);
  }
  return module.words();
}

}  // namespace paneless::shader
