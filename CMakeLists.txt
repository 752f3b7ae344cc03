# For FetchContent and add_subdirectory. It builds with Cargo, and defines latsize::latsize and latsize::static.
# If the project has enabled Fortran, it also defines latsize::fortran.
cmake_minimum_required(VERSION 3.16)
project(latsize LANGUAGES C)

option(LATSIZE_SHARED "Make latsize::latsize the shared library" ${BUILD_SHARED_LIBS})
find_program(LATSIZE_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin")
if(NOT LATSIZE_CARGO)
  message(FATAL_ERROR "latsize needs Rust 1.89 or later, and cargo was not found")
endif()
set(LATSIZE_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds latsize")
find_package(Threads REQUIRED)

# Cargo's file names on each system, and the name by which a program asks for the shared library.
set(out "${LATSIZE_TARGET_DIR}/release")
set(archive "${out}/liblatsize.a")
if(WIN32)
  set(shared "${out}/latsize.dll")
  set(stubs "${out}/liblatsize.dll.a")
  set(system ws2_32 userenv ntdll bcrypt)
  if(MSVC)
    set(archive "${out}/latsize.lib")
    set(stubs "${out}/latsize.dll.lib")
  endif()
elseif(APPLE)
  set(shared "${out}/liblatsize.dylib")
  set(name "@rpath/liblatsize.dylib")
  set(link "-Clink-arg=-Wl,-install_name,${name}")
else()
  set(shared "${out}/liblatsize.so")
  set(name liblatsize.so)
  set(link "-Clink-arg=-Wl,-soname,${name}")
  set(system Threads::Threads ${CMAKE_DL_LIBS} m)
endif()

# Cargo knows what is out of date, so it runs on each build.
add_custom_target(latsize_cargo
  COMMAND "${LATSIZE_CARGO}" rustc --quiet --locked --release --lib --no-default-features --crate-type cdylib,staticlib
          --target-dir "${LATSIZE_TARGET_DIR}" -- ${link}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  BYPRODUCTS "${shared}" "${archive}" ${stubs}
  VERBATIM)

add_library(latsize::static STATIC IMPORTED GLOBAL)
set(static_targets latsize::static)
if(LATSIZE_SHARED)
  add_library(latsize::latsize SHARED IMPORTED GLOBAL)
  set_target_properties(latsize::latsize PROPERTIES IMPORTED_LOCATION "${shared}" IMPORTED_IMPLIB "${stubs}" IMPORTED_SONAME "${name}")
else()
  add_library(latsize::latsize STATIC IMPORTED GLOBAL)
  list(APPEND static_targets latsize::latsize)
endif()
set_target_properties(${static_targets} PROPERTIES IMPORTED_LOCATION "${archive}" INTERFACE_LINK_LIBRARIES "${system}")
foreach(target latsize::latsize latsize::static)
  target_include_directories(${target} INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include" "${CMAKE_CURRENT_SOURCE_DIR}/bindings/cpp")
  add_dependencies(${target} latsize_cargo)
endforeach()

get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
if(Fortran IN_LIST languages)
  add_library(latsize_fortran STATIC EXCLUDE_FROM_ALL bindings/fortran/latsize.f90)
  set_target_properties(latsize_fortran PROPERTIES Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/modules")
  target_include_directories(latsize_fortran INTERFACE "${CMAKE_CURRENT_BINARY_DIR}/modules")
  target_link_libraries(latsize_fortran PUBLIC latsize::latsize)
  add_library(latsize::fortran ALIAS latsize_fortran)
endif()
