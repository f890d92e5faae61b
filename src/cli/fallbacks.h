// The libraries that a bundle carries for hosts that lack them.
#pragma once

#include <string>

namespace paneless::cli {

// Puts those that this host needs on LD_LIBRARY_PATH. Returns whether that changed it.
bool add_fallback_libraries(const std::string& vendor_file);

}  // namespace paneless::cli
