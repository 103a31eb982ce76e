"""The web edition draws every move that a Predict prompt asks for. Nothing is drawn here."""

import re
from ast import literal_eval
from collections import defaultdict
from itertools import product

import pytest

from stad57.book import contents
from stad57.book.moves import BUDGET, Control, listed_moves, settings
from stad57.book.notebook_page import prompts
from stad57.explore.controls import choice, slider
from stad57.explore.engine import Explorer
from tests.course import LECTURES, ROOT, text

# What each prompt has a reader do, one control at a time. A semicolon goes back to the start.
WALKS = {
    "ar2": "phi2=-.25 phi2=0 phi2=.25; phi1=-1 phi2=.25; phi1=0 phi2=-1.1; phi2=-.9 phi1=.5",
    "many_paths": "process='random walk' process='AR(1)' coefficient=.9 process='line plus noise' coefficient=.2",
    "acf_as_n_grows": "n=50 sample=2 sample=5; n=50 coefficient=0 n=200 sample=4 coefficient=1",
    "smoother_window": "window=11 window=12 window=18",
    "local_smoother": "width=60 method='lowess' width=20 outlier=2 method='kernel'",
    "changing_season": "window=11 window=7 window=3",
    "detrend_or_difference": "phi=0 phi=1 sample=1 phi=.96 sample=5",
    "box_cox_power": "lam=.15 lam=-1 series='usmelec' lam=0 lam=-.5",
    "ar1_regimes": "phi=.8 phi=1 phi=1.05 phi=-.8",
    "arma_response": "theta1=-.9 theta1=1 theta1=.5 phi1=0",
    "ma2": "theta1=-1.2 theta2=.5 theta1=-.6 theta2=-.6",
    "cancelling_roots": "theta=-.7 phi=-.6 theta=.7; theta=-.8",
    "psi_overlap": "h=2 h=5; phi=0 h=2 h=3",
    "root_cycle": "angle=60 angle=30 modulus=2",
    "arma_shapes": "theta1=.8 theta2=.6 sample=3 n=500 n=2000; phi1=1 phi2=-.5 n=2000",
    "levinson_orders": "k=2 k=3 process='MA(1)' k=10 process='recruitment'",
    "two_residuals": "h=2 phi=0 theta=.9 h=3",
    "name_the_model": "series=7 answer='shown' n=50 series=2",
    "forecast_fan": "phi=0 phi=.9 phi=1 intervals='Bonferroni'",
    "truncation_error": "theta=.95 theta=1 n=20 n=40",
    "ar1_likelihood": "phi=.9 n=10 sample=2 sample=18 sample=20",
    "ar_estimators": "phi=.94 n=20 n=200",
    "moments_for_ma1": "theta=.8 n=400",
    "newton_steps": "steps=2 steps=6 method='Gauss–Newton' steps=11",
    "likelihood_ridge": "theta=-.6 n=400 sample=3",
    "overfitting_price": "n=30 phi2=-.1 n=400",
    "criteria_contest": "n=400 phi2=-.2 n=100",
    "residual_checks": "p=1 p=3 q=2 p=0 q=1 series='varve changes' p=1",
    "how_many_differences": "series='random walk' d=1 d=2 series='log varve'",
    "integrated_forecasts": "d=1 phi=0 theta=-.5 theta=-1 theta=0 mean=.25 d=2",
    "dickey_fuller_power": "phi=.9 n=250 phi=.95",
    "fixed_or_moving_season": "Theta=0 sample=4 Theta=-.6",
    "seasonal_shapes": "theta=-.5 theta=0 phi=.5",
    "sarima_builder": "Q=1 p=2 Q=3; series='births' Q=1 q=1 p=1; series='temperature' d=0 Q=1",
    "smoothing_memory": "alpha=.5 alpha=.23 curve='shown'",
    "holt_winters_weights": "gamma=0; beta=.9; alpha=1 gamma=0 gamma=.5",
    "moving_origin": "origin=54 origin=108 curve='shown'",
    "two_forecasts": "weight=.31 weight=.5 rho=.9 weight=.1 curve='shown'",
    "lead_and_ccf": "phi=.9 r=0 phi=0",
    "var1_dynamics": "phi12=.15 phi12=.2 phi12=.25 phi12=-.4 phi12=-.8",
    "spurious_regression": "n=1000 phi=0 phi=.9",
    "adjustment_speeds": "alpha1=-.2; alpha2=.2; alpha1=-.2 alpha2=-.2",
    "prior_meets_data": "tau=.5 n=2 n=4 n=100; tau=5",
    "posterior_as_n_grows": "n=500 n=20 theta=-.9 sample=7",
    "spline_stiffness": "log_tau=-5 log_tau=-2.3 log_tau=0",
    "interval_coverage": "phi=-.8 phi=.8 predictor='white noise'",
    "prewhitening": "phi=.9 sample=5 beta=.6",
    "aliasing": "frequency=.5 frequency=.9 frequency=1",
    "gain_of_filter": "k=12 kind='difference at lag k'",
    "spectral_peak": "real=0 imaginary=1.04 part='MA'",
    "smoothing_span": "n=512 span=3 span=25 span=101 n=2048",
    "filter_steps": "t=3 t=12 t=13 t=17 t=21",
    "signal_to_noise": "q=1 q=.001 q=.1",
    "volatility_clusters": "alpha=.5 alpha=.1 beta=.88 alpha=0",
    "long_memory": "d=.4 phi=.667 phi=.987 lags=400",
}


@pytest.fixture(scope="module")
def plans():
    """Each of the lectures' explorers, with its controls and the settings chosen for it."""
    found = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Explorer, "__new__", lambda cls, board, draw, drag=None, **controls: controls)
        for call, prompt in prompts(contents.lectures(ROOT, None)).items():
            controls = [Control.of(name, widget) for name, widget in call.explorer().items()]
            found.append((call.name, controls, settings(controls, prompt, listed_moves().get(call.name, []))))
    return found


def test_every_explorer_in_the_lectures_is_planned(plans):
    calls = {line for path in LECTURES for line in text(path, "code").splitlines() if "explore." in line}
    assert len(plans) == len(calls)
    assert {*WALKS, *listed_moves()} <= {name for name, _, _ in plans}


def test_each_prompts_moves_are_drawn(plans):
    missing = []
    for name, controls, chosen in plans:
        for walk in filter(None, WALKS.get(name, "").split(";")):
            values = {control.name: control.start for control in controls}
            for step in re.findall(r"(\w+)=('.*?'|\S+)", walk):
                values[step[0]] = literal_eval(step[1])
                missing += [(name, dict(values))] * (tuple(values.values()) not in chosen)
    assert missing == []


def test_every_frame_is_in_range_and_reached_by_moving_one_control_at_a_time(plans):
    for name, controls, chosen in plans:
        assert all(control.takes(value) for each in chosen for control, value in zip(controls, each, strict=True)), name
        lines = defaultdict(list)
        for each, i in product(chosen, range(len(controls))):
            lines[i, each[:i], each[i + 1 :]].append(each)
        reached = [chosen[0]]
        for each in reached:
            reached += [other for i in range(len(each)) for other in lines.pop((i, each[:i], each[i + 1 :]), [])]
        assert set(reached) == set(chosen), name


def test_the_frames_keep_to_their_budget(plans):
    assert sum(len(chosen) for _, _, chosen in plans) <= BUDGET * len(plans)


def test_a_new_prompt_needs_no_table():
    widgets = dict(a=slider("Φ₁₂ (feedback)", 0.0, -1, 1), n=choice("n", 50, [20, 50]), m=choice("m", "x", ["x", "yy"]))
    controls = [Control.of(*item) for item in widgets.items()]
    chosen = settings(
        controls, r"Try yy. Move $\Phi_{12}$ to −0.37, with $n = 20$. Is $\Phi_{12} = 7$ or $n = 3$?", budget=0
    )
    assert chosen[0] == (0, 50, "x") and (-0.37, 20, "yy") in chosen
    assert {each[1] for each in chosen} == {20, 50} and max(each[0] for each in chosen) == 1
