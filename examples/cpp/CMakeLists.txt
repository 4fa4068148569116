# cmake -S . -B build [-DCMAKE_PREFIX_PATH=<where Wave is installed>] && cmake --build build
cmake_minimum_required(VERSION 3.13)
project(verify_file LANGUAGES CXX)

find_package(wave 1.0 REQUIRED)

add_executable(verify_file verify_file.cpp)
target_compile_features(verify_file PRIVATE cxx_std_17)
target_link_libraries(verify_file PRIVATE wave::wave)
