"""Programs written against a release build against the installed library."""

import os


def test_every_header_and_the_example(run, prefix, brokerage, release):
    source = release / "own_broker"
    includes = "".join(f"#include <{header}>\n" for header in (release / "headers.txt").read_text().split())
    (source / "headers.cpp").write_text(includes + "int main() { return brokerage::list_brokers().empty(); }\n")
    with open(source / "CMakeLists.txt", "a") as file:
        file.write("add_executable(headers headers.cpp)\ntarget_link_libraries(headers PRIVATE brokerage::brokerage)\n")
    run("cmake", "-S", source, "-B", source / "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", source / "build", "-j", str(os.cpu_count()))
    run(source / "build/headers")
    mbs = brokerage.json("simulate --broker mbs --market beta:2,1 --horizon 1e4")["regret"]
    assert f"mbs on beta:2,1: regret {mbs:.6g}," in run(source / "build/own_broker")
