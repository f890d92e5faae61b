// While a list is compiled or vertices or bitmaps are held, EntryWrapper sends calls here first.
#pragma once

#include <unordered_map>

#include "gl/legacy/rules.h"

namespace paneless::gl {

class Context;

// By the address of a call's name, which is quicker to look up than its letters.
using KnownRules = std::unordered_map<const char*, const Rule*>;

const Rule& rule_of(Context& gl, const char* name);
// Readies immediate mode for a call that is about to run. False, with the error, if it must not.
bool make_way(Context& gl, Place place);
// After a list, immediate mode or a run of bitmaps has begun or ended.
void update_diversion(Context& gl);

}  // namespace paneless::gl
