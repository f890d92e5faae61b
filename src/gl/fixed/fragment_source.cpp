// The fixed-function fragment stage: ES 1.1 §3.7.12 to §4.1.4.
#include "base/log.h"
#include "gl/fixed/internal_program.h"
#include "gl/fixed/source.h"

namespace paneless::gl {
namespace {

using Function = Combiner::Function;
using Source = Combiner::Source;
using Outline = VaryingKey::Outline;

template <class Enum, size_t count>
const char* pick(const char* const (&table)[count], Enum value) {
  return table[static_cast<size_t>(value)];
}

struct SamplerName {
  TextureType type;
  const char* suffix;
  bool is_projected;
};

constexpr SamplerName kSamplers[] = {
    {TextureType::texture_1d, "1D", true},    {TextureType::texture_2d, "2D", true},
    {TextureType::texture_3d, "3D", true},    {TextureType::cube_map, "Cube", false},
    {TextureType::rectangle, "2DRect", true}, {TextureType::external, "ExternalOES", true}};

void write_sample(StageSource& source, const Lookup& lookup, uint32_t unit) {
  const auto& [type, suffix, projected] = *std::ranges::find(kSamplers, lookup.type, &SamplerName::type);
  const bool compares = lookup.compares;
  source.declare(
      format_text("uniform sampler%s%s %s#;", suffix, compares ? "Shadow" : "", kSamplerPrefix.data()), unit);
  source.add("vec4 coord# = gl_TexCoord[#];", unit);
  const char* call = projected  ? "textureProj(unit#, coord#)"
                     : compares ? "texture(unit#, coord#)"
                                : "texture(unit#, coord#.stp)";
  if (!compares) return source.add(format_text("vec4 texel# = %s;", call), unit);
  const char* to = pick(shader::kDepthChannels, lookup.depth_mode);
  source.add(format_text("vec4 texel#;\n{\nfloat r = %s;\ntexel# = vec4(%c, %c, %c, %c);\n}", call, to[0],
                         to[1], to[2], to[3]),
             unit);
}

std::string argument_of(const Combiner& combiner, size_t index) {
  constexpr const char* kSources[] = {"", "bounded($environment_color#)", "primary", "color"};
  const Source from = combiner.sources[index];
  const auto operand = static_cast<uint32_t>(combiner.operands[index]);
  const std::string value =
      from < Source::unit0 ? pick(kSources, from)
                           : format_text("texel%d", static_cast<int>(from) - static_cast<int>(Source::unit0));
  return (operand & 1 ? "1.0 - " : "") + value + (operand & 2 ? ".aaaa" : "");
}

// Tables 3.17 to 3.19. All is done on four channels, and the device drops what is not used.
void write_combiner(StageSource& source, const Combiner& combiner, const char* result, uint32_t unit) {
  constexpr const char* kDot = "vec4(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5))";
  constexpr const char* kFunctions[] = {"a",     "a * b", "a + b", "a + b - 0.5", "mix(b, a, c)",
                                        "a - b", kDot,    kDot};
  source.add("{");
  for (size_t i = 0; i < combiner.argument_count(); ++i)
    source.add(format_text("vec4 %c = %s;", "abc"[i], argument_of(combiner, i).c_str()), unit);
  source.add(format_text("%s = bounded((%s) * %d.0);\n}", result, pick(kFunctions, combiner.function),
                         combiner.scale));
}

void write_texturing(StageSource& source, const FragmentKey& key) {
  for (const uint32_t unit : SetBits(key.sampled_units)) write_sample(source, key.units[unit].lookup, unit);
  source.add("vec4 color = primary, new_rgb, new_alpha;");
  for (const uint32_t unit : SetBits(key.combining_units)) {
    const UnitKey& combiners = key.units[unit];
    write_combiner(source, combiners.rgb, "new_rgb", unit);
    write_combiner(source, combiners.alpha, "new_alpha", unit);
    source.add("color = vec4(new_rgb.rgb, new_alpha.a);");
  }
}

// GL 4.6 compatibility §18.1. A centre that lies on the edge between two pixels belongs to the right or the
// upper one.
void write_picture_fetch(StageSource& source) {
  source.declare("uniform sampler2D unit#; flat in vec4 place;", kPictureUnit);
  source.add(R"(ivec2 at = ivec2(floor((gl_FragCoord.xy + 1.0 / 512.0 - place.xy) / place.zw));
    vec4 pixel = texelFetch(unit#, clamp(at, ivec2(0), textureSize(unit#, 0) - 1), 0);)",
             kPictureUnit);
}

// §3.8, with the depth in eye coordinates for the distance, as it allows.
void write_fog(StageSource& source, VaryingKey::FogInput input, FogMode mode) {
  constexpr const char* kFactors[] = {"", "$fog_factors.x * away + $fog_factors.y", "exp(-thickness)",
                                      "exp(-thickness * thickness)"};
  source.add(input == VaryingKey::FogInput::depth ? "float away = abs(gl_FogFragCoord);"
                                                  : "float away = gl_FogFragCoord;");
  source.add("float thickness = $fog_factors.z * away;");
  source.add(format_text("color.rgb = mix(bounded($fog_color).rgb, color.rgb, clamp(%s, 0.0, 1.0));",
                         pick(kFactors, mode)));
}

// The part of the pixel that the point or the line covers, from how far inside its edge the centre is.
void write_coverage(StageSource& source, const VaryingKey& varyings) {
  if (varyings.figure == Figure::points) {
    source.add("float inside = point_sizes.x / 2.0 - length(gl_PointCoord - 0.5) * point_sizes.y;");
  } else {
    // A varying of a line changes only along it, so its derivatives give the line's direction.
    source.add(R"(vec2 on_line = $viewport.xy + (line_point.xy / line_point.z + 1.0) * $viewport.zw / 2.0;
      vec2 by_x = dFdx(on_line), by_y = dFdy(on_line);
      vec2 along = dot(by_x, by_x) > dot(by_y, by_y) ? by_x : by_y;
      vec2 off = gl_FragCoord.xy - on_line;
      float inside = $line_width.x / 2.0 - abs(off.x * along.y - off.y * along.x) / max(length(along), 1e-6);)");
  }
  source.add("if (inside <= -0.5) discard;");
  if (varyings.outline == Outline::smooth) source.add("color.a *= min(inside + 0.5, 1.0);");
}

// §4.1.3 and §4.1.4
void write_alpha_operations(StageSource& source, const FragmentKey& key) {
  constexpr const char* kComparisons[] = {"", "<", "==", "<=", ">", "!=", ">="};
  if (key.alpha_compare == gpu::CompareOp::never) {
    source.add("discard;");
  } else if (key.alpha_compare != gpu::CompareOp::always) {
    source.add(format_text("if (!(floor(color.a * $alpha_test.y + 0.5) %s $alpha_test.x)) discard;",
                           pick(kComparisons, key.alpha_compare)));
  }
  if (key.alpha_to_one) source.add("color.a = 1.0;");
}

// Table 4.3
void write_logic_op(StageSource& source, gpu::LogicOp op) {
  constexpr const char* kOps[] = {"s ^ s", "s & d",  "s & ~d",   "s",        "~s & d", "d",
                                  "s ^ d", "s | d",  "~(s | d)", "~(s ^ d)", "~d",     "s | ~d",
                                  "~s",    "~s | d", "~(s & d)", "s | ~s"};
  source.declare("uniform sampler2D unit#;", kBackdropUnit);
  source.add(R"(uvec4 s = uvec4(color * $channel_maxima + 0.5);
    uvec4 d = uvec4(texelFetch(unit#, ivec2(gl_FragCoord.xy), 0) * $channel_maxima + 0.5);)",
             kBackdropUnit);
  source.add(format_text("color = vec4((%s) & uvec4($channel_maxima)) / $channel_maxima;", pick(kOps, op)));
}

}  // namespace

std::string fragment_source(const VaryingKey& varyings, const FragmentKey& key) {
  StageSource source;
  source.declare_varyings(varyings, "in");
  source.declare(format_text("vec4 bounded(vec4 color) { return %s; }",
                             key.keeps_colors ? "color" : "clamp(color, 0.0, 1.0)"));
  if (key.picture != PictureInput::none) write_picture_fetch(source);
  if (key.picture == PictureInput::depths) source.add("gl_FragDepth = pixel.r;");
  source.add(key.picture == PictureInput::colors ? "vec4 primary = bounded(pixel);"
                                                 : "vec4 primary = bounded(gl_Color);");
  write_texturing(source, key);
  if (varyings.secondary_color) source.add("color = bounded(color + vec4(gl_SecondaryColor.rgb, 0));");
  if (key.fog != FogMode::none) write_fog(source, varyings.fog, key.fog);
  // Whatever discards comes after all that takes derivatives.
  if (varyings.outline >= Outline::round) write_coverage(source, varyings);
  for (const uint32_t plane : SetBits(varyings.clip_planes))
    source.add("if (clip_distance# < 0.0) discard;", plane);
  write_alpha_operations(source, key);
  if (key.logic_op != gpu::LogicOp::copy) write_logic_op(source, key.logic_op);
  source.add("gl_FragColor = color;");
  return source.text();
}

}  // namespace paneless::gl
