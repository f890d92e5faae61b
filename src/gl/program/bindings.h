#pragma once

#include "gl/object.h"

namespace paneless::gl {

class Context;
class LinkedProgram;
class Program;
class ProgramPipeline;

struct ProgramBindings {
  // Lets go of the programs in use, as the context ends. Called with the share group's lock held.
  void release(Context& gl);

  std::shared_ptr<Program> current;
  Names<ProgramPipeline> pipelines;
  std::shared_ptr<ProgramPipeline> pipeline;
  LinkedProgram* fixed = nullptr;  // The fixed-function engine's, for a stage that has no other.
};

}  // namespace paneless::gl
