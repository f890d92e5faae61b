#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace paneless {

// Values by key, in files that any number of threads and processes can share without a lock. A folder that
// is missing, damaged, full or read-only only makes it miss. The format is in docs/settings.md.
class DiskCache {
 public:
  DiskCache(std::string folder, uint64_t budget) : folder_(std::move(folder)), budget_(budget) {}

  std::optional<std::string> find(std::string_view key) const;
  void store(std::string_view key, std::string_view value) const;

 private:
  std::string path_of(std::string_view key) const;
  uint64_t shelf_budget() const;

  std::string folder_;
  uint64_t budget_;
};

// The value in the bytes of an entry's file, if they are whole and hold this key.
std::optional<std::string_view> read_cache_entry(std::string_view file, std::string_view key);

// Tells this build of the library from any other. Empty if the linker left no build ID.
std::string_view build_id();

}  // namespace paneless
