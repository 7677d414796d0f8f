target_sources(fuzz PRIVATE ../cli/dictionary/counted_words.cpp ../cli/dictionary/records.cpp)
