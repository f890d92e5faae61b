#include "gl/api/entry_points.h"

#include <unordered_map>

#include "gl/api/api_table.h"

namespace paneless::gl {

std::span<const ApiTable* const> api_tables() {
  static constexpr const ApiTable* kTables[] = {
#define PANELESS_API_TABLE(name) &(name),
#include "gl/api/api_tables.inc"
#undef PANELESS_API_TABLE
  };
  return kTables;
}

void* find_entry_point(std::string_view name) {
  static constexpr std::pair<const char*, const char*> kAliases[] = {
#include "gl/aliases.inc"
  };
  static const auto* const index = [] {
    auto* entries = new std::unordered_map<std::string_view, void*>;
    for (const ApiTable* api : api_tables()) {
      for (const EntryPoint& entry : api->entry_points) entries->emplace(entry.name, entry.address());
    }
    // A row of a table comes first, for a name that other contexts have than those of its alias.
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
