#pragma once

#include <string_view>

namespace paneless::gles {

// The function with this GL name, or null. Needs no context.
void* find_entry_point(std::string_view name);

}  // namespace paneless::gles
