# The Python package. Its files make up the install component `python`, whose prefix is the package's folder.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

pybind11_add_module(brokerage_python NO_EXTRAS python/native/comparing.cpp python/native/live.cpp
                    python/native/module.cpp python/native/pickling.cpp python/native/python_broker.cpp
                    python/native/python_setting.cpp python/native/settings.cpp python/native/tracing.cpp)
set_target_properties(brokerage_python PROPERTIES OUTPUT_NAME _core)
target_link_libraries(brokerage_python PRIVATE brokerage_sim nlohmann_json::nlohmann_json)
target_compile_definitions(brokerage_python PRIVATE BROKERAGE_VERSION="${PROJECT_VERSION}")
brokerage_compile_options(brokerage_python)
brokerage_link_optimised_first(brokerage_python)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_link_options(brokerage_python PRIVATE LINKER:--exclude-libs,ALL)  # The library's calls then stay direct.
endif()

set(component COMPONENT python)
if(NOT SKBUILD)
  set_target_properties(brokerage_python PROPERTIES EXCLUDE_FROM_ALL ON)
  list(APPEND component EXCLUDE_FROM_ALL)
  install(DIRECTORY python/brokerage/ DESTINATION . ${component} PATTERN __pycache__ EXCLUDE)
endif()
install(TARGETS brokerage_python LIBRARY DESTINATION . ${component})
install(FILES figures/cells.py figures/looks.py figures/market.py figures/page.py figures/results.py figures/rounds.py
              figures/scales.py figures/style.py figures/sweep.py figures/tex_table.py figures/tex_text.py
              figures/trace.py
        DESTINATION _figures ${component})
