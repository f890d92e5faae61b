// Reading and comparing the pixels of the current read framebuffer.
#pragma once

#include <array>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace paneless::test {

struct Rgba {
  uint8_t r = 0, g = 0, b = 0, a = 0;

  bool operator==(const Rgba&) const = default;
  std::array<float, 4> normalized() const;
};

// With their letters in picture_is.
inline constexpr Rgba kBlank{0, 0, 0, 0};          // .
inline constexpr Rgba kBlack{0, 0, 0, 255};        // K
inline constexpr Rgba kRed{255, 0, 0, 255};        // R
inline constexpr Rgba kGreen{0, 255, 0, 255};      // G
inline constexpr Rgba kBlue{0, 0, 255, 255};       // B
inline constexpr Rgba kYellow{255, 255, 0, 255};   // Y
inline constexpr Rgba kCyan{0, 255, 255, 255};     // C
inline constexpr Rgba kMagenta{255, 0, 255, 255};  // M
inline constexpr Rgba kWhite{255, 255, 255, 255};  // W

struct Area {
  int x, y, width, height;
};

Rgba read_pixel(int x, int y);
// Bottom row first.
std::vector<Rgba> read_pixels(Area area);

// The result of a comparison, for CHECK, which prints the complaint.
struct Verdict {
  std::string complaint;

  explicit operator bool() const { return complaint.empty(); }
};

// `tolerance` is the largest difference allowed in a channel.
Verdict pixels_are(Area area, const std::vector<Rgba>& expected, int tolerance = 0);
Verdict area_is(Area area, Rgba expected, int tolerance = 0);
Verdict pixel_is(int x, int y, Rgba expected, int tolerance = 0);
Verdict viewport_is(Rgba expected, int tolerance = 0);
// Compares the lower left corner with rows of colour letters, top row first. '?' matches anything.
Verdict picture_is(std::initializer_list<std::string> rows);

std::ostream& operator<<(std::ostream& out, Rgba color);
std::ostream& operator<<(std::ostream& out, const Verdict& verdict);

}  // namespace paneless::test
