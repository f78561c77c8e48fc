#include "report/drawing/schematic.hpp"

#include "report/sort_by.hpp"
#include "report/text.hpp"

namespace sensim::drawing {

double Label::size() const {
  switch (style) {
    case Style::formula: return formula_font_size;
    case Style::name:
    case Style::signal: return name_font_size;
    default: return small_font_size;
  }
}

Box Label::box() const {
  const double width = text_width(text, size());
  const double left = at.x - width * static_cast<int>(anchor) / 2;
  return {left, at.y - size() / 2, left + width, at.y + size() / 2};
}

Box Glyph::extent() const {
  Box all = body;
  for (const Label& label : labels) all.include(label.box().grown(2));
  for (const Pin& pin : pins) all.include(Box::at(pin.tip()));
  return all.on_grid();
}

std::vector<int> Part::with_role(Terminal::Role role) const {
  std::vector<int> found;
  for (int i = 0; i < std::ssize(terminals); ++i) {
    if (terminals[i].role == role) found.push_back(i);
  }
  return found;
}

std::vector<int> Part::on(Side side) const {
  std::vector<int> found;
  for (int i = 0; i < std::ssize(terminals); ++i) {
    if (terminals[i].side == side) found.push_back(i);
  }
  sort_by(found, [&](int i) { return terminals[i].order; });
  return found;
}

Pin Schematic::pin(End end) const {
  Pin placed = parts[end.part].glyph.pins[end.terminal];
  placed.at = placed.at + parts[end.part].at;
  return placed;
}

const Part* Schematic::boundary_for(const Terminal& outer) const {
  const auto found = std::ranges::find_if(parts, [&](const Part& part) {
    return part.kind == Part::Kind::boundary && part.name == outer.name &&
           (part.terminals[0].role == Terminal::Role::input) == (outer.role == Terminal::Role::output);
  });
  return found == parts.end() ? nullptr : &*found;
}

void Schematic::index_nets() {
  for (int net = 0; net < std::ssize(nets); ++net) {
    for (const End end : nets[net].ends) terminal(end).net = net;
  }
}

void lay_out(Schematic& schematic, Budget& budget) {
  for (Part& part : schematic.parts) {
    if (part.inside) lay_out(*part.inside, budget);
  }
  arrange(schematic);
  const auto place_with = [&](double slack) {
    for (Part& part : schematic.parts) part.glyph = make_glyph(part);
    place(schematic, slack, budget);
  };
  place_with(0);
  if (rearrange_inputs(schematic)) place_with(0);
  // The gaps are doubled until the wires fit. Each try costs a whole layout, so it gives up beyond this.
  constexpr double most_slack = 32 * grid;
  for (double slack = 2 * grid; !route(schematic, budget); slack *= 2) {
    if (slack > most_slack) throw TooLarge("the wires could not be laid out");
    place_with(slack);
  }
}

}  // namespace sensim::drawing
