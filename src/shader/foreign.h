// SPIR-V that a program brings (GL 4.6 §7.2.1, appendix C).
#pragma once

#include "base/bytes.h"
#include "shader/shader.h"

namespace paneless::shader {

// What a module may name in OpExtension. The last needs the context to have draw parameters.
inline constexpr std::array kSpirvExtensions = {"SPV_KHR_shader_atomic_counter_ops",
                                                "SPV_KHR_storage_buffer_storage_class",
                                                "SPV_KHR_subgroup_vote", "SPV_KHR_shader_draw_parameters"};

// In the host's byte order. Nothing unless the bytes have a header and then whole instructions.
std::optional<std::vector<uint32_t>> spirv_words(Bytes binary);
// Names the entry point or the constant that is asked for and is not there. Empty if there is none such.
std::string what_is_lacking(const ForeignModule& foreign, Stage stage);

}  // namespace paneless::shader
