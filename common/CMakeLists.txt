file(GLOB sources CONFIGURE_DEPENDS */*.c)
add_library(onebit STATIC ${sources})
target_include_directories(onebit PUBLIC .)
target_link_libraries(onebit PUBLIC m PRIVATE onebit_warnings)
# A fused multiply-add rounds differently, so the compiler may use only those that we ask for.
target_compile_options(onebit PRIVATE -ffp-contract=off -fno-math-errno)

install(TARGETS onebit ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT library)
install(FILES onebit.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} COMPONENT library)
