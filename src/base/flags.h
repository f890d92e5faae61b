#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>

namespace paneless {

// A set of the values of an enumeration that counts from 0 and stays below 64.
template <class Enum>
class Flags {
 public:
  constexpr Flags() = default;
  constexpr Flags(Enum flag) : bits_(uint64_t{1} << static_cast<unsigned>(flag)) {}
  constexpr Flags(std::initializer_list<Enum> flags) {
    for (Enum flag : flags) *this |= flag;
  }
  static constexpr Flags all() { return ~Flags(); }

  constexpr bool any() const { return bits_ != 0; }
  constexpr bool any(Flags of) const { return (bits_ & of.bits_) != 0; }
  constexpr bool all(Flags of) const { return (bits_ & of.bits_) == of.bits_; }
  constexpr void remove(Flags flags) { bits_ &= ~flags.bits_; }
  // Removes `flags`, and tells whether any of them was there.
  constexpr bool take(Flags flags) {
    const bool found = any(flags);
    remove(flags);
    return found;
  }

  constexpr Flags& operator|=(Flags other) {
    bits_ |= other.bits_;
    return *this;
  }
  friend constexpr Flags operator|(Flags a, Flags b) { return a |= b; }
  friend constexpr Flags operator~(Flags a) {
    a.bits_ = ~a.bits_;
    return a;
  }
  constexpr bool operator==(const Flags&) const = default;

 private:
  uint64_t bits_ = 0;
};

// The positions of the set bits of a mask, lowest first: for (uint32_t i : SetBits(mask)).
class SetBits {
 public:
  constexpr explicit SetBits(uint32_t mask) : mask_(mask) {}
  constexpr SetBits begin() const { return *this; }
  static constexpr SetBits end() { return SetBits(0); }
  constexpr uint32_t operator*() const { return std::countr_zero(mask_); }
  constexpr void operator++() { mask_ &= mask_ - 1; }
  constexpr bool operator==(const SetBits&) const = default;

 private:
  uint32_t mask_;
};

}  // namespace paneless
