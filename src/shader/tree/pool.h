#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

namespace paneless::shader::glsl {

// The memory of one compile's tree. Nothing in it has a destructor, and all of it is freed at once.
class Pool {
 public:
  template <class T>
  T* make(const T& value) {
    return copy(std::span(&value, 1)).data();
  }

  template <class T>
  std::span<T> copy(std::span<const T> values) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= sizeof(Word));
    T* const first = static_cast<T*>(allocate(values.size_bytes()));
    std::uninitialized_copy(values.begin(), values.end(), first);
    return {first, values.size()};
  }

  template <class T>
  std::span<T> copy(const std::vector<T>& values) {
    return copy(std::span<const T>(values));
  }

 private:
  using Word = uint64_t;
  static constexpr size_t kPageWords = 4096;

  void* allocate(size_t bytes) {
    const size_t words = (bytes + sizeof(Word) - 1) / sizeof(Word);
    if (words > free_.size()) {
      const size_t size = std::max(words, kPageWords);
      free_ = {pages_.emplace_back(std::make_unique_for_overwrite<Word[]>(size)).get(), size};
    }
    void* const memory = free_.data();
    free_ = free_.subspan(words);
    return memory;
  }

  std::vector<std::unique_ptr<Word[]>> pages_;
  std::span<Word> free_;
};

}  // namespace paneless::shader::glsl
