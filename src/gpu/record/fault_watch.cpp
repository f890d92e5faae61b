#include "gpu/record/fault_watch.h"

#include <sys/resource.h>

#include <atomic>

namespace paneless::gpu {
namespace {

constexpr uint32_t kChangesInShortPass = 16;
// The faults are read once in a period of this many changes.
constexpr uint32_t kChangesInPeriod = 1000;
constexpr int64_t kCostlyFaultsPerChange = 4;
// A heap that only grows, or a compiler at work, faults for fewer periods in a row than this.
constexpr uint32_t kCostlyPeriods = 3;
// After this many, long passes are tried again.
constexpr uint32_t kPeriodsOfShortPasses = 256;

constinit std::atomic<uint32_t> changes_in_period = 0;
constinit std::atomic<int64_t> faults_before_period = 0;
// Counts the costly periods, and then those of short passes.
constinit std::atomic<uint32_t> periods = 0;

}  // namespace

uint32_t most_fragment_changes() {
  return periods >= kCostlyPeriods ? kChangesInShortPass : UINT32_MAX;
}

void count_fragment_changes(uint32_t changes) {
  if (changes == 0 || (changes_in_period += changes) < kChangesInPeriod) return;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const int64_t faults = usage.ru_minflt - faults_before_period.exchange(usage.ru_minflt);
  const bool is_costly = faults >= kCostlyFaultsPerChange * changes_in_period.exchange(0);
  periods =
      is_costly || periods >= kCostlyPeriods ? (periods + 1) % (kCostlyPeriods + kPeriodsOfShortPasses) : 0;
}

}  // namespace paneless::gpu
