#include "cli/vendor_file.h"

#include <cstring>
#include <fstream>
#include <stdexcept>

#include "cli/libraries.h"
#include "cli/probe.h"
#include "src/cli/paths.h"

namespace paneless::cli {

std::filesystem::path program_folder() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
}

std::string find_vendor_file() {
  const std::filesystem::path folder = program_folder();
  for (const auto& file : {folder / "vnd/60_paneless.json",
                           folder.parent_path() / "share/glvnd/egl_vendor.d/60_paneless.json"}) {
    if (std::error_code ignored; file.is_absolute() && std::filesystem::exists(file, ignored)) return file;
  }
  return PANELESS_INSTALLED_VENDOR_FILE;
}

std::string library_named_by(const std::string& vendor_file) {
  std::ifstream file(vendor_file);
  if (!file) throw std::runtime_error(vendor_file + ": " + std::strerror(errno));
  std::string text;
  while (std::getline(file, text, '"') && text != "library_path") continue;
  std::getline(file, text, '"');  // The colon.
  if (!std::getline(file, text, '"')) throw std::runtime_error(vendor_file + " names no library");
  if (text.starts_with('/') || text.find('/') == std::string::npos) return text;
  return std::filesystem::weakly_canonical(std::filesystem::canonical(vendor_file).parent_path() / text);
}

std::string glvnd_that_loads(const std::string& vendor_file) {
  std::string path = path_of_library("libEGL.so.1");
  load_vendors();
  if (!dlopen(library_named_by(vendor_file).c_str(), RTLD_LAZY | RTLD_NOLOAD)) {
    throw std::runtime_error(path + " does not load Paneless: it is not libglvnd's, or is too old for a " +
                             "relative path in a vendor file");
  }
  return path;
}

}  // namespace paneless::cli
