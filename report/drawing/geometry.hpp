// Points, sides and boxes. Lengths are in CSS pixels, and y grows downwards.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace sensim::drawing {

/// Pins and the corners of wires lie on multiples of this.
inline constexpr double grid = 10;

/// These round up, down and to the nearest multiple of `grid`.
inline double grid_above(double length) { return grid * std::ceil(length / grid); }
inline double grid_below(double length) { return grid * std::floor(length / grid); }
inline double grid_nearest(double length) { return grid * std::floor(length / grid + 0.5); }

struct Point {
  double x = 0;
  double y = 0;

  friend bool operator==(Point a, Point b) = default;
  friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
};

/// A side of a box, or the direction that it faces. The order is clockwise from the right.
enum class Side : std::uint8_t { right, bottom, left, top };

inline Side opposite(Side side) { return static_cast<Side>((static_cast<int>(side) + 2) % 4); }
/// Whether the direction is horizontal, as it is for the left and right sides.
inline bool is_horizontal(Side side) { return side == Side::left || side == Side::right; }
/// The unit vector that points out of a side.
inline Point outwards(Side side) {
  return std::array<Point, 4>{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}}[static_cast<std::size_t>(side)];
}

/// An axis-aligned bounding box. The default is empty, and `include` enlarges it.
struct Box {
  double left = HUGE_VAL;
  double top = HUGE_VAL;
  double right = -HUGE_VAL;
  double bottom = -HUGE_VAL;

  static Box at(Point point) { return {point.x, point.y, point.x, point.y}; }
  static Box centred(double half_width, double half_height) {
    return {-half_width, -half_height, half_width, half_height};
  }

  double width() const { return right - left; }
  double height() const { return bottom - top; }
  Box moved(Point by) const { return {left + by.x, top + by.y, right + by.x, bottom + by.y}; }
  Box grown(double by) const { return {left - by, top - by, right + by, bottom + by}; }
  Box on_grid() const { return {grid_below(left), grid_below(top), grid_above(right), grid_above(bottom)}; }
  void include(const Box& other) {
    *this = {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
             std::max(bottom, other.bottom)};
  }
};

}  // namespace sensim::drawing
