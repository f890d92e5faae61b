#include "gl/context/object.h"

#include <utility>

namespace paneless::gl {

GLuint NameTable::reserve() {
  // Names are not reused soon, so that a stale one is an error instead of another object.
  while (++last_ == 0 || is_reserved(last_)) continue;
  return take(last_).name;
}

void NameTable::erase(GLuint name) {
  size_t gap = place_of(name);
  if (!slots_[gap].is_taken) return;
  const Slot erased = std::exchange(slots_[gap], {});  // Its object goes once the table is whole again.
  --count_;
  const auto distance = [&](size_t from, size_t to) { return (to - from) & (slots_.size() - 1); };
  for (size_t place = after(gap); slots_[place].is_taken; place = after(place)) {
    if (distance(home_of(slots_[place].name), place) < distance(gap, place)) continue;
    slots_[std::exchange(gap, place)] = std::exchange(slots_[place], {});
  }
}

NameTable::Slot& NameTable::take(GLuint name) {
  if (!is_reserved(name)) {
    if (2 * (count_ + 1) > slots_.size()) {
      for (Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.is_taken) slots_[place_of(slot.name)] = std::move(slot);
      }
    }
    slots_[place_of(name)] = {name, true};
    ++count_;
  }
  return slots_[place_of(name)];
}

}  // namespace paneless::gl
