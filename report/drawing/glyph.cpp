// Sizes a part's symbol, and places its pins and labels around it.
#include <fmt/core.h>

#include "report/drawing/schematic.hpp"
#include "report/text.hpp"

namespace sensim::drawing {
namespace {

using Role = Terminal::Role;
using Ink = Stroke::Ink;
using Anchor = Label::Anchor;
using Style = Label::Style;

constexpr double pin_pitch = 2 * grid;
constexpr double line_height = 17;
// Longer signal names are cut to this many pixels, to keep the drawing compact.
constexpr double widest_signal = 300;

std::string rectangle(const Box& box) {
  return fmt::format("M{} {}H{}V{}H{}z", box.left, box.top, box.right, box.bottom, box.left);
}

double width_of(const std::string& text, Style style) { return Label{text, {}, style}.box().width(); }

std::string numbered(std::string noun, const std::vector<int>& numbers) {
  if (numbers.size() > 1) noun += 's';
  for (const int& number : numbers) noun += fmt::format("{} {}", &number == numbers.data() ? "" : ",", number);
  // A long list is cut to this many pixels, so that it does not widen the part.
  constexpr double widest_list = 150;
  return shortened(noun, small_font_size, widest_list);
}

class GlyphMaker {
 public:
  explicit GlyphMaker(const Part& part) : part_(part), shape_(*part.shape) {
    glyph_.pins.resize(part.terminals.size());
  }

  Glyph make() && {
    if (part_.kind == Part::Kind::boundary) {
      draw_boundary();
    } else if (part_.inside) {
      draw_frame();
    } else if (shape_.kind == Shape::Kind::sum && is_round()) {
      draw_sum();
    } else if (shape_.kind == Shape::Kind::triangle && on(Side::left).size() == 1 && on(Side::right).size() == 1) {
      draw_triangle();
    } else if (shape_.is_component() && fits_component()) {
      draw_component();
    } else {
      draw_box();
    }
    for (int i = 0; i < std::ssize(part_.terminals); ++i) {
      label_wire(i, part_.terminals[i].wire_label, Style::signal);
    }
    add_caption();
    return std::move(glyph_);
  }

 private:
  std::vector<int> on(Side side) const { return part_.on(side); }

  void add_stroke(std::string_view path, Ink ink) {
    if (!path.empty()) glyph_.strokes.push_back({std::string(path), ink, orientation_});
  }

  void add_label(const std::string& text, Point at, Style style, Anchor anchor = Anchor::middle) {
    if (!text.empty()) glyph_.labels.push_back({text, at, style, anchor});
  }

  void spread_pins() {
    for (const Side side : {Side::left, Side::right, Side::top, Side::bottom}) {
      const std::vector<int> terminals = on(side);
      const Point middle = (is_horizontal(side) ? glyph_.body.right : glyph_.body.bottom) * outwards(side);
      const Point along = outwards(is_horizontal(side) ? Side::bottom : Side::right);
      for (int i = 0; i < std::ssize(terminals); ++i) {
        const double offset = pin_pitch * (i - (std::ssize(terminals) - 1) / 2.0);
        glyph_.pins[terminals[i]] = {middle + offset * along, side};
      }
    }
  }

  // Labels the wire at a terminal. The pin's stub extends past the label, so that no other wire comes between them.
  void label_wire(int terminal, const std::string& name, Style style) {
    if (name.empty()) return;
    const std::string text = shortened(name, name_font_size, widest_signal);
    Pin& pin = glyph_.pins[terminal];
    if (is_horizontal(pin.side)) {
      add_label(text, pin.at + 6 * outwards(pin.side) + Point{0, -10}, style,
                pin.side == Side::right ? Anchor::start : Anchor::end);
      pin.stub_length = std::max(pin.stub_length, grid_above(width_of(text, style) + 12));
      return;
    }
    // Among pins on one edge, each label stands further out than those to its right, so that it clears their tips.
    for (const int other : on(pin.side)) {
      if (other > terminal) pin.stub_length = std::max(pin.stub_length, glyph_.pins[other].stub_length + 3 * grid);
    }
    add_label(text, pin.tip() - 11 * outwards(pin.side) + Point{6, 0}, style, Anchor::start);
  }

  void draw_boundary() {
    const Terminal& terminal = part_.terminals[0];
    glyph_.body = Box::at({});
    glyph_.pins[0] = {{}, terminal.side};
    if (part_.title.empty()) return;
    const bool is_port = terminal.role == Role::port;
    const Point away = outwards(opposite(terminal.side));
    if (is_port) {
      add_stroke(fmt::format("M0 0a4 4 0 1 0 {0} 0a4 4 0 1 0 {1} 0z", 8 * away.x, -8 * away.x), Ink::outline);
    }
    add_label(shortened(part_.title, name_font_size, widest_signal), (is_port ? 13 : 5) * away, Style::signal,
              away.x > 0 ? Anchor::start : Anchor::end);
  }

  void draw_frame() {
    glyph_.body = part_.inside->extent;
    add_stroke(rectangle(glyph_.body), Ink::frame);
    for (int i = 0; i < std::ssize(part_.terminals); ++i) {
      glyph_.pins[i] = {part_.inside->boundary_for(part_.terminals[i])->at, part_.terminals[i].side};
    }
  }

  // A sum is drawn as a circle only if each terminal has a side to itself.
  bool is_round() const {
    return std::ranges::all_of(part_.terminals, [&](const Terminal& each) { return on(each.side).size() == 1; });
  }

  void draw_sum() {
    glyph_.body = Box::centred(grid, grid);
    add_stroke("M-10 0a10 10 0 1 0 20 0a10 10 0 1 0-20 0z", Ink::outline);
    spread_pins();
    const double ahead = part_.on_feedback_path ? -1 : 1;
    for (const Terminal& terminal : part_.terminals) {
      const Point beside =
          is_horizontal(terminal.side)
              ? Point{-19 * ahead, -11}
              : Point{terminal.side == Side::top ? 11 * ahead : -11 * ahead, 24 * outwards(terminal.side).y};
      add_label(terminal.sign, beside, Style::formula);
    }
    for (Pin& pin : glyph_.pins) pin.stub_length = 3 * grid;
  }

  void draw_triangle() {
    const std::string text = part_.text.empty() ? "" : part_.text[0];
    const double width = width_of(text, Style::formula);
    // The triangle comes in three sizes. These are the text widths that need the second and the third.
    constexpr double medium_text = 16;
    constexpr double long_text = 34;
    glyph_.body = Box::centred(width < medium_text ? 20 : width < long_text ? 30 : 40, width < long_text ? 20 : 25);
    orientation_ = part_.on_feedback_path ? Side::right : Side::left;
    const Box& body = glyph_.body;
    add_stroke(fmt::format("M{} {}L{} 0L{} {}z", body.left, body.top, body.right, body.left, body.bottom),
               Ink::outline);
    const double middle = body.left + std::max(width / 2 + 4, 0.3 * body.width());
    add_label(text, {part_.on_feedback_path ? -middle : middle, 0}, Style::formula);
    spread_pins();
  }

  bool is_upright() const { return !is_horizontal(part_.terminals[part_.with_role(Role::port)[0]].side); }

  bool fits_component() const {
    const std::size_t ports = part_.with_role(Role::port).size();
    if (ports == 0 || ports > (shape_.kind == Shape::Kind::amplifier ? 3 : 2)) return false;
    return std::ranges::all_of(part_.terminals, [&](const Terminal& terminal) {
      const double room = is_horizontal(terminal.side) == is_upright() ? shape_.half_width : shape_.half_height;
      return (std::ssize(on(terminal.side)) - 1) * pin_pitch / 2 <= room;
    });
  }

  void draw_component() {
    glyph_.body = is_upright() ? Box::centred(shape_.half_height, shape_.half_width)
                               : Box::centred(shape_.half_width, shape_.half_height);
    spread_pins();
    for (int i = 0; i < std::ssize(part_.terminals) && !shape_.outline.empty(); ++i) {
      const Pin& pin = glyph_.pins[i];
      if (part_.terminals[i].role != Role::port) {
        add_stroke(fmt::format("M{} {}{}0", pin.at.x, pin.at.y, is_horizontal(pin.side) ? 'H' : 'V'), Ink::line);
      }
    }
    orientation_ = part_.terminals[part_.with_role(Role::port)[0]].side;
    draw_shape();
    add_label(part_.text.empty() ? std::string(shape_.letter) : part_.text[0], {}, Style::formula);
    // The only input of a source needs no label.
    const bool names_inputs = shape_.kind != Shape::Kind::source || part_.with_role(Role::input).size() > 1;
    for (int i = static_cast<int>(part_.terminals.size()) - 1; i >= 0; --i) {
      const Terminal& terminal = part_.terminals[i];
      const bool is_grounding = shape_.kind == Shape::Kind::ground || terminal.side == Side::bottom;
      if (terminal.role == Role::port && is_grounding) glyph_.pins[i].stub_length = grid;
      if (terminal.role == Role::port && terminal.side == Side::left && shape_.kind == Shape::Kind::amplifier) {
        add_label(i == 0 ? "+" : "−", glyph_.pins[i].at + Point{9, 0}, Style::formula);
      }
      if (terminal.role == Role::port || (terminal.role == Role::input && !names_inputs)) continue;
      if (terminal.wire_label.empty() && terminal.name != "y" && terminal.name != "u") {
        label_wire(i, terminal.name, Style::pin);
      }
    }
  }

  void draw_shape() {
    if (shape_.kind == Shape::Kind::graph) add_stroke("M-24 0H24M0-16V16", Ink::faint);
    add_stroke(shape_.outline, Ink::outline);
    add_stroke(shape_.lines, Ink::line);
    add_stroke(shape_.solid, Ink::solid);
  }

  // The label of a pin inside a box. It is empty where the symbol or the formula already makes the pin's meaning
  // clear.
  std::string pin_name(int index) const {
    const Terminal& terminal = part_.terminals[index];
    if (!terminal.sign.empty()) return terminal.sign;
    const bool is_alone = part_.with_role(terminal.role).size() == 1;
    const bool has_symbol = &shape_ != &plain_box() || !part_.over.empty();
    const bool is_in_formula = terminal.role == Role::input && part_.text.size() == 1 &&
                               part_.text[0].find(terminal.name) != std::string::npos;
    const bool is_plain =
        terminal.is_tap ? is_in_formula : is_alone && (has_symbol || terminal.name == "u" || terminal.name == "y");
    // Longer names are cut to this many pixels, since they widen the box.
    constexpr double widest_pin_name = 110;
    return is_plain || (terminal.is_in_row && (is_alone || has_symbol))
               ? ""
               : shortened(terminal.name, small_font_size, widest_pin_name);
  }

  double room_for_names(Side side) const {
    double room = 0;
    for (const int terminal : on(side)) room = std::max(room, width_of(pin_name(terminal), Style::pin));
    return room == 0 ? 0 : room + 4;
  }

  void draw_box() {
    const bool has_picture = !shape_.lines.empty() && part_.text.empty() && !shape_.is_component();
    std::vector<std::string> lines = part_.text;
    if (!part_.over.empty()) lines.push_back(part_.over);
    double middle = has_picture ? 44 : 0;
    for (const std::string& line : lines) middle = std::max(middle, width_of(line, Style::formula));
    const double left = room_for_names(Side::left);
    const double right = room_for_names(Side::right);
    const double margins = has_picture ? 2 * std::max(left, right) : left + right;
    const double pins = static_cast<double>(std::max(on(Side::left).size(), on(Side::right).size()));
    const double text_height = line_height * static_cast<double>(lines.size()) + (on(Side::top).empty() ? 4 : 22);
    glyph_.body =
        Box::centred(grid_above(std::max({20.0, (middle + margins) / 2 + 8, room_for_names(Side::top) / 2})),
                     grid_above(std::max({20.0, pins * pin_pitch / 2, text_height / 2})));
    add_stroke(rectangle(glyph_.body), Ink::outline);
    if (has_picture) draw_shape();

    const double centre = has_picture ? 0 : (left - right) / 2;
    const bool is_listing = part_.over.empty() && lines.size() > 1;
    for (int i = 0; i < std::ssize(lines); ++i) {
      add_label(lines[i],
                {is_listing ? centre - middle / 2 : centre, line_height * (i - (std::ssize(lines) - 1) / 2.0)},
                Style::formula, is_listing ? Anchor::start : Anchor::middle);
    }
    if (!part_.over.empty()) {
      add_stroke(fmt::format("M{:.1f} 0h{:.1f}", centre - middle / 2 - 2, middle + 4), Ink::line);
    }

    spread_pins();
    for (int i = 0; i < std::ssize(part_.terminals); ++i) {
      const Pin& pin = glyph_.pins[i];
      const Anchor anchor = pin.side == Side::left    ? Anchor::start
                            : pin.side == Side::right ? Anchor::end
                                                      : Anchor::middle;
      add_label(pin_name(i), pin.at - (is_horizontal(pin.side) ? 4 : 8) * outwards(pin.side), Style::pin, anchor);
    }
  }

  std::vector<Label> caption_lines() const {
    // These limits trade the whole of a long title for a compact drawing.
    constexpr double widest_title = 170;
    constexpr std::size_t most_title_lines = 4;
    std::vector<Label> lines;
    if (part_.kind == Part::Kind::block && (part_.inside || part_.text != std::vector{part_.title})) {
      const Style style = shape_.is_reference() || shape_.kind == Shape::Kind::sum ? Style::value : Style::name;
      for (const std::string& line : wrapped(part_.title, name_font_size, widest_title, most_title_lines)) {
        lines.push_back({line, {}, style});
      }
    }
    for (const std::string& value : part_.values) lines.push_back({value, {}, Style::value});
    if (!part_.loops.empty()) lines.push_back({numbered("algebraic loop", part_.loops), {}, Style::loop});
    const bool is_on_frame = part_.kind == Part::Kind::boundary && part_.title.empty();
    if (!part_.faults.empty() && !is_on_frame) lines.push_back({numbered("fault", part_.faults), {}, Style::fault});
    return lines;
  }

  // The caption goes under the part, or beside it if a wire leaves from the bottom.
  void add_caption() {
    std::vector<Label> lines = caption_lines();
    double height = 0;
    for (const Label& line : lines) height += line.size() + 2;
    const Box& body = glyph_.body;
    Point at{(body.left + body.right) / 2, body.bottom + (part_.kind == Part::Kind::boundary ? 9 : 5)};
    Anchor anchor = Anchor::middle;
    if (shape_.kind == Shape::Kind::sum && is_round() && !part_.inside) {
      at = {part_.on_feedback_path ? -9.0 : 9.0, 11};
      anchor = part_.on_feedback_path ? Anchor::end : Anchor::start;
    } else if (!on(Side::bottom).empty()) {
      const std::vector<int> right = on(Side::right);
      at = {body.right + 6, right.empty() ? -height / 2 : glyph_.pins[right.back()].at.y + 6};
      anchor = Anchor::start;
    }
    for (const Label& line : lines) {
      add_label(line.text, at + Point{0, line.size() / 2}, line.style, anchor);
      at.y += line.size() + 2;
    }
  }

  const Part& part_;
  const Shape& shape_;
  Glyph glyph_;
  Side orientation_ = Side::left;  // applies to the strokes that are added next
};

}  // namespace

Glyph make_glyph(const Part& part) { return GlyphMaker(part).make(); }

}  // namespace sensim::drawing
