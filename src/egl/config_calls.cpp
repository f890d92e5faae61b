// EGL 1.5 §3.4: querying, selecting and sorting configs.
#include <array>
#include <tuple>

#include "base/log.h"
#include "egl/api_table.h"
#include "egl/display.h"

namespace paneless::egl {
namespace {

enum class Match : uint8_t { at_least, exact, mask, ignored };

// A row of table 3.4.
struct ConfigAttribute {
  EGLint name;
  const char* text;
  Match match;
  EGLint unless_given;
  EGLint Config::*member;  // Null if all configs have the value `constant`.
  EGLint constant = 0;

  EGLint of(const Config& config) const { return member ? config.*member : constant; }
  bool is_met(const Config& config, EGLint wanted) const {
    if (wanted == EGL_DONT_CARE) return true;
    switch (match) {
      case Match::at_least: return of(config) >= wanted;
      case Match::exact: return of(config) == wanted;
      case Match::mask: return (of(config) & wanted) == wanted;
      default: return true;
    }
  }
};

// clang-format off
#define NAME(name) name, #name
constexpr ConfigAttribute kAttributes[] = {
    {NAME(EGL_CONFIG_ID),                Match::exact,    EGL_DONT_CARE,     &Config::id},
    {NAME(EGL_SURFACE_TYPE),             Match::mask,     EGL_WINDOW_BIT,    &Config::surface_type},
    {NAME(EGL_RENDERABLE_TYPE),          Match::mask,     EGL_OPENGL_ES_BIT, &Config::renderable_type},
    {NAME(EGL_CONFORMANT),               Match::mask,     0,                 &Config::renderable_type},
    {NAME(EGL_COLOR_BUFFER_TYPE),        Match::exact,    EGL_RGB_BUFFER,    nullptr, EGL_RGB_BUFFER},
    {NAME(EGL_COLOR_COMPONENT_TYPE_EXT), Match::exact,    EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, &Config::component_type},
    {NAME(EGL_BUFFER_SIZE),              Match::at_least, 0,                 &Config::buffer_size},
    {NAME(EGL_RED_SIZE),                 Match::at_least, 0,                 &Config::red_size},
    {NAME(EGL_GREEN_SIZE),               Match::at_least, 0,                 &Config::green_size},
    {NAME(EGL_BLUE_SIZE),                Match::at_least, 0,                 &Config::blue_size},
    {NAME(EGL_ALPHA_SIZE),               Match::at_least, 0,                 &Config::alpha_size},
    {NAME(EGL_LUMINANCE_SIZE),           Match::at_least, 0,                 nullptr, 0},
    {NAME(EGL_ALPHA_MASK_SIZE),          Match::at_least, 0,                 nullptr, 0},
    {NAME(EGL_DEPTH_SIZE),               Match::at_least, 0,                 &Config::depth_size},
    {NAME(EGL_STENCIL_SIZE),             Match::at_least, 0,                 &Config::stencil_size},
    {NAME(EGL_SAMPLE_BUFFERS),           Match::at_least, 0,                 &Config::sample_buffers},
    {NAME(EGL_SAMPLES),                  Match::at_least, 0,                 &Config::samples},
    {NAME(EGL_BIND_TO_TEXTURE_RGB),      Match::exact,    EGL_DONT_CARE,     &Config::bind_to_texture_rgb},
    {NAME(EGL_BIND_TO_TEXTURE_RGBA),     Match::exact,    EGL_DONT_CARE,     &Config::bind_to_texture_rgba},
    {NAME(EGL_CONFIG_CAVEAT),            Match::exact,    EGL_DONT_CARE,     nullptr, EGL_NONE},
    {NAME(EGL_LEVEL),                    Match::exact,    0,                 nullptr, 0},
    {NAME(EGL_MIN_SWAP_INTERVAL),        Match::exact,    EGL_DONT_CARE,     nullptr, 0},
    {NAME(EGL_MAX_SWAP_INTERVAL),        Match::exact,    EGL_DONT_CARE,     nullptr, 1},
    {NAME(EGL_NATIVE_RENDERABLE),        Match::exact,    EGL_DONT_CARE,     nullptr, EGL_FALSE},
    {NAME(EGL_NATIVE_VISUAL_TYPE),       Match::exact,    EGL_DONT_CARE,     nullptr, EGL_NONE},
    {NAME(EGL_TRANSPARENT_TYPE),         Match::exact,    EGL_NONE,          nullptr, EGL_NONE},
    // These count only with a transparent type, which no config has.
    {NAME(EGL_TRANSPARENT_RED_VALUE),    Match::ignored,  EGL_DONT_CARE,     nullptr, 0},
    {NAME(EGL_TRANSPARENT_GREEN_VALUE),  Match::ignored,  EGL_DONT_CARE,     nullptr, 0},
    {NAME(EGL_TRANSPARENT_BLUE_VALUE),   Match::ignored,  EGL_DONT_CARE,     nullptr, 0},
    {NAME(EGL_NATIVE_VISUAL_ID),         Match::ignored,  EGL_DONT_CARE,     &Config::native_visual_id},
    {NAME(EGL_MAX_PBUFFER_WIDTH),        Match::ignored,  EGL_DONT_CARE,     &Config::max_pbuffer_side},
    {NAME(EGL_MAX_PBUFFER_HEIGHT),       Match::ignored,  EGL_DONT_CARE,     &Config::max_pbuffer_side},
    {NAME(EGL_MAX_PBUFFER_PIXELS),       Match::ignored,  EGL_DONT_CARE,     &Config::max_pbuffer_pixels},
};
#undef NAME
// clang-format on

size_t row_of(EGLAttrib name) {
  for (size_t row = 0; row < std::size(kAttributes); ++row) {
    if (kAttributes[row].name == name) return row;
  }
  unknown_attribute(name, "a config");
}

EGLint checked_value(const Attribute& attribute) {
  if (attribute.value == EGL_DONT_CARE && attribute.name != EGL_LEVEL) return EGL_DONT_CARE;
  switch (attribute.name) {
    case EGL_BIND_TO_TEXTURE_RGB:
    case EGL_BIND_TO_TEXTURE_RGBA:
    case EGL_NATIVE_RENDERABLE: return attribute.boolean();
    case EGL_COLOR_BUFFER_TYPE: return attribute.one_of({EGL_RGB_BUFFER, EGL_LUMINANCE_BUFFER});
    case EGL_COLOR_COMPONENT_TYPE_EXT:
      return attribute.one_of({EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT});
    case EGL_CONFIG_CAVEAT: return attribute.one_of({EGL_NONE, EGL_SLOW_CONFIG, EGL_NON_CONFORMANT_CONFIG});
    case EGL_TRANSPARENT_TYPE: return attribute.one_of({EGL_NONE, EGL_TRANSPARENT_RGB});
    case EGL_LEVEL:
      if (attribute.value == EGL_DONT_CARE) fail(EGL_BAD_ATTRIBUTE, "EGL_LEVEL cannot be EGL_DONT_CARE");
      return attribute.integer();
    default:
      const ConfigAttribute& row = kAttributes[row_of(attribute.name)];
      if (row.match == Match::at_least && attribute.value < 0)
        fail(EGL_BAD_ATTRIBUTE, "%s is negative", row.text);
      return attribute.integer();
  }
}

// What a program asks of eglChooseConfig.
class Request {
 public:
  explicit Request(Attributes attributes) {
    for (size_t row = 0; row < wanted_.size(); ++row) wanted_[row] = kAttributes[row].unless_given;
    for (const Attribute attribute : attributes) {
      if (attribute.name == EGL_MATCH_NATIVE_PIXMAP) {
        if (attribute.value == EGL_NONE) continue;
        fail(attribute.value == EGL_DONT_CARE ? EGL_BAD_ATTRIBUTE : EGL_BAD_NATIVE_PIXMAP,
             "EGL_MATCH_NATIVE_PIXMAP must be EGL_NONE: there are no pixmap surfaces");
      }
      const size_t row = row_of(attribute.name);
      wanted_[row] = checked_value(attribute);
      given_[row] = true;
    }
    if (!(wanted(EGL_SURFACE_TYPE) & EGL_WINDOW_BIT)) wanted_[row_of(EGL_NATIVE_VISUAL_TYPE)] = EGL_DONT_CARE;
    // An ID, which is the first row, overrides all else.
    if (wanted(EGL_CONFIG_ID) != EGL_DONT_CARE) std::fill(wanted_.begin() + 1, wanted_.end(), EGL_DONT_CARE);
  }

  // §3.4.1.1
  void select(std::vector<Config>& configs) const {
    for (size_t row = 0; row < wanted_.size() && !configs.empty(); ++row) {
      std::erase_if(configs,
                    [&](const Config& config) { return !kAttributes[row].is_met(config, wanted_[row]); });
      if (!configs.empty()) continue;
      log(LogLevel::info, "eglChooseConfig: no config is left after %s = %d (0x%X)%s", kAttributes[row].text,
          wanted_[row], wanted_[row],
          given_[row] ? "" : ", which is the default when the list does not name it");
    }
  }

  // §3.4.1.2, less the rules about attributes that all configs share.
  void sort(std::vector<Config>& configs) const {
    const auto rank = [&](const Config& config) {
      return std::tuple(config.component_type, -wanted_color_bits(config), config.buffer_size,
                        config.sample_buffers, config.samples, config.depth_size, config.stencil_size,
                        config.id);
    };
    std::sort(configs.begin(), configs.end(),
              [&](const Config& a, const Config& b) { return rank(a) < rank(b); });
  }

 private:
  EGLint wanted(EGLint name) const { return wanted_[row_of(name)]; }
  EGLint wanted_color_bits(const Config& config) const {
    EGLint bits = 0;
    for (const EGLint name : {EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_BLUE_SIZE, EGL_ALPHA_SIZE}) {
      if (wanted(name) > 0) bits += kAttributes[row_of(name)].of(config);
    }
    return bits;
  }

  std::array<EGLint, std::size(kAttributes)> wanted_{};
  std::array<bool, std::size(kAttributes)> given_{};
};

void return_configs(const std::vector<Config>& configs, EGLConfig* handles, EGLint capacity, EGLint* count) {
  const auto available = static_cast<EGLint>(configs.size());
  required(count, "num_config") = handles ? std::clamp(capacity, 0, available) : available;
  for (EGLint i = 0; handles && i < *count; ++i) handles[i] = handle_from(configs[i].id);
}

void GetConfigs(Display& display, EGLConfig* handles, EGLint capacity, EGLint* count) {
  return_configs(display.setup()->configs(), handles, capacity, count);
}

void ChooseConfig(Display& display, Attributes attributes, EGLConfig* handles, EGLint capacity,
                  EGLint* count) {
  const Request request(attributes);
  std::vector<Config> configs = display.setup()->configs();
  request.select(configs);
  request.sort(configs);
  return_configs(configs, handles, capacity, count);
}

void GetConfigAttrib(Display& display, EGLConfig handle, EGLint name, EGLint* value) {
  const Config config = display.config(handle);
  required(value, "value") = kAttributes[row_of(name)].of(config);
}

}  // namespace

ApiTable config_api() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(ChooseConfig),
      PANELESS_EGL(GetConfigAttrib),
      PANELESS_EGL(GetConfigs),
  };
  return entry_points;
}

}  // namespace paneless::egl
