// usage: by_hand waves FILE | METHOD study STRIDE | METHOD ladder|hose STATES RTOL | METHOD STIFF_PROBLEM
// The last reads tolerances from standard input, and answers each.
#include <iostream>

#include "../answer.hpp"
#include "solver.hpp"

int main(int count, char** given) {
  const std::vector<std::string> words(given + 1, given + count);
  if (count < 3) return 2;
  if (words[0] == "waves") {
    by_hand::sensor_waves(words[1]);
  } else if (count == 4) {
    print_timed([&] { return by_hand::sensor_study(words[0], std::stoul(words[2])); });
  } else if (count == 5) {
    print_timed([&] { return by_hand::line(words[1], std::stoi(words[2]), words[0], std::stod(words[3])); });
  } else {
    for (double rtol = 0; std::cin >> rtol;) {
      print_timed([&] { return by_hand::stiff(words[1], words[0], rtol); }, 0.03);
    }
  }
}
