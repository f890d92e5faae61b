#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>

namespace paneless::shader::glsl {

// Finds the rows of a table by their `name`. It is a hash table that the C++ compiler fills, so that a
// process has nothing to build. Rows of one name must be adjacent.
template <class Row, size_t kRows>
class NameIndex {
 public:
  constexpr explicit NameIndex(const Row (&rows)[kRows]) : rows_(rows) {
    for (size_t row = 0; row < kRows; ++row) {
      Run& run = runs_[slot_of(rows[row].name)];
      if (run.count++ == 0) run.first = static_cast<uint16_t>(row);
    }
  }

  std::span<const Row> find(std::string_view name) const {
    const Run& run = runs_[slot_of(name)];
    return {rows_ + run.first, run.count};
  }

 private:
  static constexpr size_t kSlots = std::bit_ceil(kRows * 2);
  struct Run {
    uint16_t first = 0;
    uint16_t count = 0;
  };

  // The slot that has the name, or else the empty one where it belongs.
  constexpr size_t slot_of(std::string_view name) const {
    size_t slot = 0;
    for (const char c : name) slot = slot * 31 + static_cast<unsigned char>(c);
    slot %= kSlots;
    while (runs_[slot].count != 0 && rows_[runs_[slot].first].name != name) slot = (slot + 1) % kSlots;
    return slot;
  }

  const Row* rows_;
  std::array<Run, kSlots> runs_{};
};

}  // namespace paneless::shader::glsl
