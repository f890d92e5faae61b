// Display lists: GL 4.6 compatibility §21.4.
#pragma once

#include <functional>
#include <variant>

#include "gl/draw/indices.h"
#include "gl/legacy/attribute.h"

namespace paneless::gl {

struct DrawCall;

constexpr uint32_t kMaxListNesting = 64;

struct BlockEnd {
  bool is_from_arrays = false;
};
using Action = std::function<void(Context&)>;
// A primitive begins a block.
using Step = std::variant<AttributeValue, Primitive, BlockEnd, Action>;

// It never changes: glEndList gives the name another.
struct DisplayList : Object {
  DisplayList(GLuint name, std::vector<Step> steps) : Object(name), steps(std::move(steps)) {}

  const std::vector<Step> steps;
};

struct Compilation {
  GLuint name = 0;
  bool executes = false;
  std::vector<Step> steps;
  std::optional<Primitive> open_block;  // If its steps are known to end in one.
  bool expands_draw = false;
};

struct ListState {
  // Whether what is given now goes to the list. What a step gives as it runs does not.
  bool is_recording() const { return compilation && !is_running; }

  std::optional<Compilation> compilation;
  bool is_running = false;
  uint32_t nesting = 0;
  std::array<const DisplayList*, kMaxListNesting> called{};  // Those that are running, the outermost first.
  uint32_t recursions = 0;                                   // Since that one was called.
  GLuint base = 0;
};

void run_steps(Context& gl, std::span<const Step> steps);
// Adds a step to the list that is being compiled, and runs it too in GL_COMPILE_AND_EXECUTE.
void record_step(Context& gl, Step step);
// The same steps, with each run of blocks as one draw from static buffers.
std::vector<Step> with_meshes(Context& gl, std::vector<Step> steps);
// A step that makes this draw from static buffers, with what the bound arrays have now.
Action mesh_from_arrays(Context& gl, const DrawCall& call);
// The bytes of a name for glCallLists, or 0 if that is not one of its types.
uint32_t list_name_size(GLenum type);

}  // namespace paneless::gl
