"""Every built-in step is solved with an answer worked out here, and failed with a wrong one."""

import base64
import functools
import math
import re
import tomllib

import numpy as np
import orjson
import pytest
from scipy.optimize import brentq, least_squares
from scipy.special import lambertw

from epidash.lessons.library import all_lessons
from epidash.lessons.settings import with_values
from epidash.web.pages.learn import page as learn
from epidash.web.workspace import Workspace
from tests import reference
from tests.commands import apply
from tests.lessons import final_sizes as by_age
from tests.planning import sir
from tests.services import IN_BED

STEPS = [
    (key, n) for key, lesson in all_lessons().items() for n in range(1, len(lesson.stages) + 1)
]
TAJIKISTAN = 10_786_734
BEDS = 4.04 * TAJIKISTAN / 1000
CONGO = {"beta_I": 0.588 / 7, "beta_H": 0.794 / 7, "beta_F": 7.653 / 7, "alpha": 1 / 7}
CONGO |= {"gamma_H": 1 / 5, "gamma_DH": 1 / 4.6, "gamma_IH": 1 / 5, "gamma_I": 1 / 10}
CONGO |= {"gamma_D": 1 / 9.6, "gamma_F": 1 / 2, "delta": 0.81, "theta": 0.8}
# Legrand et al. 2007: infections per case in the community, in hospital and at funerals.
COMMUNITY, HOSPITAL, FUNERAL = 0.4986, 0.4243, 1.7711
# Wuhan: infections a day by one case, and the days for which an unreported case is ill.
SPREAD, UNREPORTED_DAYS = 4.44e-8 * 11_081_000, 1 / (1 / 7 + 1.5e-4)


def final_size(r0):
    return 1 + lambertw(-r0 * math.exp(-r0)).real / r0


def solved(model, population, parameters, initial, days, changes=()):
    scenario = {"model": model, "population": population, "parameters": parameters}
    scenario |= {"initial": initial, "interventions": changes}
    return reference.trajectory(scenario, range(days + 1))


@functools.cache
def patients_per_bed(factor=1, start=60, end=math.inf):
    rates = {"alpha_E": 0.35, "alpha_I": 0.1, "kappa": 0.2, "beta": 0.1, "nu": 0.02, "mu": 0.05}
    rates |= {"epsilon_CH": 0.1, "epsilon_HR": 0.225, "epsilon_HC": 0.025}
    rates |= {"a": 1.5, "rho": 0, "gamma": 0, "tau": 2}
    window = {"start": start, "end": end, "factor": factor}
    changes = [{"parameter": name, **window} for name in ("alpha_E", "alpha_I")]
    rows = solved("seir-hcd", TAJIKISTAN, rates, {"E": 100}, 450, changes)
    return (rows["H"] + rows["C"]).max() / BEDS


def lockdown_peak(start, factor=0.39):
    return float(sir.outcomes(start, 28, factor)["peak_size"])


def congo_deaths(day):
    changes = [{"parameter": name, "start": day, "factor": 0.1} for name in ("beta_F", "beta_H")]
    return solved("seihfr", 200_000, CONGO, {"I": 3}, 500, changes)["deaths"].iloc[-1]


def wuhan_r0(gamma, delta=0.0285):
    return SPREAD * (1 + delta * UNREPORTED_DAYS) / (gamma + delta)


def wuhan_share_known():
    rates = {"beta": 4.44e-8, "gamma": 0.1142, "delta": 0.0285, "eta": 1 / 7, "tau": 0, "rho": 0}
    rates |= {"alpha_1": 1.5e-4, "alpha_2": 1.7826e-5}
    rows = solved("siuwr", 11_081_000, rates, {"I": 3.62, "U": 0.2}, 60)
    infected = reference.prevalence("siuwr", rows)
    return (rows["W"] / infected)[infected.idxmax()]


def sir_peak(r0):
    return 1 - (1 + math.log(r0)) / r0


def ebola_deaths_share(k):
    """From the final size equation, with Sierra Leone's R0 and 1% ill at the start."""
    susceptible = 0.99 - k
    return brentq(lambda z: 0.01 + susceptible * (1 - math.exp(-1.7748 * z)) - z, 0.01, 1)


def school_fit(**fixed):
    free = [name for name in ("beta", "gamma") if name not in fixed]

    def misses(values):
        rates = fixed | dict(zip(free, values, strict=True))
        return solved("sir", 763, rates, {"I": 1}, 14)["I"].to_numpy()[1:] - IN_BED

    found = least_squares(misses, [1.5, 0.4][: len(free)], xtol=1e-3, diff_step=1e-5)
    return dict(zip(free, found.x.tolist(), strict=True))


def least(name, edge, inward, silly):
    """Just past the edge meets the goal. Just short of it fails, and so does overdoing it."""
    return {name: edge + inward}, {name: edge - inward}, {name: silly}


def either(is_true, then, otherwise):
    return (then, otherwise) if is_true else (otherwise, then)


def first_in_line(harm):
    return either(harm("ITA", old=0.6) < harm("ITA", young=0.551), "The old", "Young adults")


def shared_doses():
    """A plan that meets both aims, then all doses to one group, then too many doses."""
    assert by_age.infections("ITA", old=0.33, young=0.24) < 0.8 * by_age.infections("ITA")
    assert by_age.deaths("ITA", old=0.33, young=0.24) < 0.6 * by_age.deaths("ITA")
    plans = [(0.33, 0.24), (0.59, 0), (0, 0.55), (0.6, 0.55)]
    return [{"campaign1.fraction": old, "campaign2.fraction": young} for old, young in plans]


# The right answer, then wrong ones: slider values, a typed number, or words of a choice.
ANSWERS = {
    ("threshold", 1): lambda: (100 * final_size(2), 100, 50),
    ("threshold", 2): lambda: least("r0", 1, 0.02, silly=3),
    # Cases peak where S/N = 1/R0.
    ("threshold", 3): lambda: ("a third", "Almost nobody", "More than half"),
    ("threshold", 4): lambda: (
        {"beta": 0.2 * brentq(lambda r0: final_size(r0) - 0.5, 1.1, 3)},
        {"beta": 0.2 * 2},
        {"beta": 0.1},
    ),
    ("flatten-the-curve", 1): lambda: either(patients_per_bed() > 2, "More than two", "a little"),
    ("flatten-the-curve", 2): lambda: least(
        "intervention1.factor",
        brentq(lambda factor: patients_per_bed(factor) - 1, 0.7, 0.8, xtol=1e-3),
        -0.005,
        silly=0.3,
    ),
    ("flatten-the-curve", 3): lambda: either(
        patients_per_bed(0.3, 60, 150) > 0.9 * patients_per_bed(), "nearly as high", "is over"
    ),
    ("flatten-the-curve", 4): lambda: [
        {"intervention1.factor": factor}
        for factor in sorted((0.4, 0.68, 0.85), key=lambda f: patients_per_bed(f, 70, 200))
    ],
    ("time-a-lockdown", 1): lambda: either(
        lockdown_peak(30) > 0.9e6 * sir_peak(3), "hardly", "halves"
    ),
    ("time-a-lockdown", 2): lambda: [
        {"intervention1.start": day} for day in sorted((83, 86, 89), key=lockdown_peak)
    ],
    ("time-a-lockdown", 3): lambda: either(
        lockdown_peak(86.4, 0) > 1.01 * lockdown_peak(86.4), "Raise", "Lower"
    ),
    ("time-a-lockdown", 4): lambda: (lockdown_peak(93.4), lockdown_peak(86.4)),
    # The unvaccinated meet an epidemic whose R0 is halved.
    ("herd-immunity", 1): lambda: either(
        final_size(2.5 / 2) < final_size(2.5) / 2, "more than half", "a little"
    ),
    ("herd-immunity", 2): lambda: least("campaign1.fraction", 1 - 1 / 2.5, 0.005, silly=1),
    ("herd-immunity", 3): lambda: (100 * (1 - 1 / 15), 100, 61),
    ("herd-immunity", 4): lambda: (100 * final_size(2.5), 60),
    # With R0 above 1, SIRS spirals in to I = N (1 - 1/R0) omega / (omega + gamma).
    ("endemic", 1): lambda: ("Smaller and smaller", "dies out", "climb back"),
    ("endemic", 2): lambda: (
        {"omega": brentq(lambda w: w / (w + 0.1) - 0.004 / 0.104 / 2, 1e-4, 0.004)},
        {"omega": 0.003},
        {"omega": 1 / 700},
    ),
    ("endemic", 3): lambda: either((1 - 1 / 8) / (1 - 1 / 2) < 2, "Less than twice", "About four"),
    # Its period is about 2π √(1 / (mu gamma (R0 - 1))), which is 2.6 years.
    ("endemic", 4): lambda: ("every few years", "gone for good"),
    ("ebola-funerals", 1): lambda: either(FUNERAL > COMMUNITY > HOSPITAL, "funerals", "community"),
    ("ebola-funerals", 2): lambda: either(final_size(FUNERAL) > 0.5, "No:", "Yes:"),
    ("ebola-funerals", 3): lambda: [
        {"intervention1.factor": unsafe, "intervention2.factor": left}
        for edge in [(1 - COMMUNITY - 0.5 * HOSPITAL) / FUNERAL]
        for unsafe, left in ((edge - 0.005, 0.5), (edge + 0.005, 0.5), (0.1, 1), (1, 0.1))
    ],
    ("ebola-funerals", 4): lambda: least(
        "intervention1.start", brentq(lambda d: congo_deaths(d) - 500, 50, 65, xtol=0.2), -1, 0
    ),
    ("young-and-old", 1): lambda: (100 * by_age.share_of_old(by_age.outcome("NER")[1]), 3, 90),
    ("young-and-old", 2): lambda: either(
        by_age.deaths("ITA") > 3 * by_age.deaths("NER"), "Over three", "twice"
    ),
    ("young-and-old", 3): lambda: either(
        by_age.share_of_old(by_age.outcome("ITA")[1] - by_age.outcome("ITA", schools=0)[1]) > 0.5,
        "The old",
        "Children",
    ),
    ("young-and-old", 4): lambda: least(
        "intervention1.factor",
        brentq(
            lambda kept: by_age.deaths("ITA", shielding=kept) / by_age.deaths("ITA") - 0.5, 0, 1
        ),
        -0.005,
        silly=0,
    ),
    ("vaccinate-first", 1): lambda: first_in_line(by_age.infections),
    ("vaccinate-first", 2): lambda: first_in_line(by_age.deaths),
    ("vaccinate-first", 3): shared_doses,
    ("vaccinate-first", 4): lambda: first_in_line(functools.partial(by_age.deaths, r0=1.2)),
    ("four-models", 1): lambda: either(0.128 / (1 / 20 + 1 / 10.38) < 1, "No epidemic", "larger"),
    # Yausheva 2016 gives 72.84% removed, and ends on days 655 (k 5%) and 781 (k 15%).
    ("four-models", 2): lambda: (72.84, 46.87),
    ("four-models", 3): lambda: ("later", "sooner", "same time"),
    ("four-models", 4): lambda: least(
        "k", brentq(lambda k: ebola_deaths_share(k) - ebola_deaths_share(0) / 2, 0, 0.5), 0.01, 0.5
    ),
    ("unreported-cases", 1): lambda: (100 * wuhan_share_known(), 80),
    ("unreported-cases", 2): lambda: either(
        sir_peak(wuhan_r0(0.1427, 0)) > 0.75 * sir_peak(wuhan_r0(0.1142)), "Very little", "stops"
    ),
    ("unreported-cases", 3): lambda: least(
        "gamma", brentq(lambda gamma: wuhan_r0(gamma) - 1, 0.1, 1), 0.005, silly=1
    ),
    # A branching process from n cases dies out with chance (1/R0)^n.
    ("luck", 1): lambda: (100 / 2, 0, 90),
    ("luck", 2): lambda: ("Two heaps", "close to what", "all are tiny"),
    ("luck", 3): lambda: [{"initial.I": math.ceil(math.log(0.05, 1 / 2)) + n} for n in (0, -1, 1)],
    ("boarding-school", 1): lambda: either(763 * sir_peak(1.3) < max(IN_BED) / 2, "low", "right"),
    ("boarding-school", 2): lambda: (school_fit(gamma=0.25), {"beta": 1.2}, {"beta": 2.2}),
    ("boarding-school", 3): lambda: (school_fit(), {"beta": 1.66, "gamma": 1 / 3}),
}


def opened(place):
    return apply("open_step", Workspace(), place).workspace


def answered(workspace, answer):
    lesson = workspace.lesson.model_copy(update={"answer": answer})
    return workspace.model_copy(update={"lesson": lesson})


def is_accepted(place, answer):
    workspace = opened(place)
    if isinstance(answer, dict):
        stage = all_lessons()[place[0]].stage(place[1])
        scenario = with_values(stage.scenario, answer, stage.step.keeping_length)
        step = learn.live(workspace.with_scenario(scenario.to_dict()))["step"]
        assert not step["hasStrayed"]
        assert bool(step["explanation"]) == step["isDone"]
        assert "–" not in step["goal"]["hint"]
        return step["isDone"]
    if isinstance(answer, str):
        choices = learn.live(workspace)["step"]["prediction"]["choices"]
        (answer,) = (number for number, text in enumerate(choices, 1) if answer in text)
    return learn.live(answered(workspace, answer))["step"]["prediction"]["isRight"]


def test_every_step_has_a_known_answer():
    assert set(ANSWERS) == set(STEPS)


@pytest.mark.parametrize("place", ANSWERS, ids=lambda place: f"{place[0]}-{place[1]}")
def test_the_known_answer_passes_and_wrong_ones_fail(place):
    right, *wrong = ANSWERS[place]()
    assert is_accepted(place, right)
    assert [is_accepted(place, answer) for answer in wrong] == [False] * max(len(wrong), 1)


@pytest.mark.parametrize("place", STEPS, ids=lambda place: f"{place[0]}-{place[1]}")
def test_a_step_opens_unsolved_and_gives_nothing_away(place):
    reply = learn.live(opened(place))
    step, stage = reply["step"], all_lessons()[place[0]].stage(place[1])
    orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)
    assert not step["isDone"]
    assert not step["explanation"]
    if prediction := stage.step.predict:
        hidden = [card["value"] == "?" for card in step["cards"]]
        assert any(hidden)
        assert hidden == [not card.given for card in stage.step.cards]
        assert step["prediction"].keys() == {"question", "choices", "unit", "unitKey", "limits"}
        assert not step["sliders"]
        given = {stage.step.runs[name].label for name in prediction.preview_runs}
        for trace in reply["figures"]["lesson-chart"]["data"]:
            if trace["mode"] == "lines" and trace["name"] not in given:
                days = np.frombuffer(base64.b64decode(trace["x"]["bdata"]), trace["x"]["dtype"])
                days = days / 86_400_000 if stage.scenario.start_date else days
                assert np.ptp(days) <= prediction.preview_days


@pytest.mark.parametrize(
    ("place", "values", "words"),
    [
        (("threshold", 2), {"r0": 0.9}, "100 people infect only 90 more"),
        (("threshold", 2), {"r0": 1}, "just about replaces itself"),
        (("threshold", 1), {"r0": 4}, "At R₀ = 2, the simulation gives 80%"),
        (("threshold", 1), {"r0": 4}, f"'value': '{final_size(4):.0%}'"),
    ],
)
def test_feedback_is_true_wherever_the_slider_is(place, values, words):
    scenario = with_values(all_lessons()[place[0]].stage(place[1]).scenario, values)
    workspace = answered(opened(place), 80).with_scenario(scenario.to_dict())
    assert words in str(learn.live(workspace)["step"])


def prose(part):
    if isinstance(part, list):
        return [text for item in part for text in prose(item)]
    if not isinstance(part, dict):
        return []
    keys = (
        "title",
        "summary",
        "text",
        "question",
        "hint",
        "explanation",
        "label",
        "value",
        "detail",
    )
    own = [part[key] for key in keys if isinstance(part.get(key), str)]
    return own + prose(list(part.values()))


@pytest.mark.parametrize("key", all_lessons())
def test_no_number_is_typed_into_the_text(key):
    texts = prose(tomllib.loads(all_lessons()[key].source))
    assert len(texts) > 15
    for text in texts:
        words = re.sub(r"\{[^}]*[A-Za-z][^}]*\}|\b(1978|1995|2016|COVID-19)\b", "", text)
        assert not re.search("[0-9]", words), text
        assert not re.search(r"\{[^A-Za-z:}]*[:}]", text), text
