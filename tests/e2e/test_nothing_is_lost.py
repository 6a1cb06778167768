import os
import subprocess

import pytest

BIDS = "bid\n10\n30\n25\n50\n"
REPLAY = "replay bids.csv --broker fem --trace"


def sweep_named(name):
    return f'[[experiment]]\nname = "{name}"\nbrokers = ["fem"]\nmarkets = ["file:bids.csv"]\nhorizons = [5]\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bids.csv").write_text(BIDS)
    (tmp_path / "s.toml").write_text(sweep_named("out"))
    return tmp_path


@pytest.mark.parametrize("name, out", [("bids", "."), ("bids", "new/.."), ("bids", "here"), ("soft", "."),
                                       ("hard", "."), ("plan", "."), ("draft", ".")])
def test_a_sweep_never_writes_over_its_input(brokerage, folder, name, out):
    (folder / "s.toml").write_text(sweep_named(name))
    for link, target in [("here", "."), ("soft.csv", "bids.csv"), ("plan.csv", "s.toml")]:
        os.symlink(target, link)
    for link in ["hard.csv", ".draft.csv.part"]:
        os.link("bids.csv", link)
    assert "would overwrite the input" in brokerage.refusal(f"sweep s.toml --out {out}")
    assert (folder / "bids.csv").read_text() == BIDS and not (folder / ".cells").exists()


def test_a_trace_never_writes_over_its_input(brokerage, folder):
    assert "would overwrite" in brokerage.refusal(f"{REPLAY} new/../bids.csv")
    with open("bids.csv") as file:
        assert "would overwrite" in brokerage.refusal("replay - --broker fem --trace bids.csv", stdin=file)
    assert (folder / "bids.csv").read_text() == BIDS


def test_a_plot_never_writes_over_its_input(brokerage, figures, folder):
    assert brokerage.json("sweep s.toml --out .")["read"][0]["used"] == 4
    text = (folder / "out.csv").rename("out.svg").read_text()
    assert "would overwrite" in figures("sweep", "out.svg").stderr
    assert (folder / "out.svg").read_text() == text


@pytest.mark.parametrize("redirection", ["/dev/stdout >> log", "/dev/fd/3 3>> log", "log >> log",
                                         "/dev/stderr 2>> log"])
def test_a_log_is_appended_to(brokerage, folder, redirection):
    (folder / "log").write_text("earlier\n")
    subprocess.run(["sh", "-c", f'"$0" {REPLAY} {redirection}', brokerage.path], check=True, capture_output=True)
    assert (folder / "log").read_text().startswith("earlier\nbroker,round,price,first,second,trade\nfem,1,30,10,30,1\n")


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode_and_its_links(brokerage, figures, folder, link, mode):
    for name in ["out.csv", "out.png"]:
        (folder / f"real-{name}").write_text("old")
        os.chmod(f"real-{name}", mode)
        link(f"real-{name}", name)
    brokerage.json("sweep s.toml --out .")
    assert figures("sweep", "out.csv").returncode == 0
    for name in ["out.csv", "out.png"]:
        assert os.path.samefile(name, f"real-{name}") and os.path.getsize(name) > 3
        assert os.stat(name).st_mode & 0o777 == mode


def test_a_link_to_nothing_is_written_through_and_a_loop_is_refused(brokerage, folder):
    os.symlink("later.csv", "t.csv")
    os.symlink("loop", "loop")
    brokerage.json(f"{REPLAY} t.csv")
    assert (folder / "t.csv").is_symlink() and (folder / "later.csv").read_text().startswith("broker,")
    assert "symbolic links" in brokerage.refusal(f"{REPLAY} loop")


@pytest.mark.parametrize("text", ["a." * 200_000 + "a = 1", "[" + "'a' . " * 200_000 + "a]", "a = " + "[" * 200_000,
                                  'b = """x"""" # \'\nc = {' + "a." * 200_000 + "a = 1}"],
                         ids=["key", "table", "arrays", "after-a-string"])
def test_deep_toml_is_refused(brokerage, folder, text):
    (folder / "s.toml").write_text(text)
    assert "deeper than the limit of 16" in brokerage.refusal("sweep s.toml")


def test_dots_in_text_are_no_nesting(brokerage, folder):
    (folder / "s.toml").write_text("# " + "[." * 99 + "\n" + sweep_named("a." * 50))
    assert brokerage.json("sweep s.toml")["files"] == ["a." * 50 + ".csv"]


@pytest.mark.parametrize("line", ["exact --broker fem --market beta:2,0.5 --horizon 10",
                                  "simulate --broker grid-hedge --market beta:0.5,3 --horizon 1000 --seed 781"])
def test_beta_laws_at_extreme_draws(brokerage, line):
    assert 0 < brokerage.json(line)["regret"] < 500


@pytest.mark.parametrize("variables, refused", [
    ("SLURM_STEP_NUM_TASKS=4 SLURM_NTASKS=4 SLURM_PROCID=0", True),
    ("SLURM_NTASKS=4 SLURM_PROCID=2", True),
    ("SLURM_NTASKS=4 SLURM_PROCID=0 SLURM_STEP_ID=0", True),
    ("SLURM_NTASKS=4 SLURM_PROCID=0", False),  # A batch script.
    ("SLURM_STEP_NUM_TASKS=1 SLURM_NTASKS=4 SLURM_PROCID=0", False),
    ("PMI_SIZE=1 PMI_RANK=0", False),
])
def test_tasks_that_cannot_share_a_sweep_refuse_it(brokerage, variables, refused):
    done = brokerage.run("sweep s.toml", env=dict(pair.split("=") for pair in variables.split()))
    assert (done.returncode, "each would do the whole sweep" in done.stderr) == (2 * refused, refused)
