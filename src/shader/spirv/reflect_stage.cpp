// Describes a shader's inputs and outputs, and what holds for it as a whole.
#include <algorithm>
#include <bit>

#include "base/bytes.h"
#include "shader/error.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

using namespace spv;

uint32_t reached_elements(const Module& module, const Variable& array) {
  const uint32_t count = std::min(array.elements(), 32U);
  uint32_t mask = 0;
  const std::vector<bool> reached =
      array.passage.block ? std::vector(count, array.used) : reached_parts(module, array.id, 0, count);
  for (uint32_t i = 0; i < count; ++i) mask |= reached[i] ? 1U << i : 0;
  return mask;
}

// As transform feedback records it (GLSL 4.60 §4.4.2.1). Returns its size and its alignment.
std::pair<uint32_t, uint32_t> lay_out_tightly(Variable& variable) {
  uint32_t size = variable.members.empty() ? variable.type.words() * 4 : 0;
  uint32_t alignment = variable.type.scalar_words() * 4;
  for (Variable& member : variable.members) {
    const auto [member_size, member_alignment] = lay_out_tightly(member);
    member.offset = align_up(size, member_alignment);
    size = member.offset + member_size;
    alignment = std::max(alignment, member_alignment);
  }
  size = align_up(size, alignment);
  for (auto it = variable.dimensions.rbegin(); it != variable.dimensions.rend(); ++it)
    it->stride = std::exchange(size, size * it->size);
  return {size, alignment};
}

class InterfaceReflection {
 public:
  InterfaceReflection(const Module& module, Shader& shader) : module_(module), shader_(shader) {}

  void add(const Instruction& declared, bool used) {
    const bool input = declared[0] == StorageClassInput;
    std::vector<Variable>& list = input ? shader_.inputs : shader_.outputs;
    Variable variable = describe_variable(module_, declared, 0);
    variable.used = used;
    Passage& passage = variable.passage;
    qualify(passage, variable.id);
    const Id type = module_.without_arrays(module_.pointee(declared.type));
    const bool is_block = module_.has(type, DecorationBlock);
    passage.patch |= is_block && module_.has({type, 0}, DecorationPatch);
    if (has_vertices(variable, input)) {
      passage.vertices = variable.dimensions[0].size;
      variable.dimensions.erase(variable.dimensions.begin());
    }
    if (is_block) return add_members(variable, type, list);
    capture(variable, variable.id);
    list.push_back(std::move(variable));
  }

 private:
  bool has_vertices(const Variable& variable, bool input) const {
    const Stage stage = shader_.stage;
    const bool reads_several = stage == Stage::tess_evaluation || stage == Stage::geometry;
    if (stage != Stage::tess_control && !(input && reads_several)) return false;
    if (variable.passage.patch || (variable.dimensions.empty() && variable.is_built_in())) return false;
    if (variable.dimensions.empty() || variable.dimensions[0].size == 0) fail_malformed();
    return true;
  }

  void qualify(Passage& passage, Target target) const {
    for (const auto& [decoration, operands] : module_.decorations(target)) {
      const uint32_t value = operands.empty() ? 0 : operands[0];
      switch (decoration) {
        case DecorationBuiltIn: passage.built_in = value; break;
        case DecorationPatch: passage.patch = true; break;
        case DecorationInvariant: passage.invariant = true; break;
        case DecorationFlat: passage.interpolation = Interpolation::flat; break;
        case DecorationNoPerspective: passage.interpolation = Interpolation::linear; break;
        case note_smooth: passage.is_declared_smooth = true; break;
        case DecorationCentroid: passage.sampling = Sampling::centroid; break;
        case DecorationSample: passage.sampling = Sampling::sample; break;
        case DecorationComponent: passage.component = value % 4; break;
        case DecorationStream: passage.stream = value; break;
        case DecorationIndex: passage.index = value; break;
        default: break;
      }
    }
    const uint32_t built_in = passage.built_in.value_or(BuiltInMax);
    passage.patch |= built_in == BuiltInTessLevelOuter || built_in == BuiltInTessLevelInner;
  }

  // A member has what its block has, unless it says otherwise.
  void capture(Variable& variable, Target target) {
    if (!shader_.declares_feedback) return;
    const auto setting = [&](Decoration decoration) {
      return module_.value(target, decoration).value_or(module_.value(variable.id, decoration).value_or(0));
    };
    const uint32_t buffer = setting(DecorationXfbBuffer);
    if (buffer < kMaxFeedbackBuffers && setting(DecorationXfbStride) != 0)
      shader_.feedback_strides[buffer] = setting(DecorationXfbStride);
    if (!module_.has(target, DecorationOffset)) return;
    variable.passage.feedback_buffer = buffer;
    variable.offset = setting(DecorationOffset);
    lay_out_tightly(variable);
  }

  void add_members(const Variable& block, Id type, std::vector<Variable>& list) {
    const auto count = static_cast<uint32_t>(block.members.size());
    const size_t skipped = block.dimensions.size() + (block.passage.vertices != 0 ? 1 : 0);
    const std::vector<bool> reached = reached_parts(module_, block.id, skipped, count);
    Membership membership{block.structure_name, !block.name.empty(), block.dimensions, 0, count};
    for (const Variable& member : block.members) membership.locations += member.locations();

    std::optional<uint32_t> location = block.location;
    for (uint32_t i = 0; i < count; ++i) {
      Variable& member = list.emplace_back(block.members[i]);
      member.id = block.id;
      member.used = reached[i];
      member.passage = block.passage;
      member.passage.block = membership;
      member.passage.block->position = i;
      qualify(member.passage, {type, i});
      capture(member, {type, i});
      if (const auto own = module_.value({type, i}, DecorationLocation)) location = own;
      member.location = location;
      if (location) *location += member.locations();
    }
  }

  const Module& module_;
  Shader& shader_;
};

void read_mode(uint32_t mode, const Words& operands, Shader& shader) {
  using Domain = PrimitiveLayout::Domain;
  using Spacing = PrimitiveLayout::Spacing;
  PrimitiveLayout& layout = shader.primitives;
  const uint32_t value = operands.empty() ? 0 : operands[0];
  switch (mode) {
    case ExecutionModeInputLines: layout.input = PrimitiveKind::lines; break;
    case ExecutionModeInputLinesAdjacency: layout.input = PrimitiveKind::lines_adjacency; break;
    case ExecutionModeTriangles: layout.input = PrimitiveKind::triangles; break;
    case ExecutionModeInputTrianglesAdjacency: layout.input = PrimitiveKind::triangles_adjacency; break;
    case ExecutionModeOutputLineStrip: layout.output = PrimitiveKind::lines; break;
    case ExecutionModeOutputTriangleStrip: layout.output = PrimitiveKind::triangles; break;
    case ExecutionModeOutputVertices: layout.vertices = value; break;
    case ExecutionModeInvocations: layout.invocations = value; break;
    case ExecutionModeQuads: layout.domain = Domain::quads; break;
    case ExecutionModeIsolines: layout.domain = Domain::isolines; break;
    case ExecutionModeSpacingFractionalEven: layout.spacing = Spacing::fractional_even; break;
    case ExecutionModeSpacingFractionalOdd: layout.spacing = Spacing::fractional_odd; break;
    case ExecutionModeVertexOrderCw: layout.clockwise = true; break;
    case ExecutionModeOriginUpperLeft: shader.origin_upper_left = shader.is_desktop; break;
    case ExecutionModePixelCenterInteger: shader.pixel_center_integer = true; break;
    case ExecutionModeXfb: shader.declares_feedback = true; break;
    case ExecutionModeLocalSize:
      if (operands.size() == shader.local_size.size()) std::ranges::copy(operands, shader.local_size.begin());
      break;
    default: break;
  }
}

void read_entry_point(const Module& module, Shader& shader) {
  const Id main = module.entry_point;
  shader.stage = module.stage();
  shader.version = module.value(main, note_version).value_or(0);
  shader.is_desktop = module.has(main, note_desktop);
  shader.all_invariant = module.has(main, note_all_invariant);
  shader.invariant_position = module.has(main, note_invariant_position);
  shader.invariant_point = module.has(main, note_invariant_point);
  shader.broadcasts_color = module.has(main, note_broadcasts_color);
  shader.advanced_blending = module.value(main, note_blend_support).value_or(0);
  shader.per_vertex_inputs = module.value(main, note_per_vertex_in);
  shader.per_vertex_outputs = module.value(main, note_per_vertex_out);
  if (module.has(main, note_feedback_strides)) {
    const Words& strides = module.decorations(main).at(note_feedback_strides);
    std::copy_n(strides.begin(), std::min<size_t>(strides.size(), kMaxFeedbackBuffers),
                shader.feedback_strides.begin());
  }

  for (const auto& [mode, operands] : module.execution_modes) read_mode(mode, operands, shader);
  if (shader.stage == Stage::tess_evaluation && !module.execution_modes.contains(ExecutionModePointMode)) {
    const bool lines = shader.primitives.domain == PrimitiveLayout::Domain::isolines;
    shader.primitives.output = lines ? PrimitiveKind::lines : PrimitiveKind::triangles;
  }
}

}  // namespace

std::vector<bool> reached_parts(const Module& module, Id variable, size_t skipped, size_t count) {
  std::vector<bool> reached(count);
  for (const auto& [id, function] : module.functions) {
    for (const Instruction& instruction : function) {
      const size_t place = instruction.op == OpExtInst ? 2 : 0;
      if (instruction.operands.size() <= place || !instruction.is_id(place) || instruction[place] != variable)
        continue;
      const bool selects = instruction.op == OpAccessChain && instruction.operands.size() > skipped + 1;
      const auto index = selects ? module.constant_value(instruction[skipped + 1]) : std::nullopt;
      if (!index || *index >= count) return std::vector(count, true);
      reached[*index] = true;
    }
  }
  return reached;
}

void reflect_stage(const Module& module, Shader& shader) {
  read_entry_point(module, shader);
  const IdSet used = module.used_ids();
  InterfaceReflection interface(module, shader);
  for (const Instruction& declared : module.variables) {
    const bool is_used = used.contains(declared.result);
    if (declared[0] == StorageClassInput || declared[0] == StorageClassOutput)
      interface.add(declared, is_used);
    if (declared[0] == StorageClassWorkgroup && is_used)
      shader.shared_bytes += uint64_t{describe_type(module, module.pointee(declared.type)).words()} * 4;
  }
  for (const Variable& output : shader.outputs) {
    if (output.name == "gl_FragData") shader.frag_data_mask = reached_elements(module, output);
    if (output.passage.built_in == BuiltInClipDistance)
      shader.clip_distances = std::bit_width(reached_elements(module, output));
    if (output.passage.built_in == BuiltInCullDistance)
      shader.cull_distances = std::bit_width(reached_elements(module, output));
  }
}

}  // namespace paneless::shader
