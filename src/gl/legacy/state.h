// The state that only the compatibility profile has, by the file that keeps it.
#pragma once

namespace paneless::gl {

struct LegacyState {};

}  // namespace paneless::gl
