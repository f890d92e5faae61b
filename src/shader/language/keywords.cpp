#include "shader/language/keywords.h"

#include <algorithm>

#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

using enum Scalar;
using enum TextureShape;

constexpr Availability kFrom300 = since(300, 130);

constexpr Keyword qualifier(std::string_view name, Qualifier meaning, Availability availability,
                            Availability reserved = {}) {
  return {name, availability, reserved, Keyword::Kind::qualifier, meaning};
}

constexpr Keyword type(std::string_view name, Type meaning, Availability availability,
                       Availability reserved = {}) {
  return {name, availability, reserved, Keyword::Kind::type, {}, meaning};
}

constexpr Keyword reserved(std::string_view name) {
  return {name, {}, kAlways};
}

constexpr Keyword reserved_from_300(std::string_view name) {
  return {name, {}, kFrom300};
}

constexpr Type sampler(Scalar scalar, TextureShape shape) {
  return {.base = Base::sampler, .scalar = scalar, .shape = shape};
}

constexpr Type shadow_sampler(TextureShape shape) {
  return {.base = Base::sampler, .scalar = float32, .shape = shape, .shadow = true};
}

constexpr Type image(Scalar scalar, TextureShape shape) {
  return {.base = Base::image, .scalar = scalar, .shape = shape};
}

constexpr Keyword kKeywords[] = {
    // The grammar
    {"break", kAlways},
    {"continue", kAlways},
    {"discard", kAlways},
    {"do", kAlways},
    {"else", kAlways},
    {"false", kAlways},
    {"for", kAlways},
    {"if", kAlways},
    {"return", kAlways},
    {"struct", kAlways},
    {"true", kAlways},
    {"while", kAlways},
    {"precision", since(100, 130)},
    {"case", since(300, 130)},
    {"default", since(300, 130), kAlways},
    {"switch", since(300, 130), kAlways},
    {"layout", since(300, 140)},

    // Qualifiers
    qualifier("const", Qualifier::const_, kAlways),
    qualifier("in", Qualifier::in, kAlways),
    qualifier("out", Qualifier::out, kAlways),
    qualifier("inout", Qualifier::inout, kAlways),
    qualifier("uniform", Qualifier::uniform, kAlways),
    qualifier("attribute", Qualifier::attribute, kAlways.until(100).in(Stage::vertex), kAlways),
    qualifier("varying", Qualifier::varying, kAlways.until(100), kAlways),
    qualifier("buffer", Qualifier::buffer, since(310, 430)),
    qualifier("shared", Qualifier::shared, since(310, 430)),
    qualifier("invariant", Qualifier::invariant, since(100, 120)),
    qualifier("centroid", Qualifier::centroid, since(300, 120)),
    qualifier("smooth", Qualifier::smooth, since(300, 130)),
    qualifier("flat", Qualifier::flat, since(300, 130), since(100, 130)),
    qualifier("lowp", Qualifier::lowp, since(100, 130)),
    qualifier("mediump", Qualifier::mediump, since(100, 130)),
    qualifier("highp", Qualifier::highp, since(100, 130)),
    qualifier("coherent", Qualifier::coherent, since(310, 420), kFrom300),
    qualifier("restrict", Qualifier::restrict, since(310, 420), kFrom300),
    qualifier("readonly", Qualifier::readonly, since(310, 420), kFrom300),
    qualifier("writeonly", Qualifier::writeonly, since(310, 420), kFrom300),
    qualifier("volatile", Qualifier::volatile_, since(310, 420), kAlways),

    // Scalars, vectors and matrices
    type("void", {}, kAlways),
    type("float", basic(float32), kAlways),
    type("vec2", basic(float32, 2), kAlways),
    type("vec3", basic(float32, 3), kAlways),
    type("vec4", basic(float32, 4), kAlways),
    type("int", basic(int32), kAlways),
    type("ivec2", basic(int32, 2), kAlways),
    type("ivec3", basic(int32, 3), kAlways),
    type("ivec4", basic(int32, 4), kAlways),
    type("bool", basic(boolean), kAlways),
    type("bvec2", basic(boolean, 2), kAlways),
    type("bvec3", basic(boolean, 3), kAlways),
    type("bvec4", basic(boolean, 4), kAlways),
    type("uint", basic(uint32), since(300, 130)),
    type("uvec2", basic(uint32, 2), since(300, 130)),
    type("uvec3", basic(uint32, 3), since(300, 130)),
    type("uvec4", basic(uint32, 4), since(300, 130)),
    type("mat2", basic(float32, 2, 2), kAlways),
    type("mat3", basic(float32, 3, 3), kAlways),
    type("mat4", basic(float32, 4, 4), kAlways),
    type("mat2x2", basic(float32, 2, 2), since(300, 120)),
    type("mat2x3", basic(float32, 3, 2), since(300, 120)),
    type("mat2x4", basic(float32, 4, 2), since(300, 120)),
    type("mat3x2", basic(float32, 2, 3), since(300, 120)),
    type("mat3x3", basic(float32, 3, 3), since(300, 120)),
    type("mat3x4", basic(float32, 4, 3), since(300, 120)),
    type("mat4x2", basic(float32, 2, 4), since(300, 120)),
    type("mat4x3", basic(float32, 3, 4), since(300, 120)),
    type("mat4x4", basic(float32, 4, 4), since(300, 120)),

    // Samplers
    type("sampler2D", sampler(float32, flat), kAlways),
    type("samplerCube", sampler(float32, cube), kAlways),
    type("sampler3D", sampler(float32, volume), since(300, 110).or_with(Extension::texture_3d), kAlways),
    type("sampler2DArray", sampler(float32, array), since(300, 130)),
    type("sampler2DShadow", shadow_sampler(flat), since(300, 110), kAlways),
    type("samplerCubeShadow", shadow_sampler(cube), since(300, 130)),
    type("sampler2DArrayShadow", shadow_sampler(array), since(300, 130)),
    type("samplerExternalOES", sampler(float32, external), with(Extension::external_images)),
    type("isampler2D", sampler(int32, flat), since(300, 130)),
    type("isampler3D", sampler(int32, volume), since(300, 130)),
    type("isamplerCube", sampler(int32, cube), since(300, 130)),
    type("isampler2DArray", sampler(int32, array), since(300, 130)),
    type("usampler2D", sampler(uint32, flat), since(300, 130)),
    type("usampler3D", sampler(uint32, volume), since(300, 130)),
    type("usamplerCube", sampler(uint32, cube), since(300, 130)),
    type("usampler2DArray", sampler(uint32, array), since(300, 130)),
    type("sampler2DMS", sampler(float32, multisample), since(310, 150), kFrom300),
    type("isampler2DMS", sampler(int32, multisample), since(310, 150), kFrom300),
    type("usampler2DMS", sampler(uint32, multisample), since(310, 150), kFrom300),

    // Images and counters
    type("image2D", image(float32, flat), since(310, 420), kFrom300),
    type("image3D", image(float32, volume), since(310, 420), kFrom300),
    type("imageCube", image(float32, cube), since(310, 420), kFrom300),
    type("image2DArray", image(float32, array), since(310, 420), kFrom300),
    type("iimage2D", image(int32, flat), since(310, 420), kFrom300),
    type("iimage3D", image(int32, volume), since(310, 420), kFrom300),
    type("iimageCube", image(int32, cube), since(310, 420), kFrom300),
    type("iimage2DArray", image(int32, array), since(310, 420), kFrom300),
    type("uimage2D", image(uint32, flat), since(310, 420), kFrom300),
    type("uimage3D", image(uint32, volume), since(310, 420), kFrom300),
    type("uimageCube", image(uint32, cube), since(310, 420), kFrom300),
    type("uimage2DArray", image(uint32, array), since(310, 420), kFrom300),
    type("atomic_uint", {Base::atomic_counter, uint32}, since(310, 420), kFrom300),

    // Reserved
    // clang-format off
    reserved("asm"), reserved("cast"), reserved("class"), reserved("double"), reserved("dvec2"),
    reserved("dvec3"), reserved("dvec4"), reserved("enum"), reserved("extern"), reserved("external"),
    reserved("fixed"), reserved("fvec2"), reserved("fvec3"), reserved("fvec4"), reserved("goto"),
    reserved("half"), reserved("hvec2"), reserved("hvec3"), reserved("hvec4"), reserved("inline"),
    reserved("input"), reserved("interface"), reserved("long"), reserved("namespace"), reserved("noinline"),
    reserved("output"), reserved("public"), reserved("sampler1D"), reserved("sampler1DShadow"),
    reserved("sampler2DRect"), reserved("sampler2DRectShadow"), reserved("sampler3DRect"), reserved("short"),
    reserved("sizeof"), reserved("static"), reserved("superp"), reserved("template"), reserved("this"),
    reserved("typedef"), reserved("union"), reserved("unsigned"), reserved("using"),
    reserved_from_300("active"), reserved_from_300("common"), reserved_from_300("filter"),
    reserved_from_300("noperspective"), reserved_from_300("partition"), reserved_from_300("patch"),
    reserved_from_300("resource"), reserved_from_300("sample"), reserved_from_300("subroutine"),
    reserved_from_300("image1D"), reserved_from_300("iimage1D"), reserved_from_300("uimage1D"),
    reserved_from_300("image1DArray"), reserved_from_300("iimage1DArray"), reserved_from_300("uimage1DArray"),
    reserved_from_300("imageBuffer"), reserved_from_300("iimageBuffer"), reserved_from_300("uimageBuffer"),
    reserved_from_300("isampler1D"), reserved_from_300("usampler1D"), reserved_from_300("sampler1DArray"),
    reserved_from_300("isampler1DArray"), reserved_from_300("usampler1DArray"),
    reserved_from_300("sampler1DArrayShadow"), reserved_from_300("isampler2DRect"),
    reserved_from_300("usampler2DRect"), reserved_from_300("samplerBuffer"),
    reserved_from_300("isamplerBuffer"), reserved_from_300("usamplerBuffer"),
    reserved_from_300("sampler2DMSArray"), reserved_from_300("isampler2DMSArray"),
    reserved_from_300("usampler2DMSArray"),
    // clang-format on
    {"packed", {}, kAlways.until(100, 130)},
};
constexpr NameIndex kIndex(kKeywords);

template <class Predicate>
std::string_view first_name(Keyword::Kind kind, Predicate means_it) {
  for (const Keyword& keyword : kKeywords) {
    if (keyword.kind == kind && means_it(keyword)) return keyword.name;
  }
  return "?";
}

}  // namespace

const Keyword* find_keyword(std::string_view word) {
  const std::span<const Keyword> rows = kIndex.find(word);
  return rows.empty() ? nullptr : rows.data();
}

std::string spell(const Type& type) {
  const auto names_it = [&](const Keyword& keyword) { return keyword.type == type.without_arrays(); };
  std::string text(type.structure ? type.structure->name : first_name(Keyword::Kind::type, names_it));
  if (text.empty()) text = "struct";
  for (const ArraySize* size = type.array; size; size = size->inner)
    text.append("[").append(size->length == ArraySize::kOpen ? "" : std::to_string(size->length)) += ']';
  return text;
}

std::string_view spell(Qualifier qualifier) {
  return first_name(Keyword::Kind::qualifier,
                    [&](const Keyword& keyword) { return keyword.qualifier == qualifier; });
}

}  // namespace paneless::shader::glsl
