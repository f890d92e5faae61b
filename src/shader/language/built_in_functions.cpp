#include "shader/language/built_in_functions.h"

#include <algorithm>

#include "shader/language/name_index.h"

namespace paneless::shader::glsl {
namespace {

using namespace spv;
using enum Scalar;
using Form = Operation::Form;

// Sizes that a call's arguments decide. Those above are numbers.
enum Size : uint8_t { any_n = 5, n, m };  // any_n is n, where n may also be 1.

// A type as the specification's tables write it.
struct Pattern {
  Base base = Base::nothing;
  Scalar scalar{};
  uint8_t rows = 1;
  uint8_t columns = 1;
  Passing passing = Passing::in;
  bool highp = false;
  bool widens = false;
};

constexpr Pattern of(Scalar scalar, uint8_t rows = 1, uint8_t columns = 1) {
  return {Base::basic, scalar, rows, columns};
}

constexpr Pattern passed(Passing passing, Pattern pattern) {
  pattern.passing = passing;
  return pattern;
}

constexpr Pattern out(Pattern pattern) {
  return passed(Passing::out, pattern);
}

// For a result that needs all its bits, whatever the precision of the arguments.
constexpr Pattern highp(Pattern pattern) {
  pattern.highp = true;
  return pattern;
}

// As a first parameter, it gives the row a twin in which every type of its scalar has 64 bits.
constexpr Pattern wide(Pattern pattern) {
  pattern.widens = true;
  return pattern;
}

// clang-format off
constexpr Pattern none,
    float1 = of(float32),          int1 = of(int32),         uint1 = of(uint32),         bool1 = of(boolean),
    gen_f = of(float32, any_n),    gen_i = of(int32, any_n), gen_u = of(uint32, any_n),  gen_b = of(boolean, any_n),
    gen_r = wide(gen_f),           gen_wi = wide(gen_i),     gen_wu = wide(gen_u),       bvec = of(boolean, n),
    rvec = wide(of(float32, n)),   ivec = wide(of(int32, n)),                            uvec = wide(of(uint32, n)),
    real1 = wide(float1),          rvec3 = wide(of(float32, 3)),                         vec_m = of(float32, m),
    vec2 = of(float32, 2),         vec3 = of(float32, 3),    vec4 = of(float32, 4),
    ivec2 = of(int32, 2),          uvec2 = of(uint32, 2),
    gen_d = of(float64, any_n),    gen_l = of(int64, any_n), gen_ul = of(uint64, any_n),
    mat = wide(of(float32, n, m)), transposed = of(float32, m, n),                       square = wide(of(float32, n, n)),
    int_memory = passed(Passing::memory, int1),              uint_memory = passed(Passing::memory, uint1),
    float_memory = passed(Passing::memory, float1),
    counter{Base::atomic_counter, uint32};
// clang-format on

constexpr Operation each(Op op) {
  return {Form::componentwise, op};
}

constexpr Operation each(GLSLstd450 instruction) {
  return {Form::componentwise, OpExtInst, instruction};
}

constexpr Operation whole(Op op) {
  return {Form::whole, op};
}

constexpr Operation whole(GLSLstd450 instruction) {
  return {Form::whole, OpExtInst, instruction};
}

constexpr Operation trinary(GLSLstd450 instruction) {
  return {Form::trinary, OpExtInst, instruction};
}

constexpr Operation interpolation(GLSLstd450 instruction) {
  return {Form::interpolation, OpExtInst, instruction};
}

constexpr Operation atomic(Op op) {
  return {Form::atomic, op};
}

constexpr uint32_t kBuffers = MemorySemanticsUniformMemoryMask;
constexpr uint32_t kCounters = MemorySemanticsAtomicCounterMemoryMask;
constexpr uint32_t kImages = MemorySemanticsImageMemoryMask;
constexpr uint32_t kShared = MemorySemanticsWorkgroupMemoryMask;
constexpr uint32_t kAllMemory = kBuffers | kCounters | kImages | kShared;

constexpr Availability k300 = since(300, 130);
constexpr Availability kIntegerLimits =
    since(300, 110);  // GLSL has them from 1.30, but programs use them before.
constexpr Availability k310 = since(310, 400).or_with(Extension::gpu_shader5_arb);
constexpr Availability kBitFields = k310.or_with(Extension::integer_functions);
constexpr Availability kTrinary = with(Extension::trinary_minmax);
constexpr Availability kBitCasts = since(300, 330).or_with(Extension::bit_encoding);
constexpr Availability kPacking = since(300, 420).or_with(Extension::packing);
constexpr Availability kUnormPacking =
    since(300, 400).or_with({Extension::packing, Extension::gpu_shader5_arb});
constexpr Availability kAtomics = part::storage_blocks.or_with(Extension::compute);
constexpr Availability kCompute = part::compute.in(Stage::compute);
constexpr Availability kIntegerMix =
    since(310, 450).or_with({Extension::integer_mix, Extension::es31_compatibility});
constexpr Availability kInterpolation = part::per_sample.in(Stage::fragment);
constexpr Availability kGeometry = part::geometry.in(Stage::geometry);
constexpr Availability kStreams = part::gpu_shader5_arb.in(Stage::geometry);
constexpr Availability kDerivativeControl =
    desktop_since(450).or_with(Extension::derivative_control).in(Stage::fragment);
constexpr Availability k460 = desktop_since(460);
constexpr Availability kDerivatives =
    since(300, 110).or_with(Extension::standard_derivatives).in(Stage::fragment);

struct Row {
  std::string_view name;
  Pattern result;
  std::array<Pattern, 4> parameters;
  Availability availability;
  Operation operation;
};

constexpr Row kRows[] = {
    // §8.1 Angles and trigonometry
    {"radians", gen_f, {gen_f}, kAlways, each(GLSLstd450Radians)},
    {"degrees", gen_f, {gen_f}, kAlways, each(GLSLstd450Degrees)},
    {"sin", gen_f, {gen_f}, kAlways, each(GLSLstd450Sin)},
    {"cos", gen_f, {gen_f}, kAlways, each(GLSLstd450Cos)},
    {"tan", gen_f, {gen_f}, kAlways, each(GLSLstd450Tan)},
    {"asin", gen_f, {gen_f}, kAlways, each(GLSLstd450Asin)},
    {"acos", gen_f, {gen_f}, kAlways, each(GLSLstd450Acos)},
    {"atan", gen_f, {gen_f}, kAlways, each(GLSLstd450Atan)},
    {"atan", gen_f, {gen_f, gen_f}, kAlways, each(GLSLstd450Atan2)},
    {"sinh", gen_f, {gen_f}, k300, each(GLSLstd450Sinh)},
    {"cosh", gen_f, {gen_f}, k300, each(GLSLstd450Cosh)},
    {"tanh", gen_f, {gen_f}, k300, each(GLSLstd450Tanh)},
    {"asinh", gen_f, {gen_f}, k300, each(GLSLstd450Asinh)},
    {"acosh", gen_f, {gen_f}, k300, each(GLSLstd450Acosh)},
    {"atanh", gen_f, {gen_f}, k300, each(GLSLstd450Atanh)},

    // §8.2 Exponentials
    {"pow", gen_f, {gen_f, gen_f}, kAlways, each(GLSLstd450Pow)},
    {"exp", gen_f, {gen_f}, kAlways, each(GLSLstd450Exp)},
    {"log", gen_f, {gen_f}, kAlways, each(GLSLstd450Log)},
    {"exp2", gen_f, {gen_f}, kAlways, each(GLSLstd450Exp2)},
    {"log2", gen_f, {gen_f}, kAlways, each(GLSLstd450Log2)},
    {"sqrt", gen_r, {gen_r}, kAlways, each(GLSLstd450Sqrt)},
    {"inversesqrt", gen_r, {gen_r}, kAlways, each(GLSLstd450InverseSqrt)},

    // §8.3 Common functions
    {"abs", gen_r, {gen_r}, kAlways, each(GLSLstd450FAbs)},
    {"abs", gen_i, {gen_wi}, kIntegerLimits, each(GLSLstd450SAbs)},
    {"sign", gen_r, {gen_r}, kAlways, each(GLSLstd450FSign)},
    {"sign", gen_i, {gen_wi}, kIntegerLimits, each(GLSLstd450SSign)},
    {"floor", gen_r, {gen_r}, kAlways, each(GLSLstd450Floor)},
    {"trunc", gen_r, {gen_r}, k300, each(GLSLstd450Trunc)},
    {"truncate", gen_f, {gen_f}, with(Extension::gpu_shader4), each(GLSLstd450Trunc)},
    {"round", gen_r, {gen_r}, part::gpu_shader4, each(GLSLstd450Round)},
    {"roundEven", gen_r, {gen_r}, k300, each(GLSLstd450RoundEven)},
    {"ceil", gen_r, {gen_r}, kAlways, each(GLSLstd450Ceil)},
    {"fract", gen_r, {gen_r}, kAlways, each(GLSLstd450Fract)},
    {"mod", gen_r, {gen_r, gen_r}, kAlways, each(OpFMod)},
    {"mod", rvec, {rvec, real1}, kAlways, each(OpFMod)},
    {"modf", gen_r, {gen_r, out(gen_r)}, k300, {Form::pair, OpExtInst, GLSLstd450ModfStruct}},
    {"min", gen_r, {gen_r, gen_r}, kAlways, each(GLSLstd450FMin)},
    {"min", rvec, {rvec, real1}, kAlways, each(GLSLstd450FMin)},
    {"min", gen_i, {gen_wi, gen_i}, kIntegerLimits, each(GLSLstd450SMin)},
    {"min", ivec, {ivec, int1}, kIntegerLimits, each(GLSLstd450SMin)},
    {"min", gen_u, {gen_wu, gen_u}, part::gpu_shader4, each(GLSLstd450UMin)},
    {"min", uvec, {uvec, uint1}, part::gpu_shader4, each(GLSLstd450UMin)},
    {"max", gen_r, {gen_r, gen_r}, kAlways, each(GLSLstd450FMax)},
    {"max", rvec, {rvec, real1}, kAlways, each(GLSLstd450FMax)},
    {"max", gen_i, {gen_wi, gen_i}, kIntegerLimits, each(GLSLstd450SMax)},
    {"max", ivec, {ivec, int1}, kIntegerLimits, each(GLSLstd450SMax)},
    {"max", gen_u, {gen_wu, gen_u}, part::gpu_shader4, each(GLSLstd450UMax)},
    {"max", uvec, {uvec, uint1}, part::gpu_shader4, each(GLSLstd450UMax)},
    {"clamp", gen_r, {gen_r, gen_r, gen_r}, kAlways, each(GLSLstd450FClamp)},
    {"clamp", rvec, {rvec, real1, real1}, kAlways, each(GLSLstd450FClamp)},
    {"clamp", gen_i, {gen_wi, gen_i, gen_i}, kIntegerLimits, each(GLSLstd450SClamp)},
    {"clamp", ivec, {ivec, int1, int1}, kIntegerLimits, each(GLSLstd450SClamp)},
    {"clamp", gen_u, {gen_wu, gen_u, gen_u}, part::gpu_shader4, each(GLSLstd450UClamp)},
    {"clamp", uvec, {uvec, uint1, uint1}, part::gpu_shader4, each(GLSLstd450UClamp)},
    {"mix", gen_r, {gen_r, gen_r, gen_r}, kAlways, each(GLSLstd450FMix)},
    {"mix", rvec, {rvec, rvec, real1}, kAlways, each(GLSLstd450FMix)},
    // OpSelect takes these operands in reverse.
    {"mix", gen_r, {gen_r, gen_r, gen_b}, k300, each(OpSelect)},
    {"mix", gen_i, {gen_wi, gen_i, gen_b}, kIntegerMix, each(OpSelect)},
    {"mix", gen_u, {gen_wu, gen_u, gen_b}, kIntegerMix, each(OpSelect)},
    {"mix", gen_b, {gen_b, gen_b, gen_b}, kIntegerMix, each(OpSelect)},
    {"step", gen_r, {gen_r, gen_r}, kAlways, each(GLSLstd450Step)},
    {"step", rvec, {real1, rvec}, kAlways, each(GLSLstd450Step)},
    {"smoothstep", gen_r, {gen_r, gen_r, gen_r}, kAlways, each(GLSLstd450SmoothStep)},
    {"smoothstep", rvec, {real1, real1, rvec}, kAlways, each(GLSLstd450SmoothStep)},
    {"isnan", gen_b, {gen_r}, k300, each(OpIsNan)},
    {"isinf", gen_b, {gen_r}, k300, each(OpIsInf)},
    {"floatBitsToInt", highp(gen_i), {gen_f}, kBitCasts, each(OpBitcast)},
    {"floatBitsToUint", highp(gen_u), {gen_f}, kBitCasts, each(OpBitcast)},
    {"intBitsToFloat", highp(gen_f), {gen_i}, kBitCasts, each(OpBitcast)},
    {"uintBitsToFloat", highp(gen_f), {gen_u}, kBitCasts, each(OpBitcast)},
    {"doubleBitsToInt64", gen_l, {gen_d}, part::long_integers, each(OpBitcast)},
    {"doubleBitsToUint64", gen_ul, {gen_d}, part::long_integers, each(OpBitcast)},
    {"int64BitsToDouble", gen_d, {gen_l}, part::long_integers, each(OpBitcast)},
    {"uint64BitsToDouble", gen_d, {gen_ul}, part::long_integers, each(OpBitcast)},
    {"fma", gen_r, {gen_r, gen_r, gen_r}, part::gpu_shader5, each(GLSLstd450Fma)},
    {"frexp", highp(gen_r), {gen_r, out(gen_i)}, kBitFields, {Form::pair, OpExtInst, GLSLstd450FrexpStruct}},
    {"ldexp", highp(gen_r), {gen_r, gen_i}, kBitFields, each(GLSLstd450Ldexp)},
    {"min3", gen_f, {gen_f, gen_f, gen_f}, kTrinary, trinary(GLSLstd450FMin)},
    {"min3", gen_i, {gen_i, gen_i, gen_i}, kTrinary, trinary(GLSLstd450SMin)},
    {"min3", gen_u, {gen_u, gen_u, gen_u}, kTrinary, trinary(GLSLstd450UMin)},
    {"max3", gen_f, {gen_f, gen_f, gen_f}, kTrinary, trinary(GLSLstd450FMax)},
    {"max3", gen_i, {gen_i, gen_i, gen_i}, kTrinary, trinary(GLSLstd450SMax)},
    {"max3", gen_u, {gen_u, gen_u, gen_u}, kTrinary, trinary(GLSLstd450UMax)},
    {"mid3", gen_f, {gen_f, gen_f, gen_f}, kTrinary, trinary(GLSLstd450FClamp)},
    {"mid3", gen_i, {gen_i, gen_i, gen_i}, kTrinary, trinary(GLSLstd450SClamp)},
    {"mid3", gen_u, {gen_u, gen_u, gen_u}, kTrinary, trinary(GLSLstd450UClamp)},

    // §8.4 Packing
    {"packSnorm2x16", highp(uint1), {vec2}, kPacking, whole(GLSLstd450PackSnorm2x16)},
    {"packUnorm2x16", highp(uint1), {vec2}, kUnormPacking, whole(GLSLstd450PackUnorm2x16)},
    {"packHalf2x16", highp(uint1), {vec2}, kPacking, whole(GLSLstd450PackHalf2x16)},
    {"packSnorm4x8", highp(uint1), {vec4}, k310.or_with(Extension::packing), whole(GLSLstd450PackSnorm4x8)},
    {"packUnorm4x8", highp(uint1), {vec4}, k310.or_with(Extension::packing), whole(GLSLstd450PackUnorm4x8)},
    {"unpackSnorm2x16", highp(vec2), {uint1}, kPacking, whole(GLSLstd450UnpackSnorm2x16)},
    {"unpackUnorm2x16", highp(vec2), {uint1}, kUnormPacking, whole(GLSLstd450UnpackUnorm2x16)},
    {"unpackHalf2x16", highp(vec2), {uint1}, kPacking, whole(GLSLstd450UnpackHalf2x16)},
    {"unpackSnorm4x8",
     highp(vec4),
     {uint1},
     k310.or_with(Extension::packing),
     whole(GLSLstd450UnpackSnorm4x8)},
    {"unpackUnorm4x8",
     highp(vec4),
     {uint1},
     k310.or_with(Extension::packing),
     whole(GLSLstd450UnpackUnorm4x8)},

    {"packDouble2x32", of(float64), {uvec2}, part::doubles, whole(OpBitcast)},
    {"unpackDouble2x32", uvec2, {of(float64)}, part::doubles, whole(OpBitcast)},
    {"packInt2x32", of(int64), {ivec2}, part::long_integers, whole(OpBitcast)},
    {"unpackInt2x32", ivec2, {of(int64)}, part::long_integers, whole(OpBitcast)},
    {"packUint2x32", of(uint64), {uvec2}, part::long_integers, whole(OpBitcast)},
    {"unpackUint2x32", uvec2, {of(uint64)}, part::long_integers, whole(OpBitcast)},

    // §8.5 Geometry
    {"length", real1, {gen_r}, kAlways, whole(GLSLstd450Length)},
    {"distance", real1, {gen_r, gen_r}, kAlways, whole(GLSLstd450Distance)},
    {"dot", real1, {real1, real1}, kAlways, each(OpFMul)},
    {"dot", real1, {rvec, rvec}, kAlways, whole(OpDot)},
    {"cross", rvec3, {rvec3, rvec3}, kAlways, whole(GLSLstd450Cross)},
    {"normalize", gen_r, {gen_r}, kAlways, whole(GLSLstd450Normalize)},
    {"faceforward", gen_r, {gen_r, gen_r, gen_r}, kAlways, whole(GLSLstd450FaceForward)},
    {"reflect", gen_r, {gen_r, gen_r}, kAlways, whole(GLSLstd450Reflect)},
    {"refract", gen_r, {gen_r, gen_r, real1}, kAlways, whole(GLSLstd450Refract)},

    // §8.6 Matrices
    {"matrixCompMult", mat, {mat, mat}, kAlways, each(OpFMul)},
    {"outerProduct", mat, {rvec, vec_m}, since(300, 120), whole(OpOuterProduct)},
    {"transpose", transposed, {mat}, since(300, 120), whole(OpTranspose)},
    {"determinant", real1, {square}, since(300, 150), whole(GLSLstd450Determinant)},
    {"inverse", square, {square}, since(300, 140), whole(GLSLstd450MatrixInverse)},

    // §8.7 Relations of vectors
    {"lessThan", bvec, {rvec, rvec}, kAlways, each(OpFOrdLessThan)},
    {"lessThan", bvec, {ivec, ivec}, kAlways, each(OpSLessThan)},
    {"lessThan", bvec, {uvec, uvec}, part::gpu_shader4, each(OpULessThan)},
    {"lessThanEqual", bvec, {rvec, rvec}, kAlways, each(OpFOrdLessThanEqual)},
    {"lessThanEqual", bvec, {ivec, ivec}, kAlways, each(OpSLessThanEqual)},
    {"lessThanEqual", bvec, {uvec, uvec}, part::gpu_shader4, each(OpULessThanEqual)},
    {"greaterThan", bvec, {rvec, rvec}, kAlways, each(OpFOrdGreaterThan)},
    {"greaterThan", bvec, {ivec, ivec}, kAlways, each(OpSGreaterThan)},
    {"greaterThan", bvec, {uvec, uvec}, part::gpu_shader4, each(OpUGreaterThan)},
    {"greaterThanEqual", bvec, {rvec, rvec}, kAlways, each(OpFOrdGreaterThanEqual)},
    {"greaterThanEqual", bvec, {ivec, ivec}, kAlways, each(OpSGreaterThanEqual)},
    {"greaterThanEqual", bvec, {uvec, uvec}, part::gpu_shader4, each(OpUGreaterThanEqual)},
    {"equal", bvec, {rvec, rvec}, kAlways, each(OpFOrdEqual)},
    {"equal", bvec, {ivec, ivec}, kAlways, each(OpIEqual)},
    {"equal", bvec, {uvec, uvec}, part::gpu_shader4, each(OpIEqual)},
    {"equal", bvec, {bvec, bvec}, kAlways, each(OpLogicalEqual)},
    {"notEqual", bvec, {rvec, rvec}, kAlways, each(OpFUnordNotEqual)},
    {"notEqual", bvec, {ivec, ivec}, kAlways, each(OpINotEqual)},
    {"notEqual", bvec, {uvec, uvec}, part::gpu_shader4, each(OpINotEqual)},
    {"notEqual", bvec, {bvec, bvec}, kAlways, each(OpLogicalNotEqual)},
    {"any", bool1, {bvec}, kAlways, whole(OpAny)},
    {"all", bool1, {bvec}, kAlways, whole(OpAll)},
    {"not", bvec, {bvec}, kAlways, each(OpLogicalNot)},

    // §8.8 Integers
    {"bitfieldExtract", highp(gen_i), {gen_i, int1, int1}, kBitFields, whole(OpBitFieldSExtract)},
    {"bitfieldExtract", highp(gen_u), {gen_u, int1, int1}, kBitFields, whole(OpBitFieldUExtract)},
    {"bitfieldInsert", highp(gen_i), {gen_i, gen_i, int1, int1}, kBitFields, whole(OpBitFieldInsert)},
    {"bitfieldInsert", highp(gen_u), {gen_u, gen_u, int1, int1}, kBitFields, whole(OpBitFieldInsert)},
    {"bitfieldReverse", highp(gen_i), {gen_i}, kBitFields, each(OpBitReverse)},
    {"bitfieldReverse", highp(gen_u), {gen_u}, kBitFields, each(OpBitReverse)},
    {"bitCount", highp(gen_i), {gen_i}, kBitFields, each(OpBitCount)},
    {"bitCount", highp(gen_i), {gen_u}, kBitFields, each(OpBitCount)},
    {"findLSB", highp(gen_i), {gen_i}, kBitFields, each(GLSLstd450FindILsb)},
    {"findLSB", highp(gen_i), {gen_u}, kBitFields, each(GLSLstd450FindILsb)},
    {"findMSB", highp(gen_i), {gen_i}, kBitFields, each(GLSLstd450FindSMsb)},
    {"findMSB", highp(gen_i), {gen_u}, kBitFields, each(GLSLstd450FindUMsb)},
    {"uaddCarry", highp(gen_u), {gen_u, gen_u, out(gen_u)}, kBitFields, {Form::pair, OpIAddCarry}},
    {"usubBorrow", highp(gen_u), {gen_u, gen_u, out(gen_u)}, kBitFields, {Form::pair, OpISubBorrow}},
    {"umulExtended", none, {gen_u, gen_u, out(gen_u), out(gen_u)}, kBitFields, {Form::pair, OpUMulExtended}},
    {"imulExtended", none, {gen_i, gen_i, out(gen_i), out(gen_i)}, kBitFields, {Form::pair, OpSMulExtended}},

    // §8.10 Atomic counters
    {"atomicCounter", highp(uint1), {counter}, part::atomic_counters, atomic(OpAtomicLoad)},
    {"atomicCounterIncrement", highp(uint1), {counter}, part::atomic_counters, atomic(OpAtomicIIncrement)},
    {"atomicCounterDecrement", highp(uint1), {counter}, part::atomic_counters, atomic(OpAtomicIDecrement)},
    {"atomicCounterAdd", uint1, {counter, uint1}, k460, atomic(OpAtomicIAdd)},
    {"atomicCounterSubtract", uint1, {counter, uint1}, k460, atomic(OpAtomicISub)},
    {"atomicCounterMin", uint1, {counter, uint1}, k460, atomic(OpAtomicUMin)},
    {"atomicCounterMax", uint1, {counter, uint1}, k460, atomic(OpAtomicUMax)},
    {"atomicCounterAnd", uint1, {counter, uint1}, k460, atomic(OpAtomicAnd)},
    {"atomicCounterOr", uint1, {counter, uint1}, k460, atomic(OpAtomicOr)},
    {"atomicCounterXor", uint1, {counter, uint1}, k460, atomic(OpAtomicXor)},
    {"atomicCounterExchange", uint1, {counter, uint1}, k460, atomic(OpAtomicExchange)},
    {"atomicCounterCompSwap", uint1, {counter, uint1, uint1}, k460, atomic(OpAtomicCompareExchange)},

    // §8.11 Atomic memory
    {"atomicAdd", highp(int1), {int_memory, int1}, kAtomics, atomic(OpAtomicIAdd)},
    {"atomicAdd", highp(uint1), {uint_memory, uint1}, kAtomics, atomic(OpAtomicIAdd)},
    {"atomicAdd", float1, {float_memory, float1}, with(Extension::atomic_floats), atomic(OpAtomicFAddEXT)},
    {"atomicMin", highp(int1), {int_memory, int1}, kAtomics, atomic(OpAtomicSMin)},
    {"atomicMin", highp(uint1), {uint_memory, uint1}, kAtomics, atomic(OpAtomicUMin)},
    {"atomicMax", highp(int1), {int_memory, int1}, kAtomics, atomic(OpAtomicSMax)},
    {"atomicMax", highp(uint1), {uint_memory, uint1}, kAtomics, atomic(OpAtomicUMax)},
    {"atomicAnd", highp(int1), {int_memory, int1}, kAtomics, atomic(OpAtomicAnd)},
    {"atomicAnd", highp(uint1), {uint_memory, uint1}, kAtomics, atomic(OpAtomicAnd)},
    {"atomicOr", highp(int1), {int_memory, int1}, kAtomics, atomic(OpAtomicOr)},
    {"atomicOr", highp(uint1), {uint_memory, uint1}, kAtomics, atomic(OpAtomicOr)},
    {"atomicXor", highp(int1), {int_memory, int1}, kAtomics, atomic(OpAtomicXor)},
    {"atomicXor", highp(uint1), {uint_memory, uint1}, kAtomics, atomic(OpAtomicXor)},
    {"atomicExchange", highp(int1), {int_memory, int1}, kAtomics, atomic(OpAtomicExchange)},
    {"atomicExchange", highp(uint1), {uint_memory, uint1}, kAtomics, atomic(OpAtomicExchange)},
    {"atomicExchange",
     float1,
     {float_memory, float1},
     with(Extension::atomic_floats),
     atomic(OpAtomicExchange)},
    {"atomicCompSwap", highp(int1), {int_memory, int1, int1}, kAtomics, atomic(OpAtomicCompareExchange)},
    {"atomicCompSwap", highp(uint1), {uint_memory, uint1, uint1}, kAtomics, atomic(OpAtomicCompareExchange)},

    // §8.13 Derivatives
    {"dFdx", gen_f, {gen_f}, kDerivatives, each(OpDPdx)},
    {"dFdxFine", gen_f, {gen_f}, kDerivativeControl, each(OpDPdxFine)},
    {"dFdxCoarse", gen_f, {gen_f}, kDerivativeControl, each(OpDPdxCoarse)},
    {"dFdy", gen_f, {gen_f}, kDerivatives, each(OpDPdy)},
    {"dFdyFine", gen_f, {gen_f}, kDerivativeControl, each(OpDPdyFine)},
    {"dFdyCoarse", gen_f, {gen_f}, kDerivativeControl, each(OpDPdyCoarse)},
    {"fwidth", gen_f, {gen_f}, kDerivatives, each(OpFwidth)},
    {"fwidthFine", gen_f, {gen_f}, kDerivativeControl, each(OpFwidthFine)},
    {"fwidthCoarse", gen_f, {gen_f}, kDerivativeControl, each(OpFwidthCoarse)},

    // GLSL 4.60 §8.13 Geometry shaders, §8.14.2 Interpolation, §8.15 Noise, §8.19 Groups of invocations
    {"EmitVertex", none, {}, kGeometry, {Form::primitive, OpEmitVertex}},
    {"EndPrimitive", none, {}, kGeometry, {Form::primitive, OpEndPrimitive}},
    {"EmitStreamVertex", none, {int1}, kStreams, {Form::primitive, OpEmitStreamVertex}},
    {"EndStreamPrimitive", none, {int1}, kStreams, {Form::primitive, OpEndStreamPrimitive}},
    {"interpolateAtCentroid", gen_f, {gen_f}, kInterpolation, interpolation(GLSLstd450InterpolateAtCentroid)},
    {"interpolateAtSample",
     gen_f,
     {gen_f, int1},
     kInterpolation,
     interpolation(GLSLstd450InterpolateAtSample)},
    {"interpolateAtOffset",
     gen_f,
     {gen_f, vec2},
     kInterpolation,
     interpolation(GLSLstd450InterpolateAtOffset)},
    {"noise1", float1, {gen_f}, kOnDesktop, {Form::noise}},
    {"noise2", vec2, {gen_f}, kOnDesktop, {Form::noise}},
    {"noise3", vec3, {gen_f}, kOnDesktop, {Form::noise}},
    {"noise4", vec4, {gen_f}, kOnDesktop, {Form::noise}},
    {"anyInvocation", bool1, {bool1}, k460, {Form::vote, OpGroupNonUniformAny}},
    {"allInvocations", bool1, {bool1}, k460, {Form::vote, OpGroupNonUniformAll}},
    {"allInvocationsEqual", bool1, {bool1}, k460, {Form::vote, OpGroupNonUniformAllEqual}},

    // §8.14, §8.15 Barriers
    {"barrier",
     none,
     {},
     part::tessellation.in(Stage::tess_control),
     {Form::group_barrier, OpControlBarrier}},
    {"barrier", none, {}, kCompute, {Form::group_barrier, OpControlBarrier, kShared}},
    {"groupMemoryBarrier", none, {}, kCompute, {Form::group_barrier, OpMemoryBarrier, kAllMemory}},
    {"memoryBarrier",
     none,
     {},
     part::images.or_with({Extension::compute, Extension::storage_blocks}),
     {Form::barrier, OpMemoryBarrier, kAllMemory}},
    {"memoryBarrierAtomicCounter", none, {}, part::compute, {Form::barrier, OpMemoryBarrier, kCounters}},
    {"memoryBarrierBuffer", none, {}, part::compute, {Form::barrier, OpMemoryBarrier, kBuffers}},
    {"memoryBarrierImage", none, {}, part::compute, {Form::barrier, OpMemoryBarrier, kImages}},
    {"memoryBarrierShared", none, {}, kCompute, {Form::barrier, OpMemoryBarrier, kShared}},
};
constexpr NameIndex kIndex(kRows);

// The n and m of one row, each taken from the first argument that has it.
class Sizes {
 public:
  Sizes(const Row& row, std::span<const Type> arguments) {
    for (size_t i = std::min(arguments.size(), row.parameters.size()); i-- > 0;) {
      take(row.parameters[i].columns, arguments[i].columns);
      take(row.parameters[i].rows, arguments[i].rows);
    }
  }

  Type type_for(const Pattern& pattern, std::optional<Scalar> widening) const {
    return {pattern.base, pattern.scalar == widening ? widened(pattern.scalar) : pattern.scalar,
            value_of(pattern.rows), value_of(pattern.columns)};
  }

 private:
  void take(uint8_t size, uint8_t value) {
    if (size >= any_n) (size == m ? m_ : n_) = std::max<uint8_t>(value, size == any_n ? 1 : 2);
  }
  uint8_t value_of(uint8_t size) const { return size < any_n ? size : size == m ? m_ : n_; }

  uint8_t n_ = 2;
  uint8_t m_ = 2;
};

Overload overload_of(const Row& row, std::span<const Type> arguments, std::optional<Scalar> widening = {}) {
  const Sizes sizes(row, arguments);
  Overload overload{row.availability, row.operation, sizes.type_for(row.result, widening), row.result.highp};
  if (widening) overload.availability = widening == float32 ? part::doubles : part::long_integers;
  for (const Pattern& pattern : row.parameters) {
    if (pattern.base != Base::nothing) overload.add(sizes.type_for(pattern, widening), pattern.passing);
  }
  return overload;
}

// Two extensions gave the functions of GLSL 4.60 first, with a suffix.
void add_suffixed(std::string_view name, std::span<const Type> arguments, std::vector<Overload>& overloads) {
  for (const Row& row : kIndex.find(name.substr(0, name.size() - 3))) {
    if (row.availability.desktop.first != k460.desktop.first) continue;
    overloads.push_back(overload_of(row, arguments));
    overloads.back().availability =
        with(row.operation.form == Form::vote ? Extension::group_vote : Extension::atomic_counter_ops);
  }
}

}  // namespace

void add_overloads(std::string_view name, std::span<const Type> arguments, std::vector<Overload>& overloads) {
  // Without an argument of 64 bits, a function of such numbers is never the best.
  const bool has_wide = std::ranges::any_of(arguments, is_wide, &Type::scalar);
  for (const Row& row : kIndex.find(name)) {
    overloads.push_back(overload_of(row, arguments));
    const Pattern& first = row.parameters[0];
    if (has_wide && first.widens) overloads.push_back(overload_of(row, arguments, first.scalar));
  }
  if (name.ends_with("ARB")) add_suffixed(name, arguments, overloads);
  add_texture_overloads(name, arguments, overloads);
  add_subgroup_overloads(name, arguments, overloads);
}

}  // namespace paneless::shader::glsl
