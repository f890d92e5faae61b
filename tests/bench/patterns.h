// Everyday uses of one kind of call each, in the compatibility profile.
#pragma once

#include <span>

#include "workloads.h"

namespace paneless::bench {

struct Pattern {
  std::string_view name;
  void (*run)(Run& run);
};

std::span<const Pattern> call_patterns();
std::span<const Pattern> object_patterns();
std::span<const Pattern> transfer_patterns();

constexpr int kPatternSize = 256;

inline void start_pattern(int width = kPatternSize, int height = kPatternSize) {
  open_display();
  start_desktop_context(Profile::compatibility);
  make_target(width, height);
}

}  // namespace paneless::bench
