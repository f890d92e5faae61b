// Two sides, flat shading, sprites, depth modes, smoothing, the stipples, clamping and the alpha test.
#include "shader/entry/depth_modes.h"
#include "shader/entry/fixed_steps.h"
#include "shader/link/colors.h"

namespace paneless::shader {
namespace {

using namespace spv;
using Kind = OutlineInputs::Kind;

// With the conventions of a shader that declares none.
Value read_plain(Routine& entry, BuiltIn built_in) {
  return read_fragment_built_in(entry, {}, built_in, 0);
}

Value compare(Routine& entry, Op test, Value left, Value right) {
  return entry.emit(test, entry.module().bool_type(), {left.id, right.id});
}

// A fragment that is demoted goes on, for the derivatives of its neighbours, but stores nothing.
void discard_unless(Routine& entry, Value passes, bool demotes = false) {
  Module& module = entry.module();
  const Id fails = module.new_id();
  const Id end = module.new_id();
  entry.emit_void(OpSelectionMerge, {end, SelectionControlMaskNone});
  entry.emit_void(OpBranchConditional, {passes.id, end, fails});
  entry.label(fails);
  if (demotes) {
    module.require("SPV_EXT_demote_to_helper_invocation");
    module.require(CapabilityDemoteToHelperInvocationEXT);
    entry.emit_void(OpDemoteToHelperInvocationEXT);
    entry.emit_void(OpBranch, {end});
  } else {
    entry.emit_void(OpKill);
  }
  entry.label(end);
}

// From how far inside the disc the pixel's centre is. The point's size shows in how fast its coordinate
// grows.
Value coverage_of(Routine& entry, Value point) {
  const Value half = entry.number(0.5F);
  const Value offset = entry.binary(OpFSub, point, entry.splat(half, 2).id);
  const Value inside =
      entry.binary(OpFSub, half, entry.extended(GLSLstd450Length, half.type, {offset.id}).id);
  const Value pixel = entry.emit(OpFwidth, half.type, {entry.extract(point, 0).id});
  return saturated(entry, entry.binary(OpFAdd, entry.binary(OpFDiv, inside, pixel.id), half.id));
}

Value with(Routine& entry, Op op, Value value, uint32_t number) {
  return entry.binary(op, value, entry.module().uint_constant(number));
}

// Where a position lies in a pattern that repeats after a power of two.
Value place_in(Routine& entry, Value position, uint32_t period) {
  return with(entry, OpBitwiseAnd, entry.emit(OpConvertFToU, entry.module().uint_type(), {position.id}),
              period - 1);
}

Value has_bit(Routine& entry, Value bits, Value place) {
  const Value bit = with(entry, OpBitwiseAnd, entry.binary(OpShiftRightLogical, bits, place.id), 1);
  return compare(entry, OpINotEqual, bit, {entry.module().uint_constant(0)});
}

Value is_in_stipple(Routine& entry, const StepBlock& uniforms) {
  const Value position = read_plain(entry, BuiltInFragCoord);
  const Value y = place_in(entry, entry.extract(position, 1), 32);
  const Value rows = uniforms.load(
      entry,
      with(entry, OpIAdd, with(entry, OpShiftRightLogical, y, 2), offsetof(StepUniforms, stipple) / 16).id);
  const Value row = entry.emit(OpVectorExtractDynamic, y.type, {rows.id, with(entry, OpBitwiseAnd, y, 3).id});
  return has_bit(entry, row, place_in(entry, entry.extract(position, 0), 32));
}

void test_alpha(Routine& entry, const StepBlock& uniforms, uint8_t failures, Value alpha) {
  constexpr Op kTests[] = {
      OpNop,       OpFOrdGreaterThanEqual, OpFUnordNotEqual, OpFOrdGreaterThan, OpFOrdLessThanEqual,
      OpFOrdEqual, OpFOrdLessThan};
  if (failures == std::size(kTests))
    return discard_unless(entry, compare(entry, OpFOrdLessThan, entry.number(0), entry.number(0)));
  const Value test = uniforms.load_floats(entry, 0);
  const Value scaled = entry.binary(OpFMul, alpha, entry.extract(test, 1).id);
  const Value rounded =
      entry.extended(GLSLstd450Floor, alpha.type, {entry.binary(OpFAdd, scaled, entry.number(0.5F).id).id});
  discard_unless(entry, compare(entry, kTests[failures], rounded, entry.extract(test, 0)));
}

}  // namespace

FragmentSteps::FragmentSteps(const Shader& producer, const Shader& shader, const FixedSteps& steps)
    : shader_(shader), steps_(steps) {
  for (const ColorNames& names : kColorNames) {
    const Variable* input = used_variable(shader.inputs, names.input);
    if (!input) continue;
    Color& color = colors_.emplace_back(Color{input});
    for (size_t i = 0; i < (steps.two_sided ? 2 : 1); ++i) {
      auto& [output, twin] = color.sides[i] = {used_variable(producer.outputs, names.outputs[i]), *input};
      // Beside a fixed-function stage, only one of the two can have a qualifier.
      if (output && follows_shade_model(twin)) twin.passage = output->passage;
      if (steps.centroid_colors && twin.passage.sampling == Sampling::center)
        twin.passage.sampling = Sampling::centroid;
      if (steps.flat_colors && follows_shade_model(twin)) twin.passage.interpolation = Interpolation::flat;
    }
  }
}

void FragmentSteps::add_colors(std::vector<Varying>& varyings) const {
  for (const Color& color : colors_) {
    for (const auto& [output, twin] : color.sides) {
      if (output) varyings.push_back({output, &twin});
    }
  }
}

void FragmentSteps::apply_depth_modes(Module& module) const {
  if (steps_.depth_modes != FixedSteps().depth_modes) spread_comparisons(module, shader_, steps_.depth_modes);
}

void FragmentSteps::choose_side(Routine& entry, const Color& color, const ReceivedWords& received) const {
  std::array<std::vector<Value>, 2> sides;
  for (size_t i = 0; i < sides.size(); ++i) {
    if (color.sides[i].output) sides[i] = received.at(&color.sides[i].twin);
  }
  auto& [front, back] = sides;
  front.resize(4, entry.number(0));
  for (size_t i = 0; i < back.size(); ++i) {
    const Value is_front = entry.read_built_in(BuiltInFrontFacing, entry.module().bool_type());
    front[i] = entry.emit(OpSelect, front[i].type,
                          {is_front.id, front[i].id, entry.bitcast(back[i], front[i].type).id});
  }
  entry.write_words(*color.input, front);
}

Value FragmentSteps::only_for(Routine& entry, Kind kind, Value value, Value other) const {
  return outline_ ? entry.emit(OpSelect, value.type, {outline_->is(entry, kind).id, value.id, other.id})
                  : value;
}

Value FragmentSteps::point_coord(Routine& entry) const {
  return outline_ ? outline_->point_coord : read_plain(entry, BuiltInPointCoord);
}

void FragmentSteps::replace_coords(Routine& entry) const {
  const Value point = point_coord(entry);
  const std::array coord{entry.extract(point, 0), entry.extract(point, 1), entry.number(0), entry.number(1)};
  for (const uint32_t unit : SetBits(steps_.sprite_coords)) {
    const Value pointer =
        entry.access(used_variable(shader_.inputs, "gl_TexCoord")->id, {entry.module().uint_constant(unit)});
    std::vector<Value> parts = entry.scalars(entry.load(pointer));
    for (size_t i = 0; i < coord.size(); ++i) parts[i] = only_for(entry, Kind::point, coord[i], parts[i]);
    entry.store(pointer, entry.construct(entry.floats(4), parts));
  }
}

Value FragmentSteps::coverage(Routine& entry) const {
  Value covered;
  if (steps_.smooth_points)
    covered = only_for(entry, Kind::point, coverage_of(entry, point_coord(entry)), entry.number(1));
  if (!outline_ || !steps_.smooths_edges) return covered;
  for (const Value& inside : entry.scalars(outline_->edges)) {
    const Value part = saturated(entry, entry.binary(OpFAdd, inside, entry.number(0.5F).id));
    covered = covered.id ? entry.binary(OpFMul, covered, part.id) : part;
  }
  return covered;
}

Value FragmentSteps::exists(Routine& entry) const {
  Module& module = entry.module();
  Value all;
  const auto require = [&](Value test) { all = all.id ? entry.binary(OpLogicalAnd, all, test.id) : test; };
  if (uniforms_ && steps_.stipples) {
    require(only_for(entry, Kind::fill, is_in_stipple(entry, *uniforms_),
                     {module.define(OpConstantTrue, module.bool_type(), {})}));
  }
  if (outline_ && steps_.stipples_lines)
    require(has_bit(entry, outline_->stipple_pattern, place_in(entry, outline_->stipple_position, 16)));
  if (coverage_.id) require(compare(entry, OpFOrdGreaterThan, coverage_, entry.number(0)));
  return all;
}

void FragmentSteps::start(Routine& entry, std::span<const PackedVarying> packs) {
  const ReceivedWords received = receive_packed_varyings(entry, shader_, packs);
  uniforms_.emplace(entry.module(), shader_, steps_.fragment_bytes());
  if (steps_.has_outline_stage) outline_.emplace(entry, spare_location(packs));
  for (const Color& color : colors_) choose_side(entry, color, received);
  if (steps_.sprite_coords) replace_coords(entry);
  if (const Variable* coord = used_built_in(shader_.inputs, BuiltInPointCoord); coord && outline_)
    entry.write(*coord, outline_->point_coord);
  coverage_ = coverage(entry);
  exists_ = exists(entry);
  const bool stores =
      std::ranges::any_of(shader_.slots, [](const Slot& slot) { return slot.descriptor.written; });
  if (exists_.id && stores) discard_unless(entry, std::exchange(exists_, {}), true);
}

void FragmentSteps::finish(Routine& entry, FragmentColors& colors) const {
  if (exists_.id) discard_unless(entry, exists_);
  Value first_alpha = entry.number(1);
  for (auto& [place, channels] : colors) {
    for (Value& channel : channels) {
      if (steps_.clamps_fragment_colors && channel.type == entry.floats(1))
        channel = saturated(entry, channel);
    }
    Value& alpha = channels[3];
    if (alpha.type != entry.floats(1)) continue;
    if (coverage_.id) alpha = entry.binary(OpFMul, alpha, coverage_.id);
    if (place == FragmentColors::key_type()) first_alpha = alpha;
  }
  if (uniforms_ && steps_.alpha_failures) test_alpha(entry, *uniforms_, steps_.alpha_failures, first_alpha);
}

}  // namespace paneless::shader
