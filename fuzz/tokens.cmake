target_sources(fuzz PRIVATE ../cli/index/npy.cpp ../cli/index/tokens.cpp)
