#pragma once

#include "gpu/memory/image.h"

namespace paneless::gpu {

class Stream;

struct YuvEncoding {
  enum class Matrix : uint8_t { bt601, bt709, bt2020 };

  Matrix matrix = Matrix::bt601;
  bool full_range = false;
  // Whether chroma samples lie on the first luma sample that they cover, and not midway between two.
  bool cosited_x = false;
  bool cosited_y = false;
};

// Where one of Y, Cb and Cr is stored.
struct YuvChannel {
  std::shared_ptr<Image> image;
  Component component = Component::red;
};

// Fills `to` from 8-bit channels whose chroma has half the resolution both ways.
void convert_yuv(Stream& stream, const std::array<YuvChannel, 3>& from, const YuvEncoding& encoding,
                 const Subresource& to);

}  // namespace paneless::gpu
