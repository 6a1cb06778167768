"""brokerage-figures trace, and its reader."""

import pytest

from figures import rounds

HEADER = "run,round,price,best_price,loss\n"


@pytest.mark.parametrize("command", ["simulate --market beta:2,5 --horizon 50 --runs 2",
                                     "replay {root}/examples/synthetic-bids.csv --column max_bid"])
def test_both_traces_get_their_plot(brokerage, figures, root, tmp_path, command):
    words = [word.format(root=root) for word in command.split()]
    brokerage.json([*words, *"--broker fem --broker mbs --trace t.csv".split()], cwd=tmp_path)
    assert figures("trace", "t.csv", "--width", "3.25", cwd=tmp_path).returncode == 0
    pdf = (tmp_path / "t.pdf").read_bytes()
    assert b"/MediaBox [ 0 0 234 " in pdf and b"/Type3" not in pdf
    assert list(rounds.read(tmp_path / "t.csv").brokers) == ["fem", "mbs"]


def test_a_long_trace_is_thinned_and_every_trade_counts(tmp_path):
    (tmp_path / "t.csv").write_text("broker,round,price,first,second,trade\n" + "".join(
        f"fem,{t},{t},0,1,{int(t % 3 == 0)}\n" for t in range(1, 45_001)))
    [run] = rounds.read(tmp_path / "t.csv").brokers["fem"]
    assert 5000 <= len(run["round"]) <= 10_001 and run["round"][[0, -1]].tolist() == [1, 45_000]
    assert (run["total"] == run["round"] // 3).all() and (run["price"] == run["round"]).all()


@pytest.mark.parametrize("encoding, delimiter, point", [("utf-8-sig", ";", ","), ("utf-16", "\t", ".")])
def test_a_spreadsheets_copy_is_read(tmp_path, encoding, delimiter, point):
    text = HEADER.title() + "1,1,0.5,0.5,0.25\r\n,,,,\r\n1,2,0.5,0.5,0.5\r\n"
    (tmp_path / "t.csv").write_text(text.replace(",", delimiter).replace(".", point), encoding=encoding)
    assert rounds.read(tmp_path / "t.csv").brokers["broker"][0]["total"].tolist() == [0.25, 0.75]


@pytest.mark.parametrize("text, named", [
    ("a,b\n1,2\n", "not a trace"), (HEADER, "no rounds"), (HEADER + "1,1,x,1,0\n", ":2: the price is 'x'"),
    (HEADER + "1,1,1\n", "3 fields"), (HEADER + "1,1,0,5,0,5,0\n", "7 fields"),
    (HEADER + "1,2,1,1,0\n1,1,1,1,0\n", ":3: round 1 follows round 2")])
def test_a_bad_trace_is_refused_with_its_line(tmp_path, text, named):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(rounds.InputError, match=named):
        rounds.read(tmp_path / "t.csv")


def test_the_plot_never_takes_the_place_of_its_input(figures, tmp_path):
    (tmp_path / "t.svg").write_text(HEADER + "1,1,1,1,0\n")
    done = figures("trace", "t.svg", cwd=tmp_path)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1) and "would overwrite" in done.stderr
    assert (tmp_path / "t.svg").read_text() == HEADER + "1,1,1,1,0\n"
