cmake_minimum_required(VERSION 3.16)
project(user C CXX)
# The target must raise it.
set(CMAKE_CXX_STANDARD 11)

find_package(latsize 99 QUIET)
if(latsize_FOUND)
  message(FATAL_ERROR "a version that does not exist was found")
endif()
find_package(latsize 1.0 REQUIRED)

add_executable(shared triangle.cpp)
target_link_libraries(shared latsize::latsize)
add_executable(static own_norm.c)
target_link_libraries(static latsize::static)
