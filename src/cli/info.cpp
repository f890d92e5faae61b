#include <GLES2/gl2.h>

#include <algorithm>
#include <cstdio>
#include <sstream>
#include <stdexcept>

#include "base/log.h"
#include "cli/child.h"
#include "cli/commands.h"
#include "cli/probe.h"

namespace paneless::cli {
namespace {

struct Field {
  const char* key;
  std::string value;  // Empty if the device has none.
  bool is_list = false;
};

struct Description {
  bool is_default = false;
  bool is_software = false;
  std::vector<Field> fields;
};

struct ApiKeys {
  Api api;
  const char* version;
  const char* language;
  const char* shortfall;
  const char* extensions;
};

constexpr ApiKeys kApiKeys[] = {
    {kEs1, "es1_version", nullptr, "es1_shortfall", "es1_extensions"},
    {kEs2, "gl_version", "glsl_version", "gl_shortfall", "gl_extensions"},
    {kCore, "core_version", "core_glsl_version", "core_shortfall", "core_extensions"},
    {kCompatibility, "compat_version", nullptr, nullptr, "compat_extensions"},
};

std::string fingerprint(EGLDeviceEXT device) {
  return device_uuid(device) + device_string(device, EGL_RENDERER_EXT);
}

Description describe(EGLDeviceEXT device, const std::string& default_fingerprint) {
  const std::string extensions = device_string(device, EGL_EXTENSIONS);
  Description description{fingerprint(device) == default_fingerprint,
                          extensions.find("EGL_MESA_device_software") != std::string::npos,
                          {{"name", device_string(device, EGL_RENDERER_EXT)},
                           {"vendor", device_string(device, EGL_VENDOR)},
                           {"uuid", device_uuid(device)},
                           {"primary_node", device_string(device, EGL_DRM_DEVICE_FILE_EXT)},
                           {"render_node", device_string(device, EGL_DRM_RENDER_NODE_FILE_EXT)}}};
  std::vector<Field>& fields = description.fields;
  try {
    Session session(device);
    fields.insert(fields.end(), {{"egl_version", session.egl_string(EGL_VERSION)},
                                 {"device_extensions", extensions, true},
                                 {"egl_extensions", session.egl_string(EGL_EXTENSIONS), true}});
    for (const ApiKeys& keys : kApiKeys) {
      const bool has = session.enter(keys.api);
      fields.push_back({keys.version, has ? Session::gl_string(GL_VERSION) : ""});
      if (keys.language)
        fields.push_back({keys.language, has ? Session::gl_string(GL_SHADING_LANGUAGE_VERSION) : ""});
      if (keys.shortfall) fields.push_back({keys.shortfall, session.shortfall(keys.api)});
      fields.push_back({keys.extensions, has ? session.gl_extensions() : "", true});
    }
  } catch (const std::runtime_error& error) {
    fields.push_back({"error", error.what()});
  }
  return description;
}

std::string quoted(const std::string& text) {
  std::string result = "\"";
  for (const char c : text) {
    const bool is_special = c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ';
    result += is_special ? format_text("\\u%04x", c) : std::string(1, c);
  }
  return result + '"';
}

std::string json_of(const Field& field) {
  if (!field.is_list) return field.value.empty() ? "null" : quoted(field.value);
  std::string items;
  std::istringstream words(field.value);
  for (std::string word; words >> word;) items += (items.empty() ? "" : ", ") + quoted(word);
  return "[" + items + "]";
}

void print_json(const std::vector<Description>& devices) {
  std::printf("{\n  \"version\": \"%s\",\n  \"devices\": [", PANELESS_VERSION);
  for (size_t index = 0; index < devices.size(); ++index) {
    const Description& device = devices[index];
    std::printf("%s\n    {\n      \"index\": %zu,\n      \"default\": %s,\n      \"software\": %s",
                index > 0 ? "," : "", index, device.is_default ? "true" : "false",
                device.is_software ? "true" : "false");
    for (const Field& field : device.fields)
      std::printf(",\n      \"%s\": %s", field.key, json_of(field).c_str());
    std::printf("\n    }");
  }
  std::printf("\n  ]\n}\n");
}

void print_field(const Field& field) {
  constexpr size_t kWidth = 80;
  const char* key = field.key;
  for (size_t start = 0, end = 0; start < field.value.size(); start = end + 1, key = "") {
    end = field.value.size() - start <= kWidth || !field.is_list ? field.value.size()
                                                                 : field.value.rfind(' ', start + kWidth);
    std::printf("  %-18s %s\n", key, field.value.substr(start, end - start).c_str());
  }
}

// The first number in one of its fields, as in "4.6".
std::string version_in(const Description& device, std::string_view key) {
  const auto field = std::ranges::find(device.fields, key, &Field::key);
  const size_t first =
      field == device.fields.end() ? std::string::npos : field->value.find_first_of("123456789");
  return first == std::string::npos ? "none" : field->value.substr(first, 3);
}

void print_summary(const std::vector<Description>& devices) {
  std::printf("Paneless %s\n  device  kind      OpenGL  OpenGL ES  name\n", PANELESS_VERSION);
  for (size_t index = 0; index < devices.size(); ++index) {
    const Description& device = devices[index];
    std::printf("  %-7zu %-9s %-7s %-10s %s%s\n", index, device.is_software ? "software" : "hardware",
                version_in(device, "core_version").c_str(), version_in(device, "gl_version").c_str(),
                device.fields[0].value.c_str(), device.is_default ? " (default)" : "");
  }
}

void print_text(const std::vector<Description>& devices) {
  if (!devices.empty()) print_summary(devices);
  for (size_t index = 0; index < devices.size(); ++index) {
    const Description& device = devices[index];
    std::printf("\ndevice %zu (%s%s)\n", index, device.is_software ? "software" : "hardware",
                device.is_default ? ", default" : "");
    for (const Field& field : device.fields) print_field(field);
  }
}

}  // namespace

int info(bool as_json) {
  const Outcome chosen = run_apart([] { return fingerprint(default_device()); });
  forget_device_choice();
  std::vector<Description> devices;
  for (EGLDeviceEXT device : list_devices()) devices.push_back(describe(device, chosen.text));
  as_json ? print_json(devices) : print_text(devices);
  if (devices.empty()) throw std::runtime_error("there is no device: `paneless doctor` says why");
  return chosen.succeeded ? 0 : 1;
}

}  // namespace paneless::cli
