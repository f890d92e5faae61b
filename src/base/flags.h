#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace paneless {

// A set of the values of an enumeration that counts from 0, and stays below 64 for each word.
template <class Enum, size_t kWords = 1>
class Flags {
 public:
  constexpr Flags() = default;
  constexpr Flags(Enum flag) {
    const auto index = static_cast<size_t>(flag);
    words_[kWords == 1 ? 0 : index / 64] = uint64_t{1} << index % 64;
  }
  constexpr Flags(std::initializer_list<Enum> flags) {
    for (Enum flag : flags) *this |= flag;
  }
  static constexpr Flags all() { return ~Flags(); }

  // As a number, with a bit for each value.
  constexpr uint64_t bits() const requires(kWords == 1) { return words_[0]; }
  constexpr bool any() const { return *this != Flags(); }
  constexpr bool any(Flags of) const { return (*this & of).any(); }
  constexpr bool all(Flags of) const { return (*this & of) == of; }
  constexpr void remove(Flags flags) { *this = *this & ~flags; }
  // Removes `flags`, and tells whether any of them was there.
  constexpr bool take(Flags flags) {
    const bool found = any(flags);
    remove(flags);
    return found;
  }

  constexpr Flags& operator|=(Flags other) {
    for (size_t i = 0; i < kWords; ++i) words_[i] |= other.words_[i];
    return *this;
  }
  friend constexpr Flags operator|(Flags a, Flags b) { return a |= b; }
  friend constexpr Flags operator&(Flags a, Flags b) {
    for (size_t i = 0; i < kWords; ++i) a.words_[i] &= b.words_[i];
    return a;
  }
  friend constexpr Flags operator~(Flags a) {
    for (uint64_t& word : a.words_) word = ~word;
    return a;
  }
  constexpr bool operator==(const Flags& other) const {
    uint64_t difference = 0;
    for (size_t i = 0; i < kWords; ++i) difference |= words_[i] ^ other.words_[i];
    return difference == 0;
  }

 private:
  uint64_t words_[kWords] = {};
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
