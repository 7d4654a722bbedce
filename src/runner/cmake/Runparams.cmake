# runparams_discover_tests(TARGET [TEST_PREFIX p] [EXTRA_ARGS ...] [WORKING_DIRECTORY d]
#                          [PROPERTIES name value ...] [TEST_LIST variable]
#                          [DISCOVERY_MODE POST_BUILD|PRE_TEST])
#
# Adds one CTest test for each case of a Boost.Test binary, named by the path of the case. The
# binary is listed after each build, or at each ctest, which needs Node. The tests run the binary
# itself.

include_guard(GLOBAL)
if(CMAKE_VERSION VERSION_LESS 3.19)
  message(FATAL_ERROR "Runparams.cmake needs CMake 3.19 or later, and this is ${CMAKE_VERSION}.")
endif()
cmake_policy(PUSH)
cmake_policy(VERSION 3.19)

# Appends " [====[--flag=value]====]" to the variable named by `line`.
function(_runparams_add_option line flag value)
  set(${line} "${${line}} [====[--${flag}=${value}]====]" PARENT_SCOPE)
endfunction()

# Node runs on the build machine, so a sysroot or a prefix of the target must not supply it.
function(_runparams_find_node)
  set(doc "Node, which lists the cases of Boost.Test binaries")
  find_program(RUNPARAMS_NODE NAMES node nodejs NAMES_PER_DIR PATHS ENV PATH DOC "${doc}"
    NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
  find_program(RUNPARAMS_NODE NAMES node nodejs DOC "${doc}" NO_CMAKE_FIND_ROOT_PATH)
  set(needed "Node 20.19 or a later 20.x, or Node 22.12 or later")
  if(NOT RUNPARAMS_NODE)
    message(FATAL_ERROR "runparams_discover_tests: Node was not found. Install ${needed}, or set RUNPARAMS_NODE.")
  endif()
  get_property(checked GLOBAL PROPERTY runparams_checked_node)
  if("${checked}" STREQUAL "${RUNPARAMS_NODE}")
    return()
  endif()
  execute_process(COMMAND "${RUNPARAMS_NODE}" --version OUTPUT_VARIABLE output ERROR_QUIET)
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${output}")
  if(NOT (version VERSION_GREATER_EQUAL 22.12 OR (version VERSION_GREATER_EQUAL 20.19 AND version VERSION_LESS 21)))
    set(found "${RUNPARAMS_NODE} is version ${version}")
    if(NOT version)
      set(found "${RUNPARAMS_NODE} cannot be run")
    endif()
    # The next configuration then searches again.
    unset(RUNPARAMS_NODE CACHE)
    message(FATAL_ERROR "runparams_discover_tests: ${found}. Install ${needed}, or set RUNPARAMS_NODE.")
  endif()
  set_property(GLOBAL PROPERTY runparams_checked_node "${RUNPARAMS_NODE}")
endfunction()

# Appends the words of a launcher or an emulator. As in add_test, it may be an executable target.
function(_runparams_add_launcher line target property)
  get_property(words TARGET "${target}" PROPERTY ${property})
  set(is_first TRUE)
  foreach(word IN LISTS words)
    if(is_first AND TARGET "${word}")
      set(word "$<TARGET_FILE:${word}>")
    endif()
    set(is_first FALSE)
    _runparams_add_option(${line} program "${word}")
  endforeach()
  set(${line} "${${line}}" PARENT_SCOPE)
endfunction()

# Writes the names of the project's other tests, so that no discovered test takes one of them.
function(_runparams_reserve_names file)
  set(directories "${CMAKE_SOURCE_DIR}")
  set(content "")
  while(directories)
    list(POP_FRONT directories directory)
    get_property(inner DIRECTORY "${directory}" PROPERTY SUBDIRECTORIES)
    list(APPEND directories ${inner})
    get_property(tests DIRECTORY "${directory}" PROPERTY TESTS)
    foreach(test IN LISTS tests)
      string(APPEND content "set_property(GLOBAL PROPERTY [====[runparams test ${test}]====] 1)\n")
    endforeach()
  endwhile()
  file(WRITE "${file}" "${content}")
endfunction()

function(runparams_discover_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "TEST_PREFIX;WORKING_DIRECTORY;TEST_LIST;DISCOVERY_MODE"
    "EXTRA_ARGS;PROPERTIES")
  if(NOT TARGET "${target}")
    message(FATAL_ERROR "runparams_discover_tests: \"${target}\" is no target. Call add_executable first.")
  endif()
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "runparams_discover_tests: \"${arg_UNPARSED_ARGUMENTS}\" is unknown. "
      "Use TEST_PREFIX, EXTRA_ARGS, WORKING_DIRECTORY, PROPERTIES, TEST_LIST or DISCOVERY_MODE.")
  endif()
  # These would become further values of EXTRA_ARGS or PROPERTIES.
  foreach(keyword TEST_FILTER TEST_SUFFIX DISCOVERY_TIMEOUT DISCOVERY_EXTRA_ARGS XML_OUTPUT_DIR
      NO_PRETTY_TYPES NO_PRETTY_VALUES)
    if(keyword IN_LIST arg_EXTRA_ARGS OR keyword IN_LIST arg_PROPERTIES)
      message(FATAL_ERROR "runparams_discover_tests: ${keyword} is a keyword of gtest_discover_tests only. "
        "Remove it. To choose tests, use ctest -R or -L.")
    endif()
  endforeach()
  if(NOT "${arg_DISCOVERY_MODE}" MATCHES "^(POST_BUILD|PRE_TEST)?$")
    message(FATAL_ERROR "runparams_discover_tests: DISCOVERY_MODE is \"${arg_DISCOVERY_MODE}\". "
      "Use POST_BUILD or PRE_TEST.")
  endif()
  set(lists_each_time 0)
  if(arg_DISCOVERY_MODE STREQUAL "PRE_TEST")
    set(lists_each_time 1)
  endif()
  if(NOT arg_TEST_LIST)
    set(arg_TEST_LIST "${target}_TESTS")
  endif()
  list(LENGTH arg_PROPERTIES count)
  math(EXPR is_odd "${count} % 2")
  if(is_odd)
    message(FATAL_ERROR "runparams_discover_tests: PROPERTIES needs a value for each name. Quote a list.")
  endif()
  _runparams_find_node()

  set(reserved "${CMAKE_BINARY_DIR}/runparams/reserved-names.cmake")
  get_property(is_deferred GLOBAL PROPERTY runparams_is_deferred)
  if(NOT is_deferred)
    set_property(GLOBAL PROPERTY runparams_is_deferred TRUE)
    cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}"
      CALL _runparams_reserve_names "${CMAKE_BINARY_DIR}/runparams/reserved-names.cmake")
  endif()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}")
  if(arg_WORKING_DIRECTORY MATCHES "^\\$<")
    set(folder "${arg_WORKING_DIRECTORY}")
  elseif(arg_WORKING_DIRECTORY)
    get_filename_component(folder "${arg_WORKING_DIRECTORY}" ABSOLUTE BASE_DIR "${folder}")
  endif()

  # A target may be given several times, so each call has files of its own.
  get_property(earlier DIRECTORY PROPERTY TEST_INCLUDE_FILES)
  list(LENGTH earlier number)
  string(MAKE_C_IDENTIFIER "${target}" name)
  set(base "${CMAKE_CURRENT_BINARY_DIR}/runparams/${name}-${number}")
  set(binary "$<TARGET_FILE:${target}>")
  set(list_script "${base}-$<CONFIG>-list.cmake")
  set(cases "${base}-$<CONFIG>-cases.cmake")

  set(options "")
  _runparams_add_option(options list "${arg_TEST_LIST}")
  _runparams_add_option(options prefix "${arg_TEST_PREFIX}")
  _runparams_add_option(options target "${target}")
  _runparams_add_launcher(options "${target}" TEST_LAUNCHER)
  # The policy that counts is the caller's, which CMake's own GoogleTest module reads the same way.
  set(emulator_policy OLD)
  if(POLICY CMP0158)
    cmake_policy(GET CMP0158 emulator_policy PARENT_SCOPE)
  endif()
  if(CMAKE_CROSSCOMPILING OR NOT emulator_policy STREQUAL "NEW")
    _runparams_add_launcher(options "${target}" CROSSCOMPILING_EMULATOR)
  endif()
  _runparams_add_option(options program "${binary}")
  foreach(word IN LISTS arg_EXTRA_ARGS)
    _runparams_add_option(options extra "${word}")
  endforeach()
  _runparams_add_option(options property WORKING_DIRECTORY)
  _runparams_add_option(options property "${folder}")
  foreach(word IN LISTS arg_PROPERTIES)
    _runparams_add_option(options property "${word}")
  endforeach()

  file(GENERATE OUTPUT "${list_script}" CONTENT "\
if(NOT runparams_cases)
  set(runparams_cases [====[${cases}]====])
endif()
execute_process(
  COMMAND [====[${RUNPARAMS_NODE}]====] [====[${CMAKE_CURRENT_FUNCTION_LIST_DIR}/discover.js]====]${options}
    \"--output=\${runparams_cases}\" \"--filters=\${runparams_filters}\"
  WORKING_DIRECTORY [====[${folder}]====]
  RESULT_VARIABLE runparams_result)
if(NOT runparams_result EQUAL 0)
  message(FATAL_ERROR \"The cases of ${target} could not be listed: \${runparams_result}\")
endif()
")

  # An imported binary has no build step, and options can change without one. So ctest lists the
  # binary itself whenever the list is out of date. The filter of each test would beat the variable,
  # so that chooses among the tests here, in a list of its own.
  file(GENERATE OUTPUT "${base}-$<CONFIG>-tests.cmake" CONTENT "\
if(NOT runparams_has_reserved_names)
  set(runparams_has_reserved_names 1)
  include([====[${reserved}]====] OPTIONAL)
endif()
if(EXISTS [====[${binary}]====])
  set(runparams_cases [====[${cases}]====])
  set(runparams_filters \"\$ENV{BOOST_TEST_RUN_FILTERS}\")
  if(NOT runparams_filters STREQUAL \"\")
    string(RANDOM runparams_suffix)
    string(APPEND runparams_cases \".\${runparams_suffix}\")
    include([====[${list_script}]====])
    include(\"\${runparams_cases}\")
    file(REMOVE \"\${runparams_cases}\")
  else()
    if(${lists_each_time} OR NOT EXISTS [====[${cases}]====]
        OR NOT [====[${cases}]====] IS_NEWER_THAN [====[${binary}]====]
        OR NOT [====[${cases}]====] IS_NEWER_THAN [====[${list_script}]====])
      include([====[${list_script}]====])
    endif()
    include([====[${cases}]====])
  endif()
else()
  add_test(${name}_NOT_BUILT ${name}_NOT_BUILT)
endif()
")
  get_property(is_imported TARGET "${target}" PROPERTY IMPORTED)
  get_property(home TARGET "${target}" PROPERTY BINARY_DIR)
  get_property(aliased TARGET "${target}" PROPERTY ALIASED_TARGET)
  # A launcher that is a target may not be built yet, so ctest does the listing.
  string(REGEX MATCHALL "TARGET_FILE:" built_programs "${options}")
  if(NOT lists_each_time AND NOT is_imported AND NOT aliased AND built_programs STREQUAL "TARGET_FILE:"
      AND home STREQUAL CMAKE_CURRENT_BINARY_DIR)
    add_custom_command(TARGET "${target}" POST_BUILD
      COMMAND "${CMAKE_COMMAND}" -P "${list_script}" VERBATIM)
  endif()

  get_property(is_multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(is_multi_config)
    set(choice "if(FALSE)\n")
    foreach(config IN LISTS CMAKE_CONFIGURATION_TYPES)
      string(TOUPPER "${config}" upper)
      string(APPEND choice "elseif(runparams_config STREQUAL [====[${upper}]====])\n"
        "  include([====[${base}-${config}-tests.cmake]====])\n")
    endforeach()
    file(WRITE "${base}.cmake" "string(TOUPPER \"\${CTEST_CONFIGURATION_TYPE}\" runparams_config)\n"
      "${choice}else()\n  add_test(${name}_NEEDS_CONFIG NOT_AVAILABLE)\nendif()\n")
  else()
    file(GENERATE OUTPUT "${base}.cmake" CONTENT "include([====[${base}-$<CONFIG>-tests.cmake]====])\n")
  endif()
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES "${base}.cmake")
endfunction()

cmake_policy(POP)
