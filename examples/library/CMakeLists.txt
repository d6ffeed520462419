#   cmake -B out && cmake --build out && out/report && PYTHONPATH=out python3 report.py

cmake_minimum_required(VERSION 3.20)
project(Stats CXX)

find_package(Lamfork 0.1 REQUIRED)
lamfork_add_library(stats stats.lfk SHARED PYTHON)

add_executable(report report.cpp)
target_compile_features(report PRIVATE cxx_std_20)
target_link_libraries(report PRIVATE stats)
