import pytest
import sensim
from conftest import LAG

BARE = ([0, 1], [1, 2])


def changed(**sections):
    return sensim.Model({**LAG, **sections})


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda _: changed(inputs={"u": {"unit": "V"}}).run(), 'inputs={"u": WAVE} or set={"u": VALUE}'),
        (lambda _: changed(parameters={"tau": {"unit": "s"}, "k": 1}).run(), 'with set={"tau": "'),
        (lambda _: changed(simulation={}).run(), 'Pass stop="1 s"'),
        (lambda _: changed(studies={"s": {"type": "steady"}}).sweep(study="s"), "Run it with steady()"),
        (lambda lag: lag.sweep(), "help(sensim.Model.sweep)"),
        (lambda lag: lag.sweep({}), '{"l": ["5 mm", "10 mm"]}'),
        (lambda lag: lag.sweep({"k": []}), 'as in ["5 mm", "10 mm"]'),
        (lambda lag: lag.optimize("k", minimize="last"), 'free={"k": (MIN, MAX)}'),
        (lambda lag: lag.tolerance({"k": 0.1}), '{"normal": "2 %"}'),
        (lambda lag: lag.fit({"y": (*BARE, "V")}, []), 'free=["A", "B"]'),
        (lambda lag: lag.fit({"y": (*BARE, "V")}, "k=2"), "use set="),
        (lambda lag: lag.compare({}), 'against={"OUTPUT": WAVE}'),
        (lambda lag: lag.compare({"y": (*BARE, "kPa")}), 'compare(align="gain")'),
        (lambda lag: lag.run(inputs={"u": BARE}), 'sensim.Wave(t, values, "V")'),
        (lambda _: sensim.measure("oscillometry", of=BARE), 'sensim.Wave(t, values, "mmHg")'),
        (lambda _: sensim.measure("difference", of=BARE, against=BARE, max=1), '{"rms": ...}'),
    ],
)
def test_errors_advise_in_python(lag, call, advice):
    with pytest.raises(sensim.InputError) as raised:
        call(lag)
    assert advice in str(raised.value) and "--" not in str(raised.value)


def test_warnings_advise_in_python(lag):
    with pytest.warns(sensim.ModelWarning, match=r'sensim\.Wave\(t, values, "V"\)'):
        lag.compare({"y": BARE})
