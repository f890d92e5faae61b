// Bounds on what a module may ask of the passes here, and of a device's compiler.
#include <algorithm>

#include "shader/error.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

struct TypeSize {
  uint64_t depth = 0;
  uint64_t members = 0;
  uint64_t components = 1;
};

const TypeSize& measure(const Module& module, Id type, std::map<Id, TypeSize>& known, size_t depth = 0) {
  if (const auto found = known.find(type); found != known.end()) return found->second;
  TypeSize size;
  if (depth > kMaxTypeNesting) {
    size.depth = depth;
  } else if (module.kind(type) == spv::OpTypeStruct) {
    size.components = 0;
    for (const Id member_type : module.definition(type).operands) {
      const TypeSize& member = measure(module, member_type, known, depth + 1);
      size = {std::max(size.depth, member.depth + 1), size.members + member.members + 1,
              size.components + member.components};
    }
  } else if (module.is_array(type) || module.element_count(type) != 0) {
    size = measure(module, module.element_type(type), known, depth + 1);
    size.depth += 1;
    size.components *= std::max(module.element_count(type), 1U);
  }
  if (size.depth > kMaxTypeNesting) fail("a type is nested more than %zu deep", kMaxTypeNesting);
  if (size.members > kMaxTypeMembers) fail("a type has more than %zu members", kMaxTypeMembers);
  if (size.components > INT32_MAX / 4) fail("a type is larger than 2 GiB");
  return known[type] = size;
}

// Of a function with its calls inlined, as a device's compiler sees it.
struct CodeSize {
  uint64_t instructions = 0;
  size_t nesting = 0;
  size_t call_depth = 0;
};

const CodeSize& measure_code(const Module& module, Id function, std::map<Id, CodeSize>& known, size_t depth) {
  if (const auto found = known.find(function); found != known.end()) return found->second;
  if (depth > kMaxNesting) fail("calls are nested more than %zu deep", kMaxNesting);
  CodeSize size;
  std::vector<Id> open_merges;
  for (const Instruction& instruction : module.functions.at(function)) {
    ++size.instructions;
    if (instruction.op == spv::OpSelectionMerge || instruction.op == spv::OpLoopMerge) {
      open_merges.push_back(instruction[0]);
      size.nesting = std::max(size.nesting, open_merges.size());
    } else if (!open_merges.empty() && instruction.result == open_merges.back()) {
      open_merges.pop_back();
    } else if (instruction.op == spv::OpFunctionCall) {
      const CodeSize& callee = measure_code(module, instruction[0], known, depth + 1);
      size = {size.instructions + callee.instructions,
              std::max(size.nesting, open_merges.size() + callee.nesting),
              std::max(size.call_depth, callee.call_depth + 1)};
    }
  }
  if (size.call_depth > kMaxNesting) fail("calls are nested more than %zu deep", kMaxNesting);
  if (size.nesting > kMaxBranchNesting) fail("branches are nested more than %zu deep", kMaxBranchNesting);
  if (size.instructions > kMaxInstructions)
    fail("the shader needs more than %zu instructions", kMaxInstructions);
  return known[function] = size;
}

}  // namespace

void check_sizes(const Module& module) {
  std::map<Id, TypeSize> known;
  const auto check = [&](const Instruction& variable) {
    if (variable.op != spv::OpVariable) return;
    const TypeSize& size = measure(module, module.pointee(variable.type), known);
    if (variable[0] != spv::StorageClassUniform && size.components > kMaxVariableComponents) {
      fail("a value outside of a block has more than %zu components", kMaxVariableComponents);
    }
  };
  std::ranges::for_each(module.variables, check);
  for (const auto& [id, function] : module.functions) std::ranges::for_each(function, check);

  std::map<Id, CodeSize> code_sizes;
  measure_code(module, module.entry_point, code_sizes, 0);
}

}  // namespace paneless::shader
