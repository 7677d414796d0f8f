target_sources(fuzz PRIVATE ../cli/index/json_lines.cpp)
