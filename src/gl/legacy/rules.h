// What becomes of each command while calls are diverted. rules.py writes the rows, from Khronos's registry.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace paneless::gl {

// While a list is compiled.
enum class Listing : uint8_t {
  unlisted,  // It runs at once.
  kept,      // The list gets the call, with copies of its arrays.
  expanded,  // It runs, and the list gets the blocks and the attributes that it gives.
  refused,
};

// In immediate mode.
enum class Place : uint8_t {
  outside,   // Not between glBegin and glEnd, and only after the held vertices or bitmaps are drawn.
  bitmap,    // The same, but it leaves the bitmaps that are held for more to join them.
  material,  // Anywhere, but the held vertices keep the one that they had.
  own,       // It gives vertices, and sees to both itself.
};

// How many elements an array has, by its operands.
enum class Length : uint8_t {
  none,
  counted,         // A count, or no operand for one element.
  unpacked,        // A count, and it may be in the unpack buffer.
  by_name,         // The name of a parameter.
  list_names,      // A count and a type.
  control_points,  // A target, and one or two pairs of a stride and an order.
  image,           // A format, a type, and one to three sizes.
  texels,          // Likewise, within the limits of a texture.
  blocks,          // A count of bytes, a compressed format, and one to three sizes.
  bitmap,          // Two sizes.
  stipple,
};

struct ArrayRule {
  static constexpr size_t kMostOperands = 5;

  constexpr ArrayRule() = default;
  constexpr ArrayRule(Length length, uint8_t argument, uint8_t element_size,
                      std::initializer_list<uint8_t> places)
      : length(length), argument(argument), element_size(element_size) {
    for (const uint8_t place : places) operands[operand_count++] = place;
  }

  Length length = Length::none;
  uint8_t argument = 0;
  uint8_t element_size = 0;
  uint8_t operand_count = 0;
  std::array<uint8_t, kMostOperands> operands{};  // Which arguments those are.
};

struct Rule {
  const char* name = "";
  Listing listing = Listing::unlisted;
  Place place = Place::outside;
  bool takes_proxy = false;  // With such a target it is not listed.
  std::array<ArrayRule, 2> arrays;
};

}  // namespace paneless::gl
