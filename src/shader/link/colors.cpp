#include "shader/link/colors.h"

#include "shader/error.h"

namespace paneless::shader {

const Variable* used_variable(const std::vector<Variable>& variables, std::string_view name) {
  const Variable* variable = find_variable(variables, name);
  return variable && variable->used ? variable : nullptr;
}

bool follows_shade_model(const Variable& color) {
  return color.passage.interpolation == Interpolation::smooth && !color.passage.is_declared_smooth;
}

void check_colors(const Shader& producer, const Shader& consumer) {
  for (const auto& [input_name, output_names] : kColorNames) {
    const Variable* input = used_variable(consumer.inputs, input_name);
    for (const std::string_view name : output_names) {
      const Variable* output = used_variable(producer.outputs, name);
      if (!input || !output) continue;
      if (input->passage.interpolation != output->passage.interpolation ||
          follows_shade_model(*input) != follows_shade_model(*output))
        fail("'%s' and '%s' are declared with different interpolation", output->name.c_str(),
             input->name.c_str());
    }
  }
}

}  // namespace paneless::shader
