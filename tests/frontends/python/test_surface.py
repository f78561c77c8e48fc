"""What programs may rely on. A release may add to these lists, but never take from them or rename."""

import inspect
import operator
from pathlib import Path

import pytest
import sensim
from write_stub import stub

# The parameters as in a definition; `=` marks one that may be left out.
SIGNATURES = {
    "load": "diagram",
    "read": "recording",
    "measure": "type / **",
    "blocks": "type= * markdown=",
    "diagrams": "name= * path=",
    "schema": "diagram= * path=",
    "Model": "diagram",
    "Model.start": "self tunable= * log= **",
    "Simulation.advance_to": "self time",
    "Simulation.set": "self values",
    "Simulation.keys": "self",
    "Model.check": "self **",
    "Model.run": "self * at= log= **",
    "Model.sweep": "self vary= * study= executor= progress= **",
    "Model.compare": "self against= * study= align= fundamental= limits= **",
    "Model.fit": "self against= free= * study= experiments= test= weights= loss= starts= seed= **",
    "Model.steady": "self vary= * study= **",
    "Model.bode": "self input= output= * study= at= between= amplitude= **",
    "Model.linearize": "self input output **",
    "Model.map": "self vary= * study= refine= progress= **",
    "Model.tolerance": "self vary= * study= runs= sampling= seed= progress= **",
    "Model.optimize": "self free= * study= minimize= maximize= runs= seed= progress= **",
    "Model.validate": "self **",
    "Model.draw": "self * depth= block= values= loops= monochrome= **",
    "Model.report": "self path * against= studies= **",
    "Result.keys": "self",
    "Result.wave": "self name",
    "Result.to_pandas": "self",
    "Result.plot": "self",
    "Result.save": "self path",
    "Result.save_parameters": "self path",
    "Picture.save": "self path",
    "Reading": "value unit= passed=",
    "Wave": "t values unit= * hold=",
}

ATTRIBUTES = {
    "Model": "title parameters",
    "Result": "t units measures parameters details stats remarks warnings passed text",
    "Simulation": "t finished",
    "Reading": "value unit passed",
    "Word": "value unit passed",
    "Wave": "t values unit hold",
    "Linear": "A B C D states poles",
    "Picture": "svg dot",
    "RunError": "result",
}

BASES = {
    "Error": [Exception],
    "InputError": [sensim.Error, ValueError],
    "RunError": [sensim.Error, RuntimeError],
    "ModelWarning": [UserWarning],
    "Reading": [float],
    "Word": [str],
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_call_that_works_today_goes_on_working(name):
    signature = inspect.signature(operator.attrgetter(name)(sensim))
    words = SIGNATURES[name].split()
    pinned = [word.rstrip("=") for word in words if word not in ("/", "*", "**")]
    by_place = pinned[: words.index("*")] if "*" in words else pinned
    by_name = pinned[words.index("/") :] if "/" in words else pinned

    assert list(signature.bind(*by_place).arguments) == by_place
    assert all(signature.parameters[each].kind != inspect.Parameter.POSITIONAL_ONLY for each in by_name)
    signature.bind(*(each for each in pinned if each in words))
    if "**" in words:
        signature.bind(*by_place, any_other=None)


@pytest.fixture
def instances(lag):
    result = lag.run()
    made = [
        lag,
        result,
        result.measures["last"],
        result.wave("y"),
        result.plot(),
        lag.linearize("u", "y"),
        lag.start(),
    ]
    return {type(each).__name__: each for each in [*made, sensim.Word("low"), sensim.RunError()]}


def test_every_public_name_is_there_and_is_listed_here(instances):
    assert set(sensim.__all__) == {"__version__", *ATTRIBUTES, *BASES, *(n for n in SIGNATURES if "." not in n)}
    for name, instance in instances.items():
        inherited = {each for base in BASES.get(name, []) for each in dir(base)}
        public = {each for each in dir(instance) if not each.startswith("_")} - inherited
        methods = {each.split(".")[1] for each in SIGNATURES if each.startswith(name + ".")}
        assert public == methods | set(ATTRIBUTES[name].split()), name
    for name, bases in BASES.items():
        assert all(issubclass(getattr(sensim, name), base) for base in bases)


@pytest.mark.filterwarnings("ignore:.*the steady start")
def test_a_run_takes_every_key_of_a_setup(lag, tmp_path):
    (tmp_path / "k.yaml").write_text("set: {k: 3}")
    result = lag.run(
        set={"tau": "1 s"},
        inputs={"u": ([0, 4], [2, 2], "V")},
        measures={"top": {"type": "maximum", "of": "y"}},
        load="k.yaml",
        start=1,
        stop=2,
        interval=0.5,
        max_step=0.1,
        initial="steady",
        rtol=1e-7,
        method="ida",
        jobs=1,
    )
    assert result.t.tolist() == [1, 1.5, 2] and result.measures["top"] == pytest.approx(6)
    assert lag.run(period=0.5, rtol=1e-6)["y"][0] == pytest.approx(1, rel=1e-4)
    assert list(result) == ["t", "y"] and len(result) == 3


def test_the_stub_of_the_methods_is_current():
    assert Path(sensim.__file__).with_name("_methods.pyi").read_text() == stub()
