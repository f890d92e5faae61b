// Two sides, flat shading, sprites, depth modes, smooth points, the stipple, clamping and the alpha test.
#include "shader/entry/depth_modes.h"
#include "shader/entry/fixed_steps.h"
#include "shader/link/colors.h"

namespace paneless::shader {
namespace {

using namespace spv;

// With the conventions of a shader that declares none.
Value read_plain(Routine& entry, BuiltIn built_in) {
  return read_fragment_built_in(entry, {}, built_in, 0);
}

void discard_unless(Routine& entry, Op test, Value left, Value right) {
  Module& module = entry.module();
  const Value passes = entry.emit(test, module.bool_type(), {left.id, right.id});
  const Id fails = module.new_id();
  const Id end = module.new_id();
  entry.emit_void(OpSelectionMerge, {end, SelectionControlMaskNone});
  entry.emit_void(OpBranchConditional, {passes.id, end, fails});
  entry.label(fails);
  entry.emit_void(OpKill);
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

void apply_stipple(Routine& entry, const StepBlock& uniforms) {
  Module& module = entry.module();
  const auto with = [&](Op op, Value value, uint32_t number) {
    return entry.binary(op, value, module.uint_constant(number));
  };
  const Value position = read_plain(entry, BuiltInFragCoord);
  const auto place = [&](uint32_t axis) {
    return with(OpBitwiseAnd,
                entry.emit(OpConvertFToU, module.uint_type(), {entry.extract(position, axis).id}), 31);
  };
  const Value y = place(1);
  const Value rows = uniforms.load(
      entry, with(OpIAdd, with(OpShiftRightLogical, y, 2), offsetof(StepUniforms, stipple) / 16).id);
  const Value row = entry.emit(OpVectorExtractDynamic, y.type, {rows.id, with(OpBitwiseAnd, y, 3).id});
  const Value bit = with(OpBitwiseAnd, entry.binary(OpShiftRightLogical, row, place(0).id), 1);
  discard_unless(entry, OpINotEqual, bit, {module.uint_constant(0)});
}

void test_alpha(Routine& entry, const StepBlock& uniforms, uint8_t failures, Value alpha) {
  constexpr Op kTests[] = {
      OpNop,       OpFOrdGreaterThanEqual, OpFUnordNotEqual, OpFOrdGreaterThan, OpFOrdLessThanEqual,
      OpFOrdEqual, OpFOrdLessThan};
  if (failures == std::size(kTests))
    return discard_unless(entry, OpFOrdLessThan, entry.number(0), entry.number(0));
  const Value test = uniforms.load_floats(entry, 0);
  const Value scaled = entry.binary(OpFMul, alpha, entry.extract(test, 1).id);
  const Value rounded =
      entry.extended(GLSLstd450Floor, alpha.type, {entry.binary(OpFAdd, scaled, entry.number(0.5F).id).id});
  discard_unless(entry, kTests[failures], rounded, entry.extract(test, 0));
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

void FragmentSteps::replace_coords(Routine& entry, Value point) const {
  const Value coord = entry.construct(entry.floats(4), std::array{point, entry.number(0), entry.number(1)});
  for (const uint32_t unit : SetBits(steps_.sprite_coords))
    entry.store(
        entry.access(used_variable(shader_.inputs, "gl_TexCoord")->id, {entry.module().uint_constant(unit)}),
        coord);
}

void FragmentSteps::fill_inputs(Routine& entry, const ReceivedWords& received) {
  for (const Color& color : colors_) choose_side(entry, color, received);
  if (steps_.sprite_coords) replace_coords(entry, read_plain(entry, BuiltInPointCoord));
  if (steps_.smooth_points) coverage_ = coverage_of(entry, read_plain(entry, BuiltInPointCoord));
}

void FragmentSteps::finish(Routine& entry, FragmentColors& colors) const {
  const StepBlock uniforms(entry.module(), shader_, steps_.fragment_bytes());
  if (steps_.stipples) apply_stipple(entry, uniforms);
  if (steps_.smooth_points) discard_unless(entry, OpFOrdGreaterThan, coverage_, entry.number(0));
  Value first_alpha = entry.number(1);
  for (auto& [place, channels] : colors) {
    for (Value& channel : channels) {
      if (steps_.clamps_fragment_colors && channel.type == entry.floats(1))
        channel = saturated(entry, channel);
    }
    Value& alpha = channels[3];
    if (alpha.type != entry.floats(1)) continue;
    if (steps_.smooth_points) alpha = entry.binary(OpFMul, alpha, coverage_.id);
    if (place == FragmentColors::key_type()) first_alpha = alpha;
  }
  if (steps_.alpha_failures) test_alpha(entry, uniforms, steps_.alpha_failures, first_alpha);
}

}  // namespace paneless::shader
