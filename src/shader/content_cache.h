#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>

namespace paneless::shader {

// Keeps the most recently used results, up to a budget of bytes. Thread-safe.
template <class Value>
class ContentCache {
 public:
  explicit ContentCache(size_t budget) : budget_(budget) {}

  std::shared_ptr<const Value> find(std::string_view key) {
    const std::lock_guard lock(mutex_);
    const auto found = index_.find(key);
    if (found == index_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found->second);
    return found->second->value;
  }

  void insert(std::string key, std::shared_ptr<const Value> value, size_t value_bytes) {
    const size_t bytes = key.size() + value_bytes;
    const std::lock_guard lock(mutex_);
    if (bytes > budget_ || index_.contains(key)) return;
    entries_.push_front({std::move(key), std::move(value), bytes});
    used_ += bytes;
    index_.emplace(entries_.front().key, entries_.begin());
    for (; used_ > budget_; entries_.pop_back()) {
      used_ -= entries_.back().bytes;
      index_.erase(entries_.back().key);
    }
  }

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const Value> value;
    size_t bytes;
  };

  const size_t budget_;
  std::mutex mutex_;
  size_t used_ = 0;
  std::list<Entry> entries_;
  std::unordered_map<std::string_view, typename std::list<Entry>::iterator> index_;
};

}  // namespace paneless::shader
