// Uniform blocks and shader storage blocks (ES 3.1 §7.6.2, §7.8).
#include <algorithm>
#include <set>

#include "shader/error.h"
#include "shader/link/steps.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

// What tells the two kinds of block apart.
struct BlockKind {
  Slot::Kind slot;
  std::vector<Variable> Shader::*declared;
  Resources Program::*blocks;
  Resources Program::*members;
  uint32_t Environment::*max_size;
  uint32_t ResourceCounts::*count;
  const char* name;
};

constexpr std::array<BlockKind, 2> kBlockKinds = {{
    {Slot::Kind::uniform_block, &Shader::uniform_blocks, &Program::uniform_blocks, &Program::uniforms,
     &Environment::uniform_block_size, &ResourceCounts::uniform_blocks, "uniform blocks"},
    {Slot::Kind::storage_block, &Shader::storage_blocks, &Program::storage_blocks, &Program::buffer_variables,
     &Environment::storage_block_size, &ResourceCounts::storage_blocks, "storage blocks"},
}};

struct MergedBlock {
  const Variable* declaration;
  std::optional<uint32_t> binding;
  Flags<Stage> users;
};

// Where a member's data ends. An array with no size counts as one element (ES 3.1 §7.3.1.1).
uint64_t end_of(const Variable& member) {
  if (!member.dimensions.empty()) {
    return member.offset + uint64_t{member.dimensions[0].stride} * std::max(member.dimensions[0].size, 1U);
  }
  uint64_t end = member.members.empty() ? uint64_t{member.type.column_words()} * 4 : 0;
  for (const Variable& inner : member.members) end = std::max(end, end_of(inner));
  if (member.type.columns == 1) return member.offset + end;
  return member.offset +
         uint64_t{member.matrix_stride} * (member.row_major ? member.type.rows : member.type.columns);
}

bool same_layout(const Variable& a, const Variable& b) {
  return a.offset == b.offset && a.declared_row_major == b.declared_row_major &&
         a.matrix_stride == b.matrix_stride && end_of(a) == end_of(b) &&
         std::ranges::equal(a.members, b.members, same_layout);
}

// GLSL ES 3.10 §4.3.9
void check_same_block(const MergedBlock& earlier, const Variable& block) {
  const Variable& other = *earlier.declaration;
  const char* difference = type_difference(other, block, Detail::structure_names);
  if (!difference && (!same_layout(other, block) || other.layout != block.layout)) difference = "layouts";
  if (earlier.binding && block.binding && earlier.binding != block.binding) difference = "bindings";
  if (other.name.empty() != block.name.empty()) difference = "scopes: only one has an instance name";
  if (difference)
    fail("two stages declare block '%s' with different %s", block.structure_name.c_str(), difference);
}

std::vector<MergedBlock> merge_declarations(const LinkRequest& request, const BlockKind& kind) {
  std::vector<MergedBlock> all;
  std::map<std::string_view, size_t> positions;
  for (const auto& shader : request.shaders) {
    if (!shader) continue;
    for (const Variable& block : (*shader).*kind.declared) {
      const auto [entry, added] = positions.emplace(block.structure_name, all.size());
      MergedBlock& merged = added ? all.emplace_back(MergedBlock{&block}) : all[entry->second];
      if (!added) check_same_block(merged, block);
      if (block.binding) merged.binding = block.binding;
      if (block.used) merged.users |= shader->stage;
    }
  }
  return all;
}

std::vector<uint32_t> list_members(Program& program, const BlockKind& kind, const MergedBlock& merged) {
  const Variable& block = *merged.declaration;
  Resources& members = program.*kind.members;
  std::vector<uint32_t> indices;
  for (const Variable& member : block.members) {
    const std::string prefix = block.name.empty() ? "" : block.structure_name + ".";
    for (const Leaf& leaf : leaves_of(member, prefix, kind.slot == Slot::Kind::storage_block)) {
      if (members.size() == kMaxResources) fail_limit("the blocks list more than %zu members", kMaxResources);
      indices.push_back(static_cast<uint32_t>(members.size()));
      Resource& resource = members.emplace_back(resource_for(leaf, {}));
      resource.stages = merged.users;
      resource.block_index = static_cast<int32_t>((program.*kind.blocks).size());
      resource.offset = static_cast<int32_t>(leaf.offset);
      resource.array_stride = static_cast<int32_t>(leaf.array ? leaf.array->stride : 0);
      resource.matrix_stride = static_cast<int32_t>(leaf.variable->matrix_stride);
      resource.row_major = leaf.variable->row_major;
      // An array of a basic type is the leaf itself, and no level above it.
      if (member.dimensions.size() > (member.members.empty() ? 1 : 0)) {
        resource.top_level_array_size = member.dimensions[0].size;
        resource.top_level_array_stride = member.dimensions[0].stride;
      }
    }
  }
  return indices;
}

// The stages that use each element of a block. Lowering has given an array of arrays one index.
std::vector<Flags<Stage>> users_of_elements(const LinkRequest& request, const BlockKind& kind,
                                            const MergedBlock& merged) {
  const Variable& block = *merged.declaration;
  if (block.dimensions.empty()) return {merged.users};
  std::vector<Flags<Stage>> users(block.elements());
  for (const auto& shader : request.shaders) {
    if (!shader || !merged.users.any(shader->stage)) continue;
    const Id id =
        std::ranges::find((*shader).*kind.declared, block.structure_name, &Variable::structure_name)->id;
    const std::vector<bool> reached = reached_parts(Module(shader->spirv), id, 0, users.size());
    for (size_t i = 0; i < users.size(); ++i) users[i] |= reached[i] ? Flags(shader->stage) : Flags<Stage>();
  }
  return users;
}

void list_block(const Environment& environment, Program& program, const BlockKind& kind,
                const MergedBlock& merged) {
  const Variable& block = *merged.declaration;
  const std::string& name = block.structure_name;
  uint64_t size = 0;
  for (const Variable& member : block.members) size = std::max(size, end_of(member));
  // Programs take the size as the distance between ranges, which must be aligned.
  if (kind.slot == Slot::Kind::uniform_block || environment.max_desktop_version != 0)
    size = align_up(size, 16);
  if (size > environment.*kind.max_size)
    fail_limit("block '%s' is larger than %u bytes", name.c_str(), environment.*kind.max_size);

  Resources& blocks = program.*kind.blocks;
  const uint32_t limit = environment.combined.*kind.count;
  if (blocks.size() + block.elements() > limit)
    fail_limit("the program has more than %u %s", limit, kind.name);
  for (size_t stage = 0; stage < kStageCount; ++stage) {
    for (size_t i = 0; i < program.slot_resources[stage].size(); ++i) {
      const Slot& slot = program.request.shaders[stage]->slots[i];
      if (slot.kind == kind.slot && slot.name == name)
        program.slot_resources[stage][i] = static_cast<uint32_t>(blocks.size());
    }
  }
  const std::vector<uint32_t> members = list_members(program, kind, merged);
  const std::vector<Flags<Stage>> users = users_of_elements(program.request, kind, merged);
  for (uint32_t i = 0; i < block.elements(); ++i) {
    blocks.push_back({.name = name + subscripts_of(block.dimensions, i),
                      .stages = users[i],
                      .binding = merged.binding ? *merged.binding + i : 0,
                      .data_size = static_cast<uint32_t>(size),
                      .members = members});
  }
}

}  // namespace

void link_blocks(const Environment& environment, Program& program) {
  for (const BlockKind& kind : kBlockKinds) {
    for (const MergedBlock& merged : merge_declarations(program.request, kind)) {
      // A block whose layout can be shared is active even if nothing uses it.
      if (merged.users.any() || merged.declaration->layout != BlockLayout::packed)
        list_block(environment, program, kind, merged);
    }
    std::set<std::string_view> names;
    for (const Resource& member : program.*kind.members) {
      if (!names.insert(member.name).second)
        fail("two stages have '%s' in different blocks", member.name.c_str());
    }
  }
}

}  // namespace paneless::shader
