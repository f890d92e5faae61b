#include "shader/language/keywords.h"

#include <algorithm>

#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

using enum Scalar;
using enum TextureShape;

constexpr Availability kFrom300 = since(300, 130);
constexpr Availability kInEs = since(100, kNever);
constexpr Availability kInEs3 = since(300, kNever);
constexpr Availability kPrecision = since(100, 130);

constexpr Availability kLayouts = part::uniform_blocks.or_with(
    {Extension::compute, Extension::conservative_depth, Extension::explicit_attrib_location,
     Extension::frag_coord_conventions, Extension::image_load_store, Extension::pack_420,
     Extension::separate_shader_objects, Extension::atomic_counters, Extension::tessellation});
constexpr Availability kMemory = part::images.or_with(Extension::storage_blocks);
constexpr Availability kDesktopShader4 = desktop_since(130).or_with(Extension::gpu_shader4);
constexpr Availability kArrays = kDesktopShader4.or_with(Extension::texture_array);
constexpr Availability kRectangles = desktop_since(140).or_with(Extension::texture_rectangle);
constexpr Availability kBuffers =
    since(320, 140).or_with({Extension::texture_buffer, Extension::gpu_shader4});
constexpr Availability kCubeArrays = since(320, 400).or_with(Extension::cube_map_array);
constexpr Availability kMultisample = since(310, 150).or_with(Extension::texture_multisample);
constexpr Availability kMultisampleArrays =
    since(320, 150).or_with({Extension::texture_multisample, Extension::multisample_array});
constexpr Availability kDesktopImages = desktop_since(420).or_with(Extension::image_load_store);
constexpr Availability kShadowImages = desktop_since(130).until(kNever, 410);
constexpr Availability kImageBuffers =
    since(320, 420).or_with({Extension::image_load_store, Extension::texture_buffer});

constexpr Keyword qualifier(std::string_view name, Qualifier meaning, Availability availability,
                            Availability reserved = {}) {
  return {name, availability, reserved, Keyword::Kind::qualifier, meaning};
}

constexpr Keyword type(std::string_view name, Type meaning, Availability availability,
                       Availability reserved = {}) {
  return {name, availability, reserved, Keyword::Kind::type, {}, meaning};
}

constexpr Keyword reserved(std::string_view name, Availability where = kAlways) {
  return {name, {}, where};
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

// The types of floats, of signed and of unsigned integers.
#define TYPES(name, make, shape, ...) \
  type(name, make(float32, shape), __VA_ARGS__), INTEGER_TYPES(name, make, shape, __VA_ARGS__)
#define INTEGER_TYPES(name, make, shape, ...) \
  type("i" name, make(int32, shape), __VA_ARGS__), type("u" name, make(uint32, shape), __VA_ARGS__)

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
    {"precision", kPrecision, desktop_since(120)},
    {"case", since(300, 130)},
    {"default", since(300, 130), kAlways},
    {"switch", since(300, 130), kAlways},
    {"layout", kLayouts},

    // Qualifiers
    qualifier("const", Qualifier::const_, kAlways),
    qualifier("in", Qualifier::in, kAlways),
    qualifier("out", Qualifier::out, kAlways),
    qualifier("inout", Qualifier::inout, kAlways),
    qualifier("uniform", Qualifier::uniform, kAlways),
    qualifier("attribute", Qualifier::attribute, kAlways.until(100).in(Stage::vertex), kAlways),
    qualifier("varying", Qualifier::varying, kAlways.until(100), kAlways),
    qualifier("buffer", Qualifier::buffer, part::storage_blocks),
    qualifier("shared", Qualifier::shared, part::compute),
    qualifier("subroutine", Qualifier::subroutine, part::subroutines, kInEs3),
    qualifier("precise", Qualifier::precise, part::gpu_shader5.or_with(Extension::tessellation)),
    qualifier("invariant", Qualifier::invariant, since(100, 120)),
    qualifier("centroid", Qualifier::centroid, since(300, 120).or_with(Extension::gpu_shader4)),
    qualifier("sample", Qualifier::sample, part::per_sample, kInEs3),
    qualifier("patch", Qualifier::patch, part::tessellation, kInEs3),
    qualifier("smooth", Qualifier::smooth, kFrom300),
    qualifier("flat", Qualifier::flat, part::gpu_shader4, kInEs),
    qualifier("noperspective", Qualifier::noperspective, kDesktopShader4.or_with(Extension::noperspective),
              kInEs3),
    qualifier("lowp", Qualifier::lowp, kPrecision, desktop_since(120)),
    qualifier("mediump", Qualifier::mediump, kPrecision, desktop_since(120)),
    qualifier("highp", Qualifier::highp, kPrecision, desktop_since(120)),
    qualifier("coherent", Qualifier::coherent, kMemory, kInEs3),
    qualifier("restrict", Qualifier::restrict, kMemory, kInEs3),
    qualifier("readonly", Qualifier::readonly, kMemory, kInEs3),
    qualifier("writeonly", Qualifier::writeonly, kMemory, kInEs3),
    qualifier("volatile", Qualifier::volatile_, kMemory, kAlways),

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
    type("unsigned", basic(uint32), with(Extension::gpu_shader4), kAlways),  // Before `int`.
    type("uvec2", basic(uint32, 2), part::gpu_shader4),
    type("uvec3", basic(uint32, 3), part::gpu_shader4),
    type("uvec4", basic(uint32, 4), part::gpu_shader4),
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
    type("double", basic(float64), part::doubles, kAlways),
    type("dvec2", basic(float64, 2), part::doubles, kAlways),
    type("dvec3", basic(float64, 3), part::doubles, kAlways),
    type("dvec4", basic(float64, 4), part::doubles, kAlways),
    type("int64_t", basic(int64), part::long_integers),
    type("i64vec2", basic(int64, 2), part::long_integers),
    type("i64vec3", basic(int64, 3), part::long_integers),
    type("i64vec4", basic(int64, 4), part::long_integers),
    type("uint64_t", basic(uint64), part::long_integers),
    type("u64vec2", basic(uint64, 2), part::long_integers),
    type("u64vec3", basic(uint64, 3), part::long_integers),
    type("u64vec4", basic(uint64, 4), part::long_integers),
    type("dmat2", basic(float64, 2, 2), part::doubles),
    type("dmat3", basic(float64, 3, 3), part::doubles),
    type("dmat4", basic(float64, 4, 4), part::doubles),
    type("dmat2x2", basic(float64, 2, 2), part::doubles),
    type("dmat2x3", basic(float64, 3, 2), part::doubles),
    type("dmat2x4", basic(float64, 4, 2), part::doubles),
    type("dmat3x2", basic(float64, 2, 3), part::doubles),
    type("dmat3x3", basic(float64, 3, 3), part::doubles),
    type("dmat3x4", basic(float64, 4, 3), part::doubles),
    type("dmat4x2", basic(float64, 2, 4), part::doubles),
    type("dmat4x3", basic(float64, 3, 4), part::doubles),
    type("dmat4x4", basic(float64, 4, 4), part::doubles),

    // Samplers
    type("sampler1D", sampler(float32, line), kOnDesktop, kAlways),
    type("sampler2D", sampler(float32, flat), kAlways),
    type("sampler3D", sampler(float32, volume), since(300, 110).or_with(Extension::texture_3d), kAlways),
    type("samplerCube", sampler(float32, cube), kAlways),
    type("sampler2DRect", sampler(float32, rectangle), kRectangles, kAlways),
    type("sampler1DArray", sampler(float32, line_array), kArrays, kInEs3),
    type("sampler2DArray", sampler(float32, array), part::gpu_shader4.or_with(Extension::texture_array)),
    type("samplerExternalOES", sampler(float32, external), with(Extension::external_images)),
    INTEGER_TYPES("sampler1D", sampler, line, kDesktopShader4, kInEs3),
    INTEGER_TYPES("sampler2D", sampler, flat, part::gpu_shader4),
    INTEGER_TYPES("sampler3D", sampler, volume, part::gpu_shader4),
    INTEGER_TYPES("samplerCube", sampler, cube, part::gpu_shader4),
    INTEGER_TYPES("sampler2DRect", sampler, rectangle, desktop_since(140).or_with(Extension::gpu_shader4),
                  kInEs3),
    INTEGER_TYPES("sampler1DArray", sampler, line_array, kDesktopShader4, kInEs3),
    INTEGER_TYPES("sampler2DArray", sampler, array, part::gpu_shader4),
    TYPES("samplerBuffer", sampler, buffer, kBuffers, kFrom300),
    TYPES("samplerCubeArray", sampler, cube_array, kCubeArrays),
    TYPES("sampler2DMS", sampler, multisample, kMultisample, kInEs3),
    TYPES("sampler2DMSArray", sampler, multisample_array, kMultisampleArrays, kInEs3),
    type("sampler1DShadow", shadow_sampler(line), kOnDesktop, kAlways),
    type("sampler2DShadow", shadow_sampler(flat), since(300, 110).or_with(Extension::shadow_samplers),
         kAlways),
    type("samplerCubeShadow", shadow_sampler(cube), part::gpu_shader4),
    type("sampler2DRectShadow", shadow_sampler(rectangle), kRectangles, kAlways),
    type("sampler1DArrayShadow", shadow_sampler(line_array), kArrays, kInEs3),
    type("sampler2DArrayShadow", shadow_sampler(array), part::gpu_shader4.or_with(Extension::texture_array)),
    type("samplerCubeArrayShadow", shadow_sampler(cube_array), kCubeArrays),

    // Images and counters
    TYPES("image1D", image, line, kDesktopImages, kFrom300),
    TYPES("image2D", image, flat, part::images, kFrom300),
    TYPES("image3D", image, volume, part::images, kFrom300),
    TYPES("imageCube", image, cube, part::images, kFrom300),
    TYPES("image2DRect", image, rectangle, kDesktopImages),
    TYPES("image1DArray", image, line_array, kDesktopImages, kFrom300),
    TYPES("image2DArray", image, array, part::images, kFrom300),
    TYPES("imageBuffer", image, buffer, kImageBuffers, kFrom300),
    TYPES("imageCubeArray", image, cube_array,
          since(320, 420).or_with({Extension::image_load_store, Extension::cube_map_array})),
    TYPES("image2DMS", image, multisample, kDesktopImages),
    TYPES("image2DMSArray", image, multisample_array, kDesktopImages),
    type("atomic_uint", {Base::atomic_counter, uint32}, part::atomic_counters, kInEs3),

    // Reserved
    // clang-format off
    reserved("asm"), reserved("cast"), reserved("class"), reserved("enum"), reserved("extern"),
    reserved("external"), reserved("fixed"), reserved("fvec2"), reserved("fvec3"), reserved("fvec4"),
    reserved("goto"), reserved("half"), reserved("hvec2"), reserved("hvec3"), reserved("hvec4"),
    reserved("inline"), reserved("input"), reserved("interface"), reserved("long"), reserved("namespace"),
    reserved("noinline"), reserved("output"), reserved("public"), reserved("sampler3DRect"), reserved("short"),
    reserved("sizeof"), reserved("static"), reserved("template"), reserved("this"), reserved("typedef"),
    reserved("union"), reserved("using"),
    // clang-format on
    reserved("active", kFrom300),
    reserved("common", kFrom300),
    reserved("filter", kFrom300),
    reserved("partition", kFrom300),
    reserved("superp", kPrecision),
    reserved("resource", since(300, 420)),
    reserved("packed", kAlways.until(100, 430)),
    reserved("row_major", desktop_since(130).until(kNever, 430)),
    reserved("image1DShadow", kShadowImages),
    reserved("image2DShadow", kShadowImages),
    reserved("image1DArrayShadow", kShadowImages),
    reserved("image2DArrayShadow", kShadowImages),
};

#undef TYPES
#undef INTEGER_TYPES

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
  if (type.base == Base::subroutine) return "subroutine";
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
