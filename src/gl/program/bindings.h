#pragma once

#include <vector>

#include "gl/context/object.h"

namespace paneless::shader {
struct Environment;
}

namespace paneless::gl {

class Context;
class LinkedProgram;
class Program;
class ProgramPipeline;

// What glUniformSubroutinesuiv chose, by location. It is the context's state, and not the program's.
struct SubroutineChoice {
  std::weak_ptr<LinkedProgram> program;
  std::vector<GLuint> indices;
};

struct ProgramBindings {
  // Lets go of the programs in use, as the context ends. Called with the share group's lock held.
  void release(Context& gl);

  std::shared_ptr<Program> current;
  Names<ProgramPipeline> pipelines;
  std::shared_ptr<ProgramPipeline> pipeline;
  std::vector<SubroutineChoice> subroutines;               // By stage, or empty if there is no choice.
  std::shared_ptr<const shader::Environment> environment;  // Made when it is first needed.
  GLuint compiler_threads = ~0U;
};

}  // namespace paneless::gl
