#include "cli/fallbacks.h"

#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "cli/child.h"
#include "cli/libraries.h"
#include "cli/vendor_file.h"

namespace paneless::cli {
namespace {

namespace fs = std::filesystem;

// Folders of lib/paneless/fallback, each after those that it needs. One is used whole or not at all:
// libglvnd's libraries share the layout of a table, and so must be of one version.
constexpr std::string_view kGroups[] = {"x11", "xext", "vulkan", "glvnd"};

bool host_serves(const fs::path& group, const std::string& vendor_file) try {
  for (const fs::path& library : fs::directory_iterator(group)) {
    // A plain .so is a link that only development packages have.
    if (library.extension() != ".so") open_library(library.filename());
  }
  if (group.filename() == "vulkan") loader_version();
  if (group.filename() == "glvnd") glvnd_that_loads(vendor_file);
  return true;
} catch (const std::runtime_error&) {
  return false;
}

// Each folder with a colon after it.
std::string needed_groups(const fs::path& folder, const std::string& search_path,
                          const std::string& vendor_file) {
  std::string needed;
  for (const std::string_view name : kGroups) {
    const fs::path group = folder / name;
    const std::string entry = group.string() + ":";
    if ((search_path + ":").find(entry) != std::string::npos || !fs::exists(group)) continue;
    if (host_serves(group, vendor_file)) continue;
    needed += entry;
    // So that the next group is judged on its own libraries.
    for (const fs::path& library : fs::directory_iterator(group)) dlopen(library.c_str(), RTLD_LAZY);
  }
  return needed;
}

}  // namespace

bool add_fallback_libraries(const std::string& vendor_file) {
  const fs::path folder = program_folder().parent_path() / "lib/paneless/fallback";
  if (std::error_code ignored; !fs::exists(folder, ignored)) return false;
  if (folder.string().find_first_of(":;") != std::string::npos)
    throw std::runtime_error("a search path cannot name " + folder.string() +
                             ": move it to a path with no : or ;");
  const char* variable = getenv("LD_LIBRARY_PATH");
  const std::string before = variable ? variable : "";
  const Outcome needed = run_apart([&] { return needed_groups(folder, before, vendor_file); });
  if (!needed.succeeded) throw std::runtime_error("cannot try the host's libraries: " + needed.text);
  if (needed.text.empty()) return false;
  std::string after = needed.text + before;
  if (before.empty()) after.pop_back();  // An empty entry would stand for the current folder.
  setenv("LD_LIBRARY_PATH", after.c_str(), /*overwrite=*/1);
  return true;
}

}  // namespace paneless::cli
