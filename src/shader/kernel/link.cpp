#include "shader/kernel/link.h"

#include <bit>
#include <set>

#include "shader/entry/routine.h"
#include "shader/error.h"
#include "shader/kernel/merge.h"
#include "shader/kernel/survey.h"

namespace paneless::shader {
namespace {

using namespace spv;

// With `values` as the defaults of its specialization constants, from `first_id` on.
Module specialized(std::span<const uint32_t> spirv, std::span<const uint32_t> values, uint32_t first_id) {
  Listing listing = decode(spirv);
  std::map<Id, uint32_t> chosen;
  for (Instruction& instruction : listing.instructions) {
    if (instruction.op == OpDecorate && instruction[1] == DecorationSpecId &&
        instruction[2] - first_id < values.size())
      chosen[instruction[0]] = values[instruction[2] - first_id];
    if (instruction.op == OpSpecConstant && chosen.contains(instruction.result))
      instruction.operands[0] = chosen[instruction.result];
  }
  return Module(std::move(listing));
}

// The variables that the code may change.
std::set<Id> written_variables(const Module& module) {
  std::map<Id, Id> roots;
  for (const Instruction& variable : module.variables) roots[variable.result] = variable.result;
  std::set<Id> written;
  for (const auto& [id, code] : module.functions) {
    for (const Instruction& instruction : code) {
      if (instruction.op == OpAccessChain && roots.contains(instruction[0]))
        roots[instruction.result] = roots[instruction[0]];
      if (instruction.op == OpAccessChain || instruction.op == OpLoad) continue;
      for (size_t i = 0; i < instruction.operands.size(); ++i) {
        if (instruction.is_id(i) && roots.contains(instruction[i])) written.insert(roots[instruction[i]]);
      }
    }
  }
  return written;
}

class Linker {
 public:
  Linker(Module& kernel, const Module& stage, const KernelRequest& request)
      : kernel_(kernel), stage_(stage), request_(request), ids_(merge_module(stage, kernel)) {}

  void link() {
    for (const Instruction& variable : stage_.variables) {
      if (const std::optional<uint32_t> binding = stage_.value(variable.result, DecorationBinding))
        rebind(ids_[variable.result], *binding);
    }
    for (const auto& [id, code] : stage_.functions) rewrite(kernel_.functions[ids_[id]]);
    fill_hole();
    if (stage_.stage() != Stage::fragment) return;
    // Four neighbours in a workgroup are a quad. The numbers are those of NVIDIA's earlier extension.
    kernel_.require("SPV_KHR_compute_shader_derivatives");
    kernel_.require(CapabilityComputeDerivativeGroupLinearNV);
    kernel_.execution_modes[ExecutionModeDerivativeGroupLinearNV] = {};
  }

 private:
  // A variable that has become an array, with an element or a range of elements for each draw.
  struct Widened {
    bool is_loose;
    uint32_t old_length;  // 0 if it was no array.
  };

  Id kernel_variable(std::string_view name) const {
    for (const Instruction& variable : kernel_.variables) {
      if (kernel_.name(variable.result) == name) return variable.result;
    }
    fail_malformed();
  }

  // Its name ends in its parameters.
  Id kernel_function(std::string_view start) const {
    for (const auto& [id, code] : kernel_.functions) {
      if (kernel_.name(id).starts_with(start)) return id;
    }
    fail_malformed();
  }

  void rebind(Id variable, uint32_t binding) {
    kernel_.decorate(variable, DecorationDescriptorSet, {0});
    kernel_.decorate(variable, DecorationBinding, {request_.first_binding + binding});
    const uint32_t storage = kernel_.variable(variable)[0];
    Id type = kernel_.type_of_variable(variable);
    if (binding == kLooseUniformBinding) {
      widened_[variable] = {true, 0};
      type = buffer_of(type);
    } else if (request_.descriptor_sets > 1) {
      const uint32_t length = kernel_.is_array(type) ? kernel_.element_count(type) : 0;
      widened_[variable] = {false, length};
      type =
          kernel_.array_type(kernel_.without_arrays(type), std::max(length, 1U) * request_.descriptor_sets);
      kernel_.require("SPV_EXT_descriptor_indexing");
      kernel_.require(CapabilityShaderNonUniform);
      kernel_.require(storage == StorageClassUniformConstant ? CapabilitySampledImageArrayNonUniformIndexing
                      : storage == StorageClassUniform       ? CapabilityUniformBufferArrayNonUniformIndexing
                                                       : CapabilityStorageBufferArrayNonUniformIndexing);
    }
    const Id pointer = kernel_.pointer_type(storage, type);
    kernel_.variable(variable).type = pointer;
  }

  // In the old form of a storage buffer, so that pointers into the block keep their types.
  Id buffer_of(Id block) {
    kernel_.undecorate(block, DecorationBlock);
    const Id array = kernel_.define_distinct(OpTypeRuntimeArray, {block});
    kernel_.decorate(array, DecorationArrayStride, {request_.uniform_stride});
    const Id buffer = kernel_.define_distinct(OpTypeStruct, {array});
    kernel_.decorate(buffer, DecorationBufferBlock);
    kernel_.decorate({buffer, 0}, DecorationOffset, {0});
    kernel_.decorate({buffer, 0}, DecorationNonWritable);
    return buffer;
  }

  void rewrite(Function& code) {
    Builder builder(kernel_, code);
    for (Instruction& instruction : std::exchange(code, {})) {
      if (!lower_discard(builder, instruction, code)) {
        select_elements(builder, instruction);
        code.push_back(std::move(instruction));
      }
    }
    for (Instruction& instruction : code) {
      // The kernel runs a vertex shader in several places, which must agree to the bit or leave cracks.
      if (stage_.stage() == Stage::vertex) make_precise(instruction);
      if (request_.descriptor_sets > 1 && leads_to_descriptor(instruction))
        kernel_.decorate(instruction.result, DecorationNonUniform);
    }
  }

  bool lower_discard(Builder& builder, const Instruction& instruction, const Function& code) {
    const bool returns = instruction.op == OpKill || instruction.op == OpTerminateInvocation;
    if (!returns && instruction.op != OpDemoteToHelperInvocationEXT) return false;
    builder.emit_void(
        OpStore, {kernel_variable("is_discarded"), kernel_.define(OpConstantTrue, kernel_.bool_type(), {})});
    if (!returns) return true;
    const Id result_type = code.front().type;
    result_type == kernel_.void_type()
        ? builder.emit_void(OpReturn)
        : builder.emit_void(OpReturnValue, {kernel_.null_constant(result_type)});
    return true;
  }

  void select_elements(Builder& builder, Instruction& instruction) {
    for (size_t i = 0; i < instruction.operands.size(); ++i) {
      const auto found = instruction.is_id(i) ? widened_.find(instruction[i]) : widened_.end();
      if (found == widened_.end()) continue;
      const auto [variable, widened] = *found;
      const Id index =
          builder
              .load(builder.access(kernel_variable(widened.is_loose ? "uniform_index" : "descriptor_index")))
              .id;
      if (widened.old_length != 0) {
        instruction.operands[1] = builder.advance(instruction[1], index, widened.old_length);
      } else {
        const Words path = widened.is_loose ? Words{kernel_.uint_constant(0), index} : Words{index};
        instruction.operands[i] = builder.access(variable, path).id;
      }
    }
  }

  void make_precise(Instruction& instruction) {
    instruction.relaxed = false;
    const Op op = instruction.op;
    if (op == OpFAdd || op == OpFSub || op == OpFMul || (op >= OpVectorTimesScalar && op <= OpDot))
      kernel_.decorate(instruction.result, DecorationNoContraction);
  }

  bool leads_to_descriptor(const Instruction& instruction) const {
    if (instruction.op == OpAccessChain) {
      const uint32_t storage = kernel_.definition(instruction.type)[0];
      return storage == StorageClassUniformConstant || storage == StorageClassUniform ||
             storage == StorageClassStorageBuffer;
    }
    return instruction.op == OpImage ||
           (instruction.op == OpLoad && kernel_.kind(instruction.type) == OpTypeSampledImage);
  }

  void fill_hole() {
    Function& code = kernel_.functions[kernel_function("run_stage(")];
    const Function end(code.end() - 2, code.end());
    code.resize(code.size() - end.size());
    Builder builder(kernel_, code);
    const std::set<Id> written = written_variables(stage_);
    for (const Instruction& variable : stage_.variables) {
      if (variable[0] == StorageClassInput) fill_input(builder, variable.result);
      // It is not the invocation's first run.
      if (variable[0] == StorageClassPrivate && written.contains(variable.result))
        reset(builder, ids_[variable.result]);
    }
    builder.emit(OpFunctionCall, kernel_.void_type(), {ids_[stage_.entry_point]});
    for (const Instruction& variable : stage_.variables) {
      if (variable[0] == StorageClassOutput) collect_output(builder, variable.result);
    }
    code.insert(code.end(), end.begin(), end.end());
  }

  void reset(Builder& builder, Id id) {
    const Instruction& variable = kernel_.variable(id);
    const bool is_initialized = variable.operands.size() > 1;
    builder.emit_void(
        OpStore, {id, is_initialized ? variable[1] : kernel_.null_constant(kernel_.type_of_variable(id))});
  }

  Value built_in_of(Builder& builder, Id variable) const {
    return builder.access(
        kernel_variable(kernel_variable_for(stage_.value(variable, DecorationBuiltIn).value_or(0))));
  }

  void copy_words(Builder& builder, std::span<const Value> words, Value pointer) {
    builder.store(pointer, assemble(builder, kernel_.pointee(pointer.type), words));
  }

  void fill_input(Builder& builder, Id variable) {
    const Value input = builder.access(ids_[variable]);
    const std::optional<uint32_t> location = stage_.value(variable, DecorationLocation);
    if (!location)
      return copy_words(builder, builder.scalars(builder.load(built_in_of(builder, variable))), input);
    const uint32_t mode = (stage_.has(variable, DecorationFlat) ? input_is_flat : 0U) |
                          (stage_.has(variable, DecorationCentroid) ? input_is_centroid : 0U);
    const std::vector<Value> words = builder.scalars(builder.emit(
        OpFunctionCall, kernel_.vector_type(kernel_.uint_type(), 4),
        {kernel_function("stage_input("), kernel_.uint_constant(*location), kernel_.uint_constant(mode)}));
    copy_words(builder, std::span(words).subspan(stage_.value(variable, DecorationComponent).value_or(0)),
               input);
  }

  void collect_output(Builder& builder, Id variable) {
    const std::vector<Value> words = builder.scalars(builder.load(builder.access(ids_[variable])));
    const std::optional<uint32_t> location = stage_.value(variable, DecorationLocation);
    if (!location) return copy_words(builder, words, built_in_of(builder, variable));
    uint32_t component = stage_.value(variable, DecorationComponent).value_or(0);
    for (const Value& word : words) {
      const Words path{kernel_.uint_constant(*location), kernel_.uint_constant(component++)};
      copy_words(builder, {&word, 1}, builder.access(kernel_variable("stage_outputs"), path));
    }
  }

  Module& kernel_;
  const Module& stage_;
  const KernelRequest& request_;
  const std::vector<Id> ids_;  // In the kernel, by those of the stage.
  std::map<Id, Widened> widened_;
};

}  // namespace

std::vector<uint32_t> link_kernel(const KernelRequest& request) {
  Module kernel = specialized(request.kernel, request.constants, kFirstKernelConstant);
  if (!request.stage.empty()) {
    const auto values =
        std::bit_cast<std::array<uint32_t, sizeof(Specialization) / 4>>(request.specialization);
    const Module stage = specialized(request.stage, values, 0);
    Linker(kernel, stage, request).link();
  }
  return kernel.words();
}

}  // namespace paneless::shader
