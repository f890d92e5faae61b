#include "shader/language/version.h"

#include "base/log.h"

namespace paneless::shader {
namespace {

VersionRange range_for(Profile profile, const Availability& availability) {
  if (profile == Profile::es) return availability.es;
  const bool is_kept = availability.is_deprecated && profile == Profile::compatibility;
  return {availability.desktop.first, is_kept ? kNever : availability.desktop.last};
}

std::string name_of(Profile profile, uint32_t number) {
  return format_text("GLSL %s%u.%02u", profile == Profile::es ? "ES " : "", number / 100, number % 100);
}

}  // namespace

bool Language::has(const Availability& availability) const {
  return availability.stages.any(stage) &&
         (range_for(version.profile, availability).contains(version.number) ||
          enabled.any(availability.extensions));
}

bool Language::tolerates(const Availability& availability) const {
  return availability.is_tolerated && !is_es() && availability.stages.any(stage) &&
         version.number > availability.desktop.last;
}

std::string Language::why_not(const Availability& availability) const {
  if (!availability.stages.any(stage)) return format_text("cannot be used in a %s shader", name_of(stage));

  const auto [first, last] = range_for(version.profile, availability);
  if (last == 0) return "belongs to the compatibility profile";
  if (version.number > last) return "was removed after " + name_of(version.profile, last);
  std::string remedies = first != kNever && version.number < first ? name_of(version.profile, first) : "";
  for (const LanguageExtension& extension : language_extensions()) {
    if (!availability.extensions.any(extension.brings) || !version.can_enable(extension)) continue;
    remedies.append(remedies.empty() ? "" : " or ").append("#extension ").append(extension.name);
    break;
  }
  if (!remedies.empty()) return "needs " + remedies;
  return "is not part of " + name_of(version.profile, version.number);
}

const char* name_of(Stage stage) {
  return std::array{"vertex", "tessellation control", "tessellation evaluation", "geometry", "fragment",
                    "compute"}[static_cast<size_t>(stage)];
}

}  // namespace paneless::shader
