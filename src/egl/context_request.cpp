#include "egl/context_request.h"

#include "egl/error.h"

namespace paneless::egl {
namespace {

struct ContextRequest {
  gl::Version version{1, 0};
  EGLint profiles = EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT;
  gl::ContextOptions options;
};

void read_flags(const Attribute& attribute, bool is_desktop, gl::ContextOptions& options) {
  const EGLint known = EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR | EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR |
                       (is_desktop ? EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR : 0);
  if (attribute.value & ~known)
    fail(EGL_BAD_ATTRIBUTE, "0x%X holds flags that the bound API does not have", attribute.integer());
  options.debug |= (attribute.value & EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR) != 0;
  options.robust_access |= (attribute.value & EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR) != 0;
  options.forward_compatible |= (attribute.value & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR) != 0;
}

ContextRequest read_request(Attributes attributes, bool is_desktop) {
  ContextRequest request;
  gl::ContextOptions& options = request.options;
  for (const Attribute attribute : attributes) {
    switch (attribute.name) {
      case EGL_CONTEXT_MAJOR_VERSION: request.version.major = attribute.integer(); break;
      case EGL_CONTEXT_MINOR_VERSION: request.version.minor = attribute.integer(); break;
      case EGL_CONTEXT_OPENGL_DEBUG: options.debug = attribute.boolean(); break;
      case EGL_CONTEXT_OPENGL_ROBUST_ACCESS:
      case EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT: options.robust_access = attribute.boolean(); break;
      case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY:
      case EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT:
        options.lose_on_reset = attribute.one_of({EGL_NO_RESET_NOTIFICATION, EGL_LOSE_CONTEXT_ON_RESET}) ==
                                EGL_LOSE_CONTEXT_ON_RESET;
        break;
      case EGL_CONTEXT_OPENGL_NO_ERROR_KHR: options.no_error = attribute.boolean(); break;
      case EGL_CONTEXT_PRIORITY_LEVEL_IMG:
        attribute.one_of(
            {EGL_CONTEXT_PRIORITY_HIGH_IMG, EGL_CONTEXT_PRIORITY_MEDIUM_IMG, EGL_CONTEXT_PRIORITY_LOW_IMG});
        break;
      case EGL_CONTEXT_RELEASE_BEHAVIOR_KHR:
        options.flushes_on_release = attribute.one_of({EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR,
                                                       EGL_CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR}) ==
                                     EGL_CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR;
        break;
      case EGL_CONTEXT_FLAGS_KHR: read_flags(attribute, is_desktop, options); break;
      default:
        if (is_desktop && attribute.name == EGL_CONTEXT_OPENGL_PROFILE_MASK) {
          request.profiles = attribute.integer();
        } else if (is_desktop && attribute.name == EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE) {
          options.forward_compatible = attribute.boolean();
        } else {
          unknown_attribute(attribute.name, is_desktop ? "an OpenGL context" : "an OpenGL ES context");
        }
    }
  }
  if (options.no_error && (options.debug || options.robust_access))
    fail(EGL_BAD_MATCH, "a context without errors can be neither a debug nor a robust one");
  return request;
}

// To end a refusal with.
std::string shortfall(const DisplaySetup& setup, gl::Api api) {
  const std::string cause = gl::what_holds_back(setup.adapter(), api);
  return cause.empty() ? "" : ", and " + cause;
}

// §3.7.1.1. A later version can stand in for 1.0 or for 2.0, so a context has the highest of its kind.
const gl::FeatureSet& es_features_for(gl::Version wanted, const DisplaySetup& setup,
                                      const std::optional<Config>& config) {
  const gl::FeatureSet& features = setup.features(wanted.major == 1 ? gl::Api::es1 : gl::Api::es2);
  const bool exists = wanted.major >= 1 && wanted.minor >= 0 && (wanted.major != 2 || wanted.minor == 0);
  if (!exists || wanted > gl::version_of(features)) {
    const gl::Version highest = gl::version_of(setup.features(gl::Api::es2));
    fail(EGL_BAD_MATCH, "OpenGL ES %d.%d is not served: this device has %s to %d.%d%s", wanted.major,
         wanted.minor, setup.features(gl::Api::es1).any(gl::es11) ? "1.0, 1.1, and 2.0" : "2.0",
         highest.major, highest.minor,
         shortfall(setup, wanted.major == 1 ? gl::Api::es1 : gl::Api::es2).c_str());
  }
  if (wanted.major == 1 && config && !(config->renderable_type & EGL_OPENGL_ES_BIT))
    fail(EGL_BAD_CONFIG, "config %d lacks EGL_OPENGL_ES_BIT", config->id);
  return features;
}

// §3.7.1.1 and §3.7.1.2. Only the core profile may stand in for 3.1, or for a forward-compatible context. The
// compatibility profile stands in for the earlier versions.
const gl::FeatureSet& desktop_features_for(const ContextRequest& request, const DisplaySetup& setup,
                                           const std::optional<Config>& config) {
  constexpr int kLastMinors[] = {-1, 5, 1, 3, 6};
  constexpr EGLint kProfiles =
      EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT | EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
  const gl::FeatureSet& features = setup.features(gl::Api::core);
  const gl::Version wanted = request.version;
  if (!features.any(gl::desktop)) {
    fail(config ? EGL_BAD_CONFIG : EGL_BAD_MATCH, "%s has %s. Bind EGL_OPENGL_ES_API", setup.adapter().name(),
         gl::what_holds_back(setup.adapter(), gl::Api::core).c_str());
  }
  const gl::Version highest = gl::version_of(features);
  if (wanted.major < 1 || wanted > highest || wanted.minor < 0 || wanted.minor > kLastMinors[wanted.major]) {
    fail(EGL_BAD_MATCH, "OpenGL %d.%d is not served: this device has up to %d.%d%s", wanted.major,
         wanted.minor, highest.major, highest.minor, shortfall(setup, gl::Api::core).c_str());
  }
  const bool has_profiles = wanted >= gl::Version{3, 2};
  if (has_profiles && (request.profiles == 0 || (request.profiles & ~kProfiles)))
    fail(EGL_BAD_MATCH, "0x%X is not a mask of profiles", request.profiles);
  if (request.options.forward_compatible && wanted.major < 3)
    fail(EGL_BAD_MATCH, "only OpenGL 3.0 and later can be forward-compatible");
  const bool is_core = request.options.forward_compatible || wanted == gl::Version{3, 1} ||
                       (has_profiles && (request.profiles & EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT));
  return is_core ? features : setup.features(gl::Api::compat);
}

}  // namespace

gl::ContextOptions options_for(EGLenum api, Attributes attributes, const DisplaySetup& setup,
                               const std::optional<Config>& config) {
  if (api != EGL_OPENGL_API && api != EGL_OPENGL_ES_API)
    fail(config ? EGL_BAD_CONFIG : EGL_BAD_MATCH, "the bound API is neither OpenGL nor OpenGL ES");
  ContextRequest request = read_request(attributes, api == EGL_OPENGL_API);
  request.options.features = api == EGL_OPENGL_API ? desktop_features_for(request, setup, config)
                                                   : es_features_for(request.version, setup, config);
  return std::move(request.options);
}

}  // namespace paneless::egl
