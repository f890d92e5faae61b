// What leaves the last stage before the rasterizer, for the fragment stage and for transform feedback.
//
// Varyings are taken apart into words. Those that are interpolated alike share locations, component after
// component, so any mix of types that adds up to the limit fits.
#pragma once

#include "shader/entry/routine.h"
#include "shader/link/steps.h"

namespace paneless::shader {

// A real output, and the real input that reads it: up to four words of one location.
struct PackedVarying {
  struct Word {
    const Variable* output;
    const Variable* input;  // Null if it is only captured.
    uint32_t index;         // In both.
  };
  struct Place {
    uint32_t buffer;
    uint32_t offset;
    bool operator==(const Place&) const = default;
  };

  Interpolation interpolation{};
  Sampling sampling{};
  uint32_t stream = 0;
  uint32_t location = 0;
  uint32_t component = 0;
  std::optional<Place> place;  // Where the device captures it.
  std::vector<Word> words;

  bool is_read() const { return words[0].input != nullptr; }
};

// `captures` are those that the device makes.
std::vector<PackedVarying> pack(std::span<const Varying> varyings, std::span<const Capture> captures);

// A pointer to the real variable at one end: for so many vertices, or for one if that is zero.
Value add_packed_variable(Routine& routine, spv::StorageClass storage, const PackedVarying& packed,
                          uint32_t vertices = 0);
// Writes the packs of one stream. `strides` is empty unless they are to be captured.
void send_packed_varyings(Routine& routine, const Shader& shader, std::span<const PackedVarying> packs,
                          uint32_t stream, std::span<const uint32_t> strides);
// What has arrived for each input.
using ReceivedWords = std::map<const Variable*, std::vector<Value>>;
// Fills the private inputs, and makes the functions interpolateAt* work on the real ones.
ReceivedWords receive_packed_varyings(Routine& entry, const Shader& shader,
                                      std::span<const PackedVarying> packs);

}  // namespace paneless::shader
