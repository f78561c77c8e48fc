#include "report/drawing/shapes.hpp"

#include <array>

namespace sensim::drawing {
namespace {

using enum Shape::Kind;

constexpr std::string_view circle = "M-15 0a15 15 0 1 0 30 0a15 15 0 1 0-30 0zM-20 0h5";
constexpr std::string_view circle_in_line = "M-15 0a15 15 0 1 0 30 0a15 15 0 1 0-30 0zM-20 0h5M15 0h5";
constexpr std::string_view bow_tie = "M-20-10v20L20-10v20z";

constexpr Shape picture(std::string_view name, std::string_view lines, std::string_view solid = {}) {
  return {name, box, 30, 20, lines, {}, solid};
}
constexpr Shape curve(std::string_view name, std::string_view lines) { return {name, graph, 30, 20, lines}; }

constexpr std::array all{
    Shape{"box", box, 20, 20},
    Shape{"sum", sum, 10, 10},
    Shape{"product", product, 20, 20},
    Shape{"triangle", triangle, 20, 20},

    // Against time.
    picture("step", "M-21 11H-3V-11H21"),
    picture("ramp", "M-21 11H-9L20-12"),
    picture("sine", "M-21 0C-13-16-8-16 0 0S13 16 21 0"),
    picture("pulses", "M-22 10h6v-20h9v20h11v-20h9v20h9"),
    picture("chirp", "M-22 0C-16-15-11-15-6 0S1 15 4 0S9-15 11 0S14 15 16 0S19-15 20 0S21 11 22 9"),
    picture("noise", "M-22 1l3-7 3 13 3-10 3 5 3-14 3 19 3-8 3 12 3-18 3 8 3-6 3 12 3-9 2 3"),
    picture("samples", "M-21 9l10-15 10 8 10-13 12 11"),
    picture("pulse_wave",
            "M-23 11c3 0 3-22 6-22s4 10 6 12c1 1 2-3 3-2c2 2 4 12 8 12c3 0 3-22 6-22s4 10 6 12c1 1 2-3 3-2c2 2 4 "
            "12 8 12"),
    picture("hold", "M-22 11h8V0h9v-11h9v5h9V5h9"),
    picture("delay", "M-22-3h5v-10h12v10H22M-22 13H3V3h12v10h7"),
    picture("rate_limit", "M-22 11h10L6-11h16"),
    picture("counter", "M-22 12h6V4h6v-8h6v-8h6v24h6V4h6v-8h7"),

    // Against frequency.
    picture("low_pass", "M-21-9H0c6 0 8 3 19 21"),
    picture("high_pass", "M21-9H0c-6 0-8 3-19 21"),
    picture("band_pass", "M-21 12C-12-7-11-9-6-9H6C11-9 12-7 21 12"),
    picture("band_stop", "M-22-9h10C-4-9-2 4 0 12C2 4 4-9 12-9h10"),

    // Output against input.
    curve("saturation", "M-21 10H-9L9-10H21"),
    curve("dead_zone", "M-20 13L-8 0H8L20-13"),
    curve("relay", "M-21 10H7V-10M21-10H-7V10"),
    curve("backlash", "M-19 11H1L19-11H-1z"),
    curve("staircase", "M-20 12h8V6h8V0h8v-6h8v-6h8"),
    curve("curve", "M-21 12L-9 9L0 0L7-9L21-12"),
    curve("absolute", "M-15-14L0 0L15-14"),
    curve("sign", "M-21 10H0V-10H21"),
    picture("curves", "M-21 12L-8 0L4-8L21-13M-21 12L-6 4L6-1L21-4M-21 12L-4 9L8 7L21 6"),
    picture("selector", "M-18-10h8L10 0h8M-18 10h8",
            "M-12-10a2 2 0 1 0 4 0a2 2 0 1 0-4 0M-12 10a2 2 0 1 0 4 0a2 2 0 1 0-4 0"),
    picture("membrane", "M-20 4Q0-20 20 4M0 14V0", "M-24 0h5v9h-5zM19 0h5v9h-5zM0-5l3 7h-6z"),
    picture("resonator", "M-21 0h11M-10-10v20M10-10v20M10 0h11M-5-13H5V13H-5z"),
    picture("bridge", "M0-16L16 0L0 16L-16 0z",
            "M-13-6l7-7 3 3-7 7zM13-6l-7-7-3 3 7 7zM-13 6l7 7 3-3-7-7zM13 6l-7 7-3-3 7-7z"),

    // Fluids, after ISO 1219.
    Shape{"restriction", component, 20, 10, "M-20 0H20M-15-11Q0 1 15-11M-15 11Q0-1 15 11"},
    Shape{"orifice", component, 20, 10, "M-20 0H20M-8-11L0-4L8-11M-8 11L0 4L8 11"},
    Shape{"tube", component, 30, 10, "M-24-6a3 6 0 0 1 0 12M-30 0h6",
          "M-24-6H27a3 6 0 0 1 0 12H-24a3 6 0 0 1 0-12z"},
    Shape{"volume", component, 20, 20, {}, "M-20 0a20 20 0 1 0 40 0a20 20 0 1 0-40 0z", {}, "V"},
    Shape{"elastic_volume",
          component,
          20,
          20,
          {},
          "M-20-14l5-6 6 6 6-6 6 6 6-6 6 6 5-6V20l-5-6-6 6-6-6-6 6-6-6-6 6-5-6z",
          {},
          "C"},
    Shape{"nozzle_flapper", component, 30, 20, "M-30 0h3M9 0H30M9-4V4", "M-27-9h10L-7-2.5v5L-17 9h-10z",
          "M-2-16h4V16h-4z"},
    Shape{"valve", component, 20, 20, "M0 0V-20M-7-20H7", bow_tie},
    Shape{"check_valve", component, 20, 10, "M-20 0h10M2-11L-10 0L2 11M8 0H20",
          "M-6 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0z"},
    Shape{"regulator", component, 20, 20, "M0 0V-12", "M-20-10v20L20-10v20zM-9-12a9 8 0 0 1 18 0z"},
    Shape{"pump", source, 20, 20, {}, circle_in_line, "M15 0L3-7V7z"},
    Shape{"supply", source, 20, 20, {}, circle, "M-15 0L-3-7V7z"},
    Shape{"vent", reference, 10, 10, {}, "M-10-9L8 0L-10 9z"},
    Shape{"reservoir", reference, 20, 10, "M-20 0H2V6M-10 3v9H16V-6"},
    Shape{"gauge", component, 20, 20, "M-8 8L5-5", circle, "M9-9L1-6L6-1z"},
    Shape{"meter", component, 20, 20, "M-8 8L5-5", circle_in_line, "M9-9L1-6L6-1z"},

    // Circuits.
    Shape{"resistor", component, 20, 10, "M-20 0h2l3-7 6 14 6-14 6 14 6-14 6 14 3-7h2"},
    Shape{"capacitor", component, 10, 10, "M-10 0h7M-3-11v22M3-11v22M3 0h7"},
    Shape{"inductor", component, 20, 10, "M-20 0a5 7 0 0 1 10 0a5 7 0 0 1 10 0a5 7 0 0 1 10 0a5 7 0 0 1 10 0"},
    Shape{"crystal", component, 20, 10, "M-20 0h11M-9-9v18M9-9v18M9 0h11", "M-5-12H5V12H-5z"},
    Shape{"diode", component, 10, 10, "M-10 0H10M7-9V9", {}, "M-8-9L7 0L-8 9z"},
    Shape{"led",
          component,
          20,
          20,
          "M-20 0H20M7-9V9M0-10l6-6M7-12l5-5",
          {},
          "M-8-9L7 0L-8 9zM9-19l-6 2 4 4zM15-20l-6 2 4 4z"},
    Shape{"photodiode",
          component,
          20,
          20,
          "M-20 0H20M7-9V9M2-13l6-6M11-14l6-6",
          {},
          "M-8-9L7 0L-8 9zM-1-10l6-2-4-4zM8-11l6-2-4-4z"},
    Shape{"switch",
          component,
          20,
          10,
          "M-20 0h9L11-12M11 0h9",
          {},
          "M-13 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0M9 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0"},
    Shape{"voltage_source", source, 20, 20, "M4 0h6M7-3v6M-7-3v6", circle_in_line},
    Shape{"current_source", source, 20, 20, "M-9 0H3", circle_in_line, "M10 0L2-4V4z"},
    Shape{"voltmeter", component, 20, 20, {}, circle_in_line, {}, "V"},
    Shape{"ammeter", component, 20, 20, {}, circle_in_line, {}, "A"},
    Shape{"amplifier", amplifier, 30, 30, {}, "M-30-28L30 0L-30 28z"},
    Shape{"ground", ground, 10, 10, "M-10 0H-4M-4-10v20M1-6V6M6-2V2"},

    // Mechanisms.
    Shape{"mass", component, 20, 20, {}, "M-20-20H20V20H-20z", {}, "m"},
    Shape{"spring", component, 30, 10, "M-30 0h6l3-9 6 18 6-18 6 18 6-18 6 18 6-18 6 18 3-9h6"},
    Shape{"damper", component, 20, 10, "M-20 0h9M9-9H-11V9H9M1-6V6M1 0H20"},
    Shape{"stop", component, 20, 10, "M-20 0H0M-12-4v-6H12V10H-12V4M12 0H20", {}, "M-2-6h4V6h-4z"},
    Shape{"piston", component, 30, 20, "M-30 0h6M-2 0H30", "M-24-14H16V14H-24z", "M-6-14h5V14h-5z"},
    Shape{"force", source, 20, 20, {}, circle, {}, "F"},
    Shape{"anchor", reference, 10, 20, "M-10 0H0M0-16V16M0-10l7-6M0-3l7-6M0 4l7-6M0 11l7-6M0 16l7-5"},
};

}  // namespace

std::span<const Shape> shapes() { return all; }
const Shape& plain_box() { return all[0]; }

}  // namespace sensim::drawing
