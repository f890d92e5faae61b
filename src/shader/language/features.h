// The rules of grammar and meaning that differ between versions. Code asks for these, not for numbers.
#pragma once

#include "shader/language/version.h"

namespace paneless::shader::glsl {

struct Feature {
  std::string_view subject;  // Starts the message for a shader that uses it in vain.
  Availability availability;
  bool tolerated = false;  // Other compilers let it pass, and no test objects: it gets only a warning.
};

namespace feature {

constexpr bool kTolerated = true;

// clang-format off
inline constexpr Feature
    arrays_as_values      {"using a whole array as a value", since(300, 120)},
    arrays_inside_values  {"using a structure with an array as a value", since(300, 120), kTolerated},
    array_length          {"length()", since(300, 120)},
    arrays_of_arrays      {"an array of arrays", since(310, 430)},
    blocks                {"an interface block", since(300, 140)},
    body_hides_parameters {"hiding a parameter", since(100, kNever).until(100)},
    built_in_overloads    {"overloading a built-in function", kAlways.until(100)},
    computed_block_index  {"indexing an array of blocks with a variable", since(320, 400)},
    computed_gather_offset{"an offset that is not constant", since(320, 400)},
    computed_opaque_index {"indexing samplers or images with a variable", kAlways.until(100)},
    computed_output_index {"indexing a fragment output with a variable", since(kNever, 130)},
    compute_shaders       {"a compute shader", since(310, 430)},
    constant_sequences    {"a sequence in a constant expression", since(100, kNever).until(100)},
    empty_last_case       {"a label with no statement after it", since(310, 440).until(310)},
    float_suffix          {"the suffix 'f'", since(300, 120), kTolerated},
    free_qualifier_order  {"this order of qualifiers", since(310, 420)},
    in_and_out            {"'in' or 'out' on a global variable", since(300, 130)},
    integer_operators     {"this operator", since(300, 130)},
    integer_varyings      {"a varying that is not made of floats", since(300, 130)},
    invariant_inputs      {"an invariant input", kAlways.until(100, 410).in(Stage::fragment)},
    layout_expressions    {"a layout value that is not a literal", since(kNever, 440)},
    repeated_prototypes   {"declaring a function twice", since(300, 110)},
    scalar_swizzles       {"swizzling a scalar", since(kNever, 420)},
    smooth_integer_outputs{"an integer output that is not 'flat'", since(310, 150)},
    stray_semicolons      {"a ';' that ends nothing", since(kNever, 460), kTolerated},
    uniform_locations     {"a location on a uniform", since(310, 430)},
    unsigned_integers     {"the suffix 'u'", since(300, 130)},
    varying_locations     {"a location on a varying", since(310, 410)},
    vector_length         {"length() of a vector or a matrix", since(310, 420)};
// clang-format on

}  // namespace feature
}  // namespace paneless::shader::glsl
