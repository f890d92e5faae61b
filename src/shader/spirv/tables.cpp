#include "shader/spirv/tables.h"

#include "shader/spirv/builder.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

using namespace spv;

constexpr uint32_t kLeastWords = 64;

struct Candidate {
  Id value = 0;  // Its initializer, or the one constant that is stored to it.
  bool has_computed_index = false;
  bool has_other_uses = false;
};

class Finder {
 public:
  explicit Finder(const Module& module) : module_(module) {
    for (const Instruction& variable : module.variables) {
      if (variable[0] == StorageClassPrivate && variable.operands.size() > 1) consider(variable);
    }
    for (const auto& [id, function] : module.functions) {
      for (const Instruction& instruction : function) visit(instruction);
    }
  }

  std::map<Id, Candidate> candidates;

 private:
  void consider(const Instruction& variable) {
    const Id type = module_.pointee(variable.type);
    if (!module_.is_array(type) || describe_type(module_, type).words() < kLeastWords) return;
    candidates[variable.result] = {variable.operands.size() > 1 ? variable[1] : 0};
    roots_[variable.result] = variable.result;
  }

  void visit(const Instruction& use) {
    if (use.op == OpVariable) return consider(use);
    for (size_t i = 0; !roots_.empty() && i < use.operands.size(); ++i) {
      const auto root = use.is_id(i) ? roots_.find(use[i]) : roots_.end();
      if (root == roots_.end() || use.op == OpLoad) continue;
      Candidate& candidate = candidates[root->second];
      if (use.op == OpAccessChain) {
        const auto is_computed = [&](Id index) { return !module_.constant_value(index); };
        candidate.has_computed_index |= std::ranges::any_of(use.operands.from(1), is_computed);
        roots_.emplace(use.result, root->second);
      } else if (use.op == OpStore && root->first == root->second && candidate.value == 0) {
        candidate.value = use[1];
      } else {
        candidate.has_other_uses = true;
      }
    }
  }

  const Module& module_;
  std::map<Id, Id> roots_;  // The variable of each pointer.
};

}  // namespace

std::vector<Id> gather_tables(Module& module) {
  std::map<Id, Id> globals;  // For each table, the variable that replaces it.
  std::map<Id, Id> by_value;
  for (const auto& [variable, found] : Finder(module).candidates) {
    if (found.has_other_uses || !found.has_computed_index || !module.is_defined(found.value) ||
        module.kind(found.value) != OpConstantComposite)
      continue;
    Id& global = by_value[found.value];
    if (global == 0) {
      global = module.add_variable(StorageClassPrivate, module.definition(found.value).type);
      module.variable(global).operands.push_back(found.value);
    }
    globals[variable] = global;
  }
  if (globals.empty()) return {};

  rewrite_code(module, [&](Builder& /*builder*/, Instruction& each) {
    if (each.op == OpVariable) return globals.contains(each.result);
    if (each.op != OpStore && each.op != OpLoad && each.op != OpAccessChain) return false;
    const auto replaced = globals.find(each[0]);
    if (replaced == globals.end()) return false;
    each.operands[0] = replaced->second;
    return each.op == OpStore;
  });
  std::vector<Id> tables;
  tables.reserve(by_value.size());
  for (const auto& [value, global] : by_value) tables.push_back(global);
  return tables;
}

void write_table(const Module& module, Id constant, Id twin, std::span<uint32_t> words,
                 uint32_t matrix_stride) {
  const Instruction& value = module.definition(constant);
  if (value.op == OpConstantTrue) words[0] = 1;
  if (value.op == OpConstant) std::ranges::copy(value.operands, words.begin());
  for (uint32_t i = 0; value.op == OpConstantComposite && i < value.operands.size(); ++i) {
    const Id part = module.element_type(twin, i);
    uint32_t offset = i * (module.is_wide(part) ? 8 : 4);
    if (module.is_array(twin)) offset = i * module.value(twin, DecorationArrayStride).value_or(0);
    if (module.kind(twin) == OpTypeMatrix) offset = i * matrix_stride;
    if (module.kind(twin) == OpTypeStruct) {
      offset = module.value({twin, i}, DecorationOffset).value_or(0);
      matrix_stride = module.value({twin, i}, DecorationMatrixStride).value_or(0);
    }
    write_table(module, value[i], part, words.subspan(offset / 4), matrix_stride);
  }
}

}  // namespace paneless::shader
