// What passes into a tessellation or a geometry stage.
//
// These stages index their inputs by vertex, and the invocations of a control shader see each other's
// outputs. So each varying has a real variable of its own, with one location for each of its vectors, and the
// code's loads and stores go straight there.
#pragma once

#include "shader/entry/routine.h"
#include "shader/link/steps.h"

namespace paneless::shader {

struct Channel {
  const Variable* output;
  const Variable* input;  // Null if only the control shader itself reads it.
  uint32_t width = 0;     // In words.
  uint32_t length = 0;    // In locations.
  uint32_t location = 0;
  uint32_t component = 0;
  bool is_dense = false;  // Its scalars share locations, four to each.
};

std::vector<Channel> plan_channels(const Shader& producer, std::span<const Varying> varyings);
// The real variable at one end, for so many vertices, or for one if that is zero.
Id add_channel_variable(Module& module, spv::StorageClass storage, const Channel& channel, uint32_t vertices);

// Redirects the code's access to the shared inputs, or to the shared outputs. What has no channel reads as
// zero.
void open_channels(Module& module, const Shader& shader, spv::StorageClass storage,
                   std::span<const Channel> channels);
// Copies private outputs.
void send_channels(Routine& routine, const Shader& shader, std::span<const Channel> channels);

}  // namespace paneless::shader
