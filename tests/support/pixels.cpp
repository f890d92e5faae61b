#include "support/pixels.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "support/api.h"

namespace paneless::test {
namespace {

// No test expects this, so a read that wrote nothing shows.
constexpr Rgba kUnread{0xde, 0xad, 0xbe, 0xef};

char letter_of(Rgba color) {
  constexpr std::pair<Rgba, char> kLetters[] = {
      {kBlank, '.'},  {kBlack, 'K'}, {kRed, 'R'},     {kGreen, 'G'}, {kBlue, 'B'},
      {kYellow, 'Y'}, {kCyan, 'C'},  {kMagenta, 'M'}, {kWhite, 'W'},
  };
  for (const auto& [known, letter] : kLetters) {
    if (known == color) return letter;
  }
  return '#';
}

int difference(Rgba a, Rgba b) {
  return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b), std::abs(a.a - b.a)});
}

}  // namespace

std::array<float, 4> Rgba::normalized() const {
  const auto unit = [](uint8_t channel) { return static_cast<float>(channel) / 255; };
  return {unit(r), unit(g), unit(b), unit(a)};
}

Rgba read_pixel(int x, int y) {
  return read_pixels({x, y, 1, 1}).front();
}

std::vector<Rgba> read_pixels(Area area) {
  std::vector<Rgba> pixels(static_cast<size_t>(area.width) * area.height, kUnread);
  glReadPixels(area.x, area.y, area.width, area.height, GL_RGBA, GL_UNSIGNED_BYTE, pixels.data());
  return pixels;
}

Verdict pixels_are(Area area, const std::vector<Rgba>& expected, int tolerance) {
  const std::vector<Rgba> pixels = read_pixels(area);
  if (pixels.empty() || pixels.size() != expected.size()) return {"the area is empty or of another size"};
  std::ostringstream complaint;
  int wrong = 0;
  for (size_t i = 0; i < pixels.size(); ++i) {
    if (difference(pixels[i], expected[i]) <= tolerance || wrong++ > 0) continue;
    complaint << "pixel (" << area.x + i % area.width << ", " << area.y + i / area.width << ") is "
              << pixels[i] << ", not " << expected[i];
  }
  if (wrong > 0)
    complaint << "; " << wrong << " of " << pixels.size() << " are off by more than " << tolerance;
  return {complaint.str()};
}

Verdict area_is(Area area, Rgba expected, int tolerance) {
  return pixels_are(area, std::vector(static_cast<size_t>(area.width) * area.height, expected), tolerance);
}

Verdict pixel_is(int x, int y, Rgba expected, int tolerance) {
  return area_is({x, y, 1, 1}, expected, tolerance);
}

Verdict viewport_is(Rgba expected, int tolerance) {
  GLint box[4] = {};
  glGetIntegerv(GL_VIEWPORT, box);
  return area_is({box[0], box[1], box[2], box[3]}, expected, tolerance);
}

Verdict picture_is(std::initializer_list<std::string> rows) {
  std::string both = "found | expected ('#' is a colour with no letter)\n";
  bool matches = true;
  int y = static_cast<int>(rows.size());
  for (const std::string& expected : rows) {
    std::string found;
    for (Rgba pixel : read_pixels({0, --y, static_cast<int>(expected.size()), 1})) found += letter_of(pixel);
    matches &= std::equal(found.begin(), found.end(), expected.begin(),
                          [](char letter, char wanted) { return wanted == '?' || letter == wanted; });
    both.append(found).append(" | ").append(expected).append("\n");
  }
  return {matches ? "" : both};
}

std::ostream& operator<<(std::ostream& out, Rgba color) {
  return out << "rgba(" << +color.r << ", " << +color.g << ", " << +color.b << ", " << +color.a << ")";
}

std::ostream& operator<<(std::ostream& out, const Verdict& verdict) {
  return out << (verdict ? "the pixels match" : verdict.complaint);
}

}  // namespace paneless::test
