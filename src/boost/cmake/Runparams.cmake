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
  find_program(RUNPARAMS_NODE NAMES node nodejs DOC "Node, which lists the cases of Boost.Test binaries")
  if(NOT RUNPARAMS_NODE)
    message(FATAL_ERROR "runparams_discover_tests: Node was not found. Install it, or set RUNPARAMS_NODE.")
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
  get_property(emulator TARGET "${target}" PROPERTY CROSSCOMPILING_EMULATOR)
  foreach(word IN LISTS emulator ITEMS "${binary}")
    _runparams_add_option(options program "${word}")
  endforeach()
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
  if(NOT lists_each_time AND NOT is_imported AND NOT aliased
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
