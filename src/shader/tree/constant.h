#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <type_traits>

namespace paneless::shader::glsl {

// The bits of one scalar. Its type says how to read them.
class Component {
 public:
  Component() = default;
  Component(bool value) : bits_(value ? 1 : 0) {}
  Component(int32_t value) : bits_(static_cast<uint32_t>(value)) {}
  Component(uint32_t value) : bits_(value) {}
  Component(uint64_t value) : bits_(value) {}
  Component(float value) : bits_(std::bit_cast<uint32_t>(value)) {}
  Component(double value) : bits_(std::bit_cast<uint64_t>(value)) {}

  template <class T>
  T as() const {
    return std::bit_cast<T>(static_cast<std::conditional_t<sizeof(T) == 8, uint64_t, uint32_t>>(bits_));
  }
  bool is_true() const { return bits_ != 0; }

 private:
  uint64_t bits_ = 0;
};

// The value of a constant expression. Arrays and structures share their parts, so none is ever copied.
struct Constant {
  std::span<const Component> components;   // Of a scalar, a vector, or a matrix column by column.
  std::span<const Constant* const> parts;  // Of an array or a structure.
};

}  // namespace paneless::shader::glsl
