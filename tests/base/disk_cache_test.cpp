#include "base/disk_cache.h"

#include <sys/resource.h>
#include <sys/stat.h>

#include <fstream>

#include "support/scratch_folder.h"
#include "support/test.h"

namespace paneless::test {
namespace {

constexpr uint64_t kBudget = 1 << 20;

struct Cache {
  const ScratchFolder folder;
  const DiskCache cache{folder.path() + "/not/yet/there", kBudget};
};

TEST_CASE_METHOD(Cache, "a stored value is found by its key alone") {
  CHECK_FALSE(cache.find("key"));
  cache.store("key", std::string("a\0b", 3));
  CHECK(cache.find("key") == std::string("a\0b", 3));
  CHECK_FALSE(cache.find("ke"));
  cache.store("key", "");
  CHECK(cache.find("key") == "");
  CHECK(folder.files().size() == 1);
}

TEST_CASE_METHOD(Cache, "an entry with any byte changed, or cut anywhere, is a miss") {
  cache.store("key", "value");
  std::ifstream file(folder.files().at(0));
  const std::string whole(std::istreambuf_iterator<char>(file), {});
  REQUIRE(read_cache_entry(whole, "key") == "value");
  CHECK_FALSE(read_cache_entry(whole, "kez"));
  for (size_t i = 0; i < whole.size(); ++i) {
    std::string damaged = whole;
    damaged[i] ^= 1;
    CHECK_FALSE(read_cache_entry(damaged, "key"));
    CHECK_FALSE(read_cache_entry(whole.substr(0, i), "key"));
  }
}

TEST_CASE_METHOD(Cache, "a pipe in an entry's place is a miss, and is replaced") {
  cache.store("key", "value");
  const std::filesystem::path entry = folder.files().at(0);
  std::filesystem::remove(entry);
  REQUIRE(mkfifo(entry.c_str(), 0600) == 0);
  CHECK_FALSE(cache.find("key"));
  cache.store("key", "again");
  CHECK(cache.find("key") == "again");
}

TEST_CASE_METHOD(Cache, "the cache keeps to its budget, and removes only its own files") {
  cache.store("first", "value");
  const std::filesystem::path stranger = folder.files().at(0).parent_path() / "notes.txt";
  std::ofstream(stranger) << "mine";
  for (int i = 0; i < 1500; ++i) cache.store(std::to_string(i), std::string(3000, 'x'));
  cache.store("huge", std::string(kBudget, 'x'));
  uint64_t total = 0;
  for (const auto& file : folder.files()) total += std::filesystem::file_size(file);
  CHECK(total <= kBudget);
  CHECK(total > kBudget / 2);
  CHECK(cache.find("1499"));
  CHECK_FALSE(cache.find("first"));
  CHECK(std::filesystem::exists(stranger));
}

TEST_CASE_METHOD(Cache, "a write that cannot be made leaves nothing behind") {
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit tiny{10, before.rlim_max};
  setrlimit(RLIMIT_FSIZE, &tiny);
  cache.store("key", "value");
  setrlimit(RLIMIT_FSIZE, &before);
  CHECK(folder.files().empty());

  const DiskCache unwritable("/dev/null/cache", kBudget);
  unwritable.store("key", "value");
  CHECK_FALSE(unwritable.find("key"));
}

}  // namespace
}  // namespace paneless::test
