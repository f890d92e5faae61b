// The variables that put a program on Paneless.
#pragma once

#include <string>
#include <vector>

namespace paneless::cli {

// Sets them in this process, beside those of the vendor file and the fallbacks. Returns the names of all.
// Fails if the library cannot be loaded, and warns of a variable that keeps a program off EGL.
std::vector<const char*> prepare_environment(const std::string& vendor_file);

}  // namespace paneless::cli
