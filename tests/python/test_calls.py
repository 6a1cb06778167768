"""Each call gives what its command does."""

import re

import matplotlib
import pandas as pd
import pytest

import brokerage as bk


def assert_same_keys(result, printed, but=()):
    assert {key: getattr(result, key) for key in printed if key not in but} == {
        key: value for key, value in printed.items() if key not in but}


@pytest.mark.parametrize("broker", ["fem", "fepsi", "mbs", "bracket", "grid-hedge", "fixed:1/3"])
@pytest.mark.parametrize("flags", [{}, {"stepwise": True}, {"leap": True}])
def test_simulate(command, broker, flags):
    printed = command(f"simulate --broker {broker} --market beta:2,5 --horizon 2e4 --runs 7 --seed 5 "
                      + " ".join(f"--{flag}" for flag in flags))
    result = bk.simulate(broker, "beta:2,5", 2e4, runs=7, seed=5, **flags)
    assert_same_keys(result, printed, but=["curve", "brokers"])
    assert result.curve.to_dict("records") == printed["curve"]


def test_compare_is_a_sweep(command, tmp_path):
    (tmp_path / "s.toml").write_text('[[experiment]]\nname = "s"\nbrokers = ["fem", "mbs"]\nruns = 9\n'
                                     'markets = ["tilt:0.3", "four-atoms:0"]\nhorizons = [10, 1000]\n')
    command(f"sweep {tmp_path}/s.toml --out {tmp_path}")
    swept = pd.read_csv(tmp_path / "s.csv", float_precision="round_trip")
    frame = bk.compare(["fem", "mbs"], ["tilt:0.3", "four-atoms:0"], [10, 1000], runs=9)
    pd.testing.assert_frame_equal(frame, swept, check_exact=True)


def test_compare_takes_single_items_and_labels():
    assert list(bk.compare("fem", "uniform", 10, runs=1)["stderr"].isna()) == [True]
    markets = [bk.Market.from_values([0.1, 0.5]), bk.Market.from_values([0.2, 0.3])]
    frame = bk.compare({"half": "fixed:1/2"}, markets, 8)
    assert frame[["broker", "market", "regret"]].values.tolist() == [["half", "values", 0], ["half", "values (2)", 6]]


def test_exact_and_needle(command):
    assert_same_keys(bk.exact("mbs", "beta:2,1", 500), command("exact --broker mbs --market beta:2,1 --horizon 500"))
    assert_same_keys(bk.needle_against("bracket", 99), command("lower-bound needle --broker bracket --horizon 99"),
                     but=["depth_capped"])


def test_verify(command):
    printed, result = command("verify psi theorem-5"), bk.verify("psi", 5)
    assert result.ok is True
    assert result.checks[["claim", "id", "verdict", "inputs"]].values.tolist() == [
        [claim["id"], check["id"], check["verdict"], check["inputs"]]
        for claim in printed["claims"] for check in claim["checks"]]


@pytest.mark.parametrize("call, line", [
    (lambda: bk.simulate("fme", "uniform", 9), "simulate --broker fme --market uniform --horizon 9"),
    (lambda: bk.simulate("fem", "beta:0,1", 9), "simulate --broker fem --market beta:0,1 --horizon 9"),
    (lambda: bk.simulate("fem", "uniform", 2.5), "simulate --broker fem --market uniform --horizon 2.5"),
    (lambda: bk.simulate("fem", "uniform", None), "simulate --broker fem --market uniform --horizon None"),
    (lambda: bk.compare("fem", "uniform", 9, runs=0), "simulate --broker fem --market uniform --horizon 9 --runs 0"),
    (lambda: bk.compare("fem", "uniform", 9, seed=-1), "simulate --broker fem --market uniform --horizon 9 --seed=-1"),
    (lambda: bk.simulate("fem", "needle:60,1", 9), "simulate --broker fem --market needle:60,1 --horizon 9"),
    (lambda: bk.exact("mean", "uniform", 9), "exact --broker mean --market uniform --horizon 9"),
    (lambda: bk.needle_against("fem", 9), "lower-bound needle --broker fem --horizon 9"),
    (lambda: bk.needle_against("mbs", 1e9), "lower-bound needle --broker mbs --horizon 1000000000.0"),
    (lambda: bk.verify("theorem-9"), "verify theorem-9"),
    (lambda: bk.Market("file:absent.csv"), "market file:absent.csv"),
    (lambda: bk.Market("uniform", column=2), "market uniform --column 2"),
])
def test_bad_input_gets_the_commands_message(command, call, line):
    with pytest.raises(ValueError) as error:
        call()
    assert str(error.value) == re.sub(r"--(\w+)", r"\1=", command(line))


@pytest.mark.parametrize("call", [
    lambda: bk.simulate(3, "uniform", 9), lambda: bk.simulate("fem", [0.1], 9), lambda: bk.compare([], "uniform", 9),
    lambda: bk.simulate("fem\udcff", "uniform", 9), lambda: bk.simulate("fem", "uniform\0", 9),
    lambda: bk.plot(pd.DataFrame({"regret": [1]})), lambda: bk.plot(None), lambda: bk.Market("file:x", colour=1)])
def test_what_no_command_line_could_say_is_refused_too(call):
    with pytest.raises(ValueError):
        call()


def test_results_print_and_a_name_stays_text():
    market = bk.Market.from_values([0.25, 0.75], name="<b>$1")
    result = bk.simulate("fixed:0.1", market, 8, runs=1)
    assert repr(result) == ("fixed:0.1 on <b>$1: T = 8, 1 run, seed 1\nregret  6\n"
                            "bound   none for this broker on this market")
    assert "&lt;b&gt;" in result._repr_html_() and "<b>" not in result._repr_html_()
    for other, text in [(bk.exact("mbs", "uniform", 1), "numerical error"), (bk.verify("psi"), "ok: every verdict"),
                        (bk.needle_against("mbs", 5), "5 of 5 rounds"), (bk.replay([1, 2, 3], "fem"), "left out")]:
        assert text in repr(other) and text in other._repr_html_()


def test_plot_has_the_reports_style_and_leaves_the_users_alone(tmp_path):
    settings = dict(matplotlib.rcParams)
    frame = bk.compare(["fem", "mean"], ["uniform", bk.Market.from_values([1, 2], name="$_$")], [100, 10], runs=4)
    figure = bk.plot(frame)
    figure.savefig(tmp_path / "plot.png")
    assert [axes.get_title() for axes in figure.axes] == ["uniform", r"\$_\$"]
    assert list(figure.axes[0].lines[0].get_ydata()) == list(frame["regret"][[1, 0]])
    assert figure.axes[0].get_yticklabels()[0].get_fontfamily() == ["STIXGeneral"]
    assert dict(matplotlib.rcParams) == settings
    legend = bk.plot(frame.replace("mean", "_mine")).axes[0].get_legend()
    assert [text.get_text().strip() for text in legend.get_texts()][:2] == ["fem", "_mine"]


def test_advice_names_keywords_and_leaves_the_users_text_alone():
    [caution] = bk.replay(range(1, 200), "fem").cautions
    assert "shuffle_rows=1 removes it" in caution and "--" not in caution
    with pytest.raises(ValueError, match="give tick=STEP, such as tick=0.01"):
        bk.simulate("ticks", "uniform", 9)
    with pytest.raises(ValueError, match="^unknown broker 'a --tick'"):
        bk.simulate("a --tick", "uniform", 9)
