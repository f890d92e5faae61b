#pragma once

#include <array>
#include <vector>

#include "gpu/program/draw_state.h"

namespace paneless::gpu {

class Encoder;

// Turns a run of small draws into one, as drivers pay for each draw whatever its size. Two kinds of run:
//
// - The same vertices with other loose uniforms become the instances of one draw, by a variant of the
//   program that reads its uniforms from an array.
// - Other vertices from the same block, with nothing else changed, are joined.
//
// Primitives keep their order. Programs that have images, or that could tell from a built-in index, are left
// alone.
class DrawMerger {
 public:
  // Holds the draw back as part of a run. If it does not, release the run and then record the draw.
  bool absorb(Encoder& encoder, DrawState& state, const Draw& draw);
  void release(Encoder& encoder);
  // Something other than a draw comes next.
  void interrupt() { previous_ = {}; }

 private:
  enum class Kind : uint8_t { none, instances, joined };

  // What two draws must share to be merged, and then what instances must share too.
  struct Shape {
    const DrawState* state = nullptr;
    Topology topology{};
    struct Vertices {
      uint32_t count = 0;
      int32_t first = 0;
      int32_t id_bias = 0;
      int32_t draw_id = 0;
      const Block* indices = nullptr;
      uint64_t index_offset = 0;
      IndexType index_type{};
      bool restart = false;

      bool operator==(const Vertices&) const = default;
    } vertices;
  };

  struct Segment {
    uint32_t first;
    uint32_t count;
  };

  Kind classify(const DrawState& state, const Draw& draw);
  bool begin_run(Encoder& encoder, Kind kind, const DrawState& state, const Draw& draw);
  bool add_instance(const DrawState& state);
  bool add_segment(const DrawState& state, const Draw& draw);
  void join_segments(Encoder& encoder);

  Shape previous_;
  Kind streak_kind_ = Kind::none;
  uint32_t streak_ = 0;
  Flags<Stage> varying_;  // The stages whose uniforms have changed in the streak.

  Kind run_ = Kind::none;
  DrawState state_;  // A copy, as the caller's own has moved on by the time of release.
  Draw draw_;
  uint32_t length_ = 0;
  Flags<Stage> arrayed_;
  uint32_t capacity_ = 0;
  std::array<std::vector<std::byte>, kSetCount> uniforms_;
  std::vector<Segment> segments_;
};

}  // namespace paneless::gpu
