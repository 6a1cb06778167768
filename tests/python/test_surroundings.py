"""The package in a notebook, in threads, and beside any version of NumPy."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from brokerage import _core


def printed(script, **environment):
    done = subprocess.run([sys.executable, "-c", script], env=os.environ | environment, capture_output=True, text=True,
                          timeout=120)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_the_engine_does_not_reach_into_numpy():
    """pybind11 finds NumPy's binary interface under this name, and that interface differs between NumPy 1 and 2."""
    assert b"_ARRAY_API" not in Path(_core.__file__).read_bytes()


def test_a_first_plot_keeps_what_the_backend_sets(tmp_path):
    (tmp_path / "like_a_notebook.py").write_text("""if True:
        import matplotlib
        from matplotlib.backends.backend_agg import FigureCanvas
        matplotlib.interactive(True)
        matplotlib.rcParams["font.size"] = 17
    """)
    assert printed(f"""if True:
        import sys, matplotlib, brokerage as bk
        sys.path.append({str(tmp_path)!r})
        bk.plot(bk.compare("fem", "uniform", [10, 100], 2))
        print(*(matplotlib.rcParams[key] for key in ["interactive", "font.size", "axes.grid"]))
    """, MPLBACKEND="module://like_a_notebook") == "True 17.0 False\n"


@pytest.mark.parametrize("start", ["threading.Thread(target=late).start()", "atexit.register(late)"])
def test_a_call_works_after_the_main_thread_has_ended(start):
    assert printed(f"""if True:
        import atexit, threading, brokerage as bk
        def late():
            if threading.current_thread() is not threading.main_thread():
                threading.main_thread().join()
            print(bk.simulate("fixed:0", "uniform", 8).regret)
        {start}
    """) == "4.0\n"


def test_a_daemons_call_does_not_keep_the_program_alive():
    assert printed("""if True:
        import threading, time, brokerage as bk
        market = bk.Market("uniform")
        threading.Thread(target=bk.simulate, args=("mean", market, 1e12), daemon=True).start()
        time.sleep(0.5)
    """) == ""
