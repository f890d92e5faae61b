// The front end: GLSL in; SPIR-V as OpenGL has it, with names and notes, out.
#pragma once

#include <functional>
#include <string>

#include "shader/environment.h"
#include "shader/spirv/module.h"

namespace paneless::shader {

struct Subroutine {
  std::string name;
  uint32_t index = 0;
};

struct Translation {
  std::string log;
  std::string link_error;  // For a fault that only a link may report, such as a missing main().
  std::vector<Subroutine> subroutines;
};

// Makes one module of all the sources of a stage, and hands it to `lower` unless there is a link error.
// Throws Error with the log if a source is wrong, if they disagree, or if `lower` throws.
Translation translate(const Environment& environment, Stage stage, std::span<const std::string_view> sources,
                      const std::function<void(Module&)>& lower);

}  // namespace paneless::shader
