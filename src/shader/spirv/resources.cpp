// Rewrites the code's use of uniforms, blocks and counters.
//
// A pointer into one of them is followed as a Path, and becomes a pointer again only where it is used. Vulkan
// cannot pass a structure with samplers to a function, so a function that takes such a pointer is copied for
// each path that it is called with.
#include <algorithm>

#include "shader/error.h"
#include "shader/spirv/descriptors.h"
#include "shader/spirv/images.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

// In a call's signature, for an index that is passed as one more argument.
constexpr Id kPassedIndex = 0;

// A function, and the path that stands for each of some of its parameters.
struct Signature {
  Id function = 0;
  std::map<size_t, Words> paths;  // The root, then the indices.

  bool operator<(const Signature& other) const {
    return function != other.function ? function < other.function : paths < other.paths;
  }
};

// A zero that no compiler can foresee, and that does not come from a uniform buffer.
Value hidden_zero(Builder& builder) {
  Module& module = builder.module();
  const Value samples = builder.driver_uniform(offsetof(DriverUniforms, samples), module.uint_type());
  return builder.binary(spv::OpShiftRightLogical, samples, module.uint_constant(31));
}

// The same value, which a driver's search for uniforms does not reach: it gives up at the first operand.
Value hide(Builder& builder, Value value, Value zero) {
  Module& module = builder.module();
  const uint32_t count = module.element_count(value.type);
  const bool is_vector = module.kind(value.type) == spv::OpTypeVector;
  if (count != 0 && !is_vector) {
    std::vector<Value> parts;
    for (uint32_t i = 0; i < count; ++i) parts.push_back(hide(builder, builder.extract(value, i), zero));
    return builder.construct(value.type, parts);
  }
  if (module.is_wide(is_vector ? module.element_type(value.type) : value.type)) return value;
  const Value zeros = builder.splat(zero, std::max(count, 1U));
  return builder.bitcast(builder.binary(spv::OpBitwiseOr, zeros, builder.bitcast(value, zeros.type).id),
                         value.type);
}

// The search is slow only from the conditions of branches. Wherever it starts, it writes past its tables for
// a stage's fourth uniform buffer. Loose uniforms take one.
bool search_does_harm(const Module& module, const Shader& shader) {
  const auto is_branch = [](const Instruction& each) {
    return each.op == spv::OpBranchConditional || each.op == spv::OpSwitch;
  };
  uint32_t blocks = 0;
  for (const Variable& block : shader.uniform_blocks) blocks += block.elements();
  return blocks >= 3 || std::ranges::any_of(module.functions, [&](const auto& function) {
           return std::ranges::any_of(function.second, is_branch);
         });
}

class ResourceLowering {
 public:
  ResourceLowering(const Environment& environment, Module& module, Shader& shader)
      : module_(module),
        descriptors_(environment, module, shader),
        images_(environment, descriptors_),
        hides_uniforms_(environment.hides_uniforms != 0 && search_does_harm(module, shader)) {}

  void run() {
    originals_.swap(module_.functions);
    module_.entry_point = request({module_.entry_point});
    while (!waiting_.empty()) {
      const Signature signature = std::move(waiting_.back());
      waiting_.pop_back();
      lower_function(signature);
    }
    descriptors_.trim_arrays();
  }

 private:
  Id request(const Signature& signature) {
    Id& id = copies_[signature];
    if (id == 0) {
      id = module_.new_id();
      waiting_.push_back(signature);
    }
    return id;
  }

  Function copy_with_new_ids(const Function& original) {
    std::unordered_map<Id, Id> new_ids;
    Function copy = original;
    for (Instruction& instruction : copy) {
      if (instruction.result == 0) continue;
      const Id id = new_ids[instruction.result] = module_.new_id();
      if (id > kMaxInstructions) fail("the shader needs more than %zu instructions", kMaxInstructions);
      module_.copy_decorations(instruction.result, id);
      instruction.result = id;
    }
    for (Instruction& instruction : copy) {
      for (size_t i = 0; i < instruction.operands.size(); ++i) {
        const auto found = instruction.is_id(i) ? new_ids.find(instruction[i]) : new_ids.end();
        if (found != new_ids.end()) instruction.operands[i] = found->second;
      }
    }
    return copy;
  }

  void lower_function(const Signature& signature) {
    // A function that takes no paths has just this one copy, so its ids can stay.
    Function& original = originals_.at(signature.function);
    Function source = signature.paths.empty() ? std::move(original) : copy_with_new_ids(original);
    if (source.empty()) fail_malformed();
    const Id id = copies_.at(signature);
    Function& code = module_.functions[id];
    Builder builder(module_, code);
    code.reserve(source.size());
    code.push_back({spv::OpFunction, source[0].type, id, {source[0][0]}, source[0].relaxed});
    paths_.clear();
    texels_.clear();

    size_t next = 1;
    for (; source.at(next).op == spv::OpFunctionParameter; ++next) {
      const auto path = signature.paths.find(next - 1);
      if (path == signature.paths.end()) {
        code.push_back(source[next]);
        continue;
      }
      Words indices(path->second.from(1));
      for (Id& index : indices) {
        if (index == kPassedIndex) index = builder.emit(spv::OpFunctionParameter, module_.int_type(), {}).id;
      }
      paths_[source[next].result] = {path->second[0], indices};
    }
    Words types;
    for (const Instruction& instruction : code) types.push_back(instruction.type);
    code[0].operands.push_back(module_.define(spv::OpTypeFunction, 0, types));

    for (; next < source.size(); ++next) {
      if (source[next].op == spv::OpLabel) images_.start_block(source[next].result);
      if (!lower(builder, source[next])) code.push_back(std::move(source[next]));
    }
    images_.finish_function(code);
  }

  std::optional<Path> path_of(const Instruction& instruction, size_t operand) const {
    if (operand >= instruction.operands.size() || !instruction.is_id(operand)) return std::nullopt;
    const Id id = instruction[operand];
    if (descriptors_.is_root(id)) return Path{id};
    const auto found = paths_.find(id);
    return found != paths_.end() ? std::optional(found->second) : std::nullopt;
  }

  // False if the instruction is to stay, perhaps with new operands.
  bool lower(Builder& builder, Instruction& instruction) {
    if (instruction.op == spv::OpFunctionCall) {
      lower_call(builder, instruction);
      return false;
    }
    std::optional<Path> path = path_of(instruction, 0);
    if (!path) return false;
    const auto texel = texels_.find(instruction[0]);

    switch (instruction.op) {
      case spv::OpAccessChain:
      case spv::OpCompositeExtract:
        for (size_t i = 1; i < instruction.operands.size(); ++i) {
          path->indices.push_back(instruction.is_id(i) ? instruction[i]
                                                       : module_.uint_constant(instruction[i]));
        }
        if (instruction.op == spv::OpCompositeExtract) return lower_load(builder, instruction, *path);
        paths_[instruction.result] = *path;
        return true;
      case spv::OpImageTexelPointer: texels_[instruction.result] = instruction; [[fallthrough]];
      case spv::OpImage:  // Put off like a load.
        paths_[instruction.result] = *path;
        return true;
      case spv::OpLoad: return lower_load(builder, instruction, *path);
      case spv::OpStore: {
        const Value pointer = descriptors_.pointer(builder, *path, true);
        const Value value{instruction[1], descriptors_.type_at(*path)};
        builder.store(pointer, convert(builder, value, module_.pointee(pointer.type)));
        return true;
      }
      default: break;
    }

    if (is_opaque(module_, descriptors_.type_at(*path))) {
      const ImageUse use{instruction, texel != texels_.end() ? &texel->second : nullptr};
      builder.rename(images_.lower(builder, use, *path), instruction);
      return true;
    }
    const bool written = instruction.op != spv::OpArrayLength && instruction.op != spv::OpAtomicLoad;
    instruction.operands[0] = descriptors_.pointer(builder, *path, written).id;
    return false;
  }

  // Samplers and images, and what holds them, are loaded only by the instruction that uses them.
  bool lower_load(Builder& builder, const Instruction& load, const Path& path) {
    if (contains_opaque(module_, load.type)) {
      paths_[load.result] = path;
    } else {
      Value stored = builder.load(descriptors_.pointer(builder, path, false));
      if (hides_uniforms_ && descriptors_.is_uniform(path))
        stored = hide(builder, stored, hidden_zero(builder));
      builder.rename(convert(builder, stored, load.type), load);
    }
    return true;
  }

  void lower_call(Builder& builder, Instruction& call) {
    Signature signature{call[0]};
    Words operands{0};
    for (size_t i = 1; i < call.operands.size(); ++i) {
      const std::optional<Path> path = path_of(call, i);
      if (!path) {
        operands.push_back(call[i]);
        continue;
      }
      Words& key = signature.paths[i - 1] = {path->root};
      for (const Id index : path->indices) {
        const bool constant = module_.constant_value(index).has_value();
        key.push_back(constant ? index : kPassedIndex);
        // An addition, because it takes a signed or an unsigned index.
        if (!constant)
          operands.push_back(
              builder.emit(spv::OpIAdd, module_.int_type(), {index, module_.uint_constant(0)}).id);
      }
    }
    operands[0] = request(signature);
    call.operands = std::move(operands);
  }

  Module& module_;
  Descriptors descriptors_;
  Images images_;
  const bool hides_uniforms_;
  std::map<Id, Function> originals_;
  std::map<Signature, Id> copies_;
  std::vector<Signature> waiting_;
  // Of the function that is being lowered.
  std::map<Id, Path> paths_;
  std::map<Id, Instruction> texels_;  // Each OpImageTexelPointer.
};

}  // namespace

void lower_resources(const Environment& environment, Module& module, Shader& shader) {
  ResourceLowering(environment, module, shader).run();
}

}  // namespace paneless::shader
