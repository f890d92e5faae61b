#include "shader/entry/channels.h"

#include <algorithm>

#include "shader/error.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

using namespace spv;

uint32_t widest_vector(const Variable& variable) {
  uint32_t width = variable.members.empty() ? std::min(variable.type.column_words(), 4U) : 1;
  for (const Variable& member : variable.members) width = std::max(width, widest_vector(member));
  return width;
}

// Distances mean nothing to the device before the last stage, so they pass like any varying.
std::optional<uint32_t> built_in_of(const Channel& channel) {
  const std::optional<uint32_t> built_in = channel.output->passage.built_in;
  return built_in && is_distance(*built_in) ? std::nullopt : built_in;
}

// The components that are taken, by location.
using Occupancy = std::array<uint8_t, kMaxVaryingLocations>;

bool place(Channel& channel, Occupancy& taken) {
  for (channel.location = 0; uint64_t{channel.location} + channel.length <= taken.size();
       ++channel.location) {
    const std::span rows = std::span(taken).subspan(channel.location, channel.length);
    for (channel.component = 0; channel.component + channel.width <= 4; ++channel.component) {
      const uint32_t mask = ((1U << channel.width) - 1) << channel.component;
      if (std::ranges::any_of(rows, [&](uint8_t row) { return (row & mask) != 0; })) continue;
      for (uint8_t& row : rows) row |= mask;
      return true;
    }
  }
  return false;
}

// Those of the patch follow those of each vertex, if there is room. Else they have locations of their own.
bool place_all(std::vector<Channel>& channels) {
  std::ranges::stable_sort(channels, {}, [](const Channel& each) {
    return std::pair(each.output->passage.patch, -int64_t{each.width});
  });
  std::array<Occupancy, 2> taken{};
  for (Channel& channel : channels) {
    const Passage& passage = channel.output->passage;
    if (!built_in_of(channel) && !place(channel, taken[passage.patch ? 1 : 0])) return false;
  }
  const auto locations_in = [](const Occupancy& rows) { return rows.size() - std::ranges::count(rows, 0); };
  if (locations_in(taken[0]) + locations_in(taken[1]) > kMaxVaryingLocations) return true;
  for (Channel& channel : channels)
    channel.location += channel.output->passage.patch ? locations_in(taken[0]) : 0;
  return true;
}

// A last resort, since a computed index into a vector costs more than one into an array.
void make_dense(Channel& channel) {
  if (channel.width != 1 || channel.length <= 4 || built_in_of(channel)) return;
  channel.is_dense = true;
  channel.width = 4;
  channel.length = (channel.length + 3) / 4;
}

bool is_array(const Channel& channel) {
  return channel.length > 1;
}

// One stage's end of the channels.
class End {
 public:
  End(Module& module, const Shader& shader, StorageClass storage, std::span<const Channel> channels)
      : module_(module) {
    const bool input = storage == StorageClassInput;
    for (const Variable& variable : input ? shader.inputs : shader.outputs)
      roots_.emplace(variable.id, &variable);
    for (const Channel& channel : channels) {
      const Variable* own = input ? channel.input : channel.output;
      if (!own) continue;
      const Id real = add_channel_variable(module, storage, channel, own->passage.vertices);
      ends_[{own->id, own->passage.block ? own->passage.block->position : 0}] = {&channel, real};
    }
  }

  const Variable* root(Id variable) const {
    const auto found = roots_.find(variable);
    return found != roots_.end() ? found->second : nullptr;
  }

  // A path is a variable, then indices.
  Value load(Builder& builder, const Words& path, Id type) {
    if (!is_vector(type)) {
      std::vector<Value> parts;
      for (uint32_t i = 0; i < module_.element_count(type); ++i)
        parts.push_back(load(builder, step(path, i), module_.element_type(type, i)));
      return builder.construct(type, parts);
    }
    const Spot spot = locate(builder, path);
    if (!spot.channel) return {module_.null_constant(type), type};
    const Value vector = load_vector(builder, spot);
    if (spot.component == 0) return vector;
    return builder.emit(OpVectorExtractDynamic, type, {vector.id, spot.component});
  }

  void store(Builder& builder, Words path, Value value) {
    if (!is_vector(value.type)) {
      for (uint32_t i = 0; i < module_.element_count(value.type); ++i)
        store(builder, step(path, i), builder.extract(value, i));
      return;
    }
    // An invocation writes only its own vertex. Devices like to see that.
    if (root(path[0])->passage.vertices != 0)
      path[1] = builder
                    .load(builder.access(built_in_variable(module_, StorageClassInput, BuiltInInvocationId,
                                                           module_.int_type())))
                    .id;
    const Spot spot = locate(builder, path);
    if (!spot.channel) return;
    if (spot.component != 0 && !module_.is_wide(value.type) && spot.channel->width > 1) {
      const Value pointer = pointer_to(builder, spot, 0, spot.component);
      return builder.store(pointer, builder.bitcast(value, module_.pointee(pointer.type)));
    }
    if (spot.component != 0)
      value = builder.emit(OpVectorInsertDynamic, spot.type,
                           {load_vector(builder, spot).id, value.id, spot.component});
    const std::vector<Value> words = words_of(builder, value);
    std::span<const Value> rest = words;
    for (uint32_t row = 0; row * 4 < words.size(); ++row) {
      const Value pointer = pointer_to(builder, spot, row);
      builder.store(pointer, assemble(builder, module_.pointee(pointer.type), rest));
    }
  }

 private:
  // Where a scalar or a vector is. The indices are ids.
  struct Spot {
    const Channel* channel = nullptr;
    Id real = 0;
    Id vertex = 0;
    Id location = 0;
    Id type = 0;
    Id component = 0;  // Zero for all of them.
  };

  bool is_vector(Id type) const {
    return module_.kind(type) == OpTypeVector || module_.element_count(type) == 0;
  }
  uint32_t locations_of(Id type) const { return describe_type(module_, type).locations(); }
  Words step(Words path, uint32_t index) {
    path.push_back(module_.uint_constant(index));
    return path;
  }

  Spot locate(Builder& builder, const Words& path) {
    const Passage& passage = root(path[0])->passage;
    Spot spot{.location = module_.uint_constant(0), .type = module_.type_of_variable(path[0])};
    size_t next = 1;
    const auto descend = [&] {
      if (next == path.size()) fail_malformed();
      spot.type = module_.element_type(spot.type, module_.constant_value(path[next]).value_or(0));
      return path[next++];
    };
    if (passage.vertices != 0) spot.vertex = descend();
    uint32_t member = 0;
    if (passage.block) {
      for (const Dimension& dimension : passage.block->dimensions)
        spot.location = builder.advance(descend(), spot.location, dimension.size);
      member = module_.constant_value(descend()).value_or(0);
      spot.location = builder.advance(module_.uint_constant(0), spot.location, locations_of(spot.type));
    }
    while (next < path.size() && !is_vector(spot.type)) {
      const Id outer = spot.type;
      const Id index = descend();
      if (module_.kind(outer) != OpTypeStruct)
        spot.location = builder.advance(spot.location, index, locations_of(spot.type));
      for (uint32_t i = 0; module_.kind(outer) == OpTypeStruct && i < module_.constant_value(index); ++i)
        spot.location = builder.advance(spot.location, module_.uint_constant(1),
                                        locations_of(module_.element_type(outer, i)));
    }
    if (next < path.size()) spot.component = path[next];
    if (const auto end = ends_.find({path[0], member}); end != ends_.end())
      std::tie(spot.channel, spot.real) = end->second;
    return spot;
  }

  // A long vector of doubles has a second row.
  Value pointer_to(Builder& builder, const Spot& spot, uint32_t row, Id component = 0) {
    Words indices;
    if (spot.vertex != 0) indices.push_back(spot.vertex);
    if (spot.channel->is_dense) {
      const Value scalar{builder.at_most(spot.location, 4 * spot.channel->length - 1), module_.uint_type()};
      indices.push_back(builder.binary(OpShiftRightLogical, scalar, module_.uint_constant(2)).id);
      component = builder.binary(OpBitwiseAnd, scalar, module_.uint_constant(3)).id;
    } else if (is_array(*spot.channel)) {
      indices.push_back(builder.at_most(builder.advance(spot.location, module_.uint_constant(row), 1),
                                        spot.channel->length - 1));
    }
    if (component != 0) indices.push_back(component);
    return builder.access(spot.real, indices);
  }

  Value load_vector(Builder& builder, const Spot& spot) {
    std::vector<Value> words;
    for (uint32_t row = 0; row < locations_of(spot.type); ++row)
      std::ranges::copy(builder.scalars(builder.load(pointer_to(builder, spot, row))),
                        std::back_inserter(words));
    std::span<const Value> rest = words;
    return assemble(builder, spot.type, rest);
  }

  Module& module_;
  std::map<Id, const Variable*> roots_;                                    // Of a block, its first member.
  std::map<std::pair<Id, uint32_t>, std::pair<const Channel*, Id>> ends_;  // By variable and member.
};

}  // namespace

std::vector<Channel> plan_channels(const Shader& producer, std::span<const Varying> varyings) {
  std::vector<Channel> channels;
  for (const Variable& output : producer.outputs) {
    const auto varying = std::ranges::find(varyings, &output, &Varying::output);
    const Variable* input = varying != varyings.end() ? varying->input : nullptr;
    if (output.used && (input || producer.stage == Stage::tess_control))
      channels.push_back(
          {&output, input, widest_vector(output), output.locations() * output.passage.copies()});
  }
  if (place_all(channels)) return channels;
  std::ranges::for_each(channels, make_dense);
  if (!place_all(channels)) fail_limit("the varyings need more than %u locations", kMaxVaryingLocations);
  return channels;
}

Id add_channel_variable(Module& module, StorageClass storage, const Channel& channel, uint32_t vertices) {
  const Passage& passage = channel.output->passage;
  const std::optional<uint32_t> built_in = built_in_of(channel);
  Id type = module.vector_type(built_in ? module.float_type() : module.uint_type(), channel.width);
  if (is_array(channel)) type = module.array_type(type, channel.length);
  if (vertices != 0) type = module.array_type(type, vertices);
  if (built_in) return built_in_variable(module, storage, *built_in, type);

  const Id variable = module.add_variable(storage, type);
  module.decorate(variable, DecorationLocation, {channel.location});
  if (channel.component != 0) module.decorate(variable, DecorationComponent, {channel.component});
  if (passage.patch) module.decorate(variable, DecorationPatch);
  return variable;
}

void open_channels(Module& module, const Shader& shader, StorageClass storage,
                   std::span<const Channel> channels) {
  End end(module, shader, storage, channels);
  std::unordered_map<Id, Words> paths;
  for (const Variable& variable : storage == StorageClassInput ? shader.inputs : shader.outputs) {
    if (is_shared(variable, shader.stage)) paths[variable.id] = {variable.id};
  }
  rewrite_code(module, [&](Builder& builder, const Instruction& instruction) {
    const Op op = instruction.op;
    const auto found =
        op == OpAccessChain || op == OpLoad || op == OpStore ? paths.find(instruction[0]) : paths.end();
    if (found == paths.end()) return false;
    Words path = found->second;
    if (op == OpAccessChain) {
      path.append(instruction.operands.from(1));
      paths[instruction.result] = std::move(path);
    } else if (op == OpLoad) {
      builder.rename(end.load(builder, path, instruction.type), instruction);
    } else {
      Id type = module.type_of_variable(path[0]);
      for (const Id index : path.from(1))
        type = module.element_type(type, module.constant_value(index).value_or(0));
      end.store(builder, path, {instruction[1], type});
    }
    return true;
  });
}

void send_channels(Routine& routine, const Shader& shader, std::span<const Channel> channels) {
  End end(routine.module(), shader, StorageClassOutput, channels);
  for (const Channel& channel : channels) {
    const Variable& output = *channel.output;
    for (uint32_t copy = 0; copy < output.passage.copies(); ++copy) {
      Words path = path_to(routine.module(), output, copy);
      const Value value = routine.load(routine.access(output.id, path));
      path.insert(0, {output.id});
      end.store(routine, path, value);
    }
  }
}

}  // namespace paneless::shader
