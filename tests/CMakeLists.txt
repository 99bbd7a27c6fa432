# Prints the descriptors, for the host tests and the benchmark.
add_executable(describe hosts/describe.c)
target_link_libraries(describe PRIVATE onebit onebit_warnings)

# The simulated Arduino of ./run hardware.
find_path(SIMAVR_INCLUDE_DIR simavr/sim_avr.h)
find_library(SIMAVR_LIBRARY simavr)
find_library(ELF_LIBRARY elf)
if(SIMAVR_INCLUDE_DIR AND SIMAVR_LIBRARY AND ELF_LIBRARY)
  add_executable(board hardware/board.c)
  target_include_directories(board SYSTEM PRIVATE ${SIMAVR_INCLUDE_DIR})
  target_link_libraries(board PRIVATE ${SIMAVR_LIBRARY} ${ELF_LIBRARY} onebit_warnings)
  set_target_properties(board PROPERTIES C_EXTENSIONS ON)
endif()

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(TEST_LIBRARIES QUIET IMPORTED_TARGET criterion fftw3)
endif()
if(NOT TEST_LIBRARIES_FOUND)
  message(STATUS "Skipping the unit tests: they need pkg-config, Criterion and FFTW.")
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS unit/*.c)
add_executable(unit_tests ${sources})
target_include_directories(unit_tests PRIVATE unit)
target_link_libraries(unit_tests PRIVATE onebit onebit_warnings PkgConfig::TEST_LIBRARIES)
add_test(NAME unit COMMAND unit_tests)
