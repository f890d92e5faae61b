#include "shader/kernel/merge.h"

namespace paneless::shader {
namespace {

using namespace spv;

uint32_t without_interface(uint32_t storage) {
  return storage == StorageClassInput || storage == StorageClassOutput ? uint32_t{StorageClassPrivate}
                                                                       : storage;
}

class Merger {
 public:
  Merger(const Module& from, Module& into) : from_(from), into_(into), ids_(from.bound()) {}

  std::vector<Id> merge() && {
    for (const Instruction& instruction : from_.preamble) {
      if (instruction.op == OpCapability) into_.require(Capability(instruction[0]));
      if (instruction.op == OpExtension) into_.require(instruction.text(0));
      if (instruction.op == OpExtInstImport) ids_[instruction.result] = into_.glsl_instructions();
    }
    for (const Instruction& definition : from_.definitions()) add_definition(definition);
    for (const Instruction& variable : from_.variables) add_variable(variable);
    for (const auto& [id, code] : from_.functions) {
      Function& copy = into_.functions[new_id_of(id)];
      for (const Instruction& instruction : code) {
        copy.push_back({instruction.op, new_id_of(instruction.type), new_id_of(instruction.result),
                        operands_of(instruction), instruction.relaxed});
        copy_decorations(instruction.result, copy.back().result);
      }
    }
    return std::move(ids_);
  }

 private:
  Id new_id_of(Id id) {
    if (id != 0 && ids_.at(id) == 0) ids_[id] = into_.new_id();
    return ids_[id];
  }

  Words operands_of(const Instruction& instruction) {
    Words operands = instruction.operands;
    for (size_t i = 0; i < operands.size(); ++i) {
      if (instruction.is_id(i)) operands[i] = new_id_of(operands[i]);
    }
    return operands;
  }

  void copy_decorations(Target old, Target copy) {
    for (const auto& [decoration, operands] : from_.decorations(old))
      into_.decorate(copy, decoration, operands);
  }

  void add_definition(const Instruction& definition) {
    const Op op = definition.op;
    const Id type = new_id_of(definition.type);
    Words operands = operands_of(definition);
    if (op == OpTypePointer) operands[0] = without_interface(operands[0]);
    const bool is_distinct =
        op == OpTypeStruct || op == OpTypeArray || op == OpTypeRuntimeArray || op == OpSpecConstant;
    const Id id = is_distinct ? into_.define_distinct(op, operands, type) : into_.define(op, type, operands);
    ids_[definition.result] = id;
    copy_decorations(definition.result, id);
    for (uint32_t member = 0; op == OpTypeStruct && member < operands.size(); ++member)
      copy_decorations({definition.result, member}, {id, member});
  }

  void add_variable(const Instruction& variable) {
    const uint32_t storage = without_interface(variable[0]);
    const Id id = ids_[variable.result] =
        into_.add_variable(storage, new_id_of(from_.pointee(variable.type)));
    if (variable.operands.size() > 1) into_.variable(id).operands.push_back(new_id_of(variable[1]));
    if (storage == variable[0]) copy_decorations(variable.result, id);
  }

  const Module& from_;
  Module& into_;
  std::vector<Id> ids_;
};

}  // namespace

std::vector<Id> merge_module(const Module& from, Module& into) {
  return Merger(from, into).merge();
}

}  // namespace paneless::shader
