"""An option of a run has one name in the program, in a sweep and in Python."""

import inspect
import re

import pandas as pd
import pytest

import brokerage as bk
from brokerage.options import options_of


@pytest.mark.parametrize("function, front, line", [
    (bk.simulate, "simulation", "simulate"), (bk.compare, "simulation", "sweep"), (bk.replay, "replay", "replay"),
    (bk.Broker, "live", "start"), (bk.worst_market, "simulation", "simulate")])
def test_each_option_is_a_keyword_and_a_flag(command, function, front, line):
    flags = re.findall(r"--([a-z-]+)", command(f"{line} {'x' if line != 'simulate' else '--market x --horizon 1'} "
                                               f"{'--broker x' * (line != 'sweep')} --unknown"))
    for keyword in options_of(front):
        assert keyword in inspect.signature(function).parameters and keyword.replace("_", "-") in flags


@pytest.mark.parametrize("keyword, value, flag", [("reverse", True, "--reverse"), ("shuffle", 3, "--shuffle 3")])
def test_replay_takes_the_order_as_the_command_does(command, checkout, keyword, value, flag):
    path = checkout / "examples/synthetic-bids.csv"
    bids = pd.read_csv(path)["max_bid"]
    printed = command(f"replay {path} --column max_bid --broker window:3 {flag}")
    result = bk.replay(bids, "window:3", **{keyword: value})
    assert (result.trades, result.next_price) == (printed["trades"], printed["next_price"])
    assert result.next_price != bk.replay(bids, "window:3").next_price


def test_compare_plays_stepwise_too():
    [regret] = bk.compare("mbs", "beta:2,1", 5000, 3, stepwise=True)["regret"]
    assert regret == bk.simulate("mbs", "beta:2,1", 5000, 3, stepwise=True).regret
    assert regret != bk.simulate("mbs", "beta:2,1", 5000, 3).regret


def test_an_option_of_another_call_is_refused():
    with pytest.raises(TypeError, match="unexpected keyword argument 'reverse'"):
        bk.simulate("fem", "uniform", 9, reverse=True)
    with pytest.raises(ValueError, match="seed= is 'None'"):
        bk.simulate("fem", "uniform", 9, seed=None)
