#pragma once

#include <dlfcn.h>
#include <link.h>

#include <string_view>
#include <vector>

namespace paneless {

// The loaded libraries whose file names start with `prefix`; at most 32.
std::vector<dl_phdr_info> loaded_libraries(std::string_view prefix);
std::string_view file_name(std::string_view path);

// The library and the exported function, if any, of each frame on this thread's stack, from the innermost.
std::vector<Dl_info> callers();
// Whether the library itself, and not one that it depends on, has this symbol.
bool exports(const Dl_info& library, const char* symbol);

}  // namespace paneless
