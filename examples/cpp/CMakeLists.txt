# Against an installed sensim: cmake -B build && cmake --build build && build/hose_widths
cmake_minimum_required(VERSION 3.20)
project(hose_widths CXX)

find_package(sensim REQUIRED)
add_executable(hose_widths hose_widths.cpp)
target_link_libraries(hose_widths PRIVATE sensim::sensim)
