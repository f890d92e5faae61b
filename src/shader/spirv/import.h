// Turns a program's own SPIR-V into a module such as the front end writes. Each step throws Error.
#pragma once

#include "shader/shader.h"
#include "shader/spirv/module.h"

namespace paneless::shader {

bool is_entry_point(const Instruction& instruction, Stage stage, std::string_view name);
Module import_module(const ForeignModule& foreign, Stage stage);

// Replaces each specialization constant with a plain one.
void freeze_constants(Listing& listing, const std::map<uint32_t, uint32_t>& values);
// Checks that each instruction is one that OpenGL allows, on operands that exist and have fitting types.
void verify(const Module& module);

}  // namespace paneless::shader
