#include "shader/entry/packed_varyings.h"

#include <algorithm>

#include "shader/error.h"

namespace paneless::shader {
namespace {

using namespace spv;

// Flat ones come last, so that those which are only captured can fill their last location.
std::pair<Interpolation, Sampling> mode_of(const Variable* input) {
  if (!input || input->passage.interpolation == Interpolation::flat)
    return {Interpolation::flat, Sampling::center};
  return {input->passage.interpolation, input->passage.sampling};
}

class Packer {
 public:
  explicit Packer(std::span<const Capture> captures) {
    for (const Capture& capture : captures) {
      for (uint32_t i = 0; i < capture.words; ++i)
        unsent_[{capture.output, capture.first_word + i}] = {capture.buffer, capture.offset + 4 * i};
    }
  }

  void add(const PackedVarying::Word& word) {
    const auto captured = unsent_.extract({word.output, word.index});
    if (!word.input && !captured) return;
    const auto [interpolation, sampling] = mode_of(word.input);
    PackedVarying next{interpolation, sampling, word.output->passage.stream};
    if (captured) next.place = captured.mapped();
    if (!packs.empty()) {
      PackedVarying& last = packs.back();
      const auto count = static_cast<uint32_t>(last.words.size());
      const bool fits = last.component + count < 4 && last.interpolation == interpolation &&
                        last.sampling == sampling && last.stream == next.stream;
      std::optional<PackedVarying::Place> following = last.place;
      if (following) following->offset += 4 * count;
      if (fits && next.place == following && last.is_read() == (word.input != nullptr))
        return last.words.push_back(word);
      next.location = fits ? last.location : last.location + 1;
      next.component = fits ? last.component + count : 0;
    }
    if (next.location == kMaxVaryingLocations)
      fail_limit("the varyings need more than %u locations", kMaxVaryingLocations);
    next.words.push_back(word);
    packs.push_back(std::move(next));
  }

  std::vector<PackedVarying> packs;

 private:
  std::map<std::pair<const Variable*, uint32_t>, PackedVarying::Place> unsent_;
};

class Receiver {
 public:
  Receiver(Routine& entry, const Shader& shader, std::span<const PackedVarying> packs)
      : shader_(shader), packs_(packs) {
    for (const PackedVarying& packed : packs) {
      if (packed.is_read()) pointers_.push_back(add_packed_variable(entry, StorageClassInput, packed));
    }
  }

  ReceivedWords fill(Routine& entry) const {
    const auto load = [&](Value pointer, bool /*flat*/) { return entry.load(pointer); };
    auto words = gather(entry, 0, load);
    for (const Variable& input : shader_.inputs) {
      // What no output feeds is zero.
      if (words.contains(&input) || (input.used && !input.passage.built_in))
        entry.write_words(input, words[&input]);
    }
    return words;
  }

  // The whole variable is interpolated into a twin, and the part is read from there. A device's compiler
  // drops the rest.
  bool lower_interpolation(Builder& builder, const Instruction& call) {
    if (call.op == OpAccessChain) {
      Words& path = paths_[call.result] = path_of(call[0]);
      path.append(call.operands.from(1));
    }
    if (call.op != OpExtInst || call[1] < GLSLstd450InterpolateAtCentroid ||
        call[1] > GLSLstd450InterpolateAtOffset)
      return false;
    Module& module = builder.module();
    const Words path = path_of(call[2]);
    Words operands = call.operands;
    if (call[1] == GLSLstd450InterpolateAtOffset) operands[3] = with_y_turned(builder, call[3]);
    auto words = gather(builder, path[0], [&](Value pointer, bool flat) {
      operands[2] = pointer.id;
      return flat ? builder.load(pointer) : builder.emit(OpExtInst, module.pointee(pointer.type), operands);
    });

    const Id twin = module.add_variable(StorageClassPrivate, module.type_of_variable(path[0]));
    for (const Variable& input : shader_.inputs) {
      std::span<const Value> rest = words[&input];
      for (uint32_t copy = 0; input.id == path[0] && copy < input.passage.copies(); ++copy) {
        const Value pointer = builder.access(twin, path_to(module, input, copy));
        builder.store(pointer, assemble(builder, module.pointee(pointer.type), rest));
      }
    }
    builder.rename(builder.load(builder.access(twin, Words(path.from(1)))), call);
    return true;
  }

 private:
  Words path_of(Id pointer) const {
    const auto found = paths_.find(pointer);
    return found != paths_.end() ? found->second : Words{pointer};
  }

  static Id with_y_turned(Builder& builder, Id offset) {
    Module& module = builder.module();
    const Value scale = builder.driver_uniform(offsetof(DriverUniforms, y_scale), module.float_type());
    const Value factors = builder.emit(OpCompositeConstruct, module.vector_type(scale.type, 2),
                                       {module.float_constant(1), scale.id});
    return builder.binary(OpFMul, factors, offset).id;
  }

  // The words of the inputs that lie in a variable, or of all if that is zero.
  template <class Read>
  std::map<const Variable*, std::vector<Value>> gather(Builder& builder, Id variable, Read read) const {
    std::map<const Variable*, std::vector<Value>> words;
    const auto is_wanted = [&](const PackedVarying::Word& word) {
      return variable == 0 || word.input->id == variable;
    };
    for (size_t i = 0; i < pointers_.size(); ++i) {
      const PackedVarying& packed = packs_[i];
      if (std::ranges::none_of(packed.words, is_wanted)) continue;
      const std::vector<Value> scalars =
          builder.scalars(read(pointers_[i], packed.interpolation == Interpolation::flat));
      for (size_t k = 0; k < scalars.size(); ++k) words[packed.words[k].input].push_back(scalars[k]);
    }
    return words;
  }

  const Shader& shader_;
  std::span<const PackedVarying> packs_;
  std::vector<Value> pointers_;          // For the packs that are read, which come first.
  std::unordered_map<Id, Words> paths_;  // A variable, then indices.
};

}  // namespace

std::vector<PackedVarying> pack(std::span<const Varying> varyings, std::span<const Capture> captures) {
  std::vector<Varying> sorted(varyings.begin(), varyings.end());
  std::ranges::stable_sort(sorted, {}, [](const Varying& each) { return mode_of(each.input); });
  Packer packer(captures);
  for (const auto& [output, input] : sorted) {
    const uint32_t count =
        std::min(output->words() * output->passage.copies(), input->words() * input->passage.copies());
    for (uint32_t i = 0; i < count; ++i) packer.add({output, input, i});
  }
  for (uint32_t stream = 0; stream < kMaxVertexStreams; ++stream) {
    for (const Capture& capture : captures) {
      if (capture.output->passage.stream != stream) continue;
      for (uint32_t i = 0; i < capture.words; ++i)
        packer.add({capture.output, nullptr, capture.first_word + i});
    }
  }
  return std::move(packer.packs);
}

Value add_packed_variable(Routine& routine, StorageClass storage, const PackedVarying& packed,
                          uint32_t vertices) {
  Module& module = routine.module();
  const bool flat = packed.interpolation == Interpolation::flat;
  const Id type = module.vector_type(flat ? module.uint_type() : module.float_type(), packed.words.size());
  const Value pointer =
      routine.add_at(storage, vertices ? module.array_type(type, vertices) : type, packed.location);
  if (packed.component != 0) module.decorate(pointer.id, DecorationComponent, {packed.component});
  if (packed.interpolation != Interpolation::smooth)
    module.decorate(pointer.id, flat ? DecorationFlat : DecorationNoPerspective);
  if (packed.sampling == Sampling::centroid) module.decorate(pointer.id, DecorationCentroid);
  if (packed.sampling == Sampling::sample) {
    module.decorate(pointer.id, DecorationSample);
    module.require(CapabilitySampleRateShading);
  }
  return pointer;
}

void send_packed_varyings(Routine& routine, const Shader& shader, std::span<const PackedVarying> packs,
                          uint32_t stream, std::span<const uint32_t> strides) {
  Module& module = routine.module();
  std::map<const Variable*, std::vector<Value>> outputs;
  for (const PackedVarying& packed : packs) {
    if (packed.stream != stream || (strides.empty() && !packed.is_read())) continue;
    const Value pointer = add_packed_variable(routine, StorageClassOutput, packed);
    std::vector<Value> words;
    for (const auto& [output, input, index] : packed.words) {
      if (!outputs.contains(output)) outputs[output] = routine.read_words(*output);
      words.push_back(outputs[output].at(index));
      if (shader.all_invariant || output->passage.invariant) module.decorate(pointer.id, DecorationInvariant);
    }
    std::span<const Value> rest = words;
    routine.store(pointer, assemble(routine, module.pointee(pointer.type), rest));

    if (strides.empty() || !packed.place) continue;
    module.require(CapabilityTransformFeedback);
    module.execution_modes[ExecutionModeXfb] = {};
    module.decorate(pointer.id, DecorationXfbBuffer, {packed.place->buffer});
    module.decorate(pointer.id, DecorationXfbStride, {strides[packed.place->buffer]});
    module.decorate(pointer.id, DecorationOffset, {packed.place->offset});
    if (stream != 0) module.decorate(pointer.id, DecorationStream, {stream});
  }
}

ReceivedWords receive_packed_varyings(Routine& entry, const Shader& shader,
                                      std::span<const PackedVarying> packs) {
  Receiver receiver(entry, shader, packs);
  ReceivedWords words = receiver.fill(entry);
  if (!entry.module().has_capability(CapabilityInterpolationFunction)) return words;
  rewrite_code(entry.module(), [&](Builder& builder, const Instruction& each) {
    return receiver.lower_interpolation(builder, each);
  });
  return words;
}

}  // namespace paneless::shader
