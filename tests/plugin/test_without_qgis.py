"""The plugin's parts that need no QGIS, and so run on Windows too: finding Python, the environment, launch, Cancel."""

import json
import os
import runpy
import sys
import zipfile
from pathlib import Path

import pytest
from commands import ROOT, soon
from rasters import blobs, load, save

from terraquilt.plugin.installing import environment, pythons, wheels
from terraquilt.plugin.process import Cancelled, run_program

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows' Python")
pytestmark = pytest.mark.usefixtures("in_empty_folder")
PROTOCOL = {"TERRAQUILT_PROTOCOL": "1", "TERRAQUILT_RELEASES": "1"}
QUILT = [sys.executable, str(ROOT), "quilt", "--training-image", "mon été.tif", "--output", "stack.tif"]


def never():
    return False


def printed(*command, **variables):
    lines = []
    ending = run_program(command, lines.append, never, variables)
    assert ending.code == 0, ending.complaints
    return lines


def test_only_a_python_that_starts_is_fit():
    assert pythons.build_of(sys.executable, never).startswith("{}.{} ".format(*sys.version_info))
    assert not pythons.build_of(os.path.abspath("missing"), never)
    assert any(pythons.build_of(python, never) for python in pythons.interpreters())


@on_windows
def test_pythons_off_the_path_are_found_in_the_registry_their_usual_folders_and_by_the_launcher(monkeypatch):
    import winreg

    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("LOCALAPPDATA", os.getcwd())
    usual = [Path("Programs/Python", name).absolute() for name in ("Python312/python.exe", "Launcher/py.exe")]
    for program in usual:
        program.parent.mkdir(parents=True)
        program.touch()
    keys = [r"Software\Python\TerraquiltTest" + rest for rest in (r"\3.12\InstallPath", r"\3.12", "")]
    winreg.SetValue(winreg.HKEY_CURRENT_USER, keys[0], winreg.REG_SZ, r"C:\Elsewhere")
    try:
        found = {os.path.normcase(path) for path in pythons.interpreters()}
    finally:
        for key in keys:
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)
    assert {os.path.normcase(path) for path in (r"C:\Elsewhere\python.exe", *usual)} <= found


def write_wheel(name, version, needs=""):
    with zipfile.ZipFile(f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        about = f"{name}-{version}.dist-info"
        wheel.writestr(f"{name}.py", f"print('{name} {version}')")
        wheel.writestr(f"{about}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n{needs}")
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr(f"{about}/RECORD", "")


def test_the_environment_gets_the_tested_versions_and_others_only_where_those_have_no_wheel(monkeypatch):
    for name, version in (("needed", 1), ("needed", 2), ("its_part", 3)):
        write_wheel(name, version)
    write_wheel("extra", 1, "Requires-Dist: its-part>=1\n")
    write_wheel("extra", 2)
    Path("requirements.txt").write_text("needed>=1")
    Path("tested.txt").write_text("# a remark\nneeded==1\nextra==1\nits-part==2\n")
    monkeypatch.setattr(environment, "REQUIREMENTS", Path("requirements.txt"))
    monkeypatch.setattr(wheels, "CONSTRAINTS", Path("tested.txt"))
    folder = Path("mon été", "engine").absolute()
    create, fill = environment.made_by_venv(sys.executable, folder, ["extra"])
    printed(*create)

    def install():
        lines = []
        ending = run_program(fill, lines.append, never, {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "."})
        return wheels.Outcome(ending.code == 0, "\n".join([*lines, ending.complaints]))

    outcome, dropped = wheels.install_tested(install, environment.constraints_in(folder))
    assert outcome.succeeded and dropped == ["its-part==2"], outcome.said
    imported = printed(str(environment.python_in(folder)), "-c", "import needed, extra, its_part")
    assert imported == ["needed 1", "extra 1", "its_part 3"]


def test_an_index_out_of_reach_costs_no_tested_version():
    said = "WARNING: Retrying (Retry(total=0)) after connection broken\nERROR: No matching distribution found for {}"
    failure = wheels.Outcome(False, said.format(wheels.tested_versions()[0]))
    assert wheels.install_tested(lambda: failure, Path("kept.txt")) == (failure, []) and not failure.lacks_wheels


def test_uv_too_gives_up_only_the_version_that_is_missing(monkeypatch):
    monkeypatch.setattr(wheels, "tested_versions", lambda: ["extra==1", "its-part==2"])
    said = (
        "No solution found when resolving dependencies: Because there is no version of its-part==2 and extra<=1 "
        "depends on its-part==2, we can conclude that extra<=1 cannot be used. And because you require extra==1, ..."
    )
    outcomes = iter([wheels.Outcome(False, said), wheels.Outcome(True, "")])
    assert wheels.install_tested(lambda: next(outcomes), Path("kept.txt"))[1] == ["its-part==2"]


def test_every_requirement_has_a_tested_version():
    required = runpy.run_path(str(ROOT / "scripts" / "constraints"))["requirements"]()
    assert set(required) <= {pin.partition("==")[0] for pin in wheels.tested_versions()}, "run scripts/constraints"


def test_the_engine_replaces_a_file_that_its_caller_closes_on_request():
    save("mon été.tif", blobs())
    Path("stack.tif").write_text("old")
    held, messages = [open("stack.tif")], []  # noqa: SIM115

    def on_line(line):
        messages.append(message := json.loads(line))
        if "release" in message:
            held.pop().close()
        if "restore" in message:
            held.append(open("stack.tif", "rb"))  # noqa: SIM115
        return "done" if message.keys() & {"release", "restore"} else None

    assert run_program(QUILT, on_line, never, PROTOCOL).code == 0, messages
    with held.pop() as reopened:
        assert reopened.read(2) == b"II" and load("stack.tif").shape == (1, 40, 56)


def test_cancel_ends_the_engine_and_leaves_no_draft():
    save("mon été.tif", blobs())
    lines = []
    with pytest.raises(Cancelled):
        job = [*QUILT, "--extent", "0", "0", "300", "300", "--realizations", "60000"]
        run_program(job, lines.append, lambda: any("progress" in line for line in lines), PROTOCOL)
    assert soon(lambda: os.listdir() == ["mon été.tif"])


def test_a_crash_is_told_from_a_failure():
    crash = "import os; os._exit(-1073741819) if os.name == 'nt' else os.kill(os.getpid(), 9)"  # 0xC0000005
    endings = [run_program([sys.executable, "-c", code], print, never) for code in (crash, "raise SystemExit(3)")]
    assert [ending.is_crash for ending in endings] == [True, False]
