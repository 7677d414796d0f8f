target_link_libraries(${runner} PRIVATE ${CMAKE_DL_LIBS})
