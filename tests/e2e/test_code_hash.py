"""Saved cells are keyed by the code that can change them. This builds that key alone, in a copy of the tree."""

import shutil


def test_only_code_that_can_change_a_cell_makes_it_stale(root, run, tmp_path):
    tree = shutil.copytree(root, tmp_path / "tree", ignore=shutil.ignore_patterns(".*", "*build", "results", "tests"))
    run("cmake", "-S", tree, "-B", tree / "build", "-G", "Ninja", "-DBROKERAGE_TESTS=OFF")

    def key_after_editing(*names):
        for name in names:
            with (tree / name).open("a") as source:
                source.write("// An edit.\n")
        (tree / "build/code_hash.cpp").unlink(missing_ok=True)
        run("ninja", "-C", tree / "build", "code_hash.cpp")
        return (tree / "build/code_hash.cpp").read_text()

    keys = [key_after_editing()]
    assert key_after_editing("theory/checks/psi.cpp", "lowerbounds/checks/theorem_5.cpp", "cli/list.cpp") == keys[0]
    for name in ["sim/brokers/fem.hpp", "sim/engine/streams.cpp", "theory/market.cpp", "theory/exact/fem.cpp"]:
        keys.append(key_after_editing(name))
    assert len(set(keys)) == len(keys)
