// The steps of a link. Each throws Error.
#pragma once

#include "shader/language/version.h"
#include "shader/program.h"

namespace paneless::shader {

Resource resource_for(const Leaf& leaf, Stage stage);

// What not every rule wants two declarations to agree on.
enum class Detail : uint8_t { precisions, structure_names };
// What differs between two declarations of one variable, or null.
const char* type_difference(const Variable& a, const Variable& b, Flags<Detail> details);
// What comes before the name of an input or an output in a list of resources.
std::string block_prefix(const Variable& variable);

// An output and the input that reads it.
struct Varying {
  const Variable* output;
  const Variable* input;
};

// Only those that the consumer uses. `separate` is for shaders of different programs.
std::vector<Varying> match_varyings(const Shader& producer, const Shader& consumer, bool separate);
// The limits and the locations of what passes between the program's stages, or leaves them for another's.
// Returns the warnings.
std::string check_varyings(const Environment& environment, const LinkRequest& request);
void link_inputs_and_outputs(const Environment& environment, Program& program);
void link_feedback(const Environment& environment, Program& program);
void link_uniforms(const Environment& environment, Program& program);
void link_blocks(const Environment& environment, Program& program);
void link_subroutines(const Environment& environment, Program& program);
void check_limits(const Environment& environment, const Program& program);

// The locations of the default block, or of one stage's subroutine uniforms.
class UniformLocations {
 public:
  UniformLocations(uint32_t limit, std::vector<UniformLocation>& locations)
      : limit_(limit), locations_(locations) {}

  // An explicit location is taken even if the uniform is not active.
  void reserve(uint32_t location, const Leaf& leaf);
  // Gives one to each uniform that needs one, and fills the table.
  void assign(Resources& uniforms);

 private:
  const uint32_t limit_;
  std::vector<UniformLocation>& locations_;
};

}  // namespace paneless::shader
