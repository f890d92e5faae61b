// What some built-in functions ask of their arguments, or of the place of their call.
#include "shader/check/expressions.h"

namespace paneless::shader::glsl {
namespace {

using Form = Operation::Form;
using Kind = Expression::Kind;

// GLSL ES 3.10 §8.9
void check_lookup(Context& context, const Token& name, const Operation& operation, Nodes arguments) {
  const bool gathers = operation.op == spv::OpImageGather;
  // A component or a bias. The offset into a 1D texture is a scalar too, but an integer.
  const Type& last = arguments.back()->type;
  const bool ends_with_optional =
      arguments.size() > 2 && last.is_scalar() && (gathers || last.scalar == Scalar::float32);
  if ((operation.detail & lookup_component) && ends_with_optional) {
    const int64_t component = integer_constant(name, arguments.back(), "the component to gather");
    if (component < 0 || component > 3) fail_at(name, "the component to gather must be 0, 1, 2 or 3");
  }
  if (!(operation.detail & (lookup_offset | lookup_offsets))) return;

  const Node offset = arguments[arguments.size() - (ends_with_optional ? 2 : 1)];
  if (gathers && (operation.detail & lookup_offset)) {
    if (!offset->constant) context.require(feature::computed_gather_offset, name);
    return;
  }
  if (!offset->constant) fail_at(name, "the offset of '{}' must be a constant expression", name.text);
  if (gathers) return;
  const int32_t least = context.environment.min_texel_offset;
  const int32_t greatest = context.environment.max_texel_offset;
  for (const Component component : offset->constant->components) {
    if (component.as<int32_t>() < least || component.as<int32_t>() > greatest)
      fail_at(name, "the offset of '{}' must be from {} to {}", name.text, least, greatest);
  }
}

// GLSL ES 3.10 §4.9. An image that can be both read and written has a format that atomic functions take.
void check_image_access(const Token& name, spv::Op op, Node image) {
  if (op != spv::OpImageWrite && image->qualifiers.any(Qualifier::writeonly))
    fail_at(name, "'{}' cannot read a 'writeonly' image", name.text);
  if (op != spv::OpImageRead && image->qualifiers.any(Qualifier::readonly))
    fail_at(name, "'{}' cannot write a 'readonly' image", name.text);
}

// GLSL 4.60 §8.14.2
void check_interpolant(Context& context, const Token& name, Node input) {
  if (!input->variable || input->variable->storage != Storage::input || input->variable->built_in)
    fail_at(name, "the first argument of '{}' must be an input of the shader's own", name.text);
  if (input->kind == Kind::swizzle) context.require(feature::swizzled_interpolants, name);
  for (Node part = input; part->kind != Kind::variable; part = part->operands[0]) {
    if (part->kind == Kind::member && !part->operand(0).type.is_block())
      context.require(feature::member_interpolants, name);
  }
}

// GLSL 4.60 §8.13
void check_stream(Context& context, const Token& name, Node argument) {
  const int64_t stream = integer_constant(name, argument, "the stream");
  if (stream < 0 || stream >= context.environment.vertex_streams)
    context.fail_at_link(&name,
                         sentence("the stream must be from 0 to {}", context.environment.vertex_streams - 1));
  if (stream != 0) context.linkage.other_stream = &name;
}

// KHR_shader_subgroup
void check_subgroup_arguments(const Token& name, const Operation& operation, Nodes arguments) {
  if (operation.op == spv::OpGroupNonUniformBroadcast || operation.op == spv::OpGroupNonUniformQuadBroadcast)
    integer_constant(name, arguments.back(), "the invocation to broadcast from");
  if (operation.detail == group_clustered && !std::has_single_bit(static_cast<uint32_t>(integer_constant(
                                                 name, arguments.back(), "the size of a cluster"))))
    fail_at(name, "the size of a cluster must be a power of two");
}

// GLSL 4.60 §8.16
void check_patch_barrier(const Context& context, const Token& name) {
  if (!context.function || context.function != context.unit.main || context.open_branches != 0 ||
      context.has_returned)
    fail_at(name, "barrier() must stand in main(), outside of branches and loops, and before any 'return'");
}

}  // namespace

Node call_built_in(Context& context, const Token& name, const Overload& overload, Nodes arguments) {
  const Operation& operation = overload.operation;
  if (operation.form == Form::texture) check_lookup(context, name, operation, arguments);
  if (operation.form == Form::image && !operation.is_query())
    check_image_access(name, operation.op, arguments[0]);
  if (operation.form == Form::interpolation) check_interpolant(context, name, arguments[0]);
  if (operation.form == Form::primitive && !arguments.empty()) check_stream(context, name, arguments[0]);
  if (operation.form == Form::subgroup) check_subgroup_arguments(name, operation, arguments);
  if (operation.form == Form::group_barrier && context.language.stage == Stage::tess_control)
    check_patch_barrier(context, name);

  const bool by_first =
      !arguments.empty() && (arguments[0]->type.has_opaque() || operation.form == Form::interpolation ||
                             operation.form == Form::subgroup);
  Expression call{.kind = Kind::operation,
                  .type = overload.result,
                  .precision = overload.always_highp
                                   ? Precision::high
                                   : highest_precision(by_first ? arguments.first(1) : arguments),
                  .operation = operation,
                  .has_effects = operation.has_effects()};
  return make_node(context, name, call, arguments);
}

}  // namespace paneless::shader::glsl
