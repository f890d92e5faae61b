#include "base/settings.h"

#include <strings.h>

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <string_view>
#include <vector>

namespace paneless {
namespace {

template <class Value>
struct Word {
  std::string_view name;
  Value value;
};

constexpr Word<LogLevel> kLogWords[] = {
    {"off", LogLevel::off},   {"0", LogLevel::off},  {"warning", LogLevel::warning},
    {"info", LogLevel::info}, {"1", LogLevel::info}, {"debug", LogLevel::debug},
};

constexpr Word<bool DebugSettings::*> kDebugWords[] = {
    {"es2", &DebugSettings::es2},
    {"es3", &DebugSettings::es3},
    {"discrete", &DebugSettings::discrete},
    {"contended", &DebugSettings::contended},
    {"minimal", &DebugSettings::minimal},
    {"compute-draws", &DebugSettings::compute_draws},
    {"no-compute-draws", &DebugSettings::no_compute_draws},
    {"no-merge", &DebugSettings::no_merge},
    {"no-rename", &DebugSettings::no_rename},
    {"no-reorder", &DebugSettings::no_reorder},
    {"no-early-submit", &DebugSettings::no_early_submit},
    {"no-libraries", &DebugSettings::no_libraries},
    {"no-sieve", &DebugSettings::no_sieve},
    {"no-mapped-images", &DebugSettings::no_mapped_images},
};

std::string read_variable(const char* variable) {
  const char* text = secure_getenv(variable);
  return text ? text : "";
}

// The values that `variable` names, in any case, separated by commas or spaces.
template <class Value, size_t count>
std::vector<Value> read_words(const char* variable, const Word<Value> (&words)[count]) {
  std::string text = read_variable(variable);
  for (char& c : text) c = c == ',' ? ' ' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  std::vector<Value> values;
  std::istringstream stream(text);
  for (std::string name; stream >> name;) {
    const auto* word = std::find_if(words, words + count, [&](const auto& w) { return w.name == name; });
    if (word != words + count) {
      values.push_back(word->value);
      continue;
    }
    std::string known;
    for (const auto& candidate : words) known.append(" ").append(candidate.name);
    // Not through log(), which waits for these settings.
    std::fprintf(stderr, "paneless: %s: \"%s\" is ignored; it takes:%s\n", variable, name.c_str(),
                 known.c_str());
  }
  return values;
}

std::string read_cache_folder() {
  std::string chosen = read_variable("PANELESS_CACHE");
  if (strcasecmp(chosen.c_str(), "off") == 0) return {};
  if (!chosen.empty()) return chosen;
  // The XDG specification has relative paths ignored.
  if (const std::string base = read_variable("XDG_CACHE_HOME"); base.starts_with('/'))
    return base + "/paneless";
  const std::string home = read_variable("HOME");
  return home.starts_with('/') ? home + "/.cache/paneless" : "";
}

Settings read_settings() {
  Settings result;
  for (LogLevel level : read_words("PANELESS_LOG", kLogWords)) result.log_level = level;
  for (auto flag : read_words("PANELESS_DEBUG", kDebugWords)) result.debug.*flag = true;
  result.cache_folder = read_cache_folder();
  return result;
}

}  // namespace

const Settings& settings() {
  // Never destroyed: programs call EGL from atexit handlers and thread destructors.
  static const Settings* const instance = new Settings(read_settings());
  return *instance;
}

bool read_stats_setting() noexcept {
  const char* text = secure_getenv("PANELESS_STATS");
  return text && *text && strcasecmp(text, "0") != 0 && strcasecmp(text, "off") != 0;
}

DeviceSettings read_device_settings() {
  return {read_variable("PANELESS_DEVICE"), read_variable("CUDA_VISIBLE_DEVICES")};
}

}  // namespace paneless
