// Constant expressions. Each claim sizes an array, so it must be folded, and true, for the shader to compile.
#include "build.h"

namespace paneless::shader {
namespace {

std::string error_for(const std::string& claim) {
  return compile_error(Stage::fragment, R"(#version 310 es
    precision highp float;
    #define NEAR(a, b) (distance(a, b) < 1e-5)
    const float nan = 0.0 / 0.0, inf = 1.0 / 0.0;
    const mat2 m = mat2(1, 2, 3, 4);
    struct S { int i; vec2 v[2]; };
    const S s = S(7, vec2[](vec2(1), vec2(2, 3)));
    int proof[()" + claim + ") ? 1 : -1];");
}

void check_claims(std::initializer_list<const char*> claims) {
  for (const char* claim : claims) {
    INFO(claim);
    CHECK(error_for(claim) == "");
  }
}

TEST_CASE("a false claim is found out") {
  CHECK(has(error_for("1 + 1 == 3"), "cannot have -1 elements"));
}

TEST_CASE("floats are folded in single precision") {
  check_claims({"int(0.58 * 100.0) == 58", "floor(0.29 * 100.0) == 29.0", "16777216.0 + 1.0 == 16777216.0",
                "dot(vec3(16777216, 1, 1), vec3(1)) == 16777216.0",
                "1e39 == inf && 1e-99 == 0.0 && 1e-99999 == 0.0", "0.001e99999 == inf",
                "float(16777217) == 16777216.0"});
}

TEST_CASE("NaN is unordered") {
  check_claims({"!(nan >= 1.0) && !(nan <= 1.0) && !(nan == nan) && nan != nan", "vec2(nan) != vec2(nan)",
                "float[](nan) != float[](nan)", "isnan(nan) && !isnan(inf) && isinf(-inf)", "bool(nan)"});
}

TEST_CASE("integers wrap, and nothing traps") {
  check_claims({"2147483647 + 1 == -2147483648", "0xFFFFFFFFu * 0xFFFFFFFFu == 1u",
                "-2147483648 / -1 == -2147483648",
                "1 / 0 == 1 / 0 && 1u % 0u == 1u % 0u && 1 << 40 == 1 << 40 && int(inf) == int(inf)",
                "-7 / 2 == -3 && 7 % 4 == 3", "-8 >> 1 == -4 && 0x80000000u >> 31 == 1u",
                "0xFFFFFFFFu > 1u && -1 < 1", "(~5 & 0xF | 1 ^ 3) == 10", "uint(-1) == 4294967295u",
                "int(-2.9) == -2 && uint(3e9) == 3000000000u", "(true ^^ false) && !(true && false)"});
}

TEST_CASE("constructors and selections are folded") {
  check_claims({"mat3(m) == mat3(1, 2, 0, 3, 4, 0, 0, 0, 1)", "mat2x3(2) == mat2x3(2, 0, 0, 0, 2, 0)",
                "ivec3(m) == ivec3(1, 2, 3)", "bvec3(vec2(0, 2), 1u) == bvec3(false, true, true)",
                "m[1].yx == vec2(4, 3)", "s.v[1][1] == 3.0 && s.v.length() == 2",
                "s == s && s != S(7, vec2[](vec2(1), vec2(2)))",
                "int[][](int[](1, 2), int[](3, 4))[1][0] == 3", "(s.i > 1 ? m : -m) == m"});
}

TEST_CASE("the componentwise built-in functions are folded") {
  check_claims({"NEAR(radians(180.0), 3.141593) && NEAR(degrees(1.0), 57.29578)",
                "NEAR(vec3(sin(1.0), cos(1.0), tan(1.0)), vec3(0.841471, 0.540302, 1.557408))",
                "NEAR(vec2(asin(0.5), acos(0.5)), vec2(0.523599, 1.047198))",
                "NEAR(vec2(atan(2.0), atan(1.0, -1.0)), vec2(1.107149, 2.356194))",
                "NEAR(vec3(sinh(1.0), cosh(1.0), tanh(1.0)), vec3(1.175201, 1.543081, 0.761594))",
                "NEAR(vec3(asinh(1.0), acosh(2.0), atanh(0.5)), vec3(0.881374, 1.316958, 0.549306))",
                "NEAR(vec2(exp(1.0), log(2.0)), vec2(2.718282, 0.693147))",
                "vec4(pow(2.0, 3.0), exp2(4.0), log2(8.0), sqrt(9.0)) == vec4(8, 16, 3, 3)",
                "inversesqrt(4.0) == 0.5",
                "vec4(floor(-1.5), trunc(-1.5), ceil(-1.5), fract(-1.25)) == vec4(-2, -1, -1, 0.75)",
                "roundEven(vec2(2.5, 3.5)) == vec2(2, 4) && round(1.6) == 2.0",
                "abs(-2) == 2",
                "sign(ivec3(-5, 0, 5)) == ivec3(-1, 0, 1)",
                "abs(-2.0) == 2.0",
                "sign(-2.0) == -1.0",
                "mod(vec2(5, -1), 3.0) == vec2(2)",
                "min(ivec2(-1, 5), 2) == ivec2(-1, 2)",
                "max(0xFFFFFFFFu, 1u) == 0xFFFFFFFFu",
                "clamp(vec2(-1, 2), 0.0, 1.0) == vec2(0, 1)",
                "mix(2.0, 4.0, 0.25) == 2.5 && mix(ivec2(1), ivec2(2), bvec2(false, true)) == ivec2(1, 2)",
                "step(1.0, vec2(0.5, 1)) == vec2(0, 1) && smoothstep(0.0, 4.0, 1.0) == 0.15625",
                "floatBitsToInt(1.0) == 0x3F800000",
                "uintBitsToFloat(0x40000000u) == 2.0",
                "ldexp(3.0, 2) == 12.0",
                "lessThan(uvec2(1, -1), uvec2(2)) == bvec2(true, false)",
                "all(not(equal(m[0], m[1])))",
                "!any(bvec2(false))",
                "bitfieldReverse(1u) == 0x80000000u",
                "bitCount(-1) == 32",
                "findLSB(ivec2(8, 0)) == ivec2(3, -1)",
                "findMSB(ivec3(-1, -5, 4)) == ivec3(-1, 2, 2) && findMSB(0xFFFFFFFFu) == 31",
                "dFdx(3.0) == 0.0 && fwidth(vec2(1)) == vec2(0)"});
}

TEST_CASE("geometry, matrices, packing and bit fields are folded") {
  check_claims({"length(vec2(3, 4)) == 5.0",
                "distance(1.0, 4.0) == 3.0",
                "NEAR(normalize(vec2(3, 4)), vec2(0.6, 0.8))",
                "cross(vec3(1, 2, 3), vec3(4, 5, 6)) == vec3(-3, 6, -3)",
                "reflect(vec2(1, -1), vec2(0, 1)) == vec2(1) && faceforward(2.0, 1.0, 1.0) == -2.0",
                "NEAR(refract(vec2(0.6, -0.8), vec2(0, 1), 0.5), vec2(0.3, -0.953939))",
                "refract(vec2(1, 0), vec2(0, 1), 2.0) == vec2(0)",
                "m * vec2(1, 2) == vec2(7, 10)",
                "vec2(1, 2) * m == vec2(5, 11)",
                "m * m == mat2(7, 10, 15, 22)",
                "matrixCompMult(m, m) == mat2(1, 4, 9, 16)",
                "transpose(mat2x3(1, 2, 3, 4, 5, 6)) == mat3x2(1, 4, 2, 5, 3, 6)",
                "outerProduct(vec3(1, 2, 3), vec2(1, 2)) == mat2x3(1, 2, 3, 2, 4, 6)",
                "determinant(m) == -2.0",
                "inverse(m) == mat2(-2, 1, 1.5, -0.5)",
                "inverse(mat4(m)) * mat4(m) == mat4(1)",
                "packUnorm4x8(vec4(0, 1, 2, 0.2)) == 0x33FFFF00u",
                "packSnorm2x16(vec2(-1, 1)) == 0x7FFF8001u",
                "unpackSnorm4x8(0x007F8180u) == vec4(-1, -1, 1, 0)",
                "unpackUnorm2x16(0xFFFFu) == vec2(1, 0)",
                "packHalf2x16(vec2(1, -65504)) == 0xFBFF3C00u",
                "packHalf2x16(vec2(exp2(-24.0), 1e6)) == 0x7C000001u",
                "packHalf2x16(vec2(0)) == 0u",
                "unpackHalf2x16(0xC0000001u) == vec2(exp2(-24.0), -2)",
                "bitfieldExtract(0xF0, 4, 4) == -1",
                "bitfieldExtract(0xF0u, 4, 4) == 15u",
                "bitfieldExtract(-1, 0, 0) == 0",
                "bitfieldInsert(0xFFFF, 0, 4, 8) == 0xF00F && bitfieldInsert(0u, 5u, 0, 32) == 5u"});
}

TEST_CASE("integers of 64 bits, and the functions of three values, are folded") {
  for (const std::string claim :
       {"9223372036854775807l + 1 == -9223372036854775808l",
        "-9223372036854775808l / -1 < 0 && -9223372036854775808l % -1 == 0",
        "0xFFFFFFFFFFFFFFFFul / 2 == 0x7FFFFFFFFFFFFFFFul && 0xFFFFFFFFFFFFFFFFul > 1u",
        "1l << 40 == 1099511627776l && -8l >> 1ul == -4",
        "uint64_t(-1) == 0xFFFFFFFFFFFFFFFFul && int64_t(0xFFFFFFFFu) == 4294967295l && int(0x100000005l) == "
        "5",
        "int64_t(1e18lf) == 1000000000000000000l && double(0x8000000000000000ul) == 9223372036854775808.0lf",
        "packInt2x32(ivec2(1, -1)) == -4294967295l && unpackUint2x32(0x200000001ul) == uvec2(1, 2)",
        "doubleBitsToUint64(1.0lf) == 0x3FF0000000000000ul && abs(-5l) == 5 && sign(-5l) == -1 && bool(1l << "
        "32)",
        "min3(3, -1, 2) == -1 && mid3(3u, 9u, 1u) == 3u && max3(vec2(1, 5), vec2(2), vec2(0)) == vec2(2, "
        "5)"}) {
    INFO(claim);
    CHECK(compile_error(Stage::fragment, R"(#version 400
      #extension GL_ARB_gpu_shader_int64 : require
      #extension GL_AMD_shader_trinary_minmax : require
      int proof[()" + claim + ") ? 1 : -1];",
                        desktop_environment()) == "");
  }
  CHECK(has(compile_error(Stage::fragment, "#version 400\nint i = int(1l);", desktop_environment()),
            "GL_ARB_gpu_shader_int64"));
}

}  // namespace
}  // namespace paneless::shader
