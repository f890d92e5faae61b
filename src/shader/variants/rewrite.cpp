#include "shader/variants/rewrite.h"

#include "shader/variants/halve_position.h"
#include "shader/variants/instancing.h"
#include "shader/variants/sample_shading.h"

namespace paneless::shader {

bool rewrite(StageCodes& codes, const RewriteRequest& request) {
  std::vector<uint32_t>& vertex = codes[descriptor_set_of(Stage::vertex)];
  std::vector<uint32_t>& fragment = codes[descriptor_set_of(Stage::fragment)];
  if (request.rewrites.any(Rewrite::interpolate_at_samples)) fragment = interpolate_at_samples(fragment);
  if (request.rewrites.any(Rewrite::halve_position)) vertex = halve_position(vertex);
  if (vertex.empty()) return false;
  if (request.rewrites.any({Rewrite::array_vertex_uniforms, Rewrite::array_fragment_uniforms})) {
    auto arrayed = index_uniforms_by_instance({vertex, fragment}, request.strides, request.capacity);
    if (!arrayed) return false;
    vertex = std::move((*arrayed)[0]);
    fragment = std::move((*arrayed)[1]);
  }
  return true;
}

}  // namespace paneless::shader
