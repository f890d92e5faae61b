#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <type_traits>

namespace paneless {

using Bytes = std::span<const std::byte>;

inline Bytes bytes(const void* data, size_t size) {
  return {static_cast<const std::byte*>(data), size};
}

template <class T>
Bytes bytes_of(const T& value) {
  static_assert(std::is_trivially_copyable_v<T>);
  return bytes(&value, sizeof value);
}

// Programs hand over pointers with any alignment.
template <class T>
T load_unaligned(const void* address) {
  T value;
  std::memcpy(&value, address, sizeof value);
  return value;
}

template <class T>
void store_unaligned(void* address, T value) {
  std::memcpy(address, &value, sizeof value);
}

constexpr uint64_t align_up(uint64_t value, uint64_t alignment) {
  return (value + alignment - 1) / alignment * alignment;
}

inline size_t hash_bytes(Bytes data) {
  return std::hash<std::string_view>()({reinterpret_cast<const char*>(data.data()), data.size()});
}

// The hasher for keys that have no padding.
struct BytewiseHash {
  template <class Key>
  size_t operator()(const Key& key) const {
    static_assert(std::has_unique_object_representations_v<Key>);
    return hash_bytes(bytes_of(key));
  }
};

// A key's place in a table of `size` places. By the golden ratio, keys that are close land far apart.
constexpr size_t spread(uint64_t key, size_t size) {
  return (((key * 0x9e3779b97f4a7c15) >> 32) * size) >> 32;
}

}  // namespace paneless
