#include "gl/features.h"

#include <algorithm>
#include <iterator>

#include "base/log.h"
#include "base/settings.h"
#include "gl/limits.h"
#include "gpu/adapter/adapter.h"
#include "gpu/pixels/format.h"

namespace paneless::gl {
namespace {

using enum gpu::Capability;
using enum gpu::Format;

constexpr const char* kExtensionNames[] = {
#define PANELESS_EXTENSION(name, apis, condition) "GL_" #name,
#include "gl/extensions.inc"
#undef PANELESS_EXTENSION
};
constexpr size_t kFirstExtension = static_cast<size_t>(Feature::count) - std::size(kExtensionNames);

struct Requirement {
  Feature version;
  bool met;
  const char* lack;
};

// Vulkan 1.3 guarantees all that a version needs, but for what is listed here.
FeatureSet versions_of(const gpu::Adapter& adapter, Api api) {
  const Limits limits(adapter, {es20, es30, es31});
  const StageLimits& compute = limits.of(Stage::compute);
  const Requirement requirements[] = {
      {es11, adapter.has(last_provoking_vertex), "it lacks VK_EXT_provoking_vertex, for flat shading"},
      {es30, !settings().debug.es2, "PANELESS_DEBUG has es2"},
      {es30, adapter.has(independent_blend), "it cannot mask attachments one by one"},
      {es30, adapter.has(last_provoking_vertex), "it lacks VK_EXT_provoking_vertex, for flat shading"},
      {es30, adapter.has(vertex_stores), "its vertex shaders cannot store, for transform feedback"},
      {es30, compute.uniform_blocks >= 12, "it has too few uniform buffers"},
      {es30, limits.varying_vectors >= 15, "it has too few varyings"},
      {es31, !settings().debug.es3, "PANELESS_DEBUG has es3"},
      {es31, adapter.limits().minTexelGatherOffset < 0, "it cannot gather texels at an offset"},
      {es31, compute.storage_blocks >= 4 && compute.atomic_counter_buffers >= 1,
       "it has too few storage buffers"},
  };
  FeatureSet versions = api == Api::es1 ? FeatureSet{es11} : FeatureSet{es20, es30, es31};
  for (const Requirement& requirement : requirements) {
    if (requirement.met || !versions.any(requirement.version)) continue;
    const Version lost = version_of({requirement.version});
    log(LogLevel::info, "%s has no OpenGL ES %d.%d: %s", adapter.name(), lost.major, lost.minor,
        requirement.lack);
    versions.set(requirement.version, false);
    versions.set(es31, false);
  }
  return versions;
}

}  // namespace

FeatureSet features_of(const gpu::Adapter& adapter, Api api) {
  FeatureSet features = versions_of(adapter, api);
  if (!features.any(es11 | es20)) return {};
  features.set(always, true);
  features.set(any_api, true);
  const bool es1 = api == Api::es1;
  const bool es2 = api == Api::es2;
  const bool es = es1 || es2;
  const bool is_es30 = features.any(es30);
  const bool is_es31 = features.any(es31);
  const auto has = [&](gpu::Capability capability) { return adapter.has(capability); };
  const auto all = [&](auto test, std::initializer_list<gpu::Format> formats) {
    return std::all_of(formats.begin(), formats.end(),
                       [&](gpu::Format format) { return test(adapter, format); });
  };
#define PANELESS_EXTENSION(name, apis, condition) features.set(name, (apis) && (condition));
#include "gl/extensions.inc"
#undef PANELESS_EXTENSION
  return features;
}

std::vector<const char*> extension_names(const FeatureSet& features) {
  std::vector<const char*> names;
  for (size_t i = 0; i < std::size(kExtensionNames); ++i) {
    if (features.any(static_cast<Feature>(kFirstExtension + i))) names.push_back(kExtensionNames[i]);
  }
  return names;
}

Version version_of(const FeatureSet& features) {
  constexpr std::pair<Feature, Version> kVersions[] = {
      {es31, {3, 1}}, {es30, {3, 0}}, {es20, {2, 0}}, {es11, {1, 1}}};
  for (const auto& [feature, version] : kVersions) {
    if (features.any(feature)) return version;
  }
  return {};
}

}  // namespace paneless::gl
