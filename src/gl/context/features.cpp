#include "gl/context/features.h"

#include <algorithm>
#include <iterator>

#include "base/log.h"
#include "base/settings.h"
#include "gl/context/limits.h"
#include "gpu/adapter/adapter.h"
#include "gpu/adapter/video_memory.h"
#include "gpu/external/imported_memory.h"
#include "gpu/external/imported_semaphore.h"
#include "gpu/external/opaque_fd.h"
#include "gpu/pixels/format.h"

namespace paneless::gl {
namespace {

using enum gpu::Format;
using Can = gpu::Capability;

struct Extension {
  const char* name;
  Feature needed_by;
};

constexpr Extension kExtensions[] = {
#define PANELESS_EXTENSION(name, apis, version, condition) {"GL_" #name, version},
#include "gl/extensions.inc"
#undef PANELESS_EXTENSION
};
constexpr size_t kFirstExtension = static_cast<size_t>(Feature::count) - std::size(kExtensions);

struct VersionRow {
  Feature feature;
  Api api;
  Version number;
};

// Each API's, in order. The two profiles have the same.
constexpr VersionRow kVersions[] = {
    {es11, Api::es1, {1, 1}},  {es20, Api::es2, {2, 0}},  {es30, Api::es2, {3, 0}},
    {es31, Api::es2, {3, 1}},  {es32, Api::es2, {3, 2}},  {gl32, Api::core, {3, 2}},
    {gl33, Api::core, {3, 3}}, {gl40, Api::core, {4, 0}}, {gl41, Api::core, {4, 1}},
    {gl42, Api::core, {4, 2}}, {gl43, Api::core, {4, 3}}, {gl44, Api::core, {4, 4}},
    {gl45, Api::core, {4, 5}}, {gl46, Api::core, {4, 6}},
};

bool is_desktop(Api api) {
  return api == Api::core || api == Api::compat;
}

// Vulkan 1.3 guarantees all that a version needs, but for its extensions and what is listed here. Null if it
// lacks none of the latter.
const char* lack_of(const gpu::Adapter& adapter, const Limits& limits, Feature version) {
  struct Requirement {
    Features versions;
    bool met;
    const char* lack;
  };
  const StageLimits& compute = limits.of(Stage::compute);
  const Requirement requirements[] = {
      {es11 | es30, adapter.has(Can::last_provoking_vertex),
       "it lacks VK_EXT_provoking_vertex, for flat shading"},
      {es30, !settings().debug.es2, "PANELESS_DEBUG has es2"},
      {es30, adapter.has(Can::independent_blend), "it cannot mask attachments one by one"},
      {es30, adapter.has(Can::vertex_stores), "its vertex shaders cannot store, for transform feedback"},
      {es30, compute.uniform_blocks >= 12, "it has too few uniform buffers"},
      {es30, limits.varying_vectors >= 15, "it has too few varyings"},
      {es31, !settings().debug.es3, "PANELESS_DEBUG has es3"},
      {es31, adapter.limits().minTexelGatherOffset < 0, "it cannot gather texels at an offset"},
      {es31, compute.storage_blocks >= 4 && compute.atomic_counter_buffers >= 1,
       "it has too few storage buffers"},
      {es32 | gl32, adapter.has(Can::geometry_stage), "it has no geometry shaders"},
      {es32 | gl32, adapter.has(Can::transform_feedback), "it lacks VK_EXT_transform_feedback"},
      {es32 | gl32, adapter.has(Can::generated_queries), "it lacks VK_EXT_primitives_generated_query"},
      {es32 | gl42, adapter.has(Can::fragment_stores), "its fragment shaders cannot store"},
      {gl32, adapter.has(Can::polygon_modes), "it cannot draw polygons as lines"},
      {gl32, adapter.has(Can::logic_op), "it has no logical operations"},
      {gl32, adapter.has(Can::clip_distances), "it has no clip distances"},
      {gl32, adapter.has(Can::exact_occlusion), "it cannot count samples"},
      {gl32, adapter.has(Can::custom_border_color), "it lacks VK_EXT_custom_border_color"},
      // GL asks for 128. Intel's driver keeps 12 of those for the built-in inputs.
      {gl32, limits.of(Stage::fragment).input_components >= 116, "it has too few varyings"},
      {gl32, limits.draw_buffers >= 8, "it has too few colour attachments"},
      {gl41, limits.texture_size >= 16384 && limits.array_texture_layers >= 2048,
       "its textures are too small"},
      {gl43, compute.uniform_blocks >= 14 && compute.storage_blocks >= 8,
       "it has too few buffers for a stage"},
      {gl43, limits.work_group_invocations >= 1024 && limits.shared_memory_size >= 32768,
       "its work groups are too small"},
  };
  for (const Requirement& requirement : requirements) {
    if (!requirement.met && FeatureSet{version}.any(requirement.versions)) return requirement.lack;
  }
  return nullptr;
}

// The extensions of `features` come from its API and from the versions of OpenGL ES that it has.
void add_extensions(const gpu::Adapter& adapter, Api api, FeatureSet& features) {
  using enum gpu::Capability;
  const bool es1 = api == Api::es1;
  const bool es2 = api == Api::es2;
  const bool es = es1 || es2;
  const bool gl = !es;
  const bool compat = api == Api::compat;
  const bool is_es30 = features.any(es30);
  const bool is_es31 = features.any(es31);
  const bool is_es32 = features.any(es32);
  const auto has = [&](gpu::Capability capability) { return adapter.has(capability); };
  const bool has_geometry = has(geometry_stage) && has(generated_queries);
  const bool has_tessellation = has(tessellation_stages) && has_geometry;
  const bool has_stores = is_es31 && has(fragment_stores);
  const auto has_subgroup_operations = [&](uint32_t wanted) {
    return (adapter.subgroups().operations & wanted) == wanted;
  };
  const bool has_ballots =
      has_subgroup_operations(gpu::Subgroups::vote | gpu::Subgroups::ballot | gpu::Subgroups::shuffle) &&
      adapter.subgroups().size <= 64;
  const auto all = [&](auto test, std::initializer_list<gpu::Format> formats) {
    return std::all_of(formats.begin(), formats.end(),
                       [&](gpu::Format format) { return test(adapter, format); });
  };
#define PANELESS_EXTENSION(name, apis, version, condition) features.set(name, (apis) && (condition));
#include "gl/extensions.inc"
#undef PANELESS_EXTENSION
}

// Adds the API's versions in order, up to the first that the device cannot serve. Says why it cannot.
std::string add_versions(const gpu::Adapter& adapter, Api api, FeatureSet& features) {
  const Limits limits(adapter, {es20, es30, es31, desktop});
  for (const VersionRow& version : kVersions) {
    if (version.api != (is_desktop(api) ? Api::core : api)) continue;
    add_extensions(adapter, api, features);
    const char* lack = lack_of(adapter, limits, version.feature);
    std::string cause = lack ? lack : "";
    for (size_t i = 0; i < std::size(kExtensions) && cause.empty(); ++i) {
      if (kExtensions[i].needed_by == version.feature &&
          !features.any(static_cast<Feature>(kFirstExtension + i)))
        cause = format_text("it cannot serve %s", kExtensions[i].name);
    }
    if (!cause.empty()) {
      return format_text("no OpenGL%s %d.%d: %s", is_desktop(api) ? "" : " ES", version.number.major,
                         version.number.minor, cause.c_str());
    }
    features.set(version.feature, true);
  }
  add_extensions(adapter, api, features);
  return {};
}

std::string settle(const gpu::Adapter& adapter, Api api, FeatureSet& features) {
  if (is_desktop(api)) {
    const std::string shortfall = add_versions(adapter, Api::es2, features);
    if (!features.any(es30)) return "no OpenGL 3.2, as it has " + shortfall;
  }
  return add_versions(adapter, api, features);
}

}  // namespace

FeatureSet features_of(const gpu::Adapter& adapter, Api api) {
  FeatureSet features;
  if (const std::string shortfall = settle(adapter, api, features); !shortfall.empty() && api != Api::compat)
    log(LogLevel::info, "%s has %s", adapter.name(), shortfall.c_str());
  if (!features.any(is_desktop(api) ? gl32 : es11 | es20)) return {};
  features.set(always, true);
  features.set(any_api, true);
  features.set(is_desktop(api) ? desktop : es, true);
  features.set(core, api == Api::core);
  features.set(compat, api == Api::compat);
  return features;
}

std::string what_holds_back(const gpu::Adapter& adapter, Api api) {
  FeatureSet features;
  return settle(adapter, api, features);
}

std::vector<const char*> extension_names(const FeatureSet& features) {
  std::vector<const char*> names;
  for (size_t i = 0; i < std::size(kExtensions); ++i) {
    if (features.any(static_cast<Feature>(kFirstExtension + i))) names.push_back(kExtensions[i].name);
  }
  return names;
}

Version version_of(const FeatureSet& features) {
  Version version;
  for (const VersionRow& row : kVersions) {
    if (features.any(row.feature)) version = row.number;
  }
  return version;
}

}  // namespace paneless::gl
