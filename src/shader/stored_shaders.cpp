#include "shader/stored_shaders.h"

#include "base/bytes.h"
#include "base/disk_cache.h"
#include "base/settings.h"

namespace paneless::shader {
namespace {

constexpr uint64_t kDiskBytes = 128 << 20;

std::optional<DiskCache> disk_cache() {
  if (settings().cache_folder.empty() || build_id().empty()) return std::nullopt;
  return DiskCache(settings().cache_folder, kDiskBytes);
}

std::string stored_key(std::string_view key) {
  return std::string(build_id()).append(key);
}

}  // namespace

// The value is the size of the log, the log, and the translation.
std::shared_ptr<const Shader> load_stored_shader(std::string_view key) {
  const std::optional<DiskCache> cache = disk_cache();
  const std::optional<std::string> value = cache ? cache->find(stored_key(key)) : std::nullopt;
  if (!value || value->size() < sizeof(uint32_t)) return nullptr;
  const std::string_view rest = std::string_view(*value).substr(sizeof(uint32_t));
  const std::string_view warnings = rest.substr(0, load_unaligned<uint32_t>(value->data()));
  const std::string_view code = rest.substr(warnings.size());
  std::vector<uint32_t> translation(code.size() / sizeof(uint32_t));
  code.copy(reinterpret_cast<char*>(translation.data()), translation.size() * sizeof(uint32_t));
  std::shared_ptr<const Shader> shader = restore(std::move(translation), warnings);
  return shader->compiled ? shader : nullptr;
}

void store_shader(std::string_view key, const Shader& shader) {
  const std::optional<DiskCache> cache = disk_cache();
  if (!cache || !shader.compiled || shader.translation.empty()) return;
  std::string value = std::string(sizeof(uint32_t), '\0').append(shader.log);
  store_unaligned(value.data(), static_cast<uint32_t>(shader.log.size()));
  value.append(reinterpret_cast<const char*>(shader.translation.data()),
               shader.translation.size() * sizeof(uint32_t));
  cache->store(stored_key(key), value);
}

}  // namespace paneless::shader
