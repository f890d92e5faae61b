// The rules that only the compatibility profile has.
#include "shader/language/compatibility.h"
#include "shader/check/declarations.h"
#include "shader/check/expressions.h"

namespace paneless::shader::glsl {

// GLSL 4.60 §4.5.1
bool redeclare_color(Context& context, const Declarator& declarator, Variable& variable) {
  const Token& name = *declarator.name;
  const bool is_attribute = context.language.stage == Stage::vertex && variable.storage == Storage::input;
  if (is_attribute || !name.text.ends_with("Color") || find_compatibility_variable(name.text).empty())
    return false;
  context.require(feature::color_interpolation, name);
  const Qualifiers& qualifiers = *declarator.qualifiers;
  qualifiers.allow_only(
      kStorages | kPrecisions | kInterpolations | Flags{Qualifier::centroid, Qualifier::invariant}, {},
      name.text);
  if (declarator.type != variable.type)
    fail_at(name, "'{}' can only be declared with type '{}'", name.text, variable.type);
  if (variable.qualifiers.any(kInterpolations) &&
      (variable.qualifiers | ~kInterpolations) != (qualifiers.all() | ~kInterpolations))
    fail_at(name, "'{}' is declared with another interpolation already", name.text);
  variable.qualifiers |= qualifiers.all();
  return true;
}

// GLSL 4.60 §7.1.7. Its members are variables of their own.
void redeclare_per_fragment(Context& context, const BlockDeclaration& block) {
  context.require(kCompatibility.in(Stage::fragment), *block.name);
  if (block.instance) fail_at(*block.instance, "gl_PerFragment cannot have an instance name");
  for (const Declarator& member : block.members) {
    const Token& name = *member.name;
    const Variable* variable =
        find_compatibility_variable(name.text).empty() ? nullptr : find_built_in(context, name);
    if (!variable || variable->storage != Storage::input)
      fail_at(name, "gl_PerFragment has no member '{}'", name.text);
    if (variable->used) fail_at(name, "gl_PerFragment must be declared before '{}' is used", name.text);
    if (!redeclare_built_in(context, member, Storage::input) && member.type != variable->type)
      fail_at(name, "'{}' can only be declared with type '{}'", name.text, variable->type);
  }
}

// GLSL 4.60 §8.5: the very arithmetic of the fixed-function stage, so that passes of both kinds agree.
Node transform_vertex(Context& context, const Token& at) {
  context.require(kCompatibility.in(Stage::vertex), at);
  const auto built_in = [&](std::string_view name) {
    return find_built_in(context, {.text = name, .place = at.place});
  };
  if (Variable* position = built_in("gl_Position")) position->qualifiers |= Qualifier::invariant;
  return check_binary(context, at, *find_binary_operator("*"),
                      make_reference(context, *built_in("gl_ModelViewProjectionMatrix")),
                      make_reference(context, *built_in("gl_Vertex")));
}

// GLSL 4.60 §7.1.7
void check_clipping(Context& context) {
  const auto writes = [&](std::string_view name) {
    return std::ranges::any_of(context.unit.interface,
                               [&](const Variable* each) { return each->assigned && each->name == name; });
  };
  if (writes("gl_ClipVertex") && (writes("gl_ClipDistance") || writes("gl_CullDistance")))
    context.fail_at_link(
        nullptr, "a shader that writes gl_ClipVertex cannot write gl_ClipDistance or gl_CullDistance");
}

}  // namespace paneless::shader::glsl
