#include "base/disk_cache.h"

#include <dirent.h>
#include <link.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cinttypes>
#include <cstdlib>
#include <memory>
#include <vector>

#include "base/checksum.h"
#include "base/file_descriptor.h"
#include "base/log.h"

namespace paneless {
namespace {

// Each folder of entries keeps to its share of the budget, so that a store looks at only that one.
constexpr uint64_t kShelves = 64;
constexpr uint64_t kDiskBlock = 4096;
constexpr size_t kHashDigits = 16;

struct Header {
  char signature[8] = {'P', 'a', 'n', 'e', 'l', 'e', 's', 's'};
  uint32_t version = 1;
  uint32_t key_size = 0;
  uint64_t checksum = 0;  // Of the key and the value, which follow.

  bool operator==(const Header&) const = default;
};

uint64_t checksum_of(std::string_view text) {
  return checksum(bytes(text.data(), text.size()));
}

Header header_for(std::string_view key, std::string_view body) {
  return {.key_size = static_cast<uint32_t>(key.size()), .checksum = checksum_of(body)};
}

void make_folders(const std::string& file) {
  for (size_t slash = file.find('/', 1); slash != std::string::npos; slash = file.find('/', slash + 1)) {
    mkdir(file.substr(0, slash).c_str(), 0700);
  }
}

// An entry, or what a writer that died left of one. The folder may hold the user's files too.
bool is_ours(std::string_view name) {
  return name.size() > kHashDigits && name.find_first_not_of("0123456789abcdef") == kHashDigits &&
         name.substr(kHashDigits).starts_with(".paneless");
}

// Removes the entries that were used longest ago.
void shrink(const std::string& shelf, uint64_t budget) {
  struct Entry {
    std::pair<time_t, long> used;
    uint64_t size;
    std::string name;
  };
  const std::unique_ptr<DIR, int (*)(DIR*)> folder(opendir(shelf.c_str()), closedir);
  if (!folder) return;
  std::vector<Entry> entries;
  while (const dirent* entry = readdir(folder.get())) {
    struct stat status {};
    if (!is_ours(entry->d_name) ||
        fstatat(dirfd(folder.get()), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
      continue;
    entries.push_back({{status.st_mtim.tv_sec, status.st_mtim.tv_nsec},
                       align_up(status.st_size + 1, kDiskBlock),
                       entry->d_name});
  }
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) { return a.used > b.used; });
  uint64_t total = 0;
  for (const Entry& entry : entries) {
    total += entry.size;
    if (total > budget) unlinkat(dirfd(folder.get()), entry.name.c_str(), 0);
  }
}

// Readers see the whole of the old file or the whole of the new one.
bool replace_file(const std::string& path, std::string_view contents) {
  // Writing past this limit would kill the process.
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || contents.size() > limit.rlim_cur) {
    errno = EFBIG;
    return false;
  }
  std::string draft = path + ".XXXXXX";
  const FileDescriptor file(mkostemp(draft.data(), O_CLOEXEC));
  if (!file) return false;
  if (write(file.get(), contents.data(), contents.size()) == std::ssize(contents) &&
      rename(draft.c_str(), path.c_str()) == 0) {
    return true;
  }
  const int cause = errno;
  unlink(draft.c_str());
  errno = cause;
  return false;
}

int find_build_id(dl_phdr_info* object, size_t /*size*/, void* result) {
  const std::span segments(object->dlpi_phdr, object->dlpi_phnum);
  const uintptr_t own_code = reinterpret_cast<uintptr_t>(&find_build_id) - object->dlpi_addr;
  if (std::none_of(segments.begin(), segments.end(), [&](const auto& segment) {
        return segment.p_type == PT_LOAD && own_code - segment.p_vaddr < segment.p_memsz;
      })) {
    return 0;
  }
  for (const auto& segment : segments) {
    const auto* notes = reinterpret_cast<const char*>(object->dlpi_addr + segment.p_vaddr);
    for (size_t at = 0; segment.p_type == PT_NOTE && at + sizeof(ElfW(Nhdr)) <= segment.p_memsz;) {
      const auto note = load_unaligned<ElfW(Nhdr)>(notes + at);
      at += sizeof note + align_up(note.n_namesz, 4);
      if (note.n_type == NT_GNU_BUILD_ID)
        *static_cast<std::string_view*>(result) = {notes + at, note.n_descsz};
      at += align_up(note.n_descsz, 4);
    }
  }
  return 1;
}

}  // namespace

std::optional<std::string> DiskCache::find(std::string_view key) const {
  const std::string path = path_of(key);
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  // An entry becomes code, so another user's is not trusted.
  if (status.st_uid != geteuid() && status.st_uid != 0) return std::nullopt;

  std::string contents(std::min<uint64_t>(status.st_size, shelf_budget()), '\0');
  const bool whole = read(file.get(), contents.data(), contents.size()) == status.st_size;
  const std::optional<std::string_view> value = whole ? read_cache_entry(contents, key) : std::nullopt;
  if (!value) {
    log(LogLevel::info, "the cache entry %s is stale or damaged, and will be made again", path.c_str());
    return std::nullopt;
  }
  futimens(file.get(), nullptr);
  return std::string(*value);
}

void DiskCache::store(std::string_view key, std::string_view value) const {
  std::string contents = std::string(sizeof(Header), '\0').append(key).append(value);
  const uint64_t size = align_up(contents.size() + 1, kDiskBlock);
  if (size > shelf_budget()) return;
  store_unaligned(contents.data(), header_for(key, std::string_view(contents).substr(sizeof(Header))));

  const std::string path = path_of(key);
  make_folders(path);
  shrink(path.substr(0, path.rfind('/')), shelf_budget() - size);
  if (!replace_file(path, contents))
    log(LogLevel::info, "cannot write %s: %s", path.c_str(), std::strerror(errno));
}

std::string DiskCache::path_of(std::string_view key) const {
  const uint64_t hash = checksum_of(key);
  return format_text("%s/%02" PRIx64 "/%016" PRIx64 ".paneless", folder_.c_str(), hash % kShelves, hash);
}

uint64_t DiskCache::shelf_budget() const {
  return budget_ / kShelves;
}

std::optional<std::string_view> read_cache_entry(std::string_view file, std::string_view key) {
  if (file.size() < sizeof(Header)) return std::nullopt;
  const std::string_view body = file.substr(sizeof(Header));
  if (load_unaligned<Header>(file.data()) != header_for(key, body) || !body.starts_with(key))
    return std::nullopt;
  return body.substr(key.size());
}

std::string_view build_id() {
  static const std::string_view id = [] {
    std::string_view found;
    dl_iterate_phdr(find_build_id, &found);
    return found;
  }();
  return id;
}

}  // namespace paneless
