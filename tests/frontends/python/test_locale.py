import locale
import subprocess
from pathlib import Path

import pytest
import sensim


def everything(folder):
    """The bytes of each kind of file that can be read or written."""
    folder.mkdir()
    (folder / "IN.CSV").write_text("TIME [ms];Ciśnienie [kPa]\n0;12,5\n500,5;14,25\n1000;13,125\n", "utf-8")
    model = sensim.load("pneumatic_sensor")
    result = model.run(set={"d3": (2.125, "mm")}, inputs={"artery": folder / "IN.CSV"})
    result.save(folder / "run.csv")
    result.save(folder / "run.mat")
    result.plot().save(folder / "plot.svg")
    model.draw(set={"l": "12.5 mm"}).save(folder / "drawing.svg")
    model.sweep({"d3": "2.25mm..2.5mm:2"}).save(folder / "sweep.csv")
    model.fit({"p2": model.run(set={"l": "12.5 mm"}).wave("p2")}, "l").save_parameters(folder / "fit.yaml")
    with pytest.raises(sensim.InputError) as raised:
        model.run(set={"l": 1234.5})
    texts = {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix != ".mat"}
    return texts, sensim.read(folder / "run.mat")["p2"].values.tolist(), repr(result), str(raised.value)


# A decimal comma; and a single-byte code in which 'I' is not the capital of 'i'.
@pytest.mark.parametrize(("language", "code"), [("pl_PL", "UTF-8"), ("tr_TR", "ISO-8859-9")])
@pytest.mark.filterwarnings("ignore::sensim.ModelWarning")
def test_nothing_depends_on_the_locale(language, code, tmp_path, monkeypatch):
    if not Path("/usr/share/i18n/locales", language).exists():
        pytest.skip("it needs the package locales")
    name = f"{language}.{code}"
    subprocess.run(["localedef", "-i", language, "-f", code, tmp_path / name], check=True)
    expected = everything(tmp_path / "plain")
    earlier = locale.setlocale(locale.LC_ALL)
    try:
        with monkeypatch.context() as patch:
            patch.setenv("LOCPATH", str(tmp_path))
            patch.setenv("LC_ALL", name)
            locale.setlocale(locale.LC_ALL, name)
            assert locale.localeconv()["decimal_point"] == ","
            assert everything(tmp_path / "local") == expected
    finally:
        locale.setlocale(locale.LC_ALL, earlier)
