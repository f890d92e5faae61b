#version 450
// Numbers have 64 bits, the low word first.

// As gpu::Reduction has them.
const uint kSum = 0, kAny = 1, kOverflow = 2, kInterval = 3;
const uint kFields = 11;

layout(set = 0, binding = 0) uniform Uniforms {
  uvec2 most;
  uint count;
  uint reduction;
  uint field;
  uint scale;
};
// The readings, and after them the result.
layout(set = 0, binding = 1) buffer Numbers { uvec2 numbers[]; };

uvec2 plus(uvec2 a, uvec2 b) {
  uint carry;
  uint low = uaddCarry(a.x, b.x, carry);
  return uvec2(low, a.y + b.y + carry);
}

void main() {
  uvec2 value = uvec2(0);
  for (uint i = 0; i < count; ++i) {
    uvec2 number = numbers[i * kFields + field];
    if (reduction == kSum) value = plus(value, number);
    if (reduction == kAny) value.x |= uint(number != uvec2(0));
    if (reduction == kOverflow) value.x |= uint(number != numbers[i * kFields + 1]);
    if (reduction == kInterval) value = plus(number, plus(~value, uvec2(1, 0)));
  }
  uint carry;
  umulExtended(value.x, scale, carry, value.x);
  value.y = value.y * scale + carry;
  numbers[count * kFields] = value.y > most.y || (value.y == most.y && value.x > most.x) ? most : value;
}
