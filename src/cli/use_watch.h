#pragma once

namespace paneless::cli {

// For a process that is about to become `program`. Starts another, which warns if this one ends before it or
// any of its descendants has made a context. So the program keeps its ID, its signals and its status.
void watch_for_use(const char* program);

}  // namespace paneless::cli
