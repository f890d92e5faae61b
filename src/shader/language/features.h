// The rules of grammar and meaning that differ between versions. Code asks for these, not for numbers.
#pragma once

#include "shader/language/version.h"

namespace paneless::shader::glsl {

struct Feature {
  std::string_view subject;  // Starts the message for a shader that uses it in vain.
  Availability availability;
  Availability tolerated;  // There other compilers let it pass, and no test objects: it gets only a warning.
};

namespace feature {

constexpr Availability kTolerated = kAlways;
constexpr Availability kToleratedOnDesktop = kOnDesktop;

// clang-format off
inline constexpr Feature
    anonymous_arrays      {"a size on the type of an array", since(100, 120)},
    arrays_as_values      {"using a whole array as a value", since(300, 120)},
    arrays_inside_values  {"using a structure with an array as a value", since(300, 120), kTolerated},
    array_length          {"length()", since(300, 120)},
    arrays_of_arrays      {"an array of arrays", since(310, 430).or_with(Extension::arrays_of_arrays)},
    arrays_of_block_arrays{"an array of arrays of blocks", kOnDesktop},
    block_instance_names  {"an instance name", since(300, 150).or_with(Extension::storage_blocks)},
    blocks                {"an interface block", part::uniform_blocks},
    body_hides_parameters {"hiding a parameter", since(100, kNever).until(100)},
    built_in_overloads    {"overloading a built-in function", kAlways.until(100)},
    built_in_overrides    {"redefining a built-in function", kOnDesktop},
    color_interpolation   {"an interpolation qualifier on a built-in colour", desktop_since(130)},
    computed_block_index  {"indexing an array of blocks with a variable", part::gpu_shader5},
    computed_buffer_index {"indexing an array of storage blocks with a variable",
                           desktop_since(400).or_with(Extension::gpu_shader5_arb)},
    computed_constants    {"a constant whose value is computed", part::pack_420},
    computed_gather_offset{"an offset that is not constant", part::gpu_shader5},
    computed_globals      {"a global variable whose first value is computed", kOnDesktop.or_with(Extension::computed_globals)},
    computed_image_index  {"indexing images with a variable", kOnDesktop},
    computed_output_index {"indexing a fragment output with a variable", desktop_since(130).or_with(Extension::gpu_shader4)},
    computed_sampler_index{"indexing samplers with a variable", part::gpu_shader5, kToleratedOnDesktop},
    constant_sequences    {"a sequence in a constant expression", kAlways.until(100, 110)},
    converted_results     {"converting a returned value", part::pack_420.or_with(Extension::implicit_conversions)},
    double_suffix         {"the suffix 'lf'", part::doubles},
    early_sampler_index   {"indexing samplers with a variable", kAlways.until(100, 120)},
    embedded_structures   {"defining a structure inside another", kOnDesktop.until(kNever, 110)},
    empty_last_case       {"a label with no statement after it", since(310, 440)},
    float_suffix          {"the suffix 'f'", since(300, 120), kTolerated},
    free_qualifier_order  {"this order of qualifiers", since(310, 420).or_with(Extension::pack_420)},
    hidden_built_ins      {"hiding all built-in functions of a name", kOnDesktop.until(kNever, 110)},
    implicit_sizes        {"an array with no size", kOnDesktop},
    in_and_out            {"'in' or 'out' on a global variable", since(300, 130).or_with(
                              {Extension::explicit_attrib_location, Extension::frag_coord_conventions,
                               Extension::separate_shader_objects, Extension::conservative_depth, Extension::gpu_shader4})},
    initializer_lists     {"an initializer in braces", part::pack_420},
    integer_operators     {"this operator", part::gpu_shader4},
    integers_as_floats    {"converting an integer to a float", desktop_since(120).or_with(Extension::implicit_conversions),
                           kToleratedOnDesktop},
    interpolated_varyings {"an interpolation qualifier with 'varying'", with(Extension::gpu_shader4)},
    invariant_inputs      {"an invariant input", kAlways.until(100)},
    layout_expressions    {"a layout value that is not a literal", part::enhanced_layouts},
    link_time_length      {"length() of an array with no size yet", desktop_since(430).or_with(Extension::storage_blocks)},
    local_prototypes      {"declaring a function inside another", kOnDesktop.until(kNever, 110)},
    long_suffix           {"the suffix 'l'", part::long_integers},
    matrix_from_matrix    {"constructing a matrix from a matrix", since(100, 120)},
    member_interpolants   {"interpolating a member of a structure", kOnDesktop},
    member_locations      {"a location on a member", since(320, 440).or_with({Extension::io_blocks, Extension::enhanced_layouts})},
    member_offsets        {"an offset on a member", part::enhanced_layouts},
    opaque_members        {"an image in a structure", kOnDesktop},
    outer_locations       {"a location", since(300, 330).or_with({Extension::explicit_attrib_location, Extension::separate_shader_objects})},
    precise_members       {"'precise' on a member of a structure", kOnDesktop},
    ranked_overloads      {"choosing among conversions", part::integer_functions.or_with(Extension::implicit_conversions)},
    repeated_layouts      {"a second layout()", since(310, 420).or_with(Extension::pack_420)},
    repeated_settings     {"repeating a layout qualifier",
                           since(300, 420).or_with({Extension::pack_420, Extension::enhanced_layouts})},
    repeated_prototypes   {"declaring a function twice", since(300, 110)},
    scalar_swizzles       {"swizzling a scalar", part::pack_420},
    separate_functions    {"a function and a variable of one name", kOnDesktop.until(kNever, 110)},
    smooth_integer_outputs{"an integer output that is not 'flat'", since(310, 130)},
    stray_semicolons      {"a ';' that ends nothing", desktop_since(460), kTolerated},
    subroutine_indices    {"an index on a subroutine", desktop_since(430).or_with(Extension::explicit_uniform_location)},
    swizzled_interpolants {"interpolating a swizzle", desktop_since(440)},
    uniform_initializers  {"an initializer of a uniform", desktop_since(120)},
    uniform_locations     {"a location on a uniform", since(310, 430).or_with(Extension::explicit_uniform_location)},
    unit_bindings         {"a binding", since(310, 420).or_with(Extension::pack_420)},
    unnamed_parameters    {"a definition with a parameter that has no name", since(100, kNever)},
    unsigned_integers     {"the suffix 'u'", part::gpu_shader4},
    varying_blocks        {"a block of inputs or outputs", since(320, 150).or_with(Extension::io_blocks)},
    varying_colors        {"'varying out'", with(Extension::gpu_shader4).in(Stage::fragment)},
    varying_locations     {"a location on a varying", since(310, 410).or_with(Extension::separate_shader_objects)},
    vector_length         {"length() of a vector or a matrix", since(310, 420).or_with(Extension::pack_420)};
// clang-format on

}  // namespace feature
}  // namespace paneless::shader::glsl
