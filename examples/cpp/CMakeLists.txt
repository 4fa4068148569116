# cmake -S . -B build [-DCMAKE_PREFIX_PATH=<where Wave is installed>] && cmake --build build
cmake_minimum_required(VERSION 3.13)
project(sign_file LANGUAGES CXX)

find_package(wave 1.0 REQUIRED)

add_executable(sign_file sign_file.cpp)
target_compile_features(sign_file PRIVATE cxx_std_17)
target_link_libraries(sign_file PRIVATE wave::wave)
