// The declarations that have only qualifiers: the modes of a stage, and defaults (GLSL 4.60 §4.4.1 to
// §4.4.5).
#include "shader/check/declarations.h"
#include "shader/check/linkage.h"

namespace paneless::shader::glsl {
namespace {

using enum Setting;

constexpr std::array kLocalSizes = {local_size_x, local_size_y, local_size_z};
constexpr Flags<Setting> kInputModes{local_size_x,         local_size_y, local_size_z,
                                     early_fragment_tests, primitive,    spacing,
                                     vertex_order,         point_mode,   invocations};
constexpr Flags<Setting> kOutputModes{blend_support, primitive, vertices, max_vertices};

void check_range(const Token& at, const Layout& layout, Setting setting, uint32_t least, uint32_t greatest) {
  const std::optional<uint32_t> value = layout[setting];
  if (!value || (*value >= least && *value <= greatest)) return;
  const std::string written = spell(setting, *value);
  fail_at(at, "{} must be from {} to {}", written.substr(0, written.find(' ')), least, greatest);
}

// Zero while the stage has not said.
uint32_t vertex_count(const Context& context, Storage storage) {
  if (storage == Storage::output) return context.unit.outputs.value(vertices);
  if (context.language.stage != Stage::geometry) return context.environment.patch_vertices;
  switch (context.unit.inputs.value(primitive)) {
    case spv::ExecutionModeInputPoints: return 1;
    case spv::ExecutionModeInputLines: return 2;
    case spv::ExecutionModeTriangles: return 3;
    case spv::ExecutionModeInputLinesAdjacency: return 4;
    case spv::ExecutionModeInputTrianglesAdjacency: return 6;
    default: return 0;
  }
}

bool is_strip(uint32_t mode) {
  return mode == spv::ExecutionModeOutputLineStrip || mode == spv::ExecutionModeOutputTriangleStrip;
}

void declare_input_modes(Context& context, const Token& at, Layout layout) {
  const Environment& limits = context.environment;
  if (is_strip(layout.value(primitive)))
    fail_at(at, "layout({}) is for outputs", spell(primitive, layout.value(primitive)));
  check_range(at, layout, invocations, 1, limits.geometry_invocations);
  if (layout.has({local_size_x, local_size_y, local_size_z})) {
    uint64_t total = 1;
    for (size_t axis = 0; axis < kLocalSizes.size(); ++axis) {
      check_range(at, layout, kLocalSizes[axis], 1, limits.work_group_size[axis]);
      layout.set(kLocalSizes[axis], layout[kLocalSizes[axis]].value_or(1));
      total *= layout.value(kLocalSizes[axis]);
    }
    if (total > limits.work_group_invocations && !context.language.is_es())
      fail_at(at, "a work group can have at most {} invocations", limits.work_group_invocations);
  }
  declare_modes(at, context.unit.inputs, layout);
}

void declare_output_modes(Context& context, const Token& at, const Layout& layout) {
  const uint32_t mode = layout[primitive].value_or(spv::ExecutionModeInputPoints);
  if (mode != spv::ExecutionModeInputPoints && !is_strip(mode))
    fail_at(at, "layout({}) is for inputs", spell(primitive, mode));
  check_range(at, layout, vertices, 1, context.environment.patch_vertices);
  check_range(at, layout, max_vertices, 0, context.environment.geometry_vertices);
  check_stream(context, at, layout);

  Layout& outputs = context.unit.outputs;
  Layout modes;
  for (const Setting setting : {primitive, vertices, max_vertices}) {
    if (layout.has(setting)) modes.set(setting, layout.value(setting));
  }
  declare_modes(at, outputs, modes);
  if (layout.has(blend_support))
    outputs.set(blend_support, outputs.value(blend_support) | layout.value(blend_support));

  Layout& defaults = context.defaults[Storage::output];
  defaults.set(xfb_buffer, declare_feedback(context, at, layout));
  if (layout.has(stream)) defaults.set(stream, layout.value(stream));
}

}  // namespace

void declare_modes(const Token& at, Layout& modes, const Layout& declared) {
  if (const std::optional<Setting> setting = modes.merge(declared))
    fail_at(at, "layout({}) was declared before", spell(*setting, modes.value(*setting)));
}

// GLSL 4.60 §4.4.1.3, §4.4.2.2
void check_vertex_count(Context& context, const Token& at, const Variable& variable) {
  const std::string_view name = variable.name.empty() ? at.text : variable.name;
  if (!variable.type.array) fail_at(at, "'{}' must be an array, with an element for each vertex", name);
  const uint32_t count = vertex_count(context, variable.storage);
  const uint32_t length = variable.type.length();
  if (length == ArraySize::kOpen) return settle_size(at, name, *variable.type.array, count);
  const uint32_t expected =
      count != 0 ? count : context.linkage.vertex_counts.emplace(variable.storage, length).first->second;
  if (length != expected)
    fail_at(at, "'{}' has {} elements, but there are {} vertices", name, length, expected);
}

void declare_defaults(Context& context, const Token& at, const Qualifiers& qualifiers) {
  const Layout& layout = qualifiers.layout();
  if (!context.scopes.is_global()) fail_at(at, "a default layout can only be declared outside of functions");
  if (qualifiers.has({Qualifier::uniform, Qualifier::buffer})) {
    qualifiers.allow_only({Qualifier::uniform, Qualifier::buffer}, {packing, row_major}, "all blocks");
    const Storage storage = qualifiers.has(Qualifier::buffer) ? Storage::buffer : Storage::uniform;
    context.defaults[storage] = block_layout(context, at, storage, layout);
    return;
  }
  if (!qualifiers.has({Qualifier::in, Qualifier::out}))
    fail_at(at, "the declaration has qualifiers but no type");

  const Stage stage = context.language.stage;
  const Storage storage = qualifiers.has(Qualifier::in) ? Storage::input : Storage::output;
  const bool was_open = vertex_count(context, storage) == 0;
  if (storage == Storage::input) {
    qualifiers.allow_only(Qualifier::in, kInputModes, "all inputs");
    declare_input_modes(context, at, layout);
  } else {
    Flags<Setting> allowed = kOutputModes | Flags{stream, xfb_buffer, xfb_stride};
    if (stage != Stage::geometry) allowed.remove(primitive);
    qualifiers.allow_only(Qualifier::out, allowed, "all outputs");
    declare_output_modes(context, at, layout);
  }
  if (!was_open || vertex_count(context, storage) == 0) return;
  for (const Variable* variable : context.unit.interface) {
    if (variable->storage == storage && is_per_vertex(stage, *variable))
      check_vertex_count(context, at, *variable);
  }
}

}  // namespace paneless::shader::glsl
