#include "shader/language/version.h"

#include "base/log.h"

namespace paneless::shader {
namespace {

Availability::Range range_for(Profile profile, const Availability& availability) {
  if (profile == Profile::es) return availability.es;
  return {availability.desktop.first, profile == Profile::core ? availability.desktop.last : kNever};
}

std::string name_of(Profile profile, uint32_t number) {
  return format_text("GLSL %s%u.%02u", profile == Profile::es ? "ES " : "", number / 100, number % 100);
}

}  // namespace

bool Language::has(const Availability& availability) const {
  const auto [first, last] = range_for(version.profile, availability);
  return availability.stages.any(stage) &&
         ((version.number >= first && version.number <= last) || enabled.any(availability.extensions));
}

std::string Language::why_not(const Availability& availability) const {
  if (!availability.stages.any(stage)) return format_text("cannot be used in a %s shader", name_of(stage));

  const auto [first, last] = range_for(version.profile, availability);
  std::string remedies = first != kNever && version.number < first ? name_of(version.profile, first) : "";
  for (size_t i = 0; i < kLanguageExtensions.size(); ++i) {
    const LanguageExtension& extension = kLanguageExtensions[i];
    if (!availability.extensions.any(Extension(i)) || !extension.applies_to(version.number)) continue;
    remedies.append(remedies.empty() ? "" : " or ").append("#extension ").append(extension.name);
  }
  if (!remedies.empty()) return "needs " + remedies;
  if (version.number > last) return "was removed after " + name_of(version.profile, last);
  return "is not part of " + name_of(version.profile, version.number);
}

const char* name_of(Stage stage) {
  return std::array{"vertex", "tessellation control", "tessellation evaluation", "geometry", "fragment",
                    "compute"}[static_cast<size_t>(stage)];
}

}  // namespace paneless::shader
