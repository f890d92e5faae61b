// The fields of pixels and vertices as numbers, with the results of pixels/texel.cpp. All is done in integers, since
// a device may round floats otherwise than the host, and may lack doubles.

// As gpu::Encoding has them.
const uint kUnorm = 0, kSnorm = 1, kUint = 2, kSint = 3, kSfloat = 4, kUfloat = 5, kUnitFloat = 6, kSharedExponent = 7;

// The 64 binary digits that follow the point, the high word first, times 2 to the power of the exponent. The last
// digit is set if any later one would be.
struct Number {
  uvec2 digits;
  int exponent;
  bool is_negative;
};
const int kZero = -4000, kInfinity = 4000, kNotANumber = 5000;  // Exponents.
const Number kOne = Number(uvec2(0x80000000u, 0), 1, false);

uint mask_of(uint bits) {
  return bits >= 32 ? ~0u : (1u << bits) - 1;
}

uvec2 shifted_right(uvec2 digits, uint count) {
  if (count >= 64) return uvec2(0, uint(digits != uvec2(0)));
  if (count >= 32) digits = uvec2(0, digits.x | uint(digits.y != 0));
  count %= 32;
  uint lost = digits.y & mask_of(count);
  return uvec2(digits.x >> count, digits.x << 1 << (31 - count) | digits.y >> count | uint(lost != 0));
}

// A whole number of 64 bits times 2 to the power of the exponent.
Number number_of(uvec2 whole, int exponent, bool is_negative) {
  if (whole == uvec2(0)) return Number(whole, kZero, is_negative);
  if (whole.x == 0) {
    whole = whole.yx;
    exponent -= 32;
  }
  int zeros = 31 - findMSB(whole.x);
  return Number(uvec2(whole.x << zeros | whole.y >> 1 >> (31 - zeros), whole.y << zeros), exponent + 64 - zeros,
                is_negative);
}

// The binary digits of value / (2^bits - 1) are those of the value, over and over.
Number fraction_of(uint value, uint bits, bool is_negative) {
  if (value >= mask_of(bits)) return Number(kOne.digits, kOne.exponent, is_negative);
  Number number = number_of(uvec2(0, value), -int(bits), is_negative);
  for (uint known = bits; known < 64; known *= 2) number.digits |= shifted_right(number.digits, known);
  number.digits.y |= uint(value != 0);
  return number;
}

uint exponent_bits_of(uint bits) {
  return bits == 64 ? 11 : bits == 32 ? 8 : 5;
}

// `field` has 64 bits, the high word first.
Number decode_float(uvec2 field, uint bits, bool is_signed) {
  uint exponent_bits = exponent_bits_of(bits);
  uint mantissa_bits = bits - exponent_bits - uint(is_signed);
  uint top = bits == 64 ? field.x : field.y;
  uint leading_one = 1u << mantissa_bits % 32;
  uint exponent = top >> mantissa_bits % 32 & mask_of(exponent_bits);
  bool is_negative = is_signed && top >> (bits - 1) % 32 != 0;
  top = top % leading_one + (exponent != 0 ? leading_one : 0);
  uvec2 significand = bits == 64 ? uvec2(top, field.y) : uvec2(0, top);
  if (exponent == mask_of(exponent_bits)) {
    bool is_infinite = top == leading_one && (bits != 64 || field.y == 0);
    return Number(uvec2(0), is_infinite ? kInfinity : kNotANumber, is_negative);
  }
  return number_of(significand, int(max(exponent, 1) - mask_of(exponent_bits - 1) - mantissa_bits), is_negative);
}

// An integer or a mantissa is scaled by 2 to the power of `exponent`.
Number decode(uvec2 field, uint bits, uint encoding, int exponent) {
  if (encoding >= kSfloat && encoding <= kUnitFloat) return decode_float(field, bits, encoding != kUfloat);
  bool is_signed = encoding == kSnorm || encoding == kSint;
  bool is_negative = is_signed && field.y >> (bits - 1) != 0;
  uint size = is_negative ? -field.y & mask_of(bits) : field.y;
  if (encoding <= kSnorm) return fraction_of(size, bits - uint(is_signed), is_negative);
  return number_of(uvec2(0, size), exponent, is_negative);
}

// The whole number that is nearest to its size times 2 to the power of `scale`, or else the largest. Ties go to even.
uint nearest(Number number, int scale) {
  int whole_bits = number.exponent + scale;
  if (whole_bits > 32) return ~0u;
  uvec2 parts = shifted_right(number.digits, 32 - whole_bits);
  return parts.x + uint(parts.y > 0x80000000u - (parts.x & 1) && parts.x != ~0u);
}

uint encode_fraction(Number number, uint bits) {
  uint most = mask_of(bits);
  if (number.exponent > 0) return most;
  uint high, middle, carried, low, carry;
  umulExtended(number.digits.x, most, high, middle);
  umulExtended(number.digits.y, most, carried, low);
  middle = uaddCarry(middle, carried, carry) | uint(low != 0);
  return nearest(Number(uvec2(high + carry, middle), number.exponent, false), 32);
}

// Without the sign. A float of fewer than 32 bits overflows to its largest finite value.
uint encode_float(Number number, uint bits, bool is_signed) {
  uint exponent_bits = exponent_bits_of(bits);
  uint mantissa_bits = bits - exponent_bits - uint(is_signed);
  uint infinity = mask_of(exponent_bits) << mantissa_bits;
  if (number.exponent == kNotANumber) return infinity | (bits == 32 ? 1u << 22 : mask_of(mantissa_bits));
  if (number.exponent == kInfinity) return infinity;
  int bias = int(mask_of(exponent_bits - 1));
  int exponent = max(number.exponent - 1, 1 - bias);
  uint most = infinity - uint(bits != 32);
  if (exponent > bias) return most;
  // The significand's leading 1 adds itself to the exponent, as does a carry from the rounding.
  return min((uint(exponent + bias - 1) << mantissa_bits) + nearest(number, int(mantissa_bits) - exponent), most);
}

uint encode(Number number, uint bits, uint encoding) {
  bool is_signed = encoding == kSnorm || encoding == kSint || encoding == kSfloat;
  bool is_nan = number.exponent == kNotANumber;
  if (is_nan ? encoding != kSfloat && encoding != kUfloat : number.is_negative && !is_signed) return 0;
  if (encoding == kUnitFloat && number.exponent > 0) number = kOne;
  bool is_negative = number.is_negative && is_signed;
  if (encoding >= kSfloat) return encode_float(number, bits, encoding != kUfloat) | uint(is_negative) << (bits - 1);
  uint size_bits = bits - uint(is_signed);
  uint size = encoding <= kSnorm ? encode_fraction(number, size_bits)
                                 : min(nearest(number, 0), mask_of(size_bits) + uint(is_negative));
  return (is_negative ? -size : size) & mask_of(bits);
}
