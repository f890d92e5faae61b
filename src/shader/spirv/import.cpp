#include "shader/spirv/import.h"

#include <algorithm>
#include <set>

#include "shader/error.h"
#include "shader/spirv/builder.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

using namespace spv;

// GL 4.6 appendix C.3, and the extensions. The lowering and the link add what the others stand for.
constexpr std::array kKeptCapabilities = {CapabilityMatrix,
                                          CapabilityShader,
                                          CapabilityGeometry,
                                          CapabilityTessellation,
                                          CapabilityFloat64,
                                          CapabilityInt64,
                                          CapabilityImageGatherExtended,
                                          CapabilityStorageImageMultisample,
                                          CapabilityImageCubeArray,
                                          CapabilitySampleRateShading,
                                          CapabilitySampled1D,
                                          CapabilityImage1D,
                                          CapabilitySampledCubeArray,
                                          CapabilitySampledBuffer,
                                          CapabilityImageBuffer,
                                          CapabilityImageMSArray,
                                          CapabilityStorageImageExtendedFormats,
                                          CapabilityImageQuery,
                                          CapabilityDerivativeControl,
                                          CapabilityInterpolationFunction,
                                          CapabilityGeometryStreams,
                                          CapabilityStorageImageWriteWithoutFormat};
constexpr std::array kDroppedCapabilities = {CapabilityAtomicStorage,
                                             CapabilityAtomicStorageOps,
                                             CapabilityTessellationPointSize,
                                             CapabilityGeometryPointSize,
                                             CapabilityUniformBufferArrayDynamicIndexing,
                                             CapabilitySampledImageArrayDynamicIndexing,
                                             CapabilityStorageBufferArrayDynamicIndexing,
                                             CapabilityStorageImageArrayDynamicIndexing,
                                             CapabilityClipDistance,
                                             CapabilityCullDistance,
                                             CapabilityImageRect,
                                             CapabilitySampledRect,
                                             CapabilityTransformFeedback,
                                             CapabilityMultiViewport,
                                             CapabilityDrawParameters,
                                             CapabilitySubgroupVoteKHR,
                                             CapabilityShaderViewportIndexLayerEXT};
constexpr std::array kIgnored = {OpNop,    OpSourceContinued, OpSource,    OpSourceExtension,
                                 OpName,   OpMemberName,      OpString,    OpLine,
                                 OpNoLine, OpModuleProcessed, OpExtension, OpDecorationGroup};

void expand_decoration_groups(std::vector<Instruction>& instructions) {
  std::multimap<Id, Words> of_group;
  std::vector<Instruction> expanded;
  for (Instruction& each : instructions) {
    if (each.op == OpDecorate) of_group.emplace(each[0], each.operands);
    if (each.op != OpGroupDecorate && each.op != OpGroupMemberDecorate) {
      expanded.push_back(std::move(each));
      continue;
    }
    const bool members = each.op == OpGroupMemberDecorate;
    for (size_t i = 1; i < each.operands.size(); i += members ? 2 : 1) {
      for (auto [it, end] = of_group.equal_range(each[0]); it != end; ++it) {
        if (expanded.size() > kMaxInstructions) fail_malformed();
        Instruction& copy =
            expanded.emplace_back(Instruction{members ? OpMemberDecorate : OpDecorate, 0, 0, it->second});
        copy.operands[0] = each[i];
        if (members) copy.operands.insert(1, {each[i + 1]});
      }
    }
  }
  instructions = std::move(expanded);
}

// Leaves one entry point, with its own modes, inputs and outputs, and nothing that only helps a debugger.
void keep_entry_point(std::vector<Instruction>& instructions, const Instruction entry) {
  const std::span listed = entry.operands.from(std::min(entry.operands.size(), 3 + entry.text(2).size() / 4));
  const std::set<Id> interface(listed.begin(), listed.end());
  std::erase_if(instructions, [&](const Instruction& each) {
    switch (each.op) {
      case OpEntryPoint: return each.operands != entry.operands;
      case OpExecutionMode: return each[0] != entry[1];
      case OpVariable:
        return (each[0] == StorageClassInput || each[0] == StorageClassOutput) &&
               !interface.contains(each.result);
      case OpDecorate:
        return each[1] == DecorationSpecId || each[1] == DecorationDescriptorSet ||
               each[1] >= note_low_precision;
      case OpMemberDecorate: return each[2] >= note_low_precision;
      case OpExtInstImport:
        if (each.text(0) != "GLSL.std.450") fail("OpenGL has no instruction set '%s'", each.text(0).c_str());
        return false;
      case OpCapability:
        if (std::ranges::count(kKeptCapabilities, each[0]) != 0 || is_subgroup_capability(each)) return false;
        if (std::ranges::count(kDroppedCapabilities, each[0]) == 0)
          fail("OpenGL has no SPIR-V capability %u", each[0]);
        return true;
      default: return std::ranges::count(kIgnored, each.op) != 0;
    }
  });
}

// The passes know storage blocks in their older form. Returns the variables that had the newer.
std::vector<Id> use_buffer_blocks(std::vector<Instruction>& instructions) {
  std::vector<Id> variables;
  for (Instruction& each : instructions) {
    if ((each.op != OpVariable && each.op != OpTypePointer) || each[0] != StorageClassStorageBuffer) continue;
    each.operands[0] = StorageClassUniform;
    if (each.op == OpVariable) variables.push_back(each.result);
  }
  return variables;
}

void keep_reached_functions(Module& module) {
  std::map<Id, Function> reached;
  for (std::vector waiting{module.entry_point}; !waiting.empty();) {
    auto node = module.functions.extract(waiting.back());
    waiting.pop_back();
    if (!node) continue;
    for (const Instruction& each : node.mapped()) {
      if (each.op == OpFunctionCall) waiting.push_back(each[0]);
    }
    reached.insert(std::move(node));
  }
  module.functions = std::move(reached);
}

// Rewrites the instructions that the front end never writes.
void simplify_code(Module& module) {
  std::unordered_map<Id, Id> types;
  std::unordered_map<Id, Id> originals;
  for (const Instruction& variable : module.variables) types[variable.result] = variable.type;
  rewrite_code(module, [&](Builder& builder, Instruction& each) {
    types[each.result] = each.type;
    for (size_t i = 0; i < each.operands.size(); ++i) {
      if (each.is_id(i) && originals.contains(each[i])) each.operands[i] = originals[each[i]];
    }
    if (each.op == OpInBoundsAccessChain) each.op = OpAccessChain;
    if (each.op >= OpSubgroupAllKHR && each.op <= OpSubgroupAllEqualKHR) {
      module.require(CapabilityGroupNonUniformVote);
      each.op = static_cast<Op>(OpGroupNonUniformAll + (each.op - OpSubgroupAllKHR));
      each.operands.insert(0, {module.uint_constant(ScopeSubgroup)});
    }
    if (each.op == OpCopyMemory) builder.store({each[0]}, builder.load({each[1], types[each[1]]}));
    const bool is_alias = each.op == OpCopyObject &&
                          (module.kind(each.type) == OpTypePointer || module.kind(each.type) == OpTypeImage ||
                           module.kind(each.type) == OpTypeSampledImage);
    if (is_alias) originals[each.result] = each[0];
    return is_alias || each.op == OpCopyMemory;
  });
}

void name_members(Module& module, Id type) {
  type = module.without_arrays(type);
  if (module.kind(type) != OpTypeStruct || !module.name({type, 0}).empty()) return;
  for (uint32_t i = 0; i < module.element_count(type); ++i) {
    module.set_name({type, i}, std::to_string(i));
    name_members(module, module.element_type(type, i));
  }
}

// A link matches uniforms by name. These get the same name where SPIR-V wants them to match.
void name_variables(Module& module) {
  std::set<std::string> taken;
  for (const Instruction& variable : module.variables) {
    const Id id = variable.result;
    const Id type = module.without_arrays(module.pointee(variable.type));
    const auto number = [&](Decoration decoration) { return module.value(id, decoration).value_or(0); };
    std::string name;
    if (variable[0] == StorageClassUniform) {
      name = format_text("%s block %u", module.has(type, DecorationBlock) ? "uniform" : "storage",
                         number(DecorationBinding));
    } else if (variable[0] == StorageClassAtomicCounter) {
      name = format_text("counter %u+%u", number(DecorationBinding), number(DecorationOffset));
    } else if (variable[0] == StorageClassUniformConstant && module.has(id, DecorationLocation)) {
      name = format_text("location %u", number(DecorationLocation));
    }
    if (name.empty() || !taken.insert(name).second)
      name = format_text("%%%u of model %u", id, module.execution_model);
    module.set_name(id, name);
    name_members(module, type);
  }
}

}  // namespace

bool is_entry_point(const Instruction& instruction, Stage stage, std::string_view name) {
  return instruction.op == OpEntryPoint && instruction.operands.size() > 2 &&
         instruction[0] == kModelsOfStages[static_cast<size_t>(stage)] && instruction.text(2) == name;
}

Module import_module(const ForeignModule& foreign, Stage stage) {
  Listing listing = decode(foreign.words);
  std::vector<Instruction>& instructions = listing.instructions;
  expand_decoration_groups(instructions);
  freeze_constants(listing, foreign.constants);
  const auto entry = std::ranges::find_if(instructions, [&](const Instruction& each) {
    return is_entry_point(each, stage, foreign.entry_point);
  });
  if (entry == instructions.end()) fail("the module has no entry point '%s'", foreign.entry_point.c_str());
  keep_entry_point(instructions, *entry);
  const std::vector<Id> storage_blocks = use_buffer_blocks(instructions);

  Module module(std::move(listing));
  for (const Id variable : storage_blocks) {
    const Id block = module.without_arrays(module.type_of_variable(variable));
    module.undecorate(block, DecorationBlock);
    module.decorate(block, DecorationBufferBlock);
  }
  keep_reached_functions(module);
  simplify_code(module);
  verify(module);
  check_sizes(module);
  name_variables(module);
  module.decorate(module.entry_point, note_version, {460});
  module.decorate(module.entry_point, note_desktop);
  return module;
}

}  // namespace paneless::shader
