#include "base/stats.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "base/settings.h"

namespace paneless {
namespace {

constexpr const char* kEventNames[] = {"submit",        "wait",       "pass",         "compute pass",
                                       "barrier",       "conversion", "compile",      "fallback",
                                       "hardware draw", "spill",      "on the device"};
constexpr size_t kMostRowsPerEvent = 6;
constexpr size_t kMostReasonsPerEvent = 256;
constexpr std::string_view kOthers = "others";

struct Total {
  std::chrono::nanoseconds time{};
  uint64_t count = 0;

  void operator+=(const Total& more) { *this = {time + more.time, count + more.count}; }
};

struct Stats {
  std::mutex mutex;
  pid_t process = 0;  // The child of a fork starts afresh.
  std::array<std::map<std::string, Total, std::less<>>, std::size(kEventNames)> totals;
};

constinit std::atomic<const Caller*> caller = nullptr;

Stats& stats() {
  static Stats& all = *new Stats;
  return all;
}

std::string rows_of(const char* event, const std::map<std::string, Total, std::less<>>& totals) {
  std::vector<std::pair<Total, std::string_view>> rows;
  rows.reserve(totals.size());
  for (const auto& [reason, total] : totals) rows.emplace_back(total, reason);
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) {
    return std::pair(row.first.time.count(), row.first.count);
  });
  for (; rows.size() > kMostRowsPerEvent; rows.pop_back()) {
    rows[kMostRowsPerEvent - 1].first += rows.back().first;
    rows[kMostRowsPerEvent - 1].second = kOthers;
  }
  std::string text;
  for (const auto& [total, reason] : rows) {
    const std::chrono::duration<double, std::milli> time = total.time;
    text += format_text("%-13s %9llu %10s  %s\n", event, static_cast<unsigned long long>(total.count),
                        time.count() > 0 ? format_text("%.2f", time.count()).c_str() : "",
                        std::string(reason).c_str());
  }
  return text;
}

void print_stats() noexcept try {
  const std::lock_guard lock(stats().mutex);
  if (stats().process != getpid()) return;
  std::string text = format_text("paneless: statistics of process %d\n%-13s %9s %10s  %s\n", getpid(),
                                 "event", "count", "ms", "reason");
  for (size_t i = 0; i < std::size(kEventNames); ++i) text += rows_of(kEventNames[i], stats().totals[i]);
  std::fputs(text.c_str(), stderr);
} catch (const std::exception& error) {
  log(LogLevel::info, "%s", error.what());
}

}  // namespace

const bool keeps_stats = read_stats_setting();

void add_to_stats(Event event, std::string_view reason, std::chrono::nanoseconds time, uint64_t count) try {
  if (reason.empty()) {
    const char* call = caller ? caller.load()->name() : nullptr;
    reason = call ? call : "EGL, or the background";
  }
  const std::lock_guard lock(stats().mutex);
  if (const pid_t before = std::exchange(stats().process, getpid()); before != stats().process) {
    stats().totals = {};
    if (before == 0 && std::atexit(print_stats) != 0) log(LogLevel::info, "cannot add an exit handler");
  }
  auto& totals = stats().totals[static_cast<size_t>(event)];
  auto found = totals.find(reason);
  if (found == totals.end())
    found = totals.try_emplace(std::string(totals.size() < kMostReasonsPerEvent ? reason : kOthers)).first;
  found->second += {time, count};
} catch (const std::bad_alloc&) {
  log(LogLevel::info, "there is no memory for the statistics");
}

void report_slow_path(Event event, const char* reason) {
  // The device counts and times each wait.
  if (event != Event::wait) count(event, reason);
  if (const Caller* api = caller) api->tell(kEventNames[static_cast<size_t>(event)], reason);
}

void set_caller(const Caller& api) {
  caller = &api;
}

}  // namespace paneless
