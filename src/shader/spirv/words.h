#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <utility>

namespace paneless::shader {

// The operands of an instruction. Like std::vector, but the few that most instructions have need no
// allocation.
class Words {
 public:
  Words() = default;
  Words(std::initializer_list<uint32_t> words) { append(words); }
  explicit Words(std::span<const uint32_t> words) { append(words); }
  Words(const Words& other) { append(other); }
  Words(Words&& other) noexcept { swap(other); }
  Words& operator=(Words other) noexcept {
    swap(other);
    return *this;
  }
  ~Words() {
    if (capacity_ != kInPlace) delete[] storage_.far;
  }

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  uint32_t* begin() { return capacity_ == kInPlace ? storage_.near : storage_.far; }
  const uint32_t* begin() const { return capacity_ == kInPlace ? storage_.near : storage_.far; }
  uint32_t* end() { return begin() + size_; }
  const uint32_t* end() const { return begin() + size_; }
  uint32_t& operator[](size_t index) { return begin()[index]; }
  uint32_t operator[](size_t index) const { return begin()[index]; }
  std::span<const uint32_t> from(size_t first) const { return {begin() + first, end()}; }

  void push_back(uint32_t word) { *grow(1) = word; }
  void append(std::span<const uint32_t> words) {
    uint32_t* place = grow(words.size());
    for (const uint32_t word : words) *place++ = word;
  }
  void insert(size_t position, std::initializer_list<uint32_t> words) {
    append(words);
    std::rotate(begin() + position, end() - words.size(), end());
  }

  bool operator==(const Words& other) const { return std::equal(begin(), end(), other.begin(), other.end()); }
  bool operator<(const Words& other) const {
    return std::lexicographical_compare(begin(), end(), other.begin(), other.end());
  }

 private:
  static constexpr uint32_t kInPlace = 6;

  void swap(Words& other) noexcept {
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    std::swap(storage_, other.storage_);
  }

  // Returns the first of the new words.
  uint32_t* grow(size_t count) {
    if (size_ + count > capacity_) move_to_heap(2 * (size_ + count));
    size_ += static_cast<uint32_t>(count);
    return end() - count;
  }

  [[gnu::noinline]] void move_to_heap(size_t capacity) {
    auto* const words = new uint32_t[capacity];
    std::copy(begin(), end(), words);
    if (capacity_ != kInPlace) delete[] storage_.far;
    storage_.far = words;
    capacity_ = static_cast<uint32_t>(capacity);
  }

  uint32_t size_ = 0;
  uint32_t capacity_ = kInPlace;
  union {
    uint32_t near[kInPlace];
    uint32_t* far;
  } storage_{};
};

}  // namespace paneless::shader
