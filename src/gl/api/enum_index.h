#pragma once

#include <array>

#include "base/bytes.h"
#include "gl/context/features.h"
#include "gl/gl.h"

namespace paneless::gl {

// Finds the rows of a long table by their enum. Open addressing: it must stay less than half full.
template <class Row, size_t kSlots>
class EnumIndex {
 public:
  constexpr void add(const Row& row) {
    size_t slot = spread(row.name, kSlots);
    while (rows_[slot]) slot = (slot + 1) % kSlots;
    rows_[slot] = &row;
  }

  // The first that was added with this name, and whose `needs` are met.
  const Row* find(GLenum name, const FeatureSet& features) const {
    for (size_t slot = spread(name, kSlots); rows_[slot]; slot = (slot + 1) % kSlots) {
      if (rows_[slot]->name == name && features.any(rows_[slot]->needs)) return rows_[slot];
    }
    return nullptr;
  }

 private:
  std::array<const Row*, kSlots> rows_{};
};

}  // namespace paneless::gl
