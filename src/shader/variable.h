// The variables and blocks that a shader declares, as GL sees them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/shader_abi.h"

namespace paneless::shader {

enum class TypeClass : uint8_t {
  number,
  boolean,
  sampler,
  image,
  atomic_counter,
  structure,
  subroutine,
  none
};
enum class TextureShape : uint8_t {
  flat,
  volume,
  cube,
  array,
  multisample,
  external,
  line,
  line_array,
  rectangle,
  buffer,
  cube_array,
  multisample_array,
};
enum class BlockLayout : uint8_t { standard, shared, packed };
enum class Precision : uint8_t { low, medium, high };

// GLSL ES 3.10 §4.4.7
enum class ImageFormat : uint8_t {
  none,
  rgba32f,
  rgba16f,
  r32f,
  rgba8,
  rgba8_snorm,
  rgba32i,
  rgba16i,
  rgba8i,
  r32i,
  rgba32ui,
  rgba16ui,
  rgba8ui,
  r32ui,
  // GLSL 4.60 §4.4.7
  rg32f,
  rg16f,
  r11f_g11f_b10f,
  r16f,
  rgba16,
  rgb10_a2,
  rg16,
  rg8,
  r16,
  r8,
  rgba16_snorm,
  rg16_snorm,
  rg8_snorm,
  r16_snorm,
  r8_snorm,
  rg32i,
  rg16i,
  rg8i,
  r16i,
  r8i,
  rgb10_a2ui,
  rg32ui,
  rg16ui,
  rg8ui,
  r16ui,
  r8ui,
};

// A type without its array sizes.
struct BasicType {
  TypeClass kind = TypeClass::number;
  NumericType numeric = NumericType::floating;  // Of a sampler or an image, what it returns.
  uint8_t rows = 1;
  uint8_t columns = 1;
  TextureShape shape{};
  bool shadow = false;
  bool is_wide = false;  // Its numbers have 64 bits.

  uint32_t components() const { return uint32_t{rows} * columns; }
  // Words have 32 bits.
  uint32_t scalar_words() const { return is_wide ? 2 : 1; }
  uint32_t column_words() const { return rows * scalar_words(); }
  uint32_t words() const { return columns * column_words(); }
  uint32_t column_locations() const { return (column_words() + 3) / 4; }
  uint32_t locations() const { return columns * column_locations(); }
  bool has_unit() const { return kind == TypeClass::sampler || kind == TypeClass::image; }
  bool is_data() const { return kind == TypeClass::number || kind == TypeClass::boolean; }
  bool operator==(const BasicType&) const = default;
};

struct Dimension {
  uint32_t size = 0;    // Zero for the last member of a storage block, if its size is open.
  uint32_t stride = 0;  // In a buffer.
};

uint32_t element_count(std::span<const Dimension> dimensions);

enum class Interpolation : uint8_t { smooth, linear, flat };
enum class Sampling : uint8_t { center, centroid, sample };

// The block that an input or an output is a member of.
struct Membership {
  std::string name;
  bool has_instance_name = false;
  std::vector<Dimension> dimensions;  // Without the one that selects a vertex.
  uint32_t position = 0;
  uint32_t members = 0;
  uint32_t locations = 0;  // Of one element.
};

// What only inputs and outputs have.
struct Passage {
  std::optional<uint32_t> built_in;  // SPIR-V's number for it.
  std::optional<Membership> block;
  uint32_t vertices = 0;  // If there is one for each vertex, how many. That is not among the dimensions.
  bool patch = false;
  bool invariant = false;
  Interpolation interpolation{};
  bool is_declared_smooth = false;  // Only known of a built-in.
  Sampling sampling{};
  uint32_t component = 0;
  uint32_t stream = 0;
  std::optional<uint32_t> index;  // For dual-source blending.
  std::optional<uint32_t>
      feedback_buffer;  // If its own qualifiers capture it. `offset` is then in that buffer.

  uint32_t copies() const { return block ? element_count(block->dimensions) : 1; }
};

// A global variable, a block, or a member of either. Each member of an input or output block is a global.
struct Variable {
  std::string name;  // Of a block, the instance name, which may be empty.
  BasicType type;
  Precision precision = Precision::high;
  ImageFormat format = ImageFormat::none;
  std::vector<Dimension> dimensions;  // The outermost comes first.
  std::string structure_name;         // Or the block name.
  std::vector<Variable> members;

  // In a buffer, from the start of the enclosing structure.
  uint32_t offset = 0;
  uint32_t matrix_stride = 0;
  bool row_major = false;  // Only a matrix is.
  bool declared_row_major = false;

  // Of globals only.
  std::optional<uint32_t> location;
  std::optional<uint32_t> binding;
  bool used = false;
  BlockLayout layout = BlockLayout::standard;
  uint32_t id = 0;  // In the SPIR-V. The members of a block have the block's.
  Passage passage;
  std::vector<uint32_t> first_value;  // The words of a uniform's initializer.
  std::vector<uint32_t> subroutines;  // Those that a subroutine uniform can select.

  bool is_built_in() const { return passage.built_in || name.starts_with("gl_"); }
  // Of the compatibility profile, if it is an input or a uniform: the device knows nothing of those.
  bool is_conventional() const { return !passage.built_in && name.starts_with("gl_"); }
  uint32_t elements() const { return element_count(dimensions); }
  uint32_t words() const;
  // As an input or an output.
  uint32_t locations() const;
};

// Whether several invocations see an input or an output. The code reaches those in place, and has a private
// copy of the others.
inline bool is_shared(const Variable& variable, Stage stage) {
  const Passage& passage = variable.passage;
  return passage.vertices != 0 || (passage.patch && (stage == Stage::tess_control || !passage.built_in));
}

// What GL lists as one resource: a variable of a basic type, or an array of them (ES 3.1 §7.3.1.1).
struct Leaf {
  std::string name;  // Without the last subscript.
  const Variable* variable = nullptr;
  std::optional<Dimension> array;
  uint32_t offset = 0;

  uint32_t elements() const { return array ? array->size : 1; }
  uint32_t words() const { return elements() * variable->type.words(); }
  std::string listed_name() const { return array ? name + "[0]" : name; }
};

// `first_only` lists just the first element of the outermost array, as for a member of a storage block.
std::vector<Leaf> leaves_of(const Variable& variable, const std::string& prefix = {},
                            bool first_only = false);
// "[1][0]" for the element of an array of arrays that comes at `index`.
std::string subscripts_of(std::span<const Dimension> dimensions, uint32_t index);
// Splits "name[3]". The name is whole if it ends in no subscript.
std::pair<std::string_view, std::optional<uint32_t>> split_subscript(std::string_view name);
const Variable* find_variable(const std::vector<Variable>& variables, std::string_view name);

}  // namespace paneless::shader
