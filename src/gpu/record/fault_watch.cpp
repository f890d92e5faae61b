#include "gpu/record/fault_watch.h"

#include <sys/resource.h>

#include <algorithm>
#include <atomic>

namespace paneless::gpu {
namespace {

constexpr uint32_t kChangesInShortPass = 16;
// The faults are read once in a period of this many changes.
constexpr uint32_t kChangesInPeriod = 1000;
constexpr int64_t kCostlyFaultsPerChange = 4;
// A frame of several periods has all its faults in one, so a cheap period takes back little of the score.
constexpr int32_t kScoreOfCostlyPeriod = 4;
// A heap that only grows, or a compiler at work, does not reach this.
constexpr int32_t kScoreForShortPasses = 3 * kScoreOfCostlyPeriod;
// After this many, long passes are tried again.
constexpr int32_t kPeriodsOfShortPasses = 256;

constinit std::atomic<uint32_t> changes_in_period = 0;
constinit std::atomic<int64_t> faults_before_period = 0;
// From kScoreForShortPasses on, it counts the periods of short passes.
constinit std::atomic<int32_t> score = 0;

}  // namespace

uint32_t most_fragment_changes() {
  return score >= kScoreForShortPasses ? kChangesInShortPass : UINT32_MAX;
}

void count_fragment_changes(uint32_t changes) {
  if (changes == 0 || (changes_in_period += changes) < kChangesInPeriod) return;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const int64_t faults = usage.ru_minflt - faults_before_period.exchange(usage.ru_minflt);
  const bool is_costly = faults >= kCostlyFaultsPerChange * changes_in_period.exchange(0);
  if (const int32_t now = score; now >= kScoreForShortPasses) {
    score = (now + 1) % (kScoreForShortPasses + kPeriodsOfShortPasses);
  } else {
    score = is_costly ? now + kScoreOfCostlyPeriod : std::max(now - 1, 0);
  }
}

}  // namespace paneless::gpu
