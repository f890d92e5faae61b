// The default uniform block: loose uniforms, samplers, images and atomic counters (ES 3.1 §7.6, §7.7).
#include <algorithm>

#include "shader/error.h"
#include "shader/link/steps.h"

namespace paneless::shader {
namespace {

// One uniform's declaration in each stage, where it has one.
using Declared = std::array<const Variable*, kStageCount>;

void check_same_uniform(const Variable& a, const Variable& b, const Shader& shader) {
  // GLSL ES 1.00 shaders in the field disagree on the precision of uniforms that one of them does not use.
  Flags<Detail> details = Detail::structure_names;
  if (!shader.is_desktop && (shader.version > 100 || (a.used && b.used))) details |= Detail::precisions;
  const char* difference = type_difference(a, b, details);
  if (!a.first_value.empty() && !b.first_value.empty() && a.first_value != b.first_value)
    difference = "values";
  if (a.location && b.location && a.location != b.location) difference = "locations";
  if (a.binding && b.binding && a.binding != b.binding) difference = "bindings";
  if (a.type.kind == TypeClass::atomic_counter && a.offset != b.offset) difference = "offsets";
  if (difference) fail("two stages declare uniform '%s' with different %s", a.name.c_str(), difference);
}

std::vector<Declared> merge_declarations(const LinkRequest& request) {
  std::vector<Declared> all;
  std::map<std::string_view, size_t> positions;
  for (size_t stage = 0; stage < kStageCount; ++stage) {
    if (!request.shaders[stage]) continue;
    for (const Variable& uniform : request.shaders[stage]->uniforms) {
      if (uniform.type.kind == TypeClass::subroutine) continue;
      const auto [entry, added] = positions.emplace(uniform.name, all.size());
      Declared& declared = added ? all.emplace_back() : all[entry->second];
      for (const Variable* earlier : declared) {
        if (earlier) check_same_uniform(*earlier, uniform, *request.shaders[stage]);
      }
      declared[stage] = &uniform;
    }
  }
  return all;
}

class UniformLinker {
 public:
  UniformLinker(const Environment& environment, Program& program)
      : program_(program), locations_(environment.uniform_locations, program.locations) {
    for (size_t stage = 0; stage < kStageCount; ++stage) {
      if (!program.request.shaders[stage]) continue;
      const std::vector<Slot>& slots = program.request.shaders[stage]->slots;
      program.slot_resources[stage].resize(slots.size());
      for (size_t i = 0; i < slots.size(); ++i) slots_[{stage, slots[i].kind, slots[i].name}] = i;
    }
  }

  void add(const Declared& declared) {
    const auto matters = [](const Variable* uniform) {
      return uniform && (uniform->used || uniform->location);
    };
    if (std::ranges::none_of(declared, matters)) return;

    std::optional<uint32_t> location;
    std::optional<uint32_t> binding;
    std::array<std::vector<Leaf>, kStageCount> leaves;
    size_t first = kStageCount;
    std::span<const uint32_t> first_value;
    for (size_t stage = 0; stage < kStageCount; ++stage) {
      if (!declared[stage]) continue;
      leaves[stage] = leaves_of(*declared[stage]);
      first = std::min(first, stage);
      if (!location) location = declared[stage]->location;
      if (first_value.empty()) first_value = declared[stage]->first_value;
      if (!binding) binding = declared[stage]->binding;
    }

    for (size_t i = 0; i < leaves[first].size(); ++i) {
      const Leaf& leaf = leaves[first][i];
      Resource uniform = resource_for(leaf, kStages[first]);
      uniform.stages = {};
      for (size_t stage = 0; stage < kStageCount; ++stage) {
        if (declared[stage] && declared[stage]->used) use_in_stage(uniform, leaves[stage][i], stage);
      }
      if (!first_value.empty() && uniform.type.is_data()) initialize(uniform, first_value);
      if (location) {
        locations_.reserve(*location, leaf);
        uniform.location = static_cast<int32_t>(std::exchange(*location, *location + leaf.elements()));
      }
      if (uniform.stages.any()) add_active(std::move(uniform), leaf, binding);
      if (binding && leaf.variable->type.has_unit()) *binding += leaf.elements();
    }
  }

  void assign_locations() { locations_.assign(program_.uniforms); }

 private:
  // Takes the uniform's words from the front of `words`.
  void initialize(const Resource& uniform, std::span<const uint32_t>& words) {
    const size_t length = uniform.type.column_words();
    for (uint32_t vector = 0; vector < uniform.array_size * uniform.type.columns; ++vector) {
      if (words.size() < length) fail_malformed();
      for (size_t stage = 0; stage < kStageCount; ++stage) {
        const std::optional<uint32_t>& offset = uniform.stage_offsets[stage];
        if (!offset) continue;
        std::vector<uint32_t>& block = program_.first_values[stage];
        block.resize(program_.request.shaders[stage]->uniform_bytes / 4);
        std::copy_n(words.begin(), length, block.begin() + (*offset + vector * uniform.vector_stride()) / 4);
      }
      words = words.subspan(length);
    }
  }

  uint32_t* slot_resource(size_t stage, Slot::Kind kind, const std::string& name) {
    const auto found = slots_.find({stage, kind, name});
    return found != slots_.end() ? &program_.slot_resources[stage][found->second] : nullptr;
  }

  void use_in_stage(Resource& uniform, const Leaf& leaf, size_t stage) {
    if (uniform.type.has_unit()) {
      const bool sampler = uniform.type.kind == TypeClass::sampler;
      uint32_t* resource = slot_resource(stage, sampler ? Slot::Kind::sampler : Slot::Kind::image, leaf.name);
      if (!resource) return;
      *resource = static_cast<uint32_t>(program_.uniforms.size());
    }
    if (uniform.type.is_data()) uniform.stage_offsets[stage] = leaf.offset;
    uniform.stages |= kStages[stage];
  }

  void add_active(Resource uniform, const Leaf& leaf, std::optional<uint32_t> binding) {
    if (program_.uniforms.size() == kMaxResources) fail_limit("there are too many uniforms");
    if (uniform.type.kind == TypeClass::atomic_counter) add_counter(uniform, leaf, binding.value_or(0));
    if (uniform.type.has_unit()) {
      uniform.first_unit = static_cast<uint32_t>(program_.units.size());
      for (uint32_t i = 0; i < uniform.array_size; ++i) program_.units.push_back(binding ? *binding + i : 0);
    }
    program_.uniforms.push_back(std::move(uniform));
  }

  void add_counter(Resource& counter, const Leaf& leaf, uint32_t binding) {
    Resources& buffers = program_.counter_buffers;
    const auto index =
        static_cast<size_t>(std::ranges::find(buffers, binding, &Resource::binding) - buffers.begin());
    if (index == buffers.size()) buffers.push_back({.binding = binding});
    Resource& buffer = buffers[index];
    const uint32_t end = leaf.offset + counter.array_size * 4;
    for (const uint32_t member : buffer.members) {
      const Resource& other = program_.uniforms[member];
      const auto other_start = static_cast<uint32_t>(other.offset);
      if (leaf.offset < other_start + other.array_size * 4 && other_start < end) {
        fail("counters '%s' and '%s' overlap", counter.name.c_str(), other.name.c_str());
      }
    }
    buffer.members.push_back(static_cast<uint32_t>(program_.uniforms.size()));
    buffer.stages |= counter.stages;
    buffer.data_size = std::max(buffer.data_size, end);
    for (size_t stage = 0; stage < kStageCount; ++stage) {
      if (uint32_t* resource = slot_resource(stage, Slot::Kind::counter_buffer, std::to_string(binding))) {
        *resource = static_cast<uint32_t>(index);
      }
    }

    counter.buffer_index = static_cast<int32_t>(index);
    counter.offset = static_cast<int32_t>(leaf.offset);
    counter.array_stride = counter.is_array ? 4 : 0;
    counter.matrix_stride = 0;
  }

  Program& program_;
  std::map<std::tuple<size_t, Slot::Kind, std::string>, size_t> slots_;
  UniformLocations locations_;
};

}  // namespace

void UniformLocations::reserve(uint32_t location, const Leaf& leaf) {
  if (uint64_t{location} + leaf.elements() > limit_)
    fail_limit("uniform '%s' does not fit below location %u", leaf.name.c_str(), limit_);
  locations_.resize(std::max<size_t>(locations_.size(), location + leaf.elements()));
  for (UniformLocation& place : std::span(locations_).subspan(location, leaf.elements())) {
    if (std::exchange(place.uniform, UniformLocation::kInactive) != UniformLocation::kNone)
      fail("uniform '%s' shares a location with another", leaf.name.c_str());
  }
}

void UniformLocations::assign(Resources& uniforms) {
  uint32_t first_free = 0;
  const auto is_taken = [&](uint32_t location) {
    return location < locations_.size() && locations_[location].uniform != UniformLocation::kNone;
  };
  for (uint32_t index = 0; index < uniforms.size(); ++index) {
    Resource& uniform = uniforms[index];
    if (uniform.type.kind == TypeClass::atomic_counter || uniform.name.starts_with("gl_")) continue;
    if (uniform.location < 0) {
      while (is_taken(first_free)) ++first_free;
      uint32_t start = first_free;
      for (uint32_t next = start; next < start + uniform.array_size; ++next)
        start = is_taken(next) ? next + 1 : start;
      uniform.location = static_cast<int32_t>(start);
    }
    const auto first = static_cast<size_t>(uniform.location);
    if (first + uniform.array_size > limit_) fail_limit("the uniforms need more than %u locations", limit_);
    locations_.resize(std::max(locations_.size(), first + uniform.array_size));
    for (uint32_t i = 0; i < uniform.array_size; ++i) locations_[first + i] = {index, i};
  }
}

void link_uniforms(const Environment& environment, Program& program) {
  UniformLinker linker(environment, program);
  for (const Declared& declared : merge_declarations(program.request)) linker.add(declared);
  linker.assign_locations();
}

}  // namespace paneless::shader
