#pragma once

#include <string_view>

namespace paneless::gl {

// The function with this GL name, or null. Needs no context.
void* find_entry_point(std::string_view name);

}  // namespace paneless::gl
