#include "gl/entry_points.h"

#include <unordered_map>

#include "gl/chapter.h"

namespace paneless::gl {

std::span<const Chapter* const> chapters() {
  static constexpr const Chapter* kChapters[] = {
#define PANELESS_CHAPTER(name) &(name),
#include "gl/chapters.inc"
#undef PANELESS_CHAPTER
  };
  return kChapters;
}

void* find_entry_point(std::string_view name) {
  static constexpr std::pair<const char*, const char*> kAliases[] = {
#include "gl/aliases.inc"
  };
  static const auto* const index = [] {
    auto* entries = new std::unordered_map<std::string_view, void*>;
    for (const Chapter* chapter : chapters()) {
      for (const EntryPoint& entry : chapter->entry_points) entries->emplace(entry.name, entry.address());
    }
    // A row of a chapter comes first, for a name that other contexts have than those of its alias.
    for (const auto& [alias, function] : kAliases) {
      if (const auto found = entries->find(function); found != entries->end())
        entries->emplace(alias, found->second);
    }
    return entries;
  }();
  const auto found = index->find(name);
  return found == index->end() ? nullptr : found->second;
}

}  // namespace paneless::gl
