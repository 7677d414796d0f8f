# Run by CPack on the staged files, for the few that Debian keeps otherwise.
set(share ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share)
if(CPACK_GENERATOR STREQUAL DEB)
  file(RENAME ${share}/doc/sennit/LICENSE ${share}/doc/sennit/copyright)
  if(EXISTS ${share}/man/man1/sennit.1)
    file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
    execute_process(COMMAND gzip -9n ${share}/man/man1/sennit.1 COMMAND_ERROR_IS_FATAL ANY)
  endif()
endif()
