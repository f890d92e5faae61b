#include <algorithm>

#include "shader/entry/stages.h"
#include "shader/error.h"

namespace paneless::shader {

void read_attributes(Routine& entry, const Program& program) {
  std::array<std::vector<Value>, kMaxVertexAttributes> loaded;
  for (const uint32_t location : SetBits(program.attributes.mask)) {
    const Id type = entry.module().vector_type(entry.scalar_type(program.attributes.types[location]), 4);
    const auto read = [&](uint32_t from) {
      std::ranges::copy(entry.scalars(entry.load(entry.add_at(spv::StorageClassInput, type, from))),
                        std::back_inserter(loaded[location]));
    };
    read(location);
    if (program.attribute_doubles[location] > 2) read(program.upper_halves[location]);
  }
  for (const Variable& attribute : program.request.shader(Stage::vertex)->inputs) {
    const auto location = program.attribute_locations.find(attribute.name);
    if (location == program.attribute_locations.end()) continue;
    const uint32_t first = attribute.passage.component;
    const uint32_t count = attribute.type.column_words();
    std::vector<Value> words;
    for (uint32_t column = 0; column < attribute.elements() * attribute.type.columns; ++column) {
      const size_t slot = size_t{location->second} + column;
      if (slot >= loaded.size() || loaded[slot].size() < first + count) fail_malformed();
      std::copy_n(loaded[slot].begin() + first, count, std::back_inserter(words));
    }
    entry.write_words(attribute, words);
  }
}

Value read_vertex_built_in(Routine& entry, const Program& program, uint32_t built_in) {
  using namespace spv;
  const Id integer = entry.module().int_type();
  const auto biased = [&](BuiltIn source, size_t bias) {
    const Value value = entry.read_built_in(source, integer);
    return entry.binary(OpIAdd, value, entry.driver_uniform(bias, integer).id);
  };
  switch (built_in) {
    case BuiltInVertexId:
    case BuiltInVertexIndex: return biased(BuiltInVertexIndex, offsetof(DriverUniforms, vertex_id_bias));
    case BuiltInDrawIndex: return biased(BuiltInDrawIndex, offsetof(DriverUniforms, draw_id_bias));
    case BuiltInBaseVertex: {
      const Value base = biased(BuiltInBaseVertex, offsetof(DriverUniforms, vertex_id_bias));
      return entry.binary(OpIMul, base,
                          entry.driver_uniform(offsetof(DriverUniforms, is_indexed), integer).id);
    }
    case BuiltInInstanceId:
    case BuiltInInstanceIndex: {
      const Value index = entry.read_built_in(BuiltInInstanceIndex, integer);
      if (!program.has_base_instance) return index;
      return entry.binary(OpISub, index, entry.read_built_in(BuiltInBaseInstance, integer).id);
    }
    default: return entry.read_built_in(built_in, integer);
  }
}

}  // namespace paneless::shader
